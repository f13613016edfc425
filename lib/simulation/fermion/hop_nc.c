#include "fermion/clover.h"
#include "fermion/spin.h"

static const Vec *link_along(const Links *links, size_t block, int step)
{
    const Field *link = &links->link[step % DIMENSIONS];
    return step < BACKWARD ? field_at(link, block)
                           : field_stored(link, links->lattice->neighbour[block][step], step);
}

/* Queues what one hop reads. The hop back along x finds its data in the cache, and queues what the
 * next block reads for all its hops. */
static void prefetch_hop(const Lattice *lattice, const HopRange *range, size_t block, int step)
{
    if (block >= lattice->blocks)
        return;
    if (step == BACKWARD) {
        for (int n = range->middle; n < range->end; n++)
            field_prefetch(lattice, &range->psi[n], block);
        for (int i = 0; range->source->clover && i < SPINS_MAX; i++)
            prefetch_later(field_at(&range->source->clover->entry[i], block),
                           (size_t)MATRIX * (range->end - range->first - 1));
        return;
    }
    const Neighbour neighbour = lattice->neighbour[block][step];
    for (int j = range->first; j < range->middle; j++)
        prefetch_later(field_stored(&range->psi[j], neighbour, step), range->psi->width);
    prefetch_later(link_along(range->links, block, step),
                   (size_t)MATRIX * (range->end - range->first - 1));
    if (range->source->compensation && step < BACKWARD)
        field_prefetch(lattice, &range->source->compensation->right[step], block);
}

/* A round is a whole block while that fits in the cache with room to spare, and else one hop. */
static void prefetch_ahead(const Lattice *lattice, const HopRange *range, size_t block, int step)
{
    if (range->middle - range->first > 5) {
        prefetch_round();
        prefetch_hop(lattice, range, block + (step + 1) / STEPS, (step + 1) % STEPS);
    } else if (step == 0) {
        prefetch_round();
        for (int next = 0; next < STEPS; next++)
            prefetch_hop(lattice, range, block + 1, next);
    }
}

/* The hop of one half along one step. */
typedef struct {
    const Stencil *stencil;
    int step, a;
    bool crosses;        /* the result has yet to be carried to the lanes of the block */
    const Matrix *right; /* of a compensated forward hop, else NULL */
    const Factor *clock; /* and its s */
    Matrix *spare;       /* room for three of the output, and one matrix more */
} Move;

static const Matrix *right_of(const Compensation *compensation, size_t block, int step)
{
    return compensation && step < BACKWARD
               ? (const Matrix *)field_at(&compensation->right[step], block)
               : NULL;
}

/* sum += V_a (1 - g s right.) U half, where sum has the spins of each matrix side by side. */
INLINE void add_hop(const Move *move, const Series *sum, const Series *u, const Series *half)
{
    const Stencil *stencil = move->stencil;
    const Representation representation = stencil->representation;
    const Hop *hop = &stencil->action.hop[move->step];
    const int spins = stencil->action.spins, count = sum->end - sum->first;
    const bool backward = move->step >= BACKWARD;
    if (spins == 1 && !move->crosses && !move->right) {
        colour_transport(representation, sum, u, backward, half, move->spare);
        return;
    }
    const int reach = move->right && !sum->g ? 1 + 2 * move->clock->count : 0;
    const int lower = reach < sum->first ? reach : sum->first;
    const Series hopped = series_zero((Series){move->spare, sum->first - lower, sum->end, sum->g});
    Series result = {hopped.m + lower, sum->first, sum->end, sum->g};
    Matrix *spare = result.m + count;
    colour_transport(representation, &hopped, u, backward, half, spare);
    if (move->crosses) {
        lattice_cross(stencil->lattice, move->step, FORM_MATRIX, (Vec *)spare, (Vec *)hopped.m,
                      count);
        result.m = spare;
    } else if (move->right && spins == 1) {
        WITH_NC(colour_act, NC)(representation, sum, -1, move->clock, move->right, &hopped);
    } else if (move->right) {
        for (int k = 0; k < count; k++)
            matrix_copy(&spare[k], &result.m[k]);
        result.m = spare;
        WITH_NC(colour_act, NC)(representation, &result, -1, move->clock, move->right, &hopped);
    }
    give_half(sum->m, &result, spins, hop, move->a);
}

