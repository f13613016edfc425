#!/usr/bin/env bats
# Header keys: no tool mixes two theories, and every result says which theory it belongs to.
# shellcheck disable=SC2154  # bats' run sets output

load ../support/helpers
load ../support/histories

RUN=(nspt-evolve --lattice 2 --order 1 --tau 0.1 --checkpoint ckpt --output history)

# keyed KEYS [NAME=VALUE...]: a short history with these header lines, given with ; between them.
keyed() {
    made_up steps=30 orders=1 "key=${1//;/\\n# }" "${@:2}"
}

# series KEYS: a short series with such header lines.
series() {
    printf '# nspt series 1\n# %s\n# columns = n value error\n0 2 0.01\n1 1.2 0.01\n2 9 0.1\n' \
        "${1//;/$'\n# '}"
}

@test "histories that differ in a key are refused by it, even if one of them lacks it" {
    while IFS='|' read -r key common own; do
        keyed "$common" >a
        keyed "$common;$own" seed=2 >b
        keyed "$common;$own" seed=3 tau=0.2 >c
        fails_with 1 "b has $own" nspt-average a b
        fails_with 1 "c has $own" nspt-tauextrap c a
        fails_with 1 "b has $own" nspt-import --from history --to pyerrors --output out a b
        nspt-tauextrap b c | grep -x "# $key = .*"
    done <<EOF
sea-representation|fermions = wilson|sea-representation = adjoint
sea-representation|representation = adjoint|sea-representation = fundamental
sea-mass|mass = 0,-2|sea-mass = 0,-2.5
clock|nf = 0|clock = 0,1.5
sea-every|nf = 2|sea-every = 4
action|nf = 0|action = iwasaki
EOF
    keyed 'fermions = none' >a
    keyed 'nf = 2' seed=2 >b
    fails_with 1 'a has nf = 0 but b has nf = 2' nspt-average a b
}

@test "spellings, defaults, remarks and the keys of one run do not keep histories apart" {
    keyed 'mass = 0,-2;clock = 0,0;sea-every = 1;alpha = 0.1;date = Monday;gauge = landau' >a
    keyed 'mass = 0,-2,0;sea-mass = 0,-2.0;alpha = 0.05;project-every = 3;date = Friday' seed=2 >b
    nspt-average a b >out
    grep -x '# replicas = 2' out
    run -1 grep -E 'alpha|date|seed' out
}

@test "a segment with no kind line keeps an unknown key, or changes it" {
    keyed 'action = iwasaki' >a
    keyed 'action = iwasaki' seed=2 | sed '1d; /action/d; $i # progress = 99' | cat a - >same
    nspt-average same | grep -x '# action = iwasaki'
    keyed 'nf = 0' seed=2 | sed '1s/.*/# action = dbw2/' | cat a - >other
    fails_with 1 'has action = dbw2' nspt-average other
}

@test "a run resumes only in files of its own chain, whatever key tells them apart" {
    "${RUN[@]}" --steps 2
    cp history own
    for key in 'observable = norm' 'action = iwasaki' 'clock = 0,1' 'sea-every = 2'; do
        sed "1a # $key" own >history
        fails_with 1 "history has $key but this run" "${RUN[@]}" --steps 4
    done
    sed '1a # note = mine\n# clock = 0\n# representation = fundamental' own >history
    "${RUN[@]}" --steps 4
    [ "$(grep -vc '^#' history)" -eq 4 ]
}

@test "volumes may differ in their dynamics only at tau = 0, and never in an unknown key" {
    local pure='nc = 3;nf = 0;twist = xyzt'
    series "$pure;lattice = 4;integrator = lm" >L4
    series "$pure;lattice = 6;clock = 0,1" >L6
    nspt-volume L4 L6 >limit
    run -1 grep -E 'integrator|clock|mixed' limit
    fails_with 1 'has lattice = infinite' nspt-table --expect lattice=6 limit
    sed '1a # action = iwasaki' L6 >other
    fails_with 1 'other has action = iwasaki' nspt-volume L4 other
    sed -i '1a # tau = 0.1' L4 L6
    fails_with 1 'different integrators' nspt-volume L4 L6
}

@test "a function of two theories draws a warning, and no later tool takes it for either" {
    series 'nc = 3;nf = 0;lattice = 4' >a
    series 'nc = 4;nf = 0;lattice = 4' >b
    warns 'a has nc = 3 but b has nc = 4' nspt-series --independent product a b
    grep -x '# nc = mixed(3,4)' out
    sed /first-power/d out >both
    for nc in 3 4; do
        fails_with 1 'no one theory' nspt-renormalon --nc $nc both
        fails_with 1 'has nc = mixed(3,4)' nspt-table --expect nc=$nc both
    done
    fails_with 1 'no one theory' nspt-series --coupling alpha convert both

    # Left out, these keys would mean the fundamental representation and no flow.
    series 'nc = 3;nf = 0;lattice = 4;representation = adjoint' >b
    warns '[other-theory]' nspt-series --independent ratio a b
    grep -x '# representation = mixed(fundamental,adjoint)' out
    series 'nc = 3;nf = 0;lattice = 8;flow-time = 1' >b
    quietly nspt-series --independent product a b
    grep -x '# flow-time = mixed(0,1)' out
    grep -x '# lattice = mixed(4,8)' out
}

