# The parts of the error of the average, with a column for each of the `lattices`.

BEGIN {
    rows = split("value=condensate;statistics=statistics;monte_carlo=Monte Carlo data;cg=C_G;" \
                 "error_correlated=these three together;tau_bias=tau;volume=volume;rule_shift=the rule;" \
                 "total=all that are known;ambiguity=ambiguity, kept apart", row, /[=;]/)
}

text("estimator") == "average" {
    heading = heading OFS "L = " lattice_of_file() (get("falling") ? "*" : "")
    for (i = 1; i < rows; i += 2)
        cells[i] = cells[i] OFS (known(row[i]) ? sprintf("%.3f", get(row[i])) : "not known")
}

END {
    print "The error budget of <O_G> r0^4 (* a sum has no minimal term, so this is no physical condensate)"
    print "part" heading
    for (i = 1; i < rows; i += 2)
        print row[i + 1] cells[i]
    if (split(published, part, " ") == 2)
        print "published", pretty(part[1], part[2])
}
