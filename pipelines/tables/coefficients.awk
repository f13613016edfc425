# The coefficients, beside those of a reference series on the lattice `source` (the first input, if
# there are two) or the `exact` values.
# Each order:sigmas:percent in `checks` bounds the difference of one order.

BEGIN {
    for (i = split(exact, part, /[ :]/); i > 0; i -= 2) {
        expected[part[i - 1]] = part[i]
        expected_error[part[i - 1]] = 0
    }
    for (i = split(checks, part, /[ :]/); i > 0; i -= 3) {
        sigmas[part[i - 2]] = part[i - 1]
        percent[part[i - 2]] = part[i]
    }
    compared = inputs > 1 || exact != ""
}

file < inputs {
    if (!(get("n") in expected)) {
        expected[get("n")] = get("value")
        expected_error[get("n")] = get("error")
    }
    next
}

!rows++ {
    fitted = has("chi2dof")
    print "Plaquette coefficients, L = " lattice (source != "" ? ", beside the reference on " source : "")
    print "n\tp_n" (compared ? "\treference\tdifference\tsigmas" : "") \
          (fitted ? "\tchi2/dof\tof this order alone" : "") (checks != "" ? "\tcheck" : "")
}

{
    n = get("n")
    row = n OFS pretty(get("value"), get("error")) (fitted && get("error") == 0 ? " (fixed)" : "")
    difference = get("value") - expected[n]
    error = sqrt(get("error") ^ 2 + expected_error[n] ^ 2)
    if (expected[n] != 0)
        row = row OFS pretty(expected[n], expected_error[n]) OFS \
              sprintf("%+.2f %%", 100 * difference / expected[n]) OFS \
              (get("error") > 0 ? sprintf("%+.1f", difference / error) : "")
    else if (compared)
        row = row OFS OFS OFS
    if (fitted)
        row = row OFS (get("dof") > 0 ? sprintf("%.2f", get("chi2dof")) : "") OFS \
              (get("separate_chi2dof") > 0 ? sprintf("%.2f", get("separate_chi2dof")) : "")
    if (n in sigmas) {
        passed = expected[n] != 0 && abs(difference) <= sigmas[n] * error + percent[n] * abs(expected[n]) / 100
        row = row OFS (passed ? "ok" : "FAIL") " (" sigmas[n] " sigma" (percent[n] > 0 ? " + " percent[n] " %" : "") ")"
        delete sigmas[n]
    }
    print row
}

END {
    for (n in sigmas)
        print n, "FAIL: the series lacks this order"
}
