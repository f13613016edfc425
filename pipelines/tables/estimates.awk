# The three estimates of the condensate, beside the published ones if they are the first input.

has("l") {
    for (name in column)
        published[get("l"), name] = shown(name)
    compared = 1
    next
}

!rows++ {
    print "Estimates of <O_G> r0^4 (* a sum has no minimal term)"
    print "L\testimator\tcondensate\tchi2/dof" (compared ? "\tpaper" : "")
}

{
    L = lattice_of_file()
    print L, text("estimator"), shown("value") (get("falling") ? "*" : ""),
          (get("dof") > 0 ? sprintf("%.2f", get("chi2dof")) : "") (compared ? OFS published[L, text("estimator")] : "")
}
