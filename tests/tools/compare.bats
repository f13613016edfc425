#!/usr/bin/env bats
# nspt-compare, and the name that nspt-table gives a theory.

load ../support/helpers

setup() {
    common_setup
    printf '%s\n' '# lattice = 4' '# nc = 3' '# fermions = none' 'n value error' '0 2.003 0.001' '1 1.3 0.03' '2 3 0.1' >ours
    printf '%s\n' '# lattice = 8' '# nc = 3' '# nf = 0' 'n value error' '0 7 1' '1 1.2 0.04' '5 9 1' >theirs
}

@test "differences are given in percent and in errors, and exact values come first" {
    nspt-compare --reference theirs --exact 0:2 ours >compared
    close_to "$(cell compared 0 pull)" 3 1e-9
    close_to "$(cell compared 1 pull)" 2 1e-9
    close_to "$(cell compared 1 percent)" 8.333333 1e-6
    [ "$(grep -v '^#' compared | tail -n 1)" = "2 3 0.1 nan nan nan nan nan nan nan" ]
}

@test "the two parts of a bound add, and a missing order fails its check" {
    fails_with 0 '[check-failed]' nspt-compare --reference theirs --check 1:1:4,2:9:9,5:9:9 --output compared ours
    [ "$(nspt-table --format bare --where passed=0 --select n compared | xargs)" = "1 2 5" ]
    nspt-compare --reference theirs --check 1:1:4.2 ours >compared 2>warnings
    [[ $(cell compared 1 passed) == 1 && ! -s warnings ]]
    for list in 1:3 1:3:0:0 1:3:0,1:2:0 1:-3:0 x:3:0 '1:3:0,'; do
        fails_with 2 ORDER:SIGMAS:PERCENT nspt-compare --check "$list" ours
    done
}

@test "a reference of another theory is refused" {
    sed -i 's/nf = 0/nf = 2/' theirs
    fails_with 1 'theirs has nf = 2' nspt-compare --reference theirs ours
}

@test "a theory is named in plain words, whatever its header holds" {
    [ "$(nspt-table --name-theory ours theirs)" = $'pure SU(3)\npure SU(3)' ]
    [ "$(nspt-table --name-theory "$NSPT_SHARE"/published/plaquette-L24.txt)" = 'SU(3), 2 staggered flavours' ]
    printf '%s\n' '# nc = 2' '# nf = 1' '# fermions = wilson' '# representation = adjoint' '# mass = 0.1' 'n' '1' >other
    [ "$(nspt-table --name-theory other)" = 'SU(2), 1 adjoint Wilson flavour, mass 0.1' ]
    # shellcheck disable=SC2016  # text that must not run
    sed -i 's/wilson/`"x@{"`/' other
    [ "$(nspt-table --name-theory other)" = 'SU(2), 1 adjoint ??x???? flavour, mass 0.1' ]
}
