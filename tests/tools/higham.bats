#!/usr/bin/env bats
# nspt-higham.

load ../support/helpers

# reference K: the K-th matrix of the reference file, which has each input before its answer.
reference() {
    awk -v k="$1" '/^[-0-9]/ { if (!inside++) count++; if (count == k) print; next } { inside = 0 }' \
        "$NSPT_DATA/nearest-correlation.txt"
}

# same_numbers FILE FILE TOLERANCE
same_numbers() {
    local x y
    [ -s "$1" ]
    while read -r x y; do
        close_to "$x" "$y" "$3"
    done < <(paste <(tr ' ' '\n' <"$1") <(tr ' ' '\n' <"$2"))
}

@test "higham: gives the published nearest correlation matrices" {
    for k in 1 3; do
        reference "$k" | nspt-higham >out
        reference $((k + 1)) >expected
        same_numbers out expected 1e-6
    done
}

@test "higham: a safely positive definite matrix passes unchanged" {
    printf '4 0.1 0\n0.1 0.3 1e-21\n0 1e-21 1e-40\n' >m
    nspt-higham m >out
    same_numbers out m 0
}

@test "higham: --delta is the floor of the eigenvalues" {
    printf '1 1\n1 1\n' | nspt-higham --delta 0.1 >out
    printf '1.1 0.9\n0.9 1.1\n' >expected
    same_numbers out expected 1e-12
}

@test "higham: a series keeps its header and diagnostics, a fixed order, and 40 decades" {
    cat >series <<EOF
# nspt series 1
# nc = 3
# columns = n value error chi2dof cov0 cov1 cov2 cov3
0 2 0 0 0 0 0 0
1 1.1 1e-10 0.7 0 1e-20 1e-10 0
2 2.5 1 1.2 0 1e-10 1 1e10
3 7e12 1e10 0.9 0 0 1e10 1e20
EOF
    nspt-higham series >out
    grep -qx '# nc = 3' out
    grep -qx '0 2 0 0 0 0 0 0' out
    [ "$(cell out 2 chi2dof)" = 1.2 ]
    close_to "$(cell out 1 cov2)" 0.76068985e-10 1e-16
    close_to "$(cell out 1 cov3)" 0.15729811 1e-6
    close_to "$(cell out 3 error)" 1e10 10
    nspt-higham out | cmp - out
}

@test "higham: a series with no covariance passes through" {
    nspt-higham "$NSPT_SHARE/published/plaquette-L48.txt" >out
    [ "$(cell out 2 value) $(cell out 2 error)" = "2.5354 0.0007" ]
}

@test "higham: a covariance beside a zero variance draws a warning" {
    printf '0 1 0\n1 4 2\n0 2 9\n' >m
    fails_with 0 "warning: m: entry (2, 1) is 1 beside a variance of 0" nspt-higham --output out m
    printf '0 0 0\n0 4 2\n0 2 9\n' >expected
    same_numbers out expected 1e-12
}

@test "higham: what cannot be repaired is refused" {
    printf '1 0\n0 -1\n' >m
    fails_with 1 "m:2: the variance (2, 2) is negative" nspt-higham m
    printf '1e-30 1e-31\n2e-31 1e-30\n' >m
    fails_with 1 "m:2: the matrix is not symmetric" nspt-higham m
    printf '1 0 0\n0 1 0\n' >m
    fails_with 1 "2 rows and 3 columns" nspt-higham m
    printf '1 nan\nnan 1\n' >m
    fails_with 1 "not a finite number" nspt-higham m
    reference 1 >m
    fails_with 1 "did not converge" nspt-higham --iterations 2 --output out m
    [ ! -e out ]
    fails_with 2 "--delta" nspt-higham --delta -1 m
}

@test "the correlations of a series are written before and after the repair" {
    printf '%s\n' '# nc = 3' 'n value error cov0 cov1 cov2' '0 2 0 0 0 0' '1 1 2 0 4 9' '2 1 3 0 9 9' >series
    nspt-higham --correlations pairs series >repaired
    read -r before after < <(nspt-table --format bare --where n=1,m=2 --select before,after pairs)
    close_to "$before" 1.5 1e-12
    close_to "$after" 1 1e-6
    grep -x '0 1 nan nan' pairs
    grep -x '# nc = 3' pairs
}
