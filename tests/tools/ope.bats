#!/usr/bin/env bats
# nspt-resum, nspt-condensate, nspt-renormalon and nspt-chiral against the paper and known answers.
# shellcheck disable=SC2154  # bats' run sets stderr

load ../support/helpers

PUBLISHED=$NSPT_SHARE/published
MC=$PUBLISHED/monte-carlo.txt
L48=$PUBLISHED/plaquette-L48.txt

# sums L [OPTION...]
sums() {
    nspt-resum --beta 5.3,5.35,5.415,5.5,5.6 --samples 20 "$PUBLISHED/plaquette-L$1.txt" "${@:2}"
}

@test "resum gives every published nbar and sum at L = 24 and 48" {
    sums 24 >L24
    sums 48 >L48
    local size beta sum error nbar term checked=0
    while read -r size beta sum error nbar term; do
        [[ $size == 24 || $size == 48 ]] || continue
        [ "$(cell "L$size" "$beta" nbar)" = "$nbar" ]
        close_to "$(cell "L$size" "$beta" sum)" "$sum" "$error"
        close_to "$(cell "L$size" "$beta" term)" "$term" 4e-6
        checked=$((checked + 1))
    done <"$PUBLISHED/published-sums.txt"
    [ "$checked" -eq 10 ]
}

@test "the global minimum at L = 24, beta = 5.3 is 33" {
    sums 24 --rule global >all
    [ "$(cell all 5.3 nbar)" = 33 ]
}

@test "with the paper's weights the average at L = 48 is 2.99(13), and the other volumes are as recomputed" {
    local size expected
    for size in 24 28 32 48; do
        sums $size | nspt-condensate --mc "$MC" --summary --weights own >summary
        expected=$(awk -v size=$size '$1 == size { print $NF }' "$PUBLISHED/published-condensate.txt")
        [ "$(awk '$1 == "average" { printf "%.2f(%.0f)", $2, 100 * $3 }' summary)" = "$expected" ]
    done
    [ "$expected" = "2.99(13)" ]
    within_sigma 1 "$(cell summary slope value)" 0 3.1 0.25
    within_sigma 1 "$(cell summary slope-a6 value)" 0 3.4 0.4
}

@test "the ambiguities at L = 48 round to the published ones" {
    sums 48 | nspt-condensate --mc "$MC" >points
    close_to "$(cell points 5.415 ambiguity)" 0.3 0.05
    close_to "$(cell points 5.5 ambiguity)" 0.5 0.05
    close_to "$(cell points 5.6 ambiguity)" 0.6 0.05
}

@test "a known SU(2) condensate with an offset and an a^6 term comes back" {
    awk 'BEGIN {
        pi = atan2(0, -1)
        print "beta sum error ambiguity" >"sums"
        print "beta w11 w11_error r0 r0_error" >"mc"
        for (r0 = 2; r0 <= 6; r0++) {
            beta = 2 + r0 / 10
            scaled = 1e-4 + 3 / r0^4 - 2 / r0^6
            subtraction = scaled * pi^2 / 24 / (1 + 17 / (11 * pi^2 * beta))
            print beta, 0.3, 0, 0 >"sums"
            printf "%g %.17g 0 %d 0\n", beta, 0.7 - subtraction, r0 >"mc"
        }
    }'
    nspt-condensate --mc mc --nc 2 --nf 0 --summary --curves curves sums >summary
    close_to "$(cell summary slope-a6 value)" 3 1e-9
    close_to "$(cell summary slope-a6 a6)" -2 1e-8
    close_to "$(cell summary slope-a6 intercept)" 1e-4 1e-11
    # The only error is the 6 % of C_G, which no number of points can reduce.
    close_to "$(cell summary slope-a6 error_correlated)" 0.18 1e-6
    [ "$(grep -c '^1 ' curves)" -eq 41 ]
    awk '$1 == 1 && ($3 - 1e-4 - 3 * $2 + 2 * $2 ^ 1.5) ^ 2 > 1e-20 { exit 1 }' curves
    # The error of a line through two points, in row 21, which is at a4 = 0.55 / 2^4.
    nspt-condensate --mc mc --nc 2 --nf 0 --beta-max 2.3 --curves curves sums >points
    close_to "$(awk '$1 == 0 && ++row == 21 { print $4 }' curves)" "$(awk -v a="$(cell points 2.2 scaled_error)" \
        -v b="$(cell points 2.3 scaled_error)" \
        'BEGIN { w = (0.55 / 16 - 1 / 81) / (1 / 16 - 1 / 81); print sqrt((w * a) ^ 2 + ((1 - w) * b) ^ 2) }')" 1e-7
}

