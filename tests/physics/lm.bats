#!/usr/bin/env bats
# The step of Leimkuhler and Matthews against Euler and known answers. The figures go into the log.

load ../support/helpers
load ../support/statistical

export SHOW_FIGURES=1

# extrapolate NAME 'TAU:STEPS...' 'FIT OPTIONS' OPTION...: the series at tau = 0, in NAME.txt.
extrapolate() {
    local name=$1 runs=$2 fit=$3 run
    shift 3
    for run in $runs; do
        nspt-evolve "$@" --tau "${run%:*}" --steps "${run#*:}" --seed $((++seed)) \
            --output "$name-${run%:*}.history"
    done
    # shellcheck disable=SC2086  # a list of options
    nspt-tauextrap --fit separate $fit "$name"-*.history >"$name.txt"
}

# lm_agrees_with_euler FERMIONS SEED: p1 .. p5 on 4^4, each to 5 % or better.
lm_agrees_with_euler() {
    local theory=(--lattice 4 --twist xyzt --order 6 --fermions "$1") seed=$2 n error
    extrapolate euler '0.02:30000 0.06:7000' '' "${theory[@]}"
    extrapolate lm '0.12:7000 0.3:3000' '' "${theory[@]}" --integrator lm
    for n in 1 2 3 4 5; do
        error=$(cell euler.txt $n error)
        close_to "$error" 0 "$(awk -v p="$(cell euler.txt $n value)" 'BEGIN { print p / 20 }')"
        agrees "$1 p$n, lm against Euler ($error)" lm.txt $n "$error" "$(cell euler.txt $n value)" "$error"
    done
}

# fast_agrees_with_plain FERMIONS SEED OPTION...: p1 .. p10 on 4^4, each to 4 % or better.
fast_agrees_with_plain() {
    local theory=(--lattice 4 --twist xyzt --order 11 --integrator lm --fermions "$1") seed=$2 n error
    extrapolate plain '0.12:8000 0.3:1600' '' "${theory[@]}"
    extrapolate fast '0.07:12000 0.19:2000' '' "${theory[@]}" --clock auto "${@:3}"
    for n in {1..10}; do
        error=$(cell plain.txt "$n" error)
        close_to "$error" 0 "$(awk -v p="$(cell plain.txt "$n" value)" 'BEGIN { print p / 25 }')"
        agrees "$1 p$n, against no clock ($error)" fast.txt "$n" \
            "$(awk -v p="$(cell plain.txt "$n" value)" 'BEGIN { print p / 25 }')" "$(cell plain.txt "$n" value)" "$error"
    done
}

# fermion_share NAME TAU STEPS 'LATTICE OPTIONS' OPTION...: a history of p1 less that of pure gauge
# theory with the same noise on its links, which is a quiet difference.
fermion_share() {
    local run
    seed=$((seed + 1))
    read -ra run <<<"nspt-evolve $4 --order 2 --integrator lm --tau $2 --steps $3 --seed $seed"
    "${run[@]}" --output gauge.txt
    "${run[@]}" "${@:5}" | difference_in_p1 gauge.txt - >"$1-$2.history"
}

@test "p0 is exact within 0.1 % at small and large time steps" {
    local nc tau seed=0 lattice
    for lattice in 4 3x5x4x7; do
        for nc in 2 3; do
            for tau in 0.1 0.4; do
                nspt-evolve --lattice $lattice --nc $nc --twist "$([[ $nc == 2 ]] && echo xyz || echo xyzt)" \
                    --order 1 --integrator lm --tau $tau --steps 20000 --seed $((++seed)) |
                    nspt-average --skip 600 >series.txt
                agrees "p0, SU($nc) on $lattice, tau = $tau" series.txt 0 0.001 "$(((nc * nc - 1) * 25))e-2"
            done
        done
    done
}

@test "lm agrees with Euler in pure gauge theory" {
    lm_agrees_with_euler none 10
}

@test "lm agrees with Euler with staggered fermions" {
    lm_agrees_with_euler staggered 20
}

@test "lm agrees with Euler with Wilson fermions" {
    lm_agrees_with_euler wilson 30
}

@test "the fermions' share of p1 extrapolates to the momentum sum" {
    local box='--lattice 4 --twist xyzt' seed=0 kind representation tau sea share
    for representation in fundamental adjoint; do
        for kind in staggered wilson; do
            sea=(--fermions "$kind" --representation "$representation")
            for tau in 0.05 0.12; do
                fermion_share $kind $tau 5000 "$box" "${sea[@]}"
            done
            nspt-tauextrap --skip 600 $kind-*.history >series.txt
            # shellcheck disable=SC2086
            share=$(exact $box "${sea[@]}" p1-fermion)
            agrees "$representation $kind share of p1" series.txt 1 "${share#-}e-2" "$share"
        done
    done
}

