#!/usr/bin/env bats
# nspt-tauextrap. Its pulls over many data sets are in unit/test_extrapolate.c.

load ../support/helpers
load ../support/histories

# Writes the histories a, b and c.
three_time_steps() {
    made_up tau=0.1 seed=1 "$@" >a
    made_up tau=0.2 seed=2 "$@" >b
    made_up tau=0.3 seed=3 "$@" >c
}

@test "tauextrap: every kind of fit recovers the intercepts and slopes" {
    three_time_steps
    for options in "" "--fit combined" "--fit separate" "--covariance psd" "--delta 0.01"; do
        # shellcheck disable=SC2086  # the options are words
        quietly nspt-tauextrap $options c a b
        agrees out 0 1
        agrees out 2 16
        agrees out 2 16 slope
        close_to "$(cell out 0 error)" 0.00059 0.00015
        [ "$(cell out 0 dof) $(cell out 2 dof)" = "1 3" ]
    done
    [ "$(cell out 2 delta)" = 0.01 ]
    cat a b c | nspt-tauextrap --delta 0.01 | cmp - out
    nspt-higham out | cmp - out
    run -1 grep '^# tau =' out
}

@test "tauextrap: low orders do not depend on the higher ones" {
    three_time_steps
    nspt-tauextrap --fit combined a b c >all
    three_time_steps orders=2
    nspt-tauextrap --fit combined a b c >low
    close_to "$(cell all 1 value)" "$(cell low 1 value)" 1e-12
    close_to "$(cell all 1 cov0)" "$(cell low 1 cov0)" 1e-18
}

@test "tauextrap: a bend draws a warning at degree 1, and degree 2 fits it" {
    three_time_steps bend=2
    warns "p0-p2: chi2 is too large" nspt-tauextrap a b c
    warns "p0-p2: the fit has no degrees of freedom" nspt-tauextrap --degree 2 a b c
    agrees out 1 4
    agrees out 1 8 curvature
    [ "$(cell out 1 dof) $(cell out 1 chi2dof)" = "0 0" ]
}

@test "tauextrap: a bend that shows only between correlated orders draws a warning" {
    three_time_steps orders=2 shared=0.995 'offset=(tau == 0.2) * (n - 0.5) * 0.07'
    warns "p1: each order fits alone but the combined chi2" nspt-tauextrap --delta 1e-10 a b c
    [ "$(cell out 1 weight)" = 0 ]
}

@test "tauextrap: the powers are those that the integrator and the drift leave" {
    while read -r power keys; do
        three_time_steps steps=20 noise=0 orders=1 "power=$power" "key=integrator = ${keys//;/\\n# }"
        nspt-tauextrap a b c >out
        close_to "$(cell out 0 value)" 1 1e-9
        close_to "$(cell out 0 slope)" 1 1e-9
        nspt-tauextrap --degree 2 a b c | grep -x "# powers = $power,$((power + 1))"
        ((power == 2)) || fails_with 1 "leaves a term in tau^1" nspt-tauextrap --powers 2 a b c
    done <<EOF
1 euler;fermions = none
2 rk2
2 lm;fermions = none
2 lm;fermions = wilson;nf = 0
1 lm
1 lm;fermions = wilson;nf = 2
1 lm;fermions = wilson;nf = 2;drift = plain
1 lm;fermions = wilson;nf = 2;drift = other
2 lm;fermions = wilson;nf = 2;drift = compensated
EOF
    warns "starts at tau^2, which the fit lacks" nspt-tauextrap --powers 1 a b c
    sed s/compensated/plain/ c >other
    fails_with 1 "different drifts, compensated and plain" nspt-tauextrap a b other
    sed /integrator/d c >other
    fails_with 1 "different integrators, lm and euler" nspt-tauextrap a b other
}

@test "tauextrap: --powers names the terms" {
    three_time_steps steps=20 noise=0 power=3
    nspt-tauextrap --powers 1,3 a b c >out
    close_to "$(cell out 1 value)" 4 1e-9
    close_to "$(cell out 1 curvature)" 4 1e-7
    for options in 2,1 1,2,3 0 "1 --degree 2"; do
        # shellcheck disable=SC2086  # the options are words
        fails_with 2 "--powers" nspt-tauextrap --powers $options a b c
    done
}

