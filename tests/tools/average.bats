#!/usr/bin/env bats
# nspt-average, and the joining of histories.
# shellcheck disable=SC2016  # the quoted programs are for awk

load ../support/helpers
load ../support/histories

@test "average: means, errors, times and covariance are those of the process" {
    made_up steps=8000 phi=0.8 >h
    quietly nspt-average h
    agrees out 0 1.1
    agrees out 2 17.6
    agrees out 1 4.5 tauint
    close_to "$(cell out 0 error)" 0.000335 0.00007
    close_to "$(cell out 0 neff)" 889 350
    close_to "$(cell out 0 cov1)" 2.88e-7 1.5e-7
    [ "$(cell out 0 cov1)" = "$(cell out 1 cov0)" ]
    [ "$(cell out 2 cut) $(cell out 2 flags)" = "0 0" ]
    grep -qx '# tau = 0.1' out
    grep -qx '# nc = 3' out
    nspt-average --covariance psd <h >other
    [ "$(cell other 1 error)" = "$(cell out 1 error)" ]
    close_to "$(cell other 0 cov1)" 2.88e-7 1.5e-7
}

@test "average: --skip counts steps, per order, and its last number repeats" {
    made_up | awk '/^#/ || $1 % 10 == 0' >h
    nspt-average --skip 100,500 h >out
    [ "$(cell out 0 rows) $(cell out 1 rows) $(cell out 2 rows)" = "190 150 150" ]
    [ "$(cell out 2 cut)" = 500 ]
    close_to "$(cell out 1 value)" "$(awk '!/^#/ && $1 > 500 { s += $3 } END { printf "%.15g", s / 150 }' h)" 1e-12
    fails_with 1 "--skip 2000 leaves fewer than two rows of p1" nspt-average --skip 0,2000 h
    fails_with 2 "--skip is '-5'" nspt-average --skip -5 h
    fails_with 2 "--skip is 'some'" nspt-average --skip some h
}

@test "average: an order that thermalises late is cut late" {
    made_up steps=4000 'offset=-50 * exp(-t / (10 + 40 * n))' >h
    quietly nspt-average h
    agrees out 0 1.1
    agrees out 2 17.6
    (($(cell out 0 cut) < 300 && $(cell out 2 cut) > 500))
    warns "p0-p2: the history still drifts" nspt-average --skip 0 h
}

@test "average: the least cut follows the clock, and spares a field that was only jolted" {
    made_up offset='-50 * (t < 4)' >cold
    cut_of() { nspt-average --slow-time 10 "$1" >out && cell out 2 cut; }
    [ "$(cut_of cold)" = 200 ]
    sed '1a# clock = 1.5' cold >clock
    [ "$(cut_of clock)" = 150 ]
    sed '1a# start-step = 900' cold >jolted
    [ "$(cut_of jolted)" -le 10 ]
    made_up offset='-50 * (t < 4 + 10 * n)' key='start-step = 900' >unsettled
    [ "$(cut_of unsettled)" = 200 ]
}

@test "average: the time that the first field has behind it counts towards the least cut" {
    made_up offset='-50 * (t < 4 + 10 * n)' key='start-step = 900' >jolted
    cut_of() { sed "1a# start-time = $1" "${@:2}" | nspt-average --slow-time 10 >out && cell out 2 cut; }
    [ "$(cut_of 0 jolted) $(cut_of 5 jolted)" = '200 150' ]
    [ "$(cut_of 20 jolted)" = "$(nspt-average --slow-time 0 jolted | cell - 2 cut)" ]
    fails_with 1 "'start-time' is negative" cut_of -1 jolted

    # An order that a later stage switches on has had no warm-up.
    made_up orders=2 steps=100 key='start-step = 900' >first
    made_up first=101 age=100 key='start-step = 1000' >second
    [ "$(cut_of 20 first second)" = 300 ]
}