@test "terms that still fall are flagged through to the condensate" {
    head -n 17 "$L48" >short
    run --separate-stderr nspt-resum --beta 5.415,5.5,5.6 --samples 20 --output short-sums short
    [[ $status -eq 0 && $stderr == *"still falling"* ]]
    [ "$(cell short-sums 5.5 falling)" = 1 ]
    run --separate-stderr nspt-condensate --mc "$MC" --output points short-sums
    [[ $stderr == *"still falling"* && $stderr != *"P was"* ]]
    [ "$(cell points 5.5 falling)" = 1 ]
    nspt-condensate --mc "$MC" --summary short-sums >summary
    [ "$(cell summary average falling)" = 1 ]
    sums 48 2>warnings | nspt-condensate --mc "$MC" --summary >summary 2>>warnings
    [ "$(cell summary average falling)" = 0 ]
    [ ! -s warnings ]
}

# renormalon ORDERS: pure SU(3) with p_n = r^n Gamma(n + 1 + 4 b)/Gamma(1 + 4 b), a bias of a
# thousandth of p_1, and shifts as from nspt-volume.
renormalon() {
    printf '%s\n' '# nc = 3' '# fermions = none' 'n value error bias shift_l shift_beta'
    awk -v OFMT=%.17g -v orders="$1" 'BEGIN {
        for (p = 1; n < orders; p *= 33 / (16 * atan2(0, -1) ^ 2) * (++n + 204 / 121))
            print n + 0, p, 1e-6 * p, (n == 1) * 1e-3 * p, "nan", -(n == 0) * 1e-4
    }'
}

@test "on a pure renormalon the three rules agree, and each order gives its normalisation" {
    renormalon 40 >series
    nspt-resum --rule predicted --samples 20 series >sums
    [ "$(nspt-table --format bare --select nbar,nbar_first,nbar_global,falling sums | xargs)" = \
        "24 24 24 0 26 26 26 0 28 28 28 0 30 30 30 0 32 32 32 0" ]
    nspt-renormalon series >ratios
    close_to "$(cell ratios 39 norm)" 2.0943951 1e-7
    close_to "$(cell ratios 39 norm_error)" 2.0943951e-6 1e-13
    # 4 (beta_1^2 - beta_0 beta_2)/beta_0^4 - 4 b is 20.09.
    close_to "$(cell ratios 39 norm_nlo)" 1.4021 1e-4
    fails_with 1 "give --nc" nspt-resum --rule predicted --beta 6 <(grep -v '# nc' series)
}

@test "the predicted rule ends the paper's sums at 27 or 28, and says how far the others lie" {
    nspt-resum --rule predicted --beta-from "$MC" --samples 20 "$L48" >ours
    sums 48 >first
    [ "$(nspt-table --format bare --select nbar,nbar_first ours | xargs)" = "27 33 27 33 27 33 28 33 28 33" ]
    [ "$(cell ours 5.6 sum) $(cell ours 5.6 rule_shift)" = \
        "$(cell first 5.6 sum_predicted) $(cell first 5.6 rule_shift)" ]
    close_to "$(cell first 5.6 rule_shift)" \
        "$(awk '/^(29|3[0-3]) / { s += $2 / 5.6 ^ ($1 + 1) } END { print s }' "$L48")" 1e-9
    fails_with 2 "leave one out" nspt-resum --beta 6 --beta-from "$MC" "$L48"
}

