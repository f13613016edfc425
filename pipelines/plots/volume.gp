# Coefficients against the extent of the lattice, the fourth root of its volume.

orders = values(1, "", "n")
sizes = values(2, "", "L")
eval svg(30 + 260 * rows(words(orders)))
set multiplot layout rows(words(orders)), words(orders) < 3 ? words(orders) : 3
unset key
set xlabel "L"
set xrange [0.85 * word(sizes, 1):1.1 * last(sizes)]
set xtics ()
set for [L in sizes] xtics add (sprintf("%.3g", real(L)) real(L))

do for [n in orders] {
    set ylabel "p_{" . n . "}"
    stats [*:*] [*:*] data(2, "n=" . n, "value error") using ($1 - $2):($1 + $2) nooutput
    margin = 0.1 * (STATS_max_y - STATS_min_x) + 1e-4 * abs(STATS_max_y)
    plot [] [STATS_min_x - margin:STATS_max_y + margin] data(2, "n=" . n, "L value error") with yerrorbars
}
unset multiplot
