# The lowest orders of the Polyakov loop and the flowed energy, against their sums over momenta. The
# step lm samples them exactly at any tau. This needs statistical.bash.

# lowest_order LABEL HISTORY PREFIX SHARE OPTION...: against nspt-oneloop OPTION..., with an error
# below that share of the value.
lowest_order() {
    local expected
    expected=$(exact "${@:5}")
    nspt-average --skip 200 --prefix "$3" "$2" >series.txt
    agrees "$1" series.txt 0 "$(awk -v x="$expected" -v share="$4" 'BEGIN { print x * share }')" \
        "$expected"
}

# check_lowest_orders NC TWIST LATTICE STEPS SHARE
check_lowest_orders() {
    local box=(--nc "$1" --twist "$2" --lattice "$3") name="SU($1) $2 $3"
    nspt-evolve "${box[@]}" --order 1 --integrator lm --tau "0.$(($1 * 2))" --steps "$4" \
        --fields run.fields --fields-every 5 >/dev/null
    nspt-measure --observable energy --flow-time 0,0.2 --flow-step 0.025 run.fields >energy.txt
    lowest_order "clover at 0, $name" energy.txt c0_ "$5" "${box[@]}" clover
    lowest_order "clover at 0.2, $name" energy.txt c1_ "$5" "${box[@]}" --flow-time 0.2 clover
    lowest_order "energy at 0.2, $name" energy.txt p1_ "$5" "${box[@]}" --flow-time 0.2 energy
    if [[ $2 != xyzt ]]; then
        nspt-measure --observable polyakov run.fields >loop.txt
        lowest_order "Polyakov loop, $name" loop.txt f "$5" "${box[@]}" polyakov
        lowest_order "adjoint loop, $name" loop.txt a "$5" "${box[@]}" --representation adjoint polyakov
    fi
    rm run.fields
}
