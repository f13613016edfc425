#!/usr/bin/env bats
# nspt-critmass on synthetic histories, whose critical mass is -2.6, -4.3, -12 (see critmass.awk).
# tests/unit/test_critmass.c checks the size of the statistical errors.

load ../support/helpers

# synthetic FILE TAU SEED [NAME=VALUE...]
synthetic() {
    local file=$1 setting settings=(-v "tau=$2" -v "seed=$3")
    for setting in "${@:4}"; do
        settings+=(-v "$setting")
    done
    awk "${settings[@]}" -f "$NSPT_ROOT/tests/support/critmass.awk" >"$file"
}

# pair [NAME=VALUE...]: the files a and b, at two time steps.
pair() {
    synthetic a 0.02 1 "$@"
    synthetic b 0.05 2 "$@"
}

# warns TEXT COMMAND...: the command succeeds, with TEXT on standard error.
warns() {
    fails_with 0 "$@"
}

key() {
    sed -n "s/^# $2 = //p" "$1"
}

calc() {
    awk "BEGIN { printf \"%.17g\", $1 }"
}

@test "exact histories give the next coefficient, whatever the odd powers of g hold" {
    pair
    nspt-critmass a b >mass
    close_to "$(cell mass 1 value)" -2.6 1e-10
    close_to "$(cell mass 2 value)" -4.3 1e-10
    close_to "$(cell mass 2 error)" 0 1e-9
    [ "$(grep -vc '^#' mass)" -eq 2 ]
    [ "$(key mass next-mass)" = "0,-2.6,$(cell mass 2 value)" ]
    cat b a | nspt-critmass | cmp - mass
}

@test "next-mass drives the iteration from no counterterm to the last order" {
    local mass=0 n
    for n in 1 2 3; do
        pair "mass=$mass"
        nspt-critmass --output "mass$n" a b
        mass=$(key "mass$n" next-mass)
    done
    close_to "${mass##*,}" -12 1e-8
    pair "mass=$mass"
    warns 'no new coefficient' nspt-critmass --output last a b
    [ "$(key last next-mass)" = "$mass" ]
}

@test "--gamma lists every order at p = 0 and at each theta" {
    pair
    nspt-critmass --gamma gamma a b >/dev/null
    [ "$(grep -vc '^#' gamma)" -eq 12 ]
    awk '!/^#/ { exact = ($1 == 2 ? 4.3 : $1 == 3 ? 12 : 0) - 3 * $1 * ($2 / 8) ^ 2
                 if (($4 - exact) ^ 2 + ($6 - exact) ^ 2 + ($3 - ($2 / 8) ^ 2) ^ 2 > 1e-16) exit 1 }' gamma
}

@test "--degree 2 removes a p^4 term, and --theta chooses the points" {
    pair curve=50
    nspt-critmass --degree 2 a b >quadratic
    close_to "$(cell quadratic 2 value)" -4.3 1e-9
    # A line through x1 and x2 meets x = 0 at -50 x1 x2.
    nspt-critmass --theta 1.6,0.8 a b >line
    close_to "$(cell line 2 value)" "$(calc '-4.3 + 50 * 0.01 * 0.04')" 1e-9
}

@test "--tau-degree 2 removes a tau^2 term, which degree 1 reports as a misfit" {
    pair tau2=40
    synthetic c 0.1 3 tau2=40
    nspt-critmass --tau-degree 2 a b c >mass
    close_to "$(cell mass 2 value)" -4.3 1e-9
    pair tau2=40 noise=0.01
    synthetic c 0.1 3 tau2=40 noise=0.01
    warns 'does not follow the polynomial in tau' nspt-critmass a b c
}

@test "the powers of tau are those that the integrator and drift leave, or those named" {
    pair tau1=0 tau2=40
    sed -i '1a # integrator = lm' a b
    fails_with 1 'term in tau^1' nspt-critmass --tau-powers 2 a b
    warns 'tau has no degree of freedom' nspt-critmass --output plain a b
    [ "$(key plain powers)" = 1 ]
    sed -i '1a # drift = compensated' a b
    nspt-critmass a b >compensated
    close_to "$(cell compensated 2 value)" -4.3 1e-9
    nspt-critmass --tau-powers 1 a b >named
    close_to "$(cell named 2 value)" "$(cell plain 2 value)" 0
    fails_with 2 'in place of' nspt-critmass --tau-powers 2 --tau-degree 0 a b
}

