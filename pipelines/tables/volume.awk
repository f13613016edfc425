# The series of all lattices in one table, by their extent in x, which is the L of nspt-volume.

BEGIN { print "# columns = n L value error" }

{
    split(lattice_of_file(), extent, "x")
    print get("n") " " extent[1] " " text("value") " " text("error")
}
