#!/usr/bin/env bats
# The clock, the sparse sea and the stays on the circle: their options, and the promises they keep.

load ../support/helpers
load ../support/evolve

FAST=(--twist xyzt --integrator lm --tau 0.2 --fermions staggered --clock auto --sea-every 3)

@test "the header records the clock and the sea's cycle, unless they are off" {
    "${SMALL[@]}" --fermions staggered --steps 2 >plain
    "${SMALL[@]}" --fermions staggered --steps 2 --clock 0,0 --sea-every 1 --stay 2 | cmp - plain
    run -1 grep -E 'clock|sea-every|stay' plain
    "${SMALL[@]}" "${FAST[@]}" --steps 2 >auto
    grep -x '# sea-every = 3' auto
    "${SMALL[@]}" "${FAST[@]}" --steps 2 --clock "$(sed -n 's/^# clock = //p' auto)" | cmp - auto
}

@test "the clock leaves p_0 alone, and changes p_1" {
    "${SMALL[@]}" --steps 5 >plain
    "${SMALL[@]}" --steps 5 --clock 1.5,2 >clocked
    close_to "$(cell clocked 5 p0)" "$(cell plain 5 p0)" 1e-14
    far_from "$(cell clocked 5 p1)" "$(cell plain 5 p1)" 0.1
}

@test "a bad clock is refused, and so are fields in mid-stay or at one step of the sea's cycle" {
    for clock in fast 1,,2 nan 1,2,3,4,5,6,7,8,9; do
        fails_with 2 '--clock takes auto, or up to 8 numbers' "${SMALL[@]}" --steps 1 --clock $clock
    done
    fails_with 2 '--steps 6 would store' "${SMALL[@]}" "${KEPT[@]}" --steps 6 --stay 4
    fails_with 2 '--fields-every 1 would' "${SMALL[@]}" --steps 4 --stay 4 --fields fields
    fails_with 2 'share the factor 3' "${SMALL[@]}" "${FAST[@]}" --steps 6 --fields fields --fields-every 6
    fails_with 0 'have no effect without --fermions' "${SMALL[@]}" --steps 1 --sea-every 2
    [[ -z $(ls) ]]
}

@test "stays change only the round-off, wherever they end" {
    "${SMALL[@]}" "${FAST[@]}" --order 8 --steps 43 --products direct >exact
    for stay in 2 3 20; do
        "${SMALL[@]}" "${FAST[@]}" --order 8 --steps 43 --stay $stay >stayed
        agree exact stayed 1e-6
        run -1 cmp -s exact stayed
    done
}

@test "a run with stays and a sparse sea that is killed six times ends with the same bytes" {
    survives_kills 6 "${SMALL[@]}" "${FAST[@]}" --order 6 --stay 5 --fields-every 5
}

@test "a signal stops the run at the end of a stay" {
    start_endless "${SMALL[@]}" "${FAST[@]}" --order 6 --stay 20
    # shellcheck disable=SC2154  # start_endless sets pid
    kill -TERM "$pid"
    ends_with 75
    (($(step_of ckpt) % 20 == 0))
    "${SMALL[@]}" "${FAST[@]}" --order 6 --stay 20 --steps "$(step_of ckpt)" | cmp - history
}

@test "the bytes are the same on any threads and grid" {
    need_mpi
    local run=("${WIDE[@]}" "${FAST[@]}" --order 4 --products spectral --stay 4 --fields-every 4 --steps 12)
    same_on_grids 2x1x1x2 "${run[@]}"
    "${run[@]}" --threads 3 --fields threads.fields | cmp - one
}

# sawtooth HEIGHT STRIDE: noise about 5, and a cycle of three steps with the mean 0.
sawtooth() {
    awk -v height="$1" -v stride="$2" 'BEGIN {
        srand(1)
        print "# nspt history 1\n# tau = 0.1\n# sea-every = 3\n# columns = step p0"
        for (i = 1; i <= 3001; i++) printf "%d %.12f\n", i * stride, 4.5 + rand() + height * (i * stride % 3 - 1)
    }'
}

@test "the sea's cycle changes neither a mean nor its error, and rows that miss part of it are refused" {
    for stride in 1 2; do
        sawtooth 0 $stride | nspt-average >flat
        sawtooth 20 $stride | nspt-average >jagged
        close_to "$(cell jagged 0 value)" "$(cell flat 0 value)" 1e-10
        close_to "$(cell jagged 0 error)" "$(cell flat 0 error)" 1e-10
        close_to "$(cell jagged 0 error)" 0.00527 0.001 # 1/sqrt(12 x 3000)
    done
    sawtooth 20 3 >biased
    fails_with 1 'do not cover the 3 steps' nspt-average biased
}

@test "no fit mixes two clocks or two cycles" {
    "${SMALL[@]}" "${FAST[@]}" --steps 30 >one
    "${SMALL[@]}" "${FAST[@]}" --steps 30 --tau 0.1 --seed 2 --clock 1 >clock
    "${SMALL[@]}" "${FAST[@]}" --steps 30 --tau 0.1 --seed 2 --sea-every 2 >cycle
    fails_with 1 clock nspt-tauextrap one clock
    fails_with 1 sea-every nspt-tauextrap one cycle
}

@test "--start goes on in the middle of the sea's cycle, also when it is resumed, and only for the same cycle" {
    local run=("${SMALL[@]}" "${FAST[@]}" --order 2)
    "${run[@]}" --steps 20 >whole
    "${run[@]}" --steps 4 --checkpoint first >/dev/null
    "${run[@]}" --steps 4 --start first --checkpoint second >/dev/null
    "${run[@]}" --steps 5 --start second --checkpoint third --output rest
    "${run[@]}" --steps 12 --start second --checkpoint third --output rest
    [ "$(cell rest 12 p1)" = "$(cell whole 20 p1)" ]
    grep -x '# sea-phase = 2' rest
    "${run[@]}" --steps 1 --start second --sea-every 2 >other
    run -1 grep sea-phase other
}

@test "terms of the clock and of c_sw beyond the order change only the round-off of spectral products" {
    local run=("${SMALL[@]}" --twist xyzt --integrator lm --tau 0.1 --order 6 --steps 60)
    "${run[@]}" >plain
    "${run[@]}" --clock 0,0,0,0,0,1e3,0,1e4 >late
    agree plain late 1e-7
    "${run[@]}" --fermions wilson --csw 1 >plain
    "${run[@]}" --fermions wilson --csw 1,0,0,0,0,0,1e6,1e8 >late
    agree plain late 1e-7
}

@test "a checkpoint that falls due within a stay is written at its end" {
    start_endless "${SMALL[@]}" "${FAST[@]}" --order 6 --stay 4 --checkpoint-every 6
    has_moved() { (($(step_of ckpt) > 0)); }
    wait_until has_moved
    kill -KILL "$pid"
    ends_with 137
    (($(step_of ckpt) % 4 == 0 && $(step_of ckpt) % 6 < 4))
}
