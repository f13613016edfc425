#!/usr/bin/env bats
# Launchers, Slurm and the file systems of a cluster, through mocks that follow their manuals.
# shellcheck disable=SC2016,SC2030,SC2031,SC2154  # each test has its own pid; bats' run sets stderr

load ../support/helpers
load ../support/evolve

# on_cluster N [VARIABLE=VALUE...] COMMAND...: on N ranks, with mock/cluster.c.
on_cluster() {
    local mock=$BATS_FILE_TMPDIR/cluster.so
    # shellcheck disable=SC2046  # several flags
    [[ -e $mock ]] || cc -shared -fPIC -o "$mock" "$NSPT_ROOT/tests/support/cluster.c" \
        $(pkg-config --cflags --libs ompi-c)
    timeout 60 mpirun -n "$1" env LD_PRELOAD="$mock" \
        ASAN_OPTIONS="$ASAN_OPTIONS:verify_asan_link_order=0" "${@:2}"
}

@test "tasks that MPI does not join are refused, but a task's own script may run a job" {
    for tool in "${SMALL[*]} --steps 1 --output history" nspt-measure nspt-gaugefix; do
        # shellcheck disable=SC2086
        fails_with 1 'each of the 4 tasks (SLURM_STEP_NUM_TASKS)' \
            env SLURM_STEP_NUM_TASKS=4 sh -c 'SLURM_TASK_PID=$$ exec "$@"' - $tool </dev/null
    done
    [[ ! -e history && ($NSPT_MPI == 0 || $stderr == *--mpi=pmix*) ]]
    fails_with 0 'runs alone within one of 4 tasks' \
        env SLURM_STEP_NUM_TASKS=4 SLURM_TASK_PID=$$ "${SMALL[@]}" --steps 1
    run -0 --separate-stderr env SLURM_STEP_NUM_TASKS=1 "${SMALL[@]}" --steps 1
    [[ -z $stderr ]]
}

@test "the launcher of another MPI is refused, and mpirun within a step of Slurm is not" {
    need_mpi
    fails_with 1 'each of the 2 tasks (PMI_SIZE)' \
        env PMI_SIZE=2 PMI_RANK=1 OMPI_MCA_ess_singleton_isolated=1 "${SMALL[@]}" --steps 1
    on_ranks 2 env SLURM_STEP_NUM_TASKS=1 "${SMALL[@]}" --dry-run | grep -x 'ranks = 2'
}

@test "tasks that are offered only a port are refused, unless there is just one" {
    [[ $(ldd "$NSPT_BUILD/bin/nspt-evolve") != *mpich* ]] || skip "MPICH asks at the port"
    for task in 'PMI_ID=0' 'PMI_ID=0 MPI_LOCALNRANKS=2' 'PMI_ID=1 MPI_LOCALNRANKS=1'; do
        # shellcheck disable=SC2086
        fails_with 1 'each of the tasks (PMI_PORT)' env PMI_PORT=unused $task "${SMALL[@]}" --steps 1 --output history
    done
    [ ! -e history ]
    env PMI_PORT=unused PMI_ID=0 MPI_LOCALNRANKS=1 "${SMALL[@]}" --steps 1 --output history
}

@test "one task may run a pipe of tools, and several tasks that try are refused" {
    need_mpi
    local pipe="${SMALL[*]} --steps 2 --fields - | nspt-measure --threads 1"
    timeout 20 mpirun -n 1 sh -c "$pipe" | cmp - <(sh -c "$pipe")
    fails_with 1 'a launcher of its own' timeout 20 mpirun -n 2 sh -c "$pipe"
}

@test "the ranks do not wait for their own lock on NFS, and ask for stripes on Lustre" {
    need_mpi
    # Open MPI then locks each range that it writes, as it does on NFS.
    run -0 --separate-stderr on_cluster 2 OMPI_MCA_fs_ufs_lock_algorithm=3 \
        "${SMALL[@]}" "${KEPT[@]}" --fields fields --steps 2
    grep -q '2 stripes for .*/fields$' <<<"$stderr"
    grep -q '2 stripes for .*/ckpt.partial$' <<<"$stderr"
    "${SMALL[@]}" --steps 2 --fields - | cmp - fields
}

@test "fields are refused while an older version holds its lock on the file itself" {
    echo precious >fields
    fails_with 1 'fields is in use' flock fields "${SMALL[@]}" --steps 1 --fields fields
    [[ $(cat ./*) == precious && $(echo *) == fields ]]
}

@test "long paths and colons do not reach MPI-IO" {
    need_mpi
    local folder
    folder=at-12:00/$(printf %0240d 0)
    mkdir -p "$folder"
    "${SMALL[@]}" --steps 2 --fields expected --checkpoint last >/dev/null
    "${SMALL[@]}" --steps 1 --fields "$folder/a:b" --checkpoint "$folder/c" >/dev/null
    cp -r at-12:00 before
    for io in ompio romio321; do
        cp -r before/. at-12:00
        OMPI_MCA_io=$io on_ranks 2 "${SMALL[@]}" --steps 2 --fields "$folder/a:b" --checkpoint "$folder/c"
        cmp "$folder/a:b" expected
        cmp "$folder/c" last
    done
}

@test "a thread that fails calls MPI_Abort only if it may" {
    need_mpi
    for level in MOCK_SERIALIZED MOCK_FUNNELED; do
        fails_with 1 memory on_cluster 2 MOCK_NO_MEMORY=1 $level=1 "${SMALL[@]}" --threads 2 --steps 100000
        [[ $stderr != *unlawful* && ($level == MOCK_FUNNELED || $stderr == *'lawful abort'*) ]]
    done
}

@test "the batch script outlasts a stopping run, and requeues it on SIGUSR1 alone" {
    mkdir bin
    printf '%s\n' '#!/bin/bash' 'trap "sleep 0.1; touch saved; exit 2" TERM' \
        'echo "$SLURM_MPI_TYPE" >running' 'for _ in {1..500}; do sleep 0.02; done' >bin/make
    printf '#!/bin/sh\necho "$*" >>requeued\n' >bin/scontrol
    chmod +x bin/*
    for outcome in TERM:2 USR1:0; do
        PATH=$PWD/bin:$PATH SLURM_JOB_ID=42 "$NSPT_SHARE/slurm-job" 3>&- &
        pid=$!
        wait_until grep -qx pmix running
        kill -"${outcome%:*}" "$pid"
        ends_with "${outcome#*:}"
        rm saved running
    done
    [[ $(cat requeued) == 'requeue 42' ]]
}
