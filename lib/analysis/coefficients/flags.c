#include "coefficients/flags.h"

#include <math.h>

typedef struct {
    Tag tag;
    const char *cause, *effect;
} Meaning;

static Meaning meaning_of(unsigned flag)
{
    switch (flag) {
    case FLAG_SHORT:
        return (Meaning){TAG("short-history"),
                         "runs that were short against their autocorrelation time",
                         "the errors may be too small; run longer"};
    case FLAG_SLOW_MODE:
        return (Meaning){TAG("slow-mode"), "runs that were short against the slowest mode",
                         "they may not be thermalised; run longer"};
    case FLAG_DRIFT:
        return (Meaning){TAG("drifting"), "runs that still drifted",
                         "they may not be thermalised; run longer"};
    case FLAG_REPLICAS:
        return (Meaning){TAG("replicas-disagree"), "replicas that disagreed",
                         "the errors are rough; average each alone to find the odd one"};
    case FLAG_SPIKES:
        return (Meaning){TAG("spikes"), "runs with spikes",
                         "the errors may be too small; a larger lattice helps"};
    case FLAG_NO_SIGNAL:
        return (Meaning){TAG("signal-lost"), "orders that had lost the signal",
                         "they may be noise; a larger lattice or a longer run is needed"};
    case FLAG_MISFIT:
        return (Meaning){TAG("tau-misfit"), "a fit in tau that missed the means",
                         "the errors do not cover its bias; use smaller time steps"};
    case FLAG_LEAP:
        return (Meaning){TAG("tau-leap"),
                         "an untested fit in tau that moved the means by many errors",
                         "they may be far off; add a smaller time step"};
    default:
        return (Meaning){TAG("unknown-flag"),
                         "a program that had a doubt which this one does not know",
                         "they may be weak; see the manual of that program"};
    }
}

Tag doubt_tag(Flag doubt)
{
    return meaning_of(doubt).tag;
}

const char *doubt_cause(Flag doubt)
{
    return meaning_of(doubt).cause;
}

unsigned flags_of_cell(double cell)
{
    return cell >= 0 && cell < ldexp(1, MOST_FLAGS) && cell == floor(cell) ? (unsigned)cell : 0;
}

void flags_warn(const Table *table, const char *label, unsigned ignored)
{
    const ptrdiff_t column = table_find(table, "flags");
    for (unsigned bit = 0; bit < MOST_FLAGS && column >= 0; bit++) {
        const unsigned flag = 1U << bit;
        const double *name = table_column(table, label);
        size_t count = 0;
        double first = INFINITY;
        for (size_t i = 0; i < table->rows; i++)
            if (flags_of_cell(table->column[column].values[i]) & flag & ~ignored) {
                count++;
                first = fmin(first, name[i]);
            }
        const Meaning meaning = meaning_of(flag);
        if (count > 0)
            cli_warn(
                meaning.tag,
                "%s: the numbers come from %s (flag %u in %zu of %zu rows, from %s = %g), so %s",
                table->header.origin, meaning.cause, flag, count, table->rows, label, first,
                meaning.effect);
    }
}
