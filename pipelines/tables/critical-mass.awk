# Each coefficient from the runs that first gave it, beside the published ones if they are the
# first input.

has("-m_c(16^4)") {
    published[get("n")] = OFS shown("-m_c(16^4)") OFS shown("-m_c(infinite)")
    compared = 1
    next
}

get("n") == 1 && !top++ {
    print "The critical mass, L = " lattice " (the error has the three parts that follow it)"
    print "n\t-m_c\tstatistics\tsubsets\tresidues" (compared ? "\tpaper, 16^4\tinfinite volume" : "")
    print 1, sprintf("%.6g", -get("input")), "analytic", "", published[1]
}

get("input") == 0 {
    print get("n"), pretty(-get("value"), get("error")), sprintf("%.2g", get("largest")),
          sprintf("%.2g", get("spread")), sprintf("%.2g", get("residue")) published[get("n")]
}