@test "a p_1 near zero does not end the sum, and a minimum in the noise is flagged" {
    awk 'BEGIN {
        print "n value error"
        split("2 -0.074 -0.84 -2.72 -6.5", first)
        for (n = 0; n < 30; n++)
            print n, p = n < 5 ? first[n + 1] : p * (n < 10 ? 2.5 : n / 4), 1e-4 * (p < 0 ? -p : p)
    }' >series
    nspt-resum --beta 6.05 --samples 100 series >sums
    [ "$(nspt-table --format bare --select nbar,nbar_low,nbar_high,falling sums)" = "24 24 24 0" ]
    nspt-resum --beta 6 --samples 100 series >sums
    close_to "$(cell sums 6 sum)" 0.3239 5e-5
    awk '$1 + 0 > 20 { $3 = -$2 } 1' series >noisy
    fails_with 0 "is no minimal term" nspt-resum --beta 6 --samples 100 --output sums noisy
    [ "$(cell sums 6 falling) $(cell sums 6 lost)" = "1 1" ]
}

@test "the budget of the condensate has each shift of the sum, and names those that are not known" {
    local mc=$PUBLISHED/monte-carlo-pure.txt part
    renormalon 40 | nspt-resum --rule predicted --beta 6 --samples 20 >ours
    nspt-condensate --mc "$mc" --summary ours >summary
    # A shift of the sum moves the condensate by 36/pi^2 5.368^4 (1 + 306/(88 pi^2 6)) = 3206.5.
    close_to "$(cell summary average tau_bias)" 0.049994 2e-6
    close_to "$(cell summary average volume)" 0.053442 2e-6
    close_to "$(cell summary average total)" "$(for part in error_correlated tau_bias volume rule_shift; do
        cell summary average $part
    done | awk '{ s += $1 ^ 2 } END { printf "%.10g", sqrt(s) }')" 1e-6
    run -1 grep not-known summary

    sums 24 >L24
    sums 48 | nspt-condensate --mc "$MC" --summary >summary
    grep -x '# not-known = tau_bias,volume' summary
    sums 48 | nspt-condensate --mc "$MC" --summary --beta-min 5.6 --beside L24 >summary
    grep -x '# not-known = tau_bias' summary
    # The published sums differ by 0.00027(1), and the factor is 2683.
    close_to "$(cell summary average volume)" 0.72 0.06
    fails_with 1 "the same lattice" nspt-condensate --mc "$MC" --beside L24 L24
    sed 's/nf = 2/nf = 4/' L24 >other
    fails_with 1 "nf = 4" nspt-condensate --mc "$MC" --beside other <(sums 48)
}

@test "the Monte Carlo data may name the range, and a known condensate gives the sums to expect" {
    local mc=$PUBLISHED/monte-carlo-pure.txt
    renormalon 40 | nspt-resum --rule predicted --beta-from "$mc" --samples 20 >whole
    [ "$(nspt-table --format bare --select beta whole | xargs)" = "5.7 5.8 5.95 6 6.07 6.2" ]
    renormalon 40 | nspt-resum --rule predicted --beta-from "$mc" --weak --samples 20 >weak
    nspt-condensate --mc "$mc" whole >points
    [ "$(nspt-table --format bare --where used=1 --select beta points | xargs)" = "5.8 5.95 6 6.07 6.2" ]
    nspt-condensate --mc "$mc" --expect "$(cell points 6.2 value),0" whole >compared
    close_to "$(cell compared 6.2 difference)" 0 1e-15
    # The estimate of the missing terms covers them.
    renormalon 20 | nspt-resum --rule predicted --beta-from "$mc" --weak --samples 20 >short 2>warnings
    within_sigma 1 "$(cell short 6.4 tail)" "$(cell short 6.4 tail_error)" \
        "$(awk "BEGIN { print $(cell weak 6.4 sum) - $(cell short 6.4 sum) }")"
    nspt-condensate --mc "$mc" --expect 3.15,0.18 short >compared 2>>warnings
    [ ! -s warnings ]
    close_to "$(cell compared 6.4 condensate)" 9.09e-5 1e-7
    close_to "$(cell compared 6.92 expected)" 0.3332729 1e-7
}

