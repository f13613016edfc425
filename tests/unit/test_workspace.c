/* The table of lifetimes, and the NaN by which the other tests hold a chain to it. */
#include <math.h>

#include "langevin/workspace.h"
#include "unit/within.h"

enum { SIZE = 10 };

/* The kicks, a gap, and a solution whose memory the links take later. The drift lies beyond. */
static Workspace laid_out(Vec *memory)
{
    Workspace workspace = {.base = memory, .size = SIZE};
    workspace_mark(&workspace, REGION_KICKS, 0, 2);
    workspace_mark(&workspace, REGION_SOLUTION, 3, 6);
    workspace_mark(&workspace, REGION_LINKS, 3, 8);
    workspace_mark(&workspace, REGION_NEAR, 6, 9);
    return workspace;
}

/* `expected` has an x for each vector that survives. */
static void check_survivors(Phase phase, const char *expected)
{
    Vec memory[SIZE] = {0};
    const Workspace workspace = laid_out(memory);
    workspace_enter(&workspace, phase);
    char found[SIZE + 1] = "";
    for (int i = 0; i < SIZE; i++)
        found[i] = isnan(memory[i][LANES - 1]) ? '.' : 'x';
    assert_string_equal(found, expected);
}

static void only_what_a_phase_keeps_survives(void **state)
{
    (void)state;
    check_survivors(PHASE_DRAW, "xx........");
    check_survivors(PHASE_DRIFT, "xx.xxx....");
    check_survivors(PHASE_PLAQUETTES, "xx....xxx.");
    check_survivors(PHASE_ACCEPT, "xx.xxxxx..");
}

static void regions_may_overlap_only_if_they_never_meet(void **state)
{
    (void)state;
    Workspace workspace = laid_out(NULL);
    assert_true(workspace_is_sound(&workspace));
    workspace_mark(&workspace, REGION_NEAR, 5, 9);
    assert_false(workspace_is_sound(&workspace));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_what_a_phase_keeps_survives),
        cmocka_unit_test(regions_may_overlap_only_if_they_never_meet),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
