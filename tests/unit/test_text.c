/* Numbers, option values, headers and tables, with seeded property tests of their round trips. */
#include <gsl/gsl_rng.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

#include "cli/alloc.h"
#include "cli/progress.h"
#include "cli/value.h"
#include "coefficients/coefficients.h"
#include "table/number.h"
#include "table/parse.h"
#include "theory/keys.h"

static uint64_t random_bits(gsl_rng *rng)
{
    uint64_t high = gsl_rng_get(rng);
    return high << 32 | gsl_rng_get(rng);
}

/* Half are any finite bit pattern, and half have the sizes of real data. */
static double random_double(gsl_rng *rng)
{
    if (gsl_rng_uniform_int(rng, 2))
        return ldexp((double)random_bits(rng) - 0x1p63, (int)gsl_rng_uniform_int(rng, 200) - 160);
    double value = NAN;
    while (!isfinite(value)) {
        uint64_t bits = random_bits(rng);
        memcpy(&value, &bits, sizeof value);
    }
    return value;
}

static void assert_scans_like_strtod(const char *text)
{
    Number number;
    double expected = strtod(text, NULL);
    assert_true(scan_number(text, &number));
    if (number.value != expected || signbit(number.value) != signbit(expected))
        fail_msg("%s gave %a, not %a", text, number.value, expected);
}

static void formatted_numbers_come_back_exactly(void **state)
{
    for (int i = 0; i < 30000; i++) {
        char text[NUMBER_SIZE];
        double value = random_double(*state);
        assert_true(strtod(format_real(text, value), NULL) == value);
        assert_scans_like_strtod(text);
    }
}

static void short_numbers_stay_short(void **state)
{
    (void)state;
    const char *const texts[] = {"0.05",
                                 "0",
                                 "-0",
                                 "5.415",
                                 "1000000",
                                 "6e-07",
                                 "1e+23",
                                 "5e-324",
                                 "0.30000000000000004",
                                 "1.7976931348623157e+308"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        char text[NUMBER_SIZE];
        assert_string_equal(format_real(text, strtod(texts[i], NULL)), texts[i]);
        assert_scans_like_strtod(text);
    }
}

/* Decimals next to the midpoint of two doubles are where a short cut would round the wrong way. */
static void decimals_near_a_midpoint_round_correctly(void **state)
{
    for (int i = 0; i < 30000; i++) {
        char text[NUMBER_SIZE];
        double value = random_double(*state);
        long double midpoint = ((long double)value + nextafter(value, 0)) / 2;
        snprintf(text, sizeof text, "%.*Le", 16 + i % 6, midpoint);
        assert_scans_like_strtod(text);
    }
    assert_scans_like_strtod("9007199254740993");
    assert_scans_like_strtod("0.000000000000000000000000000012345678901234567890123");
}

static void bracket_and_fortran_forms_are_read(void **state)
{
    (void)state;
    const struct {
        const char *text;
        double value, error;
    } cases[] = {{"2.536(1)", 2.536, 0.001},  {"2.626(3)e1", 26.26, 0.03},
                 {"-12.3(1.4)", -12.3, 1.4},  {"1580(20)", 1580, 20},
                 {"0.5(12)", 0.5, 1.2},       {"1.0D+03", 1000, -1},
                 {"+.5d-1", 0.05, -1},        {"1.2*^5", 1.2e5, -1},
                 {"-1e2 +/- 1.5", -100, 1.5}, {"(-1.2+/-0.1)e-3", -1.2e-3, 1e-4}};
    Number number;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_true(scan_number(cases[i].text, &number));
        assert_true(number.value == cases[i].value && number.error == cases[i].error);
    }
    const char *const bad[] = {"",    ".",     "-",     "1e",  "1e+", "1.2.3",  "0x10",      "nan",
                               "inf", "1e999", "1()",   "1(2", "1 ",  "1(-2)",  "1e1(2)",    "--1",
                               "1*^", "1*2",   "1 +/-", "1 2", "(1)", "(1+/-1", "1(2) +/- 1"};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        assert_false(scan_number(bad[i], &number));
}