# strayed PULL: p_0 to p_2 of pure SU(3), all off by so many errors, which are fully correlated.
strayed() {
    printf '%s\n' '# nc = 3' '# fermions = none' '# lattice = 8' 'n value error cov0 cov1 cov2 bias'
    awk -v OFMT=%.17g -v pull="$1" 'BEGIN {
        for (n = split("2 1.220796 3", p) - 3; n < 3; n++)
            print n, p[n + 1] + pull * (e = 0.01 * 2 ^ n), e, 0.01 * e, 0.02 * e, 0.04 * e, pull * e
    }'
}

@test "the known orders take their share of the noise and of the bias out of the others" {
    strayed 2 | nspt-resum --beta 10 --samples 2 --use-known >controlled
    grep -x '# controls = 0,1' controlled
    # Two measurements of a unit noise, each to a tenth, leave 1/201 of it and of its variance.
    close_to "$(cell controlled 10 sum)" "$(awk 'BEGIN { printf "%.12g", 0.21520796 + 8e-5 / 201 }')" 1e-8
    close_to "$(cell controlled 10 bias)" 3.98010e-7 1e-12
    close_to "$(cell controlled 10 error)" 2.82138e-6 1e-11
    # At infinite volume p_2 = 2.960508 is known too.
    strayed 0 | sed 's/lattice = 8/lattices = 6,8/' >infinite
    fails_with 0 'p_2 is 8.1 errors from its analytic value' nspt-resum --beta 10 --samples 2 --use-known --output controlled infinite
    close_to "$(cell controlled 10 sum)" 0.21516847 1e-8
    sed '1i# tau = 0.1' infinite >finite-tau
    fails_with 1 'at tau = 0' nspt-resum --beta 10 --use-known finite-tau
    cmp <(sums 48) <(sums 48 --use-known)
}

@test "the bootstrap repeats with its seed, and its samples can be written" {
    sums 48 --samples-output samples >first
    sums 48 | cmp - first
    sums 48 --seed 2 >second
    [ "$(cell first 5.3 bootstrap)" != "$(cell second 5.3 bootstrap)" ]
    close_to "$(awk '$1 == 5.3 { s += $3 } END { printf "%.17g", s / 20 }' samples)" \
        "$(cell first 5.3 bootstrap)" 1e-14
    fails_with 2 "same place" sums 48 --samples-output -
}

@test "resum names a missing order, a repeated one and an invalid covariance" {
    grep -v '^7 ' "$L48" >gap
    fails_with 1 "n = 7 is missing" nspt-resum --beta 5.5 gap
    printf 'n value error\n0 2 0\n1 1 0\n0 2 0\n' >twice
    fails_with 1 "twice:4: order n = 0 is also on line 2" nspt-resum --beta 5.5 twice
    printf 'n value error cov0 cov1\n0 2 1 1 2\n1 1 1 2 1\n' >invalid
    fails_with 1 "nspt-higham" nspt-resum --beta 5.5 invalid
}

