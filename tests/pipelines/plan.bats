# Planning and watching the runs of a pipeline.

load ../support/helpers
load ../support/pipelines

setup() {
    common_setup
    printf '%s\n' 'LATTICES = 2' 'NC = 2' 'ORDER = 2' 'TAUS = 0.05 0.1' 'TIME = 2' 'THREADS = 1' >settings.mk
}

# The names, dates and contents of all files.
state() {
    find . -type f ! -name 'shown*' -printf '%p %T@ ' -exec cksum {} \; | sort
}

@test "plan counts stages, replicas, ranks and jobs, and starts no launcher and writes nothing" {
    pipeline -j3 plan LATTICES=8 TIME=1e1 STAGES=1:20 REPLICAS=2 LAUNCHER='touch started -n 4' >shown 2>shown.err
    grep 'time of 10 is short.*short-run' shown.err
    grep 'no error is forecast.*no-forecast' shown.err
    [ "$(shopt -s dotglob && echo *)" = 'settings.mk shown shown.err' ]
    [ "$(grep -c '^ranks = 4' shown)" -eq 2 ]
    grep -E '^L8 = [0-9.e-]*[1-9] \(1800 steps\)' shown
    grep '^jobs = 3 (on 12 cores' shown
    rank=$(sed -n 's/^memory per rank = \([0-9]*\).*/\1/p' shown | sort -n | tail -n 1)
    grep "^total memory = $((12 * rank)) " shown
    pipeline plan PIPELINE=critical-mass ORDER=3 | grep -E '^L2 = [0-9.e-]*[1-9] \(120 steps\)'
}

@test "plan forecasts the errors of other runs, and of their condensate, within a factor 1.5" {
    printf '%s\n' 'NC = 3' 'INTEGRATOR = lm' 'RESUM_OPTIONS = --samples 2000' >>settings.mk
    pipeline L2/series.txt TAUS='0.2 0.3' TIME=1200
    cp L2/series.txt pilot.txt
    printf '%s\n' 'TAUS = 0.15 0.4' 'TIME = 2400' 'SEED = 2' 'FORECAST = pilot.txt' >>settings.mk
    pipeline plan >shown
    pipeline L2/estimates.txt
    is_near() { close_to "$(awk "BEGIN { print log($1 / $2) }")" 0 0.405; }
    for n in 0 1; do
        percent=$(awk -v n=$n '$1 == n && NF == 3 { print $3 }' shown)
        is_near "($percent * $(cell pilot.txt $n value) / 100)" "$(cell L2/series.txt $n error)"
    done
    is_near "$(awk '$1 == "average" { print $4 }' shown)" "$(cell L2/estimates.txt average statistics)"
}

@test "with CORES the warm-ups start first, and then the chains by falling cost" {
    printf '%s\n' 'TAUS = 0.02 0.05 0.1' 'WARM_UP = 0.5' 'CORES = 2' >>settings.mk
    # The second warm-up ends after the first, and the costliest chains wait for each other.
    # shellcheck disable=SC2016  # the launcher's own arguments
    printf '%s\n' '#!/bin/sh' 'case $* in *tau0.1-r2*) sleep 0.3 ;; *tau0.02-*) echo >>long' \
        'for _ in $(seq 100); do [ "$(wc -l <long)" = 2 ] || sleep 0.02; done ;; esac' 'exec "$@"' >launcher
    chmod +x launcher
    pipeline -j2 V=1 runs REPLICAS=2 LAUNCHER=./launcher 2>log
    sed -n 's,^  making L2/\([wh].*\)-r.*,\1,p' log >started
    [ "$(head -n 4 started | xargs)" = 'warm-up/tau0.1 warm-up/tau0.1 histories/tau0.02 histories/tau0.02' ]
}

@test "status shows a running folder and its result so far, and changes nothing" {
    printf '%s\n' 'WARM_UP = 1' 'SKIP = 0' 'FIX = 0' >>settings.mk
    pipeline status >shown
    grep -x 'L2/histories/tau0.05-r1-order2.txt waits for L2/warm-up/tau0.1-r1.txt' shown
    grep -x 'L2 has no result yet.' shown
    [ "$(shopt -s dotglob && echo *)" = 'settings.mk shown' ]

    pipeline L2/series.txt
    expected=$(nspt-table --format tsv --notation compact --where n=1 --select value,error L2/series.txt | tail -n 1)
    # shellcheck disable=SC2016  # the launcher's own arguments
    printf '%s\n' '#!/bin/sh' 'echo >>started' 'until [ -e go ]; do sleep 0.05; done' 'exec "$@"' >launcher
    chmod +x launcher
    pipeline L2/series.txt TIME=8 LAUNCHER=./launcher 3>&- &
    for _ in $(seq 600); do [[ -e started ]] || sleep 0.05; done
    # A row that is half written.
    printf '41 0.7 9' | tee -a runs/*/tau0.05-r1/*.history
    before=$(state)
    pipeline -j2 status TIME=8 >shown 2>shown.err || true
    after=$(state)
    touch go
    wait $!
    [ "$before" = "$after" ]
    grep '^L2/histories/tau0.05-r1-order2.txt has 40 of 160 steps (25 %), the last one [0-9]* s ago' shown
    grep -Fx "  1  $expected" shown
    grep '^warning: .*short' shown.err
    [ "$(pipeline status TIME=8 | grep -c '(100 %)$')" -eq 3 ]
}

@test "status follows measured histories, and the orders of the critical mass" {
    printf '%s\n' 'PIPELINE = critical-mass' 'ORDER = 3' 'TIME = 6' 'MEASURE_TIME = 0.5' >>settings.mk
    pipeline L2/order2/next-mass.txt
    pipeline status >shown
    grep -x 'L2/order2/propagators/tau0.1-r1.txt has 60 of 60 steps (100 %)' shown
    grep -x 'L2/order3/propagators/tau0.1-r1.txt has 0 of 60 steps (0 %)' shown
    grep -Fx "  2  $(nspt-table --format tsv --notation compact --where n=2 --select value,error L2/order2/mass.txt | tail -n 1)" shown
}

@test "in the source, plan and status go with the name of a pipeline" {
    make -C "$NSPT_ROOT" -o tools demo plan status SETTINGS="$PWD/settings.mk" OUT="$PWD/out" BUILD="$NSPT_BUILD" >shown
    grep '^wall time = ' shown
    grep 'has 0 of 40 steps' shown
    [ -z "$(ls -A out)" ]
    fails_with 2 'name a pipeline too' make -C "$NSPT_ROOT" plan
}

@test "status takes a TMPDIR with a space for one name, and leaves a pipe as it found it" {
    pipeline runs
    mkdir 'my tmp' && echo precious >my
    TMPDIR="$PWD/my tmp" pipeline plan status >shown
    grep 'The coefficients so far' shown
    [[ $(<my) == precious && -z $(ls -A 'my tmp') ]]
    # The flag O_NONBLOCK is 4000 in octal.
    { pipeline -j2 status && grep '^flags' /proc/self/fdinfo/1; } | tail -n 1 >flags
    (((8#$(cut -f2 flags) & 8#4000) == 0))
}
