#!/usr/bin/env bats
# nspt-measure, nspt-gaugefix and nspt-flow. tests/unit/ checks their numbers against plain matrices.
# shellcheck disable=SC2154  # bats' run sets stderr

load ../support/helpers
load ../support/statistical
load ../support/lowest-order

PROPAGATOR=(--observable propagator --theta "0.8,-2")
ENERGY=(--observable energy --flow-time "0,0.1,0.3" --flow-step 0.1)

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    export OMP_NUM_THREADS=1
    local run=(nspt-evolve --tau 0.1 --steps 12 --fields-every 4)
    "${run[@]}" --lattice 4x2x3x5 --order 3 --fermions wilson --mass 0,-2.5 --fields wilson.fields \
        --output wilson.txt
    "${run[@]}" --lattice 2x4x4x4 --order 2 --nc 2 --twist xyz --fields gauge.fields --output gauge.txt
    "${run[@]}" --lattice 2x2x2x3 --order 2 --twist xyzt --fields xyzt.fields >xyzt.txt
    nspt-gaugefix --output wilson.landau wilson.fields
    nspt-gaugefix --output gauge.landau gauge.fields
}

setup() {
    common_setup
    cp "$BATS_FILE_TMPDIR"/{wilson,gauge,xyzt}.* .
}

# same_rows A B TOLERANCE: A has three rows, and each is in B, within the relative tolerance.
same_rows() {
    awk -v tolerance="$3" '
        function abs(x) { return x < 0 ? -x : x }
        /^#/ { next }
        NR == FNR { row[$1] = $0; next }
        {
            if (split(row[$1], other) != NF) bad = 1
            for (i = 2; i <= NF; i++)
                if (!(abs($i - other[i]) <= tolerance * (1 + abs($i)))) bad = 1
            rows++
        }
        END { exit bad || rows != 3 }
    ' "$2" "$1"
}

@test "the plaquette of stored fields is the run's history, under the same header" {
    for name in wilson gauge xyzt; do
        nspt-measure $name.fields >measured.txt
        same_rows measured.txt $name.txt 1e-13
        diff <(grep '^#' measured.txt) <(grep '^#' $name.txt)
    done
}

@test "the 1x1 loop is the plaquette, and a loop does not depend on the order of its sides" {
    nspt-measure --observable wilson-loop --loop 1x1 <wilson.fields >loop.txt
    same_rows loop.txt wilson.txt 1e-13
    nspt-measure --observable wilson-loop --loop 2x7 wilson.fields >wide.txt
    nspt-measure --observable wilson-loop --loop 7x2 wilson.fields >tall.txt
    same_rows wide.txt tall.txt 1e-13
    run -1 same_rows wide.txt wilson.txt 0.1
    grep -qx '# observable = wilson-loop' wide.txt
    grep -qx '# loop = 2x7' wide.txt
}

@test "norm gives the size of the links and a distance of round-off" {
    # After one step with next to no gauge fixing, U^(1) is the noise: u1^2 = tau (Nc^2 - 1)/Nc.
    nspt-evolve --lattice 8 --order 1 --tau 0.375 --alpha 1e-9 --steps 1 --fields - |
        nspt-measure --observable norm >norm.txt
    grep -qx '# columns = step u1 u2 d1 d2' norm.txt
    within_sigma 4 "$(cell norm.txt 1 u1)" 0.002 1
    close_to "$(cell norm.txt 1 d2)" 0 1e-15
}

@test "gauge fixing marks the records, and changes the links but no loop" {
    [ "$(grep -acx '# gauge = landau' wilson.landau)" -eq 3 ]
    nspt-measure wilson.landau >fixed.txt
    same_rows fixed.txt wilson.txt 1e-12
    for kind in fields landau; do
        nspt-measure --observable wilson-loop --loop 5x3 wilson.$kind >loop-$kind.txt
        nspt-measure --observable norm wilson.$kind >norm-$kind.txt
    done
    same_rows loop-landau.txt loop-fields.txt 1e-12
    # Landau gauge makes the first order as small as it can be.
    awk -v before="$(cell norm-fields.txt 12 u1)" -v after="$(cell norm-landau.txt 12 u1)" \
        'BEGIN { exit !(after < before - 1e-6) }'
}

@test "the propagator does not depend on the gauge in which the run left the field" {
    nspt-evolve --tau 0.1 --steps 12 --fields-every 4 --lattice 2x4x4x4 --order 1 --nc 2 --twist xyz \
        --alpha 0.01 --fields - | nspt-gaugefix | nspt-measure "${PROPAGATOR[@]}" >loose.txt
    nspt-measure "${PROPAGATOR[@]}" gauge.landau >tight.txt
    for column in s0_2 v1_2; do
        close_to "$(cell loose.txt 12 $column)" "$(cell tight.txt 12 $column)" 1e-11
    done
}