@test "average: warns of a short history, the slowest mode and a drift" {
    made_up steps=400 phi=0.98 >h
    warns "short against its autocorrelation time" nspt-average h
    made_up "key=lattice = 8x8x8x8" >h
    warns "slowest mode (2000 steps kept, and it relaxes in 880)" nspt-average h
    [ "$(cell out 0 flags)" = 2 ]
    made_up 'offset=(n == 2) * t / 500' >h
    warns ": p2: the history still drifts" nspt-average h
}

@test "average: the slowest mode is that of the twist, or of --slow-time" {
    for case in xy:880 xyz:440 xyzt:293; do
        made_up orders=1 steps=100 "key=lattice = 8\n# twist = ${case%:*}" >h
        warns "relaxes in ${case#*:})" nspt-average h
    done
    warns "relaxes in 50)" nspt-average --slow-time 5 h
    nspt-average --slow-time 0 h >out
    (($(cell out 0 flags) < 2))
}

@test "average: frozen rows are left out, wherever they are" {
    made_up steps=900 >h
    rows h '$1 <= 300' | nspt-average >expected
    rows h 1 'if ($1 > 300) { step = $1; $0 = last; $1 = step } else last = $0' >frozen
    warns "freezes at step 300: 600 rows" nspt-average frozen
    cmp out expected
    rows h 1 'if ($1 > 100 && $1 <= 150) $3 = 4.5' >frozen
    warns "step 101: 49 rows only repeat a value of p1" nspt-average frozen
    [ "$(cell out 0 rows) $(cell out 1 rows)" = "900 851" ]
    made_up seed=2 steps=50 noise=0 >still
    warns "still: the chain freezes at step 1" nspt-average h still
    warns "no value changes" nspt-average still
    rows h 1 '$2 = sprintf("%.2f", $2)' | quietly nspt-average
}

@test "average: noise that is used twice counts once, whatever its labels" {
    made_up steps=1000 >a
    nspt-average a >expected
    made_up steps=1000 'offset=5 * exp(-t / 10)' | sed 's/seed = 1/seed = 2/' >b
    rows b 1 '$1 += 7000' >later
    rows b '$1 % 2 == 0' >sparse
    for other in b later sparse; do
        warns "repeat the noise of a from step" nspt-average a "$other"
        cmp out expected
    done
    { cat a; rows a 1 '$1 += 1000'; rows a 1 '$1 += 2000'; } >thrice
    warns "2000 rows, from step 1001 on" nspt-average thrice
    cmp out expected
    { rows a '$1 <= 600'; rows a '$1 > 520' '$1 += 80'; } >restarted
    warns "80 rows, from step 601 on" nspt-average restarted
    close_to "$(cell out 2 value)" "$(cell expected 2 value)" 1e-12
}

# Rows 20 steps apart are independent. The dense ones are worth one in nine.
@test "average: dense rows weigh what they are worth, and are no transient" {
    made_up orders=1 steps=21000 phi=0.8 >h
    rows h '$1 <= 1000 || $1 % 20 == 0' >mixed
    quietly nspt-average mixed
    [ "$(cell out 0 cut) $(cell out 0 rows)" = "0 2000" ]
    close_to "$(cell out 0 error)" 0.000303 0.00004
    agrees out 0 1.1
    made_up orders=1 seed=2 steps=20 phi=0.98 offset=1.5 >short
    rows h '$1 % 20 == 0' >long
    quietly nspt-average short long
    close_to "$(cell out 0 error)" 0.00031 0.00005
}

@test "average: tiny numbers keep their errors" {
    made_up steps=500 >h
    nspt-average h >expected
    rows h 1 '$3 = $3 "e-170"' >tiny
    warns "the covariance is left out" nspt-average tiny
    close_to "$(cell out 1 error)" "$(cell expected 1 error)e-170" 1e-180
    close_to "$(cell out 1 value)" "$(cell expected 1 value)e-170" 1e-180
}

@test "average: a spike is reported and kept" {
    made_up 'offset=(n == 1 && t > 300 && t <= 305) * 4000' >h
    warns "p1: spikes reach" nspt-average h
    close_to "$(cell out 1 value)" 4.8 0.01
    close_to "$(cell out 1 spike)" 4000 400
    close_to "$(cell out 0 spike)" 4 1.5
}

