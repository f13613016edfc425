#!/usr/bin/env bats
# The MS-bar coupling with a sea. tests/unit/test_matching.c derives the quarks' share.
# shellcheck disable=SC2154  # bats' run sets stderr

load ../support/helpers

# ends_with T1 KEY...: the bare alpha is alpha (1 - 4 pi T1 alpha), and no more is known.
ends_with() {
    printf '# %s\n' "${@:2}" 'coupling = alpha' 'columns = n value error' >bare
    printf '%s\n' '0 1 0' '1 0 0' '2 0 0' >>bare
    fails_with 0 'ends at n = 1, since the second loop is known only' \
        nspt-series --coupling msbar --output converted convert bare
    close_to "$(cell converted 1 value)" "$(awk "BEGIN { print -12.5663706 * ($1) }")" 1e-4
}

@test "a massless sea enters t_1 by its index, in any group" {
    ends_with '0.4682013 - 4 * 0.0026247' 'nc = 3' 'fermions = staggered' 'nf = 4'
    ends_with '0.2774120 - 2 * 0.0066960' 'nc = 2' 'fermions = wilson' 'nf = 2' 'mass = 0,-1'
    ends_with '0.2774120 - 8 * 0.0314928' 'nc = 2' 'fermions = wilson' 'nf = 2' 'csw = 1,0.6' 'representation = adjoint'
    ends_with '0.4682013 - 6 * 0.0026247' 'nc = 3' 'fermions = staggered' 'nf = 1' 'representation = adjoint'
    sed -i '1i # mass = 0.1' bare
    fails_with 0 'ends at n = 0' nspt-series --coupling msbar convert bare
}
