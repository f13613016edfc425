#!/usr/bin/env bats
# Z_V, Z_A and Z_P/Z_S from the zero modes: their history, their joint series, and the sea's mass.

load ../support/helpers

CHAIN=(nspt-evolve --lattice 2 --nc 2 --twist xyz --integrator lm --tau 0.2 --threads 1 --fields -)

measure() {
    nspt-measure --threads 1 --observable bilinears "$@"
}

# member NAME FILE
member() {
    nspt-series --formula "$1" "$2" --output "$1"
}

# joint OBSERVABLE MEMBERS ROW...
joint() {
    printf '%s\n' '# nspt series 1' '# nc = 3' '# fermions = wilson' '# nf = 2' "# observable = $1" \
        '# mass = 0,-2,-4' "# members = $2" '# columns = n value error member' "${@:3}"
}

@test "the bilinears need no gauge, come alone, and have the same bytes on threads and ranks" {
    local quark=(--csw '1,0.5' --representation adjoint)
    "${CHAIN[@]}" --lattice 4 --order 3 --steps 10 --fields-every 10 >fields
    measure "${quark[@]}" fields >whole
    grep -qx '# columns = step p1 p2 p3 zv1 zv2 zv3 za1 za2 za3 zps1 zps2 zps3' whole
    nspt-gaugefix fields | measure "${quark[@]}" >fixed
    for column in zv3 za3 zps3; do
        close_to "$(cell fixed 10 $column)" "$(cell whole 10 $column)" 1e-11
    done
    fails_with 2 'are measured alone' measure --flow-time 1 fields
    fails_with 2 'are measured alone' measure --observable plaquette,bilinears fields
    measure "${quark[@]}" --threads 3 fields | cmp - whole
    need_mpi
    for ranks in 2 4; do
        on_ranks $ranks nspt-measure --threads 1 --observable bilinears "${quark[@]}" fields | cmp - whole
    done
}

@test "their mass is the critical mass, and row n of each member multiplies beta^-n" {
    for tau in 0.1 0.2; do
        "${CHAIN[@]}" --order 2 --tau $tau --seed ${tau#0.} --steps 600 --fields-every 5 >fields
        measure fields >tau$tau
    done
    measure --observable critical-mass fields | nspt-average >mass
    nspt-average tau0.2 | cmp - mass
    nspt-average --prefix all tau0.2 >average
    nspt-tauextrap --prefix all tau0.1 tau0.2 >limit
    for series in average limit; do
        grep -qx '# members = p,zv,za,zps' $series
        member p $series
        grep -qx '# observable = critical-mass' p
        member zv $series
        grep -qx '# observable = bilinears' zv
        nspt-series --formula 1+zv $series | nspt-resum --beta 10 --samples 2 >sums
        close_to "$(cell sums 10 sum)" "$(awk "BEGIN { printf \"%.15g\", \
            1 + $(cell zv 1 value) / 10 + $(cell zv 2 value) / 100 }")" 1e-12
        nspt-series --formula '1/(8+2*p)' $series >kappa
        close_to "$(cell kappa 1 value)" "$(awk "BEGIN { printf \"%.15g\", $(cell p 1 value) / -32 }")" 1e-12
    done
}

@test "twins give the response of each member, which predicts what another mass does" {
    local mass z
    for mass in 0,-1 0,-0.9999 0,-1,0.5,0.25; do
        "${CHAIN[@]}" --order 5 --steps 30 --fields-every 3 --fermions wilson --mass $mass | measure --output $mass
    done
    nspt-seamass 0,-1 0,-0.9999 >response
    for z in p zv za zps; do
        close_to "$(cell 0,-0.9999 30 ${z}2)" "$(cell 0,-1 30 ${z}2)" 1e-12
        close_to "$(cell "$mass" 30 ${z}5)" "$(awk "BEGIN { printf \"%.9g\", $(cell 0,-1 30 ${z}5) + \
            0.5 * $(cell response 30 ${z}3) + 0.25 * $(cell response 30 ${z}2) }")" 1e-4
        far_from "$(cell "$mass" 30 ${z}5)" "$(cell 0,-1 30 ${z}5)" 1e-3
    done
    nspt-average --prefix all response >average
    nspt-average --prefix all 0,-1 | nspt-seamass --response average >settled
    grep -qx '# members = p,zv,za,zps' settled
}

@test "a joint series is corrected with the settled mass, and shares its errors" {
    joint bilinears zv,p '1 -1 0.1 0' '2 -2 0.1 0' '3 -6 0.1 0' '4 -20 1 0' '5 -80 2 0' \
        '1 -3 0.4 1' '2 -4 0 1' '3 -10 0.3 1' >measured
    joint sea-response p,zv '2 -0.5 0.2 0' '2 0.25 0.2 1' '3 1 0 1' '4 3 0 1' >response
    nspt-seamass --response response measured >settled
    member p settled
    member zv settled
    close_to "$(cell p 3 value)" -9.5 1e-12
    close_to "$(cell zv 2 value)" -2 0
    close_to "$(cell zv 3 value)" -6.25 1e-12
    close_to "$(cell zv 3 error)" 0.244948974278 1e-11 # the root of 0.1^2 + (0.25 x 0.4)^2 + 0.2^2
    close_to "$(cell zv 5 value)" -85.375 1e-12        # -80 - 3 - 0.25 x 9.5
    nspt-series --formula p+2*zv settled >sum
    close_to "$(cell sum 3 error)" 0.574456264654 1e-11 # m1 cancels, and 0.3, 0.2, 0.2 and 0.4 remain

    sed '/^[0-9].* 0$/d' measured >alone
    nspt-seamass --response response alone >p
    close_to "$(cell p 3 value)" -9.5 1e-12
    sed '/^[0-9].* 1$/d' measured >alone
    fails_with 1 'critical mass, which is missing' nspt-seamass --response response alone
    sed 's/= p,zv/= p,za/' response >other
    fails_with 1 'not the response of zv' nspt-seamass --response other measured
    sed '$d' response >short
    fails_with 1 'order 4 is needed' nspt-seamass --response short measured
    sed 's/= zv,p/= x,p/' measured >other
    fails_with 1 'only the members' nspt-seamass --response response other
}
