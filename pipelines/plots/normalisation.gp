# The normalisation N of the self-energy's renormalon in the MS-bar scheme, against the number of flavours. An arrow
# starts from a bound on its size. Open points are estimates from the continuum's series, for SU(3).

heading = ""
eval panels(1, 1, 330, 1)
eval take("$data", 1, "", "nf,msbar,msbar_error,msbar_bound")
top = last(values(1, "nf"))
set xlabel "N_f"
set ylabel "N"
set xrange [-0.5:top + 0.5]
set yrange [*<0:1<*]
set xtics 1 + int(top) / 15
if (words(files) > 1) { eval take("$continuum", 2, "", "nf,msbar") }
eval "plot $data @bars linetype 1 title 'nspt', $data using 1:4:(0):(-$4 / 4) with vectors filled linetype 1 notitle" . \
    (words(files) > 1 ? ", $continuum with points linetype 2 pointtype open(2) pointsize 0.8 title 'continuum'" : "")
unset multiplot
