#!/usr/bin/env bats
# Stopping and resuming nspt-evolve, and the faults that a long run meets.
# shellcheck disable=SC2030,SC2031,SC2154  # each test has its own pid; bats' run sets stderr

load ../support/helpers
load ../support/evolve

# The files of the run, continued to 25 steps, are those of one that never stopped.
resumes_cleanly() {
    "${SMALL[@]}" "${KEPT[@]}" --steps 25 "$@"
    "${SMALL[@]}" --steps 25 "$@" | cmp - history
}

@test "raising --steps gives the bytes of a straight run" {
    local theory steps
    for theory in '--fermions staggered' '--integrator rk2' '--order 5 --products spectral'; do
        rm -f ./*
        for steps in 1 10 13 23; do
            # shellcheck disable=SC2086
            "${SMALL[@]}" $theory "${KEPT[@]}" --fields fields --fields-every 3 --steps $steps \
                --threads $((1 + steps % 2))
        done
        # shellcheck disable=SC2086
        "${SMALL[@]}" $theory --checkpoint ckpt2 --fields fields2 --fields-every 3 --steps 23 | cmp - history
        cmp fields fields2
        cmp ckpt ckpt2
    done
}

@test "a finished run, or one asked for fewer steps, changes nothing" {
    "${SMALL[@]}" "${KEPT[@]}" --fields fields --steps 6
    before=$(cksum ./*)
    "${SMALL[@]}" "${KEPT[@]}" --fields fields --steps 6
    "${SMALL[@]}" "${KEPT[@]}" --fields other --steps 6
    fails_with 0 'at step 6 already' "${SMALL[@]}" "${KEPT[@]}" --fields fields --steps 4
    [[ $(cksum ./*) == "$before" ]]
}

@test "rows and records past the checkpoint are cut, whole or torn" {
    "${SMALL[@]}" "${KEPT[@]}" --fields fields --steps 4
    cp ckpt early
    "${SMALL[@]}" "${KEPT[@]}" --fields fields --steps 7
    mkdir straight && cp history fields straight
    local record=$(($(wc -c <fields) / 7)) size
    for size in $((4 * record + 5)) $((4 * record + 1000)) $((6 * record)); do
        cp early ckpt
        truncate -s $size fields
        truncate -s -9 history
        "${SMALL[@]}" "${KEPT[@]}" --fields fields --steps 7
        cmp fields straight/fields
        cmp history straight/history
    done
}

@test "a run goes on in a new fields file, or on standard output" {
    "${SMALL[@]}" --checkpoint ckpt --fields one --steps 3 >first
    "${SMALL[@]}" --checkpoint ckpt --fields two --steps 6 >second
    "${SMALL[@]}" --fields both --steps 6 | rows | cmp - <(rows -h first second)
    cat one two | cmp - both
}

@test "with --start and a checkpoint, the checkpoint counts" {
    "${SMALL[@]}" --steps 7 --checkpoint seed --order 1 >/dev/null
    "${SMALL[@]}" "${KEPT[@]}" --start seed --steps 4
    resumes_cleanly --start seed
    rm seed
    "${SMALL[@]}" "${KEPT[@]}" --start seed --steps 26
}

@test "a checkpoint of one kind of product resumes on the other" {
    "${SMALL[@]}" --order 6 --products direct "${KEPT[@]}" --steps 5
    "${SMALL[@]}" --order 6 --products spectral "${KEPT[@]}" --steps 10
    "${SMALL[@]}" --order 6 --products direct "${KEPT[@]}" --steps 15
    "${SMALL[@]}" --order 6 --products direct --steps 15 >expected
    agree expected history 1e-6
}

@test "other settings are refused, with both values" {
    local sea=(--fermions wilson --mass '0,-2')
    "${SMALL[@]}" "${sea[@]}" "${KEPT[@]}" --steps 3
    refused() {
        fails_with 1 "ckpt has $1 = $2 but this run has $1 = $3" \
            "${SMALL[@]}" "${sea[@]}" "${KEPT[@]}" --steps 5 "--$1" "$3"
    }
    refused lattice 2x2x2x4 2x2x4x2
    refused nc 3 2
    refused twist xy xyz
    refused fermions wilson staggered
    refused nf 2 1
    refused mass 0,-2 0
    refused order 2 3
    refused tau 0.05 0.04
    refused alpha 0.1 0.05
    refused project-every 10 0
    refused seed 1 2
    resumes_cleanly "${sea[@]}"
}

@test "SIGTERM, SIGINT and SIGUSR1 give a checkpoint and status 75, even when repeated" {
    local signal step
    for signal in TERM INT USR1; do
        rm -f ckpt history
        start_endless "${SMALL[@]}"
        kill -$signal "$pid"
        kill -$signal "$pid" 2>/dev/null || :
        ends_with 75
        step=$(step_of ckpt)
        grep -q "stopped by SIG$signal at step $step " messages
        "${SMALL[@]}" --steps "$step" | cmp - history
    done
}

@test "without a checkpoint a signal ends the run, and leaves whole rows" {
    "${SMALL[@]}" --steps 1000000000 --output history 3>&- &
    pid=$!
    wait_until has_rows history
    kill -TERM "$pid"
    ends_with 143
    "${SMALL[@]}" --steps "$(rows history | wc -l)" | cmp - history
}

@test "--walltime stops a run, but each takes a step and the last ends with 0" {
    fails_with 75 'stopped by --walltime at step 1 ' "${SMALL[@]}" "${KEPT[@]}" --steps 2 --walltime 1e-6
    "${SMALL[@]}" "${KEPT[@]}" --steps 2 --walltime 1e-6
    "${SMALL[@]}" "${KEPT[@]}" --steps 20 --walltime 1:00:00
    resumes_cleanly
}

@test "a run survives SIGKILL" {
    survives_kills 6 "${SMALL[@]}" --fermions staggered --integrator lm --twist xyzt --fields-every 3
}

@test "a second process on any of the files is refused" {
    start_endless "${SMALL[@]}" --fields fields --fields-every 1000
    fails_with 1 'ckpt is in use' "${SMALL[@]}" "${KEPT[@]}" --steps 5
    fails_with 1 'history is in use' "${SMALL[@]}" --checkpoint other --output history --steps 5
    fails_with 1 'fields is in use' "${SMALL[@]}" --fields fields --steps 5
    kill "$pid"
    ends_with 75
    "${SMALL[@]}" --steps "$(step_of ckpt)" | cmp - history
    [[ $(echo *) == 'ckpt fields history messages' ]]
}

@test "a slip in the name of the checkpoint does not cost the history" {
    "${SMALL[@]}" "${KEPT[@]}" --steps 9
    cp history precious
    fails_with 0 'history.old' "${SMALL[@]}" --checkpoint ckpy --output history --steps 2
    cmp history.old precious
    [[ $(rows history | wc -l) -eq 2 ]]
}

@test "a history or fields file that does not match the checkpoint is refused, and kept" {
    "${SMALL[@]}" "${KEPT[@]}" --steps 9 --fields fields
    refused() {
        local before
        before=$(cksum ./*)
        fails_with 1 "$1" "${SMALL[@]}" "${KEPT[@]}" --steps 12 "${@:2}"
        [[ $(cksum ./*) == "$before" ]]
    }
    head -n -2 history >short
    sed '/^4 /d' history >gap
    "${SMALL[@]}" --steps 9 --seed 2 --output foreign --fields foreign.fields
    head -c -100 fields >torn
    refused 'ends at step 7' --output short
    refused 'is missing' --output missing
    refused 'gap:17: the rows' --output gap
    refused 'foreign has seed = 2' --output foreign
    refused 'not a history' --output fields
    refused 'foreign.fields has seed = 2' --fields foreign.fields
    refused 'it is a history, not a field' --fields foreign
    refused 'record 9: it is truncated' --fields torn
    refused 'is no checkpoint' --checkpoint fields
}

@test "a damaged checkpoint is refused, and the files stay as they were" {
    "${SMALL[@]}" "${KEPT[@]}" --steps 9
    cp ckpt good
    refused() {
        local before
        before=$(cksum ./*)
        fails_with 1 "$1" "${SMALL[@]}" "${KEPT[@]}" --steps 12
        [[ $(cksum ./*) == "$before" ]]
        cp good ckpt
    }
    truncate -s -1 ckpt && refused 'truncated'
    truncate -s 5000 ckpt && refused 'truncated, to 5000 of its'
    truncate -s 50 ckpt && refused 'truncated'
    truncate -s 0 ckpt && refused 'is empty'
    flip_bit ckpt 28 && refused 'checksum of its header is wrong'
    flip_bit ckpt 5000 && refused 'checksum is wrong'
    flip_bit ckpt $(($(wc -c <ckpt) - 2)) && refused 'checksum is wrong'
    sed -i '1s/1/2/' ckpt && refused 'format version 2'
    resumes_cleanly
}

@test "a full disk leaves the last checkpoint and the history usable" {
    "${SMALL[@]}" "${KEPT[@]}" --steps 9
    fails_with 1 'free some space' within_kilobytes 20 "${SMALL[@]}" "${KEPT[@]}" --steps 15
    [[ $(echo *) == 'ckpt history' ]]
    fails_with 1 'cannot write history' within_kilobytes 1 "${SMALL[@]}" "${KEPT[@]}" --steps 99
    fails_with 1 'No space left' "${SMALL[@]}" "${KEPT[@]}" --steps 15 --fields /dev/full
    fails_with 1 'No space left' "${SMALL[@]}" --checkpoint ckpt --output /dev/full --steps 15
    [[ $(step_of ckpt) -eq 9 ]]
    resumes_cleanly
}

@test "a path that cannot be written is found before the first step" {
    touch file
    for option in --checkpoint --output --fields; do
        for path in missing/name file/name; do
            fails_with 1 "cannot write $path" "${SMALL[@]}" --steps 1000000000 $option $path
            [[ -z $output ]]
        done
    done
    fails_with 1 'Is a directory' "${SMALL[@]}" --steps 1000000000 --output .
    fails_with 1 'free some space' within_kilobytes 20 "${SMALL[@]}" --steps 1000000000 --checkpoint ckpt
    run ! has_rows - <<<"$output"
}

@test "a closed pipe is an error, and the run can be resumed" {
    into_head() {
        "$@" | head -c 1 >/dev/null
        return "${PIPESTATUS[0]}"
    }
    "${SMALL[@]}" "${KEPT[@]}" --steps 9
    fails_with 1 'Broken pipe' into_head "${SMALL[@]}" "${KEPT[@]}" --steps 1000000000 --fields -
    fails_with 1 'Broken pipe' into_head "${SMALL[@]}" --checkpoint ckpt --steps 1000000000
    resumes_cleanly
}

@test "a checkpoint behind a link is replaced where it lies" {
    mkdir scratch
    ln -s scratch/state ckpt
    "${SMALL[@]}" "${KEPT[@]}" --steps 3
    resumes_cleanly
    [[ -L ckpt && $(step_of scratch/state) -eq 25 ]]
}
