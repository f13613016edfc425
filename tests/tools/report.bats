# nspt-report, also under its earlier names nspt-verdict and nspt-tabulate. The suites of the pipelines read the other tables.

load ../support/helpers

@test "report: warnings go by their tags, and the worst of each is quoted with its hint" {
    printf '%s\n' 'L4: t: warning: p3: spikes reach 9; wait (severity 9) [spikes]' 't: warning: other words [spikes]' 't: a note' \
        'L6: t: warning: p5: spikes reach 120; wait (severity 120) [spikes]' 't: warning: other words [frozen]' \
        't: warning: no tag' >log
    nspt-report --format causes --hints "$NSPT_SHARE/rules/hints.txt" --warnings log | cut -f 1-3 >summary
    diff summary <(printf '%s\t%s\t%s\n' 'p5: spikes reach 120' 'wait (see TIME, LATTICES)' 3 'other words' '' 1 'no tag' '' 1)
    nspt-report --warnings log | grep -x 'warning: p5: spikes reach 120; wait (3 of this kind)'
}

@test "report: text aligns the columns by characters, from any line ends" {
    printf 'Title\r\nβ\tvalue\tnote\r\n5.35\t\tx\r\n6\t1(2)\t' | nspt-report - >shown
    diff shown <(printf '%s\n' '' Title '' '  β     value  note' '  5.35         x' '  6     1(2)' '')
    fails_with 1 missing.tsv nspt-report missing.tsv
}

