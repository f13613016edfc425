# The orders to draw: those of `wanted` that the series has, or the lowest three and three more.

{ present[top = get("n")] = 1; if (top > highest) highest = top }

END {
    count = split(wanted, order, " ")
    for (i = 1; i <= count; i++)
        found += choose(order[i] + 0)
    for (i = 0; i < 6 && !found; i++)
        choose(i < 3 ? i : int(2.5 + (highest - 2) * (i - 2) / 3))
    print "# columns = n"
    for (n = 0; n <= highest; n++)
        if (n in chosen)
            print n
}

function choose(n) {
    if (n in present)
        chosen[n] = 1
    return n in present
}
