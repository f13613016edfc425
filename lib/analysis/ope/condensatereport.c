#include "ope/condensatereport.h"

#include <math.h>
#include <string.h>

void condensate_write_points(const Destination *to, const Header *header,
                             const Condensate *condensate)
{
    TableWriter *writer = writer_open(to, header);
    writer_columns(writer, "beta value error ambiguity ambiguity_error falling used a4 scaled "
                           "scaled_error flags");
    for (size_t i = 0; i < condensate->count; i++) {
        const CondensatePoint *p = &condensate->point[i];
        const double row[] = {p->beta,    p->value, p->error, p->ambiguity,     p->ambiguity_error,
                              p->falling, p->used,  p->a4,    p->a4 * p->value, p->a4 * p->error};
        writer_reals(writer, row, sizeof row / sizeof *row);
        writer_integer(writer, p->flags);
    }
    writer_close(writer);
}

void condensate_write_curves(const Destination *to, const Header *header,
                             const Condensate *condensate, const CondensateEstimate *estimates)
{
    enum { STEPS = 40 };
    double widest = 0;
    for (size_t i = 0; i < condensate->count; i++)
        widest = fmax(widest, condensate->point[i].a4);
    TableWriter *writer = writer_open(to, header);
    writer_columns(writer, "a6 a4 value error");
    for (Estimator k = ESTIMATOR_SLOPE; k < ESTIMATORS; k++)
        for (int i = 0; i <= STEPS && estimates[k].fitted; i++) {
            double row[] = {k == ESTIMATOR_SLOPE_A6, 1.1 * widest * i / STEPS, 0, 0};
            row[2] = condensate_curve(&estimates[k], row[1], &row[3]);
            writer_reals(writer, row, sizeof row / sizeof *row);
        }
    writer_close(writer);
}

void condensate_write_summary(const Destination *to, const Header *header,
                              const CondensateEstimate *estimates)
{
    static const char *const names[SHIFTS] = {[SHIFT_TAU] = "tau_bias", "volume", "rule_shift"};
    char unknown[64] = "";
    for (Shift k = SHIFT_TAU; k <= SHIFT_RULE; k++)
        if (isnan(estimates[ESTIMATOR_AVERAGE].shift[k]))
            snprintf(strchr(unknown, 0), sizeof unknown - strlen(unknown), ",%s", names[k]);
    Header own = header_copy(header);
    if (*unknown)
        header_set(&own, "not-known", "%s", unknown + 1);
    TableWriter *writer = writer_open(to, &own);
    header_free(&own);
    writer_columns(writer,
                   "estimator value error chi2dof dof ambiguity falling error_correlated "
                   "intercept a6 statistics tau_bias volume rule_shift cg monte_carlo total flags");
    for (Estimator k = 0; k < ESTIMATORS; k++) {
        if (!estimates[k].fitted)
            continue;
        const CondensateEstimate *e = &estimates[k];
        const double row[] = {e->value,
                              e->error,
                              e->chi2dof,
                              (double)e->dof,
                              e->shift[SHIFT_AMBIGUITY],
                              e->falling,
                              e->error_correlated,
                              e->intercept,
                              e->a6,
                              e->shift[SHIFT_STATISTICS],
                              e->shift[SHIFT_TAU],
                              e->shift[SHIFT_VOLUME],
                              e->shift[SHIFT_RULE],
                              e->cg,
                              e->monte_carlo,
                              e->total,
                              e->flags};
        writer_word(writer, estimator_name(k));
        writer_reals(writer, row, sizeof row / sizeof *row);
    }
    writer_close(writer);
}

void condensate_write_comparison(const Destination *to, const Header *header,
                                 const Condensate *condensate, Datum known)
{
    TableWriter *writer = writer_open(to, header);
    writer_columns(writer, "beta sum error tail tail_error falling expected expected_error "
                           "condensate difference difference_error pull tau_bias volume flags");
    for (const CondensatePoint *p = condensate->point; p < condensate->point + condensate->count;
         p++) {
        double part = 0;
        const Datum expected = expected_sum(p, known, &part);
        const Datum sum = {p->sum + p->tail.value,
                           hypot(p->shift[SHIFT_STATISTICS], p->tail.error)};
        const Datum miss = {sum.value - expected.value, hypot(sum.error, expected.error)};
        const double row[] = {p->beta,
                              sum.value,
                              sum.error,
                              p->tail.value,
                              p->tail.error,
                              p->falling,
                              expected.value,
                              expected.error,
                              part,
                              miss.value,
                              miss.error,
                              miss.value / miss.error,
                              p->shift[SHIFT_TAU],
                              p->shift[SHIFT_VOLUME]};
        writer_reals(writer, row, sizeof row / sizeof *row);
        writer_integer(writer, p->flags);
    }
    writer_close(writer);
}
