# The Monte Carlo data in the chiral limit.

BEGIN {
    print "The Monte Carlo plaquette and scale at zero mass"
    print "beta", "w11", "degree", "r0/a", "degree"
}

{
    print get("beta"), pretty(get("w11"), get("w11_error")), get("w11_degree"),
          pretty(get("r0"), get("r0_error")), get("r0_degree")
}
