#!/usr/bin/env bats
# nspt-oneloop against reference sums, published numbers and exact identities.

load ../support/helpers

number() {
    nspt-oneloop "$@" | awk 'END { print $NF }'
}

# calc EXPRESSION
calc() {
    awk "BEGIN { printf \"%.17g\", $1 }"
}

@test "every entry of the reference table is met to 1e-9" {
    local rows=0 nc l staggered wilson mc1
    while read -r nc l staggered wilson mc1; do
        local theory=(--nc "$nc" --lattice "$l" --nf 1)
        close_to "$(number "${theory[@]}" --fermions staggered p1-fermion)" "$staggered" 1e-9
        close_to "$(number "${theory[@]}" --fermions wilson p1-fermion)" "$wilson" 1e-9
        close_to "$(number "${theory[@]}" critical-mass)" "$mc1" 1e-9
        rows=$((rows + 1))
    done < <(grep -v '^#' "$NSPT_DATA/one-loop.txt")
    [ "$rows" -eq 6 ]
}

@test "p1 is the paper's 1.1032139(6), and two flavours are the default" {
    # The numbers added are the reference table's, for 16^4 and for 4^4.
    close_to "$(calc "$(number --lattice 4 p1) - 2 * 0.05879094216")" 1.1032139 5e-8
    close_to "$(calc "$(number --lattice 4 --fermions staggered p1) + 2 * 0.05867806117")" \
        "$(number --lattice 4 p1)" 1e-9
    close_to "$(number --lattice 4 --fermions wilson --nf 3 p1-fermion)" -0.20030769801 1e-9
}

@test "p0 is (Nc^2 - 1)/4 on any lattice" {
    close_to "$(number --lattice 4 p0)" 2 1e-14
    close_to "$(number --lattice 3x5x2x7 --nc 2 p0)" 0.75 1e-14
    close_to "$(number --lattice 2x4x3x5 --nc 5 --twist xyz p0)" 6 1e-14
    close_to "$(number --lattice 2x4x3x5 --nc 8 --twist xyzt p0)" 15.75 1e-13
}

@test "p0 at finite tau has its known Euler value, and no linear term with rk2, and no bias with lm" {
    close_to "$(number --lattice 4 --tau 0.1 p0)" 2.144226 1e-6
    # R = 1 - x^2/4 + O(x^3) with x = tau hat2 / 6, and the mean of hat2^2 is 72.
    close_to "$(number --lattice 4 --tau 0.001 --integrator rk2 p0)" 1.999999 2e-9
    close_to "$(number --lattice 4 --tau 0.7 --integrator lm p0)" 2 1e-14
}

@test "gamma1 at zero momentum is minus the critical mass in every gauge" {
    local theory xi mc
    for theory in '--lattice 6' '--lattice 4x3x5x8 --nc 4 --twist xyz'; do
        read -ra theory <<<"$theory"
        mc=$(number "${theory[@]}" critical-mass)
        for xi in 0 1 -2.5; do
            close_to "$(number "${theory[@]}" --xi "$xi" --mass "0,$mc" gamma1)" 0 1e-13
        done
    done
}

@test "gamma1 away from zero is even in theta and depends on the gauge, Landau by default" {
    nspt-oneloop --lattice 4x4x4x8 --theta -2,2 gamma1 >landau
    close_to "$(cell landau 2 ap2)" 0.0625 0
    close_to "$(cell landau -2 value)" "$(cell landau 2 value)" 1e-13
    close_to "$(number --lattice 4x4x4x8 --theta 2 --xi 0 gamma1)" "$(cell landau 2 value)" 0
    far_from "$(number --lattice 4x4x4x8 --theta 2 --xi 1 gamma1)" "$(cell landau 2 value)" 1e-3
}

@test "the critical mass tends to the infinite-volume -2.60571 with either twist" {
    local twist small large
    for twist in xy xyz; do
        small=$(number --lattice 12 --twist $twist critical-mass)
        large=$(number --lattice 24 --twist $twist critical-mass)
        close_to "$(calc "(4 * $large - ($small)) / 3")" -2.60571 1e-4
    done
}

