# What each set of runs finds at zero momentum. At an order that was tuned it should be zero.

BEGIN {
    print "The residues gamma(0) of each set of runs, L = " lattice
    print "runs", "n", "mass in the runs", "gamma(0)", "chi2/dof in p", "chi2/dof in tau"
}

{
    print file, get("n"), sprintf("%.6g", get("input")), pretty(get("gamma0"), get("gamma0_error")),
          sprintf("%.2f", get("chi2dof")), sprintf("%.2f", get("tau_chi2dof"))
}
