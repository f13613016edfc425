#!/usr/bin/env bats
# Rectangles and the clover term on their way through the tools.

load ../support/helpers
load ../support/evolve
load ../support/statistical

IMPROVED=(nspt-evolve --lattice 2 --nc 2 --order 2 --integrator lm --tau 0.05 --gauge-action iwasaki
    --fermions wilson --csw '1,0.5' --threads 1)

# series KEY...: of pure SU(3), unless the keys say otherwise.
series() {
    printf '# %s\n' 'nspt series 1' 'nc = 3' "$@" 'columns = n value error'
    printf '%s\n' '0 1.4 0.01' '1 0.3 0.01' '2 0.8 0.01'
}

@test "the one-loop sums are those of the table" {
    local action w11 w12 e0 e1 e2 box mass csw
    while read -r action w11 w12 _ _ _ _ _ e0 e1 e2; do
        box=(--lattice 12 --nc 2 --twist xyz --gauge-action "$action")
        close_to "$(exact "${box[@]}" p0)" "$(awk "BEGIN { print 3 * $w11 }")" 2e-5
        close_to "$(exact "${box[@]}" --loop 1x2 wilson-loop)" "$(awk "BEGIN { print 3 * $w12 }")" 1e-4
        # Terms in 1/L^2 cancel at c_sw = 1, and in the second difference.
        mass=$(for csw in 0 1 2; do exact "${box[@]}" --csw $csw critical-mass; done | xargs)
        close_to "$(cut -d' ' -f2 <<<"$mass")" "$(awk "BEGIN { print -3 * ($e0 + $e1 + $e2) }")" 1e-4
        close_to "$(awk '{ print $1 - 2 * $2 + $3 }' <<<"$mass")" "$(awk "BEGIN { print -6 * $e2 }")" 1e-4
        close_to "${mass%% *}" "$(awk "BEGIN { print -3 * $e0 }")" 3e-3
    done < <(grep -v '^#' "$NSPT_DATA/improved.txt")
}

@test "each transverse mode holds half a unit of action, on any lattice" {
    local box=(--lattice 2x3x4x5 --nc 4 --gauge-action -0.7)
    close_to "$(awk "BEGIN { printf \"%.15g\", 6.6 * $(exact "${box[@]}" p0) - 1.4 * $(exact "${box[@]}" --loop 1x2 wilson-loop) }")" 3.75 1e-12
}

@test "c1 = 0 and c_sw = 0 are Wilson's actions, to the byte" {
    "${SMALL[@]}" --steps 3 --fermions wilson >plain
    "${SMALL[@]}" --steps 3 --fermions wilson --gauge-action 0 --csw 0,0 | cmp - plain
}

@test "the header names the action, a chain resumes only with it, and the fit knows of the linear term" {
    "${IMPROVED[@]}" "${KEPT[@]}" --steps 3 --gauge-action -0.331
    grep -x '# gauge-action = iwasaki' history
    grep -x '# drift = partly-compensated' history
    fails_with 1 'gauge-action = iwasaki but' "${IMPROVED[@]}" "${KEPT[@]}" --steps 40 --gauge-action wilson
    fails_with 1 'csw = 1,0.5 but' "${IMPROVED[@]}" "${KEPT[@]}" --steps 40 --csw 1
    "${IMPROVED[@]}" "${KEPT[@]}" --steps 40
    "${IMPROVED[@]}" --steps 40 | cmp - history
    "${IMPROVED[@]}" --steps 40 --tau 0.1 --seed 2 >other
    nspt-tauextrap history other | grep -x '# powers = 1'
    fails_with 1 'the drift of a clover term leaves a term in tau^1' nspt-tauextrap --powers 2 history other

    nspt-import --to pyerrors --output run.json.gz history
    nspt-import --from pyerrors run.json.gz | grep -cx '# gauge-action = iwasaki\|# csw = 1,0.5' | grep -x 2
    nspt-scidac --export --output lat ckpt
    nspt-scidac lat | cmp - ckpt
    "${SMALL[@]}" --steps 3 | nspt-import --from history --gauge-action dbw2 --csw 2 | grep -cx '# gauge-action = dbw2\|# csw = 2' | grep -x 2
}

@test "a run that is killed ends with the same bytes" {
    survives_kills 3 "${IMPROVED[@]}" --products spectral --fields-every 7
}

@test "a valence fermion has the clover term of the sea, unless it is given another" {
    "${IMPROVED[@]}" --steps 2 --checkpoint field >/dev/null
    nspt-measure --observable critical-mass field >own
    nspt-measure --observable critical-mass --csw 1,0.5,0 field | grep -v '^#' | cmp - <(grep -v '^#' own)
    nspt-measure --observable critical-mass --csw 0 field >other
    grep -x '# sea-csw = 1,0.5' other
    run -1 grep '^# csw' other
    far_from "$(cell other 2 p1)" "$(cell own 2 p1)" 0.01
    fails_with 2 'are for --observable propagator or critical-mass' nspt-measure --csw 1 field
}

@test "bad actions and unstable steps are refused" {
    for action in luscher 0.1 -3 nan; do
        fails_with 2 'or a c1 from -2 to 0' "${IMPROVED[@]}" --steps 1 --gauge-action "$action"
    done
    fails_with 2 'below Nc/(4 - 32 c1) = 0.137' "${IMPROVED[@]}" --steps 1 --tau 0.14
    fails_with 2 'clover term of a Wilson sea' "${IMPROVED[@]}" --steps 1 --fermions staggered
    series 'fermions = none' 'gauge-action = other' >unknown
    fails_with 1 "'gauge-action = other'" nspt-resum --beta 6 unknown
}

@test "what is known for Wilson's actions alone is refused for the others" {
    local alone="for Wilson's gauge action" keys=('fermions = none' 'gauge-action = symanzik')
    series "${keys[@]}" 'lattice = 4' >L4
    series "${keys[@]}" 'lattice = 6' >L6
    series 'fermions = wilson' 'nf = 2' 'csw = 1' 'lattice = 4' >clover
    fails_with 1 "$alone" nspt-volume --beta-terms 3 L4 L6
    fails_with 1 "$alone" nspt-oneloop --fix 1 L4
    fails_with 1 'has a clover term' nspt-oneloop --fix 1 clover
    fails_with 2 "$alone" nspt-oneloop --lattice 4 --gauge-action dbw2 p1
    fails_with 1 "$alone" nspt-series --coupling msbar convert L4
    nspt-resum --beta 6 --samples 20 L4 >sums
    fails_with 1 "$alone" nspt-condensate --mc "$NSPT_SHARE"/published/monte-carlo-pure.txt sums

    [ "$(nspt-oneloop --fix 0 L4)" = "0=$(exact --lattice 4 --gauge-action symanzik p0)" ]
    nspt-volume --fix 0 L4 L6 >infinite
    close_to "$(cell infinite 0 value)" 1.4650504 1e-6 # 8 w11
}
