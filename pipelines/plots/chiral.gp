# The Monte Carlo plaquette and the scale against the quark mass, with the chosen polynomial, its
# error and its value at zero mass. Open points are left out of the fit.

betas = values(1, "beta")
eval panels(1, 2, 340, (words(betas) + 4) / 5)
set xlabel "am"
top = last(values(2, "mass"))
set xrange [-0.05 * top:1.05 * top]
set xtics round_step(top / 3)
at(i, y) = column(4) == item(betas, i) ? y : NaN

do for [r0 = 0:1] {
    set ylabel r0 ? "r_0/a" : "⟨1 − P⟩"
    eval take("$data", 2, "quantity=" . (r0 ? "r0" : "w11"), "mass,value,error,beta,used")
    eval take("$fit", 3, "r0=" . r0, "mass,value,error,beta")
    plot for [i = 1:words(betas)] $fit using 1:(at(i, $2 - $3)):($2 + $3) with filledcurves linetype i notitle, \
         for [i = 1:words(betas)] $fit using 1:(at(i, $2)) with lines linetype i notitle, \
         for [i = 1:words(betas)] $fit using 1:($1 == 0 ? at(i, $2) : NaN):3 with yerrorbars linetype i pointtype 0 notitle, \
         for [i = 1:words(betas)] $data using 1:(at(i, $2)):3 with yerrorbars linetype i pointtype open(i) notitle, \
         for [i = 1:words(betas)] $data using 1:($5 > 0 ? at(i, $2) : NaN) with points linetype i title "β = " . word(betas, i)
    unset key
}
unset multiplot
