#!/usr/bin/env bats
# nspt-volume as a tool. tests/unit/test_volume.c checks the model and the size of the errors.
# shellcheck disable=SC2154  # bats' run sets stderr

load ../support/helpers

# volumes SCALE L...: files L4, L6, ... of pure SU(3) with f_1 alpha^2 = 100 / beta^2 and no other
# f_n, times SCALE. At the next order the running and C_G give the factor 2 b_0 ln L - b_1/b_0.
volumes() {
    local l
    for l in "${@:2}"; do
        awk -v s="$1" -v l="$l" 'BEGIN {
            pi2 = atan2(0, -1) ^ 2
            factor = 33 / (2 * pi2) * log(l) - 153 / (44 * pi2)
            print "# lattice = " l "\n# nc = 3\n# twist = xyzt\n# fermions = none\nn value error"
            printf "0 %.17g 0\n1 %.17g %g\n", 2 * s, (1.2 - 100 / l ^ 4) * s, 1e-4 * s
            printf "2 %.17g %g\n", (3 - 100 * factor / l ^ 4) * s, 1e-3 * s
        }' >"L$l"
    done
}

@test "a known effect is removed, with no warning, and the other tools take the result" {
    volumes 1 4 6 8 12
    nspt-volume --beta-terms 2 L8 L4 L12 L6 >limit 2>warnings
    close_to "$(cell limit 1 value)" 1.2 1e-12
    close_to "$(cell limit 2 value)" 3 1e-12
    close_to "$(cell limit 1 f)" 438.649084 1e-5
    close_to "$(cell limit 2 f)" 0 1e-8
    close_to "$(cell limit 2 shift)" 0 1e-10
    [ "$(cell limit 0 value) $(cell limit 0 error)" = "2 0" ]
    [ ! -s warnings ]
    grep -qx '# lattices = 4,6,8,12' limit
    grep -qx '# dof = 4' limit
    cat L4 L6 L8 L12 | sed 's/^# lattice/# nspt series 1\n&/' | nspt-volume --beta-terms 2 | cmp - limit
    nspt-higham limit | nspt-resum --beta 10 --samples 2 >sums
    close_to "$(cell sums 10 sum)" 0.215 1e-12
    nspt-renormalon limit >ratios
    close_to "$(cell ratios 2 value)" 1.25 1e-10
}

@test "--fix holds orders at their analytic or given values, and the data must agree" {
    volumes 1 4 6 8 12
    nspt-volume --beta-terms 2 --fix 0,1=1.2 L* >limit 2>warnings
    [[ $(cell limit 1 error) == 0 && ! -s warnings ]]
    close_to "$(cell limit 1 f)" 438.649084 1e-5
    fails_with 0 'do not follow the model' nspt-volume --fix 1,2 --output limit L*
    close_to "$(cell limit 1 value)" 1.220796 1e-6
    close_to "$(cell limit 2 value)" 2.960508 1e-6
    fails_with 1 'order 3 of this series has no analytic value' nspt-volume --fix 3 L*
    fails_with 2 'does not reach' nspt-volume --fix 3=9 L*
    sed -i 's/none/staggered\n# nf = 2/' L*
    fails_with 1 'order 1 of this series has no analytic value' nspt-volume --fix 1 L*
}

@test "a bias that all lattices share stays whole, and one of 1/L^4 is removed" {
    volumes 1 4 6 8 12
    local l
    for l in 4 6 8 12; do
        awk -v CONVFMT=%.17g -v l=$l '/^n / { $4 = "bias" } /^[012] / { $4 = $1 == 2 ? 0.01 + 1 / l ^ 4 : 0 } 1' L$l >B$l
    done
    nspt-volume B* >limit
    close_to "$(cell limit 2 bias)" 0.01 1e-12
    nspt-volume --fix 2=3 B* >limit
    close_to "$(cell limit 2 bias)" 0 0
    nspt-volume L4 B6 B8 B12 >limit
    run -1 grep -w bias limit
}

@test "each shift is the move under the option that it names" {
    volumes 1 4 6 8 12
    sed -i 's/^2 [^ ]*/2 2.1/' L4
    nspt-volume --beta-terms 1 L* >limit 2>warnings
    grep -q 'do not follow the model' warnings
    grep -q 'shift_l is over two errors' warnings
    local pair
    for pair in l:--min-l=6 beta:--beta-terms=0 dimension:--dimensions=4,6; do
        nspt-volume --beta-terms 1 "${pair#*:}" L* >other
        close_to "$(cell limit 2 "shift_${pair%:*}")" \
            "$(awk -v a="$(cell other 2 value)" -v b="$(cell limit 2 value)" 'BEGIN { printf "%.17g", a - b }')" 1e-12
    done
}

