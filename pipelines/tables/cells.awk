# Read before each program that scripts/tabulate runs. The program sees only rows, with `file`
# counting the `inputs` from 1, and get(name).
# A table for people is a title, then a row of headings, then rows, with tabs between cells.

BEGIN { FS = OFS = "\t"; CONVFMT = OFMT = "%.15g" }

$0 == "#" {
    file++
    getline
    split("", column)
    for (i = 1; i <= NF; i++)
        column[$i] = i
    next
}

function has(name) { return name in column }
function text(name) { return has(name) ? $(column[name]) : "" }
function get(name) { return text(name) + 0 }
function known(name) { return text(name) ~ /[0-9]/ }
function shown(name) { return known(name) ? pretty(get(name), get(name ~ /^(value|sum)$/ ? "error" : name "_error")) : "" }
function abs(x) { return x < 0 ? -x : x }

# The inputs of a table over all lattices are one file for each, after a reference if there is one.
function lattice_of_file(    count, list) {
    count = split(lattices, list, " ")
    return list[file - (inputs - count)]
}

function decade(x,    part) {
    split(sprintf("%.1e", x), part, "e")
    return part[2] + 0
}

# 2.5361(12) or 3.021(9)e4, with two digits of the error, unless it was published with one.
function pretty(value, error,    power, last) {
    if (error <= 0)
        return sprintf("%.8g", value)
    last = decade(error) - (sprintf("%.0e", error) + 0 != error)
    power = decade(abs(value) > error ? value : error)
    if (power > -4 && power < 5 && last <= 0)
        power = 0
    return sprintf("%." (power - last) "f(%.0f)%s", value / 10 ^ power, error / 10 ^ last,
                   power ? "e" power : "")
}
