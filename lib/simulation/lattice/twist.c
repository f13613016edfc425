#include "lattice/twist.h"

#include "series/butterfly.h"

Monomial twist_matrix(int nc, Twist twist, int mu)
{
    Monomial unit = {.nc = nc}, clock = unit, shift = unit;
    for (int i = 0; i < nc; i++) {
        unit.column[i] = clock.column[i] = i;
        shift.column[i] = (i + 1) % nc;
        unit.phase[i] = 1;
        clock.phase[i] = root_of_unity(2 * i - (nc - 1), 2L * nc);
        shift.phase[i] = i == nc - 1 && nc % 2 == 0 ? -1 : 1;
    }
    Monomial omega = twist_fine(twist, mu, 0, 1) ? shift : unit;
    for (int power = twist_fine(twist, mu, 1, 0); power > 0; power--)
        omega = monomial_mul(&clock, &omega);
    return omega;
}

Monomial monomial_mul(const Monomial *a, const Monomial *b)
{
    Monomial c = {.nc = a->nc};
    for (int i = 0; i < a->nc; i++) {
        c.column[i] = b->column[a->column[i]];
        c.phase[i] = a->phase[i] * b->phase[a->column[i]];
    }
    return c;
}

Monomial monomial_adjoint(const Monomial *a)
{
    Monomial c = {.nc = a->nc};
    for (int i = 0; i < a->nc; i++) {
        c.column[a->column[i]] = i;
        c.phase[a->column[i]] = conj(a->phase[i]);
    }
    return c;
}
