# The coefficients, with the comparison of nspt-compare (the first input) and the quality of their
# fit. The reference is on the lattice `source`.

function signed(format, name) { return known(name) ? sprintf(format, get(name)) : "" }
function chi2(name) { return get(name) > 0 ? sprintf("%.2f", get(name)) : "" }

file == 1 {
    n = order[++rows] = get("n")
    compared += known("reference")
    checked += known("passed")
    value[n] = shown("value")
    beside[n] = shown("reference") OFS signed("%+.2f %%", "percent") OFS (get("error") > 0 ? signed("%+.1f", "pull") : "")
    if (known("passed"))
        check[n] = OFS (get("passed") ? "ok" : "FAIL") " (" get("check_sigmas") " sigma" \
                   (get("check_percent") ? " + " get("check_percent") " %" : "") ")"
}

file == 2 && (fitted = has("chi2dof")) {
    value[get("n")] = value[get("n")] (get("error") == 0 ? " (fixed)" : "")
    fit[get("n")] = OFS chi2("chi2dof") OFS chi2("separate_chi2dof")
}

END {
    print "Plaquette coefficients, L = " lattice (source != "" ? ", beside the reference on " source : "")
    print "n\tp_n" (compared ? "\treference\tdifference\tsigmas" : "") \
          (fitted ? "\tchi2/dof\tof this order alone" : "") (checked ? "\tcheck" : "")
    for (i = 1; i <= rows; i++)
        print order[i], value[order[i]] (compared ? OFS beside[order[i]] : "") fit[order[i]] check[order[i]]
}