@test "adjoint fermions tend to 2 Nc times the fundamental share of p1" {
    local theory=(--lattice 12 --fermions wilson --nf 1) nc twist share
    for twist in 2:xyz 3:xyzt; do
        nc=${twist%:*}
        theory+=(--nc "$nc" --twist "${twist#*:}")
        share=$(calc "-0.6929202e-3 * ($nc ^ 2 - 1) * 4 * $nc")
        close_to "$(calc "$(number "${theory[@]}" p1-fermion) / $share")" 1 1e-4
        close_to "$(calc "$(number "${theory[@]}" --representation adjoint p1-fermion) / $share")" \
            $((2 * nc)) 1e-3
    done
}

@test "the adjoint critical mass tends to -g0^2 Nc 0.3257141" {
    local l mc=()
    for l in 8 12 16; do
        mc+=("$(number --lattice $l --nc 4 --representation adjoint critical-mass)")
    done
    # The parabola in 1/L^2 through the three.
    close_to "$(calc "(28 * ${mc[0]} - 243 * ${mc[1]} + 320 * ${mc[2]}) / 105 / 32")" -0.3257141 1e-5
}

@test "the Polyakov loop tends to the static self-energy 2.117274357 alpha" {
    local small large
    small=$(number --lattice 16x16x16x2 --twist xyz polyakov)
    large=$(number --lattice 32x32x32x2 --twist xyz polyakov)
    close_to "$(calc "(2 * $large - $small) * 3.14159265 / 3")" 2.117274357 2e-4
    close_to "$(number --lattice 16x16x16x2 --twist xyz --representation adjoint polyakov)" \
        "$(calc "$small * 9 / 4")" 1e-13
}

@test "the flowed energy starts from the plaquette, and t^2 E tends to 3 (Nc^2 - 1) g0^2/(128 pi^2)" {
    close_to "$(number --lattice 4 energy)" 72 1e-12
    local form one two
    for form in energy clover; do
        one=$(number --lattice 20 --twist xyzt --flow-time 4 $form)
        two=$(number --lattice 20 --twist xyzt --flow-time 8 $form)
        close_to "$(calc "(2 * 64 * $two - 16 * $one) * 128 * 3.14159265 ^ 2 / (24 * 6)")" 1 0.01
    done
}

@test "the 1x1 loop is the plaquette, and RxT is TxR" {
    close_to "$(number --lattice 4 --tau 0.1 --loop 1x1 wilson-loop)" 2.144226 1e-6
    close_to "$(number --lattice 3x4x5x6 --loop 2x3 wilson-loop)" \
        "$(number --lattice 3x4x5x6 --loop 3x2 wilson-loop)" 1e-13
}

@test "--output holds a table with the theory in its header" {
    run nspt-oneloop --lattice 4 --nc 2 --fermions wilson --output p1.txt p1
    [[ $status -eq 0 && -z $output ]]
    [ "$(head -n 1 p1.txt)" = '# nspt oneloop 1' ]
    grep -qx '# lattice = 4x4x4x4' p1.txt
    grep -qx '# fermions = wilson' p1.txt
}