static void errors_are_printed_with_two_digits(void **state)
{
    char text[NUMBER_SIZE];
    assert_string_equal(format_with_error(text, 2.53612, 0.00123), "2.5361(12)");
    assert_string_equal(format_with_error(text, 1.23456, 0.0997), "1.23(10)");
    assert_string_equal(format_with_error(text, -12.34, 1.44), "-12.3(14)");
    assert_string_equal(format_with_error(text, 2.3e22, 6e21), "2.30(60)e22");
    assert_string_equal(format_with_error(text, 2, 0), "2");
    for (int i = 0; i < 10000; i++) {
        double value = ldexp(gsl_rng_uniform(*state) - 0.5, i % 200 - 100);
        double error = fabs(value) * pow(10, 3 - 13 * gsl_rng_uniform(*state));
        Number number;
        assert_true(scan_number(format_with_error(text, value, error), &number));
        assert_true(fabs(number.value - value) <= 0.06 * error);
        assert_true(fabs(number.error - error) <= 0.05 * error);
    }
}

static void option_values_are_strict(void **state)
{
    (void)state;
    int64_t integer = 0;
    uint64_t seed = 0;
    double real = 0;
    int extent[4];
    RealList list;
    const char *const never[] = {"", " 1", "1 ", "0x8", "nan", "inf", "1e999", "1,", ",1", "1,,2"};
    for (size_t i = 0; i < sizeof never / sizeof *never; i++) {
        assert_non_null(parse_integer(never[i], &integer));
        assert_non_null(parse_unsigned(never[i], &seed));
        assert_non_null(parse_real(never[i], &real));
        assert_non_null(parse_real_list(never[i], &list));
        assert_non_null(parse_extents(never[i], extent));
    }
    assert_non_null(parse_integer("9223372036854775808", &integer));
    assert_non_null(parse_integer("1.5", &integer));
    assert_non_null(parse_unsigned("-1", &seed));
    assert_non_null(parse_unsigned("18446744073709551616", &seed));
    assert_non_null(parse_real("1e-999", &real));
    const char *const lattices[] = {"1", "1025", "8x8", "8x8x8", "8x8x8x8x8", "8x8x8x", "8x-8x8x8"};
    for (size_t i = 0; i < sizeof lattices / sizeof *lattices; i++)
        assert_non_null(parse_extents(lattices[i], extent));

    assert_null(parse_unsigned("18446744073709551615", &seed));
    assert_true(seed == UINT64_MAX);
    assert_null(parse_extents("4x6x8x1024", extent));
    assert_memory_equal(extent, ((int[]){4, 6, 8, 1024}), sizeof extent);
    assert_null(parse_real_list("0,-2.6e0", &list));
    assert_true(list.count == 2 && list.item[1] == -2.6);
}

static void headers_are_compared_by_meaning(void **state)
{
    (void)state;
    assert_true(header_values_agree("lattice", "8", "8x8x8x8"));
    assert_false(header_values_agree("lattice", "8", "8x8x8x16"));
    assert_true(header_values_agree("mass", "0", "0.0,0"));
    assert_false(header_values_agree("mass", "0", "0,-2.6"));
    assert_false(header_values_agree("theta", "1", "1,0"));
    assert_false(header_values_agree("seed", "9007199254740993", "9007199254740992"));

    Header a = header_new("history");
    Header b = header_new("history");
    header_set(&a, "nc", "3");
    header_set(&a, "tau", "0.1");
    header_set(&b, "tau", "0.2");
    assert_null(keys_difference(&a, &b, KEYS_BIAS));
    assert_string_equal(keys_difference(&a, &b, KEYS_CHAIN), "nc");
    header_set(&a, "representation", "fundamental");
    header_set(&a, "drift", "plain");
    header_set(&a, "clock", "0,0");
    assert_null(keys_difference(&a, &b, KEYS_BIAS));
    header_set(&b, "drift", "compensated");
    assert_string_equal(keys_difference(&a, &b, KEYS_BIAS), "drift");
    assert_null(keys_difference(&a, &b, KEYS_LIMIT));
    header_set(&b, "flow-time", "0.5");
    assert_string_equal(keys_difference(&a, &b, KEYS_LIMIT), "flow-time");
    header_set(&b, "observable", "norm");
    assert_string_equal(keys_difference(&a, &b, KEYS_LIMIT), "observable");
    header_set(&a, "representation", "adjoint");
    assert_string_equal(keys_difference(&a, &b, KEYS_LIMIT), "representation");
    header_set(&b, "source", "a\nb \xff \xce\xb2");
    assert_string_equal(header_get(&b, "source"), "a b ? \xce\xb2");
    header_free(&a);
    header_free(&b);
}

