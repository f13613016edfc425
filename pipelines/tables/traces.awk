# Histories thinned for drawing. Input: a table of tau n cut rows, then tables of tau seed start-step
# step and the `orders`. A row of the output holds the range of a short stretch of a chain, so that
# no spike is lost, and the chain's mean from the thermalisation cut up to there.

BEGIN {
    FS = "\t"
    count = split(orders, order, " ")
    print "# columns = n curve tau time low high mean"
}

$1 == "tau" { table++; row = 0; next }

table == 1 {
    cut[$1, $2] = $3
    if ($4 / 400 > bin[$1])
        bin[$1] = int($4 / 400)
    next
}

{
    tau = $1
    step = $3 + ($4 == "" ? ++row : $4)
    chain = tau SUBSEP ($2 == "" ? "table " table : $2)
    if (!(chain in number))
        number[chain] = ++chains
    for (i = 1; i <= count; i++)
        if ($(4 + i) != "")
            add(number[chain] SUBSEP order[i], order[i], $(4 + i) + 0)
}

function add(at, n, value) {
    if (!filled[at]++)
        low[at] = high[at] = at in previous ? previous[at] : value
    previous[at] = value
    if (value < low[at])
        low[at] = value
    if (value > high[at])
        high[at] = value
    if (step > cut[tau, n] + 0) {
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
        for (k = 1; k <= count; k++)
            for (i = 1; i <= lines[c, order[k]]; i++)
                print order[k], c, line[c, order[k], i]
}
