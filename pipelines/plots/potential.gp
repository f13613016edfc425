# The coefficients of the static potential against the distance r, as the loops of lengths t − 1 and
# t give them. The potential is their limit at large t.

orders = values(1, "n")
times = values(1, "t")
eval panel_each(orders, 1)
set xlabel "r/a"
set xrange [0.5:last(times) + 0.5]
set xtics 1
set offsets 0, 0, graph 0.05, graph 0.05

do for [n in orders] {
    eval take("$data", 1, "n=" . n, "r,value,error,t")
    size = item($data[1], 2)
    unit = 10.0 ** decade(size)
    set ylabel per("aV_{" . n . "}", size)
    plot for [t in times] $data using ($4 == t + 0 ? $1 : NaN):($2 / unit):($3 / unit) with yerrorbars title "t = " . t
    unset key
}
unset multiplot
