# The shape of the sources and of the programs built from them.

load helpers

@test "each folder of lib/ includes only the layers below it" {
    # A new folder needs a line here, and a line may name only folders that come before it.
    declare -A below=(
        [cli]=''
        [io]='cli'
        [stats]='cli io'
        [ope]='cli io stats'
        [oneloop]='cli io'
        [critmass]='cli io stats oneloop'
        [series]='cli io'
        [machine]='cli io series'
        [lattice]='cli io series machine'
        [gauge]='cli io series machine lattice'
        [fermion]='cli io series machine lattice gauge'
        [archive]='cli io series machine lattice gauge'
        [langevin]='cli io series machine lattice gauge fermion'
        [job]='cli io series machine lattice gauge fermion archive langevin'
    )
    cd "$NSPT_ROOT/lib"
    wrong=0 count=0
    while IFS=/: read -r layer file included _; do
        count=$((count + 1))
        if [[ " $layer ${below[$layer]} " != *" $included "* ]]; then
            echo "lib/$layer/$file includes $included"
            wrong=1
        fi
    done < <(grep -H '^ *# *include "' ./*/*.[ch] | sed 's,^\./,,; s/ *# *include "//')
    ((count > 0 && !wrong))
}

@test "modules do not include each other in a circle" {
    # A module is x.c with x.h. Three have a private part, whose functions their header declares.
    (cd "$NSPT_ROOT/lib" && grep -H '^ *# *include "' ./*/*.[ch]) |
        sed -E 's,^\./([^:]*)\.[ch]:[^"]*"([^"]*)\.h".*,\1 \2,' |
        sed -E 's,/kernels\b,/ring,g; s,/hop\b,/dirac,g; s,/crossing\b,/lattice,g' >edges
    grep -qx 'gauge/flow gauge/force' edges
    tsort edges >/dev/null
}

@test "only the simulation tools link MPI" {
    for tool in "$NSPT_BUILD"/bin/nspt-*; do
        linked=$(ldd "$tool" | grep -c libmpi || true)
        case ${NSPT_MPI:-1}:${tool##*/} in
        1:nspt-evolve | 1:nspt-measure | 1:nspt-gaugefix | 1:nspt-flow) ((linked > 0)) ;;
        1:nspt-scidac) ;; # It shares the code of the streams, but never starts MPI.
        *) ((linked == 0)) ;;
        esac
    done
}

@test "on a CPU without the vector instructions of the build, every tool says so" {
    command -v qemu-x86_64 || skip "needs qemu-user"
    grep -q -- -fsanitize "$NSPT_BUILD/flags" && skip "the sanitizers do not run under the emulator"
    # shellcheck disable=SC2046  # no word at all in a plain build
    cc $(grep -oE -- '-march=[^ ]+' "$NSPT_BUILD/flags") -dM -E -x c /dev/null >macros
    grep -q __x86_64__ macros || skip "the check is for x86-64"
    for tool in "$NSPT_BUILD"/bin/nspt-*; do
        if grep -q __AVX__ macros; then
            fails_with 1 "${tool##*/}: this CPU lacks the avx instructions" \
                qemu-x86_64 -cpu Nehalem "$tool" --version
        else
            qemu-x86_64 -cpu Nehalem "$tool" --version
        fi
    done
    if grep -q __AVX512F__ macros; then
        fails_with 1 "lacks the avx512f" qemu-x86_64 -cpu Haswell "$tool" --version
    fi
}