@test "with the clock and a sparse sea, that share is within 1 % of the momentum sum" {
    local box='--lattice 4 --twist xyzt --clock auto' seed=40 sea tau share
    for sea in staggered:4 wilson:4; do
        for tau in 0.06:40000 0.17:8000; do
            fermion_share "${sea%:*}" "${tau%:*}" "${tau#*:}" "$box" --fermions "${sea%:*}" --sea-every "${sea#*:}"
        done
        nspt-tauextrap --skip 600 "${sea%:*}"-*.history >series.txt
        share=$(exact --lattice 4 --twist xyzt --fermions "${sea%:*}" p1-fermion)
        agrees "$sea share of p1" series.txt 1 "$(awk "BEGIN { print ${share#-} / 200 }")" "$share"
        close_to "$(cell series.txt 1 value)" "$share" "${share#-}e-2"
    done
}

@test "the clock and stays leave p_1 to p_10 of pure gauge theory within their errors" {
    fast_agrees_with_plain none 50 --stay 10
}

@test "the clock, stays and a sparse sea leave p_1 to p_10 within their errors with staggered fermions" {
    fast_agrees_with_plain staggered 60 --sea-every 4 --stay 4
}

@test "the clock, stays and a sparse sea leave p_1 to p_10 within their errors with Wilson fermions" {
    fast_agrees_with_plain wilson 70 --sea-every 4 --stay 4
}

@test "Wilson fermions at tau = 0.2 leave p1 within 0.012, which the plain drift does not" {
    local theory=(--lattice 4 --fermions wilson) drift p1
    p1=$(exact "${theory[@]}" p1)
    for drift in compensated plain; do
        nspt-evolve "${theory[@]}" --order 2 --integrator lm --drift $drift --tau 0.2 --steps 25000 |
            nspt-average --skip 600 >$drift.txt
        echo "# $drift: p1 = $(cell $drift.txt 1 value) +- $(cell $drift.txt 1 error) against $p1" >&3
        close_to "$(cell $drift.txt 1 error)" 0 0.002
    done
    close_to "$(cell compensated.txt 1 value)" "$p1" 0.012
    far_from "$(cell plain.txt 1 value)" "$p1" 0.036
}

# The heating grows with the square of the flavours, so many flavours show a small part of it.
@test "the compensated drift leaves under a tenth of the plain one's term in tau" {
    local theory=(--lattice 4 --nc 2 --twist xyz --order 2 --integrator lm --fermions wilson --mass 0.5 --nf 24)
    local seed=0 slope error
    extrapolate compensated '0.006:30000 0.02:12000 0.04:8000' '--powers 1,2' "${theory[@]}"
    extrapolate plain '0.02:4000 0.04:4000' '' "${theory[@]}" --drift plain
    slope=$(cell compensated.txt 1 slope) error=$(cell compensated.txt 1 slope_error)
    echo "# term in tau of p1: $slope +- $error, and $(cell plain.txt 1 slope) with the plain drift" >&3
    close_to "$error" 0 "$(awk -v plain="$(cell plain.txt 1 slope)" 'BEGIN { print plain / 40 }')"
    within_sigma 4 "$slope" "$error" 0
}

# Without the factor 1 + g^2 Nc tau/24 on the force, p1 would have a term of 0.25 tau. The volume
# changes p1 by less than the error. Since p0 is exactly 2, subtracting it only removes noise.
# Towards the limit of stability tau^4 outgrows tau^2, so half the step leaves less than a quarter
# of the bias. The fit bounds it from both sides: those two powers must lead to the exact p1.
@test "the bias of pure gauge theory is one of tau^2 and tau^4, and not of tau" {
    local box=(--lattice 8 --twist xyzt) run tau seed=0 bias error
    for run in 0.5:4000 0.25:9000 0.4:4000; do
        tau=${run%:*}
        nspt-evolve "${box[@]}" --order 2 --integrator lm --tau "$tau" --steps "${run#*:}" --seed $((++seed)) |
            awk -v p1="$(exact "${box[@]}" p1)" '/^# columns/ { $0 = "# columns = step p1" }
                /^#/ { print; next } { print $1, $3 - p1 - 2 * ($2 - 2) }' >"$tau.history"
        nspt-average "$tau.history" >"$tau.txt"
        echo "# p1 is off by $(cell "$tau.txt" 1 value) +- $(cell "$tau.txt" 1 error) at tau = $tau" >&3
    done
    bias=$(cell 0.5.txt 1 value) error=$(cell 0.5.txt 1 error)
    beyond_sigma 4 "$bias" "$error" 0
    close_to "$(cell 0.25.txt 1 error)" 0 "$(awk -v bias="$bias" 'BEGIN { print bias / 16 }')"
    close_to "$(cell 0.25.txt 1 value)" 0 "$(awk -v bias="$bias" 'BEGIN { print bias / 4 }')"
    nspt-tauextrap --fit separate --powers 2,4 ./*.history >limit.txt
    agrees "and at tau = 0" limit.txt 1 0.002 0
}