@test "what the sums cannot give is refused with a remedy" {
    fails_with 2 'no quantity' nspt-oneloop --lattice 4
    fails_with 2 'not a quantity' nspt-oneloop --lattice 4 p2
    fails_with 2 --lattice nspt-oneloop p0
    fails_with 2 'add --fermions' nspt-oneloop --lattice 4 p1-fermion
    fails_with 2 'add --fermions' nspt-oneloop --lattice 4 --nf 2 p1
    fails_with 2 'even extents' nspt-oneloop --lattice 4x4x5x4 --fermions staggered p1
    fails_with 2 'only at tau = 0' nspt-oneloop --lattice 4 --fermions wilson --tau 0.1 p1
    fails_with 2 unstable nspt-oneloop --lattice 4 --tau 0.75 p0
    fails_with 2 --tau nspt-oneloop --lattice 4 --tau -0.1 p0
    fails_with 2 'Wilson fermions' nspt-oneloop --lattice 4 --fermions staggered critical-mass
    fails_with 2 'SU(2)' nspt-oneloop --lattice 4 --nc 2 --twist xyzt p0
    fails_with 2 'untwisted t' nspt-oneloop --lattice 4 --twist xyzt gamma1
    fails_with 2 'untwisted t' nspt-oneloop --lattice 4 --twist xyzt polyakov
    fails_with 2 'not flowed' nspt-oneloop --lattice 4 --flow-time 1 p0
    fails_with 2 'm0 = 0' nspt-oneloop --lattice 4 --mass 0.1 critical-mass
    fails_with 2 'ask for gamma1' nspt-oneloop --lattice 4 --theta 1 critical-mass
    fails_with 2 'go together' nspt-oneloop --lattice 4 wilson-loop
    fails_with 2 'as in 2x3' nspt-oneloop --lattice 4 --loop 2x0 wilson-loop
    fails_with 2 'smaller --lattice' nspt-oneloop --lattice 1024 p0
    fails_with 1 'not finite' nspt-oneloop --lattice 3 --nc 2 --mass -2 gamma1
    close_to "$(number --lattice 4 --mass 1e308 gamma1)" "$(number --lattice 4 --mass 1e12 gamma1)" 1e-10
}

@test "--fix gives p_0 and p_1 for the theory of a table" {
    printf '%s\n' '# lattice = 4' '# nc = 3' '# twist = xyzt' '# fermions = staggered' '# nf = 3' 'step p0' '1 2' >history
    [ "$(nspt-oneloop --fix 0,1 history)" = \
        "0=2,1=$(nspt-oneloop --lattice 4 --twist xyzt --fermions staggered --nf 3 p1 | tail -n 1)" ]
    fails_with 1 'no analytic value' nspt-oneloop --fix 2 history
    fails_with 2 'leave out the other options' nspt-oneloop --fix 0 --nc 4 history
    sed -i /fermions/d history
    fails_with 1 'the header has no fermions' nspt-oneloop --fix 1 history
}

@test "a sum that meets a pole is refused, and one beside it is not" {
    fails_with 1 'meets a pole' nspt-oneloop --lattice 3 --fermions wilson --mass -2 p1-fermion
    fails_with 1 'meets a pole' nspt-oneloop --lattice 3 --fermions wilson --mass -2 p1
    # The inner fermion reaches (pi, 0, 0, 0).
    fails_with 1 'meets a pole' nspt-oneloop --lattice 3 --nc 2 --mass -2 gamma1
    nspt-oneloop --lattice 3 --fermions wilson --mass -1.999 p1-fermion
    nspt-oneloop --lattice 3 --nc 2 --mass -1.999 gamma1
}

# Z = 1 - g0^2 C_F/(16 pi^2) (b0 + b1 c_sw + b2 c_sw^2), second-hand from the constants in
# github.com/sunpho84/tranalisi, projects/MOM2/corrections.hpp. For SU(2), g0^2 C_F = 3/beta.
@test "the bilinears extrapolate to their published values" {
    local action factor csw b0 b1 b2 l z
    while read -r action factor csw b0 b1 b2; do
        for l in 8 12 16; do
            z[l]=$(number --lattice $l --nc 2 --twist xyz --gauge-action "$action" --csw "$csw" "$factor")
        done
        close_to "$(calc "(${z[8]} * 28 - ${z[12]} * 243 + ${z[16]} * 320) / 105 * -157.91367 / 3")" \
            "$(calc "$b0 + $b1 * $csw + $b2 * $csw ^ 2")" 1e-3
    done <<'END'
wilson    zv   0    20.617799  -4.745565  -0.543168
wilson    za   1    15.796283   0.247828  -2.251366
wilson    zps  1.5   9.643031  -9.986785   3.416396
symanzik  zv   1    16.602887  -4.228102  -0.464136
symanzik  zps  0     8.126625  -8.850707   3.112266
iwasaki   za   1.5   8.191804   0.124410  -1.610003
END
    fails_with 2 'defined at m0 = 0' nspt-oneloop --lattice 4 --mass 0.1 zv
    fails_with 2 'belongs to Wilson fermions' nspt-oneloop --lattice 4 --fermions staggered za
}
