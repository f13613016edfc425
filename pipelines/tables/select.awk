# For gnuplot: the `wanted` columns of the rows that pass a `filter` such as "n=3 tau=0.1". Only
# numbers get through, so that no text of a file can reach it. A blank line, which ends a curve,
# stands wherever a column named `curve` changes.
# With `listed` set, prints the different values of one column instead, rising, on one line.

BEGIN { count = split(wanted, name, " "); tests = split(filter, test, /[ =]/) }

{
    for (i = 1; i < tests; i += 2)
        if (test[i + 1] ~ /^[0-9]/ ? get(test[i]) != test[i + 1] + 0 : text(test[i]) != test[i + 1])
            next
}

listed {
    if (numeric(wanted) && !seen[get(wanted)]++) {
        for (i = ++rows; i > 1 && list[i - 1] > get(wanted); i--)
            list[i] = list[i - 1]
        list[i] = get(wanted)
    }
    next
}

{
    if (rows++ && text("curve") != curve)
        print ""
    curve = text("curve")
    for (i = 1; i <= count; i++)
        printf "%s%s", numeric(name[i]) ? get(name[i]) : "NaN", i < count ? " " : "\n"
}

function numeric(name) { return text(name) ~ /^[-+.0-9eE]+$/ }

END {
    for (i = 1; listed && i <= rows; i++)
        printf "%s ", list[i]
}
