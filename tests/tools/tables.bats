#!/usr/bin/env bats
# Text tables as users bring them, the limits of the reader, and every format version.

load ../support/helpers

# The rows that nspt-higham, which copies a series with no covariance, reads from a file.
rows() {
    nspt-higham "$1" 2>/dev/null | grep -v '^#'
}

# reads_as_clean TEXT: a file with this text, given with printf escapes, holds the clean series.
reads_as_clean() {
    printf %b "$1" >table
    diff <(printf '0 2 0\n1 -2.536 0.001\n2 26.26 0.03\n') <(rows table)
}

# refused TEXT MESSAGE
refused() {
    printf %b "$1" >table
    fails_with 1 "$2" nspt-resum --beta 5.5 table
    [ -z "$output" ]
}

@test "commas, tabs and blanks" {
    reads_as_clean 'n,value,error\n0,2,0\n1,-2.536,0.001\n2,26.26,0.03\n'
    reads_as_clean 'n, value, error,\n0, 2, 0,\n1,\t-2.536,\t0.001,\n2 , 26.26 , 0.03,\n'
    reads_as_clean 'n\tvalue\terror\n0\t2\t0\n1\t-2.536\t0.001\n2\t26.26\t0.03\n'
    reads_as_clean ' n\tvalue\terror\n 0\t2\t\t0\n 1  -2.536\t0.001\n 2   26.26   0.03 # last\n'
    reads_as_clean '"n","value","error"\n"0","2","0"\n"1","-2.536","0.001"\n"2","26.26","0.03"\n'
}

@test "decimal commas with semicolons, tabs, blanks or quotes" {
    reads_as_clean 'sep=;\nn;value;error\n0;2;0\n1;-2,536;0,001\n2;2,626E+01;0,03\n'
    reads_as_clean 'n\tvalue\terror\n0\t2\t0\n1\t-2,536\t0,001\n2\t26,26\t0,03\n'
    reads_as_clean 'n value error\n0 2 0\n1 -2,536 0,001\n2 26,26 0,03\n'
    reads_as_clean 'n,value,error\n0,2,0\n1,"-2,536","0,001"\n2,"26,26","0,03"\n'
}

@test "names in any case and order, with or without #, and unknown columns" {
    reads_as_clean 'ERROR,My note,N,Value\n0,"a, b",0,2\n0.03,run #3,2,26.26\n0.001,,1,-2.536\n'
    reads_as_clean '# n value error\n0 2 0\n1 -2.536 0.001\n2 26.26 0.03\n'
    reads_as_clean '# Columns = N VALUE Error\nn value error\n0 2 0\n1 -2.536 0.001\n2 26.26 0.03\n'
    reads_as_clean ',n,value,error\n,0,2,0\n,1,-2.536,0.001\n,2,26.26,0.03\n'
}

@test "titles and blank rows" {
    local body='n,value,error\n\n0,2,0\n,,\n1,-2.536,0.001\n \t\n2,26.26,0.03\n\n'
    reads_as_clean "Coefficients for each n,,\n,,\n$body"
    reads_as_clean "Table 3, L = 48, beta 5.5\n$body"
    reads_as_clean "Plaquette\n2018\n$body"
    reads_as_clean "2018 results\n$body"
}

@test "CRLF, CR, no last line end, a byte-order mark and UTF-16" {
    reads_as_clean 'n,value,error\r0,2,0\r1,-2.536,0.001\r2,26.26,0.03'
    reads_as_clean '\xef\xbb\xbfn,value,error\r\n0,2,0\r\n1,-2.536,0.001\r\n2,26.26,0.03\r\n'
    local encoding
    for encoding in UTF-16LE UTF-16BE; do
        sed 's/-/\xe2\x88\x92/' table | iconv -f UTF-8 -t $encoding >wide
        diff <(rows table) <(rows wide)
    done
}

@test "a Unicode minus, a no-break space and Fortran exponents" {
    reads_as_clean 'n value error\n0\xc2\xa02 0\n1 \xe2\x88\x922.536 1.0D\xe2\x88\x9203\n2 0.02626D+03 3d-2\n'
}

@test "errors in brackets, in place of a column or of its cells" {
    reads_as_clean 'n value\n0 2\n1 -2.536(1)\n2 2.626(3)e1\n'
    reads_as_clean 'n;value\n0;2\n1;-2,536(1)\n2;26,26(0,03)\n'
    reads_as_clean '# columns = n value error\n0 2\n1 -2.536(1)\n2 26.26 0.03\n'
    reads_as_clean 'n,value,error\n0,2,0\n1,-2.536(1),\n2,2.626(3)e1,\n'
}