@test "--fits has the data, and a curve from the result to the smallest lattice" {
    volumes 1 4 6 8 12
    nspt-volume --min-l 6 --fits fits L* >limit
    [ "$(awk '$1 == 1 && $8 >= 0 { printf "%s:%s ", $2, $8 }' fits)" = "12:1 8:1 6:1 4:0 " ]
    awk '$1 == 1 && ($6 - 1.2 + 100 * $3) ^ 2 > 1e-20 { exit 1 }' fits
    [ "$(awk '$1 == 2 && $3 == 0 { print $6, $7 }' fits)" = "$(cell limit 2 value) $(cell limit 2 error)" ]
    [ "$(awk '$1 == 2 { l = $2 } END { print l }' fits)" = 4 ]
}

@test "exact Polyakov loops give the static self-energy 2.117274357 alpha" {
    local l
    for l in 8 12 16; do
        printf '# observable = polyakov\n# lattice = %s\n# nc = 3\n# twist = xyz\nn value error\n0 %s 0\n' \
            $l "$(nspt-oneloop --lattice $l --twist xyz polyakov | tail -n 1)" |
            nspt-series self-energy >"L$l"
    done
    nspt-volume --nf 0 --dimensions 1,3 L* | nspt-series --coupling alpha convert >limit
    close_to "$(cell limit 0 value)" 2.117274357 1e-5
    fails_with 0 'misses the fixed value' nspt-volume --nf 0 --output limit L*
    grep -qx '# dimensions = 1' limit
}

@test "the scale of the data does not matter" {
    volumes 1 4 6 8
    nspt-volume L* >unit
    local power
    for power in -170 170; do
        volumes "1e$power" 4 6 8
        fails_with 0 'covariance is left out' nspt-volume --output scaled L*
        close_to "$(cell scaled 2 error)" "$(cell unit 2 error)e$power" "1e$((power - 12))"
    done
}

@test "noise in the correlations does not pass for precision: p_0 is the weighted mean" {
    local series=("$NSPT_SHARE"/results/pure-L*.txt) mean error
    nspt-volume "${series[@]}" >limit
    read -r mean error < <(awk '$1 == "0" { w += $3 ^ -2; s += $2 * $3 ^ -2 }
        END { printf "%.17g %.17g\n", s / w, w ^ -0.5 }' "${series[@]}")
    close_to "$(cell limit 0 value)" "$mean" 1e-10
    close_to "$(cell limit 0 error)" "$error" 1e-12
}

@test "the paper's four volumes cannot fix the fit" {
    fails_with 0 'cannot fix the fit: no f_n' nspt-volume --output limit "$NSPT_SHARE"/published/plaquette-L*.txt
    [[ $stderr == *'name no twist'* && $stderr == *'cannot fix the fit at n ='* ]]
    grep -qx '# resolved = no' limit
}

@test "too few volumes or orders, and doubtful fixed orders, are named" {
    volumes 1 4 6 8
    fails_with 1 'cannot fix the fit' nspt-volume --output limit L4
    fails_with 1 'needs 3 volumes and has 2' nspt-volume --min-l 6 --dimensions 4,6 --output limit L*
    [ ! -e limit ]
    fails_with 0 'no degree of freedom' nspt-volume L4 L6
    sed -i '$d' L4 L6
    fails_with 0 'stops at n = 1' nspt-volume L*
    sed -i 's/^1 .*/1 1.2 0/' L*
    fails_with 0 'fixed to one value' nspt-volume L*
}

@test "anything but the volume must agree" {
    volumes 1 4 6
    local change
    for change in 's/xyzt/xyz/:twist = xyzt' '/twist/d:twist = xyzt' 's/nc = 3/nc = 4/:nc = ' \
        's/= 6$/= 6x6x6x12/:shapes' 's/= 6$/= 4/:same lattice' '/lattice/d:# lattice' \
        '1a # tau = 0.1:tau = ' '1a # coupling = alpha:not in 1/beta' '/^1 /d:n = 1 is missing'; do
        sed "${change%%:*}" L6 >other
        fails_with 1 "${change#*:}" nspt-volume L4 other
    done
    sed -i 's/none/staggered/' L4 L6
    fails_with 1 'beta_2 is known here only' nspt-volume --nf 2 --beta-terms 3 L4 L6
    sed -i '1a # observable = energy' L4 L6
    fails_with 1 'give --dimensions' nspt-volume --nf 2 L4 L6
    fails_with 2 'rising' nspt-volume --dimensions 6,4 L4 L6
}

@test "the beta function is that of the sea, whatever quark is measured on it" {
    mass() {
        printf '%s\n' "# lattice = $1" '# twist = xyzt' '# nc = 3' '# fermions = wilson' '# nf = 3' \
            '# observable = critical-mass' "${@:2}" 'n value error' "1 -2.$1 0.01" "2 -4.$1 0.01" "3 -9.$1 0.01"
    }
    for size in 4 6; do
        mass $size >plain$size
        mass $size '# representation = adjoint' '# sea-representation = fundamental' >valence$size
    done
    nspt-volume plain? >plain
    nspt-volume valence? >valence
    [ "$(cell valence 3 value)" = "$(cell plain 3 value)" ]
    grep -x '# representation = adjoint' valence
    [ "$(nspt-table --name-theory valence)" = 'SU(3), 3 Wilson flavours' ]
}

# Files L4, L6 and L8 of the mass and Z_V. The first order is the exact one. The second tends to -4.5
# or -2, and has the first one's effect of the volume times 1.5 + ln L. The members have the
# correlation 1/2.
bilinears() {
    local l
    for l in 4 6 8; do
        awk -v l=$l -v m="$(nspt-oneloop --lattice $l --twist xyzt critical-mass | tail -n 1)" \
            -v z="$(nspt-oneloop --lattice $l --twist xyzt zv | tail -n 1)" -v OFMT=%.17g 'BEGIN {
            print "# lattice = " l "\n# nc = 3\n# twist = xyzt\n# fermions = none\n# first-power = 0"
            print "# observable = bilinears\n# members = p,zv"
            print "n value error cov0_1 cov0_2 cov1_1 cov1_2 member"
            print 1, m, "1e-4 1e-8 0 5e-9 0 0"
            print 2, -4.5 + (m + 2.605713) * (1.5 + log(l)), "1e-4 0 1e-8 0 5e-9 0"
            print 1, z, "1e-4 5e-9 0 1e-8 0 1"
            print 2, -2 + (z + 1.044510) * (1.5 + log(l)), "1e-4 0 5e-9 0 1e-8 1"
        }' >L$l
    done
}