@test "report: a page holds its figures whole, and all text as text" {
    text='<script>"&'
    printf '%s\n' "$text" "$text" "$text" | tee first.tsv >last.tsv
    printf '%s\n' "<O_G> r_0^4 = m_c^(2) $text" "$text: $text" >verdict
    echo "t: warning: $text; $text [$text]" >log
    echo "$text=$text" >settings
    for tail in '' a ab; do printf '<svg><desc>β &lt; 6<script></desc></svg>%s' "$tail" >"f$tail.svg"; done
    : >empty.svg
    printf '%s\n' '# nc = 3' '# nf = 0' "# source = $text" "# twist = $text" "# taus = $text" 'n value error' '0 2 0' >series
    nspt-report --format html --title "$text" --note "$text" --verdict verdict --warnings log --settings settings \
        --series series f.svg first.tsv fa.svg empty.svg last.tsv fab.svg >page
    run -1 grep -e '<script' -e empty.svg page
    [ "$(grep -o '&lt;script&gt;&quot;&amp;' page | wc -l)" -eq 22 ]
    grep -F '&lt;O<sub>G</sub>&gt; r<sub>0</sub><sup>4</sup> = m<sub>c</sub><sup>(2)</sup>' page
    [ "$(grep -oE 'theory is pure SU\(3\)|class="result"|\(fa?b?.svg\)|<h2>[^<]*|>Diagnostics' page | tr -d '"' | xargs)" = \
        'theory is pure SU(3) class=result (f.svg) <h2>Results (fa.svg) <h2>Input <h2>Method <h2>What to cite >Diagnostics (fab.svg)' ]
    for figure in f*.svg; do
        grep -F "base64,$(base64 -w0 "$figure")\"" page
        grep -F "<figcaption>β &lt; 6 <small>($figure)" page
    done
}

# series LATTICE: errors of 0, 0.5, 2, 5, 8 and 50 %.
series() {
    printf '%s\n' '# nspt series 1' "# $1" '# columns = n value error' '0 2 0' '1 2 0.01' '2 5 0.1' '3 10 0.5' '4 50 4' '5 100 50'
}

@test "verdict: with no condensate it quotes the last series, and counts checks and warnings" {
    series 'lattice = 8' >L8
    : >infinite
    printf '%s\n' 'n passed' '0 1' '1 0' '2 nan' >checks
    printf 't: warning: a [%s]\n' spikes drifting drifting >log
    nspt-verdict --lattices 6,8 --symbol c --warnings log L8 infinite checks >verdict
    diff verdict - <<'END'
c_1 = 2.000(10), c_2 = 5.00(10), c_3 = 10.00(50), c_4 = 50.0(40), at L = 8.
Precision: at L = 8 the series runs to n = 5. Errors are within 1 % up to n = 1, and 10 % up to n = 4.
Limits: the 2 lattices cannot fix the infinite volume, and no error allows for that.
Trust: 1 of 2 checks FAILED; 3 warnings from 2 causes, above all [drifting].
END
    fails_with 1 '2 series on 1 lattices' nspt-verdict --lattices 8 L8 L8
}

@test "verdict: a condensate counts only where the sums reach their minimal terms" {
    series 'lattice = 6' >L6 && series 'lattice = 8' >L8 && series 'lattices = 6,8' >infinite
    for falling in 0 1; do
        printf '%s\n' 'beta nbar falling' '5.3 5 0' "5.4 5 $falling" >sums$falling
        printf '%s\n' 'estimator value total ambiguity falling volume' 'slope 9 9 9 0 nan' "average 3.$falling 0.25 1.5 $falling 0.1" >budget$falling
    done
    nspt-verdict --lattices 6,8 L6 sums0 budget0 L8 sums1 budget1 infinite sums0 budget0 >verdict
    grep -Fx '<O_G> r_0^4 = 3.00(25) at infinite volume, with an ambiguity of 1.5.' verdict
    grep 'fit to 2 lattices, and only the error of the condensate.*end at n = 5, at their minimal terms.*The bias in tau is not known' verdict
    nspt-verdict --lattices 6,8 L6 sums0 budget0 L8 sums1 budget1 | grep '^<O_G>.* at L = 6,'
    nspt-verdict --lattices 6,8 L8 sums1 budget1 >verdict
    grep '^p_1 = .* at L = 8.$' verdict
    grep 'at 1 of 2 betas is no minimal term' verdict
    fails_with 1 'follows no series' nspt-verdict --lattices 8 sums0 L8
}

@test "verdict: no result is quoted under another lattice or beside another theory" {
    series $'lattice = 6\n# nf = 0' >L6 && series $'lattice = 8\n# nf = 2' >L8
    fails_with 1 'L8 has lattice = 8, not the expected 48' nspt-verdict --lattices 48 L8
    fails_with 1 'L8 has nf = 2' nspt-verdict --lattices 6,8 L6 L8
    for key in 'nf = 0' 'lattice = 6'; do
        printf '%s\n' "# $key" 'beta nbar falling' '5.3 5 0' >sums
        printf '%s\n' "# $key" 'estimator value total falling' 'average 3 0.25 0' >budget
        fails_with 1 "sums has $key" nspt-verdict --lattices 8 L8 sums
        fails_with 1 "budget has $key" nspt-verdict --lattices 8 L8 budget
    done
}

@test "tabulate: a published row is found by its lattice and beta, and keeps its one digit of error" {
    printf '%s\n' 'beta sum error nbar term falling' '5.3 0.47 0.0012 30 2e-4 0' '5.4 0.46 0.0023 31 1e-4 1' >sums
    printf '%s\n' 'L beta sum error nbar term' '6 5.4 9 1 9 9' '8 5.5 9 1 9 9' '8 5.4 0.465 0.007 33 3e-4' >published
    : >empty
    nspt-tabulate --lattices 8,infinite --reference published sums sums empty | tail -n +3 >rows
    diff rows <(printf '8\t%b\n' '5.3\t0.4700(12)\t30\t2.00e-04' '5.4\t0.4600(23)\t31*\t1.00e-04\t0.465(7)\t33\t3.00e-04')
    fails_with 2 'one for each file' nspt-tabulate --lattices 8 sums sums empty
    fails_with 1 'sums has no column estimator' nspt-tabulate --lattices 8 budget sums
    sed -i "1i # lattice = 6" sums
    fails_with 1 'not the expected 8' nspt-tabulate --lattices 8 sums sums
}

@test "verdict: says that sums end by a prediction, gives the flags, and is not misled by a small order or a second member" {
    printf '%s\n' '# members = x,y' 'n value error flags member' '0 2 0.01 0 0' '1 0.001 0.01 0 0' '2 5 0.1 16 0' \
        '3 10 5 17 0' '0 7 0.01 4 1' '1 9 0.01 4 1' >joint
    printf '%s\n' '# nspt sums 1' '# rule = predicted' 'beta nbar falling falling_first' '5.7 25 0 1' '6.2 27 0 1' >sums
    nspt-report --table=verdict --lattices 8 joint sums >verdict
    grep -Fx 'p_0 = 2.000(10), p_1 = 0.001(10), p_2 = 5.00(10), for the member x, at L = 8.' verdict
    grep 'runs to n = 3. Errors are within 1 % up to n = 0, and 10 % up to n = 2.' verdict
    grep 'end at n = 25 to 27, where the renormalon predicts .* show a minimum at 0 of 2 betas' verdict
    grep -x 'Trust: the series comes from .* time (first at n = 3), and runs with spikes (first at n = 2).' verdict
}

@test "report: the doubts are five at most, in the order of the hints, and none that no setting can help" {
    printf '%s\n' 'a: TIME' 'b c: MC, TIME' 'd e f g: SKIP' >hints
    printf 'L4: nspt-x: warning: about %s [%s]\n' g g f f e e a a c c d d b b new new >log
    nspt-report --format=doubts --hints hints --idle ORDER,TIME --warnings log >doubts
    [ "$(cut -d' ' -f4 doubts | xargs)" = 'new c b g f' ]
    grep -Fx 'warning: L4: about c (see MC, TIME)' doubts
}

@test "tabulate: a reference for the masses has columns of any name, or is a series" {
    printf '%s\n' 'n value error' '1 -2.6 0.1' >masses
    printf '%s\n' 'n theirs' '1 2.61(2)' >named
    nspt-report --table masses --lattices 8 --reference named masses | cut -f6 | xargs | grep -F 'reference theirs 2.61(2)'
    nspt-report --table masses --lattices 8 --reference masses masses | cut -f6 | xargs | grep -F 'reference 2.6(1)'
}
