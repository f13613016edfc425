# Left: the condensate at each β, and the weighted average with its whole error. Right: its scaling
# with a⁴, and the fits with their errors. The average leaves out the open points, which enter only
# the fit with an a⁶ term.
# A cross marks a sum that does not end at a minimal term.

eval take("$average", 2, "estimator=average", "value,total")
average = first($average[1])
error = last($average[1])
eval take("$data", 1, "", "beta,value,error,a4,scaled,scaled_error,used,falling")
stats $data using 1:4 nooutput
# The points whose x, value and error begin in column j.
points = '$data using j:j + 1:j + 2 with yerrorbars linetype 1 pointtype open(1) pointsize 0.7 notitle, \
          $data using j:($7 > 0 ? column(j + 1) : NaN) with points linetype 1 pointsize 0.7 notitle, \
          $data using j:($8 > 0 ? column(j + 1) : NaN) with points pointtype 2 pointsize 1.3 linecolor rgb "black" notitle'

eval panels(1, 2, 300, 2)
set offsets 0, 0, graph 0.03, graph 0.03

set key at screen 0.31, 1 - 36 / height
set xlabel "β"
set ylabel "r@_0^4 ⟨O_G⟩"
set xrange [STATS_min_x - 0.04:STATS_max_x + 0.04]
set xtics round_step((STATS_max_x - STATS_min_x + 0.08) / 3)
j = 1
left_out = ""
do for [k = 1:|$data|] { left_out = left_out . (word($data[k], 7) eq "0" ? ", " . word($data[k], 1) : "") }
left_out = left_out eq "" ? "" : words(left_out) > 5 ? "left out" : "left out: β =" . left_out[2:]
eval 'plot "+" using 1:(average - error):(average + error) with filledcurves linetype 2 title "average", \
           average linetype 2 notitle, NaN with points linetype 1 pointtype open(1) pointsize 0.7 title left_out, ' . points

set key at screen 0.79, 1 - 36 / height
set xlabel "(a/r_0)^4"
set ylabel "a^4 ⟨O_G⟩"
top = 1.1 * STATS_max_y
set xrange [0:top]
set xtics round_step(top / 3)
j = 4
# With few betas there is only one of the fits, or none.
fits = ""
do for [a6 in has_rows(3) ? values(3, "a6") : ""] {
    eval take("$fit" . a6, 3, "a6=" . a6, "a4,value,error")
    fits = fits . sprintf('$fit%s %s linetype %d title "%s", $fit%s %s linetype %d notitle, ', \
                          a6, band, a6 + 2, a6 eq "1" ? "with a^6" : "a^4", a6, line, a6 + 2)
}
eval "plot " . fits . points
unset multiplot
