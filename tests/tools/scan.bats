#!/usr/bin/env bats
# Fits across theories, in nspt-series.

load ../support/helpers

# theory NC NF 'KEY = VALUE' VALUE...: a series with errors of a thousandth, from awk expressions in nc and nf.
theory() {
    local n=0 value
    printf '# nspt series 1\n# lattice = 8\n# nc = %s\n# nf = %s\n# %s\n# columns = n value error\n' "$1" "$2" "$3"
    for value in "${@:4}"; do
        awk -v nc="$1" -v nf="$2" -v n=$((n++)) "BEGIN { x = $value; printf \"%d %.12g %.6g\\n\", n, x, x / 1000 }"
    done
}

# term FILE MEMBER N COLUMN
term() {
    nspt-table --format bare --where "member=$2,n=$3" --select "$4" "$1"
}

@test "a scan in Nf gives each order its polynomial, as far as the theories fix it" {
    for nf in 0 2 6; do
        theory 3 $nf "fermions = $( ((nf)) && echo staggered || echo none)" 2 '1.2 - 0.06 * nf' '3 - 0.2 * nf + 0.004 * nf ^ 2' 9 >nf$nf
    done
    nspt-series --fits fits scan nf0 nf2 nf6 >fit
    [ "$(nspt-table --format bare --where member=0 --select n fit | xargs)" = '0 1 2' ]
    close_to "$(term fit 1 1 value)" -0.06 1e-9
    close_to "$(term fit 2 2 value)" 0.004 1e-9
    close_to "$(term fit 0 0 error)" 0.0011547 1e-7
    close_to "$(term fit 0 2 error)" 0.003 1e-9
    [ "$(nspt-table --format bare --where n=3 --select x fits | xargs)" = '0 2 6' ]
    theory 3 4 'fermions = staggered' 2 1.1 2 9 >odd
    fails_with 0 'n = 1 does not follow' nspt-series scan nf0 nf2 nf6 odd
    theory 3 4 'fermions = wilson' 2 1 2 9 >wilson
    fails_with 1 'fermions = wilson' nspt-series scan nf0 nf2 wilson
    fails_with 1 'are of one theory' nspt-series scan nf0 nf2 nf2
}

@test "a scan in Nc gives the leading terms of polynomials, in any coupling" {
    for nc in 2 3 4 6; do
        theory $nc 0 'fermions = none' '(nc ^ 2 - 1) / 4' '(nc ^ 2 - 1) * (0.0204277 * nc ^ 2 - 1 / 32)' \
            '(nc ^ 2 - 1) * (0.0066599 * nc ^ 4 - 0.020411 * nc ^ 2 + 0.02)' >nc$nc
        nspt-series --coupling alpha convert nc$nc >alpha$nc
    done
    for files in 'nc?' 'alpha?'; do
        # shellcheck disable=SC2086  # a pattern
        nspt-series scan $files >fit
        close_to "$(term fit 0 0 value)" 0.25 1e-9
        close_to "$(term fit 0 1 value)" 0.0204277 1e-9
        close_to "$(term fit 1 1 value)" -0.03125 1e-9
        close_to "$(term fit 0 2 value)" 0.0066599 1e-9
    done
    theory 5 2 'fermions = staggered' 6 11 85 >sea
    fails_with 1 'different theories' nspt-series scan nc2 nc3 sea
    fails_with 2 'from 2 to 32' nspt-series scan nc2
}
