# The series of all lattices in one table, by the fourth root of the volume.

BEGIN { print "# columns = n L value error" }

{
    count = split(lattice_of_file(), extent, "x")
    volume = 1
    for (i = 1; i <= count; i++)
        volume *= extent[i]
    print get("n") " " volume ^ (1 / count) " " text("value") " " text("error")
}
