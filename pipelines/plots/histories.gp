# Left: histories from the cold start, as the range of values in each short interval, so that
# every spike shows. Right: each chain's mean from its thermalisation cut up to that time.

orders = values(1, "", "n")
eval svg(60 + 210 * words(orders))
set multiplot layout words(orders), 2 title "Histories and running means, L = " . lattice
set lmargin 12
set tics font ",11"
set xlabel "Langevin time" offset 0, 0.5
set xrange [0:*]

do for [n in orders] {
    taus = values(2, "n=" . n, "tau")
    trace(i, names) = data(2, "n=" . n . " tau=" . word(taus, i), names)
    set ylabel "p_{" . n . "}"
    set yrange [*:*]
    if (n eq word(orders, 1)) { set key bottom right maxrows 2 } else { unset key }
    plot for [i = 1:words(taus)] trace(i, "time low high") using 1:2:(0):($3 - $2) \
             with vectors nohead linetype i linewidth 1 title "τ = " . word(taus, i)
    set ylabel "mean of p_{" . n . "}"
    set xrange [0:GPVAL_X_MAX]
    plot for [i = 1:words(taus)] trace(i, "time mean") using 1:2 with lines linetype i notitle
    set xrange [0:*]
}
unset multiplot
