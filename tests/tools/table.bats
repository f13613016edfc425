# nspt-table: selecting and converting.
# shellcheck disable=SC1003,SC2016  # LaTeX is full of backslashes and dollars

load ../support/helpers

setup() {
    common_setup
    printf '%s\n' '# nspt history 1' '# tau = 0.10' '# seed = 18446744073709551615' '# columns = step p0' \
        '1 0.25D+01' '2 0.1' '# nspt history 1' '# tau = 0.2' 'Step,P0,P1' '1,3,4' >two
}

@test "segments keep their headers, or are joined under columns and keys" {
    nspt-table two >clean
    nspt-table clean | cmp clean
    [ "$(grep -c '^# tau' clean)" -eq 2 ]
    [ "$(nspt-table --format bare --select tau,p0,p1 two)" = $'0.1 2.5 nan\n0.1 0.1 nan\n0.2 3 4' ]
    [ "$(nspt-table --format csv --select 'TAU,seed,nf?' two)" = $'tau,seed,nf\n0.1,18446744073709551615,\n0.2,,' ]
    fails_with 1 'has other columns' nspt-table --format csv two
    fails_with 1 "no column 'nf'" nspt-table --select nf two
}

@test "each relation picks its rows, and a gap passes none" {
    while read -r condition expected; do
        [ "$(nspt-table --format bare --select p0 --where "$condition" two | xargs)" = "$expected" ]
    done <<'END'
tau=0.1 2.5 0.1
p0<2.5 0.1
p0<=2.5,step!=2 2.5
p0>2.5 3
p0>=2.5 2.5 3
p1!=7 3
END
    fails_with 2 'is no condition' nspt-table --where p0 two
    fails_with 2 'is no condition' nspt-table --where 'p0<x' two
}

@test "words stay text in every format, and LaTeX has errors in brackets" {
    printf '%s\n' 'name;value;error;cov0' 'a_b, $\input;26260000;30000;1' 'plain;2;0;1' >words
    nspt-table --format latex --headings 'name,$p_n$' words | diff - <(printf '%s\n' \
        '\begin{tabular}{ll}' '\hline' 'name & $p_n$ \\' '\hline' \
        'a\_b, \$\texttt{\symbol{92}}input & $2.6260(30)\times10^{7}$ \\' 'plain & $2$ \\' '\hline' '\end{tabular}')
    [ "$(nspt-table --format csv words | nspt-table --format tsv --select name --where 'name!=plain')" = $'name\na_b, $\\input' ]
    [ "$(nspt-table words | nspt-table --format bare --select name,value | xargs)" = 'nan 26260000 nan 2' ]
    fails_with 2 '1 headings for 2 columns' nspt-table --format latex --headings one words
}

@test "a header row may have numbers among its names, and a title with a number is still none" {
    for text in 'n,value,2024\n1,2,3' 'Results,,\nn,value,2024\n1,2,3' 'n value 2024\n1 2 3' '# n value 2024\n1 2 3' \
        'Run 5\nSet 7\nn;value;2024\n1;2;3'; do
        [ "$(printf '%b\n' "$text" | nspt-table --format csv | xargs)" = 'n,value,2024 1,2,3' ]
    done
    [ "$(printf '2024,n,value\n1,2,3\n' | nspt-table --format bare --select 2024)" = 1 ]
    [ "$(printf 'name,2024\nfirst,2\nsecond,3\n' | nspt-table --format bare --select 2024 | xargs)" = '2 3' ]
    [ "$(printf 'a b 2024\n1 2 3\n' | nspt-table --format bare --select 2024)" = 3 ]
    [ "$(printf 'x y\nrun 5 of 7\n1 2\n' | nspt-table --format csv | xargs)" = 'x,y 1,2' ]
    [ "$(printf 'beta 6\n1 2\n' | nspt-table --columns x,y --format csv | xargs)" = 'x,y 1,2' ]
}

@test "empty cells at the end of the first row do not cost a table its names" {
    [ "$(printf 'n,value,2024\n0,2.5,\n1,3,4\n' | nspt-table --format csv | xargs)" = 'n,value,2024 0,2.5, 1,3,4' ]
    [ "$(printf 'beta;w11\n5.7;\n5.8;0.5\n' | nspt-table --format bare --select beta | xargs)" = '5.7 5.8' ]
}

@test "a condition on a key goes by its meaning" {
    printf '# nspt series 1\n# lattice = %s\n# mass = %s\nn\n%s\n' 4x4x4x4 0,0 1 8 0,-2 2 4x4x4x8 0 3 >lattices
    while read -r condition expected; do
        [ "$(nspt-table --format bare --select n --where "$condition" lattices | xargs)" = "$expected" ]
    done <<'END'
lattice=4 1
lattice=8x8x8x8 2
lattice!=4 2 3
mass=0 1 3
END
}

@test "no word becomes a formula in CSV" {
    printf '%s\n' '# mass = -2,0' 'n;name' '-1;=2+2' '2;@sum(a,b)' '3;+a' '4;-a' '5;a=b' >words
    nspt-table --format csv --select 'n,mass' words | sed -n 2p | grep -x -e '-1,"-2,0"'
    sed '2s/.*/# columns = n =name/' words | nspt-table --format csv |
        diff - <(printf '%s\n' "n,'=name" "-1,'=2+2" "2,\"'@sum(a,b)\"" "3,'+a" "4,'-a" 5,a=b)
}

@test "a test of size warns of a row that it drops for the spelling of its number" {
    printf '%s\n' 'n;value' '1;7' '2;-' '3;1 025,99' >grouped
    fails_with 0 "value holds text such as '1 025,99'" nspt-table --where 'value>5' --select n --format bare grouped
    [ "$output" = 1 ]
    [ "$(sed '$d' grouped | nspt-table --where 'value>5' --select n --format bare 2>&1)" = 1 ]
}

@test "--orders keeps those that are named, or else a sample up to the highest" {
    { echo n && seq 0 20; } >series
    [ "$(nspt-table --format bare --orders 7,3,99 series | xargs)" = '3 7' ]
    [ "$(nspt-table --format bare --orders auto series | xargs)" = '0 1 2 8 14 20' ]
    [ "$(nspt-table --format bare --orders 99 --where 'n<=3' series | xargs)" = '0 1 2 3' ]
    fails_with 2 '--orders takes auto' nspt-table --orders 1.5 series
}
