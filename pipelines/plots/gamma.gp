# The scalar part of the inverse propagator at τ = 0, order by order, with the fit, its error and its
# value at zero momentum. An order whose counterterm was in the runs should end at zero. Crosses are
# the analytic first order. The momenta share most of their noise.

orders = values(1, "n")
eval panel_each(orders, 0)
set xlabel "(ap)^2"
top = last(values(1, "ap2"))
set xrange [-0.08 * top:1.08 * top]
set xtics round_step(top / 2)
set offsets 0, 0, graph 0.05, graph 0.05
eval take("$analytic", 2, "", "ap2,value")

do for [n in orders] {
    set ylabel "γ^{(" . n . ")}(ap)"
    eval take("$gamma", 1, "n=" . n, "ap2,fit,fit_error,value,error")
    plot $gamma @band linetype 2, $gamma @line linetype 2, $gamma using 1:4:5 with yerrorbars linetype 1, \
         $gamma @origin linetype 2, \
         for [once = 1:(n == 1)] $analytic with points pointtype 2 pointsize 0.9 linecolor rgb "black"
}
unset multiplot
