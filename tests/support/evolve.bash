# Shared by the suites that run nspt-evolve.
# shellcheck disable=SC2034,SC2154  # the suites use these, and bats' run sets stderr

SMALL=(nspt-evolve --lattice 2x2x2x4 --order 2 --tau 0.05 --threads 1)
LONG=("${SMALL[@]}" --lattice 2x2x2x10)
# Its blocks form at least 3x2x2x4 with vectors of any width.
WIDE=("${SMALL[@]}" --lattice 6x4x4x4)
KEPT=(--checkpoint ckpt --output history)
HEADS=$NSPT_ROOT/tests/fuzz/corpus/field

# A run that a failed test leaves in the background.
teardown() {
    [[ -z ${pid:-} ]] || { kill "$pid" && kill -CONT "$pid"; } 2>/dev/null || :
    common_teardown
}

# step_of FILE: the step of the first record.
step_of() {
    sed -n '/^# step = /{s///p;q;}' "$1"
}

rows() {
    grep -v '^#' "$@"
}

# wait_until COMMAND...: polls for up to a minute.
wait_until() {
    local deadline=$((SECONDS + 60))
    until "$@" 2>/dev/null; do
        ((SECONDS < deadline)) || return
        sleep 0.01
    done
}

has_rows() {
    grep -q '^[0-9]' "$1"
}

# start_endless COMMAND...: runs it in the background, as $pid, until its history has rows.
start_endless() {
    "$@" "${KEPT[@]}" --steps 1000000000 2>messages 3>&- &
    pid=$!
    wait_until has_rows history
}

# ends_with STATUS: waits for $pid.
ends_with() {
    local status=0
    wait "$pid" 2>/dev/null || status=$?
    pid=''
    ((status == $1))
}

# says_once TEXT: of the last command's standard error, one line is from the tool, and has TEXT.
says_once() {
    [[ $(grep -c 'nspt-evolve:' <<<"$stderr") -eq 1 && $stderr == *"$1"* ]]
}

# flip_bit FILE OFFSET
flip_bit() {
    local byte
    byte=$(od -An -tu1 -j "$2" -N 1 "$1")
    printf '%b' "\\0$(printf %o $((byte ^ 1)))" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

# within_kilobytes N COMMAND...: no file can grow past N kB, as on a full disk.
within_kilobytes() (
    ulimit -f "$1"
    exec "${@:2}"
)

# disagreement A B: the largest difference between two histories in any row, as a fraction of the
# root mean square of its column.
disagreement() {
    paste <(rows "$1") <(rows "$2") | awk '
        {
            for (i = 2; i <= NF / 2; i++) {
                size[i] += $i ^ 2
                square = ($i - $(i + NF / 2)) ^ 2
                if (!(square <= miss[i] + 0)) miss[i] = square
            }
        }
        END {
            worst = 0
            for (i in miss) if (!(miss[i] * NR / size[i] <= worst)) worst = miss[i] * NR / size[i]
            if (NR > 0) print sqrt(worst)
        }'
}

# agree A B TOLERANCE: two histories have the same rows, to a fraction of each column's size.
agree() {
    [[ $(rows "$1" | wc -l) -eq $(rows "$2" | wc -l) ]] && close_to "$(disagreement "$1" "$2")" 0 "$3"
}

# Stops $pid, and lets it go on unless it is in the middle of a checkpoint.
frozen_in_checkpoint() {
    kill -STOP "$pid"
    sleep 0.01
    [[ -e ckpt.partial ]] && return
    kill -CONT "$pid"
    return 1
}

# on_grid AxBxCxD COMMAND...
on_grid() {
    on_ranks $((${1//x/*})) "${@:2}" --grid "$1"
}

# same_on_grids 'GRID...' COMMAND...: on each, it writes the history and fields of one rank.
same_on_grids() {
    local grid
    "${@:2}" --fields one.fields >one
    has_rows one
    for grid in $1; do
        on_grid "$grid" "${@:2}" --fields "$grid.fields" | cmp - one
        cmp "$grid.fields" one.fields
    done
}

# survives_kills N COMMAND...: kills a run N times, at random moments from its very start on, and
# every third time inside a checkpoint. It must end with the bytes of a run that was left alone.
survives_kills() {
    local kills=$1 round steps
    shift
    RANDOM=1
    for ((round = 1; round <= kills; round++)); do
        "$@" "${KEPT[@]}" --fields fields --checkpoint-every 5 --steps 1000000000 3>&- &
        pid=$!
        ((round != 2)) || wait_until has_rows history
        sleep "0.$(printf %03d $((RANDOM % 150)))"
        ((round % 3 != 0)) || wait_until frozen_in_checkpoint
        kill -KILL "$pid"
        ends_with 137
    done
    steps=$(($(step_of ckpt) + 15))
    "$@" "${KEPT[@]}" --fields fields --steps $steps
    "$@" --checkpoint straight.ckpt --output straight.history --fields straight.fields --steps $steps
    cmp ckpt straight.ckpt
    cmp history straight.history
    cmp fields straight.fields
    [[ $(echo *) == "ckpt fields history straight.ckpt straight.fields straight.history" ]]
}