# entry FILE MEMBER N COLUMN
entry() {
    nspt-table --format bare --select member,n,"$4" "$1" | awk -v k="$2" -v n="$3" '$1 == k && $2 == n { print $3 }'
}

@test "a joint series is fitted member by member, and keeps their correlation" {
    bilinears
    fails_with 0 'zv: the data do not follow the model' nspt-volume --fits fits --output limit L*
    local l
    for l in 4 6 8; do
        awk '/members/ { $0 = "# prefix = zv" } /^n / { NF = 3 } /^[12] / { if (!$NF) next; NF = 3 } 1' L$l >zv$l
    done
    nspt-volume zv? >alone
    close_to "$(entry limit 1 2 value)" "$(cell alone 2 value)" 1e-12
    close_to "$(entry limit 1 2 shift_l)" "$(cell alone 2 shift_l)" 1e-12
    close_to "$(entry limit 0 2 cov1_2)" "$(awk "BEGIN { printf \"%.17g\", $(cell alone 2 cov2) / 2 }")" 1e-18
    [ "$(awk '$1 == 2 && $3 == 0 && $NF == 1 { print $6 }' fits)" = "$(entry limit 1 2 value)" ]
    fails_with 1 'only one is a joint series' nspt-volume L4 <(grep -v prefix zv6)
    fails_with 2 'all the members' nspt-volume --fix 2=-4.5 L*
}

@test "--one-loop removes the overshoot of the mass and Z_V, and its error covers the rest" {
    bilinears
    nspt-volume L* >plain
    awk "BEGIN { exit !($(entry plain 0 2 value) < -4.5 - 10 * $(entry plain 0 2 error)) }"
    nspt-volume --one-loop L* >limit 2>warnings
    [ ! -s warnings ]
    close_to "$(entry limit 0 1 value)" -2.605713 2e-6
    close_to "$(entry limit 1 1 value)" -1.044510 2e-6
    close_to "$(entry limit 0 2 value)" -4.5 "$(entry limit 0 2 model)"
    close_to "$(entry limit 1 2 value)" -2 "$(entry limit 1 2 model)"
    close_to "$(entry limit 0 2 model)" 0 0.01
    close_to "$(entry limit 0 1 cov1_1)" "$(awk "BEGIN { print $(entry limit 0 1 error) * $(entry limit 1 1 error) / 2 }")" 1e-13
}

