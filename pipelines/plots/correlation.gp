# The correlation between the orders, as the combined fits give it, and the nearest positive
# definite matrix. Before the repair an entry can lie beyond ±1. Fixed orders are left blank.

orders = values(1, "n")
eval take("$pairs", 1, "", "n,m,before,after")
right = 110
eval panels(1, 2, 312, 1)
set xlabel "n"
set ylabel "m"
set cblabel "correlation"
set xrange [first(orders) - 0.5:last(orders) + 0.5]
set yrange [last(orders) + 0.5:first(orders) - 0.5]
set xtics 1 + words(orders) / 10 out nomirror
set ytics 1 + words(orders) / 10 out nomirror
set cbrange [-1.25:1.25]
set palette defined (-1.25 "#00204d", -1 "#0072b2", 0 "#f7f7f7", 1 "#d55e00", 1.25 "#4d0000")
set style fill solid 1 noborder

do for [k = 1:2] {
    set title word("before after", k) . " the repair" offset 0, -0.5
    if (k == 1) { unset colorbox } else { set colorbox }
    plot $pairs using 1:(valid(3) ? $2 : NaN):(0.51):(0.51):(column(2 + k)) with boxxyerror linecolor palette notitle
}
unset multiplot
