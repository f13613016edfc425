# The pipelines with real runs, on lattices too small to mean anything.

load helpers
load pipelines

setup() {
    common_setup
    printf '%s\n' 'LATTICES = 2' 'NC = 2' 'ORDER = 2' 'TAUS = 0.05 0.1' 'TIME = 2' 'THREADS = 1' >settings.mk
}

@test "replicas and stages: each chain has its own seed, and a stage goes on from the one before" {
    pipeline -j2 runs REPLICAS=2 STAGES=1:1
    [ "$(grep -h '^# seed' L2/histories/*order2.txt | sort -u | wc -l)" -eq 4 ]
    [ "$(grep -h '^# seed' L2/histories/* | sort -u | wc -l)" -eq 4 ]
    grep -x '# start-step = 20' L2/histories/tau0.05-r2-order2.txt
    [ "$(grep -vc '^#' L2/histories/tau0.05-r2-order2.txt)" -eq 40 ]
    [ "$(grep -vc '^#' L2/histories/tau0.1-r1-order1.txt)" -eq 10 ]

    [ "$(made runs REPLICAS=2 STAGES=1:1 SKIP=3 EVOLVE_OPTIONS='--threads 1')" = '' ]
    [ "$(made runs TAUS='0.05 0.1 0.2' REPLICAS=1 STAGES=1:1)" = \
        'L2/histories/tau0.2-r1-order1.txt L2/histories/tau0.2-r1-order2.txt L2/plan/tau0.2.txt' ]
}

@test "TIME extends or cuts a chain, and another theory leaves the old checkpoints alone" {
    history=L2/histories/tau0.1-r1-order2.txt
    pipeline $history TIME=4
    cp $history long
    pipeline $history TIME=2
    cmp $history <(head -n -20 long)
    rm -r runs
    pipeline clean
    pipeline $history TIME=2
    pipeline $history TIME=4
    cmp $history long

    cksum runs/*/*/*.checkpoint >before
    pipeline $history TWIST=xyz
    grep -x '# twist = xyz' $history
    pipeline clean
    cksum runs/*/*/*.checkpoint | grep -Fxf before
}

@test "a setting that nspt-evolve refuses stops the pipeline before any run" {
    fails_with 2 'nspt-evolve: ' pipeline -k TAUS='0.1 0.9'
    [ ! -e runs ]
}

@test "make, when terminated, waits for the checkpoint and later carries on from it" {
    history=L2/histories/tau0.1-r1-order2.txt
    launcher='mpirun -n 1'
    without_leak_check
    [[ ${NSPT_MPI:-1} != 0 ]] || launcher=
    pipeline L2/plan/tau{0.05,0.1}.txt TIME=1000000
    make -f "$NSPT_SHARE/Makefile" $history TIME=1000000 LAUNCHER="$launcher" \
        EVOLVE_OPTIONS='--checkpoint-every 50' 2>log 3>&- &
    for _ in $(seq 600); do
        ! compgen -G 'runs/*/*/*.checkpoint' >/dev/null || break
        sleep 0.05
    done
    kill -TERM $!
    wait $! || true
    grep 'stopped; run make again' log
    [ ! -e $history ]

    time=$(awk 'END { print int($1 / 10) + 2 }' runs/*/*/*.history)
    pipeline $history TIME="$time"
    mkdir straight
    pipeline -C straight SETTINGS=../settings.mk $history TIME="$time"
    cmp $history straight/$history
}

@test "the batch script requeues a job that ran out of time, and no other" {
    mkdir bin
    printf '#!/bin/sh\nshift\nexec "$@"\n' >bin/srun
    printf '#!/bin/sh\necho "$*" >>requeued\n' >bin/scontrol
    chmod +x bin/*
    export PATH=$PWD/bin:$PATH SLURM_JOB_ID=42

    limit=2 margin=1 "$NSPT_SHARE/slurm-job" runs TIME=100000000
    [ "$(cat requeued)" = 'requeue 42' ]
    "$NSPT_SHARE/slurm-job" runs
    run ! "$NSPT_SHARE/slurm-job" runs ALPHA=0.9
    [ "$(cat requeued)" = 'requeue 42' ]
    [ -s L2/histories/tau0.1-r1-order2.txt ]
}

@test "the launcher starts the runs" {
    need_mpi
    history=L2x2x2x4/histories/tau0.1-r1-order2.txt
    pipeline $history LATTICES=2x2x2x4 LAUNCHER="mpirun -n 2 sh -c 'echo >>ranks; exec \"\$\$@\"' -"
    # Two ranks for the dry run at each time step, and two for the run.
    [ "$(wc -l <ranks)" -eq 6 ]
    [ "$(grep -vc '^#' $history)" -eq 20 ]
}

@test "critical mass: each coefficient goes into the next runs, whatever the segments" {
    printf '%s\n' 'PIPELINE = critical-mass' 'ORDER = 3' 'TIME = 12' 'MEASURE_TIME = 0.5' \
        'CRITMASS_OPTIONS = --samples 50' 'SEGMENT = 100' >>settings.mk
    pipeline -j2
    first=$(nspt-oneloop --lattice 2 --nc 2 --fermions wilson critical-mass | awk 'END { print $NF }')
    second=$(cell L2/order2/mass.txt 2 value)
    grep -Fx "# mass = 0,$first" L2/order2/propagators/tau0.1-r1.txt
    grep -Fx "# mass = 0,$first,$second" L2/order3/propagators/tau0.1-r1.txt
    [ "$(tail -n +3 tables/L2-critical-mass.tsv | cut -f1 | xargs)" = '1 2 3' ]
    is_drawn L2-gamma-order3 '(ap)2' 'γ(3)'
    [ -z "$(find runs -name '*.fields')" ]

    history=L2/order2/propagators/tau0.1-r1.txt
    mkdir pieces
    pipeline -C pieces SETTINGS=../settings.mk $history SEGMENT=7 TIME=5
    fails_with 2 stopped pipeline -C pieces SETTINGS=../settings.mk $history DEADLINE=1
    pipeline -C pieces SETTINGS=../settings.mk $history SEGMENT=9
    cmp $history pieces/$history
}

@test "TAU_MAX chooses the time steps, and shares out each lattice's TIME" {
    set -- runs LATTICES='2 2x2x2x4' TAUS= TAU_MAX=0.25 POWERS=2
    pipeline "$@" TIME='2 1e0'
    chains=$(echo runs/*/*)
    pipeline "$@" TIME='20 1e1'
    [ "$(echo runs/*/*)" = "$chains" ]
    # For a fit of a + b tau^2, the variance at a given cost is least if time ~ tau^(-3/2).
    for pair in L2:20 L2x2x2x4:10; do
        read -r small short large long < <(awk '/^# tau =/ { tau = $4 } !/^#/ { time[tau] += tau }
            END { for (tau in time) print tau, time[tau] }' "${pair%:*}"/histories/* | sort -g | xargs)
        [ "$large" = 0.25 ]
        close_to "$(awk "BEGIN { print ($short + $long) / 2 }")" "${pair#*:}" 0.1
        close_to "$(awk "BEGIN { print $short / $long * ($small / $large) ^ 1.5 }")" 1 0.1
    done
    grep 'tau = 0.25: .* thermalises; raise TIME' .steps/L2x2x2x4/plan/tau0.25.txt.log
}
