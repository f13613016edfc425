# The shape of the sources and of the programs built from them.

load ../support/helpers

# The folders of a wing, lowest first, as the table in nspt-internals(7) lists them.
layers_of() {
    sed -n "/^$1\/\$/,/^[^ ]/s/^  *\([a-z]*\)\/.*/\1/p" "$NSPT_ROOT/man/nspt-internals.7" | tac
}

@test "each folder of lib/ includes only the layers that the manual puts below it" {
    cd "$NSPT_ROOT/lib"
    for wing in common analysis simulation; do
        diff <(layers_of $wing | sort) <(ls $wing)
        below=$([[ $wing == common ]] || layers_of common)
        for layer in $(layers_of $wing); do
            below+=$'\n'$layer
            sed -n 's,^ *# *include "\([^/]*\)/.*,\1,p' "$wing/$layer"/*.[ch] >"$BATS_TEST_TMPDIR/included"
            echo "$wing/$layer includes:"
            run -1 grep -vxF "$below" "$BATS_TEST_TMPDIR/included"
        done
    done
}

@test "modules do not include each other in a circle" {
    # A module is x.c with x.h. Four have a private part, whose functions their header declares.
    (cd "$NSPT_ROOT/lib" && grep -H '^ *# *include "' ./*/*/*.[ch]) |
        sed -E 's,^\./[a-z]*/([^:]*)\.[ch]:[^"]*"([^"]*)\.h".*,\1 \2,' |
        sed -E 's,/kernels\b,/ring,g; s,/hop\b,/dirac,g; s,/corners\b,/clover,g; s,/crossing\b,/lattice,g' >edges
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

@test "in every suite, a tool that fails on the left of a pipe fails the test" {
    piped() { nspt-average missing | cat; }
    run -1 piped
    run -1 grep . <(grep -Lx 'load ../support/helpers' "$NSPT_ROOT"/tests/*/*.bats)
}
