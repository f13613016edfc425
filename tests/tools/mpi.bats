#!/usr/bin/env bats
# nspt-evolve on several ranks.
# shellcheck disable=SC2154  # start_endless sets pid

load ../support/helpers
load ../support/evolve

setup() {
    common_setup
    need_mpi
}

@test "pure gauge theory has the same bytes on a grid that cuts any twisted direction" {
    same_on_grids 2x1x2x1 "${WIDE[@]}" --steps 3 --twist xyzt --integrator lm
    same_on_grids 1x2x1x2 "${WIDE[@]}" --steps 3 --twist xyzt --integrator rk2 --products spectral
}

@test "so have fermions" {
    same_on_grids 2x2x1x1 "${WIDE[@]}" --steps 3 --fermions staggered --twist xyz
    same_on_grids 1x1x2x3 "${WIDE[@]}" --steps 2 --fermions wilson --twist xyzt --integrator lm
}

@test "so have rectangles and the clover term" {
    local improved=("${WIDE[@]}" --steps 3 --twist xyzt --integrator lm --gauge-action iwasaki --fermions wilson --csw 1)
    same_on_grids '2x2x1x1 1x1x2x2' "${improved[@]}" --products spectral
}

@test "a checkpoint resumes on another grid and other threads" {
    local run=("${WIDE[@]}" --lattice 6x4x4x6 --nc 2 --order 3 --products spectral --fermions wilson
        --mass '0,-2' --fields-every 2)
    # Each of two ranks has a slice that needs no halo.
    on_ranks 2 "${run[@]}" "${KEPT[@]}" --fields fields --steps 2 --threads 2
    "${run[@]}" "${KEPT[@]}" --fields fields --steps 3
    on_grid 3x1x1x1 "${run[@]}" "${KEPT[@]}" --fields fields --steps 5
    "${run[@]}" --checkpoint ckpt2 --fields fields2 --steps 5 | cmp - history
    cmp ckpt ckpt2
    cmp fields fields2
}

@test "fields pass through rank 0 from and to pipes" {
    "${WIDE[@]}" --steps 2 --fields start >/dev/null
    "${WIDE[@]}" --steps 2 --start start --fields - >one
    on_grid 1x2x1x1 "${WIDE[@]}" --steps 2 --start - --fields - <start | cmp - one
}

@test "the grid cuts more directions as the ranks grow, and a bad one is refused" {
    plan() {
        "${SMALL[@]}" --lattice 48 --dry-run "$@"
    }
    plan --ranks 2 | grep -x 'grid = 1x1x1x2'
    plan --ranks 4096 | grep -E '^grid = ([2-9]x|[0-9]{2}x){3}([2-9]|[0-9]{2})$'
    fails_with 2 'use 52 ranks' plan --ranks 53
    fails_with 2 'is not within' plan --grid 1x1x1x49
    fails_with 2 'needs 4 ranks, and the run has 1' "${WIDE[@]}" --steps 1 --grid 1x1x2x2
    for grid in 2x2 1x1x1x1x1 0x1x1x1 1x1x1x 1024x1024x1024x1024; do
        fails_with 2 'as in 1x1x2x4' plan --grid $grid
    done
}

@test "SIGUSR1 to mpirun stops all ranks with status 75" {
    start_endless mpirun -n 2 "${LONG[@]}"
    kill -USR1 "$pid"
    ends_with 75
    "${LONG[@]}" --steps "$(step_of ckpt)" | cmp - history
}

@test "an error on all ranks, on the first, or on the others gives one message" {
    run -2 --separate-stderr on_ranks 3 "${SMALL[@]}" --lattice 2 --steps 1
    says_once '3 ranks form no grid'
    run -1 --separate-stderr on_ranks 2 "${LONG[@]}" --steps 1 --output missing/history
    says_once 'cannot write missing/history'
    run -2 --separate-stderr on_ranks 1 "${LONG[@]}" --steps 1 : -n 2 "${LONG[@]}" --steps 1 --tau 9
    says_once '--tau 9 is unstable'
}
