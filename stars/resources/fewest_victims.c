/* Branch and bound, which picks the most urgent victim first. If one resource is short, its first descent is the best.
 * With several the problem is that of set cover, so the search is limited, and keeps the best that it has found. */
#include "fewest_victims.h"

#include "bids.h"

#include <math.h>
#include <stdlib.h>

/* A call takes a step for each victim that is chosen, so the depth stays near the root of this. */
enum { MOST_STEPS = 1000000 };

/* A job that may be displaced. */
typedef struct {
    Bid *bid;
    size_t needs;
    double *yields; /* what it frees of each shortfall */
    double total;
} VictimProspect;

typedef struct VictimSets {
    Arbiter *arbiter;
    VECTOR(VictimProspect)
    prospects; /* the most urgent first; among equals, those that yield most, and then the latest */
    VECTOR(double) yields;
    VECTOR(double) reserves; /* for each prospect and need: the yields of that one and all after it */
    VECTOR(Bid *) chosen;    /* in the order of `prospects` */
    size_t needs, short_needs;
    double missing[MOST_NEEDS], largest[MOST_NEEDS];
    int64_t steps_left;
} VictimSets;

static double rank_at(const VictimSets *self, size_t index)
{
    return self->prospects.items[index].bid->entry.rank;
}

/* ---- Who may be displaced ---- */

static int by_urgency(const void *left, const void *right)
{
    const LineEntry *a = &(*(Bid *const *)left)->entry, *b = &(*(Bid *const *)right)->entry;
    return goes_before(b, a) - goes_before(a, b);
}

/* 0 if one is as good a victim as the other. */
static int by_worth(const VictimProspect *a, const VictimProspect *b)
{
    if (a->bid->entry.rank != b->bid->entry.rank)
        return a->bid->entry.rank < b->bid->entry.rank ? -1 : 1;
    if (a->total != b->total)
        return a->total > b->total ? -1 : 1;
    for (size_t i = 0; i < a->needs; i++)
        if (a->yields[i] != b->yields[i])
            return a->yields[i] > b->yields[i] ? -1 : 1;
    return 0;
}

static int by_worth_and_arrival(const void *left, const void *right)
{
    const VictimProspect *a = left, *b = right;
    int order = by_worth(a, b);
    return order ? order : by_urgency((const void *)&b->bid, (const void *)&a->bid);
}

/* A job is listed with the first short resource that it has. None is more urgent than the present victims. */
static void list_prospects(VictimSets *self, const Bid *bid)
{
    const Need *wants = bid->activity->wants.items;
    self->prospects.count = self->yields.count = 0;
    for (size_t i = 0; i < self->needs; i++) {
        const RankedLine *running = &wants[i].resource->running;
        for (size_t at = 0; self->missing[i] > 0 && at < running->count; at++) {
            VictimProspect prospect = {((const Portion *)running->items[at])->bid, self->needs};
            bool is_new = prospect.bid->entry.rank >= self->arbiter->victims.items[0]->entry.rank;
            for (size_t k = 0; k < i; k++)
                is_new &= self->missing[k] == 0 || bid_units_of(prospect.bid, wants[k].resource) == 0;
            for (size_t k = 0; is_new && k < self->needs; k++) {
                double yield = fmin(bid_units_of(prospect.bid, wants[k].resource), self->missing[k]);
                STAR_PUSH(self->arbiter->star, self->yields, yield);
                prospect.total += yield;
                self->largest[k] = fmax(self->largest[k], yield);
            }
            if (is_new)
                STAR_PUSH(self->arbiter->star, self->prospects, prospect);
        }
    }
}

static void sort_prospects(VictimSets *self)
{
    size_t count = self->prospects.count, needs = self->needs;
    for (size_t i = 0; i < count; i++)
        self->prospects.items[i].yields = self->yields.items + i * needs;
    qsort(self->prospects.items, count, sizeof(VictimProspect), by_worth_and_arrival);
    self->reserves.count = 0;
    for (size_t i = 0; i < count * needs; i++)
        STAR_PUSH(self->arbiter->star, self->reserves, self->prospects.items[i / needs].yields[i % needs]);
    for (size_t i = (count - 1) * needs; i-- > 0;)
        self->reserves.items[i] += self->reserves.items[i + needs];
}

/* ---- The search ---- */

/* Whether this prospect and all after it would be enough. */
static bool suffice_from(const VictimSets *self, size_t index)
{
    for (size_t k = 0; k < self->needs; k++)
        if (self->reserves.items[index * self->needs + k] < self->missing[k])
            return false;
    return true;
}

