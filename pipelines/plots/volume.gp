# The coefficients of the series in 1/β against a power of 1/L, with the fit, its error and its value
# at infinite volume if the data fix them. Open points are not in a fit.

orders = values(1, "n")
fitted_orders = " "
do for [n in has_rows(2) ? values(2, "n") : ""] { fitted_orders = fitted_orders . n . " " }
eval panel_each(orders, 0)
top = real(system("printf '%s\\n' " . sizes . " | sort -n | sed 1q")) ** -power
xunit = 10.0 ** decade(top)
set xlabel per(power == 1 ? "1/L" : sprintf("L^{−%d}", power), top)
set xrange [-0.08 * top / xunit:1.08 * top / xunit]
set xtics round_step(top / xunit / 2)
set offsets 0, 0, graph 0.05, graph 0.05

points = '$data using ($1 ** -power / xunit):($2 / unit):($3 / unit) with yerrorbars linetype 1 pointtype open(1)'
fit = '$fit using (x(-1)):(($2 - $3) / unit):(($2 + $3) / unit) with filledcurves linetype 2, \
       $fit using (x(-1)):($2 / unit) with lines linetype 2, $fit @origin linetype 2, \
       $fit using (x(1)):($5 / unit) with points linetype 1, '
x(used) = column(4) == used ? column(1) / xunit : NaN

do for [n in orders] {
    rows = ""
    do for [k = 1:words(sizes)] { rows = rows . reading(2 + k, "n=" . n, "value,error") . " | sed 's/^/" . word(sizes, k) . " /'; " }
    load "< echo '$data << END'; " . rows . "echo END"
    size = item($data[1], 2)
    unit = 10.0 ** decade(size)
    set ylabel per(symbol . "_{" . n . "}", size)
    # An exact coefficient would leave the axis no range.
    if (last($data[1]) > 0) { set yrange [*:*] } else { set yrange [size / unit - 0.01:size / unit + 0.01] }
    fitted = strstrt(fitted_orders, " " . n . " ")
    if (fitted) { eval take("$fit", 2, "n=" . n, "x,fit,fit_error,used,value") }
    eval "plot " . (fitted ? fit : "") . points
}
unset multiplot
