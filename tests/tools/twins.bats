#!/usr/bin/env bats
# Twins, from nspt-evolve to the fit in tau; rarer gauge fixing; and a chain's own Polyakov loop.

load ../support/helpers
load ../support/evolve
load ../support/histories

LM=(--twist xyz --integrator lm --tau 0.2 --fermions staggered --sea-every 3 --damp-every 2)

# twin_of HISTORY M ROWS EXPRESSION: a twin of the first rows of a made-up chain, in whose M steps the
# value x of order n becomes that expression.
twin_of() {
    awk -v m="$2" -v last="$3" -v CONVFMT=%.12g '
        /^# tau/ { print "# tau = " $4 / m "\n# twin = " m; next }
        /^#/ { print; next }
        $1 <= last {
            row = ""
            for (n = 0; n + 2 <= NF; n++) { x = $(n + 2); row = row " " ('"$4"') }
            for (j = 1; j <= m; j++) print m * ($1 - 1) + j row
        }' "$1"
}

@test "a twin from a chain's field has its age and its sea's phase in finer steps, and follows it" {
    "${SMALL[@]}" "${LM[@]}" --steps 40 --checkpoint warm --output warming
    "${SMALL[@]}" "${LM[@]}" --steps 900 --start warm >chain
    "${SMALL[@]}" "${LM[@]}" --steps 1800 --start warm --twin 2 >twin
    [ "$(grep -E '^# (tau|twin|start-step|sea-phase) ' twin | xargs)" = '# tau = 0.1 # twin = 2 # start-step = 80 # sea-phase = 2' ]
    nspt-tauextrap --skip 0 --slow-time 0 --fits fits chain twin >series 2>err
    run -1 grep -E 'shared-noise|repeated-noise' err
    read -r alone difference < <(nspt-table --format bare --select error --where n=0 fits | xargs)
    # Independent chains would differ by 1.4 times the error of one.
    close_to "$difference" 0 "$(awk "BEGIN { print $alone / 2 }")"
    "${SMALL[@]}" "${LM[@]}" --steps 4 --twin 2 --checkpoint halves --output halved
    fails_with 1 'does not divide' "${SMALL[@]}" "${LM[@]}" --steps 4 --twin 3 --start halves
    fails_with 1 'twin = 2' "${SMALL[@]}" "${LM[@]}" --steps 8 --tau 0.1 --checkpoint halves
}

@test "a twin that measures the Polyakov loop has the same bytes on any grid" {
    need_mpi
    same_on_grids '1x1x1x2 2x1x1x1' nspt-evolve --lattice 4x2x2x4 --order 4 "${LM[@]}" --twin 3 --observable polyakov --steps 8 --threads 1
}

@test "such a twin survives kills" {
    survives_kills 3 "${SMALL[@]}" "${LM[@]}" --order 4 --twin 3 --observable polyakov
}

@test "rarer gauge fixing leaves p_0 as it is, changes p_1, and is the same with either product" {
    "${SMALL[@]}" "${LM[@]}" --order 5 --steps 12 --damp-every 1 >often
    "${SMALL[@]}" "${LM[@]}" --order 5 --steps 12 --damp-every 4 --products direct >rarely
    close_to "$(cell rarely 12 p0)" "$(cell often 12 p0)" 1e-10
    far_from "$(cell rarely 12 p1)" "$(cell often 12 p1)" 1e-4
    "${SMALL[@]}" "${LM[@]}" --order 5 --steps 12 --damp-every 4 --stay 3 >stayed
    agree rarely stayed 1e-6
}

