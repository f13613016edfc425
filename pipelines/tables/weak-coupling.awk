# The sums at weak coupling less what the Monte Carlo plaquette implies, for each of the `lattices`.
# The columns after those are of the last one.

function in_units(name) { return pretty(get(name) * 1e5, get(name "_error") * 1e5) }
function shift(name) { return known(name) ? sprintf("%.1f", get(name) * 1e5) : "not known" }

file != last_file {
    heading = heading OFS "L = " lattice_of_file()
    last_file = file
    rows = 0
}

{
    expected[++rows] = get("beta") OFS shown("expected")
    difference[rows] = difference[rows] OFS in_units("difference")
    detail[rows] = sprintf("%+.1f", get("pull")) OFS in_units("tail") OFS shift("tau_bias") OFS shift("volume")
}

END {
    print "The sum less the Monte Carlo plaquette without its condensate, in units of 1e-5"
    print "beta\tMonte Carlo" heading "\tits sigmas\testimated tail\ttau bias\tvolume"
    for (i = 1; i <= rows; i++)
        print expected[i] difference[i], detail[i]
}
