#include "langevin/contour.h"

#include "series/circle.h"

int contour_most_points(const Settings *settings)
{
    return circle_points(6 * settings->order);
}
