#!/usr/bin/env bats
# SU(4) to SU(8) against known answers. The figures go into the log.

load ../support/helpers
load ../support/statistical

export SHOW_FIGURES=1

# three_loops NC N: p_N in infinite volume, which is (2 Nc)^(N+1) times the coefficient of g0^(2N+2).
# The figures are those of tools/plaq.pl in github.com/michele-brambilla/parmalgt.
three_loops() {
    awk -v N="$1" -v n="$2" 'BEGIN {
        c[0] = 1 / (8 * N)
        c[1] = 0.0051069297 - 1 / (128 * N^2)
        c[2] = 0.0023152583 / N^3 - 0.002265487 / N + 0.000794223 * N
        printf "%.9g\n", (2 * N)^(n + 1) * (N^2 - 1) * c[n]
    }'
}

# The twist makes p0 independent of the volume. For p1 and p2 on 4^4 the allowance is 0.4 %: SU(3)
# is up to 0.3 % off there, and the twist helps a larger group more. It enters as a quarter of
# itself, since the comparison allows four errors.
check_three_loops() {
    local n expected
    for n in 1 2; do
        nspt-evolve --nc "$1" --lattice 4 --twist xyz --order 3 --integrator lm --seed $n \
            --tau "$(awk "BEGIN { print $n * $1 / 15 }")" --steps $((10000 / n))
    done | nspt-tauextrap --skip 300 >series.txt
    for n in 0 1 2; do
        expected=$(three_loops "$1" $n)
        agrees "SU($1) p$n" series.txt $n "$(awk "BEGIN { print $expected * 0.004 }")" "$expected" \
            "$(awk "BEGIN { print ($n > 0) * $expected * 0.001 }")"
    done
}

@test "SU(4) gives the first three orders of the plaquette" {
    check_three_loops 4
}

@test "SU(5) gives the first three orders of the plaquette" {
    check_three_loops 5
}

@test "SU(6) to SU(8) give p0 on 2^4, with each twist" {
    local twist=([6]=xy [7]=xyzt [8]=xyz)
    for nc in 6 7 8; do
        nspt-evolve --nc $nc --lattice 2 --twist "${twist[nc]}" --order 1 --integrator lm --tau 1 \
            --steps 12000 | nspt-average --skip 500 >series.txt
        agrees "SU($nc) p0" series.txt 0 0.01 "$(three_loops $nc 0)"
    done
}

@test "the groups that the quick tests leave out pass the exact identities" {
    for name in series lattice gauge fermion langevin observables; do
        NSPT_TEST_COLOURS='4 6 7 8' "$NSPT_BUILD/tests/unit/test_$name"
    done
}
