# For the suites that run pipelines.

pipeline() {
    make -f "$NSPT_SHARE/Makefile" "$@"
}

# made ARGUMENT...: runs the pipeline and prints the files that it made, sorted, on one line.
made() {
    pipeline V=1 "$@" >/dev/null 2>made.log || { cat made.log >&2; echo FAILED; }
    sed -n 's/^  making //p' made.log | LC_ALL=C sort | xargs
}

# table_of_runs COLUMN,... ARGUMENT...: those columns of the study's table, on one line, from settings.mk and the arguments.
table_of_runs() {
    pipeline prelude "${@:2}" >/dev/null
    nspt-table --format tsv --select "$1" --where measurement!=field study.txt | tail -n +2 | xargs
}

# is_drawn NAME LABEL...: the figure was drawn without complaint, and has these labels.
is_drawn() {
    local figure=figures/$1.svg words label
    [[ $(<".steps/$figure.log") != *@(warning: |nspt-table)* ]] || { cat ".steps/$figure.log"; return 1; }
    words=$(sed '/^<desc>/,/^<.desc>/d; s/<[^>]*>//g' "$figure")
    for label in "${@:2}"; do
        [[ $words == *"$label"* ]] || { echo "$figure lacks $label"; return 1; }
    done
}

# Each table has rows of one length with only numbers, unless nspt-pipelines(7) names it a report.
tables_are_numbers() {
    local reports='study|doubts|verdict|warnings|settings|estimates|budget|chiral-fits|fixed|next-mass|(plan|warm-up|stages)/.*'
    # shellcheck disable=SC2016  # awk's own fields
    find . -name '*.txt' ! -name '* *' ! -path './runs/*' | grep -vE "/($reports)\.txt$" | xargs awk '
        FNR == 1 { width = 0 }
        /^#/ { next }
        !width { width = NF }
        NF != width || !/^([-+.0-9e ]|nan|inf)+$/ { print FILENAME ": " $0; exit 1 }'
    find . -name '*.txt' -size +0 ! -name '* *' ! -path './runs/*' ! -path './.steps/*' | grep -vE "/(${reports/estimates|budget|chiral-fits|/})\.txt$" |
        while read -r table; do
            [[ ! -e .steps/$table.command ]] || grep -q '^# nc = ' "$table" || { echo "$table has no keys" && exit 1; }
        done
}
