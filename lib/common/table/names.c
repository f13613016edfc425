#include "table/names.h"

#include <stdlib.h>
#include <string.h>

#include "cli/value.h"
#include "table/columns.h"

bool is_leading_name(const char *cell)
{
    int index = 0;
    char *name = cell_name(cell);
    bool found = !parse_choice(name, "step|n|beta", &index);
    free(name);
    return found;
}

bool has_leading_name(const Row *cells)
{
    for (size_t j = 0; j < cells->count; j++)
        if (is_leading_name(cells->text[j]))
            return true;
    return false;
}

Likelihood likelihood_of_names(const Row *cells)
{
    size_t equations = 0;
    for (size_t j = 0; j < cells->count; j++) {
        if (cell_is_numeric(cells->text[j]) || strcmp(cells->text[j], "=") == 0)
            return NAMES_NONE;
        equations += strchr(cells->text[j], '=') != NULL;
    }
    /* A few headings may define their column, as in "beta=6/g^2". More make a title. */
    if (equations > 0 && (2 * equations >= cells->count || !has_leading_name(cells)))
        return NAMES_NONE;
    return has_leading_name(cells) ? NAMES_CERTAIN : NAMES_POSSIBLE;
}

bool has_numbers_for_names(const Row *cells)
{
    size_t words = 0, numbers = 0;
    for (size_t j = 0; j < cells->count; j++) {
        const char *text = cells->text[j];
        if (*text && !text[strspn(text, "0123456789")])
            numbers++;
        else if (cell_is_numeric(text) || strchr(text, '='))
            return false;
        else
            words += *text != 0;
    }
    return words > 0 && numbers > 0;
}

bool counts_columns(const Row *cells)
{
    for (size_t j = 1; j < cells->count; j++)
        if (column_number(cells->text[j], "") != (int)j - 1)
            return false;
    return cells->count > 2 && !*cells->text[0];
}
