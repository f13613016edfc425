# The Monte Carlo plaquette and the scale against the quark mass, with the chosen polynomial and
# the value at zero mass. Grey points are left out of the fit.

betas = values(1, "", "beta")
eval svg(440)
set multiplot layout 1, 2 title "Chiral extrapolation"
set xlabel "am" offset 0, 0.7
top = last(values(2, "", "mass"))
set xrange [-0.05 * top:1.05 * top]
set key below maxrows 2

do for [quantity in "w11 r0"] {
    set ylabel quantity eq "r0" ? "r_0/a" : "⟨1 − P⟩"
    at(i) = "quantity=" . quantity . " beta=" . word(betas, i)
    array c[4 * words(betas)]
    array reach[words(betas)]
    do for [i = 1:words(betas)] {
        do for [j = 0:3] { c[4 * i - 3 + j] = number(2, at(i), "c" . j) }
        reach[i] = last(values(2, at(i) . " used=1", "mass"))
    }
    curve(i, m) = m < 0 || m > 1.03 * reach[i] ? NaN : c[4 * i - 3] + m * (c[4 * i - 2] + m * (c[4 * i - 1] + m * c[4 * i]))
    plot data(2, "quantity=" . quantity, "mass value error") with yerrorbars linetype 1 pointsize 0.3 linecolor rgb grey notitle, \
         for [i = 1:words(betas)] curve(i, x) linetype i notitle, \
         for [i = 1:words(betas)] data(2, at(i) . " used=1", "mass value error") with yerrorbars \
             linetype i title "β = " . word(betas, i), \
         for [i = 1:words(betas)] data(1, "beta=" . word(betas, i), quantity . " " . quantity . "_error") \
             using (0):1:2 with yerrorbars linetype i pointtype 6 notitle
}
unset multiplot