@test "a chain's own Polyakov loop is that of its fields, also during a stay" {
    local chain=(nspt-evolve --lattice 2x2x2x6 --twist xyz --order 8 --integrator lm --tau 0.3 --steps 30 --threads 1)
    "${chain[@]}" --observable polyakov --products direct --fields fields --output direct
    nspt-measure --observable polyakov fields >measured
    agree measured direct 1e-12
    [ "$(grep '^#' measured)" = "$(grep '^#' direct)" ]
    "${chain[@]}" --observable polyakov --stay 5 --verbose >stayed 2>err
    grep 'spectral steps' err
    agree measured stayed 1e-5
    nspt-measure fields | grep -x '# columns = step p0.*'
    fails_with 2 'needs an untwisted t' "${chain[@]}" --observable polyakov --twist xyzt
    "${chain[@]}" --observable polyakov "${KEPT[@]}"
    fails_with 1 'observable = polyakov' "${chain[@]}" --steps 40 "${KEPT[@]}"
}

@test "the fit takes a twin's difference, with its covariance with the chain" {
    # The difference is -3/4 of the noise on half the rows. With the weight 4/3 the result is the mean
    # noise of all rows less that of this half, whose variance is that of the first, and not three times it.
    made_up key='integrator = rk2' power=2 steps=8000 phi=0 >chain
    twin_of chain 2 4000 '4 ^ n * 1.0025 + (x - 4 ^ n * 1.01) / 4' >twin
    nspt-tauextrap --skip 0 chain twin >series 2>err
    for n in 0 1 2; do
        agrees series $n $((4 ** n))
        close_to "$(cell series $n error)" "$(awk "BEGIN { print 4 ^ $n * 0.01 / sqrt(8000) }")" "$((4 ** n * 15))e-6"
    done
    [ "$(cell series 0 bias)" = nan ]
    grep -x '# parent-taus = 0,0.1' series
    fails_with 2 'these have twins' nspt-tauextrap --fit combined chain twin
}

@test "a second twin measures the bias that the fit leaves, also from blocks" {
    # With tau + 4 tau^2, a line through 0.1 and 0.05 ends at -0.02.
    made_up bend=4 steps=4000 >chain
    twin_of chain 2 2000 'x - 4 ^ n * 0.08 + 0.001 * sin(NR * NR)' >half
    twin_of chain 4 1000 'x - 4 ^ n * 0.1125 + 0.03 * sin(NR * NR * NR)' >quarter
    nspt-average --blocks 0.7 chain half quarter >blocks
    for files in 'chain half quarter' blocks; do
        # shellcheck disable=SC2086  # a list
        warns tau-bias nspt-tauextrap $files
        agrees out 0 "$(awk "BEGIN { print $(cell out 0 value) - 1 }")" bias
        close_to "$(cell out 0 bias)" -0.02 0.008
        close_to "$(cell out 0 bias_error)" 0.002 0.002
    done
    nspt-tauextrap --degree 2 chain half quarter >curved 2>err
    agrees curved 0 1
}

@test "a late cut of the chain leaves a short twin from a stored field its later half, with a warning" {
    made_up 'offset=(n == 2 && t < 900) * 2' | awk '/^# seed/ { print "# start-step = 50" } !/^#/ { $1 += 50 } 1' >chain
    twin_of chain 2 450 'x - 4 ^ n * 0.05 + 0.001 * sin(NR * NR)' | sed 's/start-step = 50/start-step = 100/' >twin
    warns 'the twin at tau = 0.05: p2: the history still drifts' nspt-tauextrap chain twin
    agrees out 2 16
    warns order-left-out nspt-tauextrap --skip 0,0,900 chain twin
}

@test "a twin without its chain is an ordinary one, and one that misses its times is left out" {
    made_up steps=600 >chain
    made_up tau=0.2 seed=2 steps=600 >other
    twin_of chain 2 600 'x - 4 ^ n * 0.05' >twin
    nspt-tauextrap twin other >series 2>err
    run -1 grep parent-taus series
    # shellcheck disable=SC2016  # awk's own field
    rows twin '$1 % 3 == 0' >thinned
    warns twin-unused nspt-tauextrap chain thinned other
    [ "$(nspt-average --each-tau chain twin other 2>err | sed -n 's/^# tau = //p' | xargs)" = '0.1 0.2' ]
    sed 's/twin = 2/twin = 17/' twin >wrong
    fails_with 1 'twin must be from 1 to 16' nspt-average wrong
}
