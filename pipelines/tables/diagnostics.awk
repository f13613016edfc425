# The averages at each time step, with the measures of how far they can be trusted.

BEGIN {
    print "Averages at each time step, L = " lattice " (cut, tau_int and window in steps)"
    print "tau", "n", "p_n", "cut", "tau_int", "window", "samples", "spike"
}

{
    print header["tau"] + 0, get("n"), pretty(get("value"), get("error")), get("cut"),
          pretty(get("tauint"), get("tauint_error")), get("window"), sprintf("%.0f", get("neff")),
          sprintf("%.2g", get("spike"))
}