@test "average: a summary of its warnings quotes the largest spike, not the first" {
    for size in 30 300; do
        made_up offset="$size * (t == 900)" >h
        nspt-average h 2>>log >out
    done
    nspt-report --warnings log | grep -E 'spikes reach [23][0-9]{2} times.*2 of this kind'
}

@test "average: names the order where the signal is lost" {
    made_up orders=4 'offset=(n >= 2) * -110' >h
    warns "the signal is lost at order 2" nspt-average h
    grep -qx '# signal-lost = 2' out
    [ "$(cell out 1 flags) $(cell out 3 flags)" = "0 32" ]
}

@test "average: replicas pool, and those that disagree raise the error" {
    made_up >a
    made_up seed=2 >b
    quietly nspt-average a b
    [ "$(cell out 0 rows)" = 4000 ]
    close_to "$(cell out 0 error)" 0.000274 0.00006
    cat a b | nspt-average | cmp - out
    grep -v seed a >a0
    grep -v seed b >b0
    nspt-average a0 b0 | cmp - out
    made_up seed=2 'offset=n == 1' >b
    warns "p1: the replicas disagree" nspt-average a b
    close_to "$(cell out 1 error)" 0.02 0.005
    for seed in 1 2 3 4 5 6 7 8; do
        made_up orders=1 "seed=$seed" steps=50 phi=0.95 "key=lattice = 8" "offset=20 * (seed == 3)"
    done >walkers
    warns "the replicas disagree" nspt-average walkers
}

@test "average: segments, a restart and a file given twice count once" {
    made_up >whole
    made_up steps=1200 >a
    made_up first=1001 >b
    nspt-average whole >expected
    warns "200 rows repeat" nspt-average b a
    cmp out expected
    cat a b | nspt-average | cmp - expected
    { cat a; grep -v '^#' b; } | nspt-average | cmp - expected
    warns "2000 rows repeat" nspt-average whole whole
    cmp out expected
    sed 's/seed = 1/seed = 2/' whole >copy
    nspt-average whole copy | cmp - expected
    sed -i /seed/d a b
    nspt-average a b b | cmp - expected
}

@test "average: one seed with other values is refused" {
    made_up steps=50 >a
    made_up steps=50 'offset=t == 20' >b
    fails_with 1 "b:25: step 20 has p0" nspt-average a b
    fails_with 1 "same seed" nspt-average a b
}

@test "average: stages with more orders join at their start-step" {
    made_up orders=2 steps=1000 >a
    made_up first=1001 age=1000 "key=start-step = 1000" >b
    made_up | nspt-average --skip 100,100,1200 >expected
    nspt-average --skip 100,100,1200 a b | cmp - expected
    nspt-average a b >out
    [ "$(cell out 0 rows) $(cell out 2 rows)" = "2000 1000" ]
}

@test "average: a huge gap, and a last line cut short" {
    made_up >h
    nspt-average h >expected
    awk '!/^#/ && $1 > 1000 { $1 = "1000000000" $1 } 1' h | nspt-average >out
    close_to "$(cell out 0 tauint)" "$(cell expected 0 tauint)" 0.1
    printf '2001 1.1 4.4 1' >>h
    warns "h:2006" nspt-average h
    cmp out expected
}

@test "average: constant columns, tiny histories and other names" {
    printf '# columns = step u1 u2 note\n1 0.1 1 a\n2 0.1 3 b\n' >h
    nspt-average --prefix u h >out
    grep -qx '# prefix = u' out
    [ "$(cell out 1 value) $(cell out 1 error) $(cell out 2 value) $(cell out 2 error)" = "0.1 0 2 1" ]
    fails_with 1 "no columns named like 'p0 p1 ...', only step u# note" nspt-average h
    head -n 2 h >one
    fails_with 1 "one row is too few" nspt-average --prefix u one
}

