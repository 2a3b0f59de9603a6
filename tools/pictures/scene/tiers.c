/* Fat trees and leaf-spines, which are known by their shape alone: counted in hops from the lowest tier, every link
 * joins one tier to the next, and two nodes of the second serve either the same nodes of the first or none in common.
 */
#include "placement.h"

#include <string.h>

typedef struct {
    const Placement *placement;
    Arena *arena;
    Neighbours *neighbours;
    size_t *tiers; /* by node, counted from 1 */
    size_t *order; /* the nodes, lowest tier first */
    size_t tier_count;
} Tiers;

/* From the nodes that are in tier 1. False if some are not reached, or a link stays in its tier. */
static bool count_up(Tiers *self)
{
    size_t count = 0;
    for (size_t i = 0; i < self->placement->count; i++)
        if (self->tiers[i])
            self->order[count++] = i;
    for (size_t taken = 0; taken < count; taken++) {
        size_t node = self->order[taken];
        self->tier_count = self->tiers[node];
        for (size_t i = 0; i < self->neighbours[node].count; i++) {
            size_t next = self->neighbours[node].items[i];
            if (self->tiers[next] == self->tiers[node])
                return false;
            if (!self->tiers[next]) {
                self->tiers[next] = self->tiers[node] + 1;
                self->order[count++] = next;
            }
        }
    }
    return count == self->placement->count;
}

static bool have_same_neighbours(const Tiers *self, size_t one, size_t other)
{
    const Neighbours *a = &self->neighbours[one], *b = &self->neighbours[other];
    return a->count == b->count && (!a->count || !memcmp(a->items, b->items, a->count * sizeof *a->items));
}

/* Whether the lowest nodes that share one neighbour share all, and there is a choice of ways. */
static bool is_fabric(const Tiers *self)
{
    size_t count = self->placement->count, ends = 0, *served = ARENA_NEW(self->arena, size_t, count);
    for (size_t node = 0; node < count; node++) {
        ends += self->neighbours[node].count;
        for (size_t i = 0; self->tiers[node] == 1 && i < self->neighbours[node].count; i++) {
            size_t *first = &served[self->neighbours[node].items[i]];
            if (*first && !have_same_neighbours(self, *first - 1, node))
                return false;
            *first = node + 1;
        }
    }
    size_t lowest = 0, second = 0;
    for (size_t node = 0; node < count; node++) {
        lowest += self->tiers[node] == 1;
        second += self->tiers[node] == 2;
    }
    return count > 4 && ends / 2 >= count && lowest >= second && second > 1;
}

/* The lowest are those with the fewest links; or, where all have as many, those that are like the first. */
static bool find_tiers(Tiers *self)
{
    size_t count = self->placement->count, fewest = SIZE_MAX, most = 0;
    self->neighbours = placement_neighbours(self->placement, self->arena);
    self->tiers = ARENA_NEW(self->arena, size_t, count);
    self->order = ARENA_NEW(self->arena, size_t, count);
    for (size_t i = 0; i < count; i++) {
        fewest = self->neighbours[i].count < fewest ? self->neighbours[i].count : fewest;
        most = self->neighbours[i].count > most ? self->neighbours[i].count : most;
    }
    for (size_t i = 0; i < count; i++)
        self->tiers[i] = fewest < most ? self->neighbours[i].count == fewest : have_same_neighbours(self, 0, i);
    return count_up(self) && is_fabric(self);
}

bool placement_has_tiers(const Placement *placement)
{
    SCRATCH_ARENA(scratch);
    return find_tiers(&(Tiers){placement, &scratch});
}

typedef struct {
    double key;
    size_t node;
} Seat;

static int by_key(const void *a, const void *b)
{
    const Seat *one = a, *other = b;
    return one->key != other->key ? (one->key < other->key ? -1 : 1) : one->node < other->node ? -1 : 1;
}

/* Numbers the lowest nodes beneath this one, so that those of one pod stand together. */
static void number_beneath(const Tiers *self, size_t node, bool *is_seen, double *next)
{
    VECTOR(size_t) stack = {0};
    PUSH(self->arena, stack, node);
    while (stack.count) {
        node = stack.items[--stack.count];
        if (is_seen[node])
            continue;
        is_seen[node] = true;
        if (self->tiers[node] == 1)
            self->placement->spots[node].x = (*next)++;
        for (size_t i = self->neighbours[node].count; i-- > 0;)
            if (self->tiers[self->neighbours[node].items[i]] < self->tiers[node])
                PUSH(self->arena, stack, self->neighbours[node].items[i]);
    }
}

/* Evenly over the width, in the order of the mean places of their neighbours beneath. */
static void seat_tier(const Tiers *self, const size_t *nodes, size_t count, double width)
{
    Spot *spots = self->placement->spots;
    Seat *seats = ARENA_NEW(self->arena, Seat, count);
    for (size_t i = 0; i < count; i++) {
        const Neighbours *around = &self->neighbours[nodes[i]];
        double sum = 0, beneath = 0;
        for (size_t k = 0; k < around->count; k++) {
            bool is_beneath = self->tiers[around->items[k]] < self->tiers[nodes[i]];
            sum += is_beneath ? spots[around->items[k]].x : 0;
            beneath += is_beneath;
        }
        seats[i] = (Seat){sum / beneath, nodes[i]};
    }
    sort(seats, count, sizeof *seats, by_key);
    for (size_t i = 0; i < count; i++)
        spots[seats[i].node].x =
            (width - 1) / 2 + ((double)i - (double)(count - 1) / 2) * fmax(1, width / (double)count);
}

bool placement_in_tiers(Placement *placement)
{
    SCRATCH_ARENA(scratch);
    Tiers self = {placement, &scratch};
    if (!find_tiers(&self))
        return false;
    size_t count = placement->count;
    bool *is_seen = ARENA_NEW(&scratch, bool, count);
    double width = 0;
    for (size_t tier = self.tier_count; tier > 0; tier--)
        for (size_t node = 0; node < count; node++)
            if (self.tiers[node] == tier)
                number_beneath(&self, node, is_seen, &width);
    double rise = fmax(1.8, 0.42 * width / (double)(self.tier_count - 1));
    for (size_t first = 0, end = 0; first < count; first = end) {
        size_t tier = self.tiers[self.order[first]];
        for (; end < count && self.tiers[self.order[end]] == tier; end++)
            placement->spots[self.order[end]].y = rise * (double)(tier - 1);
        if (tier > 1)
            seat_tier(&self, &self.order[first], end - first, width);
    }
    return true;
}
