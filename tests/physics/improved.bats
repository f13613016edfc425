#!/usr/bin/env bats
# Rectangles and the clover term against known answers. The figures go into the log.

load ../support/helpers
load ../support/statistical

export SHOW_FIGURES=1

# known ACTION EXPRESSION: of the columns of improved.txt.
known() {
    awk -v action="$1" '$1 == action { w11 = $2; w12 = $3; m1 = $4; m2_nf0 = $5; m2_nf2 = $6; e0 = $9; e1 = $10; e2 = $11
        print '"$2"' }' "$NSPT_DATA/improved.txt"
}

# masses TAU TIME OPTION...: the history of the critical mass, with a row in each Langevin time of about 2.
masses() {
    local tau=$1 time=$2
    nspt-evolve "${@:3}" --order 2 --integrator lm --tau "$tau" --seed "$seed" --fields - \
        --steps "$(awk "BEGIN { print int($time / $tau) }")" --fields-every "$(awk "BEGIN { print int(2 / $tau) }")" |
        nspt-measure --observable critical-mass
}

@test "the plaquette and the rectangle are their momentum sums, at Euler's finite step too" {
    local run action integrator tau theory seed=0
    for run in symanzik:lm:0.25 iwasaki:lm:0.12 dbw2:lm:0.04 symanzik:euler:0.15 iwasaki:rk2:0.1; do
        IFS=: read -r action integrator tau <<<"$run"
        theory=(--lattice 4 --twist xyzt --gauge-action "$action" --integrator "$integrator" --tau "$tau") seed=$((seed + 1))
        nspt-evolve "${theory[@]}" --order 1 --steps 12000 --seed $seed --output history --fields - --fields-every 5 |
            nspt-measure --observable wilson-loop --loop 1x2 | nspt-average >rectangle
        nspt-average history >plaquette
        agrees "$run p0" plaquette 0 0.001 "$(exact "${theory[@]}" p0)"
        agrees "$run rectangle" rectangle 0 0.003 "$(exact "${theory[@]}" --loop 1x2 wilson-loop)"
    done
}

# A factor on the force that is wrong by a quarter would move p1 by p0 tau/32 between the steps.
@test "with rectangles, the factor of lm leaves p1 no term linear in tau" {
    local run action tau theory seed=10
    for run in symanzik:0.18 iwasaki:0.1; do
        IFS=: read -r action tau <<<"$run"
        theory=(--lattice 4 --twist xyzt --gauge-action "$action" --order 2 --integrator lm) seed=$((seed + 2))
        nspt-evolve "${theory[@]}" --tau "$tau" --steps 20000 --seed $((seed - 1)) | nspt-average >long
        nspt-evolve "${theory[@]}" --tau "$(awk "BEGIN { print $tau / 4 }")" --steps 60000 --seed $seed | nspt-average >short
        agrees "$run p1, against a quarter of the step" long 1 "$(known "$action" "8 * w11 * $tau / 128")" \
            "$(cell short 1 value)" "$(cell short 1 error)"
    done
}

@test "the one- and two-loop critical masses are those of the table, at infinite volume" {
    local run action tau size step seed
    for run in symanzik:0.2 iwasaki:0.1; do
        IFS=: read -r action tau <<<"$run"
        for size in 4:2000 6:1000; do
            seed=20
            for step in "$tau" "$(awk "BEGIN { print $tau / 2 }")"; do
                seed=$((seed + 1))
                masses "$step" "${size#*:}" --lattice "${size%:*}" --twist xyzt --gauge-action "$action"
            done >histories
            nspt-tauextrap histories >"L${size%:*}"
            agrees "$action m1 on ${size%:*}^4" "L${size%:*}" 1 0.01 \
                "$(exact --lattice "${size%:*}" --twist xyzt --gauge-action "$action" critical-mass)"
        done
        nspt-volume L4 L6 >infinite
        agrees "$action m1" infinite 1 0.015 "$(known "$action" -m1)"
        agrees "$action m2" infinite 2 0.05 "$(known "$action" -m2_nf0)"
    done
}

# Chains with and without the sea share their noise, so their difference is quiet enough to show the
# volume, which is the same for all actions. A line in 1/L^2 removes it.
@test "so is the share of two flavours in the two-loop mass" {
    local run action tau size box share seed=40
    for run in wilson:0.1 symanzik:0.08 iwasaki:0.05; do
        IFS=: read -r action tau <<<"$run"
        for size in 4:500 6:250; do
            box=("$tau" "${size#*:}" --lattice "${size%:*}" --twist xyzt --gauge-action "$action") seed=$((seed + 1))
            masses "${box[@]}" >quenched
            masses "${box[@]}" --fermions wilson | difference_in_p1 quenched - | nspt-average >"L${size%:*}"
            echo "# $action on ${size%:*}^4: $(cell "L${size%:*}" 1 value) +- $(cell "L${size%:*}" 1 error)" >&3
        done
        nspt-volume L4 L6 >infinite
        share=$(known "$action" 'm2_nf0 - m2_nf2')
        agrees "$action share of m2" infinite 1 "${share}e-1" "$share"
    done
}

@test "the one-loop mass with a clover term is its momentum sum, in both representations" {
    local theory=(--lattice 4 --twist xyzt --gauge-action symanzik) representation valence
    nspt-evolve "${theory[@]}" --order 1 --integrator lm --tau 0.25 --steps 8000 --fields fields --fields-every 8 >/dev/null
    for representation in fundamental adjoint; do
        valence=(--representation "$representation" --csw 1)
        nspt-measure --observable critical-mass "${valence[@]}" fields | nspt-average >series.txt
        agrees "$representation m1" series.txt 1 0.005 "$(exact "${theory[@]}" "${valence[@]}" critical-mass)"
    done
}

# The share is -36 Nf (0.001847 - 0.000054 c_sw + 0.001590 c_sw^2) in infinite volume, to 1e-4 Nf.
# It follows from the published matching of the clover action to MS-bar.
@test "the share of two clover flavours in p1 is the known one, after a fit that has a linear term" {
    local seed=60 tau run
    for tau in 0.02:30000 0.06:8000 0.12:4000; do
        run=(nspt-evolve --lattice 4 --twist xyzt --order 2 --integrator lm --tau "${tau%:*}" --steps "${tau#*:}" --seed $((++seed)))
        "${run[@]}" --output gauge.txt
        "${run[@]}" --fermions wilson --csw 1 | difference_in_p1 gauge.txt - >"$tau.history"
    done
    nspt-tauextrap --degree 2 ./*.history >series.txt
    grep -x '# powers = 1,2' series.txt
    agrees "share of p1" series.txt 1 0.002 -0.243576 0.0002
}
