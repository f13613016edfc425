# Left: the condensate at each β, and the weighted average with its error. Right: its scaling
# with a⁴. Grey points enter only the fit with an a⁶ term.

estimate(name, column) = number(2, "estimator=" . name, column)
average = estimate("average", "value"); error = estimate("average", "error")
c1 = estimate("slope", "intercept"); s1 = estimate("slope", "value")
c2 = estimate("slope-a6", "intercept"); s2 = estimate("slope-a6", "value"); a6 = estimate("slope-a6", "a6")
betas = values(1, "", "beta")

eval svg(400)
set multiplot layout 1, 2 title "Gluon condensate, L = " . lattice
set key top left
set offsets 0, 0, graph 0.2, graph 0.03

set xlabel "β"
set ylabel "r@_0^4 ⟨O_G⟩"
set xrange [word(betas, 1) - 0.04:last(betas) + 0.04]
set xtics 0.1
plot "+" using 1:(average - error):(average + error) with filledcurves linetype 2 title "average", \
     average linetype 2 notitle, \
     data(1, "", "beta value error") with yerrorbars linetype 1 linecolor rgb grey notitle, \
     data(1, "used=1", "beta value error") with yerrorbars linetype 1 notitle

set xlabel "(a/r_0)^4"
set ylabel "a^4 ⟨O_G⟩"
set xrange [0:1.1 * last(values(1, "", "a4"))]
set xtics autofreq
plot data(1, "", "a4 scaled scaled_error") with yerrorbars linetype 1 linecolor rgb grey notitle, \
     data(1, "used=1", "a4 scaled scaled_error") with yerrorbars linetype 1 notitle, \
     c1 + s1 * x linetype 2 title s1 == s1 ? "a^4" : "", \
     c2 + s2 * x + a6 * x ** 1.5 linetype 3 dashtype 2 title s2 == s2 ? "with a^6" : ""
unset multiplot
