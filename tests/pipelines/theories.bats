#!/usr/bin/env bats
# Studies that measure their own bias, scans over theories, and the values at given couplings.

load ../support/helpers
load ../support/pipelines

setup() {
    common_setup
    printf '%s\n' 'LATTICES = 2' 'NC = 2' 'ORDER = 2' 'TIME = 100' 'THREADS = 1' >settings.mk
}

@test "the pilot runs once, writes its choice down, and leaves the user's settings alone" {
    pipeline L2/series.txt TAUS=auto DAMP_EVERY=2 2>err
    grep "pilot's choice.*TWIST = xyz; INTEGRATOR = lm;.*TAUS = 0.2; TWINS = 2:.* 4:" err
    run -1 grep DAMP_EVERY runs/pilot-*.txt
    grep -x '# damp-every = 2' L2/histories/tau0.2-r1-order2-twin4.txt
    within_sigma 4 "$(cell L2/series.txt 0 value)" "$(cell L2/series.txt 0 error)" 0.75
    are_numbers "$(cell L2/series.txt 1 bias)" "$(cell L2/series.txt 1 bias_error)"
    sed -i 's/$/ /; s/^TAUS = .*/ TAUS=0.1 # shorter/' runs/pilot-*.txt
    [ "$(table_of_runs tau,twin,start TAUS=auto DAMP_EVERY=2 TIME=200 2>err)" = '0.1 1 0 0.1 2 1 0.1 4 1' ]
    run -1 grep 'pilot tries' err
    sed -i 's/TAUS/TAU/' runs/pilot-*.txt
    fails_with 2 'expected NAME = VALUE' pipeline TAUS=auto DAMP_EVERY=2
    fails_with 2 'auto stands alone' pipeline TAUS='auto 0.1'
}

@test "the pilot shortens the step for many flavours" {
    nspt-study LATTICES=2 NC=2 ORDER=2 TIME=100 TAUS=auto FERMIONS=staggered NF=10 >table 2>err
    grep 'tries tau = 0.2 with SEA_EVERY = 1' err
    close_to "$(cell table 1 tau)" 0.09 0.09
    [ ! -e runs ]
}

