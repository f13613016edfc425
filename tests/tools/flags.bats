#!/usr/bin/env bats
# The flags of a series: each later tool warns of them, and passes them on.
# shellcheck disable=SC2154  # bats' run sets stderr

load ../support/helpers
load ../support/histories

# flagged L N=FLAGS...: the paper's series on L^4, with flags at these orders.
flagged() {
    awk -v list="${*:2}" '
        BEGIN { for (i = split(list, item, /[ =]/); i > 0; i -= 2) flags[item[i - 1]] = item[i] }
        /^# columns/ { $0 = $0 " flags" }
        !/^#/ { $4 = $1 in flags ? flags[$1] : 0 }
        1' "$NSPT_SHARE/published/plaquette-L$1.txt"
}

# flags_are LIST [TEST]: the column of `out`, in the rows that pass the test.
flags_are() {
    [ "$(nspt-table --select flags ${2:+--where "$2"} --format bare out | xargs)" = "$1" ]
}

@test "the doubts about short runs reach the sums" {
    made_up steps=40 phi=0.9 >a
    made_up steps=40 phi=0.9 seed=2 tau=0.2 >b
    nspt-tauextrap --raw-covariance raw a b >series
    for file in series raw; do
        warns '[short-history]' nspt-higham $file
        mv out repaired
        warns '[short-history]' nspt-resum --beta 6 --samples 20 repaired
        (($(cell out 6 flags) & 1))
    done
}

@test "a sum has the flags of its terms, and the condensate those of its sums" {
    local mc=$NSPT_SHARE/published/monte-carlo.txt
    flagged 48 3=1 30=16 35=32 >series
    warns 'series: the numbers come from runs with spikes (flag 16 in 1 of 36 rows, from n = 30)' \
        nspt-resum --beta 5.3,5.35,5.6 --samples 20 series
    mv out sums
    awk '!/^#/ { print 1 + 16 * ($4 >= 30) + 32 * ($4 >= 35) }' sums | xargs >expected
    nspt-table --select flags --format bare sums | xargs | diff expected -

    awk '!/^#/ { $NF = 2 ^ row++ } 1' sums >marked
    warns '(flag 2 in 1 of 3 rows, from beta = 5.35)' nspt-condensate --mc "$mc" marked
    [[ $stderr == *'[short-history]'*'[slow-mode]'*'[drifting]'* ]]
    flags_are '1 2 4'
    warns '[drifting]' nspt-condensate --mc "$mc" --summary --beta-min 5.35 marked
    flags_are '6 6 7'
}

@test "ratios and functions have the flags of the orders that enter them" {
    flagged 48 1=2 3=8 >a
    flagged 32 2=64 >b
    warns '[slow-mode]' nspt-renormalon a
    flags_are '2 2 8 8 0' 'n<6'
    warns '[slow-mode]' nspt-series --coupling g2 convert a
    flags_are '0 2 0 8 0' 'n<5'
    warns '[replicas-disagree]' nspt-series log a
    flags_are '0 2 2 10 10' 'n<5'
    warns '[tau-misfit]' nspt-series --independent ratio a b
    flags_are '0 2 66 74 74' 'n<5'
}

@test "the limit has the flags of the volumes that are fitted, after the columns that it had" {
    flagged 24 0=4 | sed '/^4 /,$d' >L24
    flagged 32 2=1 | sed '/^4 /,$d' >L32
    flagged 48 | sed '/^4 /,$d' >L48
    warns '[drifting]' nspt-volume L24 L32 L48
    flags_are '4 4 5 5'
    nspt-volume --min-l 32 L24 L32 L48 | nspt-higham >out
    flags_are '0 0 1 1'
    grep '^# columns = .* cov3 .*flags' out
}

@test "a column of flags that holds something else does no harm, and an unknown flag travels too" {
    flagged 48 0=0.5 1=-1 2=1e300 3=nan >series
    quietly nspt-series log series
    flags_are 0 n=9
    flagged 48 2=1024 >series
    warns '[unknown-flag]' nspt-series log series
    flags_are 1024 n=9
}

@test "the critical mass has the flags of its histories" {
    for seed in 2 5; do
        awk -v tau=0.0$seed -v seed=$seed -v noise=0.01 -v rows=12 -f "$NSPT_ROOT/tests/support/critmass.awk"
    done >histories
    warns '[short-history]' nspt-critmass --samples 20 histories
    mv out mass
    warns '[short-history]' nspt-critmass --collect mass
    (($(cell out 1 flags) == 0 && $(cell out 2 flags) & 1))
}

@test "a function and a limit have a signal by their own errors, and a warning about one time step names it" {
    # The logarithm has -p_0^2/2 where the series itself is near zero.
    printf '%s\n' '# signal-lost = 1' 'n value error flags' '0 2 0.001 0' '1 0.001 0.01 48' >loop
    warns '[spikes]' nspt-series log loop
    [ "$(cell out 1 flags)" = 16 ]
    [[ $stderr != *signal-lost* ]]
    run -1 grep signal-lost out
    warns '[signal-lost]' nspt-series --formula 'a + 0' loop
    [ "$(cell out 1 flags)" = 48 ]

    for size in 4 6 8; do
        printf '%s\n' "# lattice = $size" '# twist = xy' '# nc = 3' '# nf = 0' 'n value error flags' '0 2 0.01 0' \
            "1 1.2 $([[ $size == 4 ]] && echo '1 32' || echo '0.01 0')" >L$size
    done
    warns '' nspt-volume L4 L6 L8
    [[ $(cell out 1 flags) == 0 && $stderr != *signal-lost* ]]

    made_up noise=1000 >noise
    warns 'tau = 0.1: the signal is lost' nspt-average noise
}
