# The result in one line, then three on its precision, its limits, and the checks and warnings.
# Inputs: the series of the last of the `lattices`, and that at infinite volume, which may be empty.
# If sums follow them, and perhaps budgets, every lattice has its series. Comparisons give the checks.

has("passed") { checks += known("passed"); failed += text("passed") == "0"; next }

has("nbar") { betas[s]++; falling[s] += get("falling"); lost[s] += get("lost"); next }

has("estimator") {
    if (text("estimator") == "average" && !get("falling")) {
        condensate[s] = pretty(get("value"), get("total"))
        ambiguity[s] = get("ambiguity")
        has_tau[s] = known("tau_bias")
        has_volume[s] = known("volume")
    }
    next
}

{
    s += file != last_file
    last_file = file
    i = ++count[s]
    n[s, i] = get("n")
    value[s, i] = get("value")
    error[s, i] = get("error")
}

function place(k) { return k > finite ? "infinite volume" : "L = " lattice[volumes - finite + k] }

function coefficient(i) {
    return (symbol == "m" ? "m_c^(" n[s, i] ")" : symbol "_" n[s, i]) " = " pretty(value[s, i], error[s, i])
}

# How many orders from the lowest have at most this relative error.
function known_to(share,    i) {
    for (i = 0; i < orders && error[s, i + 1] <= share * abs(value[s, i + 1]); i++)
        ;
    return i
}

function reach(share,    i) {
    i = known_to(share)
    return 100 * share " % " (i ? "up to n = " n[s, i] : "at no order")
}

function counted(number, noun) { return number " " noun (number == 1 ? "" : "s") }

END {
    volumes = split(lattices, lattice, " ")
    finite = betas[1] ? volumes : 1
    fitted = s > finite
    # The verdict is on the last series that gives a condensate, or else on the last of all.
    for (k = s; k > 0; k--)
        if (k in condensate) {
            s = result ? s : k
            result = (result ? result ", and " : "") condensate[k] " at " place(k)
            if (k <= finite)
                break
        }
    orders = count[s]
    if (result) {
        print "<O_G> r_0^4 = " result sprintf(", with an ambiguity of %.2g.", ambiguity[s])
    } else {
        # The first three orders with an error, and the last one that is known to 10 %.
        for (i = 1; i <= orders; i++)
            if (error[s, i] > 0 && ++measured <= 3 || i == known_to(0.1) && measured > 3 || i == orders && !measured)
                result = result coefficient(i) ", "
        print result "at " place(s) "."
    }

    print "Precision: at " place(s) " the series runs to n = " n[s, orders] ". Errors are within " reach(0.01) \
          ", and " reach(0.1) "."

    limits = s > finite ? "the infinite volume is a fit to " volumes " lattices" : \
             volumes > 1 && !fitted && symbol ~ /^[pc]$/ ? "the " volumes " lattices cannot fix the infinite volume" : "the volume is finite"
    limits = limits (has_volume[s] ? ", and only the error of the condensate allows for that." : ", and no error allows for that.")
    if (betas[s])
        limits = limits (falling[s] ? " At " falling[s] " of " betas[s] " betas the sum ends at no minimal term." : \
                                      " Every sum reaches its minimal term.")
    print "Limits: " limits (lost[s] ? " At " lost[s] " the last term is mostly noise." : "") \
          (s in condensate && !has_tau[s] ? " The bias in tau is not known." : "")

    while ((getline < "tables/warnings.tsv") > 0) {
        causes++
        warnings += $3
        if ($3 > most) {
            most = $3
            commonest = $1
        }
    }
    sub(/( \(|, |: ).*/, "", commonest)
    if (checks)
        outcome = (failed ? failed : checks) " of " counted(checks, "check") (failed ? " FAILED; " : " passed; ")
    print "Trust: " outcome (causes ? counted(warnings, "warning") " from " counted(causes, "cause") ", above all that " \
          commonest : "no warnings") "."
}
