# The distributions of the sum and, if it varies, of the order at which it ends, when the
# coefficients are drawn from their covariance. The line marks the sum of the central values.

eval take("$sum", 1, "", "beta,sum")
eval take("$samples", 2, "", "nbar,sum")
stats $samples using 1:2 nooutput
one_order = STATS_min_x == STATS_max_x
if (one_order) { heading = sprintf("%s%severy sample ends at n = %d", heading, heading eq "" ? "" : ": ", STATS_min_x) }
eval panels(1, 2 - one_order, 260, 0)
set style fill solid 0.6 noborder
set ylabel "share of the samples"
set yrange [0:*]

if (!one_order) {
    set xlabel "order of the minimal term"
    set xrange [STATS_min_x - 1.5:STATS_max_x + 1.5]
    set xtics 1 + int(STATS_max_x - STATS_min_x) / 8
    set boxwidth 0.9
    plot $samples using 1:(1.0 / STATS_records) smooth frequency with boxes
}

span = STATS_max_y > STATS_min_y ? STATS_max_y - STATS_min_y : 1e-4
width = span / 60
set xlabel sprintf("S_P(β = %g)", first($sum[1]))
set xrange [STATS_min_y - 0.05 * span:STATS_min_y + 1.05 * span]
set xtics round_step(span / 2.5)
set boxwidth width
central = last($sum[1])
set arrow from central, graph 0 to central, graph 1 nohead linetype 2 front
plot $samples using (width * (floor(($2 - STATS_min_y) / width) + 0.5) + STATS_min_y):(1.0 / STATS_records) \
     smooth frequency with boxes
unset multiplot
