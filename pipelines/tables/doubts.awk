# The flags of a stored series, each with its orders. They are warned of again, since the messages
# of the fit that set them are not stored.

BEGIN {
    doubts = split("runs that were short against their autocorrelation time;" \
                   "runs that were short against the slowest mode;runs that still drifted;" \
                   "replicas that disagreed;runs with spikes;runs that lost the signal;" \
                   "a fit in tau that missed the means", doubt, ";")
}

{
    for (i = 1; i <= doubts; i++)
        if (int(get("flags") / 2 ^ (i - 1)) % 2)
            orders[i] = orders[i] " " get("n")
}

END {
    for (i = 1; i <= doubts; i++)
        if (i in orders) {
            count = split(orders[i], order, " ")
            print 2 ^ (i - 1), substr(orders[i], 2)
            print "warning: the stored series comes from " doubt[i] " (flag " 2 ^ (i - 1) " at " count \
                  " of its orders, from n = " order[1] "), so its errors may be too small" >"/dev/stderr"
        }
}
