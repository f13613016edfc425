#!/usr/bin/env bats
# nspt-tauextrap. Its pulls over many data sets are in unit/test_extrapolate.c.

load helpers
load histories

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
    run ! grep '^# tau =' out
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

@test "tauextrap: rk2 histories are fitted in tau^2" {
    three_time_steps power=2 "key=integrator = rk2"
    quietly nspt-tauextrap a b c
    agrees out 1 4
    agrees out 1 4 slope
    made_up tau=0.4 seed=4 >euler
    fails_with 1 "different integrators" nspt-tauextrap a b euler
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

@test "tauextrap: one seed at two time steps draws a warning" {
    three_time_steps seed=7
    warns "both have seed 7, so they share their noise" nspt-tauextrap a b c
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
