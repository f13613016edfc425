#!/usr/bin/env bats
# nspt-evolve on one rank: its options, its history, --start and --dry-run.
# shellcheck disable=SC2154  # bats' run sets stderr

load ../support/helpers
load ../support/evolve

@test "the history has the keys of the run and a row for each step" {
    run --separate-stderr "${SMALL[@]}" --steps 3 --fermions wilson --mass 0.5,-2.6 --nf 3 --nc 2 \
        --twist xyz --seed 18446744073709551615
    [[ $status -eq 0 && -z $stderr ]]
    diff - <(grep '^#' <<<"$output") <<END
# nspt history 1
# lattice = 2x2x2x4
# nc = 2
# twist = xyz
# fermions = wilson
# nf = 3
# mass = 0.5,-2.6
# order = 2
# tau = 0.05
# alpha = 0.1
# integrator = euler
# project-every = 10
# seed = 18446744073709551615
# columns = step p0 p1
END
    [[ $(rows <<<"$output" | awk '{ printf "%s:%d ", $1, NF }') == "1:3 2:3 3:3 " ]]
}

@test "lm records the fermions' drift, and Euler gets a hint on a terminal alone" {
    "${SMALL[@]}" --steps 1 --integrator lm --fermions staggered | grep -x '# drift = compensated'
    "${SMALL[@]}" --steps 1 --integrator lm --fermions wilson --drift plain | grep -x '# drift = plain'
    script -qec "${SMALL[*]} --steps 1" /dev/null >euler
    script -qec "${SMALL[*]} --steps 1 --integrator lm" /dev/null >lm
    [[ $(grep -c 'hint: --integrator lm' euler) -eq 1 ]]
    run -1 grep hint lm
}

@test "each setting reaches the chain" {
    local base=(--order 3 --steps 12) change
    for change in '' '--seed 2' '--tau 0.04' '--nc 2' '--twist xyz' '--alpha 0.05' \
        '--twist xyzt' '--integrator lm' '--integrator lm --fermions wilson' \
        '--integrator lm --fermions wilson --drift plain' '--fermions wilson --representation adjoint' \
        '--integrator rk2' '--project-every 0' '--fermions staggered' '--fermions wilson' \
        '--fermions wilson --nf 1' '--fermions wilson --mass 1' '--fermions wilson --mass 0,1'; do
        # shellcheck disable=SC2086
        "${SMALL[@]}" "${base[@]}" $change | rows | cksum
    done >sums
    [[ $(sort -u sums | wc -l) -eq 18 ]]
}

@test "histories and fields have the same bytes on 1, 2 and 3 threads" {
    local theory products threads
    for theory in '--integrator rk2' '--fermions staggered' '--fermions wilson --mass 0,-2 --integrator lm --twist xyzt'; do
        for products in direct spectral; do
            for threads in 1 2 3; do
                # shellcheck disable=SC2086
                "${SMALL[@]}" --lattice 4x2x2x4 --order 5 --steps 11 $theory --products $products \
                    --threads $threads --fields-every 11 --fields fields >on$threads
                cat fields >>on$threads
            done
            cmp on1 on2
            cmp on1 on3
        done
    done
}

@test "bad settings are refused before any file is made" {
    refused() {
        fails_with 2 "$1" "${SMALL[@]}" --steps 2 --output history "${@:2}"
        [[ -z $(ls) ]]
    }
    refused 'below Nc/4 = 0.75' --tau 0.75
    refused 'below Nc/4 = 0.5' --tau 0.6 --nc 2
    refused '--tau must be above 0' --tau 0
    refused '--alpha 0.125 is unstable' --alpha 0.125
    refused '--alpha 0 is unstable' --alpha 0
    refused 'even extents' --fermions staggered --lattice 4x4x5x4
    refused 'rk2 is for pure gauge theory' --fermions wilson --integrator rk2
    refused 'compensated needs --integrator lm' --fermions wilson --drift compensated
    refused 'that of the sea fermions, and there are none' --representation adjoint
    refused 'only three twist matrices' --nc 2 --twist xyzt
    refused 'from 1 to 100' --order 101
    refused '1024' --lattice 1025
    refused 'from 2 to 8' --nc 9
    refused 'at most 101 terms' --fermions wilson --mass "$(seq -s, 102)"
    refused '--walltime needs --checkpoint' --walltime 10
    refused '--walltime takes' --walltime 1:30 --checkpoint ckpt
    refused '--checkpoint-every needs --checkpoint' --checkpoint-every 5
    refused '--fields-every needs --fields' --fields-every 5
    refused 'the same file' --checkpoint ./history
    refused 'the same file' --fields field --start field
    refused 'both take standard output' --fields - --output -
    refused 'not a regular file' --checkpoint /dev/null
    refused '--ranks is for --dry-run' --ranks 2
    fails_with 2 '--steps N must be given' "${SMALL[@]}"
}

