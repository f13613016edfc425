# Functions for the scripts that run chains.
# shellcheck source=common.bash
. "${0%/*}/common.bash"

# launch TOOL ARGUMENT...: becomes a simulation tool, under the launcher.
launch() {
    eval "exec ${NSPT_LAUNCHER:-}" '"$@"'
}

# open_chain SEED REPLICA TAU OPTION... [-- OPTION...]: sets `folder` and `chain_options`. The folder and the
# seed follow from all before the dashes, so a changed setting starts a new chain, and the old one stays.
open_chain() {
    local named defining=()
    while (($# > 0)) && [[ $1 != -- ]]; do defining+=("$1") && shift; done
    named=$(nspt-study --chain "${defining[*]}")
    folder=${named% *} chain_options=("${defining[@]:3}" "${@:2}" --tau "${defining[2]}" --seed "${named#* }")
    [[ -d $folder ]] || { mkdir -p "$folder" && echo "SEED=${defining[0]} ${defining[*]:3}" >"${folder%/*}/options"; }
}

# Ends the script with status 75, and leaves the mark that tells a batch script to requeue.
stop_for_now() {
    touch runs/stopped
    echo "$folder: stopped; run make again to carry on" >&2
    exit 75
}

# evolve NAME OPTION...: runs or resumes $folder/NAME.checkpoint and $folder/NAME.history.
evolve() {
    local name=$folder/$1 status=0 extra console
    shift
    eval "extra=(${NSPT_EVOLVE_OPTIONS:-})"
    if [[ -n ${NSPT_DEADLINE:-} ]]; then
        local left=$((NSPT_DEADLINE - $(date +%s)))
        ((left > 0)) || stop_for_now
        extra+=(--walltime "$left")
    fi
    # The user sees a run's warnings at once, but through a pipe, so that it draws no progress of its own.
    exec {console}> >(trap '' INT TERM USR1 && exec cat >&"${NSPT_CONSOLE:-2}")
    # mpirun passes SIGUSR1 on, but answers SIGTERM by killing the ranks in mid-checkpoint.
    stop_signal=USR1 supervise launch nspt-evolve "${chain_options[@]}" "$@" "${extra[@]}" \
        --checkpoint "$name.checkpoint" --output "$name.history" >&"$console" 2>&1 || status=$?
    exec {console}>&-
    # A launcher that was signalled itself returns a status of its own.
    if ((status == 75)) || [[ $status != 0 && -n $signalled ]]; then
        stop_for_now
    fi
    return $status
}

# step_of NAME: the step of the checkpoint $folder/NAME.checkpoint, or 0.
step_of() {
    sed -n '/^# step = /{s///p;q}' "$folder/$1.checkpoint" 2>/dev/null || echo 0
}

# rows_up_to STEP HISTORY: a chain may have gone further than the settings now ask.
rows_up_to() {
    awk -v last="$1" '/^#/ || $1 <= last + 0' "$2"
}
