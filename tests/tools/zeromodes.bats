#!/usr/bin/env bats
# The critical mass from the zero modes: nspt-measure, and what nspt-critmass and nspt-volume do with it.

load ../support/helpers

CHAIN=(nspt-evolve --lattice 2 --nc 2 --twist xyz --integrator lm --tau 0.2 --threads 1 --fields -)

measure() {
    nspt-measure --threads 1 --observable critical-mass "$@"
}

# with_sea MASS [OPTION...]
with_sea() {
    "${CHAIN[@]}" --order 5 --products direct --steps 30 --fields-every 3 --fermions wilson --mass "$@" | measure
}

# series OBSERVABLE MASS ROW...
series() {
    printf '%s\n' '# nspt series 1' '# nc = 3' '# fermions = wilson' '# nf = 2' "# observable = $1" \
        "# mass = $2" '# columns = n value error' "${@:3}"
}

@test "the first order is the one-loop sum, in both representations and with a twist in t" {
    "${CHAIN[@]}" --nc 3 --twist xyzt --order 1 --steps 3000 --fields-every 5 >fields
    for representation in fundamental adjoint; do
        measure --representation $representation fields | nspt-average >mass
        within_sigma 4 "$(cell mass 1 value)" "$(cell mass 1 error)" \
            "$(nspt-oneloop --lattice 2 --twist xyzt --representation $representation critical-mass | tail -n 1)"
        close_to "$(cell mass 1 error)" 0 0.04
    done
}

@test "it needs no gauge, comes alone and unflowed, and is the same on two ranks" {
    "${CHAIN[@]}" --lattice 4 --order 3 --steps 10 --fields-every 10 >fields
    measure fields >mass
    nspt-gaugefix fields | measure >fixed
    close_to "$(cell fixed 10 p3)" "$(cell mass 10 p3)" 1e-11
    fails_with 2 'is measured alone' measure --flow-time 1 fields
    fails_with 2 'are for --observable propagator' measure --mass 0 fields
    nspt-flow --time 0.1 fields >flowed
    fails_with 1 'has been flowed' measure flowed
    need_mpi
    on_ranks 2 nspt-measure --threads 1 --observable critical-mass fields | cmp - mass
}

@test "twins give the response, which predicts what another mass does to the same noise" {
    with_sea 0,-1 >a
    with_sea 0,-0.9999 >b
    with_sea 0,-1,0.5,0.25 >c
    nspt-critmass --twins a b >response
    close_to "$(cell c 30 p3)" "$(cell a 30 p3)" 1e-12
    close_to "$(cell c 30 p5)" "$(awk "BEGIN { printf \"%.9g\", $(cell a 30 p5) + \
        0.5 * $(cell response 30 p3) + 0.25 * $(cell response 30 p2) }")" 1e-4
    far_from "$(cell c 30 p5)" "$(cell a 30 p5)" 1e-2

    fails_with 1 'differ in 2 coefficients' nspt-critmass --twins a c
    fails_with 1 'takes two histories' nspt-critmass --twins a
    with_sea 0,-0.9 --seed 2 >other
    fails_with 1 'seed = 2' nspt-critmass --twins a other
    with_sea 0,-1,0,0,1 >late
    fails_with 1 'raise --order' nspt-critmass --twins a late
}

@test "--sea solves for the mass, and carries the errors of low orders and of the response up" {
    series critical-mass 0,-2,-4 '1 -3 0.4' '2 -4 0' '3 -10 0.3' '4 -40 0' '5 -100 1' >measured
    series sea-response 0,-1 '2 -0.5 0.2' '3 -2 0' '4 -6 0' >response
    nspt-critmass --sea response measured >mass
    close_to "$(cell mass 3 value)" -9.5 1e-12
    close_to "$(cell mass 3 sea)" 0.5 1e-12
    close_to "$(cell mass 3 error)" 0.412310562562 1e-11 # the root of 0.3^2 + (0.5 x 0.4)^2 + 0.2^2
    close_to "$(cell mass 3 cov1)" -0.08 1e-12
    close_to "$(cell mass 4 value)" -40 0
    close_to "$(cell mass 5 value)" -89.25 1e-12 # -100 + 6 + 0.5 x 9.5
    fails_with 1 'nothing to correct' nspt-critmass --sea response mass

    sed -i 's/^1 -3 0.4/1 -3 0.01/' measured
    fails_with 0 '[sea-mistuned]' nspt-critmass --sea response measured
    fails_with 1 'is not sea-response' nspt-critmass --sea measured measured
    sed '$d' response >short
    fails_with 1 'order 4 is needed' nspt-critmass --sea short measured
    sed 's/nf = 2/nf = 3/' response >other
    fails_with 1 'nf = 3' nspt-critmass --sea other measured
}

@test "nspt-volume fits it in 1/L^2, from n = 1, and knows m_c^(1) at infinite volume" {
    for L in 4 8; do
        series critical-mass 0 "1 $(awk "BEGIN { print -2.5 + 4 / $L ^ 2 }") 1e-6" | sed "1a # lattice = $L" >L$L
    done
    nspt-volume L4 L8 >infinite
    close_to "$(cell infinite 1 value)" -2.5 1e-12
    nspt-volume --fix 1 L4 L8 >infinite
    close_to "$(cell infinite 1 value)" -2.60571 1e-5 # as quoted in arXiv:1807.09518
    fails_with 2 'does not reach' nspt-volume --fix 0=0 L4 L8
    fails_with 1 'no analytic value' nspt-volume --fix 2 L4 L8
}

@test "a critical mass is summed from its own first power, with or without a row n = 0, and gives kappa" {
    series critical-mass 0 '0 0 0' '1 -2.6 0.1' '2 -4.3 0.1' >whole
    series critical-mass 0 '1 -2.6 0.1' '2 -4.3 0.1' >mass
    for file in whole mass; do
        nspt-resum --beta 10 --samples 2 $file >sums
        close_to "$(cell sums 10 sum)" -0.303 1e-12
    done
    # With y = 0.65 x + 1.075 x^2, kappa is (1 + y + y^2)/8.
    nspt-series --formula '1/(2*a+8)' mass | nspt-resum --beta 10 --samples 2 >sums
    close_to "$(cell sums 10 sum)" 0.134996875 1e-12
    fails_with 1 'predicted only for' nspt-resum --rule predicted --beta 6 mass
}
