#include "langevin/describe.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "theory/clock.h"
#include "theory/ratio.h"

Header settings_header(const Settings *settings)
{
    const int *extent = settings->extent;
    const bool fermions = settings->fermions != FERMIONS_NONE;
    Header header = header_new("history");
    header_set(&header, "lattice", "%dx%dx%dx%d", extent[0], extent[1], extent[2], extent[3]);
    header_set(&header, "nc", "%d", settings->nc);
    header_set_choice(&header, "twist", TWIST_NAMES, settings->twist);
    gauge_action_record(settings->action, &header);
    header_set_choice(&header, "fermions", FERMION_NAMES, settings->fermions);
    if (fermions && settings->representation != REPRESENTATION_FUNDAMENTAL)
        header_set_choice(&header, "representation", REPRESENTATION_NAMES,
                          settings->representation);
    header_set(&header, "nf", "%d", fermions ? settings->nf : 0);
    if (fermions)
        header_set_reals(&header, "mass", settings->mass.term, settings->mass.count);
    if (settings->csw.count > 0)
        header_set_reals(&header, "csw", settings->csw.term, settings->csw.count);
    stout_record(settings->stout, &header, "stout");
    header_set(&header, "order", "%d", settings->order);
    header_set_real(&header, "tau", settings->tau);
    header_set_real(&header, "alpha", settings->alpha);
    header_set_choice(&header, "integrator", INTEGRATOR_NAMES, settings->integrator);
    if (fermions && settings->integrator == INTEGRATOR_LM)
        header_set_choice(&header, "drift", DRIFT_NAMES, settings->drift);
    if ((settings->csw.count > 0 || settings->stout.steps > 0) &&
        settings->drift == DRIFT_COMPENSATED)
        header_set(&header, "drift", "partly-compensated");
    if (settings->clock.count > 0)
        header_set_reals(&header, "clock", settings->clock.term, settings->clock.count);
    if (fermions && settings->sea_every > 1)
        header_set(&header, "sea-every", "%d", settings->sea_every);
    if (settings->damp_every > 1)
        header_set(&header, "damp-every", "%d", settings->damp_every);
    if (settings->twin > 1)
        header_set(&header, "twin", "%d", settings->twin);
    header_set(&header, "project-every", "%d", settings->project_every);
    header_set(&header, "seed", "%" PRIu64, settings->seed);
    return header;
}

bool beta_series_from_list(BetaSeries *series, const RealList *list)
{
    if (list->count > sizeof series->term / sizeof *series->term)
        return false;
    *series = (BetaSeries){.count = (int)list->count};
    memcpy(series->term, list->item, list->count * sizeof *list->item);
    return true;
}

const char *parse_csw(const char *text, int nc, int order, BetaSeries *csw)
{
    RealList list;
    if ((parse_real_list(text, &list) && parse_ratio(text, nc, order, &list)) ||
        !beta_series_from_list(csw, &list))
        return "up to 101 numbers with commas between them, or a ratio such as "
               "'(1 - 0.6 g0^2 - 0.1 g0^4)/(1 - 0.9 g0^2)'";
    while (csw->count > 0 && csw->term[csw->count - 1] == 0)
        csw->count--;
    return NULL;
}

BetaSeries csw_from_option(const char *text, int nc, int order)
{
    BetaSeries csw = {0};
    const char *expected = text ? parse_csw(text, nc, order, &csw) : NULL;
    if (expected)
        cli_usage_error("--csw takes %s, not '%.60s'", expected, text);
    return csw;
}

Factor clock_from_text(const char *text, int nc, GaugeAction action)
{
    RealList list = clock_automatic(nc, action);
    if (strcmp(text, "auto") != 0 && (parse_real_list(text, &list) || list.count > CLOCK_TERMS))
        cli_usage_error(
            "--clock takes auto, or up to %d numbers with commas between them, not '%.60s'",
            CLOCK_TERMS, text);
    while (list.count > 0 && list.item[list.count - 1] == 0)
        list.count--;
    Factor clock = {.count = (int)list.count};
    memcpy(clock.term, list.item, list.count * sizeof *list.item);
    return clock;
}