@test "an unknown key reaches the condensate, where the Monte Carlo data must not contradict it" {
    sed '1a # action = iwasaki' "$NSPT_SHARE/published/plaquette-L48.txt" | nspt-resum --beta 5.6 --samples 20 >sums
    warns 'sums has action = iwasaki' nspt-condensate --mc "$NSPT_SHARE/published/monte-carlo.txt" sums
    grep -x '# action = iwasaki' out
    sed '1a # action = wilson' "$NSPT_SHARE/published/monte-carlo.txt" >mc
    fails_with 1 'mc has action = wilson' nspt-condensate --mc mc sums
}

@test "nspt-table --expect refuses a table under a wrong label" {
    series 'lattice = 4x4x4x4;nc = 3;mass = 0,-2' >a
    quietly nspt-table --expect 'lattice=4 mass=0,-2,0 twist=xyz observable=plaquette nc=' a
    cmp a out
    fails_with 1 'a has lattice = 4x4x4x4, not the expected 48' nspt-table --expect 'nc=3 lattice=48' a
    fails_with 1 'representation = fundamental' nspt-table --expect representation=adjoint a
    fails_with 1 'latice = (none)' nspt-table --expect latice=4 a
    fails_with 2 'KEY=VALUE' nspt-table --expect 48 a
}

@test "nspt-table --compare warns of a reference of another theory, but not of another box" {
    series 'lattice = 4;twist = xyzt;nc = 3;fermions = staggered;nf = 2;integrator = lm' >a
    for reference in plaquette-L24 published-sums published-condensate; do
        quietly nspt-table --compare a "$NSPT_SHARE/published/$reference.txt"
    done
    warns 'has fermions = wilson' nspt-table --compare a "$NSPT_SHARE/published/published-critical-mass.txt"
    sed -i 's/staggered/none/; s/nf = 2/nf = 0/' a
    warns '[other-theory]' nspt-table --compare a "$NSPT_SHARE/published/plaquette-L24.txt"
}

@test "rk2 with sea fermions is extrapolated along a line" {
    for seed in 1 2 3; do
        keyed 'integrator = rk2;fermions = staggered;nf = 2' noise=0 slope=0.25 seed=$seed tau=0.$seed >h$seed
    done
    nspt-tauextrap h? >out
    close_to "$(cell out 0 value)" 1 1e-9
    fails_with 1 'leaves a term in tau^1' nspt-tauextrap --powers 2 h?
    sed -i '/fermions/d; /nf/d' h?
    warns '[missing-power]' nspt-tauextrap h?
    sed -i '1a # fermions = none' h?
    nspt-tauextrap h? 2>warnings | grep -x '# powers = 2'
    run -1 grep missing-power warnings
}

@test "the collected critical mass keeps its keys, and converts with its own powers" {
    local mass=0,-2.6
    for n in 2 3; do
        for seed in 2 5; do
            awk -v tau=0.0$seed -v seed=$seed -v mass="$mass" -v rows=60 -f "$NSPT_ROOT/tests/support/critmass.awk"
        done | sed '/^# nc/d; /^# lattice/a # nc = 3' | nspt-critmass --samples 20 >order$n
        mass=$(sed -n 's/^# next-mass = //p' order$n)
    done
    quietly nspt-critmass --collect order3 order2
    [ "$(cell out 1 value) $(cell out 1 error)" = '-2.6 0' ]
    close_to "$(cell out 3 value)" -12 1e-8
    nspt-series --coupling g2 convert out >converted
    close_to "$(cell converted 1 value)" -0.4333333333 1e-9
    close_to "$(cell converted 2 value)" -0.1194444444 1e-9

    grep -e '^[^#]' -e columns out >bare
    fails_with 1 'K = 0 for a critical mass' nspt-series --coupling g2 convert bare
    sed -i '1i # nc = 3' bare
    warns '[first-power]' nspt-series --coupling g2 convert bare

    fails_with 1 'order 2 is only an input' nspt-critmass --collect order3
    fails_with 1 'both determine order 2' nspt-critmass --collect order2 order2
    sed -i 's/nc = 3/nc = 2/' order3
    fails_with 1 'order3 has nc = 2' nspt-critmass --collect order2 order3
}

@test "every key that a tool writes has its row, and nspt-formats(5) names those that must agree" {
    local table=$NSPT_ROOT/lib/common/theory/keys.c
    cat "$NSPT_ROOT"/lib/*/*/*.c "$NSPT_ROOT"/tools/*.c | tr -s ' \n' ' ' |
        grep -oE 'header_set(_reals?|_extents|_choice)?\( ?[^,]*, "[^"]*"' | cut -d'"' -f2 | sort -u >written
    grep -x mass written
    sed -n '/^static const Key theory_keys/,/^enum/p' "$table" | grep -oE '"[^"]*"' | tr -d '"' >known
    run -1 grep -vxFf known written

    sed -n 's/^    {"\([^"]*\)".*/\1/p; s/^    QUARK("\([^"]*\)".*/\1\nsea-\1/p' "$table" | sort >rows
    sed -n '/^\.Ss Header keys/,/^\.Ss Segments/s/^\.It Cm \([^ ]*\).*/\1/p' "$NSPT_ROOT/man/nspt-formats.5" |
        sort | diff rows -
}
