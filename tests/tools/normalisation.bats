#!/usr/bin/env bats
# nspt-renormalon --normalisation on series whose N is known.
# shellcheck disable=SC2154  # bats' run sets stderr

load ../support/helpers

# self_energy NF ORDERS T1 T2 BETA3 [ERROR [GEOMETRIC]]: for SU(3), the series in alpha of the
# integral of alpha(k) up to k = 1/a, scaled to N = 20. That integral F obeys
# F + (d alpha/d ln k) F' = alpha, which gives each c_n from those below. N is the limit of u_n, which
# is c_n over the leading form, and is taken at n = 50000. So no correction in 1/n is put in by hand.
# The errors are relative, and GEOMETRIC adds that number to the power n.
self_energy() {
    awk -v nf="$1" -v orders="$2" -v t1="$3" -v t2="$4" -v beta3="$5" -v error="${6:-0}" -v g="${7:-0}" 'BEGIN {
        pi = atan2(0, -1); loop = 16 * pi * pi
        beta0 = 11 - 2 * nf / 3; beta1 = 102 - 38 * nf / 3
        beta2 = 2857 / 2 - 5033 * nf / 18 + 325 * nf * nf / 54 + loop * (beta1 * t1 - loop * beta0 * t2)
        B[0] = 1; B[1] = b = beta1 / (2 * beta0^2); B[2] = beta2 / (4 * beta0^3); B[3] = beta3 / (8 * beta0^4)
        u[0] = unit = 1
        for (n = 1; n <= 50000; n++) {
            product = 1
            for (k = 0; k < 4 && k < n; k++)
                u[n] += B[k] * (n - k) * u[n - 1 - k] / (product *= n - k + b)
        }
        print "# nc = 3\n# nf = " nf "\n# fermions = " (nf ? "staggered" : "none")
        print "# observable = self-energy\n# prefix = f\n# coupling = alpha\n# columns = n value error"
        for (n = 0; n < orders; unit *= beta0 / (2 * pi) * (++n + b)) {
            c = 20 * u[n] / u[50000] * unit + (g ? g^n : 0)
            printf "%d %.17g %.17g\n", n, c, error * (c < 0 ? -c : c)
        }
    }'
}

PURE=(0.4682013 0.0556675)
GUESS=-1.18037e6 # the beta_3 of nspt-volume(1) for that theory

@test "the corrections in 1/n bring N back to a part in a thousand, in both schemes and any coupling" {
    self_energy 0 20 "${PURE[@]}" $GUESS >alpha
    nspt-series --coupling beta convert alpha >converted
    local file
    for file in alpha converted; do
        nspt-renormalon --normalisation $file >result
        close_to "$(cell result 0 value)" 20 0.02
        close_to "$(cell result 0 msbar)" 0.69422 0.0007 # 20/28.8093
        [ "$(cell result 0 bound)" = nan ]
    done
    nspt-renormalon converted >ratios
    far_from "$(cell ratios 19 norm)" 20 1
    close_to "$(cell result 0 casimir)" 1.3333 1e-4
    sed 's/prefix = f/prefix = a/' alpha | nspt-renormalon --normalisation >result
    close_to "$(cell result 0 casimir)" 3 0
}

@test "the error of N covers terms of the beta function that the tool does not know" {
    local orders t2
    for orders in 12 15 20; do
        self_energy 0 $orders "${PURE[@]}" -1.6e6 | nspt-renormalon --normalisation >result
        within_sigma 1 "$(cell result 0 value)" "$(cell result 0 error)" 20
        far_from "$(cell result 0 value)" 20 0.1
        close_to "$(cell result 0 error)" 0 2
        for t2 in 0.035 0.049; do
            self_energy 4 $orders 0.458 $t2 -5e5 | nspt-renormalon --normalisation >result
            within_sigma 1 "$(cell result 4 value)" "$(cell result 4 error)" 20
        done
    done
}

@test "N has the statistical error of its covariance, and the shifts of the fit in 1/L" {
    self_energy 0 16 "${PURE[@]}" $GUESS 0.03 >independent
    nspt-renormalon --normalisation independent >result
    close_to "$(cell result 0 statistical)" 0.3464 0.001 # 3 % of 20, over the root of 3
    awk '/columns/ { printf "%s shift_l shift_beta", $0; for (m = 0; m < 16; m++) printf " cov%d", m; print ""; next }
        /^#/ { print; next }
        { row[$1] = $0; c[$1] = $2; e[$1] = $3 }
        END {
            for (n = 0; n < 16; n++) {
                printf "%s %g %g", row[n], -c[n] / 20, c[n] / 5
                for (m = 0; m < 16; m++) printf " %.17g", e[n] * e[m]
                print ""
            }
        }' independent | nspt-renormalon --normalisation >result
    close_to "$(cell result 0 statistical)" 0.6 0.002
    close_to "$(cell result 0 volume)" 1 0.005
    close_to "$(cell result 0 running)" 4.35 0.1 # the 4 adds to the moves of the corrections
    close_to "$(cell result 0 error)" 4.5 0.1
}