@test "--extrapolate inverse is exact when the inverse is linear in tau, and the default warns" {
    pair linear=inverse mass=0,-2.6,-4.3
    nspt-critmass --extrapolate inverse a b >mass
    close_to "$(cell mass 3 value)" -12 1e-8
    warns '--extrapolate inverse' nspt-critmass a b
}

@test "one time step works only on request, and warns" {
    pair linear=inverse
    fails_with 1 '--tau-degree 0' nspt-critmass a
    warns 'for tau = 0.02' nspt-critmass --tau-degree 0 --output mass a
    close_to "$(cell mass 2 value)" -4.32 1e-9
    close_to "$(key mass tau)" 0.02 0
}

@test "the residue of a tuned order is a relative error of all higher ones" {
    pair mass=0,-2.5,-4
    warns 'order 1 is tuned, yet' nspt-critmass --output mass a b
    close_to "$(cell mass 1 gamma0)" 0.1 1e-9
    close_to "$(cell mass 1 residue)" 0 0
    close_to "$(cell mass 2 residue)" "$(calc '4.3 * 0.1 / 2.5')" 1e-8
    close_to "$(cell mass 3 error)" "$(calc '12 * sqrt((0.1 / 2.5) ^ 2 + (0.3 / 4) ^ 2)')" 1e-7
    [[ $(key mass next-mass) == 0,-2.5,-4,-1* ]]
}

@test "a transient shows in the spread, unless it is cut" {
    pair transient=0.5 rows=100
    nspt-critmass --skip 0 a b >uncut
    close_to "$(cell uncut 1 value)" -2.65 1e-9
    close_to "$(cell uncut 1 spread)" 0.025 1e-9
    nspt-critmass --skip 1000000 a b >fixed
    close_to "$(cell fixed 2 value)" -4.3 1e-9
    pair transient=0.5 rows=100 noise=0.01
    nspt-critmass a b >automatic
    within_sigma 4 "$(cell automatic 1 value)" "$(cell automatic 1 statistical)" -2.6
    close_to "$(cell automatic 1 statistical)" 0 0.002
}

@test "noisy replicas are pooled, and the error is the sum of its parts" {
    pair noise=1 rows=200
    synthetic a2 0.02 3 noise=1 rows=600
    synthetic b2 0.05 4 noise=1 rows=600
    nspt-critmass a b >one
    nspt-critmass a b a2 b2 >pooled
    within_sigma 4 "$(cell pooled 2 value)" "$(cell pooled 2 statistical)" -4.3
    close_to "$(calc "$(cell pooled 2 statistical) / $(cell one 2 statistical)")" 0.5 0.2
    awk '!/^#/ && ($5 < $4 || $6 <= 0 || ($3 ^ 2 / ($5 ^ 2 + $6 ^ 2 + $7 ^ 2) - 1) ^ 2 > 1e-20) { exit 1 }' pooled
    nspt-critmass --drop 0 --thin 1 a b >whole
    close_to "$(cell whole 1 error)" "$(cell one 1 statistical)" 0
    nspt-critmass a b | cmp - one
    nspt-critmass --seed 2 a b >reseeded
    close_to "$(cell reseeded 2 value)" "$(cell one 2 value)" 0
    run -1 cmp reseeded one
}

