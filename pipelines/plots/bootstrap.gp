# The distributions of the order of the minimal term and of the sum up to it, when the
# coefficients are drawn from their covariance. The line marks the sum of the central values.

eval svg(360)
set multiplot layout 1, 2 title sprintf("Bootstrap of the minimal term, L = %s, β = %g", lattice, number(1, "", "beta"))
stats data(2, "", "nbar sum") using 1:2 nooutput
unset key
set style fill solid 0.6 noborder
set ylabel "share of the samples"
set yrange [0:*]

set xlabel "order of the minimal term"
set xrange [STATS_min_x - 1.5:STATS_max_x + 1.5]
set xtics 1 + int(STATS_max_x - STATS_min_x) / 8
set boxwidth 0.9
plot data(2, "", "nbar") using 1:(1.0 / STATS_records) smooth frequency with boxes

span = STATS_max_y > STATS_min_y ? STATS_max_y - STATS_min_y : 1e-4
width = span / 60
set xlabel "S_P(β)"
set xrange [STATS_min_y - 0.05 * span:STATS_min_y + 1.05 * span]
set xtics round_step(span / 2.5)
set boxwidth width
central = number(1, "", "sum")
set arrow from central, graph 0 to central, graph 1 nohead linetype 2 front
plot data(2, "", "sum") using (width * (floor(($1 - STATS_min_y) / width) + 0.5) + STATS_min_y):(1.0 / STATS_records) \
     smooth frequency with boxes
unset multiplot
