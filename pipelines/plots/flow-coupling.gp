# The coefficients of the flow coupling against 1/t, from the plaquette and from the clover. The two
# differ by lattice artefacts, which vanish at the left edge. All points share much of their noise.

orders = values(1, "n")
eval panel_each(orders, 1)
top = 1 / first(values(1, "flow_time"))
set xlabel "a^2/t"
set xrange [0:1.08 * top]
set xtics round_step(top / 3)
set offsets 0, 0, graph 0.05, graph 0.05

do for [n in orders] {
    eval take("$data", 1, "n=" . n, "flow_time,value,error,clover")
    set ylabel "k_{" . n . "}"
    limit = scheme eq "msbar" ? word(system(reading(1, "n=" . n, "continuum")), 1) : "nan"
    plot for [k = 0:1] $data using ($4 == k ? 1 / $1 : NaN):2:3 with yerrorbars title word("plaquette clover", k + 1), \
        for [k = 1:limit ne "nan"] item(limit, 1) with lines linecolor rgb grey title "continuum"
    unset key
}
unset multiplot