@test "Mathematica's exponents, and errors after a plus-or-minus sign" {
    reads_as_clean 'n value error\n0 2. 0\n1 -2.536 1.*^-3\n2 2.626\x6020.*^1 0.03\x60\n'
    reads_as_clean 'n value\n0 2\n1 -2.536 +/- 0.001\n2 26.26+/-3e-2\n'
    reads_as_clean '# n value error\n0 2 +- 0\n1 -2.536 \xc2\xb10.001\n2 26.26\xb1 0.03\n'
    reads_as_clean 'n,value\n0,2 +/- 0\n1,-2.536 +/- 0.001\n2,(2.626+/-0.003)e+01\n'
    reads_as_clean 'n;value\n0;2\n1;-2,536 +/- 0,001\n2;26,26 +/- 0,03\n'
    reads_as_clean 'n value +/- error\n0 2 +/- 0\n1 -2.536 +/- 0.001\n2 26.26 +/- 0.03\n'
    refused 'n value error\n0 2 +/- 0.1 0.2\n' "table:2: ambiguous error"
    refused 'n value\n0 2 +/- 0\n1 2 +/- -0.1\n' "table:3: column value holds '2+/--0.1'"
}

@test "a matrix loses its labels if its rows and columns have the same ones" {
    local text
    for text in ',p0,p1\np0,2,1\np1,1,3' ',0,1\n0,2,1\n1,1,3' 'x\ta b\tc\na b\t2\t1\nc\t1\t3' \
        '    p0  p1\np0  2  1\np1  1  3' '"a","b"\n"a",2,1\n"b",1,3' \
        'p1,note,,p0\n1,x,p0,2\n3,y,p1,1'; do
        printf %b "$text" >table
        diff <(printf '2 1\n1 3\n') <(rows table)
    done
    printf ',p0,p1,p2\np0,2,1,0\np1,1,3,0\n' >table
    fails_with 1 "2 rows and 4 columns" nspt-higham table
}

@test "gzip is read from files and pipes, joined, and refused unless it is whole" {
    { echo n value error && seq -f '%g 1.5 0.25' 0 2047; } >clean
    gzip -k clean
    diff <(rows clean) <(rows clean.gz)
    { head -c 20000 clean | gzip && tail -c +20001 clean | gzip; } | rows - | diff <(rows clean) -
    local bytes
    for bytes in 2 2000 -1; do
        head -c $bytes clean.gz >part
        fails_with 1 "part: the gzip archive is cut short" nspt-higham part
    done
    { head -c -8 clean.gz && printf '\0\0\0\0' && tail -c 4 clean.gz; } >checksum
    fails_with 1 "archive is damaged" nspt-higham checksum
    cat clean.gz clean >mixed
    fails_with 1 "other data follow" nspt-higham mixed
}

@test "a header that has been through a spreadsheet" {
    printf '%s\r\n' '# nspt series 1;;' '"# source = A; ""B""";;' '#;nc;=;3' '# tau = 0,05;;' \
        'nf = 2;;' '# columns = n value error;;' '0;2,5;0' >table
    diff - <(nspt-higham table 2>/dev/null) <<END
# nspt series 1
# source = A; "B"
# nc = 3
# tau = 0.05
# nf = 2
# columns = n value error
0 2.5 0
END
    printf '# source = L\xfcscher\nn value error\n0 2 0\n' >table
    fails_with 0 "table:1: some characters become '?'" nspt-higham table
}

@test "a Monte Carlo table typed as the paper prints it" {
    nspt-resum --beta 5.5,5.6 --samples 2 "$NSPT_SHARE/published/plaquette-L48.txt" >sums
    printf '\xce\xb2\tW11\tr0/a\n5.50\t0.55128(3)\t4.17(2)\n5.60\t0.56526(5)\t5.14(1)\n' >typed
    nspt-condensate --mc "$NSPT_SHARE/published/monte-carlo.txt" sums >expected
    nspt-condensate --mc typed sums | diff expected -
}

@test "what is ambiguous is refused with the cause" {
    refused 'n;value;error\n0;2,5;0\n1;1.234;0\n' "table:2: ambiguous number: the comma in '2,5'"
    refused 'n\tvalue\terror\n0\t1,234\t1\n' "table:2: ambiguous number: the comma"
    refused 'n,value,error\n0,2,0\n1,2,536,0,001\n' "table:3: ragged row"
    refused 'n value error\n0 2.5(1) 0.2\n' "table:2: ambiguous error"
    refused 'n value Value error\n0 1 2 0\n' "table:1: two columns are named 'value'"
    refused '# columns = n value error\nn error value\n0 1 2\n' "table:2: ambiguous names"
    refused '# nc = 3\n# nc = 2\nn value error\n0 1 2\n' "table:2: ambiguous header"
    refused '0 2 0\n1 1 0\n' "the columns have no names"
}