@test "errors keep their size at any scale, and a zero variance has no covariance" {
    local power
    for power in -170 170; do
        printf 'n value error\n0 2e%d 3e%d\n1 40e%d 40e%d\n' $power $((power - 2)) $((power - 1)) \
            $((power - 2)) >scaled
        nspt-resum --beta 10 --samples 3200 scaled >sums
        close_to "$(cell sums 10 error)" "5e$((power - 3))" "1e$((power - 15))"
        close_to "$(cell sums 10 bootstrap_error)" "5e$((power - 3))" "0.25e$((power - 3))"
        nspt-renormalon --nc 3 --nf 0 scaled >ratios
        close_to "$(cell ratios 1 error)" 0.2022375 1e-7
    done
    printf 'n value error cov0 cov1\n0 2 0 0 0.1\n1 1 1 0.1 1\n' >invalid
    fails_with 1 "nspt-higham" nspt-resum --beta 5.5 invalid
}

@test "a series of 2048 orders is summed, and bootstrapped around its minimal term" {
    # At beta = 1 the terms are 1 + (n - 1000)^2/1e6.
    awk -v OFMT=%.10g 'BEGIN {
        print "n value error"
        for (n = 0; n < 2048; n++)
            print n, 1 + (n - 1000) ^ 2 / 1e6, 1e-8
    }' >long
    fails_with 0 'from n = 951 to 1050' nspt-resum --beta 1 --samples 800 --output sums long
    [ "$(cell sums 1 nbar) $(cell sums 1 nbar_share)" = "1000 1" ]
    close_to "$(cell sums 1 sum)" 1334.8335 1e-9
    close_to "$(cell sums 1 bootstrap)" 1334.8335 5e-8
    close_to "$(cell sums 1 bootstrap_error)" 3.164e-7 3.2e-8
    nspt-resum --beta 6 --samples 2 long >sums
    [ "$(cell sums 6 nbar)" = 2047 ]
}

@test "the range of beta and the error of C_G are options" {
    sums 48 >all
    nspt-condensate --mc "$MC" all >points
    run --separate-stderr nspt-condensate --mc "$MC" --summary --beta-min 5.5 --beta-max 5.5 \
        --output summary all
    [[ $stderr == *"slope is left out"* && $stderr == *"average has no lattice spacing to spare"* ]]
    close_to "$(cell summary average value)" "$(cell points 5.5 value)" 1e-12
    nspt-condensate --mc "$MC" --cg-error 0 all >points
    close_to "$(cell points 5.6 error)" 0.139 0.005
    fails_with 1 "no beta lies" nspt-condensate --mc "$MC" --beta-min 6 all
}

@test "condensate names a beta with no Monte Carlo row, and another theory" {
    sums 48 >all
    grep -v '^5.35' "$MC" >gap
    fails_with 1 "beta = 5.35 has no Monte Carlo row in gap" nspt-condensate --mc gap all
    sed 's/staggered/wilson/' "$MC" >wilson
    fails_with 1 "fermions = wilson" nspt-condensate --mc wilson all
    fails_with 1 "one theory" nspt-condensate --mc "$MC" --nf 3 all
    fails_with 1 "another representation" nspt-condensate --mc "$MC" --representation adjoint all
    sed '1a # flow-time = 1' all >flowed
    fails_with 1 "flow time" nspt-condensate --mc "$MC" flowed
    grep -v '# nf' all >bare
    grep -v '# nf' "$MC" >bare-mc
    fails_with 1 "give --nf" nspt-condensate --mc bare-mc bare
}

@test "P in place of w11 draws a warning" {
    awk '!/^#/ { $2 = 1 - $2 } 1' "$MC" >swapped
    sums 48 | nspt-condensate --mc swapped 2>warnings
    grep -q "swapped:11: .*P was probably given for w11" warnings
}

@test "the ratios at L = 48 stand beside the prediction" {
    nspt-renormalon "$L48" >ratios
    close_to "$(cell ratios 30 lo)" 0.18364 5e-6
    # 29/(16 pi^2) x (1 + 138/841), from beta_0 = 29/3 and beta_1 = 230/3.
    close_to "$(cell ratios 10 nlo)" 0.213779 1e-6
    close_to "$(cell ratios 3 value)" 1.001157 1e-6
    [ "$(grep -vc '^#' ratios)" -eq 35 ]
}