/* The first prospect, from this one on, with the lowest priority that the next victim can have. */
static size_t first_to_try(const VictimSets *self, size_t from)
{
    size_t last = from;
    for (size_t beyond = self->prospects.count; last + 1 < beyond;) {
        size_t middle = last + (beyond - last) / 2;
        *(suffice_from(self, middle) ? &last : &beyond) = middle;
    }
    while (from < last) {
        size_t middle = from + (last - from) / 2;
        if (rank_at(self, middle) < rank_at(self, last))
            from = middle + 1;
        else
            last = middle;
    }
    return from;
}

/* So many more at least. */
static size_t victims_lacking(const VictimSets *self)
{
    double count = 0;
    for (size_t k = 0; k < self->needs; k++)
        count = self->missing[k] > 0 ? fmax(count, ceil(self->missing[k] / self->largest[k])) : count;
    return (size_t)count;
}

/* Whether the chosen would beat the best so far, with so many more of the lowest priority. */
static bool may_improve(VictimSets *self, size_t more)
{
    const Arbiter *arbiter = self->arbiter;
    size_t count = self->chosen.count + more;
    self->steps_left -= (int64_t)(count + self->needs);
    for (size_t i = 0; i < count && i < arbiter->victims.count; i++) {
        double rank =
            i < self->chosen.count ? self->chosen.items[i]->entry.rank : rank_at(self, self->prospects.count - 1);
        if (rank != arbiter->victims.items[i]->entry.rank)
            return rank > arbiter->victims.items[i]->entry.rank;
    }
    return count < arbiter->victims.count;
}

static void add_to_missing(VictimSets *self, const VictimProspect *prospect, double sign)
{
    for (size_t k = 0; k < self->needs; k++)
        self->missing[k] += sign * prospect->yields[k];
}

/* The prospects from this one on are enough. */
static void complete_set(VictimSets *self, size_t from)
{
    size_t more = victims_lacking(self);
    if (!may_improve(self, more))
        return;
    if (more == 0) {
        self->arbiter->victims.count = 0;
        for (size_t i = 0; i < self->chosen.count; i++)
            STAR_PUSH(self->arbiter->star, self->arbiter->victims, self->chosen.items[i]);
        return;
    }
    size_t first = first_to_try(self, from);
    for (size_t i = first; i < self->prospects.count && suffice_from(self, i) && self->steps_left-- > 0; i++) {
        const VictimProspect *prospect = &self->prospects.items[i];
        if (i > first && by_worth(prospect - 1, prospect) == 0)
            continue;
        STAR_PUSH(self->arbiter->star, self->chosen, prospect->bid);
        add_to_missing(self, prospect, -1);
        complete_set(self, i + 1);
        add_to_missing(self, prospect, 1);
        self->chosen.count--;
        if (self->short_needs == 1)
            return;
    }
}

/* True of one victim, and of those that have the lowest priority at the only resource that is short. */
static bool are_surely_best(const Bid *bid, size_t short_needs)
{
    const Arbiter *arbiter = bid->activity->arbiter;
    const Bid *most_urgent = arbiter->victims.items[0];
    for (size_t i = 0; short_needs == 1 && i < bid->activity->wants.count; i++)
        if (bid_shortfall(bid, i) > 0 &&
            line_first(&bid->activity->wants.items[i].resource->running)->rank == -most_urgent->entry.rank)
            return true;
    return arbiter->victims.count == 1;
}

void improve_victims(const Bid *bid)
{
    Arbiter *arbiter = bid->activity->arbiter;
    if (!arbiter->victim_sets)
        arbiter->victim_sets = orr_alloc(arbiter->star, 1, sizeof(VictimSets));
    VictimSets *self = arbiter->victim_sets;
    self->arbiter = arbiter;
    self->needs = bid->activity->wants.count;
    self->short_needs = 0;
    self->steps_left = MOST_STEPS;
    for (size_t i = 0; i < self->needs; i++) {
        self->missing[i] = bid_shortfall(bid, i);
        self->short_needs += self->missing[i] > 0;
        self->largest[i] = 0;
    }
    qsort((void *)arbiter->victims.items, arbiter->victims.count, sizeof(Bid *), by_urgency);
    if (are_surely_best(bid, self->short_needs))
        return;
    list_prospects(self, bid);
    sort_prospects(self);
    complete_set(self, 0);
}
