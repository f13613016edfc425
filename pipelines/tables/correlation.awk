# The covariance of a series as rows of n, m and their correlation.

{
    order[++count] = get("n")
    for (name in column)
        if (name ~ /^cov[0-9]+$/)
            covariance[get("n"), substr(name, 4)] = get(name)
}

END {
    for (i = 1; i <= count; i++)
        for (j = 1; j <= count; j++) {
            n = order[i]
            m = order[j]
            if (covariance[n, n] > 0 && covariance[m, m] > 0)
                print n, m, covariance[n, m] / sqrt(covariance[n, n]) / sqrt(covariance[m, m])
        }
}
