# The sums to the minimal term, beside the published ones if they are the first input.

has("l") {
    published[get("l"), get("beta")] = OFS pretty(get("sum"), get("error")) OFS get("nbar") OFS \
                                       sprintf("%.2e", get("term"))
    compared = 1
    next
}

!rows++ {
    print "Sums to the minimal term (* the terms still fall at the last order)"
    print "L\tbeta\tsum\tnbar\tterm" (compared ? "\tpaper's sum\tnbar\tterm" : "")
}

{
    L = lattice_of_file()
    print L, get("beta"), pretty(get("sum"), get("error")), get("nbar") (get("falling") ? "*" : ""),
          sprintf("%.2e", get("term")) published[L, get("beta")]
}
