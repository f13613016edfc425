# Bash completion for the nspt tools. Options, and the choices of an option such as
# "--twist xy|xyz", come from the tool's own --help; anything else completes as a file name.

_nspt() {
    local tool=$1 word=$2 previous=$3 candidates
    candidates=$("$tool" --help 2>/dev/null | awk -v word="$word" -v previous="$previous" '
        /^ +(-[a-zA-Z], )?--[a-z]/ {
            sub(/^ +(-[a-zA-Z], )?/, "")
            if ($1 == previous && $2 ~ /^[a-z0-9][^ ]*\|/) {
                count = split($2, choices, "|")
                for (i = 1; i <= count; i++)
                    if (choices[i] !~ /[A-Z]/)
                        print choices[i]
            } else if (word ~ /^-/) {
                print $1
            }
        }')
    mapfile -t COMPREPLY < <(compgen -W "$candidates" -- "$word")
}

complete -o default -F _nspt nspt-{evolve,measure,gaugefix,flow,scidac,average,tauextrap,higham,resum} \
    nspt-{condensate,renormalon,chiral,critmass,seamass,oneloop,volume,series,compare,table,import} \
    nspt-{study,schedule,plan,report,verdict,tabulate}
