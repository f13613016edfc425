#!/usr/bin/env bats
# nspt-import on GridNSPT's own output, and to and from pyerrors.
# shellcheck disable=SC2154  # bats' run sets stderr

load ../support/helpers

SAMPLE=$NSPT_DATA/gridnspt-staggered.plaq

import() {
    nspt-import --from gridnspt --tau 0.1 "$@"
}

@test "the sample, imported and averaged, agrees with its reference row" {
    import --order 4 "$SAMPLE" | nspt-average >series
    local n
    for n in 0 1 2 3; do
        within_sigma 4 "$(cell series $n value)" "$(cell series $n error)" \
            "$(cell "$NSPT_DATA/finite-tau.txt" staggered p$n)" \
            "$(cell "$NSPT_DATA/finite-tau.txt" staggered p${n}_error)"
    done
}

@test "p_n is minus the term in g^(2n+2), and the options reach the header" {
    printf '%s\n' 1 9 -2 9 -3 1 9 -4 9 0.5 >run.plaq
    import --order 2 --stride 5 --lattice 4 --nc 3 --fermions none --seed 7 run.plaq >history.txt
    diff - history.txt <<END
# nspt history 1
# lattice = 4x4x4x4
# nc = 3
# fermions = none
# nf = 0
# order = 2
# tau = 0.1
# integrator = euler
# seed = 7
# from = gridnspt
# columns = step p0 p1
5 2 3
10 4 -0.5
END
}

@test "a wrong order is found, also when its sweep is a multiple of the true one" {
    fails_with 1 "give --order 4" import --order 3 "$SAMPLE"
    fails_with 1 "give --order 4" import --order 5 "$SAMPLE"
    fails_with 1 "give --order 4" import --order 13 "$SAMPLE"
    [ -z "$output" ]
}

@test "a file cut short loses its last sweep only" {
    head -n 27 "$SAMPLE" | head -c -2 >cut.plaq
    import --order 4 cut.plaq >history.txt 2>warnings
    grep -q "cut short" warnings
    head -n 18 "$SAMPLE" | import --order 4 | cmp - history.txt
    head -n 18 "$SAMPLE" | head -c -1 | import --order 4 | cmp - history.txt
}

@test "damage is named with its line" {
    sed '40d; 90q' "$SAMPLE" >gap.plaq
    fails_with 1 "gap.plaq:45: sweep 5 has 8 lines" import --order 4 gap.plaq
    sed '40s/.*/-nan/; 90q' "$SAMPLE" >nan.plaq
    fails_with 1 "nan.plaq:40: '-nan'" import --order 4 nan.plaq
    sed '1d; 90q' "$SAMPLE" >late.plaq
    fails_with 1 "late.plaq:1: a sweep starts with 1" import --order 4 late.plaq
    fails_with 1 "no whole sweep" import --order 4 /dev/null
}

# sweeps FIRST LAST ORDER: those sweeps of the sample, cut down to a lower order.
sweeps() {
    awk -v first="$1" -v last="$2" -v order="$3" '
        NR > 9 * last { exit }
        NR > 9 * (first - 1) && (NR - 1) % 9 <= 2 * order' "$SAMPLE"
}

# job NP MASS START LAST_CHECKPOINT: the lines that matter here of those that a job with Wilson
# fermions appends to its log, spaced as in lib/qcd/langevin/LangevinRun.h of GridNSPT.
job() {
    printf '%b\n' "ORDERS:       $1" 'GAUGE GROUP:  SU(3)' \
        'FERMIONS:     Nf=2 Wilson fermions with mass' "              P<$1>{$2}" \
        '              and boundary phases' '              [(-1,0) (1,0) (1,0) (1,0) \b]' \
        'TWISTED BC:   directions 1 2 ' 'LATTICE:      16 4 6 8 ' 'Integrator:            Euler' \
        "$3" 'tau        = 0.1' "Grid : Message : 12 ms : Configuration $4 saved"
}

