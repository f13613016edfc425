# Shared by the bats suites: `load ../support/helpers`.
# The tools are on PATH and each test starts in an empty folder. A suite that defines its own
# setup() calls common_setup first.
# shellcheck disable=SC2154  # bats' run sets status, output and stderr

bats_require_minimum_version 1.5.0

# A tool that fails on the left of a pipe fails the test. So nothing on the right may stop reading
# early, as `head` and `grep -q` do: the tool would then fail at random, on a closed pipe.
set -o pipefail

NSPT_ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export NSPT_ROOT
export NSPT_BUILD=${NSPT_BUILD:-$NSPT_ROOT/build}
export NSPT_SHARE=$NSPT_ROOT/pipelines
export NSPT_DATA=$NSPT_ROOT/tests/data
export PATH=$NSPT_BUILD/bin:$PATH
# Tests may share their cores, and a spinning thread would hold up the one that it waits for.
export OMP_WAIT_POLICY=passive

# Open MPI stays on this machine, and runs as root and with more ranks than cores.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_osc=sm,pt2pt
export OMPI_MCA_btl_vader_single_copy_mechanism=none
export OMPI_MCA_oob_tcp_if_include=lo PMIX_MCA_ptl_tcp_if_include=lo OMPI_MCA_plm=isolated
export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none
export OMPI_MCA_mpi_yield_when_idle=1

common_setup() {
    mkdir "$BATS_TEST_TMPDIR/work"
    cd "$BATS_TEST_TMPDIR/work" || return
}

setup() {
    common_setup
}

# A cell that is missing inside "$(...)" fails no command, and two empty strings are equal.
common_teardown() {
    [[ ! -e $BATS_TEST_TMPDIR/missing-cells ]] || { cat "$BATS_TEST_TMPDIR/missing-cells" && false; }
}

teardown() {
    common_teardown
}

# Open MPI leaks, from modules that it has unloaded by the time a suppression could name them.
without_leak_check() {
    export ASAN_OPTIONS=${ASAN_OPTIONS:+$ASAN_OPTIONS:}detect_leaks=0
}

# Skips the test in a build without MPI.
need_mpi() {
    [[ ${NSPT_MPI:-1} != 0 ]] || skip "built with MPI=0"
    without_leak_check
}

# on_ranks N COMMAND...
on_ranks() {
    mpirun -n "$@"
}

# fails_with STATUS TEXT COMMAND...: the command exits with STATUS and has TEXT on standard error.
fails_with() {
    local expected=$1 text=$2
    shift 2
    run --separate-stderr "$@"
    [[ $status -eq $expected && $stderr == *"$text"* ]] && return
    echo "expected status $expected and '$text'; got status $status and: $stderr" >&2
    return 1
}

# cell FILE KEY COLUMN: the entry of the named column in the row whose first field is KEY.
cell() {
    awk -v key="$2" -v name="$3" '
        $1 == "#" && $2 == "columns" { for (i = 4; i <= NF; i++) if ($i == name) at = i - 3 }
        !/^#/ && at && !found && $1 == key { print $at; found = 1 }
        END { if (!found) { print "no row " key " with a column " name > "/dev/stderr"; exit 1 } }
    ' "$1" || { echo "$1 has no cell $2, $3" >>"$BATS_TEST_TMPDIR/missing-cells" && false; }
}

are_numbers() {
    local number
    for number in "$@"; do
        if ! [[ $number =~ ^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$ ]]; then
            echo "'$number' is not a finite number" >&2
            return 1
        fi
    done
}

# close_to VALUE EXPECTED TOLERANCE: all three are finite numbers, and |VALUE - EXPECTED| <= TOLERANCE.
close_to() {
    are_numbers "$1" "$2" "$3" || return
    awk -v a="$1" -v b="$2" -v t="$3" 'BEGIN { exit !(a - b <= t + 0 && b - a <= t + 0) }' && return
    echo "$1 differs from $2 by more than $3" >&2
    return 1
}

# within_sigma N VALUE ERROR EXPECTED [ITS_ERROR]: agreement within N errors, added in quadrature.
within_sigma() {
    are_numbers "$3" "${5-0}" || return
    close_to "$2" "$4" "$(awk -v n="$1" -v a="$3" -v b="${5:-0}" 'BEGIN { print n * sqrt(a * a + b * b) }')"
}

# far_from VALUE OTHER DISTANCE and beyond_sigma N VALUE ERROR OTHER: the opposites, for finite numbers.
far_from() {
    are_numbers "$1" "$2" "$3" && ! close_to "$@" 2>/dev/null
}

beyond_sigma() {
    are_numbers "$2" "$3" "$4" && ! within_sigma "$@" 2>/dev/null
}