static Values values_in(const Circle *circle, Matrix *m, size_t gap)
{
    return (Values){{(Vec *)m, (Vec *)(m + gap)}, 2 * gap * MATRIX, 0, circle->points / 2};
}

static void evaluate(const Circle *circle, Matrix *values, const Series *series)
{
    circle_evaluate(circle, values_in(circle, values, 1),
                    (Terms){(Vec *)series->m, MATRIX, 0, series->end}, false);
}

/* Adds the matrices of each later order to psi, or sets it to them. */
static void deliver(const HopRange *range, size_t block, const Matrix *sum, bool fresh)
{
    for (int n = range->middle; n < range->end; n++) {
        Matrix *psi = (Matrix *)field_at(&range->psi[n], block);
        for (size_t spin = 0; spin < range->psi->matrices; spin++, sum++) {
            if (fresh)
                matrix_copy(&psi[spin], sum);
            else
                matrix_add(&psi[spin], sum, false);
        }
    }
}

/* out += entry.psi, or with `adjoint` entry^+.psi. `minus` is -psi. */
static void act(const Clover *clover, const Series *out, const Series *entry, bool adjoint,
                const Series *psi, const Series *minus)
{
    WITH_NC(series_multiply, NC)(out, entry, psi, adjoint ? ADJ_A : PLAIN);
    if (clover->representation == REPRESENTATION_ADJOINT)
        WITH_NC(series_multiply, NC)(out, minus, entry, adjoint ? ADJ_B : PLAIN);
}

/* psi[n] -= sum of C^(n-j) psi[j], in direct products. */
static void subtract_clover(const HopRange *range, size_t block)
{
    const Clover *clover = range->source->clover;
    const int sources = range->middle - range->first, span = range->end - range->first;
    Matrix *room = (Matrix *)lanes_scratch((size_t)MATRIX * (3 * sources + span));
    const Series sum = {room + 4 * sources, sources, span, NULL};
    for (int s = 0; s < SPINS_MAX; s += 2) {
        Series plus[2], minus[2], entry[2];
        for (int a = 0; a < 2; a++) {
            plus[a] = (Series){room + a * sources, 0, sources, NULL};
            minus[a] = (Series){room + (2 + a) * sources, 0, sources, NULL};
            entry[a] =
                (Series){(Matrix *)field_at(&clover->entry[s + a], block), 0, span - 1, NULL};
            for (int k = 0; k < sources; k++) {
                const Matrix *psi = (const Matrix *)field_at(&range->psi[range->first + k], block);
                matrix_copy(&plus[a].m[k], &psi[s + a]);
                FOR_ELEMENT (i, j)
                    minus[a].m[k].e[i][j] = complex_scale(-1, psi[s + a].e[i][j]);
            }
        }
        for (int a = 0; a < 2; a++) {
            series_zero(sum);
            act(clover, &sum, &entry[0], false, a ? &plus[1] : &minus[0], a ? &minus[1] : &plus[0]);
            act(clover, &sum, &entry[1], a, &minus[1 - a], &plus[1 - a]);
            for (int n = range->middle; n < range->end; n++)
                matrix_add((Matrix *)field_at(&range->psi[n], block) + s + a,
                           &sum.m[n - range->middle], false);
        }
    }
}