@test "GridNSPT's extents have time first" {
    sweeps 1 2 4 >SU3_Np9_16x4x6x8_tau0.1.plaq
    import --lattice 4x6x8x16 ./*.plaq >expected
    grep -qx '# lattice = 4x6x8x16' expected
    import --grid 16.4.6.8 ./*.plaq | cmp - expected
    import --grid 16x4x6x8 ./*.plaq | cmp - expected
    fails_with 0 "give --grid 16x4x6x8" import --lattice 16x4x6x8 ./*.plaq
    [[ $output == *"lattice = 16x4x6x8"* ]]
    fails_with 2 "--grid takes four extents" import --grid 16.4.6 ./*.plaq
}

@test "files of rising order are the stages of one chain, and others are refused" {
    sweeps 1 30 1 >low
    sweeps 31 100 4 >high
    import low high >staged
    cat low high | import | cmp - staged
    import --start-step 30 high | cmp - <(sed -n '/start-step/,$p' staged | cat <(import high | sed -n 1,4p) -)
    nspt-average --skip 0 staged >series
    close_to "$(cell series 0 value)" "$(sweeps 1 100 1 | awk 'NR % 3 == 0 { s -= $1 } END { printf "%.15g", s / 100 }')" 1e-13
    close_to "$(cell series 3 value)" "$(awk 'NR % 9 == 0 { s -= $1 } END { printf "%.15g", s / 70 }' high)" 1e-13
    fails_with 1 "not of a higher order" import high high
    cat high low >falling
    fails_with 1 "sweep 71 has 3 lines" import falling
    sed 88d low >lost
    fails_with 1 "sweep 29 has 5 lines" import lost
}

@test "the logs describe the stages, and show a wrong stride" {
    sweeps 1 4 1 >a.plaq
    sweeps 5 6 2 >b.plaq
    { job 3 0,0,-2.5 'rng seeds:             1 2 ' 1 && job 3 0,0,-2.5 'starting from:         1' 3; } >a.log
    job 5 0,0,-2.5,0,-4 'lower order:           3' 1 >b.log
    nspt-import --log a.plaq b.plaq >logged 2>warnings
    [ ! -s warnings ]
    import --lattice 4x6x8x16 --nc 3 --twist xy --fermions wilson --nf 2 --mass 0,-2.5,-4 \
        --seed "$(sed -n '/seed/{s/.* //p;q}' logged)" a.plaq b.plaq | cmp - logged
    fails_with 0 "counts 4 updates" nspt-import --log --stride 2 a.plaq
    fails_with 0 "writes every sweep" import --stride 2 a.plaq
    fails_with 0 "the options make it 4" nspt-import --log --nf 4 a.plaq
    job 5 0,0,-2.5,0,-4 'rng seeds:             3 ' 1 >b.log
    fails_with 1 "b.log has a cold start" nspt-import --log a.plaq b.plaq
    job 3 0,0,-2.6 'starting from:         3' 5 >>a.log
    fails_with 1 "a.log:30: mass changes here" nspt-import --log a.plaq
    sed -i 's/Wilson/staggered/; s/P<.*/0.1/; /^TWISTED/i FERMION ACTION: StochasticAdjointStaggeredAction' b.log
    nspt-import --log b.plaq | grep -cE '= (staggered|adjoint|0.1)$' | grep -x 4
    sed -i 's/(-1,0)/(1,0)/' b.log
    fails_with 1 "b.log:6: this should be the phases" nspt-import --log b.plaq
}

@test "a bare table gets names and a header" {
    printf '# step size 0.1\n1.0e+00 2.5e+00 3 4\n' >bare
    fails_with 1 "as in --columns step,p0,..." nspt-import --from history bare
    fails_with 1 "--columns gives 2 names, but this row has 4" nspt-import --from history --columns step,p0 bare
    printf 'Sweep,A\n2,5\n' >other
    printf 'p1,step\n6,3\n' >own
    nspt-import --from history --columns Step,p0,... --tau 0.1 bare other own | diff - <(
        printf '# nspt history 1\n# tau = 0.1\n# columns = %s\n%s\n' \
            'step p0 p1 p2' '1 2.5 3 4' 'step p0' '2 5' 'p1 step' '6 3'
    )
}