void settings_check(const Settings *settings)
{
    if (!ring_supports(settings->nc))
        cli_usage_error(
            "--nc %d: this program was not built for SU(%d); see COLOURS in 'make help'",
            settings->nc, settings->nc);
    if (twist_refusal(settings->twist, settings->nc))
        cli_usage_error("--twist xyzt: %s", twist_refusal(settings->twist, settings->nc));
    gauge_action_check_step(settings->action, settings->nc, settings->tau);
    if (settings->csw.count > 0 && settings->fermions != FERMIONS_WILSON)
        cli_usage_error(
            "--csw is the clover term of a Wilson sea; give --fermions wilson, or for a "
            "valence fermion give it to nspt-measure");
    if (settings->stout.steps > 0 && settings->fermions == FERMIONS_NONE)
        cli_usage_error("--stout smears the links of the sea fermions, and there are none; give "
                        "--fermions, or --loop-stout for the measured loop, or for a valence "
                        "fermion give it to nspt-measure");
    if (settings->polyakov && twist_acts(settings->twist, TIME))
        cli_usage_error("the Polyakov loop needs an untwisted t; give --twist xy or xyz");
    if (settings->alpha <= 0 || settings->alpha >= 0.125)
        cli_usage_error("--alpha %g is unstable; it must be above 0 and below 1/8",
                        settings->alpha);
    if (settings->integrator == INTEGRATOR_RK2 && settings->fermions != FERMIONS_NONE)
        cli_usage_error("--integrator rk2 is for pure gauge theory: the noise in the drift of "
                        "fermions leaves an error of order tau, which it does not cancel; use lm");
    if (settings->representation == REPRESENTATION_ADJOINT && settings->fermions == FERMIONS_NONE)
        cli_usage_error("--representation is that of the sea fermions, and there are none; give "
                        "--fermions, or for a valence fermion give it to nspt-measure");
    if (settings->drift == DRIFT_COMPENSATED && settings->integrator != INTEGRATOR_LM)
        cli_usage_error("--drift compensated needs --integrator lm: the other steps keep an error "
                        "of order tau in any case");
    for (int mu = 0; mu < DIMENSIONS && settings->fermions == FERMIONS_STAGGERED; mu++) {
        if (settings->extent[mu] % 2 != 0)
            cli_usage_error("staggered fermions need even extents, and the lattice has an odd one, "
                            "%d in %c; change --lattice",
                            settings->extent[mu], "xyzt"[mu]);
    }
    if (settings->products == PRODUCTS_SPECTRAL && !projects_often(settings))
        cli_warn(
            TAG("rare-projection"),
            "with --project-every %d, the error of spectral products takes the links off the "
            "group and can spoil the high orders; project more often, or use --products direct",
            settings->project_every);
}

double settings_reach(const Settings *settings)
{
    static const struct {
        double on_4, slope, clock_gain;
    } rule[] = {[TWIST_XY] = {6, 5, 0}, [TWIST_XYZ] = {15, 10, 0}, [TWIST_XYZT] = {26, 5, 6}};
    if (settings->nc != 3 || settings->action.c1 != 0)
        return INFINITY;
    double log_size = 0;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        log_size += log(settings->extent[mu] / 4.0) / DIMENSIONS;
    Header header = settings_header(settings);
    const double gain = rule[settings->twist].clock_gain * clock_strength(&header);
    header_free(&header);
    return floor(rule[settings->twist].on_4 + gain + rule[settings->twist].slope * log_size);
}

double settings_relaxation(const Settings *settings)
{
    return gauge_action_relaxation(settings->action, settings->extent, settings->nc,
                                   settings->twist);
}
