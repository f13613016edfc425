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