# pyerrors 2.18 (F. Joswig et al., arXiv:2209.14371) wrote this file. At configuration c of replica
# r1 or r2, it was given c/2 (plus 1 in r2) and -c/4, and on other configurations of r2, 2c.
@test "a file from pyerrors gives its samples, with their replicas and gaps" {
    nspt-import --from pyerrors --columns step,a,b,c "$NSPT_DATA/pyerrors.json.gz" >histories
    nspt-table --select replica,step,a,b,c --format csv histories | diff - <(
        echo replica,step,a,b,c
        printf 'A|r1,%s,\n' 1,0.5,-0.25 2,1,-0.5 3,1.5,-0.75 5,2.5,-1.25 8,4,-2
        printf 'A|r2,%s\n' 10,6,-2.5, 20,11,-5,40 30,16,-7.5,60 40,21,-10,80 50,26,-12.5,100 60,,,120
    )
    { printf '\xef\xbb\xbf' && zcat "$NSPT_DATA/pyerrors.json.gz"; } |
        nspt-import --from pyerrors --columns step,a,b,c | cmp - histories
    [ "$(grep seed histories | sort -u | wc -l)" = 2 ]
}

@test "pyerrors is given means and deviations, and every bit comes back" {
    printf '# seed = 7\n# start-step = 10\nstep p0\n1 1\n3 4\n3 4\n' | nspt-import --to pyerrors | zcat >text
    grep -qF '"value":[2.5],"data":[{"id":"nspt","replica":[{"name":"nspt|seed=7","deltas":[[11,-1.5],[13,1.5]]' text
    sweeps 1 20 1 >low
    sweeps 21 60 4 >high
    {
        import --seed 18446744073709551615 --nc 3 low high
        import high | awk '/^#/ || NR % 3'
        echo '1000 1e-300 -0 1.2345678901234567e-05 5e-324'
        import low | sed '1a # note = "β" \\ |'
    } | nspt-import --from history >histories
    nspt-import --to pyerrors --output all.json.gz histories
    nspt-import --from pyerrors all.json.gz | cmp - histories
}

@test "what is not one ensemble, or not whole, is refused in both directions" {
    printf '# tau = 0.1\n# seed = 1\nstep p0\n1 2\n' >a
    sed 's/0.1/0.2/' a >b
    fails_with 1 "one file for each ensemble" nspt-import --to pyerrors a b
    sed 's/^1 2/1 3/' a >b
    fails_with 1 "different values at step 1" nspt-import --to pyerrors a b
    fails_with 1 "cannot write /dev/full" nspt-import --to pyerrors --output /dev/full a
    local file=$NSPT_DATA/pyerrors.json.gz edit
    fails_with 1 "name another format with --from" import "$file"
    head -c -4 "$file" >part
    fails_with 1 "cut short" nspt-import --from pyerrors part
    for edit in 's/"id":"A"/"id":"B"/#one ensemble' 's/"data"/"cdata":[1],&/#no other source' \
        's/-8.45,//#a delta for each' 's/\[2,/[1,/#whole, and rise' 's/8.95/NaN/#no NaN' 's/8.95/Nil]/#invalid token'; do
        zcat "$file" | sed "${edit%#*}" >edited
        fails_with 1 "${edit#*#}" nspt-import --from pyerrors edited
    done
}

# saved DESCRIPTION STRUCTURE...: a file of pyerrors.
saved() {
    local IFS=,
    printf '{"description":%s,"obsdata":[%s]}\n' "$1" "${*:2}"
}

# obs MEAN [TAG]: an Obs at the one configuration 1.
obs() {
    printf '{"type":"Obs","tag":[%s],"value":[%s],"data":[{"id":"A","replica":[{"name":"A","deltas":[[1,0]]}]}]}' "${2:-null}" "$1"
}

# reads_as NAMES ROW OPTION...: what the file on standard input gives.
reads_as() {
    nspt-import --from pyerrors "${@:3}" | nspt-table --format csv | diff - <(printf 'step,%s\n1,%s\n' "$1" "$2")
}