@test "average: bad histories are refused with their place" {
    made_up steps=50 >h
    made_up steps=50 tau=0.2 >other
    fails_with 1 "h has tau = 0.1 but other has tau = 0.2" nspt-average h other
    sed 's/nc = 3/nc = 2/' h >bad
    fails_with 1 "different theories" nspt-average h bad
    sed '12s/ [^ ]*$/ nan/' h >bad
    fails_with 1 "bad:12" nspt-average --output out bad
    [ ! -e out ]
    sed '12s/ [^ ]*$//' h >bad
    fails_with 1 "bad:12" nspt-average bad
    sed '12s/^7/7.5/' h >bad
    fails_with 1 "bad:12: the step is 7.5" nspt-average bad
    sed '40s/ [^ ]*$/ 1e200/' h >bad
    fails_with 1 "p2 are too large" nspt-average bad
    sed 's/tau = 0.1/tau = -1/' h >bad
    fails_with 1 "a time step is above zero" nspt-average bad
}

@test "average: --each-tau averages each time step alone, and --traces keeps a spike" {
    made_up offset='(t == 1234) * 100' >a
    made_up tau=0.2 seed=2 >b
    cmp <(nspt-average --each-tau b a) <(nspt-average a && nspt-average b)
    nspt-average --skip 100 --traces 2 a b | nspt-table --format bare --where tau=0.1 --select time,high,mean >trace
    [ "$(wc -l <trace)" -le 400 ]
    close_to "$(sort -gk2 trace | tail -n 1 | cut -d' ' -f2)" "$(cell a 1234 p2)" 1e-9
    close_to "$(tail -n 1 trace | cut -d' ' -f3)" "$(awk '$1 + 0 > 100 { s += $4 } END { printf "%.12g", s / 1900 }' a)" 1e-9
    [ "$(awk '$3 == "nan" { time = $1 } END { print int(time) }' trace)" = 9 ]
    fails_with 1 'names order 3, which no history has' nspt-average --traces 3 a
}

@test "average: replicas that together outlast the least cut take all of it, and count together against the slowest mode" {
    for seed in 1 2 3 4 5 6; do made_up seed=$seed steps=300 offset='-50 * (t < 4)' >"cold$seed"; done
    warns '[slow-mode]' nspt-average --slow-time 5 cold1
    quietly nspt-average --slow-time 5 cold?
    # Order 2 needs (1 + 2/2) 90 steps, which leaves 120 of each chain.
    nspt-average --slow-time 9 cold? >out
    [ "$(cell out 2 cut) $(cell out 2 rows) $(cell out 2 flags)" = '180 720 2' ]
    warns '[slow-mode]' nspt-average --slow-time 9 cold1
    [ "$(cell out 2 cut)" = 75 ]
}

@test "average: blocks keep the mean and its error, with the sea's cycle whole, in a fraction of the bytes" {
    made_up steps=6000 key='sea-every = 3' offset='10 * (t % 3 - 1)' >rows
    nspt-average --blocks 1 rows >blocks
    grep -x '# block = 9' blocks
    (($(wc -c <blocks) < $(wc -c <rows) / 12))
    nspt-average --skip 0 rows >whole
    quietly nspt-average --skip 0 blocks
    for n in 0 1 2; do
        within_sigma 0.1 "$(cell out $n value)" "$(cell whole $n error)" "$(cell whole $n value)"
        # The process has the error 4^n 0.01 sqrt(3/rows), which 666 blocks give to about 8 %.
        close_to "$(awk "BEGIN { print $(cell out $n error) / 4 ^ $n / 0.01 / sqrt(3 / 6000) }")" 1 0.32
    done
    # shellcheck disable=SC2016  # awk's own field
    rows rows '$1 != 20' | nspt-average --blocks 1 | nspt-table --format bare --select step >steps
    [ "$(sed -n 1,3p steps | xargs)" = '9 18 36' ]
    fails_with 1 'only one is in blocks' nspt-average rows blocks
    # shellcheck disable=SC2016
    rows rows '$1 % 3 == 0' >biased
    fails_with 1 "sea's cycle" nspt-average --blocks 1 biased
    fails_with 1 'fill no block' nspt-average --blocks 1000 rows
}
