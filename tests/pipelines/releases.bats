# The chains and folders that earlier releases left.

load ../support/helpers
load ../support/pipelines

@test "chains have the names and the seeds that release 39bac8d gave them" {
    printf '%s\n' 'LATTICES = 2' 'NC = 2' 'ORDER = 2' 'TAUS = 0.05 0.1' 'TIME = 2' >settings.mk
    printf '%s\n' '#!/bin/sh' 'echo "$*" >started' 'exit 1' >launcher
    chmod +x launcher
    while read -r chain seed arguments; do
        eval "set -- $arguments"
        run ! pipeline LAUNCHER=./launcher "$@" </dev/null
        grep -- "--seed $seed .*--checkpoint runs/$chain.checkpoint" started
    done <<'EOF'
4117656799/tau0.1-r1/order2 1694095420 L2/histories/tau0.1-r1-order2.txt
2791173851/tau5e-2-r2/order2 1737539724 L2x2x2x4/histories/tau5e-2-r2-order2.txt LATTICES=2x2x2x4 TAUS='5e-2 0.1' REPLICAS=2 SEED=7 ALPHA=0.05 TWIST=
2471541086/tau0.15-r1/order2 1003256983 L4/histories/tau0.15-r1-order2.txt LATTICES=4 NC=3 TWIST=xyzt FERMIONS=staggered INTEGRATOR=lm TAUS= TAU_MAX=0.4
2046881333/tau0.1-r1/order2 684835800 L2/histories/tau0.1-r1-order2.txt FERMIONS=wilson NF=1 REPRESENTATION=adjoint MASS=0.1,-2
290767728/tau0.1-r1/measured3187437347 1850472167 L2/polyakov/tau0.1-r1.txt PIPELINE=self-energy TWIST=xyz
EOF
}

@test "a half-finished folder of release 39bac8d is carried on, and its old analysis is redone" {
    # It was analysed at half its TIME. Then one chain was extended, and the other was stopped.
    tar -xzf "$NSPT_DATA/half-finished-39bac8d.tar.gz"
    chain=runs/1386196162/tau0.092-r1/order2x33-order3
    cp $chain.history half
    [ "$(made L2/series.txt | sed -E 's, ?L2/(plan|stages)/[^ ]*,,g')" = 'L2/fit.txt L2/fixed.txt L2/histories/tau0.092-r1-order3.txt L2/series.txt' ]
    [ "$(find runs -name '*.checkpoint' -printf '%i\n' | sort -u | wc -l)" -eq 4 ]
    cmp half <(head -n -71 L2/histories/tau0.092-r1-order3.txt)
    [ "$(cell L2/series.txt 0 value)" = 0.75 ]
    [ "$(made L2/series.txt)" = '' ]
}

@test "critical mass: a half-finished folder of version 1.0.0 is carried on to the report" {
    # Order 2 is done, and its chains are removed. One chain of order 3 has run half its time.
    tar -xzf "$NSPT_DATA/half-finished-1.0.0.tar.gz"
    cp runs/*/tau0.1-r1/*.txt half
    [ "$(made report | tr ' ' '\n' | grep '^L2/order[23]' | xargs)" = 'L2/order3/mass.txt L2/order3/next-mass.txt L2/order3/propagators/tau0.1-r1.txt' ]
    [ "$(echo runs/*/*/*.checkpoint)" = runs/1298751665/tau0.1-r1/measured2489174819.checkpoint ]
    cmp half <(head -n -6 L2/order3/propagators/tau0.1-r1.txt)
    [ -z "$(find runs -name '*.fields')" ]

    second=$(cell L2/order2/mass.txt 2 value) third=$(cell L2/order3/mass.txt 3 value)
    [ "$(cat L2/order3/next-mass.txt)" = "0,$(cell L2/masses.txt 1 value),$second,$third" ]
    [ "$(cell L2/masses.txt 2 value)" = "$second" ]
    [ "$(tail -n +3 tables/L2-critical-mass.tsv | cut -f1 | xargs)" = '1 2 3' ]
    is_drawn L2-gamma-order3 '(ap)2' 'γ(3)'
    tables_are_numbers
    fails_with 2 'has nc = 3, which is another theory' pipeline report REFERENCE="$NSPT_SHARE/published/published-critical-mass.txt"
}

@test "a half-finished folder of release 6bef44a goes on, in the phase of the sea's cycle that it began with" {
    tar -xzf "$NSPT_DATA/half-finished-6bef44a.tar.gz"
    cd sparse
    cp L2/histories/tau0.05-r1-order2.txt half
    [ "$(made runs | sed 's,L2/plan[^ ]* *,,g')" = '' ]
    pipeline runs TIME=4
    cmp half <(head -n -40 L2/histories/tau0.05-r1-order2.txt)
    # What that release gives for the longer run.
    close_to "$(cell L2/histories/tau0.05-r1-order2.txt 80 p1)" 0.17225341620808896 1e-9
    [ "$(find runs -name '*.checkpoint' | wc -l)" -eq 3 ]
}

@test "zero modes: a folder of release 6bef44a keeps its mass, and runs no finished chain that was removed" {
    tar -xzf "$NSPT_DATA/half-finished-6bef44a.tar.gz"
    cd masses
    cp L2/tuning/mass.txt mass
    echo runs/*/tau* >chains
    pipeline L2/masses.txt
    cmp mass L2/tuning/mass.txt
    echo runs/*/tau* | cmp chains
    pipeline L2/histories/tau0.1-r1.txt TIME=8
    echo runs/*/tau* | cmp chains
    [ "$(grep -vc '^#' L2/histories/tau0.1-r1.txt)" -eq 20 ]
}
