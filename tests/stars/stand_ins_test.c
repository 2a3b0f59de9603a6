/* A stand-in declares its parameters itself, to say which it handles. They must not drift from the original's. */
#include "builtin.h"
#include "graph/registry.h"
#include "support/support.h"

static const char *declared(const OrrParam *param)
{
    return format("%s=%s in %s", param->name, param->value ? param->value : "nothing", param->unit ? param->unit : "1");
}

TEST(stand_ins_have_the_defaults_and_units_of_the_stars_that_they_replace)
{
    OrrRegistry *registry = registry_create(test_arena(), test_diagnostics());
    register_builtin_stars(registry);
    size_t compared = 0;
    for (size_t i = 0; i < registry->stars.count; i++) {
        const OrrStarClass *stand_in = registry->stars.items[i];
        const OrrStarClass *original = stand_in->replaces ? registry_star(registry, stand_in->replaces) : NULL;
        for (size_t k = 0; original && k < stand_in->params.count * original->params.count; k++) {
            const OrrParam *ours = &stand_in->params.items[k / original->params.count];
            const OrrParam *theirs = &original->params.items[k % original->params.count];
            if (!same(ours->name, theirs->name))
                continue;
            compared++;
            if (!same(declared(ours), declared(theirs)))
                fail_msg("%s has %s, but %s has %s", stand_in->name, declared(ours), original->name, declared(theirs));
        }
    }
    assert_true(compared > 0);
}