# The line through two means is 2 y(0.1) - y(0.2), with 5 times the covariance of one.
@test "tauextrap: two time steps draw a warning, and give the covariance of the line" {
    three_time_steps
    nspt-average a >first
    nspt-average b >second
    for fit in guarded combined separate; do
        warns "p0-p2: the fit has no degrees of freedom" nspt-tauextrap --fit "$fit" a b
        for column in cov0 cov1; do
            close_to "$(cell out 1 $column)" \
                "$(awk "BEGIN { print 4 * $(cell first 1 $column) + $(cell second 1 $column) }")" 1e-10
        done
    done
}

# For a line through x and 1 the least cost is ((x^-1/2 + x) / (1 - x))^2, which is 9 at x = 1/4,
# with the times in the ratio 2 : 1.
@test "tauextrap: --design gives the known optimum, and every listed step a share" {
    nspt-tauextrap --design 0.4 --powers 1 >out
    [ "$(grep -v '^#' out | xargs)" = "0.1 0.667 0.4 0.333" ]
    grep -qx '# cost = 9' out
    nspt-tauextrap --design 0.4,0.1,0.2 --powers 1 >out
    [ "$(cell out 0.2 share)" = 0.1 ]
    close_to "$(awk '!/^#/ { s += $2 } END { print s }' out)" 1 1e-12
    fails_with 2 "needs --powers" nspt-tauextrap --design 0.4
    fails_with 2 "has 2 time steps" nspt-tauextrap --design 0.2,0.4 --powers 1,2
    fails_with 2 "0.2 twice" nspt-tauextrap --design 0.2,0.2 --powers 1
}

