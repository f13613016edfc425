#!/usr/bin/env bats
# TAUS = auto against independent chains at small steps, with no clock, sparse sea or twin.

load ../support/helpers
load ../support/pipelines
load ../support/statistical

export SHOW_FIGURES=yes

# against_plain TIME 'TAU...' SETTING...: on 4^4. One small step is taken as it is, and two are extrapolated.
against_plain() {
    local TIMEFORMAT='# the pilot took %U core-seconds' n tau seed=0 options=()
    printf '%s\n' 'LATTICES = 4' 'ORDER = 8' 'TAUS = auto' "TIME = $1" 'THREADS = 1' "${@:3}" >settings.mk
    { time pipeline prelude >/dev/null 2>err; } 2>&3
    echo "# $(xargs <runs/pilot-*.txt)" >&3
    pipeline L4/series.txt 2>err
    read -ra options < <(sed -nE 's/^# (lattice|nc|twist|gauge-action|fermions|representation|nf|csw|mass) = /--\1 /p' L4/series.txt | xargs)
    for tau in $2; do
        nspt-evolve "${options[@]}" --order 8 --integrator lm --tau "$tau" --seed $((++seed)) \
            --steps "$(awk "BEGIN { print int($1 / $tau) }")" >"$tau.history" 2>err
    done
    if ((seed > 1)); then nspt-tauextrap ./*.history; else nspt-average ./*.history; fi >plain.txt 2>err
    for n in 1 2 3 4 5 6 7; do
        agrees "p$n" L4/series.txt $n "$(awk "BEGIN { print 3 * $(cell plain.txt $n error) }")" \
            "$(cell plain.txt $n value)" "$(cell plain.txt $n error)"
    done
}

@test "two staggered flavours" {
    against_plain 600 0.08 FERMIONS=staggered
}

@test "twelve staggered flavours" {
    against_plain 600 0.04 FERMIONS=staggered NF=12
}

@test "SU(2) with two adjoint staggered flavours" {
    against_plain 400 0.02 NC=2 FERMIONS=staggered REPRESENTATION=adjoint
}

@test "Iwasaki gluons with two clover flavours" {
    against_plain 200 '0.025 0.06' GAUGE_ACTION=iwasaki FERMIONS=wilson CSW=1
}

@test "pure SU(5)" {
    against_plain 600 0.15 NC=5
}