@test "a file is fixed in place, and fixing it again changes only round-off" {
    nspt-measure "${PROPAGATOR[@]}" wilson.landau >once.txt
    nspt-gaugefix --output wilson.landau wilson.landau
    nspt-measure "${PROPAGATOR[@]}" --tolerance 1e-14 wilson.landau >twice.txt
    same_rows twice.txt once.txt 1e-9
}

@test "a tolerance that cannot be met is an error, and the old output stays" {
    fails_with 1 "record 1: the gauge fixing did not converge" \
        nspt-gaugefix --tolerance 1e-20 --output gauge.landau wilson.fields
    cmp gauge.landau "$BATS_FILE_TMPDIR/gauge.landau"
    [ ! -e gauge.landau.partial ]
}

@test "the propagator has a column for each theta and power, and the mass of the header" {
    nspt-measure "${PROPAGATOR[@]}" gauge.landau >s.txt
    grep -qx "# columns = step $(echo {s,v}0_{0..4} {s,v}1_{0..4})" s.txt
    grep -qx '# theta = 0.8,-2' s.txt
    grep -qx '# mass = 0' s.txt
    # The free massless propagator is 1/2 - i gamma_t cot(p/2)/2.
    close_to "$(cell s.txt 4 s1_0)" 0.5 1e-13
    close_to "$(cell s.txt 4 v1_0)" "$(awk 'BEGIN { printf "%.15f", -cos(0.25) / sin(0.25) / 2 }')" 1e-13
    nspt-measure "${PROPAGATOR[@]}" wilson.landau >header.txt
    nspt-measure "${PROPAGATOR[@]}" --mass 0,-2.5 wilson.landau | cmp - header.txt
}

@test "--mass replaces the valence mass: a counterterm m1 adds -m1 S0^2 at g^2" {
    nspt-measure "${PROPAGATOR[@]}" wilson.landau >sea.txt
    nspt-measure "${PROPAGATOR[@]}" --mass 0,-1.5 wilson.landau >valence.txt
    grep -qx '# mass = 0,-1.5' valence.txt
    grep -qx '# sea-mass = 0,-2.5' valence.txt
    close_to "$(cell valence.txt 8 s0_2)" "$(awk -v old="$(cell sea.txt 8 s0_2)" \
        -v v="$(cell sea.txt 8 v0_0)" 'BEGIN { printf "%.12f", old - (0.25 - v * v) }')" 1e-9
}

@test "the propagator refuses a field that is not in Landau gauge" {
    fails_with 1 "wilson.fields: record 1: the field is not in Landau gauge" \
        nspt-measure "${PROPAGATOR[@]}" wilson.fields
    [[ $stderr == *nspt-gaugefix* && -z $output ]]
    cat wilson.landau wilson.fields >mixed.fields
    fails_with 1 "record 4: the field is not in Landau gauge" \
        nspt-measure "${PROPAGATOR[@]}" --output s.txt mixed.fields
    [ ! -e s.txt ]
}

@test "a theta at the pole is refused, unless a mass removes the pole" {
    for theta in 0 1,6.2832 -12.56637; do
        fails_with 1 "pole of the free propagator" \
            nspt-measure --observable propagator --theta $theta gauge.landau
        [ -z "$output" ]
    done
    fails_with 1 "pole" nspt-measure --observable propagator --theta 0 --mass -2 gauge.landau
    nspt-measure --observable propagator --theta 0 --mass 0.25 gauge.landau >s.txt
    close_to "$(cell s.txt 4 s0_0)" 4 1e-12
}

@test "the Polyakov loop is gauge invariant, and its first order scales with the Casimir" {
    nspt-measure --observable polyakov wilson.fields >loop.txt
    nspt-measure --observable polyakov wilson.landau >fixed.txt
    same_rows fixed.txt loop.txt 1e-12
    grep -qx '# observable = polyakov' loop.txt
    grep -qx '# columns = step f0 f1 f2 a0 a1 a2' loop.txt
    close_to "$(cell loop.txt 8 a0)" "$(awk -v f="$(cell loop.txt 8 f0)" \
        'BEGIN { printf "%.14f", 9 / 4 * f }')" 1e-12
}

@test "the Polyakov loop and the propagator refuse a twist in t" {
    fails_with 1 "needs an untwisted direction" nspt-measure --observable polyakov xyzt.fields
    fails_with 1 "needs an untwisted t" nspt-measure "${PROPAGATOR[@]}" xyzt.fields
}

