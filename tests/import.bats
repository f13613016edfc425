#!/usr/bin/env bats
# nspt-import on GridNSPT's own output.
# shellcheck disable=SC2154  # bats' run sets stderr

load helpers

SAMPLE=$NSPT_DATA/gridnspt-staggered.plaq

import() {
    nspt-import --from gridnspt --tau 0.1 "$@"
}

@test "the sample, imported and averaged, agrees with its reference row" {
    import --order 4 "$SAMPLE" | nspt-average >series
    local n
    for n in 0 1 2 3; do
        within_sigma 4 "$(cell series $n value)" "$(cell series $n error)" \
            "$(cell "$NSPT_DATA/finite-tau.txt" staggered p$n)" \
            "$(cell "$NSPT_DATA/finite-tau.txt" staggered p${n}_error)"
    done
}

@test "p_n is minus the term in g^(2n+2), and the options reach the header" {
    printf '%s\n' 1 9 -2 9 -3 1 9 -4 9 0.5 >run.plaq
    import --order 2 --stride 5 --lattice 4 --nc 3 --fermions none --seed 7 run.plaq >history.txt
    diff - history.txt <<END
# nspt history 1
# lattice = 4x4x4x4
# nc = 3
# fermions = none
# nf = 0
# order = 2
# tau = 0.1
# integrator = euler
# seed = 7
# from = gridnspt
# columns = step p0 p1
5 2 3
10 4 -0.5
END
}

@test "a wrong order is found, also when its sweep is a multiple of the true one" {
    fails_with 1 "give --order 4" import --order 3 "$SAMPLE"
    fails_with 1 "give --order 4" import --order 5 "$SAMPLE"
    fails_with 1 "give --order 4" import --order 13 "$SAMPLE"
    [ -z "$output" ]
}

@test "a file cut short loses its last sweep only" {
    head -n 27 "$SAMPLE" | head -c -2 >cut.plaq
    import --order 4 cut.plaq >history.txt 2>warnings
    grep -q "cut short" warnings
    head -n 18 "$SAMPLE" | import --order 4 | cmp - history.txt
    head -n 18 "$SAMPLE" | head -c -1 | import --order 4 | cmp - history.txt
}

@test "damage is named with its line" {
    sed '40d; 90q' "$SAMPLE" >gap.plaq
    fails_with 1 "gap.plaq:45: sweep 5 has 8 lines" import --order 4 gap.plaq
    sed '40s/.*/-nan/; 90q' "$SAMPLE" >nan.plaq
    fails_with 1 "nan.plaq:40: '-nan'" import --order 4 nan.plaq
    sed '1d; 90q' "$SAMPLE" >late.plaq
    fails_with 1 "late.plaq:1: a sweep starts with 1" import --order 4 late.plaq
    fails_with 1 "no whole sweep" import --order 4 /dev/null
}
