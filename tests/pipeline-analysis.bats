# The pipelines on data that is already there, and their settings.
# shellcheck disable=SC2016  # text that must not expand is what some tests are about

load helpers
load pipelines

# A history of p0..p3 = (2, 1.1, 2.5, 7.6) x (1 + tau), with noise and the given extra header lines.
made_up_history() {
    printf '%s\n' '# nspt history 1' '# lattice = 4x4x4x4' '# nc = 3' '# fermions = staggered' \
        '# nf = 2' "# tau = $1" "${@:2}" '# columns = step p0 p1 p2 p3'
    awk -v tau="$1" 'BEGIN {
        x = 1000 * tau
        split("2 1.1 2.5 7.6", p)
        for (step = 1; step <= 400; step++) {
            row = step
            for (n = 1; n <= 4; n++) {
                x = 16807 * x % 2147483647
                row = row " " p[n] * (1 + tau + 0.02 * (x / 2147483647 - 0.5))
            }
            print row
        }
    }'
}

@test "paper: the published nbar and sums at L = 24 and 48, and 2.99(13); a setting redoes only its part" {
    set -- SETTINGS=paper LATTICES='24 48' RESUM_OPTIONS='--samples 2000'
    pipeline -j2 "$@" >shown

    rows=0
    while read -r L beta sum error nbar _; do
        [ "$(cell "L$L/sums.txt" "$beta" nbar)" -eq "$nbar" ]
        close_to "$(cell "L$L/sums.txt" "$beta" sum)" "$sum" "$error"
        rows=$((rows + 1))
    done < <(grep -E '^(24|48) ' "$NSPT_SHARE/published/published-sums.txt")
    [ $rows -eq 10 ]
    grep -E '48 +average +2.99\(13\) +[0-9.]+ +3.1\(1\)$' shown
    grep -E '48 +5.3 +0.4766[0-9]+\([0-9]+\) +33 +1.97e-04 +0.47665\(7\) +33 +1.97e-04$' shown
    is_drawn ratios 'LO, 0.18364' 'L = 48'
    is_drawn volume p35
    is_drawn L48-bootstrap 'order of the minimal term'
    is_drawn L48-condensate average
    run ! grep -E '(src|href)="[^d]' report.html

    [ "$(made "$@")" = '' ]
    [ "$(made "$@" TITLE=other THREADS=7)" = report.html ]
    [ "$(made "$@" CONDENSATE_OPTIONS='--cg-error 0' tables/estimates.tsv tables/sums.tsv)" = \
        'L24/estimates.txt L48/estimates.txt tables/estimates.tsv' ]
}

@test "own histories and Monte Carlo data reach the report, and their text stays text" {
    mkdir 'a folder' && cd 'a folder'
    text='<script>alert(1)</script> `touch hit` $(touch hit) "; system("touch hit") '"'"
    made_up_history 0.02 "# source = $text" "# seed = 1" >a.txt
    made_up_history 0.04 "# source = $text" "# seed = 2" >b.txt
    awk -v text="$text" 'BEGIN {
        print "# source = " text "\n# columns = beta mass w11 w11_error r0 r0_error"
        for (b = 0; b < 5; b++)
            for (m = 1; m <= 4; m++)
                print 5.2 + b / 10, m / 100, 0.5 + b / 70 - m / 500 + m % 2 / 1e4, 1e-4, 2 + b - m / 10 + m % 2 / 100, 0.01
    }' >masses.txt
    printf '%s\n' 'LATTICES = 4' 'HISTORIES = a.txt b.txt' 'FIX = 0' 'MC_MASSES = masses.txt' \
        'BETAS = 5.2 5.3 5.4 5.5 5.6' 'RESUM_OPTIONS = --samples 500' "TITLE = ${text//$/\$\$}" >'my settings.mk'
    pipeline SETTINGS='my settings.mk'

    [ "$(cell L4/series.txt 0 value)" = 2 ]
    within_sigma 4 "$(cell L4/series.txt 3 value)" "$(cell L4/series.txt 3 error)" 7.6
    close_to "$(cell chiral.txt 5.4 r0)" 4 0.05
    is_drawn L4-histories 'Langevin time' 'mean of p3'
    is_drawn L4-tau-fits τ p3
    is_drawn L4-correlation 'before the repair' 'after the repair'
    is_drawn chiral am 'β = 5.4'
    grep '<li>L4: nspt-resum: warning: .*still falling' report.html

    [ ! -e hit ]
    grep -F '<h1>&lt;script&gt;alert(1)&lt;/script&gt; `touch hit`' report.html
    run ! grep -l '<script' report.html figures/*
}

@test "a header that looks like a command is not run for FIX" {
    made_up_history 0.02 '# twist = $(touch hit) `touch hit`' >a.txt
    fails_with 2 --twist pipeline SETTINGS=demo LATTICES=4 HISTORIES=a.txt L4/fixed.txt
    [ ! -e hit ]
}

@test "a check that is missed fails the pipeline, after the report is written" {
    printf '%s\n' '# nc = 3' '# nf = 0' '# columns = n value error' '0 2.001 0.001' '1 1.3 0.01' '2 3 0.1' >s.txt
    printf '%s\n' 'LATTICES = 4' 'SERIES = s.txt' 'EXACT = 0:2 1:1.22' 'CHECKS = 0:3:0 1:3:1' >settings.mk
    fails_with 2 'A check failed' pipeline RESUM_OPTIONS='--samples 100'
    grep '^0.*ok (3 sigma)' tables/L4-coefficients.tsv
    grep '<td>1</td>.*FAIL (3 sigma + 1 %)' report.html
    pipeline CHECKS='1:3:5' tables/L4-coefficients.tsv
    grep '^1.*ok' tables/L4-coefficients.tsv
}

@test "a step that fails leaves no result, and a user's file is never overwritten" {
    set -- SETTINGS=paper LATTICES=48
    pipeline "$@" RESUM_OPTIONS='--samples 100' L48/sums.txt
    fails_with 2 'nspt-resum: ' pipeline "$@" RESUM_OPTIONS='--rule wrong' L48/sums.txt
    [ ! -e L48/sums.txt ]

    echo mine >L48/ratios.txt
    fails_with 2 'L48/ratios.txt is in the way' pipeline "$@" L48/ratios.txt
    pipeline "$@" clean
    [ "$(ls L48)" = ratios.txt ]
}

@test "bad settings are refused before any work" {
    fails_with 2 'there is no settings file settings.mk' pipeline
    printf '%s\n' 'LATTICES = 4' 'TAU = 0.1' >settings.mk
    fails_with 2 'TAU is not a setting' pipeline
    while IFS='|' read -r setting message; do
        fails_with 2 "$message" pipeline SETTINGS=demo "$setting"
    done <<'END'
ORDER=|ORDER must be set
ORDER=1|at least 2
TAUS=0.1|needs more time steps
TAUS=0.1 0.1|has a value twice
TAUS=0.05,0.1|with spaces between them
LATTICES=4;ls|extents such as
STAGES=12:10|orders rise
STAGES=4|order:time
FIX=2|only the orders 0 and 1
MASS=0.1|only for massless
MC=missing.txt|there is no file missing.txt
REPLICAS=0|at least 1
PIPELINE=other|condensate or critical-mass
END
    fails_with 2 'needs more thetas' pipeline SETTINGS=critical-mass THETAS='1 2'
    [ ! -e runs ]
}

@test "every settings file that we ship is complete" {
    for settings in "$NSPT_SHARE"/settings/*.mk; do
        pipeline -n SETTINGS="$settings" | grep -q 'step report.html'
    done
}
