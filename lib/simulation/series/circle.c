#include "series/circle.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"

int circle_points(int least)
{
    for (int points = least < 4 ? 4 : least + least % 2;; points += 2) {
        int rest = points % 7 ? points : points / 7;
        for (int prime = 2; prime <= 5; prime++) {
            while (rest % prime == 0)
                rest /= prime;
        }
        if (rest == 1)
            return points;
    }
}

Circle circle_create(int nc, int points, double radius, uint64_t start)
{
    const Circle circle = {nc, points, radius, xcalloc(points / 2, sizeof *circle.g),
                           butterfly_create(points, radius, start)};
    for (int pair = 0; pair < points / 2; pair++) {
        /* Rounded once, so that its error changes with the radius. */
        const long double angle = acosl(-1) * (2 * pair + 1) / points;
        circle.g[pair] = (double)(radius * cosl(angle)) + I * (double)(radius * sinl(angle));
    }
    return circle;
}

void circle_destroy(Circle *circle)
{
    butterfly_destroy(circle->transform);
    free(circle->g);
    *circle = (Circle){0};
}

/* The values of the element (i, j). At the conjugate point they come from the adjoint. */
static Values element_of(Values values, int nc, int i, int j)
{
    values.side[0] += 2 * (i * nc + j);
    values.side[1] += 2 * (j * nc + i);
    return values;
}

void circle_evaluate(const Circle *circle, Values values, Terms terms, bool stream)
{
    for (int i = 0; i < circle->nc; i++) {
        for (int j = 0; j < circle->nc; j++, terms.data += 2) {
            const Values element = element_of(values, circle->nc, i, j);
            butterfly_evaluate(circle->transform, &element, &terms, stream);
        }
    }
}

void circle_interpolate(const Circle *circle, Terms terms, Values values, bool stream, Vec *square)
{
    for (int i = 0; i < circle->nc; i++) {
        for (int j = 0; j < circle->nc; j++, terms.data += 2) {
            const Values element = element_of(values, circle->nc, i, j);
            butterfly_interpolate(circle->transform, &terms, &element, stream, square);
        }
    }
}

/* The values are averages over the lattice, and no less exact than a double. A sum in double
 * precision would add as much round-off again. */
void circle_coefficients(const Circle *circle, double *coefficient, int terms, const double *values)
{
    const int turn = 2 * circle->points;
    long double cosine[turn];
    for (int n = 0; n <= turn / 4; n++) {
        const long double c = cosl(2 * acosl(-1) * n / turn);
        cosine[n] = cosine[(turn - n) % turn] = c;
        cosine[turn / 2 - n] = cosine[turn / 2 + n] = -c;
    }
    for (int k = 1; k <= terms; k++) {
        long double sum = 0;
        for (int j = 0; j < circle->points; j += 2) {
            const int angle = (j + 1) * k;
            sum += values[j] * cosine[angle % turn] +
                   values[j + 1] * cosine[(angle + 3 * turn / 4) % turn];
        }
        coefficient[k - 1] = (double)sum * 2 / circle->points * pow(circle->radius, -k);
    }
}
