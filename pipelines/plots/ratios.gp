# The growth of the coefficients, with the renormalon's prediction at leading and next-to-leading
# order in 1/n. The lower panel enlarges the higher orders. Lattices are drawn side by side.

count = words(lattices)
top = 0
do for [k = 1:count] {
    n = last("0 " . values(k, "", "n"))
    if (n > top) { top = n; longest = k }
}
eval svg(640)
set multiplot layout 2, 1
set lmargin 11
set xlabel "n"
set ylabel "p_n / (n p_{n−1})"
set xtics 1 + int(top) / 15

do for [from in sprintf("1 %d", top / 2 + 1)] {
    set yrange [*:*]
    set xrange [from - 0.6:top + 0.6]
    plot data(longest, "", "n lo") with lines linecolor rgb "black" dashtype 2 \
             title sprintf("LO, %.5f", number(longest, "", "lo")), \
         data(longest, "", "n nlo") using 1:($1 < from ? NaN : $2) with lines linecolor rgb "black" title "NLO", \
         for [k = 1:count] data(k, "", "n value error") \
             using ($1 + 0.6 * (k - (count + 1) / 2.0) / count):($1 < from ? NaN : $2):3 with yerrorbars \
             linetype k title "L = " . word(lattices, k)
    unset key
}
unset multiplot
