# Functions for the scripts of the pipelines.

set -euo pipefail
export LC_ALL=C

fail() {
    echo "$*" >&2
    exit 1
}

# supervise COMMAND...: runs it, passes on the signals that ask a run to stop, and waits until it
# has really ended, so that nothing outlives make while it writes a checkpoint.
stop_signal=TERM signalled=
supervise() {
    local child='' early='' status waiting=yes
    # The child may be running before we know its number, so a signal in between is held for it.
    trap 'pass_on $stop_signal' TERM HUP
    trap 'pass_on USR1' USR1
    (
        trap - INT
        "$@"
    ) &
    child=$!
    [[ -z $early ]] || pass_on "$early"
    # A terminal sends this one to the child itself.
    trap 'waiting=yes signalled=yes' INT
    while [[ -n $waiting ]]; do
        waiting='' status=0
        wait $child || status=$?
    done
    trap - TERM HUP USR1 INT
    return $status
}

# shellcheck disable=SC2034  # the callers of supervise read it
pass_on() {
    waiting=yes signalled=yes
    if [[ -n $child ]]; then kill "-$1" "$child" 2>/dev/null || :; else early=$1; fi
}
