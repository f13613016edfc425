#!/usr/bin/env bats
# Measured and derived observables against closed sums and a jackknife. The figures go into the log.

load ../support/helpers
load ../support/statistical
load ../support/lowest-order
load ../support/derived

export SHOW_FIGURES=1

@test "the lowest orders of the Polyakov loop and the flowed energy match their momentum sums" {
    check_lowest_orders 2 xy 4x4x6x3 10000 0.01
    check_lowest_orders 3 xyz 4x4x4x6 10000 0.01
    check_lowest_orders 3 xyzt 4x4x2x3 10000 0.01
    check_lowest_orders 4 xyz 2x4x2x3 10000 0.01
}

@test "the errors of chi(2,2) in SU(3) are those of a jackknife" {
    check_creutz 16000 4 40 --lattice 4 --twist xyzt
}
