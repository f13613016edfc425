# Histories of what is measured on a chain's fields. The script defines measure FIELDS WORK, which
# leaves the rows of those fields in WORK/rows.
# shellcheck source=common.bash
. "${0%/*}/common.bash"

# measured_history TIME INTERVAL 'WHAT IS MEASURED' SEED REPLICA TAU OPTION...
# Runs a chain for TIME, and prints a row for each INTERVAL. Fields are kept only until they are
# measured, NSPT_SEGMENT of them at a time.
measured_history() {
    local every total name measured work reached=-1 before fields end
    every=$(steps_in "$2" "$6")
    total=$(($(steps_in "$1" "$6") / every * every))
    if ((total == 0 || NSPT_SEGMENT == 0)); then
        echo "nothing would be measured; TIME must exceed MEASURE_TIME, and SEGMENT must not be 0" >&2
        exit 2
    fi

    # Other measurements need the fields again, and so a run of their own.
    name=measured$(checksum "$every" "$3")
    open_chain "${@:4}"
    measured=$folder/$name.txt work=$folder/$name.work
    [[ -e $measured ]] || : >"$measured"

    while :; do
        before=$reached
        reached=$(awk '!/^#/ { step = $1 } END { printf "%.0f\n", step }' "$measured")
        ((reached < total)) || break
        if ((reached == before)); then
            echo "$folder: the fields after step $reached are gone; remove this folder to start again" >&2
            exit 1
        fi
        fields=$work/after-$reached.fields
        [[ -e $fields ]] || rm -rf "$work"
        mkdir -p "$work"

        end=$((reached + NSPT_SEGMENT * every))
        evolve "$name" --steps $((end < total ? end : total)) --fields "$fields" --fields-every "$every"
        measure "$fields" "$work"

        awk 'FILENAME == ARGV[1] { old = 1 } FILENAME == ARGV[1] || !old || !/^#/' "$measured" "$work/rows" >"$work/all"
        sync "$work/all"
        mv "$work/all" "$measured"
    done

    rm -rf "$work"
    rows_up_to "$total" "$measured"
}
