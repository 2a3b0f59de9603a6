#include "kernel/ties.h"

#include "kernel/reporting.h"
#include "kernel/run_state.h"

void tie_add(Run *run, Tie tie)
{
    PUSH(&run->region->arena, run->ties, tie);
}

void orr_keep_together(void *star, const OrrBlock *other)
{
    require_setup(star, "orr_keep_together");
    if (!other || !other->star)
        orr_fail(star, NULL, "it gave orr_keep_together() a block that is no star");
    tie_add(run_of(star), (Tie){block_of(star)->index, other->index, TIE_SHARES});
    tie_add(run_of(star), (Tie){other->index, block_of(star)->index, TIE_SHARES});
}

TiedStars ties_by_star(const Run *run, unsigned kinds, bool backwards, Arena *arena)
{
    size_t count = run->graph->stars.count;
    TiedStars tied = {ARENA_NEW(arena, size_t, count + 1), ARENA_NEW(arena, size_t, run->ties.count)};
    for (size_t i = 0; i < run->ties.count; i++) {
        const Tie *tie = &run->ties.items[i];
        tied.first[backwards ? tie->to : tie->from] += (tie->kind & kinds) != 0;
    }
    for (size_t star = 1; star <= count; star++)
        tied.first[star] += tied.first[star - 1];
    for (size_t i = run->ties.count; i-- > 0;) {
        const Tie *tie = &run->ties.items[i];
        if (tie->kind & kinds)
            tied.stars[--tied.first[backwards ? tie->to : tie->from]] = backwards ? tie->from : tie->to;
    }
    return tied;
}

/* A depth-first walk from each star in turn. It gives the order in which the stars are left, and for each the star from
 * which the walk that reached it began. */
static void walk(const Run *run, TiedStars tied, size_t *order, size_t *roots, Arena *arena)
{
    size_t count = run->graph->stars.count, left = 0;
    size_t *next = arena_copy(arena, tied.first, count, sizeof *next), *stack = ARENA_NEW(arena, size_t, count);
    bool *is_reached = ARENA_NEW(arena, bool, count);
    for (size_t root = 0; root < count; root++) {
        size_t depth = !is_reached[root];
        stack[0] = root;
        while (depth) {
            size_t star = stack[depth - 1];
            is_reached[star] = true;
            roots[star] = root;
            if (next[star] == tied.first[star + 1])
                order[left++] = stack[--depth];
            else if (!is_reached[tied.stars[next[star]++]])
                stack[depth++] = tied.stars[next[star] - 1];
        }
    }
}

size_t *ties_leaders(const Run *run, Arena *arena)
{
    size_t count = run->graph->stars.count, *leaders = ARENA_NEW(arena, size_t, count);
    walk(run, ties_by_star(run, TIE_SHARES, false, arena), ARENA_NEW(arena, size_t, count), leaders, arena);
    return leaders;
}

size_t *ties_read_stars_first(const Run *run, Arena *arena)
{
    size_t count = run->graph->stars.count, *order = ARENA_NEW(arena, size_t, count);
    walk(run, ties_by_star(run, TIE_READS, true, arena), order, ARENA_NEW(arena, size_t, count), arena);
    return order;
}
