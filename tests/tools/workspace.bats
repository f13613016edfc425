#!/usr/bin/env bats
# A chain reads no memory that its table of lifetimes calls dead: NaN there changes no byte.
# test_spectral.c, which has the same NaN, covers rejected attempts and the largest contours.

load ../support/helpers
load ../support/evolve

POISONED=$NSPT_BUILD/tests/poisoned/nspt-evolve
LM=(--twist xyzt --integrator lm --tau 0.2 --clock auto)

# same_when_poisoned LAUNCHER OPTION...: the cold start takes direct steps, whatever the options.
same_when_poisoned() {
    local options=("${SMALL[@]:1}" --order 3 --steps 12 "${@:2}")
    rm -f ./*.ckpt
    nspt-evolve "${options[@]}" --checkpoint clean.ckpt >clean
    $1 "$POISONED" "${options[@]}" --checkpoint poisoned.ckpt | cmp - clean
    cmp clean.ckpt poisoned.ckpt
    has_rows clean
}

@test "dead memory does not reach a step of any integrator, sea or kind of product" {
    for products in direct spectral; do
        same_when_poisoned env --products $products --integrator rk2
        same_when_poisoned env --products $products --fermions wilson
        same_when_poisoned env --products $products "${LM[@]}" --fermions staggered
        same_when_poisoned env --products $products "${LM[@]}" --gauge-action symanzik --fermions wilson --csw 1
    done
}

@test "nor a stay, whether it begins with the sea or not" {
    same_when_poisoned env "${LM[@]}" --products spectral --stay 4 --threads 2
    same_when_poisoned env --products spectral --stay 3 --integrator rk2 --clock 1
    same_when_poisoned env "${LM[@]}" --products spectral --stay 4 --fermions staggered --sea-every 3
    same_when_poisoned env "${LM[@]}" --products direct --fermions wilson --sea-every 2
}

@test "nor the halos" {
    need_mpi
    same_when_poisoned 'on_ranks 2' "${LM[@]}" --products spectral --stay 4 --fermions staggered --sea-every 3
}