@test "a run too large for memory says what it needs" {
    fails_with 1 'PB of memory' "${SMALL[@]}" --lattice 1024 --steps 1 "${KEPT[@]}"
    [[ -z $(ls) ]]
}

@test "numbers that are not finite stop the run, and reach no file" {
    # The square of the mass term overflows, and the drift has it at g^6.
    fails_with 1 'step 1: p2 is not finite, so the run has diverged at order 3' \
        "${SMALL[@]}" --order 4 --fermions wilson --mass 0,1e200 --steps 5 "${KEPT[@]}" \
        --checkpoint-every 1 --fields fields
    [[ $(step_of ckpt) -eq 0 && ! -s fields ]]
    run ! has_rows history
}

@test "--fields - takes standard output, and the history needs --output" {
    "${SMALL[@]}" --steps 5 --fields-every 2 --fields file >history
    "${SMALL[@]}" --steps 5 --fields-every 2 --fields - | cmp - file
    "${SMALL[@]}" --steps 5 --fields-every 2 --fields - --output other | cmp - file
    cmp history other
    [[ $(grep -a '^# step' file | tr -d '\n') == '# step = 2# step = 4' ]]
}

@test "--start carries on the chain from the last field of a file or a pipe" {
    local lm=("${SMALL[@]}" --integrator lm --fermions staggered)
    "${lm[@]}" --steps 14 | rows | tail -n 3 | cut -d ' ' -f 2- >expected
    "${lm[@]}" --steps 6 --fields first >/dev/null
    "${lm[@]}" --steps 5 --start first --fields - | "${lm[@]}" --steps 3 --start - >history
    grep -qx '# start-step = 11' history
    [[ $(rows history | cut -d ' ' -f 1 | xargs) == '1 2 3' ]]
    rows history | cut -d ' ' -f 2- | cmp - expected
}

@test "--start adds up the time for which a field has had this theory and these orders" {
    local lm=("${SMALL[@]}" --integrator lm --order 3 --steps 4)
    "${lm[@]}" --tau 0.25 --checkpoint first >/dev/null
    "${lm[@]}" --tau 0.125 --start first --checkpoint second --output history --steps 2
    "${lm[@]}" --tau 0.125 --start first --checkpoint second --output history
    grep -x '# start-time = 1' history
    "${lm[@]}" --start second --order 2 | grep -x '# start-time = 1.5'
    "${lm[@]}" --start second --order 4 --checkpoint higher >other
    "${lm[@]}" --start second --fermions staggered >>other
    [ "$(grep -c '^# start-step' other) $(grep -c '^# start-time' other)" = '2 0' ]
}

@test "--start at another order keeps the low orders, and the links in the group" {
    local lm=("${SMALL[@]}" --integrator lm)
    "${lm[@]}" --steps 30 --checkpoint low >/dev/null
    "${lm[@]}" --steps 5 --start low >same
    "${lm[@]}" --steps 5 --start low --order 7 --project-every 0 --checkpoint high >raised
    cut -d ' ' -f 1-3 raised >lower
    agree same lower 1e-12
    nspt-measure --threads 1 --observable norm high >sizes
    for power in 5 9 14; do
        close_to "$(cell sizes 5 d$power)" 0 "$(awk -v u="$(cell sizes 5 u$power)" 'BEGIN { print 1e-11 * u }')"
    done
    "${lm[@]}" --steps 2 --start high >lowered
    "${lm[@]}" --steps 7 --start low | tail -n 2 >expected
    agree expected lowered 1e-12
}

@test "--start takes another tau, seed or sea, but no other lattice" {
    "${SMALL[@]}" --steps 2 --checkpoint field >/dev/null
    "${SMALL[@]}" --steps 1 --start field --tau 0.01 --seed 5 --fermions wilson | has_rows -
    fails_with 1 'twist = xy but this run has twist = xyz' "${SMALL[@]}" --steps 1 --start field --twist xyz
    fails_with 1 'lattice = 2x2x2x4 but' "${SMALL[@]}" --steps 1 --start field --lattice 2
}

@test "a flowed field starts no chain, and a checkpoint keeps its representation" {
    "${SMALL[@]}" --steps 2 --fermions staggered --representation adjoint --checkpoint field >history
    grep -qx '# representation = adjoint' history
    fails_with 1 'representation = adjoint' "${SMALL[@]}" --steps 3 --fermions staggered --checkpoint field
    nspt-flow --time 0.02 --threads 1 field >flowed
    fails_with 1 'has been flowed' "${SMALL[@]}" --steps 1 --start flowed
}

