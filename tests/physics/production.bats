#!/usr/bin/env bats
# Long checks of what a production run relies on.
# shellcheck disable=SC2030,SC2031,SC2034  # each test has its own pid; says_once reads stderr

load ../support/helpers
load ../support/evolve

@test "a run killed 50 times ends with the bytes of one that was left alone" {
    survives_kills 50 "${SMALL[@]}" --lattice 4x4x2x4 --order 3 --fermions staggered --fields-every 7
}

@test "so does one with spectral products" {
    survives_kills 20 "${SMALL[@]}" --order 12 --products spectral --integrator lm --fields-every 7
}

@test "so does one whose ranks are killed, on another grid each time" {
    need_mpi
    local run=("${WIDE[@]}" --fermions staggered --integrator lm --twist xyzt --fields-every 3) grid steps=0
    moved_on() {
        (($(step_of ckpt) > steps))
    }
    for grid in 2x1x1x1 1x1x1x3 1x2x2x1 3x1x2x1 2x2x1x2 2x2x2x2; do
        mpirun -q -n $((${grid//x/*})) "${run[@]}" --grid $grid "${KEPT[@]}" --fields fields \
            --checkpoint-every 2 --steps 1000000000 3>&- &
        pid=$!
        wait_until moved_on
        pkill -KILL -P "$pid"
        ends_with 137
        steps=$(step_of ckpt)
    done
    on_ranks 2 "${run[@]}" "${KEPT[@]}" --fields fields --steps $((steps + 5))
    "${run[@]}" --steps $((steps + 5)) --fields straight | cmp - history
    cmp fields straight
}

@test "every theory has the bytes of one rank on 2 to 16 ranks" {
    need_mpi
    local run=("${WIDE[@]}" --lattice 6x4x4x6 --steps 3 --project-every 2) theory turn=0
    local grids=('1x1x1x2 3x1x2x1 2x2x2x2' '1x2x1x1 1x1x1x3 2x2x2x1' '3x1x1x1 2x1x1x2 1x2x2x4')
    for theory in '' '--integrator rk2 --twist xyz --nc 2' '--integrator lm --twist xyzt --order 6' \
        '--fermions '{staggered,wilson}{'',' --integrator lm --twist xyzt --order 6'} \
        '--fermions '{staggered,wilson}' --representation adjoint --nc 2 --twist xyz --mass 0.1,-1'; do
        # shellcheck disable=SC2086
        same_on_grids "${grids[turn++ % 3]}" "${run[@]}" $theory
    done
    # Lines that are too long for one of FFTW's kernels.
    same_on_grids 1x1x1x5 "${SMALL[@]}" --lattice 4x4x4x48 --fermions wilson --order 1 --steps 2
}

@test "so have gauge fixing, the flow and every observable" {
    need_mpi
    results() {
        "$@" nspt-gaugefix --threads 1 --output landau field
        cksum <landau
        "$@" nspt-flow --threads 1 --time 0.04 landau | cksum
        for observable in polyakov energy norm 'wilson-loop --loop 2x3' 'propagator --theta 1'; do
            # shellcheck disable=SC2086
            "$@" nspt-measure --threads 1 --observable $observable landau
        done
    }
    # With AVX-512 its blocks form 3x3x2x2, so that these ranks cut every direction.
    "${SMALL[@]}" --lattice 6x6x4x2 --twist xyz --steps 5 --checkpoint field >/dev/null
    results env >one
    results on_ranks 16 >many
    cmp one many
}

@test "two ranks write and read a stream of more than 2^31 bytes, in several pieces each" {
    need_mpi
    local run=("${SMALL[@]}" --lattice 8 --order 5)
    on_ranks 2 "${run[@]}" --steps 93 --fields fields --output history
    (($(wc -c <fields) > 2 ** 31))
    "${run[@]}" --steps 93 --fields - | cmp - fields
    on_ranks 2 nspt-measure --threads 1 fields >measured
    agree history measured 1e-12
}

@test "a record beyond 2^37 bytes is read by all ranks" {
    need_mpi
    "${LONG[@]}" --steps 2 --checkpoint field >/dev/null
    cp "$HEADS/head-paper" stream
    truncate -s +$((48 ** 4 * 4 * 80 * 144 + 31)) stream || skip 'no sparse files here'
    cat field >>stream
    "${LONG[@]}" --steps 2 --start field >one
    on_ranks 2 "${LONG[@]}" --steps 2 --start stream | cmp - one
}

@test "a flipped bit in another rank's part, and a full disk, leave the run usable" {
    need_mpi
    "${LONG[@]}" "${KEPT[@]}" --steps 3
    cp ckpt good
    flip_bit ckpt $(($(wc -c <ckpt) - 100))
    run -1 --separate-stderr on_ranks 2 "${LONG[@]}" "${KEPT[@]}" --steps 6
    says_once 'checksum is wrong'
    cp good ckpt
    # Only the last rank passes the limit. It is set late, since MPI itself needs larger files.
    start_endless mpirun -n 2 "${LONG[@]}"
    wait_until grep -q '^5 ' history
    prlimit --fsize=150000 --pid "$(pgrep -nP "$pid")"
    kill -USR1 "$pid"
    ends_with 1
    stderr=$(<messages)
    says_once 'free some space'
    cmp ckpt good
    [[ ! -e ckpt.partial ]]
    "${LONG[@]}" "${KEPT[@]}" --steps 6
    "${LONG[@]}" --steps 6 | cmp - history
}
