# The result in one line, then three on its precision, its limits, and the checks and warnings.
# Inputs: the series of the last of the `lattices`, any sums and estimates, and the series at
# infinite volume, which takes its place unless it is empty.

BEGIN {
    volumes = split(lattices, lattice, " ")
    place = "L = " lattice[volumes]
    last_place = place
}

has("nbar") { betas++; falling += get("falling"); next }

has("estimator") {
    if (text("estimator") == "average" && !get("falling"))
        condensate = pretty(get("value"), get("error")) sprintf(", with an ambiguity of %.2g", get("ambiguity"))
    next
}

file != series {
    series = file
    orders = 0
    if (file > 1)
        place = "infinite volume"
}

{
    n[++orders] = get("n")
    value[orders] = get("value")
    error[orders] = get("error")
}

function coefficient(i) {
    return (symbol == "m" ? "m_c^(" n[i] ")" : symbol "_" n[i]) " = " pretty(value[i], error[i])
}

# How many orders from the lowest have at most this relative error.
function known_to(share,    i) {
    for (i = 0; i < orders && error[i + 1] <= share * abs(value[i + 1]); i++)
        ;
    return i
}

function reach(share,    i) {
    i = known_to(share)
    return 100 * share " % " (i ? "up to n = " n[i] : "at no order")
}

function counted(number, noun) { return number " " noun (number == 1 ? "" : "s") }

END {
    if (condensate != "") {
        print "<O_G> r_0^4 = " condensate ", at " last_place "."
    } else {
        # The first three orders with an error, and the last one that is known to 10 %.
        for (i = 1; i <= orders; i++)
            if (error[i] > 0 && ++measured <= 3 || i == known_to(0.1) && measured > 3 || i == orders && !measured)
                result = result coefficient(i) ", "
        print result "at " place "."
    }

    print "Precision: at " place " the series runs to n = " n[orders] ". Errors are within " reach(0.01) \
          ", and " reach(0.1) "."

    limits = series > 1 ? "the infinite volume is a fit to " volumes " lattices, and no error covers its model." : \
             volumes > 1 && symbol != "m" ? "the " volumes " lattices cannot fix the infinite volume, so no error covers it." : \
             "no error covers the finite volume."
    if (betas)
        limits = limits (falling ? " At " falling " of " betas " betas the sum stops short of the minimal term" : \
                                   " Every sum reaches its minimal term") (volumes > 1 ? " at " last_place : "") "."
    print "Limits: " limits

    for (i = split(tables, table, " "); i > 0; i--)
        while ((getline < table[i]) > 0) {
            passed += $NF ~ /^ok \(/
            failed += $NF ~ /^FAIL/
        }
    while ((getline < "tables/warnings.tsv") > 0) {
        causes++
        warnings += $3
        if ($3 > most) {
            most = $3
            commonest = $1
        }
    }
    sub(/( \(|, |: ).*/, "", commonest)
    if (failed + passed)
        checks = (failed ? failed : passed) " of " counted(failed + passed, "check") (failed ? " FAILED; " : " passed; ")
    print "Trust: " checks (causes ? counted(warnings, "warning") " from " counted(causes, "cause") ", above all that " \
          commonest : "no warnings") "."
}
