#!/usr/bin/env bats
# nspt-evolve on several ranks.
# shellcheck disable=SC2154  # start_endless sets pid

load helpers
load evolve

setup() {
    common_setup
    need_mpi
}

same_on_all_ranks() {
    local twist ranks
    for twist in xy xyz; do
        "${LONG[@]}" --steps 100 --twist $twist "$@" >one
        [[ $(rows one | wc -l) -eq 100 ]]
        for ranks in 2 3 4; do
            on_ranks $ranks "${LONG[@]}" --steps 100 --twist $twist "$@" | cmp - one
        done
    done
}

@test "pure gauge histories have the same bytes on 1 to 4 ranks" {
    same_on_all_ranks
}

@test "staggered histories have the same bytes on 1 to 4 ranks" {
    same_on_all_ranks --fermions staggered
}

@test "a checkpoint resumes on other ranks and threads, idle ranks included" {
    local run=("${SMALL[@]}" --order 4 --products spectral --fermions wilson --mass '0,-2' --fields-every 2)
    on_ranks 2 "${run[@]}" "${KEPT[@]}" --fields fields --steps 3 --threads 2
    "${run[@]}" "${KEPT[@]}" --fields fields --steps 6
    fails_with 0 'leave 1 of the 3 ranks idle' on_ranks 3 "${run[@]}" "${KEPT[@]}" --fields fields --steps 11
    "${run[@]}" --checkpoint ckpt2 --fields fields2 --steps 11 | cmp - history
    cmp ckpt ckpt2
    cmp fields fields2
}

@test "fields pass through rank 0 from and to pipes" {
    "${LONG[@]}" --steps 2 --fields start >/dev/null
    "${LONG[@]}" --steps 2 --start start --fields - >one
    on_ranks 3 "${LONG[@]}" --steps 2 --start - --fields - <start | cmp - one
}

@test "SIGUSR1 to mpirun stops all ranks with status 75" {
    start_endless mpirun -n 2 "${LONG[@]}"
    kill -USR1 "$pid"
    ends_with 75
    "${LONG[@]}" --steps "$(step_of ckpt)" | cmp - history
}

@test "an error on all ranks, on the first, or on the others gives one message" {
    run -2 --separate-stderr on_ranks 3 "${SMALL[@]}" --lattice 2 --steps 1
    says_once 'more than the 2 time slices'
    run -1 --separate-stderr on_ranks 2 "${LONG[@]}" --steps 1 --output missing/history
    says_once 'cannot write missing/history'
    run -2 --separate-stderr on_ranks 1 "${LONG[@]}" --steps 1 : -n 2 "${LONG[@]}" --steps 1 --tau 9
    says_once '--tau 9 is unstable'
}
