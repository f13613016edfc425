# The series of all lattices in one table, by the geometric mean of their extents, or of the
# `spatial` ones.

BEGIN { print "# columns = n L value error" }

{
    count = split(lattice_of_file(), extent, "x")
    count -= count > 1 && spatial
    volume = 1
    for (i = 1; i <= count; i++)
        volume *= extent[i]
    print get("n") " " volume ^ (1 / count) " " text("value") " " text("error")
}
