# For the suites that run pipelines.

pipeline() {
    make -f "$NSPT_SHARE/Makefile" "$@"
}

# made ARGUMENT...: runs the pipeline and prints the files that it made, sorted, on one line.
made() {
    pipeline "$@" >/dev/null 2>made.log || { cat made.log >&2; echo FAILED; }
    sed -n 's/^  making //p' made.log | LC_ALL=C sort | xargs
}

# is_drawn NAME LABEL...: the figure has these labels, and the report holds it.
is_drawn() {
    local figure=figures/$1.svg label
    shift
    for label in "$@"; do
        sed 's/<[^>]*>//g' "$figure" | grep -qF -- "$label" || { echo "$figure lacks $label"; return 1; }
    done
    base64 <"$figure" | tr -d '\n' >encoded
    sed -n 's/.*base64,\(.*\)">$/\1/p' report.html |
        awk 'NR == FNR { figure = $0; next } $0 == figure { found = 1 } END { exit !found }' encoded -
}