static Coefficients random_series(gsl_rng *rng)
{
    size_t count = 1 + gsl_rng_uniform_int(rng, 40);
    Coefficients series = coefficients_new(count, gsl_rng_uniform_int(rng, 2));
    double *chi2 = coefficients_add_diagnostic(&series, "chi2dof");
    header_set_real(&series.header, "tau", random_double(rng));
    header_set(&series.header, "source", "A, B; \"C\" # $(x) = <b>");
    for (size_t i = 0; i < count; i++) {
        series.n[i] = (i > 0 ? series.n[i - 1] + 1 : 0) + (int)gsl_rng_uniform_int(rng, 2);
        series.value[i] = random_double(rng);
        series.error[i] = fabs(random_double(rng));
        chi2[i] = random_double(rng);
    }
    for (size_t i = 0; series.covariance && i < count * count; i++)
        series.covariance[i] = random_double(rng);
    return series;
}

static void series_files_come_back_exactly(void **state)
{
    char *path = xprintf("%s/nspt-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    close(mkstemp(path));
    for (int trial = 0; trial < 20; trial++) {
        Coefficients series = random_series(*state);
        coefficients_write(&series, &(Destination){path, NOTATION_AUTO});
        Coefficients back = coefficients_read(path);
        size_t bytes = series.count * sizeof(double);
        assert_int_equal(back.count, series.count);
        assert_memory_equal(back.n, series.n, series.count * sizeof(int));
        assert_memory_equal(back.value, series.value, bytes);
        assert_memory_equal(back.error, series.error, bytes);
        assert_memory_equal(coefficients_diagnostic(&back, "chi2dof"), series.diagnostic->values,
                            bytes);
        assert_int_equal(!back.covariance, !series.covariance);
        if (series.covariance)
            assert_memory_equal(back.covariance, series.covariance, series.count * bytes);
        assert_int_equal(back.header.count, series.header.count);
        for (size_t k = 0; k < series.header.count; k++)
            assert_string_equal(back.header.entry[k].value, series.header.entry[k].value);
        coefficients_free(&series);
        coefficients_free(&back);
    }
    unlink(path);
    free(path);
}

static TableList parse(char *text, size_t size)
{
    FILE *stream = fmemopen(text, size, "r");
    TableList list = {0};
    Error error;
    if (!tables_parse(stream, "text", NULL, (RowLimit){0}, &list, &error))
        fail_msg("%s", error.text);
    fclose(stream);
    return list;
}

enum { ROWS = 1500, COLUMNS = 4 };

/* One of 48 ways to save the same table, long enough to cross the blocks that it is read in. */
static char *spell(const double *cell, int form, size_t *size)
{
    char separator = " \t;,"[form % 4];
    const char *line_end = (const char *[]){"\n", "\r\n", "\r"}[form / 4 % 3];
    bool decimal_comma = form / 12 % 2;
    const char *quote = decimal_comma && separator == ',' ? "\"" : "";
    char *text = NULL;
    FILE *stream = open_memstream(&text, size);
    fprintf(stream, "A title%s%sN%cA%cB%cC%s", line_end, line_end, separator, separator, separator,
            line_end);
    for (size_t i = 0; i < ROWS * COLUMNS; i++) {
        char number[NUMBER_SIZE];
        snprintf(number, sizeof number, "%.16e", cell[i]);
        *strchr(number, '.') = decimal_comma ? ',' : '.';
        fprintf(stream, "%s%s%s%s", quote, number, quote,
                (i + 1) % COLUMNS ? (char[]){separator, '\0'} : line_end);
    }
    fclose(stream);
    if (form < 24)
        return text;
    char *wide = xcalloc(*size, 2);
    for (size_t i = 0; i < *size; i++)
        wide[2 * i + (size_t)form % 2] = text[i];
    *size *= 2;
    free(text);
    return wide;
}

static void every_spelling_gives_the_same_table(void **state)
{
    static double cell[ROWS * COLUMNS];
    for (size_t i = 0; i < ROWS * COLUMNS; i++)
        cell[i] = random_double(*state);
    for (int form = 0; form < 48; form++) {
        size_t size = 0;
        char *text = spell(cell, form, &size);
        TableList list = parse(text, size);
        assert_true(list.count == 1 && list.table->rows == ROWS);
        assert_int_equal(table_find(list.table, "c"), COLUMNS - 1);
        assert_int_equal(table_line(list.table, ROWS - 1), ROWS + 3);
        double *matrix = table_matrix(list.table);
        assert_memory_equal(matrix, cell, sizeof cell);
        free(matrix);
        tables_free(&list);
        free(text);
    }
}

/* Wherever a job is killed, cat of its file and the next gives only numbers that were written. */
static void a_history_cut_at_any_byte_gives_whole_rows(void **state)
{
    (void)state;
    const char first[] = "# nspt history 1\n# seed = 1\n# columns = step p0\n1 0.125\n2 0.125\n";
    const char second[] = "# nspt history 1\n# seed = 2\n# columns = step p0 p1\n1 0.125 7\n";
    cli_set_quiet(true);
    for (int cut = 0; cut < (int)sizeof first; cut++) {
        char *text = xprintf("%.*s%s", cut, first, second);
        TableList list = parse(text, strlen(text));
        size_t whole = (cut > strstr(first, "\n2") - first) + (cut == (int)strlen(first));
        assert_int_equal(list.count, whole > 0 ? 2 : 1);
        if (whole > 0) {
            assert_int_equal(list.table->rows, whole);
            assert_true(table_column(list.table, "p0")[whole - 1] == 0.125);
        }
        const Table *last = &list.table[list.count - 1];
        assert_string_equal(header_get(&last->header, "seed"), "2");
        assert_true(last->rows == 1 && table_column(last, "p1")[0] == 7);
        tables_free(&list);
        free(text);
    }
    cli_set_quiet(false);
}

static void a_new_key_among_the_rows_starts_a_segment(void **state)
{
    (void)state;
    char text[] = "# nc = 3\n# tau = 0.1\nstep,p0\n1,2\n# remark = x\n2,3\n# tau = 0.2\n1,4\n"
                  "step,p0,p1\n1,5,6";
    TableList list = parse(text, strlen(text));
    assert_int_equal(list.count, 3);
    assert_int_equal(list.table[0].rows, 2);
    assert_string_equal(header_get(&list.table[1].header, "tau"), "0.2");
    assert_string_equal(header_get(&list.table[2].header, "nc"), "3");
    assert_true(table_column(&list.table[1], "p0")[0] == 4);
    assert_true(table_column(&list.table[2], "p1")[0] == 6);
    tables_free(&list);
}

static void words_and_lines_of_rows_are_kept(void **state)
{
    (void)state;
    char text[] = "n,note\n0,1\n\n1,a b\n2,-\n# remark\n3,2\n4,nan\n5,\n";
    TableList list = parse(text, strlen(text));
    const char *const word[] = {NULL, "a b", "", NULL, "nan", ""};
    const int64_t line[] = {2, 4, 5, 7, 8, 9};
    for (size_t i = 0; i < sizeof line / sizeof *line; i++) {
        const char *found = table_word(list.table, 1, i);
        assert_true(word[i] ? found && strcmp(found, word[i]) == 0 : !found);
        assert_int_equal(table_line(list.table, i), line[i]);
    }
    tables_free(&list);
}

static void durations_are_readable(void **state)
{
    (void)state;
    char text[DURATION_SIZE];
    assert_string_equal(format_duration(text, 59.7), "1 min 00 s");
    assert_string_equal(format_duration(text, 7800), "2 h 10 min");
    assert_string_equal(format_duration(text, 370800), "4 d 07 h");
}

static int seed_generator(void **state)
{
    *state = gsl_rng_alloc(gsl_rng_mt19937);
    return 0;
}

static int free_generator(void **state)
{
    gsl_rng_free(*state);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formatted_numbers_come_back_exactly),
        cmocka_unit_test(short_numbers_stay_short),
        cmocka_unit_test(decimals_near_a_midpoint_round_correctly),
        cmocka_unit_test(bracket_and_fortran_forms_are_read),
        cmocka_unit_test(errors_are_printed_with_two_digits),
        cmocka_unit_test(option_values_are_strict),
        cmocka_unit_test(headers_are_compared_by_meaning),
        cmocka_unit_test(series_files_come_back_exactly),
        cmocka_unit_test(every_spelling_gives_the_same_table),
        cmocka_unit_test(a_history_cut_at_any_byte_gives_whole_rows),
        cmocka_unit_test(a_new_key_among_the_rows_starts_a_segment),
        cmocka_unit_test(words_and_lines_of_rows_are_kept),
        cmocka_unit_test(durations_are_readable),
    };
    return cmocka_run_group_tests(tests, seed_generator, free_generator);
}