@test "renormalon flags a ratio over noise, and takes the theory from options" {
    printf 'n value error\n0 2 0\n1 1 0.5\n2 3 1\n' >noisy
    fails_with 1 "give --nc" nspt-renormalon noisy
    fails_with 1 "not asymptotically free" nspt-renormalon --nc 2 --nf 11 noisy
    # Two adjoint flavours have beta_0 = Nc.
    nspt-renormalon --nc 8 --nf 2 --representation adjoint noisy >ratios
    close_to "$(cell ratios 1 lo)" 0.405285 1e-6
    nspt-renormalon --nc 2 --nf 0 noisy >ratios 2>warnings
    [ "$(cell ratios 1 weak)$(cell ratios 2 weak)" = 01 ]
    grep -q "n = 2 is the first" warnings
}

@test "chiral recovers polynomials, with gaps and in any order, and condensate reads the result" {
    awk 'BEGIN { print "beta,mass,w11,w11_error,r0,r0_error" }
        !/^#/ { for (m = 0.06; m > 0.005; m -= 0.01)
            printf "%g,%g,%.12f,%g,%s\n", $1, m, $2 - m / 5 + m * m, $3,
                (m > 0.055 ? "," : ($4 - 9 * m) "," $5) }' "$MC" >masses.csv
    nspt-chiral --fits fits masses.csv >limits
    close_to "$(cell limits 5.5 w11)" 0.55128 1e-10
    close_to "$(cell limits 5.5 r0)" 4.17 1e-10
    [ "$(cell limits 5.5 w11_degree) $(cell limits 5.5 r0_degree)" = "2 1" ]
    [ "$(cell limits 5.5 w11_points) $(cell limits 5.5 r0_points)" = "6 5" ]
    close_to "$(cell fits w11 c2)" 1 1e-6
    sums 48 | nspt-condensate --mc limits >ours
    sums 48 | nspt-condensate --mc "$MC" >theirs
    close_to "$(cell ours 5.6 value)" "$(cell theirs 5.6 value)" 1e-6
    nspt-chiral --recipe envelope masses.csv >limits
    within_sigma 1 "$(cell limits 5.5 w11)" "$(cell limits 5.5 w11_error)" 0.55128
    sums 48 >all
    fails_with 1 "use nspt-chiral first" nspt-condensate --mc masses.csv all
}

@test "chiral refuses one mass and warns of two" {
    printf 'beta mass w11 r0\n5.5 0.1 0.54(1) 3.0(1)\n' >masses
    fails_with 1 "w11 at beta = 5.5: an extrapolation needs at least two" nspt-chiral masses
    echo '5.5 0.2 0.53(1) 2.0(1)' >>masses
    nspt-chiral masses >limits 2>warnings
    close_to "$(cell limits 5.5 r0)" 4 1e-12
    grep -q "two masses only" warnings
}

@test "--cg known takes C_G to beta_2 with that term as its error, and keeps the paper's where beta_2 is unknown" {
    printf '%s\n' '# nc = 3' '# fermions = none' 'beta sum error ambiguity' '6 0.4 0 0' >pure
    printf '%s\n' 'beta w11 w11_error r0 r0_error' '6 0.59 0 2 0' >mc
    nspt-condensate --mc mc --cg=known pure >known
    # 1/C_G = 1 + (102/11) a - (6299.9/11) a^2, with a = 1/(16 pi^2) at beta = 6.
    close_to "$(cell known 6 value)" "$(awk 'BEGIN { print 36 / 9.8696044 * 16 * 0.01 * (1 + 0.058720 - 0.022967) }')" 2e-6
    close_to "$(cell known 6 error)" "$(awk 'BEGIN { print 36 / 9.8696044 * 16 * 0.01 * 0.022967 }')" 2e-6
    grep -x '# cg-terms = 3' known
    nspt-condensate --mc mc --cg known --cg-error 0 pure >exact
    [ "$(cell exact 6 error)" = 0 ]
    sums 48 >L48
    diff <(nspt-condensate --mc "$MC" L48) <(nspt-condensate --mc "$MC" --cg known L48 | grep -v cg-terms)
}