# only_bound NF: the series on standard input gives no value, and a bound above the true N.
only_bound() {
    nspt-renormalon --normalisation >result 2>warnings
    grep -q only-bound warnings
    [ "$(cell result "$1" value) $(cell result "$1" error)" = "nan nan" ]
    are_numbers "$(cell result "$1" bound)"
    awk -v bound="$(cell result "$1" bound)" 'BEGIN { exit !(bound > 20) }'
}

@test "N has only a bound with no signal, under a geometric growth, or with twelve flavours" {
    self_energy 0 16 "${PURE[@]}" 0 0.7 | only_bound 0
    close_to "$(cell result 0 bound)" 50 5
    self_energy 0 16 "${PURE[@]}" 0 0.01 | sed '1i # signal-lost = 5' | only_bound 0
    self_energy 0 16 "${PURE[@]}" 0 0.01 25 | only_bound 0
    self_energy 12 16 0.44 0.045 0 0.01 | only_bound 12
}

@test "two adjoint flavours of SU(2), whose b is -5, have a bound without the infinite Gamma(1 + b)" {
    awk 'BEGIN {
        print "# observable = self-energy\n# columns = n value error"
        for (n = 0; n < 16; n++) print n, 2^n, 2^n / 100
    }' | nspt-renormalon --normalisation --nc 2 --nf 2 --representation adjoint >result 2>warnings
    grep -q gamma-pole warnings
    [ "$(cell result 2 gamma) $(cell result 2 value)" = "1 nan" ]
    far_from "$(cell result 2 bound)" 0 1
}

@test "N in MS-bar takes the sea's share of the matching, and is nan for an improved action" {
    self_energy 2 20 0.4548093 0.0504675 -1.02914e6 | sed 's/staggered/wilson\n# mass = 0,-2.6057/' >wilson
    nspt-renormalon --normalisation wilson >result
    close_to "$(cell result 2 value)" 20 0.03
    close_to "$(cell result 2 msbar)" 0.48715 0.0008 # 20 exp(-8 pi^2 t_1/beta_0)
    self_energy 0 20 0 0 0 | sed '1i # gauge-action = iwasaki' | nspt-renormalon --normalisation >result
    within_sigma 1 "$(cell result 0 value)" "$(cell result 0 error)" 20
    [ "$(cell result 0 msbar)" = nan ]
}

@test "--normalisation refuses another observable, a finite lattice and too few orders" {
    fails_with 1 'static self-energy' nspt-renormalon --normalisation "$NSPT_SHARE/published/plaquette-L48.txt"
    self_energy 0 12 "${PURE[@]}" 0 | sed '1i # lattice = 8' >finite
    fails_with 1 nspt-volume nspt-renormalon --normalisation finite
    self_energy 0 6 "${PURE[@]}" 0 >short
    fails_with 1 'three orders from n = 4' nspt-renormalon --normalisation short
    [ -z "$output" ]
}

@test "a move of the fitted orders joins that of the corrections with its sign, and counts once" {
    # with_move SHARE: a fit whose only error is that b_3 moves each order by this share.
    with_move() {
        self_energy 0 7 "${PURE[@]}" $GUESS | awk -v share="$1" -v CONVFMT=%.17g -v OFMT=%.17g '
            /columns/ { print "# beta-terms = 3\n" $0, "shift_l shift_beta move_b3 cov0 cov1 cov2 cov3 cov4 cov5 cov6"; next }
            /^#/ { print; next }
            { c[$1] = $2 }
            END {
                for (n = 0; n < 7; n++) {
                    row = n " " c[n] " " c[n] * (share < 0 ? -share : share) " " c[n] " " c[n] " " share * c[n]
                    for (m = 0; m < 7; m++) row = row " " share * share * c[n] * c[m]
                    print row
                }
            }'
    }
    local share square=()
    for share in 0 0.05 -0.05; do
        with_move $share | nspt-renormalon --normalisation >result
        close_to "$(cell result 0 statistical)" 0 1e-6
        close_to "$(cell result 0 volume)" 0 0
        square+=("($(cell result 0 running) / $(cell result 0 value)) ^ 2")
    done
    close_to "$(awk "BEGIN { print ${square[1]} + ${square[2]} - 2 * ${square[0]} }")" 0.005 1e-7
    far_from "$(awk "BEGIN { print ${square[1]} - ${square[2]} }")" 0 0.005
    with_move 0.05 | nspt-series --coupling beta convert >converted
    fails_with 1 'all the columns of nspt-volume' nspt-renormalon --normalisation converted
}
