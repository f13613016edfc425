# The normalisation of the renormalon that each order implies, with a column for each of the `lattices`.

{
    top = get("n") > top ? get("n") : top
    if (!(file in heading))
        heading[file] = lattice_of_file()
    norm[get("n"), file] = shown("norm")
}

END {
    print "The normalisation N of the leading renormalon, from each order"
    for (n = 0; n <= top; n++) {
        row = n ? n : "n"
        for (f = 1; f <= inputs; f++)
            if (f in heading)
                row = row OFS (n ? norm[n, f] : "L = " heading[f])
        print row
    }
}
