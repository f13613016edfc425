# nspt-report.

load ../support/helpers

@test "report: warnings go by their tags, and the worst of each is quoted with its hint" {
    printf '%s\n' 'L4: t: warning: p3: spikes reach 9; wait (severity 9) [spikes]' 't: warning: other words [spikes]' 't: a note' \
        'L6: t: warning: p5: spikes reach 120; wait (severity 120) [spikes]' 't: warning: other words [frozen]' \
        't: warning: no tag' >log
    nspt-report --format causes --hints "$NSPT_SHARE/tables/hints.txt" --warnings log | cut -f 1-3 >summary
    diff summary <(printf '%s\t%s\t%s\n' 'p5: spikes reach 120' 'wait (see LATTICES)' 3 'other words' '' 1 'no tag' '' 1)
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
    nspt-report --format html --title "$text" --note "$text" --verdict verdict --warnings log --settings settings \
        first.tsv ./*.svg last.tsv >page
    run ! grep -e '<script' -e empty.svg page
    [ "$(grep -o '&lt;script&gt;&quot;&amp;' page | wc -l)" -eq 19 ]
    grep -F '&lt;O<sub>G</sub>&gt; r<sub>0</sub><sup>4</sup> = m<sub>c</sub><sup>(2)</sup>' page
    [ "$(sed -n 's,<h2[^>]*>\(.*\)</h2>,\1,p' page | xargs)" = 'Results Figures Warnings Details Settings' ]
    for figure in f*.svg; do
        grep -F "base64,$(base64 -w0 "$figure")\"" page
        grep -F "$figure.</b> β &lt; 6</figcaption>" page
    done
}
