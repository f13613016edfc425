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

# A spectral projection leaves the error of one spectral step, which nspt-performance(7) gives as a
# few 1e-9. A direct one leaves round-off alone.
@test "the links are in the group after 5000 spectral steps" {
    local run
    for run in spectral:4999 spectral:5000 direct:5010; do
        "${HIGH[@]}" --products "${run%:*}" --steps "${run#*:}" --checkpoint field --output history
        nspt-measure --observable norm field >>norm.txt
    done
    echo "# distance from the group: $(worst_defect 4999) before a projection, $(worst_defect 5000) after," \
        "and $(worst_defect 5010) after a direct one" >&3
    close_to "$(worst_defect 4999)" 0 1e-7
    close_to "$(worst_defect 5000)" 0 5e-9
    close_to "$(worst_defect 5000)" 0 "$(awk -v before="$(worst_defect 4999)" 'BEGIN { print before / 2 }')"
    close_to "$(worst_defect 5010)" 0 1e-10
}
