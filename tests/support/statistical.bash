# Simulations against known answers. statistical.bats runs them briefly, physics/simulation.bats at
# length. Seeds are fixed, and each check also bounds the error, so that a weak run cannot pass.

export OMP_NUM_THREADS=1

# exact OPTION... QUANTITY: the number that nspt-oneloop gives.
exact() {
    nspt-oneloop "$@" | awk 'END { print $NF }'
}

# agrees LABEL SERIES N LARGEST_ERROR EXPECTED [ITS_ERROR]: row N of the series, within 4 sigma.
# With SHOW_FIGURES set, the comparison goes into the test log.
agrees() {
    local value error
    value=$(cell "$2" "$3" value)
    error=$(cell "$2" "$3" error)
    awk -v label="$1" -v a="$value" -v da="$error" -v b="$5" -v db="${6:-0}" 'BEGIN {
        printf "# %s: %.6g +- %.2g against %.6g, %+.1f sigma\n", label, a, da, b,
            (a - b) / sqrt(da * da + db * db)
    }' >&"$([[ ${SHOW_FIGURES:-} ]] && echo 3 || echo 2)"
    close_to "$error" 0 "$4"
    within_sigma 4 "$value" "$error" "$5" "${6:-0}"
}

# difference_in_p1 HISTORY HISTORY: the history of p1 in the second less p1 in the first.
difference_in_p1() {
    awk 'NR == FNR { first[$1] = $3; next }
        /^# columns/ { print "# columns = step p1"; next }
        /^#/ { print; next }
        { printf "%s %.12g\n", $1, $3 - first[$1] }' "$@"
}

# check_reference_row FERMIONS STEPS FACTOR: p0 .. p3 against GridNSPT's run on 4^4, with errors at
# most FACTOR times theirs, and p0 against its formula.
check_reference_row() {
    local table=$NSPT_DATA/finite-tau.txt n error
    nspt-evolve --lattice 4 --order 4 --tau 0.1 --fermions "$1" --steps "$2" |
        nspt-average --skip 800 >series.txt
    for n in 0 1 2 3; do
        error=$(cell "$table" "$1" "p${n}_error")
        agrees "$1 p$n" series.txt $n "$(awk -v e="$error" -v f="$3" 'BEGIN { print e * f }')" \
            "$(cell "$table" "$1" "p$n")" "$error"
    done
    agrees "$1 p0, exact" series.txt 0 0.01 "$(exact --lattice 4 --tau 0.1 p0)"
}

# check_p0 INTEGRATOR LATTICE STEPS LARGEST_ERROR: for both groups and twists.
check_p0() {
    local nc twist theory seed=0
    for nc in 2 3; do
        for twist in xy xyz; do
            theory=(--lattice "$2" --nc "$nc" --twist "$twist" --integrator "$1" --tau "0.$nc")
            seed=$((seed + 1))
            nspt-evolve "${theory[@]}" --order 1 --steps "$3" --seed $seed |
                nspt-average --skip 400 >series.txt
            agrees "$1 p0, SU($nc) $twist" series.txt 0 "$4" "$(exact "${theory[@]}" p0)"
        done
    done
}

# check_loops NC TWIST LATTICE STEPS LARGEST_ERROR: the last loop is larger than the lattice.
check_loops() {
    local theory=(--nc "$1" --twist "$2" --lattice "$3" --tau "0.$1") loop
    nspt-evolve "${theory[@]}" --order 1 --steps "$4" --fields run.fields --fields-every 10 >/dev/null
    for loop in 2x1 2x3 7x5; do
        nspt-measure --observable wilson-loop --loop $loop run.fields |
            nspt-average --skip 400 >series.txt
        agrees "$loop loop, SU($1) $2" series.txt 0 "$5" \
            "$(exact "${theory[@]}" --loop $loop wilson-loop)"
    done
    rm run.fields
}

# check_gamma1 NC TWIST FERMIONS TAU STEPS SHARE [INTEGRATOR REPRESENTATION]: gamma^(1)(p) on 4^4 at three thetas, with the
# one-loop counterterm, and errors below that share of m_c^(1). The formula is exact at finite tau.
check_gamma1() {
    local box=(--lattice 4 --nc "$1" --twist "$2") thetas=0.8,1.4,2 m1 theta
    local step=(--tau "$4" --integrator "${7:-euler}") valence=(--representation "${8:-fundamental}")
    m1=$(exact "${box[@]}" "${valence[@]}" critical-mass)
    local sea=(--fermions "$3")
    [[ $3 == none ]] || sea+=(--mass "0,$m1")
    nspt-evolve "${box[@]}" "${sea[@]}" "${step[@]}" --order 1 --steps "$5" --fields - --fields-every 15 |
        nspt-gaugefix |
        nspt-measure --observable propagator "${valence[@]}" --theta $thetas --mass "0,$m1" |
        nspt-critmass --skip 450 --tau-degree 0 --gamma gamma.txt >/dev/null
    awk '/^# columns/ { sub(/ n /, " "); print } $1 == 1 { $1 = ""; print }' gamma.txt >first.txt
    for theta in ${thetas//,/ }; do
        agrees "gamma1($theta), SU($1) $2" first.txt "$theta" \
            "$(awk -v m="$m1" -v share="$6" 'BEGIN { print -m * share }')" \
            "$(exact "${box[@]}" "${step[@]}" "${valence[@]}" --mass "0,$m1" --theta "$theta" gamma1)"
    done
}