# static LATTICE C1 [PREFIX]: a self-energy with its exact first order.
static() {
    local representation=fundamental
    [[ ${3:-f} == f ]] || representation=adjoint
    printf '# observable = polyakov\n# lattice = %s\n# nc = 3\n# twist = xyz\n# fermions = none\n# prefix = %s\nn value error\n0 %s 0\n1 %s 0.001\n' \
        "$1" "${3:-f}" "$(nspt-oneloop --lattice "$1" --twist xyz --representation $representation polyakov | tail -n 1)" "$2" |
        nspt-series self-energy
}

@test "--one-loop takes either static charge, and lattices of any length in time if there is no sea" {
    static 4 1.4 >L4
    static 6 -3 >L6
    static 6x6x6x12 -38.3 >T6
    static 4 -7 a >A4
    static 6 -19 a >A6
    nspt-volume --one-loop A? | nspt-series --coupling alpha convert >limit
    close_to "$(cell limit 0 value)" 4.7638673 1e-5
    nspt-volume --one-loop --fix 0 L? >limit 2>warnings
    run -1 grep volume-fixed warnings
    close_to "$(cell limit 0 value)" 1.0109240 2e-6

    # Another shape makes the result less certain, until one L has both shapes.
    fails_with 1 shapes nspt-volume L4 T6
    nspt-volume --one-loop L4 T6 >mixed
    fails_with 0 'no degree of freedom' nspt-volume --one-loop --output both L4 L6 T6
    awk "BEGIN { exit !($(cell mixed 1 model) > 3 * $(cell limit 1 model)) }"
    awk "BEGIN { exit !($(cell both 1 model) < 1.5 * $(cell limit 1 model)) }"
    fails_with 1 'needs 2 volumes and has 1' nspt-volume --one-loop L6 T6
    sed -i 's/= none/= staggered\n# nf = 4/' L4 L6 T6
    fails_with 1 shapes nspt-volume --one-loop L4 T6
    nspt-volume --one-loop L? >limit
}

@test "--one-loop refuses what its sums do not describe" {
    volumes 1 4 6
    fails_with 1 'is for the self-energy' nspt-volume --one-loop L?
    fails_with 2 'leave out --dimensions' nspt-volume --one-loop --dimensions 4 L?
    static 4 1.4 >L4
    static 6 -3 >L6
    local change
    for change in 's/prefix = f/prefix = a/:one loop gives' '/twist/d:needs the twist' \
        's/^1 \([^ ]*\) .*/1 \1 0 0 0 0/:only the lowest order may be exact'; do
        fails_with 1 "${change#*:}" nspt-volume --one-loop <(sed "${change%%:*}" L4) <(sed "${change%%:*}" L6)
    done
}

# running_static B0: files L8, L16 and L32 of a self-energy whose 1/L term runs with this b_0.
running_static() {
    local l
    for l in 8 16 32; do
        awk -v l=$l -v b0="$1" -v c="$(nspt-oneloop --lattice ${l}x${l}x${l}x2 --twist xyz polyakov | tail -n 1)" 'BEGIN {
            print "# lattice = " l "\n# nc = 3\n# twist = xyz\n# fermions = none\n# observable = self-energy\nn value error"
            c /= 2
            printf "0 %.12g 1e-6\n1 %.12g 1e-6\n", c, 2.5 + (c - 1.010924) * (1.5 + b0 * log(l))
        }' >L$l
    done
}

@test "--free-beta0 finds the beta_0 of the logarithms, right or wrong" {
    running_static 0.8358998
    nspt-volume --one-loop --free-beta0 L* >fitted
    [ "$(cell fitted 0 theory)" = 11 ]
    within_sigma 1 "$(cell fitted 0 value)" "$(cell fitted 0 error)" 11
    running_static 1.6717996
    nspt-volume --one-loop --free-beta0 L* >fitted
    within_sigma 1 "$(cell fitted 0 value)" "$(cell fitted 0 error)" 22
    far_from "$(cell fitted 0 value)" 11 "$(awk "BEGIN { print 3 * $(cell fitted 0 error) }")"
    fails_with 1 'cannot fix beta_0' nspt-volume --one-loop --free-beta0 L8 L16
    fails_with 2 'needs --one-loop' nspt-volume --free-beta0 L*
    running_static -1
    fails_with 1 'cannot fix beta_0' nspt-volume --one-loop --free-beta0 L*
}