# A fit in tau^2 through a and b makes -a^2 b^2 of tau^4, and -a^2 b^2 (a^2 + b^2) of tau^6. With the
# clock 1 + 2/beta, p_2 has 0.03 (3 p_0 p_1 + 2 m p_0^2) of the power tau^(m/2).
@test "tauextrap: states the bias that lm's higher powers leave, and warns if it is large" {
    for tau in 0.1 0.2 0.3; do
        made_up tau=$tau seed=${tau#0.} slope=0 noise=1e-6 |
            sed '1a# integrator = lm\n# fermions = none\n# clock = 2' >$tau
    done
    warns 'p1-p2: the powers of tau that the fit lacks' nspt-tauextrap 0.1 0.3
    nspt-tauextrap 0.1 0.3 >out
    [ "$(cell out 0 bias)" = 0 ]
    close_to "$(cell out 1 bias)" "$(awk 'BEGIN { print -0.03 * 0.0009 * 1.1 }')" 1e-9
    close_to "$(cell out 2 bias)" "$(awk 'BEGIN { print -0.03 * 0.0009 * (28 + 0.1 * 36) }')" 1e-8
    nspt-tauextrap --powers 2,4 --fix 1=4 0.1 0.2 0.3 >out
    [ "$(cell out 1 bias)" = 0 ]
    close_to "$(cell out 2 bias)" "$(awk 'BEGIN { print 0.03 * 0.006 ^ 2 * 36 }')" 1e-9

    sed -i s/lm/rk2/ 0.1 0.3
    nspt-tauextrap 0.1 0.3 >out
    run -1 grep -w bias out
}

@test "tauextrap: where the rule was not measured the bias is unknown, and a far leap of an untested fit leads the verdict" {
    for tau in 0.1 0.2 0.3; do
        made_up tau=$tau seed=${tau#0.} power=2 slope=5 steps=8000 |
            sed '1a# lattice = 4\n# integrator = lm\n# fermions = staggered\n# drift = compensated\n# nf = 2\n# sea-every = 4' >$tau
    done
    nspt-tauextrap 0.1 0.3 >out
    are_numbers "$(cell out 2 bias)"
    [ "$(cell out 2 flags)" = 0 ]
    for change in 's/nf = 2/nf = 12/' 's/every = 4/every = 8/' s/staggered/wilson/ 's/nc = 3/nc = 4/' \
        '1a# representation = adjoint' '1a# clock = 2,5,15'; do
        sed "$change" 0.1 >a && sed "$change" 0.3 >c
        warns '[aim-unmeasured]' nspt-tauextrap --design 0.3 --aim 1e-4 a
        warns 'over ten errors, and nothing tests its form' nspt-tauextrap a c
        nspt-tauextrap a c >out
        [ "$(cell out 2 bias) $(cell out 2 flags)" = 'nan 128' ]
    done
    nspt-higham out | nspt-series --formula 2*a | nspt-resum --beta 60 --samples 2 >sums
    [ "$(cell sums 60 bias)" = nan ]
    nspt-report --table=verdict --lattices 4 out >verdict
    head -n 1 verdict | grep '^Not safe, since the time steps may be far too long: p_0 = '
    grep 'The bias in tau is not known' verdict
    sed "$change" 0.2 | nspt-tauextrap - a c >out
    [ "$(cell out 2 flags)" = 0 ]
}

@test "tauextrap: --aim picks steps and powers that leave a third of it, and a spare step" {
    nspt-evolve --lattice 2 --order 1 --steps 1 --tau 0.1 --integrator lm --clock auto >clock
    nspt-evolve --lattice 2 --order 1 --steps 1 --tau 0.1 --integrator lm >plain
    for case in 1e-3:2:3 1e-4:2:3 1e-5:2,4:4; do
        IFS=: read -r aim powers steps <<<"$case"
        nspt-tauextrap --design 0.3 --aim "$aim" clock >"$aim.plan"
        grep -qx "# powers = $powers" "$aim.plan"
        [ "$(grep -vc '^#' "$aim.plan")" = "$steps" ]
        awk -v aim="$aim" '$2 == "bias" { ok = $4 * $4 <= (aim / 2.9) ^ 2 && $4 * $4 > (aim / 8) ^ 2 }
            END { exit !ok }' "$aim.plan"
    done
    # The clock doubles the step at this coupling.
    nspt-tauextrap --design 0.6 --aim 1e-4 <plain >out
    close_to "$(awk 'END { print $1 / 2.06 }' out)" "$(awk 'END { print $1 }' 1e-4.plan)" 0.012

    nspt-tauextrap --design 0.06,0.2,0.26 --aim 1e-4 clock | grep -x '# powers = 2,4'
    fails_with 2 "over a third of --aim" nspt-tauextrap --design 0.2,0.3 --aim 1e-4 clock
    fails_with 2 "needs --design" nspt-tauextrap --aim 1e-4 clock
    sed s/lm/euler/ plain >euler
    fails_with 1 "only for the plaquette" nspt-tauextrap --design 0.3 --aim 1e-4 euler
}

@test "tauextrap: --fix sets an order, and says if the data disagree" {
    three_time_steps
    quietly nspt-tauextrap --fix 0=1,1=4 a b c
    [ "$(cell out 1 value) $(cell out 1 error) $(cell out 2 cov1) $(cell out 2 dof)" = "4 0 0 1" ]
    agrees out 1 4 separate
    warns "fit the fixed value 2 badly" nspt-tauextrap --fix 0=2 a b c
    quietly nspt-tauextrap --fix 0=1,1=4,2=16 a b c
    for fix in 0 0=x =1 "0=1," 0=1,0=1 -1=1 7=1; do
        fails_with 2 "--fix" nspt-tauextrap --fix "$fix" a b c
    done
}

@test "tauextrap: time steps may reach different orders" {
    made_up tau=0.1 seed=1 orders=2 >a
    made_up tau=0.2 seed=2 orders=3 >b
    made_up tau=0.3 seed=3 orders=4 >c
    warns "p3: left out" nspt-tauextrap a b c
    warns "p2: the fit has no degrees of freedom" nspt-tauextrap a b c
    agrees out 2 16
    [ "$(cell out 1 taus) $(cell out 2 taus) $(grep -vc '^#' out)" = "3 2 3" ]
}

@test "tauextrap: exact data give the exact line" {
    three_time_steps noise=0 steps=20
    nspt-tauextrap a b c >out
    close_to "$(cell out 2 value)" 16 1e-12
    [ "$(cell out 2 error)" = 0 ]
}

@test "tauextrap: --fits and --raw-covariance hold what the figures need" {
    three_time_steps
    nspt-tauextrap --fits fits --raw-covariance raw --fit combined a b c >out
    nspt-average a >mean
    [ "$(cell fits 1 value) $(cell fits 1 error)" = "$(cell mean 1 value) $(cell mean 1 error)" ]
    close_to "$(cell fits 1 fit)" "$(awk "BEGIN { printf \"%.15g\", $(cell out 1 value) + 0.1 * $(cell out 1 slope) }")" 1e-12
    [ "$(grep -vc '^#' fits)" = 9 ]
    nspt-higham raw >repaired
    [ "$(cell repaired 2 cov1)" = "$(cell out 2 cov1)" ]
}

# The line through two means passes through both, with their errors.
@test "tauextrap: --curves has the fit and its error, for tiny numbers too" {
    three_time_steps steps=300 orders=1
    nspt-tauextrap --curves curves --fits fits a b >out
    read -r _ _ value error < <(grep '^0 0.1 ' curves)
    close_to "$value" "$(cell fits 0 value)" 1e-12
    close_to "$error" "$(cell fits 0 error)" 1e-12
    close_to "$(cell curves 0 error)" "$(cell out 0 error)" 1e-12
    sed -i '/^#/!s/$/e-170/' a b
    nspt-tauextrap --curves tiny a b >small
    close_to "$(cell tiny 0 error)" "$(cell out 0 error)e-170" 1e-180
    for column in value error slope separate_error; do
        close_to "$(cell small 0 $column)" "$(cell out 0 $column)e-170" 1e-180
    done
}

@test "tauextrap: one noise at two time steps draws a warning" {
    three_time_steps seed=7
    warns "both have seed 7, so they share their noise" nspt-tauextrap a b c
    sed -i /seed/d a b c
    warns "a and b rise and fall together" nspt-tauextrap a b c
}

@test "tauextrap: too few time steps, mixed theories and bad options are refused" {
    three_time_steps steps=50
    fails_with 1 "single time step" nspt-tauextrap a
    fails_with 1 "--degree 2 needs at least 3" nspt-tauextrap --degree 2 a b
    sed 's/nc = 3/nc = 2/' c >bad
    fails_with 1 "different theories" nspt-tauextrap a b bad
    sed /tau/d c >bad
    fails_with 1 "bad: the header has no time step" nspt-tauextrap a b bad
    fails_with 1 "bad: the header has no time step" nspt-tauextrap bad
    fails_with 2 "--degree" nspt-tauextrap --degree 3 a b c
    fails_with 2 "--delta" nspt-tauextrap --delta 0 a b c
}

@test "tauextrap: the header has the Langevin time that each time step has kept" {
    three_time_steps
    nspt-tauextrap --skip 0,0,500 c a b | grep -x '# times = 150,300,450'
}

@test "tauextrap: two time steps that all but coincide do not test the fit" {
    made_up tau=0.1 >a && made_up tau=0.2 seed=2 >b && made_up tau=0.20001 seed=3 >c
    warns '[tau-untested]' nspt-tauextrap a b c
}

@test "tauextrap: the scatter of the replicas stands beside the error, and shows one that is too small" {
    for seed in {1..40}; do
        made_up tau=0.$((1 + seed % 2)) seed="$seed" steps=400 orders=2 offset="n * 0.1 * ($seed % 4 < 2 ? 1 : -1)"
    done >replicas
    nspt-tauextrap --skip 0 replicas >out
    # With 38 degrees of freedom a width is known to 11 %.
    close_to "$(cell out 0 pulls)" 1 0.35
    close_to "$(awk "BEGIN { print $(cell out 0 scatter) / $(cell out 0 error) }")" 1 0.45
    # The offsets of p_1 add 0.01 to the variance 3/400 of a replica's mean. Its error is that of 20 means.
    close_to "$(cell out 1 scatter)" "$(awk 'BEGIN { print 0.04 * sqrt(5 * (0.01 + 3 / 400) / 20) }')" 0.0009
    made_up tau=0.1 >a && made_up tau=0.2 seed=2 >b
    nspt-tauextrap a b >out
    run -1 grep scatter out
}
