# Read before each script in this folder. `files` lists the inputs, and the SVG goes to standard
# output. A script's first comment is its caption in the report.

set encoding utf8
svg(height) = sprintf("set terminal svg size 940,%d font 'sans,13' enhanced background 'white'", height)

set linetype 1 linecolor rgb "#0072b2" pointtype 7 pointsize 0.5 linewidth 1.3
set linetype 2 linecolor rgb "#d55e00" pointtype 5 pointsize 0.5 linewidth 1.3
set linetype 3 linecolor rgb "#009e73" pointtype 9 pointsize 0.65 linewidth 1.3
set linetype 4 linecolor rgb "#cc79a7" pointtype 13 pointsize 0.65 linewidth 1.3
set linetype 5 linecolor rgb "#e69f00" pointtype 11 pointsize 0.65 linewidth 1.3
set linetype 6 linecolor rgb "#56b4e9" pointtype 15 pointsize 0.6 linewidth 1.3
set linetype cycle 6
grey = "#999999"
set style fill transparent solid 0.25 noborder
set key reverse Left samplen 2
set format y "%g"
set pointintervalbox 0.01

# A command that runs a program of tables/ on input number k.
awk(program, options, k) = sprintf('exec awk %s -f "$NSPT_SHARE"/tables/columns.awk -f "$NSPT_SHARE"/tables/%s.awk %s', \
                                   options, program, word(files, k))
selection(filter, names) = sprintf("-v filter='%s' -v wanted='%s'", filter, names)
# Columns in the rows that pass a filter such as "n=3"; the different values of one column, as a
# list of words; and one value, as a number.
data(k, filter, names) = "< " . awk("select", selection(filter, names), k)
values(k, filter, name) = system(awk("select", "-v listed=1 " . selection(filter, name), k))
number(k, filter, name) = first(values(k, filter, name))
first(list) = words(list) > 0 ? real(word(list, 1)) : NaN
last(list) = real(word(list, words(list)))
# The rows of a grid with three panels across.
rows(panels) = (panels + 2) / 3
# x rounded down to one digit, as a distance between tics.
round_step(x) = 10.0 ** floor(log10(x)) * floor(x / 10.0 ** floor(log10(x)) + 1e-9)
