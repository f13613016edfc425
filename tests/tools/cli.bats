#!/usr/bin/env bats
# Options, output files and notation, which all tools share.
# shellcheck disable=SC2016  # the inner shell expands its own arguments

load ../support/helpers

SERIES=$NSPT_SHARE/published/plaquette-L48.txt

@test "bad usage has status 2 and names the option" {
    fails_with 2 "--mc FILE must be given" nspt-condensate
    fails_with 2 "--beta needs a value" nspt-resum --beta --seed 1
    fails_with 2 "--beta must be above 0" nspt-resum --beta 5,-1
    fails_with 2 "--rule takes first|global|predicted, not 'last'" nspt-resum --beta 5 --rule=last
    fails_with 2 "--samples takes a whole number" nspt-resum --beta 5 --samples 2.5
    fails_with 2 "--order must be from 1 to 100" nspt-import --tau 1 --order 101
    fails_with 2 "did you mean --beta?" nspt-resum --betas 5
    fails_with 2 "--summary takes no value" nspt-condensate --summary=no
    fails_with 2 "unexpected argument 'b'" nspt-renormalon a b
}

@test "standard input, odd paths and options after operands give the same bytes" {
    nspt-renormalon <"$SERIES" >expected
    cp "$SERIES" './-a $(b) c'
    nspt-renormalon --output 'x y' -- '-a $(b) c'
    cmp expected 'x y'
    nspt-renormalon - --output=- <"$SERIES" | cmp expected
}

@test "a failed write leaves the old file and nothing beside it" {
    mkdir out
    echo old >out/ratios
    fails_with 1 "cannot write out/ratios" \
        bash -c 'ulimit -f 1; nspt-renormalon --output out/ratios "$0"' "$SERIES"
    [ "$(cat out/*)" = old ]
    fails_with 1 "create its folder" nspt-renormalon --output missing/ratios "$SERIES"
}

@test "an interrupted tool leaves no file" {
    mkdir out
    nspt-resum --beta 5.5 --samples 20000000 --output out/sums "$SERIES" 3>&- &
    local pid=$! ended=0
    while kill -0 $pid && [ -z "$(ls out)" ]; do sleep 0.02; done
    kill $pid
    wait $pid || ended=$?
    [ "$ended" -eq 143 ]
    [ -z "$(ls out)" ]
}

@test "a full device and a closed pipe are reported" {
    fails_with 1 "No space left" bash -c 'nspt-renormalon "$0" >/dev/full' "$SERIES"
    fails_with 1 "Broken pipe" bash -c 'set -o pipefail
        nspt-import --order 4 --tau 0.1 "$0" | true' "$NSPT_DATA/gridnspt-staggered.plaq"
}

@test "a FIFO and a link are written through, and a file keeps its mode" {
    nspt-renormalon "$SERIES" >expected
    mkfifo fifo
    nspt-renormalon --output fifo "$SERIES" 3>&- &
    cmp expected fifo
    wait $!
    [ -p fifo ]
    install -m 600 /dev/null target
    ln -s target link
    nspt-renormalon --output link "$SERIES"
    [ -L link ]
    cmp expected target
    [ "$(stat -c %a target)" = 600 ]
}

@test "compact notation comes on request and on a terminal, and can be read back" {
    nspt-higham --notation compact "$SERIES" >rounded
    grep -Eq '^ 2 +2\.53540\(70\)$' rounded
    nspt-renormalon "$SERIES" >expected
    nspt-renormalon rounded | diff expected -
    script -qec "nspt-renormalon rounded" /dev/null </dev/null >terminal
    grep -qF '1.00116(48)' terminal
    script -qec "nspt-renormalon --notation plain rounded" /dev/null </dev/null >terminal
    grep -q '^3 1.001156' terminal
}

@test "a warning ends in its tag, even if its text is cut or quotes a line end" {
    printf 'n value error\n0 1 0\n1 0.5 0.1\n' >series
    nspt-resum --beta 6 series 2>warnings
    grep -x 'nspt-resum: warning: beta = 6: the terms are still falling .* \[still-falling]' warnings

    folder=$(printf '%0200d/' 1 2 3 4 5 6 7 8 9 10 11)$'a\nb'
    mkdir -p "$folder"
    printf 'n value\n0 1.5\n1 0.5(1)\n' >"$folder/series"
    nspt-table "$folder/series" 2>warnings
    [[ $(wc -l <warnings) -eq 1 && $(<warnings) == *' [no-error]' ]]
}

@test "no two outputs of a tool go to one file, by whatever name" {
    echo kept >o
    ln -s o link
    while read -r first second command; do
        for other in ./o link; do
            # shellcheck disable=SC2086
            fails_with 2 'name the same file' $command "--$first" o "--$second" $other </dev/null
        done
        # shellcheck disable=SC2016,SC2086
        fails_with 2 'name the same file' sh -c '"$@" >>o' - $command "--$second" o </dev/null
    done <<END
output fits nspt-tauextrap
fits curves nspt-tauextrap
curves raw-covariance nspt-tauextrap
output fits nspt-volume
output fits nspt-chiral
fits curves nspt-chiral
output samples-output nspt-resum --beta 6
output curves nspt-condensate --mc mc
output gamma nspt-critmass
output fields nspt-evolve --lattice 2 --order 1 --tau 0.1 --steps 1
END
    [ "$(<o)" = kept ]
}
