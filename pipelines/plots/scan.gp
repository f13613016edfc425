# The coefficients in each theory, with the polynomial and its error where the theories fix one. Against
# the colours, they are those of (Nc²/β)^k, divided by 1 − 1/Nc², and the point at 0 is their limit.

orders = values(2, "n")
heading = ""
eval panel_each(orders, 0)
top = last(values(1, "x"))
set xlabel axis
set xrange [-0.05 * top:1.05 * top]
set xtics round_step(top / 3)
set offsets 0, 0, graph 0.05, graph 0.05

do for [n in orders] {
    eval take("$data", 1, "n=" . n . ",used=1", "x,value,error")
    eval take("$fit", 1, "n=" . n . ",used=-1", "x,value,error")
    size = item($data[1], 2)
    unit = 10.0 ** decade(size)
    set ylabel per(symbol . "_{" . n . "}", size)
    # Exact coefficients would leave the axis no range.
    if (last($data[1]) > 0) { set yrange [*:*] } else { set yrange [size / unit - 0.01:size / unit + 0.01] }
    eval "plot " . (|$fit| > 0 ? "$fit @band linetype 2, $fit @line linetype 2, " : "") . \
        (|$fit| > 0 && axis ne "N_f" ? "$fit @origin linetype 2, " : "") . "$data @bars linetype 1"
}
unset multiplot
