# Read before each script in this folder. `files` lists the inputs, and the figure goes to standard
# output as the `type` svg or pdf. A script's first comment is its caption in the report.

set encoding utf8
set linetype 1 linecolor rgb "#0072b2" pointtype 7 pointsize 0.5 linewidth 1.3
set linetype 2 linecolor rgb "#d55e00" pointtype 5 pointsize 0.5 linewidth 1.3
set linetype 3 linecolor rgb "#009e73" pointtype 9 pointsize 0.65 linewidth 1.3
set linetype 4 linecolor rgb "#cc79a7" pointtype 13 pointsize 0.65 linewidth 1.3
set linetype 5 linecolor rgb "#e69f00" pointtype 11 pointsize 0.65 linewidth 1.3
set linetype 6 linecolor rgb "#56b4e9" pointtype 15 pointsize 0.6 linewidth 1.3
set linetype cycle 6
grey = "#999999"
# The open twin of each line type's point, for what is negative, weak or left out.
open(k) = int(word("6 4 8 12 10 14", (k - 1) % 6 + 1))
set style fill transparent solid 0.25 noborder
set format "%h"
set minussign
set key reverse Left samplen 2
set bars 0.6
# The SVG terminal leaves more room around text.
if (type eq "svg") { set xtics offset 0, 0.3; set xlabel offset 0, 0.8 }
set pointintervalbox 0.01

# The command that opens a figure of panels, each so many pixels high, under the heading and so many
# lines of legend, which has that strip to itself. A PDF is 7 inches wide, the width of a journal's page.
width = 940.0
terminal(height) = type eq "svg" ? \
    sprintf("set terminal svg size %d,%d font 'sans,15' enhanced background 'white'", width, height) : \
    sprintf("set terminal pdfcairo size 7in,%fin font 'sans,11' linewidth 0.7 enhanced", 7 * height / width)
right = 25
panels(down, across, high, legend) = (height = down * (high + 65.0) + 40 + 26 * legend, terminal(height) . \
    sprintf("; set multiplot layout %d,%d title heading margins %f,%f,%f,%f spacing %f,%f", down, across, 100 / width, \
            1 - right / width, 65 / height, 1 - (40 + 26 * legend) / height, 105 / width, 65 / height) . \
    (legend ? "; set key at screen 0.53, 1 - 31 / height center top vertical maxrows " . legend : "; unset key"))
# The same for a panel for each of some orders, three across.
panel_each(orders, legend) = panels((words(orders) + 2) / 3, words(orders) < 3 ? words(orders) : 3, 210, legend)

# The command that fills a data block with columns of input number k, from the rows that pass tests
# such as "n=3". Only numbers get through, so no text of a file can reach gnuplot.
reading(k, tests, names) = sprintf("nspt-table --format bare %s --select %s %s", \
                                   tests eq "" ? "" : "--where " . tests, names, word(files, k))
take(block, k, tests, names) = sprintf("load \"< echo '%s << END'; %s; echo END\"", block, reading(k, tests, names))
has_rows(k) = system("grep -c '^[^#]' " . word(files, k) . " || :") > 0
theory(k) = has_rows(k) ? system("nspt-table --name-theory " . word(files, k) . " | sed -n 1p") : ""
heading = ""
do for [k = 1:words(files)] { heading = heading eq "" ? theory(k) : heading }
# The different values in a column, as rising words.
values(k, name) = system(reading(k, "", name) . " | sort -gu")
# Word i as a number. Some versions of gnuplot cannot read an exponent without a point before it.
item(list, i) = (w_ = word(list, i), e_ = strstrt(w_, "e"), real(e_ && !strstrt(w_, ".") ? w_[:e_ - 1] . "." . w_[e_:] : w_))
first(list) = item(list, 1)
last(list) = item(list, words(list))

# x rounded down to one digit, as a distance between tics.
round_step(x) = 10.0 ** floor(log10(x)) * floor(x / 10.0 ** floor(log10(x)) + 1e-9)
# The power of ten to take out of an axis that reaches x, and the label of that axis.
decade(x) = x == 0 || (abs(x) >= 0.01 && abs(x) < 1e4) ? 0 : floor(log10(abs(x)))
per(label, x) = decade(x) == 0 ? label : sprintf("%s / 10^{%s%d}", label, decade(x) < 0 ? "−" : "", abs(decade(x)))

# How to draw the columns "x value error", in multiples of `unit`: as a band, as its line, as its point
# at x = 0, and as points.
unit = 1.0
band = "using 1:(($2 - $3) / unit):(($2 + $3) / unit) with filledcurves"
line = "using 1:($2 / unit) with lines"
origin = "using 1:($1 == 0 ? $2 / unit : NaN):($3 / unit) with yerrorbars"
bars = "using 1:($2 / unit):($3 / unit) with yerrorbars"
