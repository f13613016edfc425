/* The choice of the circle for spectral products, and the estimate of their error. */
#ifndef NSPT_LANGEVIN_CONTOUR_H
#define NSPT_LANGEVIN_CONTOUR_H

#include "langevin/settings.h"

typedef struct {
    int points;
    double radius;
} Contour;

int contour_most_points(const Settings *settings);

#endif
