#!/usr/bin/env bats
# Spectral products over many steps at order 35.

load ../support/helpers
load ../support/evolve

HIGH=(nspt-evolve --lattice 4 --order 35 --tau 0.1 --threads 1)

# both_ways OPTION...: 300 steps by each kind of product agree, and most were really spectral.
both_ways() {
    "${HIGH[@]}" "$@" --steps 300 --products direct >direct.txt &
    "${HIGH[@]}" "$@" --steps 300 --products spectral --verbose >spectral.txt 2>tally
    wait $!
    echo "# $* : worst column $(disagreement direct.txt spectral.txt); $(grep spectral tally)" >&3
    agree direct.txt spectral.txt 1e-6
    (($(sed -n 's/.* \([0-9]*\) spectral steps.*/\1/p' tally) >= 270))
}

cold_then_thermalised() {
    both_ways "$@"
    "${HIGH[@]}" "$@" --steps 1000 --checkpoint warm --output warm.history
    both_ways "$@" --start warm --seed 2
}

@test "pure gauge histories agree, from a cold start and from a thermalised field" {
    cold_then_thermalised --fermions none
}

@test "staggered histories agree, from a cold start and from a thermalised field" {
    cold_then_thermalised --fermions staggered
}

# worst_defect STEP: the largest distance from the group, over the size of that power.
worst_defect() {
    awk -v step="$1" '$1 == step {
        for (k = 2; k <= 71; k++) if (!($(k + 70) / $k <= worst)) worst = $(k + 70) / $k
        print worst
    }' norm.txt
}

@test "the links are in the group after 5000 spectral steps" {
    local run=("${HIGH[@]}" --products spectral --checkpoint field --output history)
    for steps in 4999 5000; do
        "${run[@]}" --steps $steps
        nspt-measure --observable norm field >>norm.txt
    done
    echo "# distance from the group: $(worst_defect 4999) before a projection, $(worst_defect 5000) after" >&3
    # The projection is itself a spectral product, and leaves the error of one step.
    close_to "$(worst_defect 5000)" 0 "$(awk -v before="$(worst_defect 4999)" 'BEGIN { print before / 2 }')"
    close_to "$(worst_defect 4999)" 0 1e-7
}
