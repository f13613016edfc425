#include "theory/gaugeaction.h"

#include <math.h>

#include "cli/value.h"

/* In the order of GAUGE_ACTION_NAMES. */
static const double named[] = {0, -1.0 / 12, -0.331, -1.4088};
static const double least_c1 = -2;
#define EXPECTED GAUGE_ACTION_NAMES ", or a c1 from -2 to 0"

static bool read_action(const char *text, GaugeAction *action)
{
    int index = 0;
    if (text && parse_choice(text, GAUGE_ACTION_NAMES, &index))
        return !parse_real(text, &action->c1) && action->c1 >= least_c1 && action->c1 <= 0;
    action->c1 = named[index];
    return true;
}

GaugeAction gauge_action_parse(const char *text)
{
    GaugeAction action;
    if (!read_action(text, &action))
        cli_usage_error("--gauge-action takes " EXPECTED ", not '%.60s'", text);
    return action;
}

GaugeAction header_gauge_action(const Header *header)
{
    GaugeAction action;
    if (!read_action(header_get(header, "gauge-action"), &action))
        cli_fail("%s: the header has 'gauge-action = %.60s'; make it " EXPECTED,
                 header_origin(header), header_get(header, "gauge-action"));
    return action;
}

void gauge_action_record(GaugeAction action, Header *header)
{
    if (action.c1 == 0)
        return;
    header_set_real(header, "gauge-action", action.c1);
    for (size_t i = 0; i < sizeof named / sizeof *named; i++)
        if (action.c1 == named[i])
            header_set_choice(header, "gauge-action", GAUGE_ACTION_NAMES, (int)i);
}

void require_wilson_action(const Header *header, const char *what)
{
    if (header_gauge_action(header).c1 != 0)
        cli_fail(
            "%s has gauge-action = %.60s, but %s is known here for Wilson's gauge action alone",
            header_origin(header), header_get(header, "gauge-action"), what);
}

static void rotate(double *x, double *y, double cosine, double sine)
{
    const double old = *x;
    *x = cosine * old - sine * *y;
    *y = sine * old + cosine * *y;
}

/* Jacobi's rotations of the basis, in which K is the matrix k. */
static void diagonalise(GluonModes *modes, double k[3][3])
{
    enum { ROTATIONS = 18 };
    for (int turn = 0; turn < ROTATIONS; turn++) {
        const int a = turn % 3, b = (turn + 1) % 3;
        if (fabs(k[a][b]) <= 1e-16 * k[a][a])
            continue;
        const double ratio = (k[b][b] - k[a][a]) / (2 * k[a][b]);
        const double tangent = copysign(1, ratio) / (fabs(ratio) + sqrt(1 + ratio * ratio));
        const double cosine = 1 / sqrt(1 + tangent * tangent), sine = tangent * cosine;
        for (int i = 0; i < 3; i++)
            rotate(&k[i][a], &k[i][b], cosine, sine);
        for (int i = 0; i < 3; i++)
            rotate(&k[a][i], &k[b][i], cosine, sine);
        for (int mu = 0; mu < 4; mu++)
            rotate(&modes->vector[a][mu], &modes->vector[b][mu], cosine, sine);
    }
    for (int a = 0; a < 3; a++)
        modes->stiffness[a] = k[a][a];
}

/* The products of hat with the three imaginary quaternions are a transverse basis. */
GluonModes gauge_action_modes(GaugeAction action, const double hat[4])
{
    const double square = hat[0] * hat[0] + hat[1] * hat[1] + hat[2] * hat[2] + hat[3] * hat[3];
    const double unit = 1 / sqrt(square);
    const double x = unit * hat[0], y = unit * hat[1], z = unit * hat[2], t = unit * hat[3];
    GluonModes modes = {{square, square, square}, {{-y, x, -t, z}, {-z, t, x, -y}, {-t, -z, y, x}}};
    if (action.c1 == 0)
        return modes;
    double k[3][3] = {{0}};
    for (int mu = 0; mu < 4; mu++)
        for (int nu = 0; nu < mu; nu++) {
            const double q = 1 - action.c1 * (hat[mu] * hat[mu] + hat[nu] * hat[nu]);
            double flux[3];
            for (int a = 0; a < 3; a++)
                flux[a] = hat[mu] * modes.vector[a][nu] - hat[nu] * modes.vector[a][mu];
            for (int i = 0; i < 9; i++)
                k[i / 3][i % 3] += q * flux[i / 3] * flux[i % 3];
        }
    diagonalise(&modes, k);
    return modes;
}

void gauge_action_check_step(GaugeAction action, int nc, double tau)
{
    const double limit = nc / (4 * gauge_action_c0(action));
    if (tau >= limit)
        cli_usage_error("--tau %g is unstable; it must be below %s = %g", tau,
                        action.c1 == 0 ? "Nc/4" : "Nc/(4 - 32 c1)", limit);
}

double gauge_action_relaxation(GaugeAction action, const int extent[4], int nc, Twist twist)
{
    double least = INFINITY;
    for (int q = 1; q < nc * nc; q++) {
        double hat[4];
        for (int mu = 0; mu < 4; mu++) {
            const int n = twist_fine(twist, mu, q % nc, q / nc) % nc;
            hat[mu] = 2 * sin(M_PI * fmin(n, nc - n) / ((double)nc * extent[mu]));
        }
        const GluonModes modes = gauge_action_modes(action, hat);
        for (int a = 0; a < 3; a++)
            least = fmin(least, modes.stiffness[a]);
    }
    return 2 * nc / least;
}
