# Histories thinned for drawing. Inputs: the orders, the averages, then the histories.
# A row holds the range of a short stretch of a chain, so that no spike is lost, and the chain's
# mean from the thermalisation cut up to there.

BEGIN { print "# columns = n curve tau time low high mean" }

file == 1 { orders[get("n")] = 1; next }
file == 2 {
    tau = header["tau"] + 0
    cut[tau, get("n")] = get("cut")
    if (get("rows") / 400 > bin[tau])
        bin[tau] = int(get("rows") / 400)
    next
}

NF == columns {
    tau = header["tau"] + 0
    step = header["start-step"] + get("step")
    chain = tau SUBSEP ("seed" in header ? header["seed"] : file)
    if (!(chain in number))
        number[chain] = ++chains
    for (n in orders)
        if (has("p" n))
            add(number[chain] SUBSEP n, n, $(column["p" n]) + 0)
}

function add(at, n, value) {
    if (!filled[at]++)
        low[at] = high[at] = at in previous ? previous[at] : value
    previous[at] = value
    if (value < low[at])
        low[at] = value
    if (value > high[at])
        high[at] = value
    if (step > cut[tau, n]) {
        sum[at] += value
        kept[at]++
    }
    if (filled[at] <= bin[tau])
        return
    filled[at] = 0
    line[at, ++lines[at]] = sprintf("%s %.8g %.8g %.8g %s", tau, step * tau, low[at], high[at],
                                    kept[at] ? sum[at] / kept[at] : "nan")
}

END {
    for (c = 1; c <= chains; c++)
        for (n in orders)
            for (i = 1; i <= lines[c, n]; i++)
                print n " " c " " line[c, n, i]
}
