# Left: histories from the cold start, as the range of values in each short interval, so that
# every spike shows. Grey stretches are cut as thermalisation. Right: each chain's mean since its cut.

orders = values(1, "n")
taus = values(2, "tau")
eval panels(words(orders), 2, 165, (words(taus) + 3) / 4)
set xlabel "Langevin time"
at(i, y) = column(5) == item(taus, i) ? y / unit : NaN

do for [n in orders] {
    eval take("$trace", 2, "n=" . n, "time,low,high,mean,tau,curve")
    stats [*:*] [*:*] $trace using 1 nooutput
    set xrange [0:STATS_max]
    stats [*:*] [*:*] $trace using 2:3 nooutput
    size = -STATS_min_x > STATS_max_y ? STATS_min_x : STATS_max_y
    unit = 10.0 ** decade(size)
    set ylabel per(symbol . "_{" . n . "}", size)
    set ytics round_step((STATS_max_y - STATS_min_x) / unit / 3 + 1e-9)
    plot $trace using 1:(valid(4) ? NaN : $2 / unit):(0):(($3 - $2) / unit) \
             with vectors nohead linecolor rgb "#bbbbbb" notitle, \
         for [i = 1:words(taus)] $trace using 1:(valid(4) ? at(i, $2) : NaN):(0):(($3 - $2) / unit) \
             with vectors nohead linetype i linewidth 1 title "τ = " . word(taus, i)
    unset key
    set ytics autofreq
    set ylabel per("mean of " . symbol . "_{" . n . "}", size)
    # A gap before each chain keeps its line from joining the last one.
    chain = 0
    plot for [i = 1:words(taus)] $trace using 1:($6 == chain ? at(i, $4) : (chain = $6, NaN)) with lines linetype i
}
unset multiplot
