#!/usr/bin/env bats
# nspt-critmass on simulated propagators.

load ../support/helpers

THETAS=0.8,1.2,1.6

# The fields of one quenched replica, in Landau gauge.
simulate() {
    nspt-evolve --lattice 4 --twist xyz --order 3 --tau 0.2 --steps 800 --seed "$1" \
        --fields - --fields-every 20 | nspt-gaugefix --output fields
}

# propagator MASS
propagator() {
    nspt-measure --observable propagator --theta $THETAS --mass "$1" fields
}

analyse() {
    nspt-critmass --tau-degree 0 --skip 200 --degree 2 "$@"
}

@test "gamma1 is the one-loop sum, and --lookahead equals a measurement with m2 in place" {
    local theory=(--lattice 4 --twist xyz --tau 0.2) m1 seed theta mean error correction
    m1=$(nspt-oneloop "${theory[@]}" critical-mass | tail -n 1)
    for seed in $(seq 16); do
        simulate "$seed"
        propagator "0,$m1" >"replica$seed"
        analyse --lookahead "replica$seed" >ahead
        propagator "0,$m1,$(cell ahead 2 value)" | analyse >tuned
        echo "$(cell ahead 3 value) $(cell tuned 3 value) $(cell ahead 3 gamma0)" >>third
    done

    analyse --gamma gamma replica* >/dev/null
    awk '/^#/ || $1 == 1' gamma | sed 's/= n /= /; s/^1 //' >simulated
    nspt-oneloop "${theory[@]}" --mass "0,$m1" --theta $THETAS gamma1 >exact
    for theta in ${THETAS//,/ }; do
        within_sigma 4 "$(cell simulated "$theta" value)" "$(cell simulated "$theta" error)" \
            "$(cell exact "$theta" value)"
    done

    read -r mean error correction < <(awk '
        { d = $1 - $2; sum += d; squares += d * d; correction += $1 + $3 }
        END { print sum / NR, sqrt((squares - sum * sum / NR) / NR / (NR - 1)), correction / NR }' third)
    echo "# lookahead less direct: $mean +- $error, of a correction of $correction" >&3
    within_sigma 4 "$mean" "$error" 0
    beyond_sigma 8 "$correction" "$error" 0
}

@test "zero modes: over 40 whole studies, each with its own tuning, the pulls have unit width" {
    local seed n width
    for seed in $(seq 40); do
        make -f "$NSPT_SHARE/Makefile" SETTINGS=zero-modes LATTICES=4 ORDER=4 TIME=200 TUNE_TIME=60 \
            SEED="$seed" THREADS=1 L4/series.txt 2>/dev/null
        nspt-table --format bare --select n,value,error L4/series.txt >>studies
    done
    for n in 1 2 3 4; do
        width=$(awk -v n=$n '$1 == n { x[++k] = $2; e[k] = $3; mean += $2 }
            END { for (i = 1; i <= k; i++) sum += ((x[i] - mean / k) / e[i]) ^ 2; print sqrt(sum / (k - 1)) }' studies)
        echo "# the pulls of order $n have the width $width" >&3
        close_to "$width" 1 0.3
    done
}
