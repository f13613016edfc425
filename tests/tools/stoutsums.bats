#!/usr/bin/env bats
# The one-loop sums with stout links, and the tools that read the smearing from a header.

load ../support/helpers

number() {
    nspt-oneloop "$@" | awk 'END { print $NF }'
}

# limit OPTION...: in units of g0^2 C_F, from three lattices of SU(2) that cancel 1/L^2 and 1/L^4.
limit() {
    local l
    for l in 8 12 16; do
        number --lattice $l --nc 2 --twist xyz "$@"
    done | awk '{ z[NR] = $1 } END { printf "%.17g", (28 * z[1] - 243 * z[2] + 320 * z[3]) / 315 }'
}

@test "the smeared critical masses and plaquettes are those of the reference table" {
    local rows=0 action rho steps e0 e1 e2 w11 csw
    while read -r action rho steps e0 e1 e2 w11; do
        local theory=(--gauge-action "$action" --stout "$rho,$steps")
        for csw in -1 0 1; do
            close_to "$(limit "${theory[@]}" --csw $csw critical-mass)" \
                "$(awk "BEGIN { printf \"%.9g\", -($e0 + $e1 * $csw + $e2 * ($csw) ^ 2) }")" 1e-6
        done
        close_to "$(limit "${theory[@]}" p0)" "$w11" 1e-6
        rows=$((rows + 1))
    done < <(grep -v '^#' "$NSPT_DATA/stout.txt")
    [ "$rows" -eq 5 ]
}

@test "with stout links the term of Z_P/Z_S is twice that of Z_V/Z_A, and gamma1 has the mass in any gauge" {
    local theory=(--lattice 4 --twist xyz --gauge-action symanzik --csw 1 --stout '0.125,1')
    close_to "$(number "${theory[@]}" zps)" \
        "$(awk "BEGIN { printf \"%.17g\", 2 * ($(number "${theory[@]}" zv) - $(number "${theory[@]}" za)) }")" 1e-13
    far_from "$(number "${theory[@]}" zps)" "$(number "${theory[@]:0:8}" zps)" 0.05
    close_to "$(number "${theory[@]}" --xi 1 --mass "0,$(number "${theory[@]}" critical-mass)" gamma1)" 0 1e-13
}

# (1 - rho k^2)^2/k^2 = 1/k^2 - 2 rho + rho^2 k^2, and the mean of k^2 is 6 at k_t = 0.
@test "one stout step changes the Polyakov loop by its exact amount, and the sea's smearing does not" {
    local lattice=(--lattice 4x4x4x6 --twist xyz) thin
    thin=$(number "${lattice[@]}" polyakov)
    close_to "$(number "${lattice[@]}" --stout 0.1,1 polyakov)" "$(awk "BEGIN { printf \"%.17g\", $thin - 24 * 0.14 }")" 1e-12
    [ "$(number "${lattice[@]}" --fermions wilson --stout 0.1,1 polyakov)" = "$thin" ]
    nspt-oneloop "${lattice[@]}" --fermions wilson --stout 0.1,1 --loop-stout 0.2,3 polyakov | grep -x '# loop-stout = 0.2,3'
    fails_with 2 'smeared loop' nspt-oneloop "${lattice[@]}" --stout 0.1,1 p1
    fails_with 2 'smeared loop' nspt-oneloop "${lattice[@]}" --loop-stout 0.1,1 zv
    fails_with 2 RHO,STEPS nspt-oneloop "${lattice[@]}" --stout 0.1 zv
}

# fixed ORDER KEY...: what --fix gives for a table with these keys.
fixed() {
    { printf '# %s\n' 'lattice = 4' 'nc = 3' 'twist = xyz' "${@:2}"; printf 'step p0\n1 2\n'; } | nspt-oneloop --fix "$1" | cut -d = -f 2
}

@test "the analytic orders follow the smearing of the valence quark, the sea and the loop" {
    local lattice=(--lattice 4 --twist xyz) sea=('fermions = wilson' 'nf = 2')
    [ "$(fixed 1 "${sea[@]}" 'observable = critical-mass' 'stout = 0.1,2' 'sea-stout = none')" = \
        "$(number "${lattice[@]}" --stout 0.1,2 critical-mass)" ]
    [ "$(fixed 1 "${sea[@]}" 'stout = 0.1,2')" = "$(number "${lattice[@]}" --fermions wilson --stout 0.1,2 p1)" ]
    [ "$(fixed 1 "${sea[@]}" 'stout = 0.1,2' 'sea-stout = none')" = "$(number "${lattice[@]}" --fermions wilson p1)" ]
    [ "$(fixed 0 "${sea[@]}" 'stout = 0.1,2')" = 2 ]
    close_to "$(fixed 0 'loop-stout = 0.1,1')" 0.24 1e-14
    close_to "$(fixed 0 'observable = self-energy' 'loop-stout = 0.1,1')" \
        "$(awk "BEGIN { printf \"%.17g\", $(fixed 0 'observable = self-energy') - 4 * 0.14 }")" 1e-13
    fails_with 1 'no analytic value' fixed 1 'fermions = none' 'loop-stout = 0.1,1'
}

@test "a smeared sea has the first loop of the matching, and not the second" {
    printf '%s\n' '# nc = 3' '# coupling = alpha' '# fermions = wilson' '# nf = 2' '# mass = 0,-2.6' \
        '# stout = 0.1,1' 'n value error' '0 1 0' '1 0 0' '2 0 0' >bare
    fails_with 0 'ends at n = 1, since the second loop is known only for unsmeared' \
        nspt-series --coupling msbar --output converted convert bare
    close_to "$(cell converted 1 value)" -5.7153 1e-4
    sed '1i # sea-stout = none' bare | nspt-series --coupling msbar convert >converted
    close_to "$(cell converted 2 value)" 24.6952 1e-4
}
