# The scalar part of the inverse propagator at τ = 0, order by order, with the fit and its value
# at zero momentum. An order whose counterterm was in the runs should end at zero. Crosses are
# the analytic first order. The momenta share most of their noise.

orders = values(1, "", "n")
eval svg(50 + 300 * rows(words(orders)))
set multiplot layout rows(words(orders)), words(orders) < 3 ? words(orders) : 3 \
    title sprintf("Runs at order %d, L = %s", last(orders), lattice)
unset key
set xlabel "(ap)^2"
top = last(values(1, "", "ap2"))
set xrange [-0.08 * top:1.08 * top]
set xtics round_step(top / 2)
set offsets 0, 0, graph 0.05, graph 0.05

measured = 'data(1, "n=" . n, "ap2 fit") with lines linecolor rgb grey, \
            data(1, "n=" . n, "ap2 value error") with yerrorbars linetype 1, \
            data(1, "theta=0 n=" . n, "ap2 value error") with yerrorbars linetype 2'
analytic = 'data(2, "", "ap2 value") with points pointtype 2 pointsize 0.9 linecolor rgb "black"'

do for [n in orders] {
    set ylabel "γ^{(" . n . ")}(ap)"
    eval "plot " . measured . (n == 1 ? ", " . analytic : "")
}
unset multiplot
