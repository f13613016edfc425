# Groups the lines of warnings.txt by their cause, which is their wording without its numbers.
# A row holds the first of them, its remedy, their number, and then all of them, with tabs between.

BEGIN {
    count = split("run longer|longer run|steps or more|more statistics=TIME;--skip=SKIP;more orders=ORDER;" \
                  "er lattice|more volumes=LATTICES;time step=TAUS or TAU_MAX;" \
                  "theta=THETAS;--fix=FIX;--min-l=VOLUME_OPTIONS;-degree=DEGREE", hint, /[=;]/)
}

{
    gsub(/\t/, " ")
    text = substr($0, index($0, "warning: ") + length("warning: "))
    while (match(text, /^((tau|beta) = [^ :]*|[^ ]*[0-9](, [^ ]*[0-9])*|[^ ]*[.\/][^ ]*): /))
        text = substr(text, RLENGTH + 1)
    key = text
    gsub(/\([^)]*\)|_[a-z]+|[-+]?[0-9][-+.0-9e]*/, "", key)
    if (!number[key]++) {
        order[++causes] = key
        first[key] = text
    }
    lines[key] = lines[key] "\t" $0
}

END {
    for (c = 1; c <= causes; c++) {
        cause = first[order[c]]
        remedy = settings = ""
        if (match(cause, /; [^;]*$/)) {
            remedy = substr(cause, RSTART + 2)
            cause = substr(cause, 1, RSTART - 1)
        }
        for (i = 1; i < count; i += 2)
            if (remedy ~ hint[i])
                settings = settings (settings ? ", " : "") hint[i + 1]
        print cause "\t" remedy (settings ? " (see " settings ")" : "") "\t" number[order[c]] lines[order[c]]
    }
}
