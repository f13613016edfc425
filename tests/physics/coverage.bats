#!/usr/bin/env bats
# The errors of nspt-tauextrap and nspt-volume: the figures of nspt-statistics(7).

load ../support/helpers

# honest CASE: the default fit has pulls of mean 0 and a width from 0.7 to 1.25, with either
# covariance, for the single orders and for their alternating sum.
honest() {
    "$NSPT_BUILD"/tests/physics/coverage 200 "$1" >table
    cat table
    for covariance in paper psd; do
        close_to "$(cell table "$1/$covariance/guarded" mean)" 0 0.283
        close_to "$(cell table "$1/$covariance/guarded" width)" 0.975 0.275
        close_to "$(cell table "$1/$covariance/guarded" sum_width)" 0.975 0.275
    done
}

@test "coverage: long runs" { honest long; }
@test "coverage: orders correlated at 0.999" { honest tight; }
@test "coverage: correlations that change with tau" { honest turning; }
@test "coverage: a cold start" { honest cold; }
@test "coverage: high orders switched on late" { honest staged; }
@test "coverage: spikes" { honest spikes; }
@test "coverage: a slow tail" { honest tail; }
@test "coverage: a hidden mode of known time, in runs 30 times as long" { honest told30; }

@test "coverage: with more orders than samples, every result is flagged" {
    "$NSPT_BUILD"/tests/physics/coverage 50 few >table
    cat table
    close_to "$(cell table few/paper/guarded warned)" 1 0.01
}

# At 10 slow times no estimate serves both a strong mode and none, and the manual says so.
@test "coverage: one history with a slow mode of known time" {
    "$NSPT_BUILD"/tests/physics/slowmode >table
    cat table
    while read -r length _ _ pull ratio; do
        close_to "$ratio" 0.975 0.175
        ((length == 10)) || close_to "$pull" 1.025 0.125
    done < <(grep -v '^#' table)
}

# The covariance of a real run is nearly singular, and noisy in a way that is hard to imitate.
@test "coverage: pieces of one run, named as five volumes, give the mean of the run" {
    nspt-evolve --lattice 4 --twist xyzt --order 8 --integrator lm --tau 0.3 --steps 80400 >history
    grep '^#' history >header
    grep -v '^#' history | split -d -a 3 -l 400 - piece
    nspt-average history >truth
    local i
    for i in {1..200}; do
        sed "s/^# lattice.*/# lattice = $((4 + i % 5 * 2))/" header | cat - "$(printf piece%03d "$i")" |
            nspt-average --skip 0 | nspt-higham >"L$((i % 5))"
        ((i % 5)) || nspt-volume L?
    done >limits 2>warnings
    awk 'NR == FNR { truth[$1] = $2; next }
         $2 == "chi2dof" { chi2 += $4; fits++ }
         !/^#/ { p += (($2 - truth[$1]) / $3) ^ 2; rows++; if ($1 > 0) f += ($4 / $5) ^ 2 }
         END { print "# columns = name value\nrows", rows
               print "p", sqrt(p / rows) "\nf", sqrt(f / (rows - fits)) "\nchi", sqrt(chi2 / fits) }
        ' truth limits | tee table
    [ "$(cell table rows value)" = 320 ]
    for i in p f chi; do
        close_to "$(cell table $i value)" 0.975 0.275
    done
}