/* On a circle the eight hops are summed at each point, so only that sum is transformed back. */
static void hop_block(const Stencil *stencil, const HopRange *range, size_t block)
{
    const Action *action = &stencil->action;
    const Circle *circle = range->circle;
    const Compensation *compensation = range->source->compensation;
    const int sources = range->middle - range->first, span = range->end - range->first;
    const int spins = action->spins, points = circle ? circle->points : 0;
    const int sums = spins * (circle ? points : span - sources);
    Matrix *sum = (Matrix *)lanes_scratch((size_t)MATRIX * (sums + 2 * points + 3 * span + 6));
    Matrix *u_values = sum + sums, *half_values = u_values + points;
    const Series half = {half_values + points, 0, sources, NULL};
    Matrix *spare = half.m + sources;
    series_zero((Series){sum, 0, sums, NULL});

    for (int step = 0; step < STEPS; step++) {
        const bool backward = step >= BACKWARD;
        prefetch_ahead(stencil->lattice, range, block, step);
        const Series u = {(Matrix *)link_along(range->links, block, step), 0, span - 1, NULL};
        Move move = {stencil,
                     step,
                     .spare = spare,
                     .right = right_of(compensation, block, step),
                     .clock = compensation ? &compensation->clock : NULL,
                     .crosses = backward && stencil->lattice->neighbour[block][step].crosses};
        if (circle)
            evaluate(circle, u_values, &u);
        for (; move.a < action->halves; move.a++) {
            gather(stencil, &action->hop[step], block, step, move.a, -1, range->psi + range->first,
                   &half, backward ? NULL : spare);
            if (circle)
                evaluate(circle, half_values, &half);
            else
                add_hop(&move, &(Series){sum, sources, span, NULL}, &u, &half);
            for (int n = 0; n < points; n += 2) {
                const double complex *g = &circle->g[n / 2];
                add_hop(&move, &(Series){sum + n * spins, 0, 2, g},
                        &(Series){u_values + n, 0, 2, g}, &(Series){half_values + n, 0, 2, g});
            }
        }
    }
    for (int spin = 0; circle && spin < spins; spin++)
        circle_interpolate(circle,
                           (Terms){(Vec *)(u_values + spin), (size_t)spins * MATRIX, sources, span},
                           values_in(circle, sum + spin, spins), false, NULL);
    deliver(range, block, circle ? u_values : sum,
            range->first == 0 && !has_contact(stencil, compensation));
    if (range->source->clover)
        subtract_clover(range, block);
}

static void contact_block(const Stencil *stencil, const HopRange *range, size_t block)
{
    const Action *action = &stencil->action;
    const Compensation *compensation = range->source->compensation;
    const int end = range->end, sums = action->spins * (end - 1);
    Matrix *sum = (Matrix *)lanes_scratch((size_t)MATRIX * (sums + 2 * end)), xi;
    const Series half = {&xi, 0, 1, NULL}, phi = {sum + sums, 0, end - 1, NULL};
    const Series fed = {phi.m + end, 1, end, NULL};
    series_zero((Series){sum, 0, sums, NULL});
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const Series u = {(Matrix *)link_along(range->links, block, mu), 0, end - 1, NULL};
        links_prefetch_next(stencil->lattice, range->links->link, block, mu);
        const Matrix *right = right_of(compensation, block, mu);
        for (int a = 0; a < action->halves; a++) {
            gather(stencil, &action->hop[mu], block, mu, a, -2 * action->contact,
                   &range->source->xi, &half, fed.m);
            series_zero(phi);
            colour_transport(stencil->representation, &phi, &u, false, &half, fed.m);
            series_zero(fed);
            WITH_NC(colour_act, NC)
            (stencil->representation, &fed, 1, &compensation->clock, right, &phi);
            give_half(sum, &fed, action->spins, &action->hop[mu], a);
        }
    }
    deliver(range, block, sum, true);
}

/* The adjoint of the hop along a step is the opposite hop, taken along the same step. */
static void free_adjoint(const Stencil *stencil, double diagonal, const Field *out, const Field *in,
                         size_t block)
{
    const Action *action = &stencil->action;
    Vec *psi = field_at(out, block);
    const Vec *own = field_at(in, block);
    prefetch_round();
    field_prefetch(stencil->lattice, out, block + 1);
    field_prefetch_neighbour(stencil->lattice, in, block + 1, TIME);
    field_prefetch_neighbour(stencil->lattice, in, block + 1, BACKWARD + TIME);
    for (size_t i = 0, n = out->width; i < n; i++)
        psi[i] = diagonal * own[i];
    for (int step = 0; step < STEPS; step++) {
        const Hop *hop = &action->hop[(step + BACKWARD) % STEPS];
        for (int a = 0; a < action->halves; a++) {
            Matrix taken, spare;
            const Series half = {&taken, 0, 1, NULL};
            gather(stencil, hop, block, step, a, 1, in, &half, &spare);
            give_half((Matrix *)psi, &half, action->spins, hop, a);
        }
    }
}

const HopKernels WITH_NC(hop_kernels, NC) = {hop_block, contact_block, free_adjoint,
                                             WITH_NC(drift_block, NC)};
