# Groups the lines of warnings.txt by their tag. A row holds the worst of them, its remedy, their
# number, and then all of them, with tabs between.

BEGIN {
    count = split("short-run short-history slow-mode noisy-term noisy-mass small-subsets=TIME;drifting=SKIP, TIME;" \
                  "signal-lost volume-noisy=LATTICES, TIME;spikes beyond-reach volume-unresolved volume-untested=LATTICES;" \
                  "still-falling=ORDER;tau-misfit tau-untested tau-inverse finite-tau=TAUS or TAU_MAX;fixed-misfit=FIX;" \
                  "large-theta theta-untested mistuned=THETAS;volume-misfit=VOLUME_OPTIONS", hint, /[=;]/)
}

{
    gsub(/\t/, " ")
    text = substr($0, index($0, "warning: ") + length("warning: "))
    tag = match(text, / \[[a-z0-9-]+\]$/) ? substr(text, RSTART + 2, RLENGTH - 3) : text
    severity = match(text, /\(severity [^ ]*\) [^ ]*$/) ? substr(text, RSTART + length("(severity ")) + 0 : 0
    sub(/( \(severity [^ ]*\))? \[[a-z0-9-]+\]$/, "", text)
    while (match(text, /^((tau|beta) = [^ :]*|[^ ]*[0-9](, [^ ]*[0-9])*|[^ ]*[.\/][^ ]*): /))
        text = substr(text, RLENGTH + 1)
    if (!number[tag]++)
        order[++causes] = tag
    if (number[tag] == 1 || severity > highest[tag]) {
        highest[tag] = severity
        worst[tag] = text
    }
    lines[tag] = lines[tag] "\t" $0
}

END {
    for (c = 1; c <= causes; c++) {
        cause = worst[tag = order[c]]
        remedy = match(cause, /; [^;]*$/) ? substr(cause, RSTART + 2) : ""
        sub(/; [^;]*$/, "", cause)
        for (i = 1; i < count; i += 2)
            if (remedy && index(" " hint[i] " ", " " tag " "))
                remedy = remedy " (see " hint[i + 1] ")"
        print cause "\t" remedy "\t" number[tag] lines[tag]
    }
}