@test "the keys of a dictionary, or plain tags, name the observables" {
    local three=("$(obs 30)" "$(obs 10)" "$(obs 20)")
    local list='{"type":"List","value":[4,5],"data":[{"id":"A","replica":[{"name":"A","deltas":[[1,0,0]]}]}]}'
    saved '{"OBSDICT":{"p2":"DICTOBS0","p0":"DICTOBS1","p1":"DICTOBS2"}}' "${three[@]}" >dictionary
    reads_as p2,p0,p1 30,10,20 <dictionary
    reads_as a,b,c 30,10,20 --columns step,a,b,c <dictionary
    fails_with 0 "names an observable p2, but --columns makes it p0" \
        nspt-import --from pyerrors --columns step,p0,... dictionary
    saved '{"INFO":"replaced by X[0-9]+. The","OBSDICT":{"2":"X0","beta":6,"Loop":{"2 x 2":"X1","w":[1,"X2"]},"f":"X3"}}' \
        "${three[@]}" "$list" | reads_as p2,loop_2_x_2,loop_w1,f0,f1 30,10,20,4,5
    saved '{"OBSDICT":{"plaquette":"DICTOBS0"}}' "$list" | reads_as p0,p1 4,5
    saved '{"OBSDICT":{"p3":"DICTOBS0"}}' "$(obs 7)" | reads_as p3 7
    saved '""' "$(obs 20 '"p1"')" "$(obs 10 '"p0"')" "$(obs 30 '"a \"NaN\" \\"')" | reads_as p1,p0,p2 20,10,30
    saved '""' "$(obs 20 '"p1"')" "$(obs 10)" >twice
    fails_with 1 "'p1' cannot name a column" nspt-import --from pyerrors twice
}

# two_chains: seed 7 in two stages, and seed 8.
two_chains() {
    printf '# nspt history 1\n# lattice = 4x4x4x4\n# tau = 0.1\n%b\n# columns = step w0 w1\n%b\n' \
        '# seed = 7' '1 1 2\n2 2 4\n3 3 6' '# seed = 7\n# start-step = 3' '1 4 8\n2 5 10' \
        '# seed = 8' '1 6 12\n2 7 14\n3 8 16\n4 9 18\n5 10 20'
}

# pyerrors 2.16 loaded the export of two_chains, and saved its list as a Corr with padding=[1, 2].
@test "a Corr gives back our names and headers, without its empty time slices" {
    nspt-import --from pyerrors "$NSPT_DATA/pyerrors-corr.json.gz" | diff - <(two_chains)
    zcat "$NSPT_DATA/pyerrors-corr.json.gz" | sed 's/"Corr"/"Array"/' >array
    fails_with 1 "observable 1 is not a finite number" nspt-import --from pyerrors array
    zcat "$NSPT_DATA/pyerrors-corr.json.gz" | sed 's/"first": *4/"first": "4"/' >edited
    fails_with 1 "has no number as its 'first'" nspt-import --from pyerrors edited
}

@test "a renamed replica keeps its keys, and so does an observable that has lost its tag" {
    edited() { sed "$1" exported | nspt-import --from pyerrors; }
    keys() { nspt-table --select lattice,tau,seed --format csv | sed 1d; }
    two_chains | nspt-import --to pyerrors | zcat >exported
    edited 's/"\(id\|name\)":"nspt[^|"]*/"\1":"A/g' | diff - <(two_chains)
    edited 's/"name":"[^"]*=\([78]\)"/"name":"A|r\1"/g' >renamed
    [[ $(keys <renamed | grep '^4x4x4x4,0.1,' | sort -u | wc -l) -eq 2 ]]
    nspt-table --select step,w0 --format bare renamed | xargs | grep -x '1 1 2 2 3 3 4 4 5 5 1 6 2 7 3 8 4 9 5 10'
    edited 's/"tag"/"gone"/' | keys | diff - <(printf '4x4x4x4,0.1,%s\n' 7 8)
    two_chains | sed '/seed = 8/,$d' | head -n -3 >one
    nspt-import --to pyerrors one | zcat >exported
    edited 's/"name":"[^"]*"/"name":"B"/' | diff - one
}

