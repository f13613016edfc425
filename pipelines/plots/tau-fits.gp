# The mean at each time step, the fit with its error, and its value at τ = 0. The fit is combined
# over the orders, so its curve need not be the best one through the points of one panel.

orders = values(1, "n")
eval panel_each(orders, 0)
set xlabel "τ"
top = last(values(2, "tau"))
set xrange [-0.08 * top:1.08 * top]
set xtics round_step(top / 2)

do for [n in orders] {
    eval take("$means", 2, "n=" . n, "tau,value,error")
    eval take("$fit", 3, "n=" . n, "tau,value,error")
    size = item($means[1], 2)
    unit = 10.0 ** decade(size)
    set ylabel per(symbol . "_{" . n . "}", size)
    plot $fit @band linetype 2, $fit @line linetype 2, $means @bars linetype 1, $fit @origin linetype 2
}
unset multiplot
