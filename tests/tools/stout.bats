#!/usr/bin/env bats
# Stout links on their way through the simulation's tools, and c_sw as a ratio.

load ../support/helpers
load ../support/evolve

LM=(--integrator lm --twist xyz --nc 2 --threads 1)
STOUT=(nspt-evolve --lattice 2 --order 2 --tau 0.1 "${LM[@]}" --fermions wilson --csw 1 --stout '0.125,2')
MASS=(nspt-measure --observable critical-mass)

@test "no steps and no weight are no smearing, to the byte" {
    local none
    "${SMALL[@]}" --steps 3 --fermions wilson --checkpoint field >plain
    "${MASS[@]}" field >mass
    for none in none 0,3 0.1,0; do
        "${SMALL[@]}" --steps 3 --fermions wilson --stout $none --loop-stout $none | cmp - plain
        "${MASS[@]}" --stout $none field | cmp - mass
    done
}

@test "the header names the smearing, a chain resumes and joins only with it, and the fit has a linear term" {
    local sea=("${STOUT[@]}" --csw 0)
    "${sea[@]}" "${KEPT[@]}" --steps 3
    grep -x '# stout = 0.125,2' history
    grep -x '# drift = partly-compensated' history
    fails_with 1 'stout = 0.125,2 but this run has stout = none' "${sea[@]}" "${KEPT[@]}" --steps 40 --stout none
    fails_with 1 'loop-stout = none but' "${sea[@]}" "${KEPT[@]}" --steps 40 --loop-stout 0.1,1
    "${sea[@]}" "${KEPT[@]}" --steps 40 --stout .1250,2
    "${sea[@]}" --steps 40 | cmp - history
    "${sea[@]}" --steps 40 --tau 0.2 --seed 2 >other
    nspt-tauextrap history other | grep -x '# powers = 1'
    fails_with 1 'the drift of a smeared sea leaves a term in tau^1' nspt-tauextrap --powers 2 history other
    "${sea[@]}" --steps 40 --tau 0.2 --seed 2 --stout 0.125,1 >other
    fails_with 1 'stout = 0.125,1' nspt-tauextrap history other
    nspt-import --from history --stout 0.125,2 other | nspt-tauextrap history - | grep -x '# stout = 0.125,2'
    nspt-import --from history --stout none other | grep -x '# stout = none'
    fails_with 2 'do not go with --fermions none' nspt-import --from history --stout 0.1,1 --fermions none other
}

@test "a valence quark has the smearing of the sea, unless it is given another" {
    "${STOUT[@]}" --steps 2 --checkpoint field >/dev/null
    "${MASS[@]}" field >own
    run -1 grep '^# sea-' own
    "${MASS[@]}" --stout 0.125,2 field | cmp - own
    nspt-measure --observable bilinears field | rows | cut -d' ' -f1-3 | cmp - <(rows own)
    "${MASS[@]}" --stout none field >thin
    grep -x '# sea-stout = 0.125,2' thin
    run -1 grep '^# stout' thin
    far_from "$(cell thin 2 p1)" "$(cell own 2 p1)" 0.01

    "${STOUT[@]}" --steps 2 --stout none --fields - | "${MASS[@]}" --stout 0.1,1 | grep -cx '# sea-stout = none\|# stout = 0.1,1' | grep -x 2
    "${SMALL[@]}" --steps 2 --fields - | "${MASS[@]}" --stout 0.1,1 >quenched
    run -1 grep '^# sea-' quenched
}

@test "the smearing changes a propagator in Landau gauge at one loop, and not at tree level" {
    "${SMALL[@]}" --steps 5 --fields - --fields-every 5 | nspt-gaugefix >field
    nspt-measure --observable propagator --theta 1 field >thin
    nspt-measure --observable propagator --theta 1 --stout 0.1,1 field >stout
    grep -x '# stout = 0.1,1' stout
    [ "$(cell stout 5 s0_0)" = "$(cell thin 5 s0_0)" ]
    far_from "$(cell stout 5 s0_2)" "$(cell thin 5 s0_2)" 0.1
}

@test "loops are thin unless --loop-stout is given, and both tools measure the same" {
    local products observable smearing
    for products in direct spectral; do
        for observable in plaquette polyakov; do
            for smearing in none 0.1,3; do
                set -- --observable $observable --loop-stout $smearing
                "${STOUT[@]}" --steps 6 --products $products "$@" --fields "$smearing.fields" >evolved
                nspt-measure "$@" "$smearing.fields" >$smearing
                agree evolved $smearing 1e-6
                diff <(grep '^#' evolved | sort) <(grep '^#' $smearing | sort)
            done
            cmp ./*.fields
            grep -x '# loop-stout = 0.1,3' 0.1,3
            run -1 agree none 0.1,3 0.1
            rm ./*.fields
        done
    done
}

@test "a run that is killed ends with the same bytes" {
    survives_kills 3 "${STOUT[@]}" --products spectral --fields-every 7
}

@test "threads and dead memory change no byte" {
    local products run
    for products in direct spectral; do
        run=("${STOUT[@]:1}" --order 3 --steps 12 --products "$products" --stay 2 --sea-every 3 --twin 2
            --damp-every 2 --gauge-action symanzik --observable polyakov --loop-stout '0.1,1')
        nspt-evolve "${run[@]}" >clean
        has_rows clean
        "$NSPT_BUILD/tests/poisoned/nspt-evolve" "${run[@]}" --threads 2 | cmp - clean
    done
}

@test "nor does the grid" {
    need_mpi
    local run=("${WIDE[@]}" "${LM[@]}" --steps 6 --fields-every 3 --stout '0.15,2' --loop-stout '0.1,1')
    same_on_grids '3x1x1x1 1x2x1x2' "${run[@]}" --fermions staggered --products spectral
    same_on_grids 1x1x2x1 "${run[@]}" --fermions wilson --csw 1
    on_ranks 2 nspt-measure --observable bilinears one.fields | cmp - <(nspt-measure --observable bilinears one.fields)
}

@test "c_sw may be a ratio in g0^2, which is expanded for the group and the order" {
    local ratio='(1 - 0.5 g0^2)/(1 - g0^2)'
    "${STOUT[@]}" --steps 2 --order 3 --csw "$ratio" --checkpoint field >history
    "${STOUT[@]}" --steps 2 --order 3 --csw 1,2,8 | cmp - history
    "${MASS[@]}" --csw "$ratio" field | cmp - <("${MASS[@]}" --csw 1,2,8 field)
    fails_with 2 'or a ratio such as' "${STOUT[@]}" --steps 1 --csw '1/(g0^2)'
    fails_with 2 'or a ratio such as' "${MASS[@]}" --csw 1,,2 field
}

@test "a bad smearing, or one that nothing would use, is refused" {
    local bad
    for bad in 0.1 0.1,9 0.1,1.5 -0.1,1 0.3,1 0.1,1,1 nan,1 2,0.1; do
        fails_with 2 'RHO from 0 to 0.25 and up to 8 steps' "${STOUT[@]}" --steps 1 --stout "$bad"
    done
    fails_with 2 'links of the sea fermions, and there are none' "${SMALL[@]}" --steps 1 --stout 0.1,1
    fails_with 2 'a loop takes --loop-stout' nspt-measure --stout 0.1,1
    fails_with 2 'a fermion takes --stout' "${MASS[@]}" --loop-stout 0.1,1
    fails_with 2 'give one of them' nspt-measure --loop-stout 0.1,1 --flow-time 0.1
}
