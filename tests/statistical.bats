#!/usr/bin/env bats
# Short simulations against known answers. `make check-physics` repeats them with smaller errors.

load helpers
load statistical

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

@test "the first order of larger loops matches the momentum sum" {
    check_loops 2 xyz 4x2x4x3 3000 0.15
    check_loops 3 xy 4x2x4x3 3000 0.4
}

@test "gamma1 matches the one-loop self-energy" {
    check_gamma1 2 xy none 0.2 2000 0.02
    check_gamma1 3 xyz none 0.3 2000 0.02
}
