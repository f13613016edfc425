# nspt-schedule and nspt-plan, against cases that can be worked out by hand.

load ../support/helpers

# needs LATTICE TAU STEPS SEED [OPTION...]
needs() {
    nspt-evolve --needs --order 2 --threads 1 --lattice "$1" --tau "$2" --steps "$3" --seed "$4" "${@:5}"
}

# A step of order 2 takes 0.01 s on 4^4, and one of order 1 half as long.
timing() {
    printf '# nspt timing 1\n# lattice = 4\n# order = %s\n# columns = seconds\n%s\n' 2 0.01 1 0.005
}

number() {
    sed -n "s/^$1 = \([^ ]*\).*/\1/p" shown
}

@test "schedule: shares, the least time and a warm-up give each chain its time" {
    printf '%s\n' 'tau share' '0.1 0.9' '0.3 0.1' |
        nspt-schedule --lattices 4,4x4x4x8 --time 100,200 --least-time 30 --warm-up 5 | grep -v '^#' >chains
    diff chains <(printf '%s\n' '4 0.1 1 180 0' '4 0.3 1 35 5' '4x4x4x8 0.1 1 360 0' '4x4x4x8 0.3 1 45 5')
    fails_with 2 'one for each of --lattices' nspt-schedule --lattices 4 --time 1,2
    fails_with 2 "--lattices has '4x4'" nspt-schedule --lattices 4x4 --time 1
    fails_with 1 'must be above zero' nspt-schedule --lattices 4 --time 1 <<<$'tau\n0'
}

@test "schedule: each lattice may have its own time steps" {
    printf '%s\n' tau 0.1 0.3 >first
    printf '%s\n' 'tau share' '0.2 0.75' '0.4 0.25' >second
    nspt-schedule --lattices 4,6 --time 100 --warm-up 5 first second | grep -v '^#' >chains
    diff chains <(printf '%s\n' '4 0.1 1 100 0' '4 0.3 1 105 5' '6 0.2 1 150 0' '6 0.4 1 55 5')
    fails_with 1 'one for each of --lattices' nspt-schedule --lattices 4,6,8 --time 1 first second
}

@test "schedule: chains of 10840 and 935 steps become four that keep two cores busy" {
    printf '%s\n' 'tau share' '0.15 0.813' '0.4 0.187' |
        nspt-schedule --lattices 8 --time 1000 --cores 2 | grep -v '^#' >chains
    diff chains <(printf '8 %s 0\n' '0.15 '{1,2}' 813' '0.4 '{1,2}' 187')
}

@test "plan: the wall time follows the jobs, the stages, the warm-ups and the measurements" {
    { needs 8 0.1 3000 1 && needs 8 0.2 1000 1 && needs 4 0.1 8000 1; } >runs
    nspt-plan --timing <(timing) --jobs 2 runs >shown 2>warnings
    # The runs take 480, 160 and 80 s.
    [ "$(number L8) $(number L4) $(number total) $(number 'wall time')" = '0.18 0.022 0.2 480' ]
    grep 'busy for 75 %' shown
    each=$(nspt-evolve --dry-run --order 2 --threads 1 --lattice 8 --tau 0.1 | sed -n 's/^memory per rank = \([0-9]*\).*/\1/p')
    [ "$(number 'total memory')" -eq $((2 * each)) ]
    nspt-plan --timing <(timing) --jobs 1 runs >shown
    [ "$(number 'wall time') $(number 'total memory')" = "720 $each" ]

    { needs 8 0.1 1000 1 --order 1 && cat runs; } | nspt-plan --timing <(timing) --jobs 4 >shown 2>warnings
    [ "$(number 'wall time')" -eq 560 ]
    grep -F '[idle-cores]' warnings
    sed '/^# tau = 0.2/a # warm-up = 50' runs | nspt-plan --timing <(timing) --jobs 4 >shown
    [ "$(number 'wall time')" -eq 520 ]
    nspt-plan --timing <(timing && printf '# nspt timing 1\n# lattice = 4\n# order = 2\nmeasuring\n0.1\n') --jobs 4 runs >shown
    [ "$(number 'wall time')" -eq 960 ]

    needs 8 0.1 1000 1 --order 3 >>runs
    fails_with 1 'no step of this order was timed' nspt-plan --timing <(timing) runs
    fails_with 0 '[other-theory]' nspt-plan --timing <(timing | sed '1a # nc = 2') <(needs 4 0.1 100 1)
    fails_with 2 'either --timing or --like' nspt-plan runs
}

