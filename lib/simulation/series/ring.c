#include "series/ring.h"

#include <assert.h>

#include "series/kernels.h"

typedef struct {
    const RingOps *direct, *point;
    const GroupOps *group;
} Kernels;

#define KERNELS(nc) \
    [nc] = {&WITH_NC(direct_ops, nc), &WITH_NC(point_ops, nc), &WITH_NC(group_ops, nc)},
static const Kernels kernels[] = {FOR_EACH_NC(KERNELS)};

bool ring_supports(int nc)
{
    return nc > 0 && (size_t)nc < sizeof kernels / sizeof *kernels && kernels[nc].direct;
}

Ring ring_direct(int nc, int terms)
{
    assert(ring_supports(nc));
    return (Ring){.op = kernels[nc].direct,
                  .nc = nc,
                  .terms = terms,
                  .group = terms * form_size(FORM_MATRIX, nc),
                  .algebra = terms * form_size(FORM_PACKED, nc),
                  .scalar = terms,
                  .algebra_form = FORM_PACKED};
}

Ring ring_point(int nc, int terms, double complex g)
{
    assert(ring_supports(nc));
    return (Ring){.op = kernels[nc].point,
                  .nc = nc,
                  .terms = terms,
                  .group = 2 * form_size(FORM_MATRIX, nc),
                  .algebra = form_size(FORM_MATRIX, nc),
                  .scalar = 2,
                  .algebra_form = FORM_MATRIX,
                  .g = g};
}

void series_defect(const Ring *ring, Vec *d, const Vec *u)
{
    kernels[ring->nc].group->defect(ring->terms, d, u);
}

void ring_log(const Ring *ring, Vec *x, const Vec *u)
{
    kernels[ring->nc].group->log(ring->terms, x, u);
}
