# The size of each term of the series at the first β. Open points are negative terms, and a ring
# marks the last term of each sum. An error bar that reaches the bottom includes zero.

# The inputs are the series, then their sums. That at infinite volume comes last, and may be empty.
places = words(files) / 2
count = places - !has_rows(places)
beta = first(system(reading(places + 1, "", "beta")))
eval panels(1, 1, 330, (count + 4) / 5)
set xlabel "n"
set ylabel sprintf("|p_n| / β^{n+1} at β = %g", beta)
set logscale y
set format y "10^{%L}"
term(column) = column / real(beta) ** (column(1) + 1)
x(k) = column(1) + 0.6 * (k - (count + 1) / 2.0) / count
series(k) = "$series" . k
array nbar[count]

top = 0
low = 1
do for [k = 1:count] {
    eval take(series(k), k, "", "n,value,error")
    eval take("$sums", places + k, "", "beta,nbar")
    stats $sums using (abs($1 - beta) < 1e-9 ? $2 : 0) nooutput
    nbar[k] = STATS_max
    stats series(k) using 1:($2 == 0 ? 1 : term(abs($2))) nooutput
    top = STATS_max_x > top ? STATS_max_x : top
    low = STATS_min_y < low ? STATS_min_y : low
}
set xrange [-0.6:top + 0.6]
set xtics 1 + int(top) / 15
set yrange [low / 4:*]
clip(y) = y < low / 8 ? low / 8 : y

plot for [k = 1:count] series(k) using (x(k)):(clip(term(abs($2)))):(clip(term(abs($2) - $3))):(clip(term(abs($2) + $3))) \
         with yerrorbars linetype k pointtype open(k) notitle, \
     for [k = 1:count] series(k) using (x(k)):($2 > 0 ? term($2) : NaN) with points linetype k \
         title "L = " . word(lattices, k), \
     for [k = 1:count] series(k) using (x(k)):($1 == nbar[k] ? clip(term(abs($2))) : NaN) \
         with points linetype k pointtype 6 pointsize 1.6 notitle
unset multiplot