@test "plan: errors scale with the weights of the fit, the kept times and the volume" {
    for L in 2 4; do
        printf '%s\n' "# lattice = $L" '# nc = 3' '# fermions = none' '# taus = 0.1,0.2' '# times = 400,100' \
            '# powers = 1' '# columns = n value error cov0 cov1 cov2' '0 2 0.1 0.01 0.01 0' "1 1.$L 0.2 0.01 0.04 0" '2 3 1 0 0 1' >"known$L"
    done
    { needs 8 0.1 40000 1 && needs 8 0.3 10000 1 && needs 8 0.3 10000 2; } >runs
    nspt-plan --like known2,known4 runs >series 2>warnings
    # The weights are 2 and -1 at the known steps, and 3/2 and -1/2 at the planned ones.
    scale=$(nspt-table --format bare --select thermalisation runs |
        awk 'END { print (2.25 / (4000 - $1) + 0.25 / (2 * (3000 - $1))) / (4 / 400 + 1 / 100) / 16 }')
    close_to "$(awk "BEGIN { print $(cell series 1 error) ^ 2 / $scale }")" 0.04 1e-6
    close_to "$(awk "BEGIN { print $(cell series 1 cov0) / $scale }")" 0.01 1e-6
    [ "$(cell series 1 value) $(grep -vc '^#' series)" = '1.4 2' ]
    grep 'known4 has lattice = 4 .*rough-forecast' warnings

    # At beta = 5.6 this clock has s = 2, so its time counts four times.
    sed '1a # clock = 5.6' known4 | nspt-plan --like - runs >clocked
    close_to "$(awk "BEGIN { print $(cell clocked 1 error) / $(cell series 1 error) }")" 2 1e-5

    sed -i 's/nc = 3/nc = 2/' known4
    nspt-plan --like known2,known4 runs | grep '^1 1.2 '
    fails_with 0 '[no-forecast]' nspt-plan --like known4 runs
    [ -z "$output" ]
    fails_with 1 'do not fix the fit' nspt-plan --like known2 --powers 1,2 runs
    sed -i 's/400,100/400/' known2
    fails_with 1 'do not describe a fit' nspt-plan --like known2 runs
    needs 4 0.1 100 1 >>runs
    fails_with 1 'one at a time' nspt-plan --like known2 runs
}

@test "plan: a known series that has the orders and the dynamics comes before a nearer volume" {
    known() {
        printf '%s\n' "# lattice = $1" '# nc = 3' '# fermions = none' "# clock = $2" '# taus = 0.1,0.2' '# times = 400,100' \
            '# powers = 1' '# columns = n value error' "0 $1 0.1" "${@:3}" >"known$1"
    }
    known 8 0 && known 6 1 '1 1 0.1' && known 2 0 '1 1 0.1'
    { needs 8 0.1 40000 1 && needs 8 0.3 10000 1; } >runs
    nspt-plan --like known8,known6 runs | grep '^0 6 '
    nspt-plan --like known8,known6,known2 runs | grep '^0 2 '
    needs 8 0.2 10000 1 --clock 1 >>runs
    fails_with 1 clock nspt-plan --like known2 runs
}

@test "plan: a timing has the header of its run, and touches no file" {
    nspt-evolve --timing --lattice 2 --order 6 --tau 0.1 --fermions staggered --sea-every 3 --stay 2 --threads 1 \
        --checkpoint kept --output history >timed
    grep -x '# sea-every = 3' timed
    [ "$(ls)" = timed ]
    needs 4 0.1 100 1 --order 6 | nspt-plan --timing timed | grep '^L4 = [0-9.e-]*[1-9] (100 steps)'
}

@test "schedule: shares count by their ratios" {
    printf '%s\n' 'tau share' '0.1 75' '0.2 25' | nspt-schedule --lattices 4 --time 100 >chains
    [ "$(nspt-table --format bare --select time chains | xargs)" = '150 50' ]
}
