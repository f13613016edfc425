# The manual against the tools: pages, options, examples and completion.

load ../support/helpers

tools() {
    basename -s .c "$NSPT_ROOT"/tools/nspt-*.c
}

# The commands of a page's EXAMPLES as a reader sees them, without their "$ ".
examples() {
    mandoc -Tascii -Owidth=200 "$1" | sed 's/.\x08//g' | awk '
        /^[A-Z]/ { inside = $0 == "EXAMPLES" }
        inside && (continued || sub(/^ +\$ /, "")) { print; continued = /[\\|]$/ }'
}

@test "every tool has a page whose OPTIONS are those of its --help" {
    for tool in $(tools); do
        "$tool" --help | sed -nE 's/^ {1,6}(-., )?--([a-z][a-z0-9-]*).*/\2/p' | sort >help
        sed -n '/^\.Sh OPTIONS/,/^\.Sh [^O]/p' "$NSPT_ROOT/man/$tool.1" | sed 's/\\-/-/g' |
            grep '^\.It' | grep -oE '(Fl|,) -[a-z][a-z0-9-]*' | cut -d- -f2- | sort >page
        grep -qx version help
        diff --label "$tool --help" --label "$tool.1" -U0 help page >>differences || true
    done
    cat differences
    [ ! -s differences ]
}

@test "every example in the manual runs" {
    failed=
    for page in "$NSPT_ROOT"/man/*.[1-9]; do
        name=${page##*/}
        examples "$page" >"$name.sh"
        [[ $name != *.1 || -s $name.sh ]] || failed+=" $name(no example)"
        if [[ ${NSPT_MPI:-1} == 0 ]]; then
            sed -i -E 's/mpirun -np? [0-9]+ //' "$name.sh"
        fi
        mkdir "$name"
        (
            ! grep -q mpirun "$name.sh" || without_leak_check
            cd "$name" && bash -e -o pipefail "../$name.sh" </dev/null >/dev/null
        ) || failed+=" $name"
    done
    echo "failed:$failed"
    [ -z "$failed" ]
}

@test "every page that the manual refers to exists" {
    grep -hoE '^\.Xr nspt[a-z-]* [1-9]' "$NSPT_ROOT"/man/* | sort -u >references
    [ -s references ]
    while read -r _ name section; do
        [ -e "$NSPT_ROOT/man/$name.$section" ] || echo "there is no $name($section)"
    done <references >missing
    cat missing
    [ ! -s missing ]
}

@test "nspt-pipelines(7) describes exactly the settings that there are" {
    nspt-study --show defaults | cut -d= -f1 | sort >settings
    sed -n '/^\.Sh SETTINGS/,/^\.Sh [^S]/p' "$NSPT_ROOT/man/nspt-pipelines.7" | grep '^\.It' |
        grep -oE 'Va [A-Z_]+' | cut -c4- | sort >described
    [ -s settings ]
    diff settings described
}

@test "nspt-warnings(7) describes exactly the tags that there are" {
    grep -rhoE 'TAG\("[^"]*"\)' "$NSPT_ROOT"/{lib,tools} | cut -d'"' -f2 | sort -u >tags
    grep '^\.It Cm' "$NSPT_ROOT/man/nspt-warnings.7" | cut -c8- | tr -s ', ' '\n' | sort >described
    [ -s tags ]
    diff tags described
    run -1 grep -vxE '[a-z0-9]+(-[a-z0-9]+)*' tags
}

@test "completion covers every tool, and offers options and their choices" {
    # shellcheck source=../../tools/completion.bash
    . "$NSPT_ROOT/tools/completion.bash"
    for tool in $(tools); do
        complete -p "$tool"
    done
    _nspt nspt-oneloop --latt nspt-oneloop
    [ "${COMPREPLY[*]}" = --lattice ]
    _nspt nspt-oneloop '' --twist
    [ "${COMPREPLY[*]}" = 'xy xyz xyzt' ]
    _nspt nspt-oneloop '' --output
    [ ${#COMPREPLY[@]} -eq 0 ]
}
