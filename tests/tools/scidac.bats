#!/usr/bin/env bats
# Fields from and to GridNSPT.
#
# data/gridnspt-lat.5 was written by the checkpointer of github.com/gfilaci/GridNSPT, branch
# nspt/adjoint at 50160244: pure SU(3), Np = 5, --grid 3.2.3.2, six Euler steps of 0.05 from the
# cold field. Its avgPlaquette had -1.1506537704046955 at g^2 and 0.44877426988854946 at g^4.

load ../support/helpers
load ../support/evolve

THEIRS=$NSPT_DATA/gridnspt-lat.5

# sites FILE: the words of the sites in a checkpoint of this size, with those of g^0 left out.
sites() {
    local type
    type=$(grep -abo ildg-binary-data "$1")
    od -An -v -tx8 -w144 -j $((${type%%:*} + 128)) -N $((36 * 4 * 5 * 144)) "$1" | awk 'NR % 5 != 1'
}

@test "a checkpoint of GridNSPT has its plaquette here, and a run goes on from it" {
    nspt-scidac --step 6 "$THEIRS" --output field
    nspt-measure field >history
    close_to "$(cell history 6 p0)" 1.1506537704046955 1e-14
    close_to "$(cell history 6 p1)" -0.44877426988854946 1e-14
    "${SMALL[@]}" --lattice 2x3x2x3 --steps 1 --start field | grep -x '# start-step = 6'
    nspt-scidac --export field >back
    [[ $(sites back | wc -l) -eq $((36 * 4 * 4)) ]]
    cmp <(sites back) <(sites "$THEIRS")
}

@test "the last field of a stream comes back with the same bytes, through pipes" {
    "${SMALL[@]}" --lattice 2x3x4x5 --nc 2 --twist xyz --steps 2 --fields fields --checkpoint last >/dev/null
    nspt-scidac --export <(cat fields) 2>warning | tee exported | nspt-scidac | cmp - last
    grep -q 'twist matrices' warning
    fails_with 1 'exported with twist = xyz, not xy' nspt-scidac --twist xy exported
}

@test "damaged and foreign files are refused, and leave no output" {
    refused() {
        fails_with 1 "$1" nspt-scidac --output out "${@:2}"
        [[ -z $(compgen -G 'out*') ]]
    }
    nspt-scidac "$THEIRS" >field
    cp "$THEIRS" flipped && flip_bit flipped 2007 && refused 'checksum is wrong' flipped
    cp "$THEIRS" unit && flip_bit unit 1824 && refused 'not 1 at order g^0' unit
    head -c 50000 "$THEIRS" >short && refused truncated short
    head -c -272 "$THEIRS" >unsummed && refused 'no scidac-checksum' unsummed
    sed 's/IEEE64/IEEE32/' "$THEIRS" >single && refused 'double precision' single
    sed 's/<elem>2/<elem>1/' "$THEIRS" >thin && refused lattice thin
    sed 's/<colors>5/<colors>4/' "$THEIRS" >lower && refused 'does not fit' lower
    refused 'give --export' field
    refused 'no field record' --export "$THEIRS"
    nspt-flow --time 0.02 field >flowed && refused nspt-flow --export flowed
    flip_bit field 5000 && refused 'checksum is wrong' --export field
}
