# The sums to the minimal term, beside the published ones if they are the first input.

has("l") {
    published[get("l"), get("beta")] = OFS shown("sum") OFS get("nbar") OFS sprintf("%.2e", get("term"))
    compared = 1
    next
}

!rows++ {
    print "Sums to the minimal term (* the series ends too early, or its minimum is noise)"
    print "L\tbeta\tsum\tnbar\tterm" (compared ? "\tpaper's sum\tnbar\tterm" : "")
}

{
    L = lattice_of_file()
    print L, get("beta"), shown("sum"), get("nbar") (get("falling") ? "*" : ""),
          sprintf("%.2e", get("term")) published[L, get("beta")]
}
