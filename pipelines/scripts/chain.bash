# Functions for the scripts that run chains.
# shellcheck source=common.bash
. "${0%/*}/common.bash"
[[ -z ${NSPT_THREADS:-} ]] || export OMP_NUM_THREADS=$NSPT_THREADS

# steps_in TIME TAU [STAY]: the steps that make up a Langevin time, at least one, in whole stays.
steps_in() {
    awk -v time="$1" -v tau="$2" -v stay="${3:-1}" 'BEGIN {
        n = tau > 0 ? int(time / tau + 0.5) : 1
        printf "%.0f\n", stay * int(((n < 1 ? 1 : n) + stay - 1) / stay)
    }'
}

# value_of NAME OPTION...: the value of the option --NAME, or 1.
value_of() {
    [[ " $* " =~ \ --$1\ ([0-9]+) ]] && echo "${BASH_REMATCH[1]}" || echo 1
}

checksum() {
    local sum
    sum=$(cksum <<<"$*")
    echo "${sum%% *}"
}

# launch TOOL ARGUMENT...: becomes a simulation tool, under the launcher.
launch() {
    eval "exec ${NSPT_LAUNCHER:-}" '"$@"'
}

# open_chain SEED REPLICA TAU OPTION...: sets `folder`, `seed` and `chain_options`.
# The folder is named after all that defines the chain, so that a changed setting starts a new one
# and the old one is there to go back to. The seed follows from the same, so each has its own.
# Replica 0 is for twins, and has one seed whatever the options.
open_chain() {
    local master=$1 replica=$2 tau=$3 ensemble
    shift 3
    ensemble=runs/$(checksum "$master" "$@")
    folder=$ensemble/tau$tau-r$replica
    seed=$(checksum "$master" "$@" "$tau" "$replica")
    ((replica > 0)) || seed=$(checksum "$master")
    chain_options=("$@" --tau "$tau" --seed "$seed")
    [[ -d $folder || -n ${NSPT_LOOK:-} ]] || { mkdir -p "$folder" && echo "SEED=$master $*" >"$ensemble/options"; }
}

# look_at FILE STEPS: under `make status`, prints how far the growing history is, copies its whole
# rows to the folder NSPT_LOOK, and ends the script.
look_at() {
    [[ -n ${NSPT_LOOK:-} ]] || return 0
    local copy=$NSPT_LOOK/${history:?} step=0 age=
    mkdir -p "${copy%/*}"
    if [[ -s $1 ]]; then
        head -n "$(wc -l <"$1")" "$1" | rows_up_to "$2" - >"$copy"
        step=$(awk '!/^#/ { step = $1 } END { print step + 0 }' "$copy")
        ((step == $2)) || age=", the last one $(($(date +%s) - $(date -r "$1" +%s))) s ago"
    fi
    [[ $step != 0 && $history != */@(warm-up|tuning)/* ]] || rm -f "$copy"
    echo "$history has $step of $2 steps ($((100 * step / $2)) %)$age"
    exit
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

# step_of NAME: the step of the checkpoint $folder/NAME.checkpoint, or 0.
step_of() {
    sed -n '/^# step = /{s///p;q}' "$folder/$1.checkpoint" 2>/dev/null || echo 0
}

# rows_up_to STEP HISTORY: a chain may have gone further than the settings now ask.
rows_up_to() {
    awk -v last="$1" '/^#/ || $1 <= last + 0' "$2"
}
