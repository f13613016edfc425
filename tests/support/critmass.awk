# Prints a synthetic propagator history of order 3 on 8^4. Its inverse propagator at tau = 0 has
#
#     gamma^(n) = m_n - mc_n - 3 n p^2 + curve p^4,    mc = -2.6, -4.3, -12.
#
# Variables (-v): tau, seed, rows, mass, theta, curve, and
#     noise      the width of uniform noise that all thetas share
#     transient  added to gamma^(n) in the first tenth of the rows
#     linear     "propagator" or "inverse": the one that is a polynomial in tau
#     tau1, tau2 the coefficients of tau and tau^2 in that polynomial
#     shift3     a list, added to gamma^(3) theta by theta

function uniform() {
    state = (state * 48271) % 2147483647
    return state / 2147483647 - 0.5
}

# The series (sr + i si) = 1 / (gr + i gi).
function invert(    n, k, norm, re, im) {
    norm = gr[0] ^ 2 + gi[0] ^ 2
    sr[0] = gr[0] / norm
    si[0] = -gi[0] / norm
    for (n = 1; n <= 3; n++) {
        re = im = 0
        for (k = 1; k <= n; k++) {
            re += gr[k] * sr[n - k] - gi[k] * si[n - k]
            im += gr[k] * si[n - k] + gi[k] * sr[n - k]
        }
        sr[n] = -(sr[0] * re - si[0] * im)
        si[n] = -(sr[0] * im + si[0] * re)
    }
}

function print_theta(j, p, offset,    n, step_error) {
    step_error = tau1 * tau + tau2 * tau ^ 2
    gr[0] = 1 - cos(p)
    gi[0] = sin(p)
    for (n = 1; n <= 3; n++) {
        gr[n] = m[n + 1] - mc[n] - 3 * n * p ^ 2 + curve * p ^ 4 + offset
        gr[n] += (linear == "inverse") * step_error + (n == 3) * shift[j]
        gi[n] = 0.4 * n * p
    }
    invert()
    for (n = 0; n <= 3; n++) {
        if (n > 0)
            printf " %.17g %.17g", 1e3 * uniform(), 1e3 * uniform()
        if (n > 0 && linear != "inverse")
            sr[n] += step_error / p ^ 2
        printf " %.17g %.17g", sr[n] + (n > 0) * noise * jitter[n] / p ^ 2, -si[n]
    }
}

BEGIN {
    if (!rows) rows = 40
    if (tau1 == "") tau1 = 1
    if (mass == "") mass = "0,-2.6"
    if (theta == "") theta = "0.8,1.2,1.6"
    state = 12345 * seed + 1
    split("-2.6 -4.3 -12", mc)
    split(mass, m, ",")
    split(shift3, shift, ",")
    thetas = split(theta, t, ",")
    print "# nspt history 1\n# lattice = 8x8x8x8\n# nc = 3\n# twist = xy\n# fermions = wilson"
    print "# nf = 2\n# mass = " mass "\n# tau = " tau "\n# seed = " seed
    printf "# observable = propagator\n# theta = %s\n# columns = step", theta
    for (j = 0; j < thetas; j++)
        for (k = 0; k <= 6; k++)
            printf " s%d_%d v%d_%d", j, k, j, k
    print ""
    for (row = 1; row <= rows; row++) {
        printf "%d", 1e5 * row
        for (k = 1; k <= 3; k++)
            jitter[k] = uniform()
        for (j = 1; j <= thetas; j++)
            print_theta(j, t[j] / 8, row <= rows / 10 ? transient : 0)
        print ""
    }
}
