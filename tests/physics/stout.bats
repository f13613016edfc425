#!/usr/bin/env bats
# Stout links against one-loop perturbation theory, in SU(3). The figures go into the log.

load ../support/helpers
load ../support/statistical

export SHOW_FIGURES=1

# check_action ACTION TAU. At this order lm has no error from the time step. The smearing reaches so
# few sites that the plaquette on 8^4 is that of infinite volume. The mass depends on the volume, and is
# set beside the momentum sum, which tools/stoutsums.bats holds to the table.
check_action() {
    local box=(--lattice 8 --twist xyzt --gauge-action "$1") action rho steps w11 csw
    nspt-evolve "${box[@]}" --order 1 --integrator lm --tau "$2" --steps 1800 --fields fields --fields-every 15 >/dev/null
    while read -r action rho steps _ _ _ w11; do
        nspt-measure --loop-stout "$rho,$steps" fields | nspt-average --skip 300 >plaquette
        agrees "$action, $steps steps of $rho: p0" plaquette 0 "$(awk "BEGIN { print 0.08 * $w11 }")" \
            "$(awk "BEGIN { print 8 * $w11 }")"
        for csw in 0 1; do
            nspt-measure --observable critical-mass --stout "$rho,$steps" --csw $csw fields | nspt-average --skip 300 >mass
            agrees "$action, $steps steps of $rho, c_sw = $csw: m1" mass 1 0.005 \
                "$(exact "${box[@]}" --stout "$rho,$steps" --csw $csw critical-mass)"
        done
    done < <(grep "^$1" "$NSPT_DATA/stout.txt")
}

@test "with Wilson gluons, the smeared plaquettes and masses are those of one loop" {
    check_action wilson 0.4
}

@test "and with Symanzik gluons" {
    check_action symanzik 0.25
}

@test "at one loop, the term of Z_P/Z_S is twice that of Z_V/Z_A, on every field" {
    local zv za zps fields=0
    nspt-evolve --lattice 4 --twist xyzt --order 1 --integrator lm --tau 0.3 --steps 200 --fields - --fields-every 50 |
        nspt-measure --observable bilinears --stout 0.1,2 --csw 0.5 --output history
    while read -r _ _ zv za zps; do
        far_from "$zps" 0 0.001
        close_to "$zps" "$(awk "BEGIN { printf \"%.15g\", 2 * ($zv - ($za)) }")" 1e-12
        fields=$((fields + 1))
    done < <(grep -v '^#' history)
    ((fields == 4))
}