@test "twins extend with TIME, and have a plan and a status" {
    printf '%s\n' 'INTEGRATOR = lm' 'TAUS = 0.2' 'TWINS = 2:0.5' >>settings.mk
    pipeline runs
    cp L2/histories/*twin2.txt before
    pipeline L2/series.txt TIME=200
    cmp -n "$(wc -c <before)" before L2/histories/*twin2.txt
    (($(wc -l <L2/histories/tau0.2-r1-order2-twin2.txt) > $(wc -l <before) + 400))
    pipeline status TIME=200 2>err | grep 'The coefficients so far'
    pipeline plan FORECAST=L2/series.txt TIME=800 2>err | grep 'Forecast of the coefficients'
    fails_with 2 'must rise' pipeline TWINS='4 2'
    fails_with 2 'needs more time steps' pipeline DEGREE=2
    fails_with 2 'no field to start from' pipeline STAGES=1:10
    fails_with 2 'no factor with SEA_EVERY' pipeline PIPELINE=loops FERMIONS=staggered SEA_EVERY=2
}

@test "the zero modes end in kappa_c and the Z factors, from twins and a published clover term" {
    printf '%s\n' 'PIPELINE = zero-modes' 'BILINEARS = 1' 'FERMIONS = none' 'TWIST = xyz' 'INTEGRATOR = lm' 'TAUS = 0.2' \
        'TWINS = 2' 'SEGMENT = 100' 'CSW = (1 - 0.5 g0^2)/(1 - 0.75*g^2)' 'BETAS = 20' >>settings.mk
    pipeline ORDER=4 >shown 2>err
    grep -x '# csw = 1,1,3,9' L2/histories/tau0.2-r1-twin2.txt
    grep -E 'beta +mass +kappa +zv +za +zps' shown
    read -r mass kappa zv _ < <(nspt-table --format bare --select value L2/values.txt | xargs)
    close_to "$kappa" "$(awk "BEGIN { print 1 / (8 + 2 * $mass) }")" 1e-5
    exact=$(nspt-oneloop --lattice 2 --nc 2 --twist xyz --csw 1 zv | awk 'END { print $NF }')
    within_sigma 4 "$(nspt-table --format bare --where member=1,n=1 --select value L2/bilinears.txt)" \
        "$(nspt-table --format bare --where member=1,n=1 --select error L2/bilinears.txt)" "$exact"
    close_to "$zv" "$(awk "BEGIN { print 1 + $exact / 20 }")" 0.002
    for csw in '1 + g0^3' '(1 + g0^2)/(g0^2)' '1 + g0^2/(1 + g0^2)' '(1 + g0^2' 'g0^2 g0^2' '2 * + g^2'; do
        fails_with 2 'or a ratio such as' pipeline CSW="$csw"
    done
}

@test "a smeared static quark has its one loop, whether the chain or nspt-measure takes it" {
    printf '%s\n' 'PIPELINE = self-energy' 'TWIST = xyz' 'INTEGRATOR = lm' 'TAUS = 0.2' 'TWINS = 2' 'LOOP_STOUT = 0.1 1' 'SEGMENT = 200' >>settings.mk
    exact=$(nspt-oneloop --lattice 2 --nc 2 --twist xyz --loop-stout 0.1,1 polyakov | awk 'END { print $NF / 2 }')
    for how in MEASURE_TIME=1 'MEASURE_TIME=step STAY=4'; do
        # shellcheck disable=SC2086  # a list
        pipeline L2/series.txt $how FERMIONS=staggered NF=1 STOUT='0.1 1' 2>err
        [ "$(grep -E '^# (loop-)?stout' L2/series.txt | xargs)" = '# stout = 0.1,1 # loop-stout = 0.1,1' ]
        close_to "$(cell L2/series.txt 0 error)" 0 0.05
        within_sigma 4 "$(cell L2/series.txt 0 value)" "$(cell L2/series.txt 0 error)" "$exact"
    done
    # The smearing can double the cost of a step, so the plan must time it.
    mkdir bin
    printf '#!/bin/sh\necho "$*" >>%s/calls\nexec %s "$@"\n' "$PWD" "$(command -v nspt-evolve)" >bin/nspt-evolve
    chmod +x bin/nspt-evolve
    PATH=$PWD/bin:$PATH pipeline plan MEASURE_TIME=step >said 2>err
    grep -e '--loop-stout 0.1,1 .*--timing' calls
}

@test "a scan runs each theory in its folder, with the user's files, and fits across them" {
    printf '%s\n' 'FERMIONS = staggered' 'NF = 0 2 4' 'INTEGRATOR = lm' 'TAUS = 0.2' 'TWINS = 2' 'include more.mk' >>settings.mk
    echo 'RESUM_OPTIONS = --samples 100' >more.mk
    pipeline nf2/runs
    [[ -s nf2/L2/histories/tau0.2-r1-order2.txt && ! -e nf4/runs ]]
    pipeline -j2 TITLE="a \$\$b; c" >shown 2>err
    grep -x '# fermions = none' nf0/L2/series.txt
    [ "$(grep -lF "a \$b; c" nf4/report.html report.html | xargs)" = 'nf4/report.html report.html' ]
    grep '^nf4: p_0 = ' shown
    grep '^nf4/L2: .*tau-untested' warnings.txt
    is_drawn scan-L2 N
    slope=$(nspt-oneloop --lattice 2 --nc 2 --fermions staggered --nf 1 p1-fermion | awk 'END { print $NF }')
    within_sigma 4 "$(nspt-table --format bare --where member=1,n=1 --select value scan/L2.txt)" \
        "$(nspt-table --format bare --where member=1,n=1 --select error scan/L2.txt)" "$slope"
    pipeline status 2>err | grep -c '^== nf' | grep -x 3
    mkdir again
    # shellcheck disable=SC2016  # make's variable
    printf '%s\n' 'LATTICES = 2' 'FERMIONS = staggered' 'NF = 2 4' 'HISTORIES = ../nf$(NF)/L%/histories/*.txt' | cat - more.mk >again/settings.mk
    pipeline -C again >shown 2>err
    cmp again/nf4/L2/series.txt nf4/L2/series.txt
}

@test "a scan that one theory cannot take runs none" {
    fails_with 2 'SU(2)' pipeline NC='2 3' TWIST=xyzt TAUS='0.1 0.2'
    [ ! -e nc3/runs ]
}
