# The mean at each time step, the fit, and its value at τ = 0. The fit is combined over the
# orders, so its curve need not be the best one through the points of one panel.

orders = values(1, "", "n")
power = system("grep -c '^# integrator = rk2' " . word(files, 3) . "; true") + 1
eval svg(50 + 260 * rows(words(orders)))
set multiplot layout rows(words(orders)), 3 title "Extrapolation in the time step, L = " . lattice
unset key
set xlabel "τ"
top = last(values(2, "", "tau"))
set xrange [-0.08 * top:1.08 * top]
set xtics round_step(top / 2)

do for [n in orders] {
    fitted(name) = number(3, "n=" . n, name)
    p = fitted("value"); slope = fitted("slope"); curvature = fitted("curvature")
    set ylabel "p_{" . n . "}"
    plot sample [t = 0:1.08 * top] p + (slope + curvature * t) * t ** power linecolor rgb grey, \
         data(2, "n=" . n, "tau value error") with yerrorbars linetype 1, \
         data(3, "n=" . n, "value error") using (0):1:2 with yerrorbars linetype 2
}
unset multiplot
