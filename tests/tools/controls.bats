#!/usr/bin/env bats
# nspt-series use-known: the exact one loop of a lattice as a control variate.

load ../support/helpers

# strayed RHO: Polyakov loops whose rows are all two errors too high. They have the errors 0.01 and
# the correlation 1 with each other, but RHO for the last, whose true value is 5 like the second's.
strayed() {
    printf '# %s\n' 'lattice = 4' 'nc = 3' 'twist = xyz' 'fermions = none' 'observable = polyakov' \
        'members = f,a' 'tau = 0.3' 'integrator = lm' 'columns = n value error cov0_0 cov0_1 cov1_0 cov1_1 member'
    awk -v OFMT=%.17g -v w="$(nspt-oneloop --lattice 4 --twist xyz polyakov | tail -n 1)" -v rho="$1" 'BEGIN {
        v = 1e-4; c = rho * v
        print 0, w + 0.02, 0.01, v, v, v, c, 0
        print 1, 5.02, 0.01, v, v, v, c, 0
        print 0, 2.25 * w + 0.02, 0.01, v, v, v, c, 1
        print 1, 5.02, 0.01, c, c, c, v, 1
    }'
}

@test "the lowest orders of a joint series become exact, and correct the rows that follow them closely" {
    strayed 1 | nspt-series use-known >controlled
    grep -x '# controls = 0,0' controlled
    nspt-series --formula a controlled >adjoint
    close_to "$(cell adjoint 0 value)" "$(nspt-oneloop --lattice 4 --twist xyz --representation adjoint polyakov | tail -n 1)" 1e-13
    [ "$(cell adjoint 0 error)" = 0 ]
    close_to "$(cell adjoint 1 value)" 5 4e-4
    close_to "$(cell adjoint 1 error)" 0 1e-3
}

@test "a weak correlation counts by its square, and claims no more than it then gains" {
    strayed 0.5 | nspt-series --formula a | nspt-series use-known >controlled
    # The gain is g = 0.5^3/1.01^2, and the variance 1 - g + 1.01 g^2 times what it was.
    close_to "$(cell controlled 1 value)" 5.01754926 1e-8
    close_to "$(cell controlled 1 error)" 0.00944790 1e-8
}

@test "use-known takes a self-energy, and refuses what has no exact one loop" {
    strayed 1 | nspt-series --formula f >loop
    nspt-series self-energy loop | nspt-series use-known >energy
    close_to "$(cell energy 0 value)" "$(nspt-oneloop --lattice 4 --twist xyz polyakov | awk 'END { printf "%.17g", $1 / 4 }')" 1e-13
    local change
    for change in 's/= lm/= euler/' 's/= polyakov/= energy/' '1a # flow-time = 1' 's/lattice = .*/lattices = 4,6/'; do
        fails_with 1 'leave out use-known' nspt-series use-known <(sed "$change" loop)
    done
    fails_with 0 fixed-misfit nspt-series use-known <(sed '1a # loop-stout = 0.1,1' loop)
}
