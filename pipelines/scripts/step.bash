# Usage, as the line of a recipe: . step.bash TARGET 'INPUT...' EDITION # COMMAND
# Makes TARGET from the standard output of COMMAND, whole or not at all, unless its record in .steps/
# shows the same command, edition and contents of all files. To the recipe's shell the command is a
# comment, so it arrives here with its quotes and pipes.
# shellcheck source=common.bash
. "$NSPT_SHARE/scripts/common.bash"

target=$1 record=.steps/$1 edition=$3 folder=${1%"${1##*/}"} outputs=("$1") status=0
read -ra inputs <<<"$2"
command=${BASH_EXECUTION_STRING#* \# }
read -rd '' -a words <<<"${command//$'\\\n'/ }" || :
for word in "${words[@]}"; do
    [[ $word != @also/* ]] || outputs+=("$folder${word#*/}")
done
command=${words[*]//@also\//$folder}

[[ -d ./$folder && -d .steps/$folder ]] || mkdir -p "./$folder" ".steps/$folder"
exec 3>&2 9>>"$record.log"
flock 9 2>/dev/null || :
sums=$(echo "$edition" && cksum "${inputs[@]}" </dev/null)

# Releases that went by dates kept no sums. Their chains, and what names chains, count by that rule.
is_current() {
    [[ -z $NSPT_REDO && -e $record.command && -e $target ]] || return
    made_by=$(<"$record.command")
    if [[ -e $record.sums ]]; then
        [[ $made_by == "$command" && $(<"$record.sums") == "$sums"$'\n'"$(cksum "${outputs[@]}" 2>&1)" ]]
    else
        for file in "${inputs[@]}"; do [[ ! $file -nt $target ]] || return; done
        [[ -z $edition && ${made_by//\'/} == "${command//\'/}" ]] && keep_record
    fi
}

keep_record() {
    { echo "$sums" && cksum "${outputs[@]}"; } >"$record.sums" || return
    printf '%s\n' "${outputs[@]}" >"$record.outputs" && printf '%s\n' "$command" >"$record.command"
}

! is_current || exit 0
for file in "${outputs[@]}"; do
    [[ ! -e $file || -e $record.command ]] || fail "$file is in the way, and the pipeline did not make it; rename it"
done
: >"$record.command"
rm -f "${outputs[@]}"

echo "  making $target" >&2
[[ ${V:-} != 1 ]] || echo "    $command" >&2
# Most steps are one command, for which another shell would cost more than the work.
run=(eval "exec $command")
[[ $command != *[\;\|\&]* ]] || run=(exec bash -e -o pipefail -c "$command")
supervise "${run[@]}" </dev/null >"$record.part" 2>"$record.log" || status=$?

if ((status != 0)); then
    cat "$record.log" >&2
    rm -f "$record.part" "${outputs[@]}"
    ((status == 75)) || echo "failed: $command" >&2
    exit $status
fi
mv "$record.part" "$target"
keep_record
exit