@test "observables from two exports keep their own headers" {
    printf '# nspt history 1\n# seed = 7\n# columns = step p0\n1 2\n' >plaquette
    sed 's/^# seed/# observable = wilson-loop\n&/; s/^1 2/1 5/' plaquette >loop
    structure() { nspt-import --to pyerrors "$1" | zcat | sed 's/.*"obsdata":\[//; s/]}$//'; }
    saved '""' "$(structure plaquette)" "$(structure loop)" | nspt-import --from pyerrors | diff - <(cat plaquette loop)
}

@test "an export whose spacings pyerrors cannot analyse draws a warning" {
    # exported STEPS...: a replica for each list of steps.
    exported() {
        local steps seed=0
        for steps; do
            printf '# seed = %s\nstep p0\n' $((++seed))
            xargs printf '%s 1\n' <<<"$steps"
        done | nspt-import --to pyerrors --output out.json.gz
    }
    exported '10 20 30 50 60' '20 40 60' 2>warnings
    [ ! -s warnings ]
    fails_with 0 "10 and 15 steps apart" exported '10 20 30' '15 30 45'
    fails_with 0 "has a single row" exported '10 20 30' 10
    fails_with 0 "only 1 of 5 distances" exported '10 20 30 31 41 51'
    [[ $stderr == *'[export-spacing]' && -s out.json.gz ]]
}

@test "a small file that unpacks to too many objects is refused at the limit" {
    awk 'BEGIN { printf "{\"obsdata\":["; for (i = 0; i < 220000; i++) printf "{},{},{},{},{},{},{},{},{},{}," }' >objects
    fails_with 1 "more JSON objects than the limit of 2097152" nspt-import --from pyerrors objects
}

@test "stages that are not of one chain are refused by their logs" {
    sweeps 1 2 2 >a.plaq
    sweeps 3 4 3 >b.plaq
    job 5 0,0,-2.5,0,-4 'rng seeds:             1 2 ' 1 >a.log
    # At order 2 the links have not felt the mass's term in 1/beta^2.
    job 7 0,0,-2.5,0,-4.5,0,-12 'lower order:           5' 1 >good.log
    cp good.log b.log
    [ "$(nspt-import --log a.plaq b.plaq | grep -c '^# mass = 0,-2.5,-4.5,-12$')" -eq 2 ]
    local edit
    for edit in 's/-2.5/-2.6/#m_1 = -2.5, but b.log has -2.6' 's/{0/{0.1/#m_0 = 0, but b.log has 0.1' \
        's/Euler/Runge-Kutta/#integrator' 's/= 0.1/= 0.2/#tau' 's/Nf=2/Nf=4/#nf'; do
        sed "${edit%#*}" good.log >b.log
        fails_with 1 "${edit#*#}" nspt-import --log a.plaq b.plaq
    done
    cp good.log b.log
    cat a.plaq b.plaq >joined && mv joined b.plaq
    fails_with 1 "not of one run" nspt-import --log b.plaq
}

@test "a function of means from pyerrors keeps the value of its file, with a warning" {
    # The square of the mean 1, on replicas whose own means are 0 and 2: their deltas average to -1 and 3.
    replica() { echo "{\"name\": \"e|r$1\", \"deltas\": [[1, $2], [2, $3], [3, $4]]}"; }
    echo "{\"obsdata\": [{\"type\": \"Obs\", \"value\": [1.0], \"data\": [{\"id\": \"e\", \"replica\":
        [$(replica 1 -2.0 -1.0 0.0), $(replica 2 2.5 3.0 3.5)]}]}]}" >square.json
    fails_with 0 '[derived-observable]' nspt-import --from pyerrors --tau 0.1 --output history square.json
    nspt-average --skip 0 history >mean
    close_to "$(cell mean 0 value)" 1 1e-12
}
