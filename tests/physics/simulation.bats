#!/usr/bin/env bats
# Long simulations against known answers, within 4 sigma. The figures go into the log.

load ../support/helpers
load ../support/statistical

export SHOW_FIGURES=1

@test "pure gauge theory on 4^4 matches GridNSPT" {
    check_reference_row none 25000 1.5
}

@test "staggered fermions on 4^4 match GridNSPT" {
    check_reference_row staggered 50000 1.5
}

@test "Wilson fermions on 4^4 match GridNSPT" {
    check_reference_row wilson 50000 1.5
}

@test "p0 of the Euler step matches its formula" {
    check_p0 euler 4x4x6x8 8000 0.001
}

@test "p0 of rk2 matches its formula" {
    check_p0 rk2 4x4x6x8 8000 0.001
}

@test "the first order of larger loops matches the momentum sum" {
    check_loops 2 xy 4x4x4x6 15000 0.05
    check_loops 3 xyz 4x4x4x6 15000 0.12
}

@test "gamma1 with Wilson fermions in the sea matches the one-loop self-energy" {
    check_gamma1 2 xyz wilson 0.07 15000 0.005
    check_gamma1 3 xy wilson 0.1 15000 0.005
}

@test "gamma1 of adjoint fermions matches the one-loop self-energy" {
    check_gamma1 2 xyz none 0.3 6000 0.005 lm adjoint
    check_gamma1 3 xy none 0.4 6000 0.005 lm adjoint
}

# The pure gauge run has the same noise on its links, so the difference is quiet.
@test "the part of p1 from massive fermions extrapolates to the momentum sum" {
    local box=(--lattice 4 --nc 2 --twist xyz) seed=0
    for tau in 0.02 0.04 0.07 0.1; do
        local run=(nspt-evolve "${box[@]}" --order 2 --tau "$tau" --steps 8000 --seed $((++seed)))
        "${run[@]}" --output gauge.txt
        for kind in staggered wilson; do
            "${run[@]}" --fermions $kind --nf 3 --mass 0.3 |
                difference_in_p1 gauge.txt - >"$kind-$tau.txt"
        done
    done
    for kind in staggered wilson; do
        nspt-tauextrap --skip 800 --degree 2 "$kind"-*.txt >series.txt
        agrees "$kind part of p1" series.txt 1 0.001 \
            "$(exact "${box[@]}" --fermions $kind --nf 3 --mass 0.3 p1-fermion)"
    done
}

# The volume changes p1 by much less than the error.
@test "rk2 extrapolates in tau^2 to the known p0 and p1" {
    local seed=0
    for tau in 0.03 0.06 0.09 0.12; do
        nspt-evolve --lattice 4 --nc 2 --twist xyz --order 2 --integrator rk2 --tau $tau \
            --steps 15000 --seed $((++seed)) --output "tau-$tau.txt"
    done
    nspt-tauextrap --skip 600 --degree 2 tau-*.txt >series.txt
    agrees "rk2 p0 at tau = 0" series.txt 0 0.002 0.75
    agrees "rk2 p1 at tau = 0" series.txt 1 0.002 "$(exact --lattice 4 --nc 2 p1)"
}

# Without its term in Nc tau^2/6, rk2 would shift 1/beta by Nc tau/(6 beta^2). That gives p1 and p2
# linear terms of about 0.25 tau and 0.1 tau for SU(2), and p1 one of tau for SU(3). The bounds on
# the errors put each of these 7 sigma or more from zero.
@test "the errors of rk2 in p1 and p2 fall like tau^2" {
    "$NSPT_BUILD"/tests/physics/coupled 2 0.015 45000 >su2.txt
    nspt-average --skip 200 --prefix a su2.txt >linear.txt
    # There is an error to be seen: p(8 tau) - p(4 tau) = 4 a + 48 b + 448 c.
    awk 'BEGIN { print "# columns = step p1 p2" }
        !/^#/ { print $1, 4 * $3 + 48 * $6 + 448 * $9, 4 * $4 + 48 * $7 + 448 * $10 }' su2.txt |
        nspt-average --skip 200 >change.txt
    for n in 1 2; do
        agrees "SU(2) p$n, term in tau at 0.015" linear.txt $n 0.00021 0
        change=$(cell change.txt $n value)
        error=$(cell change.txt $n error)
        printf '# SU(2) p%d, change from tau = 0.06 to 0.12: %.5f +- %.5f\n' $n "$change" "$error" >&3
        beyond_sigma 4 "$change" "$error" 0
    done
    "$NSPT_BUILD"/tests/physics/coupled 3 0.02 5000 | nspt-average --skip 200 --prefix a >linear.txt
    agrees "SU(3) p1, term in tau at 0.02" linear.txt 1 0.0025 0
}