@test "bad cells and rows are named with file and line" {
    refused 'n value error\n0 2 0\n1 NaN 0\n' "table:3: column value holds 'NaN'"
    refused 'n value error\n0 2 0\n1 1e999 0\n' "table:3: column value holds '1e999'"
    refused 'n,value,error\n0,2,0\n#N/A,1,0\n' "table:3: column n holds '#N/A'"
    refused 'n,value,error\n0,,0\n' "table:2: column value is empty"
    refused 'n value error\n0 2 0\n1 1.5\n2 3 0\n' "table:3: ragged row"
    refused 'n value error\n0 2 0\n1 1.5' "table:3: ragged row"
    refused 'n value error\nO 2.5\n1 1.5 0\n' "table:2: ragged row"
    refused 'n value error\n0 2 -1\n' "table:2: the error is negative"
    refused 'n value error\n0.5 2 1\n' "table:2: n is 0.5"
}

@test "files of the wrong sort are named" {
    refused '' "table: it is empty"
    refused 'n value error\n' "no rows"
    refused 'PK\x03\x04\x14\x00\x06\x00' "binary data"
    refused '# nspt history 1\nstep p0\n1 2\n' "kind 'history'"
    refused '# nspt series 2\nn value error\n0 2 0\n' "format version"
    refused '# nspt series 1\nn value error\n0 2 0\n# nspt series 1\nn value error\n0 2 0\n' "table:4: a second table"
    fails_with 1 "cannot read missing" nspt-resum --beta 5.5 missing
    fails_with 1 "cannot read ." nspt-resum --beta 5.5 .
}

@test "input past the limits is refused, even if it never ends" {
    fails_with 1 "longer than the limit" bash -c 'tr "\0" 1 </dev/zero | nspt-resum --beta 5.5'
    seq -s ' ' 16385 >wide
    fails_with 1 "more columns than the limit" nspt-resum --beta 5.5 wide
    seq -f '# key%g = 1' 1025 >keys
    fails_with 1 "keys:1025: the header is past the limit" nspt-resum --beta 5.5 keys
    seq -f $'step p0\n%g 1' 4097 >segments
    nspt-import --from history segments 2>warnings >/dev/null
    grep -q "more than 4096 segments, so this may be slow" warnings
    refused 'n value error\n1e9 2 0\n' "from 0 to 2047"
}

@test "version 1 of every text format opens" {
    local formats=$NSPT_DATA/formats
    nspt-average --skip 0 "$formats/history-1.txt" >series
    close_to "$(cell series 0 value)" 2.125 1e-12
    nspt-resum --beta 2 --samples 2 "$formats/series-1.txt" >sums
    close_to "$(cell sums 2 sum)" 1.25 1e-12
    close_to "$(cell sums 2 error)" 0.025 1e-12
    nspt-condensate --mc "$formats/mc-1.txt" "$formats/sums-1.txt" >points
    close_to "$(cell points 5.6 value)" 3.14 0.01
    nspt-higham "$formats/matrix-1.txt" | cmp - "$formats/matrix-1.txt"
}

@test "zeros may pad a gzip archive, but nothing may hide behind them" {
    printf 'n value error\n0 2 0\n' | gzip >packed
    head -c 40000 /dev/zero >>packed
    [ "$(rows packed)" = '0 2 0' ]
    echo '1 3 0' | gzip | cat packed - | rows - | diff - <(printf '0 2 0\n1 3 0\n')
    echo '1 3 0' >>packed
    fails_with 1 'other data follow it' nspt-higham packed
}

@test "the rows of a history with no column step are its steps" {
    awk 'BEGIN { print "step,p0"; for (t = 1; t <= 50; t++) print t "," sin(t * t) }' >numbered
    cut -d, -f2 numbered >plain
    fails_with 0 '[no-step]' nspt-average plain
    nspt-average numbered | diff - <(printf '%s\n' "$output")
    nspt-import --from history plain | diff - <(nspt-import --from history numbered)
}

@test "rows past a limit are refused there, though the input never ends" {
    endless() {
        { echo "$1" && yes "$2"; } | gzip -1 | timeout 60 "${@:3}" || return "${PIPESTATUS[2]}"
    }
    printf 'beta w11 w11_error r0 r0_error\n6 0.6 0 5 0\n' >mc
    for tool in 'nspt-resum --beta 6' nspt-renormalon nspt-volume 'nspt-series log'; do
        # shellcheck disable=SC2086
        fails_with 1 ':2050: a series may have 2048 rows at most' endless 'n value error' '0 1 1' $tool
    done
    fails_with 1 'may have 2048 rows at most' endless '' $'# nspt series 1\nn value error\n0 1 1' nspt-volume
    fails_with 1 ':2049: a series or a matrix may have' endless '1 0' '0 1' nspt-higham
    fails_with 1 ':1026: a table of sums may have' endless 'beta sum error' '6 1 1' nspt-condensate --mc mc
    fails_with 1 'Monte Carlo data may have 262144 rows' endless 'beta mass' '6 1' nspt-chiral
}
