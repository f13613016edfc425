#!/usr/bin/env bats
# Z_V, Z_A and Z_P/Z_S from the zero modes, against one-loop perturbation theory.

load ../support/helpers

# In infinite volume Z = 1 - g0^2 C/(16 pi^2) (b0 + b1 c_sw + b2 c_sw^2), with the quark's Casimir C.
# The b are from github.com/sunpho84/tranalisi, projects/MOM2/corrections.hpp.
declare -gA B=(
    [wilson zv]='20.617799 -4.745565 -0.543168'
    [wilson za]='15.796283 0.247828 -2.251366'
    [wilson zps]='9.643031 -9.986785 3.416396'
    [symanzik zv]='16.602887 -4.228102 -0.464136'
    [symanzik za]='12.539574 0.197252 -2.020269'
    [symanzik zps]='8.126625 -8.850707 3.112266'
    [iwasaki zv]='11.099398 -3.326431 -0.336411'
    [iwasaki za]='8.191804 0.124410 -1.610003'
    [iwasaki zps]='5.815189 -6.901682 2.547185'
)

# simulate ACTION TAU. At this order lm has no error from the time step.
simulate() {
    local L
    for L in 6 10; do
        nspt-evolve --lattice $L --twist xyzt --gauge-action "$1" --order 1 --integrator lm --tau "$2" \
            --steps 2400 --seed $L --fields fields$L --fields-every 20 >/dev/null
    done
}

# agrees ACTION CSW REPRESENTATION CASIMIR, after a straight line in 1/L^2.
agrees() {
    local L z value error known
    for L in 6 10; do
        nspt-measure --observable bilinears --csw "$2" --representation "$3" fields$L >history$L
    done
    for z in zv za zps; do
        for L in 6 10; do
            nspt-average --prefix $z --skip 200 history$L | nspt-table --format bare --select value,error
        done >means
        read -r value error < <(awk '{ w = (NR == 1 ? -36 : 100) / 64; v += w * $1; e += (w * $2) ^ 2 }
            END { print v, sqrt(e) }' means)
        known=$(awk "{ print -6 * $4 / (16 * atan2(0, -1) ^ 2) * (\$1 + \$2 * $2 + \$3 * $2 ^ 2) }" <<<"${B[$1 $z]}")
        echo "# $1, c_sw = $2, $3: $z = $value +- $error, and $known is known" >&3
        within_sigma 4 "$value" "$error" "$known"
        close_to "$error" 0 "$(awk "BEGIN { print 0.004 * $4 }")"
    done
}

@test "one loop with Wilson gluons: Wilson quarks in both representations, and clover quarks" {
    simulate wilson 0.4
    agrees wilson 0 fundamental 4/3
    agrees wilson 0 adjoint 3
    agrees wilson 1 fundamental 4/3
}

@test "one loop with Symanzik gluons and clover quarks" {
    simulate symanzik 0.25
    agrees symanzik 1 fundamental 4/3
}

@test "one loop with Iwasaki gluons and clover quarks" {
    simulate iwasaki 0.15
    agrees iwasaki 1 fundamental 4/3
}