@test "the energy at a list of times is that of the fields that nspt-flow stores" {
    nspt-measure "${ENERGY[@]}" wilson.fields >list.txt
    grep -qx "# columns = step $(echo {p,c}0_{0..2} {p,c}1_{0..2} {p,c}2_{0..2})" list.txt
    grep -qx '# flow-time = 0,0.1,0.3' list.txt
    nspt-flow --time 0.1 --step 0.1 wilson.landau | nspt-flow --time 0.3 --step 0.1 >flowed.fields
    nspt-measure --observable energy flowed.fields >stored.txt
    grep -qx '# flow-time = 0.3' stored.txt
    grep -qx '# flow-step = 0.1' stored.txt
    run -1 grep -q gauge stored.txt
    for kind in p c; do
        close_to "$(cell stored.txt 12 ${kind}0_2)" "$(cell list.txt 12 ${kind}2_2)" 1e-11
    done
}

@test "one pass over many loops, observables and flow times gives what single passes do" {
    nspt-measure --observable energy,polyakov,wilson-loop --loop ..2x2,3x1,1x3 --flow-time 0,0.04 \
        gauge.fields >all.txt
    grep -qx '# observable = wilson-loop,polyakov,energy' all.txt
    grep -qx '# loop = 1x1,1x2,2x2,3x1' all.txt
    nspt-flow --time 0.04 gauge.fields >flowed.fields
    nspt-measure --observable wilson-loop --loop 1x2 gauge.fields >w1x2t0_.txt
    nspt-measure --observable wilson-loop --loop 3x1 flowed.fields >w3x1t1_.txt
    nspt-measure --observable polyakov flowed.fields >at1_.txt
    nspt-measure --observable energy flowed.fields >c1_.txt
    for pair in w1x2t0_:p w3x1t1_:p at1_:a c1_:c0_; do
        close_to "$(cell all.txt 8 "${pair%:*}1")" "$(cell "${pair%:*}.txt" 8 "${pair#*:}1")" 0
    done
}

@test "the longest step of the flow agrees with a short one to 1 %, at early and late times" {
    nspt-evolve --lattice 4 --nc 2 --order 3 --integrator lm --tau 0.2 --steps 50 --fields run.fields \
        --fields-every 50 >/dev/null
    for time in 0.15 0.6; do
        for step in 0.01 0.15; do
            nspt-measure --observable energy --flow-time $time --flow-step $step run.fields >$step.txt
        done
        for column in {p,c}0_{0..2}; do
            fine=$(cell 0.01.txt 50 "$column")
            close_to "$(cell 0.15.txt 50 "$column")" "$fine" "$(awk "BEGIN { print sqrt(($fine) ^ 2) / 100 }")"
        done
    done
}

@test "the lowest orders of the Polyakov loop and the flowed energy match their momentum sums" {
    check_lowest_orders 2 xyz 2x4x2x3 3000 0.03
}

@test "a flowed field does not pass for a sample of the chain" {
    local run=(nspt-evolve --lattice 2 --order 1 --tau 0.1)
    "${run[@]}" --steps 2 --checkpoint run.checkpoint >run.txt
    nspt-flow --time 0.1 --output run.checkpoint run.checkpoint
    fails_with 1 flow "${run[@]}" --steps 4 --checkpoint run.checkpoint
    fails_with 1 flow "${run[@]}" --steps 4 --start run.checkpoint
    fails_with 1 "has been flowed" nspt-measure "${PROPAGATOR[@]}" run.checkpoint
    fails_with 1 "cannot flow back" nspt-flow --time 0.05 run.checkpoint
    fails_with 1 "cannot flow back" nspt-measure "${ENERGY[@]}" run.checkpoint
    nspt-measure run.checkpoint >flowed.txt
    fails_with 1 flow-time nspt-average run.txt flowed.txt
}

@test "SU(8) on 2^4 passes through every tool, with its series off the stacks of the threads" {
    # The temporaries of one exponential take 0.6 MB here, with vectors of eight doubles.
    export OMP_NUM_THREADS=2 OMP_STACKSIZE=400K
    nspt-evolve --nc 8 --lattice 2 --order 6 --tau 0.5 --steps 3 --fermions staggered \
        --products direct --fields run.fields >run.txt
    nspt-gaugefix run.fields | nspt-measure >fixed.txt
    same_rows fixed.txt run.txt 1e-12
    nspt-flow --time 0.02 run.fields | nspt-measure --observable norm >norm.txt
    close_to "$(cell norm.txt 3 d12)" 0 "$(awk "BEGIN { print 1e-13 * $(cell norm.txt 3 u12) }")"
}

@test "streams of several runs give one history each" {
    cat wilson.fields gauge.fields | nspt-gaugefix - wilson.fields wilson.fields >all.landau
    cat {wilson,gauge,wilson,wilson}.landau | cmp - all.landau
    for name in wilson gauge wilson wilson; do
        nspt-measure "${PROPAGATOR[@]}" $name.landau
    done >apart.txt
    nspt-measure "${PROPAGATOR[@]}" all.landau | cmp - apart.txt
}

@test "bad usage is named" {
    fails_with 2 "--loop RxT" nspt-measure --observable wilson-loop gauge.fields
    fails_with 2 "--observable wilson-loop" nspt-measure --loop 2x2 gauge.fields
    for loop in 2 0x1 2x 2x3x4 2,3 "2x2," ..2 1x1025 4294967298x1 ""; do
        fails_with 2 "--loop" nspt-measure --observable wilson-loop --loop "$loop" gauge.fields
    done
    fails_with 2 "give --theta" nspt-measure --observable propagator gauge.landau
    fails_with 2 "are for --observable propagator" nspt-measure --mass 0 gauge.fields
    fails_with 2 "at most 64" nspt-measure --observable propagator --theta "$(seq -s, 65)"
    fails_with 2 "at most 101" nspt-measure "${PROPAGATOR[@]}" --mass "$(seq -s, 102)"
    fails_with 2 "measured alone" nspt-measure --observable norm --flow-time 1
    fails_with 2 "measured alone" nspt-measure --observable energy,propagator --theta 1
    fails_with 2 "not 'loop'" nspt-measure --observable energy,loop
    fails_with 2 "at most 256" nspt-measure --observable wilson-loop --loop ..23x23
    fails_with 2 "both representations" nspt-measure --observable polyakov --representation adjoint
    fails_with 2 "give --flow-time" nspt-measure --observable energy --flow-step 0.1
    fails_with 2 "rising order" nspt-measure --observable energy --flow-time 0.2,0.2
    fails_with 2 "--flow-time" nspt-measure --observable energy --flow-time -1
    fails_with 2 "at most 64" nspt-measure --observable energy --flow-time "$(seq -s, 65)"
    fails_with 2 "--time" nspt-flow gauge.fields
    fails_with 2 "--step" nspt-flow --time 1 --step 0.16 gauge.fields
    fails_with 2 "--tolerance" nspt-gaugefix --tolerance 0 gauge.fields
    fails_with 2 "--tolerance" nspt-gaugefix --tolerance 1 gauge.fields
}

@test "bad input and output are errors, and leave no file" {
    head -c -100 gauge.fields >short.fields
    for command in nspt-measure nspt-gaugefix "nspt-flow --time 0.02"; do
        read -ra tool <<<"$command"
        fails_with 1 "record 3" "${tool[@]}" --output out short.fields
        fails_with 1 "gauge.txt" "${tool[@]}" --output out gauge.txt
        fails_with 1 "absent" "${tool[@]}" --output out absent
        fails_with 1 "standard input" "${tool[@]}" --output out </dev/null
        fails_with 1 "/dev/full" "${tool[@]}" --output /dev/full gauge.fields
        [ -z "$(find . -name '*out*')" ]
    done
}

# every_result PREFIX COMMAND...: all observables, the gauge fixing and the flow.
every_result() {
    local prefix=$1
    shift
    "$@" nspt-gaugefix --output "$prefix.landau" wilson.fields gauge.fields
    "$@" nspt-measure "${PROPAGATOR[@]}" "$prefix.landau"
    "$@" nspt-measure --observable polyakov "$prefix.landau"
    "$@" nspt-measure --observable wilson-loop --loop 6x2 "$prefix.landau" xyzt.fields
    "$@" nspt-measure --observable norm "$prefix.landau"
    "$@" nspt-measure "${ENERGY[@]}" "$prefix.landau" xyzt.fields
    "$@" nspt-flow --time 0.04 "$prefix.landau" xyzt.fields | cksum
}

@test "threads do not change a byte" {
    every_result one env >one.txt
    every_result three env OMP_NUM_THREADS=3 >three.txt
    cmp one.landau three.landau
    cmp one.txt three.txt
}

@test "ranks do not change a byte, with uneven parts" {
    need_mpi
    every_result one env >one.txt
    every_result three on_ranks 3 >three.txt
    cmp one.landau three.landau
    cmp one.txt three.txt
    on_ranks 2 nspt-measure <wilson.fields >piped.txt
    nspt-measure wilson.fields | cmp - piped.txt
}

@test "under MPI a refused field gives one message" {
    need_mpi
    fails_with 1 "not in Landau gauge" on_ranks 2 nspt-measure "${PROPAGATOR[@]}" wilson.fields
    [ "$(grep -c 'nspt-measure:' <<<"$stderr")" -eq 1 ]
}

@test "gauge fixing converges on a field that spectral products have taken off the group" {
    nspt-evolve --lattice 4 --twist xyz --order 8 --tau 0.3 --steps 19 --threads 1 --checkpoint field >/dev/null
    nspt-gaugefix --threads 1 --tolerance 1e-12 field | nspt-measure --threads 1 --observable propagator --theta 1 | grep '^19 '
}
