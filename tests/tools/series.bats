#!/usr/bin/env bats
# nspt-series against closed forms.

load ../support/helpers

# geometric Q: the series of 1 - 1/(1 + Q x), whose only error is 0.01 on Q.
geometric() {
    awk -v q="$1" 'BEGIN {
        print "# nc = 3\n# lattice = 4x4x4x8\n# observable = polyakov\nn value error cov0 cov1 cov2 cov3"
        for (n = 0; n < 4; n++)
            slope[n] = 0.01 * (n + 1) * (-q) ^ n
        for (n = 0; n < 4; n++) {
            printf "%d %.17g %.17g", n, q * (-q) ^ n, sqrt(slope[n] ^ 2)
            for (m = 0; m < 4; m++)
                printf " %.17g", slope[n] * slope[m]
            print ""
        }
    }'
}

# row FILE N VALUE ERROR
row() {
    close_to "$(cell "$1" "$2" value)" "$3" 1e-9
    close_to "$(cell "$1" "$2" error)" "$4" 1e-7
}

@test "the logarithm is log(1 + Q x), and the self-energy is that over Lt" {
    geometric 2 | nspt-series log >logarithm
    row logarithm 3 -4 0.08
    close_to "$(cell logarithm 3 cov0)" -0.0008 1e-12
    geometric 2 | nspt-series self-energy >energy
    row energy 3 -0.5 0.01
    nspt-renormalon --nf 0 energy >ratios
    # 33/(4 pi^2) (1 + 51/(121 n)), from the renormalon of dimension 1.
    close_to "$(cell ratios 3 nlo)" 0.953340 1e-6
    fails_with 0 'for the plaquette' nspt-renormalon --nf 0 logarithm
}

@test "products and ratios, of series and of loops" {
    geometric 2 >a
    geometric 3 >b
    # 6 x^2 (1 - 5 x + ...), whose second term has the slopes -21 and -16.
    nspt-series --independent product a b >ab 2>warnings
    row ab 1 -30 0.26400758
    close_to "$(cell ab 1 bound)" 0.37 1e-9
    grep -qx '# first-power = 2' ab
    [ ! -s warnings ]
    nspt-series --coupling g2 convert ab >in-g2
    close_to "$(cell in-g2 1 bound)" 0.001712963 1e-9
    # 2/3 (1 + 3 x)/(1 + 2 x) = 2/3 + 2/3 x + ..., whose second term has the slopes -1/3 and 4/9.
    fails_with 0 'share a run' nspt-series --output ratio ratio a b
    row ratio 1 0.6666666667 0.00555556
    # It goes on with -4/3 x^2 + 8/3 x^3.
    nspt-resum --beta 10 --samples 2 ratio >sums
    close_to "$(cell sums 10 sum)" 0.7226666667 1e-9
    fails_with 1 'not 1 minus a loop' nspt-series log ratio
    # The logarithm of the loops' ratio is log(1 + 2 x) - log(1 + 3 x).
    nspt-series --loops ratio a b | nspt-series log >quotient
    row quotient 3 16.25 0.28160256
    nspt-series --loops product a b | nspt-series log >both
    row both 3 -24.25 0.28160256
}

@test "with its cross-covariance, a series over itself has no error" {
    geometric 2 >a
    awk '/^[0-9]/ { print $4, $5, $6, $7 }' a >cross
    nspt-series --cross cross ratio a a >one
    row one 0 1 0
    row one 3 0 0
    nspt-series --cross cross product a a >square
    row square 0 4 0.04
    sed -i '1s/^[^ ]*/1/' cross
    fails_with 1 'too large' nspt-series --cross cross ratio a a
    sed -i 1d cross
    fails_with 1 'needs 4 rows' nspt-series --cross cross ratio a a
}

@test "a change of coupling gives the known coefficients, and can be undone" {
    printf '# nc = 3\nn value error\n0 2 0\n1 1.2208 0.0036\n' >plaquette
    nspt-series --coupling g2 convert plaquette >in-g2
    row in-g2 1 0.0339111111 0.0001
    nspt-series --coupling alpha convert in-g2 >in-alpha
    row in-alpha 0 4.1887902048 0
    fails_with 1 'not in 1/beta' nspt-resum --beta 6 in-alpha
    fails_with 1 'different couplings' nspt-series ratio in-g2 in-alpha
    nspt-series --coupling beta convert in-alpha >back
    row back 1 1.2208 0.0036
    # Row n of the critical mass multiplies beta^-n.
    printf '# nc = 3\n# observable = critical-mass\nn value error\n1 -2.6057128 0\n' |
        nspt-series --coupling g2 convert >mass
    row mass 1 -0.4342854667 0
}

@test "extreme scales are kept or refused, and bad requests are named" {
    printf 'n value error\n0 1e-170 1e-172\n' >tiny
    printf 'n value error\n0 1e170 0\n' >huge
    printf 'n value error\n0 0 1\n' >zero
    nspt-series log tiny >logarithm
    close_to "$(cell logarithm 0 error)" 1e-172 1e-184
    fails_with 1 overflows nspt-series ratio huge tiny
    fails_with 1 'is zero' nspt-series ratio huge zero
    fails_with 1 '# nc' nspt-series --coupling g2 convert tiny
    fails_with 1 'observable = polyakov' nspt-series self-energy tiny
    fails_with 2 'one of' nspt-series tiny
    fails_with 2 'two series' nspt-series ratio tiny
    fails_with 2 'only product' nspt-series --loops log tiny
    fails_with 2 --coupling nspt-series convert tiny
}

@test "a root and a negative power in brackets, against the binomial series" {
    # 1 - a is 1/(1 + Q x), and (1 + Q x)^(1/2) has the third term Q^3/16.
    geometric 2 >a
    nspt-series --formula 'sqrt((1-a)^(-1))' a >root
    row root 3 0.5 0.0075
    nspt-series --formula 'sqrt(a^2)' a >same
    row same 2 8 0.12
    fails_with 1 'a root needs' nspt-series --formula 'sqrt(a)' a
    fails_with 2 'a root is written sqrt' nspt-series --formula 'a^(1/2)' a
}

@test "a divisor whose first term cancels, or is a joint series' leading zero, begins at its next" {
    geometric 2.0013 >a
    for k in 3 7 10; do
        nspt-series --formula "a^2/((1-a/$k)^$k-1+a)" a >quotient
        close_to "$(cell quotient 0 value)" "$(awk "BEGIN { printf \"%.12g\", 2 * $k / ($k - 1) }")" 1e-9
        grep -x '# first-power = 0' quotient
    done
    geometric 2 | nspt-series --formula 'x=1-a, y=a^2, z=a' >joint
    nspt-series --formula y/z joint >quotient
    row quotient 1 -4 0.04
    nspt-series --formula 'z^-2*y' joint | nspt-resum --beta 10 --samples 2 >sums
    close_to "$(cell sums 10 sum)" 1 1e-12
}
