# Functions for the scripts of the pipelines.

set -euo pipefail

fail() {
    echo "$*" >&2
    exit 1
}

# supervise COMMAND...: runs it, passes on the signals that ask a run to stop, and waits until it
# has really ended, so that nothing outlives make while it writes a checkpoint.
stop_signal=TERM signalled=
supervise() {
    local child status waiting=yes
    (
        trap - INT
        "$@"
    ) &
    child=$!
    trap 'waiting=yes signalled=yes; kill -$stop_signal $child 2>/dev/null || :' TERM HUP
    trap 'waiting=yes signalled=yes; kill -USR1 $child 2>/dev/null || :' USR1
    # A terminal sends this one to the child itself.
    trap 'waiting=yes signalled=yes' INT
    while [[ -n $waiting ]]; do
        waiting='' status=0
        wait $child || status=$?
    done
    trap - TERM HUP USR1 INT
    return $status
}

# steps_in TIME TAU: the steps that make up a Langevin time, at least one.
steps_in() {
    awk -v time="$1" -v tau="$2" 'BEGIN { n = tau > 0 ? time / tau + 0.5 : 1; printf "%.0f\n", n < 1 ? 1 : int(n) }'
}

checksum() {
    local sum
    sum=$(cksum <<<"$*")
    echo "${sum%% *}"
}

# launch TOOL ARGUMENT...: becomes a simulation tool, under the launcher.
launch() {
    [[ -z ${NSPT_THREADS:-} ]] || export OMP_NUM_THREADS=$NSPT_THREADS
    eval "exec ${NSPT_LAUNCHER:-}" '"$@"'
}

# open_chain SEED REPLICA TAU OPTION...: sets `folder`, `seed` and `chain_options`.
# The folder is named after all that defines the chain, so that a changed setting starts a new one
# and the old one is there to go back to. The seed follows from the same, so each has its own.
open_chain() {
    local master=$1 replica=$2 tau=$3 ensemble
    shift 3
    ensemble=runs/$(checksum "$master" "$@")
    folder=$ensemble/tau$tau-r$replica
    seed=$(checksum "$master" "$@" "$tau" "$replica")
    chain_options=("$@" --tau "$tau" --seed "$seed")
    [[ -d $folder ]] || mkdir -p "$folder"
    [[ -s $ensemble/options ]] || echo "SEED=$master $*" >"$ensemble/options"
}

# Ends the script with status 75, and leaves the mark that tells a batch script to requeue.
stop_for_now() {
    touch runs/stopped
    echo "$folder: stopped; run make again to carry on" >&2
    exit 75
}

# evolve NAME OPTION...: runs or resumes $folder/NAME.checkpoint and $folder/NAME.history.
evolve() {
    local name=$folder/$1 status=0 extra
    shift
    eval "extra=(${NSPT_EVOLVE_OPTIONS:-})"
    if [[ -n ${NSPT_DEADLINE:-} ]]; then
        local left=$((NSPT_DEADLINE - $(date +%s)))
        ((left > 0)) || stop_for_now
        extra+=(--walltime "$left")
    fi
    # Descriptor 3 is the user's own standard error, where progress can be drawn.
    # mpirun passes SIGUSR1 on, but answers SIGTERM by killing the ranks in mid-checkpoint.
    stop_signal=USR1 supervise launch nspt-evolve "${chain_options[@]}" "$@" "${extra[@]}" \
        --checkpoint "$name.checkpoint" --output "$name.history" >&3 2>&3 || status=$?
    # A launcher that was signalled itself returns a status of its own.
    if ((status == 75)) || [[ $status != 0 && -n $signalled ]]; then
        stop_for_now
    fi
    return $status
}

# rows_up_to STEP HISTORY: a chain may have gone further than the settings now ask.
rows_up_to() {
    awk -v last="$1" '/^#/ || $1 <= last + 0' "$2"
}