@test "what is no field, or claims an absurd size, is refused" {
    refused() {
        fails_with 1 "$2" "${SMALL[@]}" --steps 1 --start "$1"
    }
    "${SMALL[@]}" --steps 1 --output history --fields field
    refused history 'it is a history, not a field'
    refused /dev/zero 'no field record'
    refused /dev/null 'is empty'
    refused missing 'No such file'
    refused . 'Is a directory'
    sed 's/$/\r/' field >text
    refused text 'copied as text'
    refused "$HEADS/head-extent-past-limit" 'lattice = 4x4x4x4294967296'
    refused "$HEADS/head-order-past-limit" 'from 1 to 100'
    refused "$HEADS/head-largest" 'truncated'
    fails_with 1 'PB of memory' nspt-measure <"$HEADS/head-largest"
}

@test "a field of format version 1 opens, and resumes" {
    cp "$NSPT_DATA/formats/field-1.checkpoint" ckpt
    cp "$NSPT_DATA/formats/field-1.history" history
    nspt-measure --threads 1 ckpt >measured
    tail -n 1 history >stored
    agree stored measured 1e-12
    "${SMALL[@]}" --nc 2 --tau 0.1 --fermions staggered --mass 0.1 --steps 7 "${KEPT[@]}"
    [[ $(rows history | wc -l) -eq 7 && $(step_of ckpt) -eq 7 ]]
}

@test "--dry-run gives the true size of a checkpoint, and makes no file" {
    "${SMALL[@]}" --steps 3 "${KEPT[@]}" --dry-run >plan
    [[ $(ls) == plan ]]
    "${SMALL[@]}" --steps 3 "${KEPT[@]}"
    grep -q "^checkpoint = $(wc -c <ckpt) bytes" plan
}

@test "--dry-run plans a run far larger than the machine" {
    plan() {
        nspt-evolve --dry-run --lattice 48 --order 40 --tau 0.005 --fermions staggered "$@"
    }
    plan --ranks 48 >many
    grep -q '^checkpoint = .*(245 GB)' many
    # Nc^3 L^2/(2 pi^2 tau), and a half or a third of that with three or four twisted directions.
    close_to "$(awk '/^relaxation/ { print $7 }' many)" 630300 200
    close_to "$(plan --twist xyz | awk '/^relaxation/ { print $7 }')" 315150 100
    close_to "$(plan --twist xyzt | awk '/^relaxation/ { print $7 }')" 210100 70
    awk '/^memory per rank/ { found = $5 > 245e9 / 48 && $5 < 10 * 245e9 / 48 } END { exit !found }' many
    grep -x 'grid = 1x1x4x12' <(plan --grid 1x1x4x12)
    fails_with 2 '53 ranks form no grid' plan --ranks 53
}

@test "--dry-run warns of orders that the lattice and twist cannot reach" {
    local plan=(nspt-evolve --dry-run --lattice 4 --tau 0.3 --order 20)
    fails_with 0 'past about p_6, and the run goes to p_19; twist more' "${plan[@]}"
    fails_with 0 'past about p_15' "${plan[@]}" --twist xyz
    run --separate-stderr "${plan[@]}" --twist xyzt
    [[ $status -eq 0 && -z $stderr ]]
    run --separate-stderr "${plan[@]}" --twist xyz --lattice 6
    [[ $status -eq 0 && -z $stderr ]]
    fails_with 0 'past about p_28' "${plan[@]}" --twist xyzt --lattice 6 --order 40
    fails_with 0 'past about p_32' "${plan[@]}" --twist xyzt --order 40 --clock auto
}

@test "--verbose warns of a run that is short against the slowest mode" {
    fails_with 0 'the slowest mode relaxes in 120 steps' "${SMALL[@]}" --steps 20 --verbose
    run --separate-stderr "${SMALL[@]}" --steps 400 --verbose --products direct
    [[ $status -eq 0 && -z $stderr ]]
}

@test "--verbose counts the spectral steps" {
    fails_with 0 'spectral steps' "${SMALL[@]}" --order 5 --steps 11 --products spectral --verbose
    [[ $stderr =~ ([0-9]+)\ spectral\ steps.*\ ([0-9]+)\ direct\ steps ]]
    ((BASH_REMATCH[1] > BASH_REMATCH[2] && BASH_REMATCH[1] + BASH_REMATCH[2] == 11))
}

@test "auto is spectral at high orders, but only while the links are projected often" {
    local high=("${SMALL[@]}" --order 8 --steps 12)
    "${high[@]}" >auto
    "${high[@]}" --products spectral | cmp - auto
    "${high[@]}" --products direct >plain
    agree plain auto 1e-6
    run -1 cmp -s plain auto
    "${high[@]}" --project-every 0 >auto
    "${high[@]}" --project-every 0 --products direct | cmp - auto
    run --separate-stderr "${high[@]}" --project-every 0 --products spectral
    says_once "off the group"
}
