#include "study/each.h"

static void choose_slots(Results *results, const Plan *plan, Arena *scratch)
{
    results->each = ARENA_NEW(&results->arena, EachValues *, plan->slots);
    for (Selection selection = {plan->catalog, plan->options->show, {scratch}}; selection_next(&selection);)
        results->each[selection.metric.slot] = ARENA_NEW(&results->arena, EachValues, 1);
}

void each_add(Results *results, const Plan *plan, const double *readings)
{
    if (!plan->options->keeps_each)
        return;
    SCRATCH_ARENA(scratch);
    if (!results->each)
        choose_slots(results, plan, &scratch);
    double *slots = ARENA_NEW(&scratch, double, plan->slots);
    memcpy(slots, readings, plan->readings * sizeof *slots);
    catalog_derive(plan->catalog, slots);
    for (size_t slot = 0; slot < plan->slots; slot++)
        if (results->each[slot])
            PUSH(&results->arena, *results->each[slot], slots[slot]);
}

OrrList results_each(const Results *results, size_t slot)
{
    const EachValues *each = results->each ? results->each[slot] : NULL;
    return each ? (OrrList){each->items, each->count} : (OrrList){0};
}
