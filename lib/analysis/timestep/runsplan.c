#include "timestep/runsplan.h"

#include "table/table.h"
#include "timestep/design.h"

void runs_plan_write(const RealList *steps, TauPowers powers, double aim, Operands files,
                     const Destination *to)
{
    if (aim == 0 ? files.count > 0 || powers.count == 0 : files.count > 1)
        cli_usage_error("--design needs --powers and no history, or --aim and one history");
    BiasModel model = {0};
    if (aim > 0) {
        Table history = table_read(files.count > 0 ? files.item[0] : "-", "history");
        model = bias_model(&history.header);
        if (!model.known)
            cli_fail("%s: --aim knows the bias only for the plaquette of Wilson's gauge action, "
                     "from --integrator lm with "
                     "no plain drift or clover term; give --powers in its place",
                     history.header.origin);
        bias_warn_of_guess(&model);
        if (powers.count > 0)
            tau_powers_check(&powers, &history.header);
        table_free(&history);
    }
    const TauDesign best =
        aim > 0 ? design_aimed(steps, powers, &model, aim) : design_new(steps, powers);
    design_write(&best, to);
}
