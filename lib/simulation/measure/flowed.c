#include "measure/flowed.h"

#include <math.h>

#include "gauge/flow.h"

void flow_between(const Links *links, double from, double to, double step)
{
    while (from < to && FLOW_STEP + from / 5 < step) {
        /* Equal shares of what is left, so that the last step is no sliver. */
        const double left = ceil((to - from) / (FLOW_STEP + from / 5) * (1 - 1e-9));
        const double eps = (to - from) / left;
        wilson_flow(links, eps, eps);
        from = left > 1 ? from + eps : to;
    }
    wilson_flow(links, to - from, step);
}

double flow_time_of(const Header *record)
{
    double time = 0;
    if (header_real(record, "flow-time", &time) && time < 0)
        cli_fail("%s: its header has 'flow-time = %g'; it cannot be negative", record->origin,
                 time);
    return time;
}

void flow_mark(Header *header, const Header *record, const double *time, size_t count, double step)
{
    const double now = flow_time_of(record);
    double earlier_step = 0;
    header_real(record, "flow-step", &earlier_step);
    if (now > time[0])
        cli_fail("%s: the field is at flow time %.15g already, and cannot flow back to %.15g; ask "
                 "for a later time, or use the field before the flow",
                 record->origin, now, time[0]);
    header_set_reals(header, "flow-time", time, count);
    if (time[count - 1] > now) {
        header_set_real(header, "flow-step", fmax(step, earlier_step));
        header_remove(header, "gauge");
    }
}
