/* Arbitrary text as the value of an option of every type. An accepted value must lie within its
 * bounds, and the two readers of real numbers must agree on it. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "cli/options.h"
#include "table/number.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static bool accepts(Option option, const char *text)
{
    option.name = "name";
    option.argument = "none|staggered|wilson";
    Error error = {""};
    bool accepted = option_assign(&option, text, &error);
    require(accepted || strstr(error.text, "--name"));
    return accepted;
}

static void check_scalars(const char *text)
{
    int64_t integer = 0;
    uint64_t seed = 0;
    double real = 0;
    int choice = -1;
    Number number;
    if (accepts((Option){.integer = &integer, .min = 1, .max = MAX_ORDER}, text))
        require(integer >= 1 && integer <= MAX_ORDER);
    if (accepts((Option){.unsigned64 = &seed}, text))
        require(!strchr(text, '-') && (double)seed == strtod(text, NULL));
    if (accepts((Option){.real = &real, .positive = true}, text))
        require(isfinite(real) && real > 0 &&
                (!scan_number(text, &number) || number.value == real));
    if (accepts((Option){.choice = &choice}, text))
        require(choice >= 0 && choice < 3 && !strchr(text, '|'));
}

static void check_lists(const char *text)
{
    IntegerList integers;
    RealList reals;
    int extent[4];
    size_t items = 1;
    for (const char *c = text; *c; c++)
        items += *c == ',';
    if (accepts((Option){.integers = &integers, .max = INFINITY}, text))
        require(integers.count == items && integers.item[items - 1] >= 0);
    if (accepts((Option){.reals = &reals}, text))
        require(reals.count == items && isfinite(reals.item[items - 1]));
    if (accepts((Option){.extents = &extent}, text))
        for (int mu = 0; mu < 4; mu++)
            require(extent[mu] >= 2 && extent[mu] <= MAX_EXTENT);
    if (!parse_sides(text, extent))
        require(extent[0] >= 1 && extent[1] >= 1 && strchr(text, 'x'));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = memcpy(xcalloc(size + 1, 1), data, size);
    check_scalars(text);
    check_lists(text);
    free(text);
    return 0;
}
