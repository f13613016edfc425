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

@test "the lowest orders of the potential and of the flow coupling match their momentum sums" {
    local box=(--nc 3 --lattice 4 --twist xyzt) pair
    nspt-evolve "${box[@]}" --order 1 --integrator lm --tau 0.4 --steps 10000 --fields run.fields \
        --fields-every 5 >/dev/null
    nspt-measure --observable wilson-loop --loop ..3x3 run.fields | nspt-average --prefix all |
        nspt-series --coupling alpha potential >potential.txt
    for pair in 1:2 1:3 2:2 2:3 3:3; do
        check_potential potential.txt "${pair%:*}" "${pair#*:}" 0.003 "${box[@]}"
    done
    nspt-measure --observable energy --flow-time 0.18,0.5 --flow-step 0.1 run.fields |
        nspt-average --prefix all | nspt-series --coupling alpha flow-coupling >coupling.txt
    check_flow_coupling coupling.txt 0.01
}