@test "--lookahead undoes what the missing m2 does to order 3" {
    local shift3
    # Leaving out m2 = -4.3 adds 4.3 d gamma^(1) / d m0 to gamma^(3).
    nspt-oneloop --lattice 8 --theta 0.8,1.2,1.6 --mass 1e-5 gamma1 >above
    nspt-oneloop --lattice 8 --theta 0.8,1.2,1.6 --mass -1e-5 gamma1 >below
    shift3=$(paste above below | awk '!/^#/ { printf "%.12g,", 4.3 * ($3 - $6) / 2e-5 }')
    pair "shift3=$shift3"
    nspt-critmass --lookahead a b >mass
    close_to "$(cell mass 3 value)" -12 1e-6
    far_from "$(cell mass 3 gamma0)" 12 1
    [ "$(key mass next-mass)" = "0,-2.6,$(cell mass 2 value),$(cell mass 3 value)" ]
}

# check_bias [OPTION...]: the file mass has the error of a line through theta = 1.5 and 3.
check_bias() {
    nspt-oneloop --lattice 8 --theta 0,1.5,3 "$@" gamma1 >exact
    close_to "$(key mass fit-bias)" \
        "$(calc "(4 * $(cell exact 1.5 value) - $(cell exact 3 value)) / 3 - $(cell exact 0 value)")" 1e-4
}

@test "the header gives the bias of the fit at one loop, and large thetas get a warning" {
    pair theta=1.5,3
    warns 'theta = 3 lies beyond 2.05' nspt-critmass --output mass a b
    check_bias
    sed -i '1a # representation = adjoint\n# integrator = lm' a
    warns '(ap)^2 has no degree of freedom' nspt-critmass --tau-degree 0 --output mass a
    check_bias --representation adjoint
}

@test "the analysis stops at the highest order that every time step has" {
    pair
    sed -i '/columns/s/s1_6/other/' b
    warns 'stops at order 2' nspt-critmass --gamma gamma --output mass a b
    close_to "$(cell mass 2 value)" -4.3 1e-9
    [ "$(grep -vc '^#' gamma)" -eq 8 ]
}

@test "data that cannot support the fits are refused" {
    pair
    fails_with 1 'too few thetas' nspt-critmass --theta 0.8 a b
    fails_with 1 'too few thetas' nspt-critmass --theta 0.8,1.2 --degree 2 a b
    fails_with 1 'was not measured' nspt-critmass --theta 0.8,2 a b
    fails_with 1 'needs 3 time steps' nspt-critmass --tau-degree 2 a b
    fails_with 1 'is for one time step' nspt-critmass --tau-degree 0 a b
    fails_with 1 'fewer than two rows' nspt-critmass --skip 3900000 a b
    fails_with 2 'one number' nspt-critmass --skip 1,2 a b
    fails_with 2 'another file' nspt-critmass --gamma x --output x a b
    pair theta=1,-1
    fails_with 1 'too few thetas' nspt-critmass a b
    pair mass=0,-2.6,-4.3
    fails_with 1 'needs order 4' nspt-critmass --lookahead a b
}

@test "bad histories are refused, and leave no output" {
    pair
    synthetic other 0.05 2 mass=0,-2.7
    fails_with 1 mass nspt-critmass --output mass a other
    synthetic heavy 0.05 2 mass=0.1
    fails_with 1 'tree-level mass' nspt-critmass --tau-degree 0 --output mass heavy
    grep -v '# theta' a >no-theta
    fails_with 1 '# theta' nspt-critmass --tau-degree 0 no-theta
    sed 's/= xy/= xyzt/' a >twisted
    fails_with 1 'untwisted t' nspt-critmass --tau-degree 0 twisted
    grep -v '# lattice' a >no-lattice
    fails_with 1 '# lattice' nspt-critmass --tau-degree 0 no-lattice
    sed '/columns/s/v2_2/other/' a >no-column
    fails_with 1 v2_2 nspt-critmass --tau-degree 0 no-column
    awk '!/^#/ { $2 = $3 = 0 } 1' a >zero
    fails_with 1 'cannot be inverted' nspt-critmass --tau-degree 0 zero
    awk 'NR == 20 { $6 = "nan" } 1' a >broken
    fails_with 1 broken:20 nspt-critmass --output mass broken b
    printf '# nspt history 1\n# columns = step p0\n1 2\n' >plaquette
    fails_with 1 s0_0 nspt-critmass plaquette
    [ ! -e mass ]
}
