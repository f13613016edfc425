# The condensate at each beta, beside the published ambiguities if they are the first input.

has("l") {
    for (name in column)
        if (name ~ /^ambiguity\(.*\)$/)
            published[get("l"), substr(name, 11) + 0] = shown(name)
    compared = 1
    next
}

!rows++ {
    print "The condensate <O_G> r0^4 and its ambiguity (* the sum has no minimal term)"
    print "L\tbeta\tcondensate\tambiguity" (compared ? "\tpaper's ambiguity" : "")
}

{
    L = lattice_of_file()
    print L, get("beta"), shown("value") (get("falling") ? "*" : ""), shown("ambiguity") (compared ? OFS published[L, get("beta")] : "")
}
