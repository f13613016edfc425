# Made-up histories for the tests of nspt-average and nspt-tauextrap.
# shellcheck disable=SC2154  # bats' run sets output

# made_up [NAME=VALUE...]: order n is 4^n (1 + slope tau^power + bend tau^2 + noise e), where e is an
# AR(1) process of unit variance with memory phi, correlated by shared^2 between orders.
# The same seed gives the same rows, whichever of them `first`, `steps` and `orders` select.
# `offset` is an awk expression in the step t and the order n, and is added to e.
made_up() {
    local setting settings=() offset=0
    for setting in tau=0.1 seed=1 orders=3 first=1 steps=2000 phi=0.5 slope=1 power=1 bend=0 \
        noise=0.01 shared=0.8 "$@"; do
        [[ $setting == offset=* ]] && offset=${setting#*=} || settings+=(-v "$setting")
    done
    awk "${settings[@]}" '
        function uniform() { return (state = state * 48271 % 2147483647) / 2147483647 }
        function normal() { return sqrt(-2 * log(uniform())) * cos(6.283185307179586 * uniform()) }
        BEGIN {
            state = (seed * seed * 7919 + 104729 * seed) % 2147483647
            printf "# nspt history 1\n# nc = 3\n# tau = %s\n# seed = %s\n", tau, seed
            if (key) print "# " key
            printf "# columns = step"
            for (n = 0; n < orders; n++) printf " p%d", n
            print ""
            for (t = 1; t <= steps; t++) {
                row = t - age
                common = normal()
                for (n = 0; n < 4; n++) {
                    kick = shared * common + sqrt(1 - shared * shared) * normal()
                    e[n] = phi * e[n] + sqrt(1 - phi * phi) * kick
                    x = 1 + slope * tau ^ power + bend * tau ^ 2 + noise * (e[n] + ('"$offset"'))
                    if (n < orders) row = row sprintf(" %.12g", 4 ^ n * x)
                }
                if (t >= first) print row
            }
        }'
}

# rows FILE CONDITION [ACTION]: the history with only those rows, each changed by the awk action.
rows() {
    awk -v CONVFMT=%.12g -v OFMT=%.12g '/^#/ { print; next } '"$2"' { '"${3:-}"'; print }' "$1"
}

# agrees FILE N EXPECTED [COLUMN]: order N of the series is within four errors of EXPECTED.
agrees() {
    within_sigma 4 "$(cell "$1" "$2" "${4:-value}")" "$(cell "$1" "$2" "${4:+$4_}error")" "$3"
}

# warns TEXT COMMAND...: the command succeeds, with TEXT on standard error. Its output is in `out`.
warns() {
    fails_with 0 "$@"
    printf '%s\n' "$output" >out
}

# quietly COMMAND...: the command succeeds, with nothing on standard error. Its output is in `out`.
quietly() {
    "$@" >out 2>err
    diff /dev/null err
}