@test "Monte Carlo rows at another mass or with other flavours than the series are refused" {
    sums 48 --beta 5.6 >L48
    with() { printf '%s\n' "beta $1 w11 w11_error r0 r0_error" "5.6 $2 0.5653 1e-4 5.1 0.01" >mc && nspt-condensate --mc mc L48; }
    fails_with 1 'mass = 0.05, and the series has 0; take them to zero mass with nspt-chiral' with mass 0.05
    fails_with 1 nspt-chiral with am 0.01
    fails_with 1 'nf = 4, and the series has 2' with nf 4
    with mass 0
    with nf 2
}

@test "plaquettes of another action draw warnings of the sign and of chi2, and the paper's draw neither" {
    sums 48 >L48
    fails_with 0 '' nspt-condensate --summary --mc "$MC" L48
    [[ $stderr != *negative-condensate* && $stderr != *scaling-misfit* ]]
    awk '!/^#/ { $2 += 0.03 } 1' "$MC" >other
    fails_with 0 '[negative-condensate]' nspt-condensate --summary --mc other L48
    [[ $stderr == *'average has chi2/dof'*'[scaling-misfit]'* ]]
}

@test "a spreadsheet may call w11 the plaquette, define beta in its heading, and group digits in an unused column" {
    sums 48 --beta 5.5,5.6 >L48
    printf '%s\n' 'Ensemble,beta = 6/g^2,Plaquette,Plaquette error,r0/a,r0/a error,N_cfg,Comment' \
        'A1,5.5,0.55128,3e-05,4.17,0.02,"12,000",' 'A3,5.6,0.56526,5e-05,5.14,0.01,8000,"new, Nov"' >sheet.csv
    nspt-condensate --mc "$MC" L48 >expected
    nspt-condensate --mc sheet.csv L48 | cmp expected
    sed -i 's/4\.17/"4,170"/' sheet.csv
    fails_with 1 "sheet.csv:2: ambiguous number: the comma in '4,170' of column r0" nspt-condensate --mc sheet.csv L48
}

@test "with many flavours the default couplings stay weak, and a sum that no plaquette can be draws a warning" {
    sed 's/^# nf = 2/# nf = 12/' "$L48" >many
    fails_with 0 '[strong-coupling]' nspt-resum --samples 20 --output sums many
    [ "$(nspt-table --format bare --select beta sums | xargs)" = '5 5.5 6 6.5 7' ]
    [[ $stderr != *impossible-sum* ]]
    fails_with 0 '[impossible-sum]' nspt-resum --samples 20 --beta 1.5 many
}

@test "rows at one mass, or at one lattice spacing, do not test the form of a fit" {
    printf '%s\n' 'beta mass w11 w11_error r0 r0_error' '5.6 0.01 0.560 1e-3 5 0.1' '5.6 0.01 0.561 1e-3 5.1 0.1' \
        '5.6 0.02 0.55 1e-3 4 0.1' '5.6 0.02 0.551 1e-3 4.1 0.1' >masses
    fails_with 0 '[chiral-untested]' nspt-chiral --output limit masses
    close_to "$(cell limit 5.6 w11)" 0.5705 1e-9
    sed 's/^5.5 0.55128 3e-05 4.17/5.5 0.55128 3e-05 5.14/' "$MC" >spacings
    sums 48 >L48
    fails_with 0 'slope has no lattice spacing to spare' nspt-condensate --summary --mc spacings L48
}
