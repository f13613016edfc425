/* Field records against nspt-fields(5), their round trips, and the arithmetic of large runs. */
#include <inttypes.h>
#include <math.h>
#include <omp.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

#include <cmocka.h>

#include "archive/finite.h"
#include "archive/pieces.h"
#include "archive/source.h"
#include "archive/writer.h"
#include "cli/alloc.h"
#include "files/files.h"
#include "job/stop.h"
#include "langevin/describe.h"
#include "machine/machine.h"

static const char version_1[] = "tests/data/formats/field-1.checkpoint";

static uint64_t draw(void)
{
    static uint64_t counter;
    counter++;
    return XXH64(&counter, sizeof counter, 0);
}

static char *slurp(const char *path, size_t *size)
{
    *size = (size_t)file_size(path);
    char *bytes = xcalloc(*size + 1, 1);
    FILE *file = fopen(path, "r");
    assert_int_equal(fread(bytes, 1, *size, file), *size);
    fclose(file);
    return bytes;
}

static char *temporary_name(void)
{
    char *path = xprintf("%s/nspt-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    close(mkstemp(path));
    return path;
}

/* Any finite bit pattern, so subnormal numbers too. */
static double *random_sites(size_t count)
{
    double *sites = xcalloc(count, sizeof *sites);
    for (size_t i = 0; i < count; i++) {
        const uint64_t bits = draw();
        memcpy(&sites[i], &bits, sizeof bits);
        sites[i] = isfinite(sites[i]) ? sites[i] : -0.0;
    }
    return sites;
}

static void round_trip(const Settings *settings, int64_t step)
{
    Lattice *lattice = lattice_create(settings->extent, settings->nc, settings->twist);
    Links links = links_create(lattice, settings->order);
    const size_t volume = (size_t)lattice_volume(lattice);
    const size_t count = volume * links_site_doubles(settings->nc, links.ring.terms);
    double *sites = random_sites(count), *back = xcalloc(count, sizeof *back);
    links_import(&links, sites, links.ring.terms, 0, volume);
    Header header = settings_header(settings);
    header_set(&header, "note", "a = b # %" PRIu64, draw());

    char *path = temporary_name();
    FieldWriter *writer = field_writer_open(path, FIELDS_REPLACE);
    field_writer_put(writer, &header, step, &links);
    field_writer_put(writer, &header, step + 1, &links);
    field_writer_close(writer);
    int records = 0;
    for (FieldSource in = {.files = {1, &path}}; field_source_next(&in); records++) {
        assert_int_equal(in.record->step, step + records);
        assert_true(in.new_run == (records == 0) && in.new_shape == in.new_run);
        assert_int_equal(in.record->header.count, header.count);
        for (size_t i = 0; i < header.count; i++)
            assert_string_equal(header_get(&in.record->header, header.entry[i].key),
                                header.entry[i].value);
        double tau = 0;
        assert_true(header_real(&in.record->header, "tau", &tau) && tau == settings->tau);
        links_export(&in.links, back, 0, volume);
        assert_int_equal(memcmp(back, sites, count * sizeof *sites), 0);
    }
    assert_int_equal(records, 2);
    unlink(path);
    free(path);
    free(sites);
    free(back);
    header_free(&header);
    links_destroy(&links);
    lattice_destroy(lattice);
}

static void random_fields_come_back_bit_for_bit(void **state)
{
    (void)state;
    for (int trial = 0; trial < 12; trial++) {
        Settings settings = {.nc = 2 + (int)(draw() % 2),
                             .twist = (Twist)(draw() % 2),
                             .order = 1 + (int)(draw() % 4),
                             .tau = ldexp((double)draw(), -66),
                             .seed = draw()};
        for (int mu = 0; mu < DIMENSIONS; mu++)
            settings.extent[mu] = 2 + (int)(draw() % 4);
        round_trip(&settings, (int64_t)(draw() % RECORD_MAX_STEP));
    }
    /* More than one piece. */
    round_trip(
        &(Settings){
            .extent = {2, 3, 2, 4}, .nc = 3, .twist = TWIST_XYZT, .order = MAX_ORDER, .tau = 0.1},
        0);
}

/* This follows the manual, and uses nothing of the reader. */
static void the_stored_file_is_as_the_manual_says(void **state)
{
    (void)state;
    enum { SITES = 2 * 2 * 2 * 4, NC = 2, POWERS = 4 };
    double site[4][POWERS][NC][NC][2];
    size_t size;
    char *bytes = slurp(version_1, &size), *line = strstr(bytes, "# head-checksum = ");
    const uint64_t head = XXH64(bytes, (size_t)(line - bytes), 0);
    assert_int_equal(strtoull(strchr(line, '=') + 1, NULL, 16), head);
    const char *data = strchr(line, '\n') + 1;
    uint64_t sum = 0;
    for (int s = 0; s < SITES; s++, data += sizeof site) {
        memcpy(site, data, sizeof site);
        sum += XXH64(site, sizeof site, head + s);
        for (int mu = 0; mu < 4; mu++) {
            /* The coefficient of g is antihermitian. */
            assert_true(fabs(site[mu][0][0][1][0]) > 1e-6);
            assert_true(fabs(site[mu][0][0][1][0] + site[mu][0][1][0][0]) < 1e-13);
            assert_true(fabs(site[mu][0][0][1][1] - site[mu][0][1][0][1]) < 1e-13);
        }
    }
    char *trailer = xprintf("\n# checksum = %016" PRIx64 "\n", sum);
    assert_string_equal(data, trailer);
    assert_int_equal(data + strlen(trailer) - bytes, size);
    free(trailer);
    free(bytes);
}

static HeadStatus read_head(char *bytes, size_t size, Record *record)
{
    char head[RECORD_HEAD_SIZE];
    Error error = {""};
    FILE *stream = fmemopen(bytes, size, "r");
    HeadStatus status = record_read_head(stream, head, &error);
    fclose(stream);
    if (status == HEAD_READ && !record_parse_head(head, record, &error))
        status = HEAD_BAD;
    assert_true(status == HEAD_READ || *error.text);
    return status;
}

static void every_flipped_bit_and_cut_of_a_head_is_caught(void **state)
{
    (void)state;
    size_t size;
    unsigned char *bytes = (unsigned char *)slurp(version_1, &size);
    Record good, record;
    assert_int_equal(read_head((char *)bytes, size, &good), HEAD_READ);
    for (size_t bit = 0; bit < 8 * good.head_bytes; bit++) {
        bytes[bit / 8] ^= 1 << bit % 8;
        assert_int_equal(read_head((char *)bytes, size, &record), HEAD_BAD);
        bytes[bit / 8] ^= 1 << bit % 8;
    }
    for (size_t length = 1; length < good.head_bytes; length++)
        assert_int_equal(read_head((char *)bytes, length, &record), HEAD_CUT_SHORT);
    header_free(&good.header);
    free(bytes);
}

static void the_lowest_power_that_is_not_finite_is_found(void **state)
{
    (void)state;
    Lattice *lattice = lattice_create((int[]){4, 2, 2, 2}, 2, TWIST_XY);
    Links links = links_create(lattice, 2);
    double site[4][4][8] = {{{1e308, 1e308}}};
    links_import(&links, &site[0][0][0], 4, 5, 1);
    assert_int_equal(links_nonfinite_power(&links), 0);
    site[3][3][7] = NAN;
    links_import(&links, &site[0][0][0], 4, 31, 1);
    assert_int_equal(links_nonfinite_power(&links), 4);
    site[1][1][2] = -INFINITY;
    links_import(&links, &site[0][0][0], 4, 6, 1);
    assert_int_equal(links_nonfinite_power(&links), 2);
    links_destroy(&links);
    lattice_destroy(lattice);
}

static void pieces_tile_the_largest_run_of_the_paper(void **state)
{
    (void)state;
    size_t size;
    char *bytes = slurp("tests/fuzz/corpus/field/head-paper", &size);
    Record record;
    assert_int_equal(read_head(bytes, size, &record), HEAD_READ);
    assert_int_equal(record_data_bytes(&record), INT64_C(48) * 48 * 48 * 48 * 4 * 80 * 144);
    /* The last two cut it unevenly. */
    for (const int *ranks = (const int[]){1, 7, 5 * 5 * 7, 0}; *ranks; ranks++) {
        const Lattice box = lattice_describe(record.extent, 3, TWIST_XY, *ranks, *ranks / 3);
        int64_t offset = (int64_t)record.head_bytes, sites = 0;
        Piece own = {0};
        for (Piece all = {0}; piece_next(&all, &record, &box, true); offset += (int64_t)all.bytes) {
            assert_true(all.offset == offset && all.bytes <= PIECE_BYTES);
            if (all.owner != *ranks / 3)
                continue;
            assert_true(piece_next(&own, &record, &box, false));
            assert_true(own.offset == offset && own.bytes == all.bytes);
            sites += (int64_t)own.count;
        }
        assert_int_equal(sites, box.blocks * box.lanes);
        assert_int_equal(offset + RECORD_TRAILER_BYTES, record_bytes(&record));
    }
    header_free(&record.header);
    free(bytes);
}

static void the_tightest_control_group_counts(void **state)
{
    (void)state;
    Machine machine = machine_limits("tests/data/machines/cgroup2");
    assert_true(machine.installed == 1024 * 16e6 && machine.available == 1024 * 12e6);
    assert_true(machine.group_memory == 2e9 && machine.group_cores == 2.5);
    machine = machine_limits("tests/data/machines/cgroup1");
    assert_true(machine.group_memory == 3e9 && isinf(machine.group_cores));
    assert_true(isinf(machine.installed));
}

static void wall_times_parse(void **state)
{
    (void)state;
    const char *const good[] = {"5400", "5400s", "90m", "1.5h", "0.0625d", "1:30:00", "5.4e3"};
    const char *const bad[] = {"",         "h",        "0",   "-5", "1:30",
                               "1:-30:00", "1:30:00h", "1::", "5x", "nan"};
    double seconds;
    for (size_t i = 0; i < sizeof good / sizeof *good; i++)
        assert_true(parse_walltime(good[i], &seconds) && seconds == 5400);
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        assert_false(parse_walltime(bad[i], &seconds));
}

int main(void)
{
    omp_set_num_threads(1);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_fields_come_back_bit_for_bit),
        cmocka_unit_test(the_stored_file_is_as_the_manual_says),
        cmocka_unit_test(every_flipped_bit_and_cut_of_a_head_is_caught),
        cmocka_unit_test(the_lowest_power_that_is_not_finite_is_found),
        cmocka_unit_test(pieces_tile_the_largest_run_of_the_paper),
        cmocka_unit_test(the_tightest_control_group_counts),
        cmocka_unit_test(wall_times_parse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
