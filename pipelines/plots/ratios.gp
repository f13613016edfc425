# The growth of the coefficients, with the renormalon's prediction at leading and next-to-leading
# order in 1/n. The lower panel enlarges the higher orders. Series are drawn side by side. An open
# point has a denominator within three errors of zero, and an arrow points to one beyond the panel.

# The series at infinite volume comes last, and may be empty. With no lattices, these are several theories.
count = words(files) - !has_rows(words(files))
several = lattices eq ""
if (several) { heading = "" }
extent(k) = system("nspt-table --format tsv --select lattice?,lattices? " . word(files, k) . \
                   " | sed -nE '2s/^([0-9]+).*/\\1/p; 2s/^[^0-9].+/∞/p'")
name(k) = several ? theory(k) . (extent(k) eq "" ? "" : ", L = " . extent(k)) : "L = " . word(lattices, k)
top = 0
ratios(k) = "$ratios" . k
do for [k = 1:count] {
    eval take(ratios(k), k, "", "n,value,error,weak,lo,nlo")
    stats ratios(k) using 1:5 nooutput
    if (STATS_max_x > top) { top = int(STATS_max_x); lo = STATS_max_y; longest = k }
}
eval panels(2, 1, 250, several ? (count + 3) / 2 : (count + 5) / 4)
set xlabel "n"
if (!exists("symbol")) { symbol = "p" }
set ylabel sprintf("%s_n / (n %s_{n−1})", symbol, symbol)
set xtics 1 + int(top) / 15
x(k) = column(1) + 0.6 * (k - (count + 1) / 2.0) / count

do for [from in sprintf("1 %d", top / 2 + 1)] {
    # The range holds the prediction and the ratios that are known to a third.
    low = high = lo
    do for [k = 1:count] {
        stats [*:*] [*:*] ratios(k) using \
            ($1 >= from && 3 * $3 < abs($2) && $2 - $3 < $5 ? $2 - $3 : $5):($1 < from ? lo : 3 * $3 < abs($2) && $2 + $3 > $6 ? $2 + $3 : $6) nooutput
        low = STATS_min_x < low ? STATS_min_x : low
        high = STATS_max_y > high ? STATS_max_y : high
    }
    margin = 0.08 * (high - low) + 1e-3
    low = low - margin
    high = high + margin
    set xrange [from - 0.6:top + 0.6]
    set yrange [low:high]
    plot for [k = 1:count * several] ratios(k) using 1:5 with lines linetype k dashtype 2 notitle, \
         for [k = 1:count * several] ratios(k) using 1:6 with lines linetype k notitle, \
         several ? NaN : lo linecolor rgb "black" dashtype 2 title several ? "LO" : sprintf("LO, %.5f", lo), \
         ratios(longest) using 1:(several ? NaN : $6) with lines linecolor rgb "black" title "NLO", \
         for [k = 1:count] ratios(k) using (x(k)):2:3 with yerrorbars linetype k pointtype open(k) notitle, \
         for [k = 1:count] ratios(k) using (x(k)):($4 > 0 ? NaN : $2) with points linetype k title name(k), \
         for [k = 1:count] ratios(k) using (x(k)):($2 > high ? high - margin : $2 < low ? low + margin : NaN): \
             (0):($2 > high ? 0.9 * margin : -0.9 * margin) with vectors filled linetype k notitle
    unset key
}
unset multiplot
