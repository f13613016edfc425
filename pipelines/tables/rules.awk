# Where each rule ends the sums, and what that changes.

function under(rule) {
    if (has("nbar_" rule))
        return sprintf("%d%s\t%+.1e", get("nbar_" rule), get("falling_" rule) ? "*" : "", get("sum_" rule) - get("sum"))
    return OFS
}

!rows++ {
    print "The last order under each rule, and the move of the sum (* no minimal term)"
    print "L\tbeta\tfirst\tmove\tglobal\tmove\tpredicted\tmove\terror from the rule"
}

{ print lattice_of_file(), get("beta"), under("first"), under("global"), under("predicted"), sprintf("%.1e", get("rule_shift")) }
