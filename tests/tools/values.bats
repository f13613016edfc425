#!/usr/bin/env bats
# nspt-resum --evaluate against known sums, and short series against long ones.
# shellcheck disable=SC2154,SC2016  # bats' run sets stderr, and awk expands its own formulas

load ../support/helpers

RESULTS=$NSPT_SHARE/results

# series ORDERS COEFFICIENT [ERROR]: c multiplies beta^-k, as formulas of awk in k, f = (k - 1)!,
# and h, the coefficient of z^k in the root of 1 - z.
series() {
    awk "BEGIN {
        print \"# nc = 3\n# columns = n value error\"
        for (k = f = h = 1; k <= $1; f *= k++) {
            h *= (k - 1.5) / k
            c = $2
            printf \"%d %.17g %.17g\n\", k - 1, c, ${3:-0}
        }
    }"
}

# holds TABLE COUNT CONDITION: the table has so many rows, and all meet a condition of awk. In it
# v[NAME] is a column, x = 1/beta, and covers(METHOD, TRUTH) says that a finite estimate of the
# missing orders reaches the truth. The Pade approximant alone may be absent.
holds() {
    awk "
        function abs(a) { return a < 0 ? -a : a }
        function covers(m, truth, missing) {
            missing = v[m == \"value\" ? \"missing\" : m \"_missing\"]
            if ((v[m] missing) ~ /nan|inf/) return m == \"pade\"
            return abs(v[m] - truth) <= missing + 1e-14
        }
        function all_cover(t) { return covers(\"value\", t) && covers(\"sum\", t) && covers(\"pade\", t) }
        function borel(y, u, s) { for (u = -36; u < 5; u += 0.1) s += exp(u - exp(u)) / (y + exp(u)); return s / 10 }
        function principal(y, k, t, s) {
            for (k = t = 1; k < 200; k++) s += (t *= y / k) / k
            return exp(-y) * (s + log(y) + 0.5772156649015329)
        }
        \$2 == \"columns\" { for (i = 4; i <= NF; i++) name[i - 3] = \$i }
        !/^#/ {
            for (i = 1; i <= NF; i++) v[name[i]] = \$i
            x = 1 / \$1
            rows++
            if (!($3)) { print \"fails:\", \$0; bad = 1 }
        }
        END { exit bad || rows != $2 }" "$1"
}

# cuts_cover SERIES PLAQUETTE BETAS: at 4, 6 and 8 loops, every method reaches the value of the
# whole series, and the truncated sum reaches the longest one too.
cuts_cover() {
    nspt-resum --evaluate --beta "$3" --plaquette "$2" "$1" >full 2>/dev/null
    local order
    for order in 4 6 8; do
        nspt-resum --evaluate --beta "$3" --plaquette "$2" --order $order "$1" 2>/dev/null >short
        {
            sed -n '/^# columns/s/$/ full full_sum/p' short
            paste -d ' ' <(grep -v '^#' short) <(awk '!/^#/ { print $2, $7 }' full)
        } >both
        holds both 4 "v[\"sum_order\"] <= $order && all_cover(v[\"full\"]) &&
            covers(\"boosted\", v[\"full\"]) && covers(\"sum\", v[\"full_sum\"])"
    done
}

@test "cut to 4, 6 and 8 loops, the stored masses and their kappa cover the value of twelve" {
    local mass
    for mass in "$RESULTS/quenched-mass-L8.txt" "$NSPT_DATA/clover-mass-L4.txt" \
        "$RESULTS/critical-mass-L8.txt"; do
        # Any series defines a boosted coupling, and we have no long plaquette with a Wilson sea.
        grep -v '^# \(fermions\|nf\) ' "$RESULTS/pure-L8.txt" >plaquette
        cuts_cover "$mass" plaquette 6,6.4,7.4,9.6
        nspt-series --formula '1/(8+2*a)' "$mass" >kappa 2>/dev/null
        cuts_cover kappa plaquette 6,6.4,7.4,9.6
    done
}

@test "cut to 4, 6 and 8 loops, the stored plaquettes cover the value of all their orders" {
    cuts_cover "$RESULTS/pure-L8.txt" "$RESULTS/pure-L8.txt" 6,6.4,7.4,9.6
    cuts_cover "$RESULTS/staggered-L8.txt" "$RESULTS/staggered-L8.txt" 5.6,6,7,9
    cuts_cover "$RESULTS/symanzik-L8.txt" "$RESULTS/symanzik-L8.txt" 4.4,5,6,8
    cuts_cover "$RESULTS/iwasaki-L8.txt" "$RESULTS/iwasaki-L8.txt" 2.3,2.6,3,4
}

@test "eight loops of the plaquette meet the Monte Carlo value at weak coupling, which their sum misses" {
    nspt-resum --evaluate --beta 6.92 --order 8 "$RESULTS/pure-L12.txt" >values 2>/dev/null
    local w11
    w11=$(cell "$NSPT_SHARE/published/monte-carlo-pure.txt" 6.92 w11)
    holds values 1 "abs(1 - v[\"value\"] - $w11) < v[\"error\"] &&
        abs(1 - v[\"sum\"] - $w11) > v[\"error\"]"
}

# known COEFFICIENT SUM: from 4 to 16 orders, the estimates cover the sum.
known() {
    local order
    for order in 4 5 6 7 8 9 12 16; do
        series $order "$1" | nspt-resum --evaluate --beta 6,7,10,15 >values 2>/dev/null
        holds values 4 "all_cover($2)"
    done
}

@test "the estimates cover the sums of poles and of branch cuts" {
    known '5^k' '1 / (1 - 5 * x) - 1'
    known '2^k + 5^k / 50' '1 / (1 - 2 * x) + 0.02 / (1 - 5 * x) - 1.02'
    known '5^k * h' 'sqrt(1 - 5 * x) - 1'
    holds values 4 'v["error"] < 1e-3 && v["method"] == 1'
    known '5^k / k' '-log(1 - 5 * x)'
}

@test "the estimates cover sums with alternating signs, and with a change of sign at the eighth power" {
    known '(-5)^k / k' '-log(1 + 5 * x)'
    known '5^k * (1 - k / 8)' '1 / (1 - 5 * x) - 1 - 5 * x / 8 / (1 - 5 * x)^2'
    known '5^k * (1 / k - 1 / 8)' '-log(1 - 5 * x) - 5 * x / 8 / (1 - 5 * x)'
}

@test "the estimates cover the Borel sums of factorial growth" {
    known 'f * 0.8^k' 'principal(1.25 / x)'
    known '-f * (-1)^k' 'borel(1 / x)'
    holds values 4 'v["error"] < v["sum_missing"] / 10'
}

@test "Pade finds a pole, is left out near or beyond it, and passes one on the negative axis" {
    series 8 '5^k' >pole
    run --separate-stderr nspt-resum --evaluate --beta 4,5.1,10 --output values pole
    [[ $status -eq 0 && $stderr == *"beta = 4: "*pade-pole*no-value*"beta = 5.1: "*pade-pole* ]]
    [[ $stderr != *"beta = 10"* ]]
    holds values 3 'abs(v["pole"] - 5) < 1e-9'
    [ "$(cell values 4 value) $(cell values 4 pade) $(cell values 5.1 pade)" = "nan nan nan" ]
    [ "$(cell values 10 poles) $(cell values 10 spurious)" = "1 3" ]
    close_to "$(cell values 10 pade)" 1 1e-12
    nspt-table --select beta,sum_missing values >/dev/null
    series 8 '(-5)^k' | nspt-resum --evaluate --beta 4 >values
    close_to "$(cell values 4 value)" -0.555555555556 1e-11
}

@test "noise gives Pade no further pole, whether or not the errors admit to it" {
    local error
    for error in '1e-5 * c' 0; do
        series 12 '5^k * (1 + 1e-5 * sin(k * k))' "$error" |
            nspt-resum --evaluate --beta 6,7,10 >values 2>warnings
        [ ! -s warnings ]
        holds values 3 'v["poles"] == 1 && v["spurious"] == 3 && abs(v["pole"] - 5) < 1e-3 &&
            abs(v["pade"] - 5 * x / (1 - 5 * x)) < 1e-3'
    done
}

@test "noisy top orders leave the value and its error as they were" {
    series 8 '5^k / k' '1e-4 * c' | nspt-resum --evaluate --beta 7 >clean
    series 14 '5^k / k * (k > 8 ? 1 + 3^(k - 8) * sin(k * k) : 1)' \
        '5^k / k * (k > 8 ? 3^(k - 9) : 1e-4)' | nspt-resum --evaluate --beta 7 >noisy
    close_to "$(cell noisy 7 value)" "$(cell clean 7 value)" 1e-12
    close_to "$(cell noisy 7 error)" "$(cell clean 7 error)" 1e-8
}

@test "the statistical errors follow the covariance" {
    # The coefficients 2^k, with one common factor that is known to 1 %.
    awk 'BEGIN {
        print "# columns = n value error cov0 cov1 cov2 cov3 cov4 cov5"
        for (n = 0; n < 6; n++) {
            printf "%d %d %g", n, 2^(n + 1), 2^(n + 1) / 100
            for (m = 0; m < 6; m++) printf " %.17g", 2^(n + m + 2) / 1e4
            print ""
        }
    }' | nspt-resum --evaluate --beta 4 >values
    holds values 1 'abs(v["sum_error"] - 0.63 / 64) < 1e-8 && abs(v["pade_error"] - 0.01) < 1e-8'
}

@test "powers of the boosted coupling are summed exactly, from a series or a Monte Carlo value" {
    series 12 '3^k / k' >plaquette
    printf '# nc = 3\nbeta w11 w11_error\n8 0.5 0.001\n' >mc
    # P = 1 - a = 1 + log(1 - 3/beta), and x = 1/beta.
    awk 'BEGIN {
        print "# nc = 3\n# members = a,x\n# columns = n value error member"
        for (k = 1; k <= 12; k++) printf "%d %.17g 0 0\n%d %d 0 1\n", k - 1, 3^k / k, k - 1, k == 1
    }' >joint
    local power
    for power in -1 1 2; do
        nspt-series --formula "(x/(1-a))^($power)*(1+x/(1-a)/2)" joint >function
        nspt-resum --evaluate --beta 8,12 --plaquette plaquette --mc mc function >values 2>warnings
        grep -q 'beta = 12.*unused-option' warnings
        holds values 2 "abs(v[\"boosted\"] - (y = x / v[\"w11\"])^($power) * (1 + y / 2)) < 1e-9"
        close_to "$(cell values 8 w11)" 0.5 0
        close_to "$(cell values 12 w11)" 0.7123179275 1e-8
    done
    # y^2 + y^3/2 at y = 1/4 moves by (2 y^2 + 3 y^3/2) dP/P.
    close_to "$(cell values 8 boosted_error)" 2.97e-4 2e-6
}

@test "each member of a joint series has its value, in any coupling and from any first power" {
    series 10 '2^k' >plain
    nspt-series --formula 'z=1+a, inverse=1/a, square=a^2' plain >joint
    nspt-series --coupling alpha convert joint >converted
    local file
    for file in joint converted; do
        nspt-resum --evaluate --beta 6,10 $file >values
        holds values 6 '(a = 2 * x / (1 - 2 * x)) && v["error"] < v["value"] / 100 &&
            covers("value", v["member"] == 0 ? 1 + a : v["member"] == 1 ? 1 / a : a * a)'
    done
}

@test "--evaluate refuses what it cannot use" {
    series 6 '2^k' >plain
    fails_with 2 'give --beta' nspt-resum --evaluate plain
    fails_with 2 'for --evaluate' nspt-resum --beta 6 --order 4 plain
    fails_with 2 'takes no rule' nspt-resum --evaluate --beta 6 --rule global plain
    fails_with 2 'add --plaquette' nspt-resum --evaluate --beta 6 --mc plain plain
    local mass=$RESULTS/quenched-mass-L8.txt
    fails_with 1 'one theory' nspt-resum --evaluate --beta 6 --plaquette "$RESULTS/staggered-L8.txt" "$mass"
    fails_with 1 'gauge action' nspt-resum --evaluate --beta 6 --plaquette "$RESULTS/iwasaki-L8.txt" "$mass"
    fails_with 1 'of the plaquette' nspt-resum --evaluate --beta 6 --plaquette "$mass" "$mass"
    fails_with 1 'different theories' nspt-resum --evaluate --beta 6 --plaquette "$RESULTS/pure-L8.txt" \
        --mc "$NSPT_SHARE/published/monte-carlo.txt" "$mass"
    printf 'beta w11 w11_error\n6 0.4063 0.0001\n' >mc
    fails_with 0 swapped-plaquette nspt-resum --evaluate --beta 6 --plaquette "$RESULTS/pure-L8.txt" --mc mc "$mass"
    fails_with 1 overflows nspt-resum --evaluate --beta 1e-200 plain
    fails_with 0 no-value nspt-resum --evaluate --beta 6 --order 2 plain
    sed /^3/d plain >gap
    fails_with 1 'n = 3' nspt-resum --evaluate --beta 6 gap
    [ -z "$output" ]
}
