#!/usr/bin/env bats
# Short simulations against known answers. `make check-physics` repeats them with smaller errors.

load ../support/helpers
load ../support/statistical

@test "pure gauge theory on 4^4 matches GridNSPT" {
    check_reference_row none 2000 6
}

@test "staggered fermions on 4^4 match GridNSPT" {
    check_reference_row staggered 2000 6
}

@test "Wilson fermions on 4^4 match GridNSPT" {
    check_reference_row wilson 1600 6
}

@test "p0 of the Euler step matches its formula" {
    check_p0 euler 3x2x4x3 3000 0.005
}

@test "p0 of rk2 matches its formula" {
    check_p0 rk2 3x2x4x3 3000 0.005
}

@test "p0 of lm is exact" {
    check_p0 lm 3x2x4x3 1500 0.005
}

# The plain drift would miss by 0.2, and the compensated one leaves 0.008.
@test "the drift's noise is made up for, as forty flavours show" {
    local theory=(--lattice 4 --twist xyzt --fermions staggered --nf 40)
    nspt-evolve "${theory[@]}" --order 2 --integrator lm --tau 0.05 --steps 1500 |
        nspt-average --skip 400 >series.txt
    agrees "p1 with forty flavours" series.txt 1 0.025 "$(exact "${theory[@]}" p1)"
}

@test "the first order of larger loops matches the momentum sum" {
    check_loops 2 xyz 4x2x4x3 3000 0.15
    check_loops 3 xy 4x2x4x3 3000 0.4
}

@test "gamma1 matches the one-loop self-energy" {
    check_gamma1 2 xy none 0.2 2000 0.02
    check_gamma1 3 xyz none 0.3 1200 0.02 lm adjoint
}
