#!/usr/bin/env bats
# The errors of nspt-tauextrap on synthetic histories: the table of nspt-statistics(7).

load ../helpers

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
