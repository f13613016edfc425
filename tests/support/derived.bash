# Derived quantities of real chains, against a jackknife and against momentum sums. This needs
# statistical.bash.

# rows_where FILE TESTS: the rows of a joint series that pass such tests as r=2,t=2, as a table.
rows_where() {
    echo '# columns = n value error'
    nspt-table --format bare --where "$2" --select n,value,error "$1"
}

# jackknife SKIP ROWS_PER_BIN HISTORY WEIGHT [HISTORY WEIGHT]: chi(2,2) to three orders, from the
# weighted sum of the histories' means. Each bin of each history is left out in turn.
jackknife() {
    local operands=("weight=$4" "$3")
    (($# == 4)) || operands+=("weight=$6" "$5")
    awk -v skip="$1" -v width="$2" '
        function energy(m, at, n,    a, b) {
            a = m[at]; b = m[at + 1]
            return n == 0 ? a : n == 1 ? b + a * a / 2 : m[at + 2] + a * b + a * a * a / 3
        }
        function chi(m, n) { return energy(m, 8, n) + energy(m, 2, n) - 2 * energy(m, 5, n) }
        FNR == 1 { share[++runs] = weight }
        /^#/ || $1 <= skip { next }
        {
            bin = int(rows[runs] / width); rows[runs]++
            for (j = 2; j <= 10; j++) { sum[runs, j] += $j; part[runs, bin, j] += $j }
        }
        END {
            for (r = 1; r <= runs; r++)
                for (j = 2; j <= 10; j++)
                    all[j] += share[r] * sum[r, j] / rows[r]
            for (r = 1; r <= runs; r++)
                for (bin = 0; bin < (bins = int(rows[r] / width)); bin++) {
                    for (j = 2; j <= 10; j++)
                        m[j] = all[j] + share[r] * ((sum[r, j] - part[r, bin, j]) / (rows[r] - width) - sum[r, j] / rows[r])
                    for (n = 0; n < 3; n++)
                        variance[n] += (chi(m, n) - chi(all, n)) ^ 2 * (bins - 1) / bins
                }
            print "# columns = n value error"
            for (n = 0; n < 3; n++)
                printf "%d %.12g %.12g\n", n, chi(all, n), sqrt(variance[n])
        }' "${operands[@]}"
}

# same_as_jackknife LABEL JOINT_SERIES JACKKNIFE: the same chi(2,2), and errors within 20 %.
same_as_jackknife() {
    local n ratio
    nspt-series --output creutz.txt creutz "$2"
    rows_where creutz.txt r=2,t=2 >chi.txt
    for n in 0 1 2; do
        ratio=$(awk "BEGIN { print $(cell chi.txt $n error) / $(cell "$3" $n error) }")
        echo "# $1, n = $n: $ratio times the jackknife's error" >&"$([[ ${SHOW_FIGURES:-} ]] && echo 3 || echo 2)"
        close_to "$(cell chi.txt $n value)" "$(cell "$3" $n value)" 1e-8
        close_to "$ratio" 1 0.2
    done
}

# check_creutz STEPS EVERY ROWS_PER_BIN OPTION...: at the time steps 0.15 and 0.3.
check_creutz() {
    local tau
    for tau in 0.15 0.3; do
        nspt-evolve "${@:4}" --order 3 --integrator lm --tau $tau --seed ${tau#0.} --steps $(($1 + 200)) \
            --fields - --fields-every "$2" | nspt-measure --observable wilson-loop --loop ..2x2 >$tau.txt
    done
    nspt-average --prefix all --skip 200 0.3.txt >joint.txt
    jackknife 200 "$3" 0.3.txt 1 >jackknife.txt
    same_as_jackknife "chi(2,2) at one tau" joint.txt jackknife.txt
    # A line in tau^2 through two points.
    nspt-tauextrap --prefix all --skip 200 0.15.txt 0.3.txt >joint.txt
    jackknife 200 "$3" 0.15.txt 1.333333333333333 0.3.txt -0.333333333333333 >jackknife.txt
    same_as_jackknife "chi(2,2) at tau = 0" joint.txt jackknife.txt
}

# check_potential SERIES R T SHARE OPTION...: the lowest order in alpha, with an error below that
# share of it. The options begin with --nc N.
check_potential() {
    local expected
    expected=$(awk "BEGIN { print ($(exact "${@:5}" --loop "$2x$3" wilson-loop) - \
        $(exact "${@:5}" --loop "$2x$(($3 - 1))" wilson-loop)) * 8 * atan2(1, 1) / $6 }")
    rows_where "$1" "r=$2,t=$3" >member.txt
    agrees "V($2) from t = $3" member.txt 0 "$(awk "BEGIN { print $4 * $expected }")" "$expected"
}

# check_flow_coupling SERIES LARGEST_ERROR: each member begins with 1, by its normalisation.
check_flow_coupling() {
    local members member
    members=$(nspt-table --format bare --where n=0 --select member "$1")
    [[ $members ]]
    for member in $members; do
        rows_where "$1" "member=$member" >member.txt
        agrees "k_0 of member $member" member.txt 0 "$2" 1
    done
}
