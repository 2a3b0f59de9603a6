/* Chooses whom to displace. A resource's `running` is a heap whose rank is the priority, so a search of it can stop
 * wherever jobs are too urgent. */
#include "preemption.h"

#include "bids.h"
#include "fewest_victims.h"

#include <math.h>

/* NULL if there is none there, or its priority is not below this. */
static const Portion *portion_below(const ResourceStar *resource, size_t position, double priority)
{
    const RankedLine *heap = &resource->running;
    return position < heap->count && heap->items[position]->rank < priority ? (const Portion *)heap->items[position]
                                                                            : NULL;
}

/* What is still missing, once the jobs from this position down have given theirs. */
static double still_missing(const ResourceStar *resource, size_t position, double priority, double amount)
{
    const Portion *portion = amount > 0 ? portion_below(resource, position, priority) : NULL;
    if (!portion)
        return amount;
    amount = still_missing(resource, 2 * position + 1, priority, amount - portion->amount);
    return still_missing(resource, 2 * position + 2, priority, amount);
}

bool can_displace(const ResourceStar *resource, const LineEntry *urgent, double amount)
{
    return still_missing(resource, 0, -urgent->rank, amount) <= 0;
}

/* How many of the units that the bid is short of would come from the victim. */
static double yield_of(const Bid *victim, const Bid *bid)
{
    double yield = 0;
    for (size_t i = 0; i < bid->activity->wants.count; i++)
        yield += fmin(bid_shortfall(bid, i), bid_units_of(victim, bid->activity->wants.items[i].resource));
    return yield;
}

typedef struct {
    const Bid *bid;
    const ResourceStar *resource;
    double most_yield; /* that any job can have */
    const Portion *best;
    double best_yield;
} VictimSearch;

/* Among the least urgent: the one that yields most, and then the one that came last. */
static void search_victims(VictimSearch *search, size_t position)
{
    const Portion *portion = portion_below(search->resource, position, search->resource->running.items[0]->rank + 1);
    bool goes_first = portion && (!search->best || goes_before(&portion->entry, &search->best->entry));
    if (!portion || (!goes_first && search->best_yield == search->most_yield))
        return;
    double yield = yield_of(portion->bid, search->bid);
    if (yield > search->best_yield || (yield == search->best_yield && goes_first)) {
        search->best = portion;
        search->best_yield = yield;
    }
    search_victims(search, 2 * position + 1);
    search_victims(search, 2 * position + 2);
}

/* NULL once the bid fits. */
static Bid *next_victim(const Bid *bid)
{
    VictimSearch search = {bid};
    for (size_t i = 0; i < bid->activity->wants.count; i++) {
        const ResourceStar *resource = bid->activity->wants.items[i].resource;
        if (bid_shortfall(bid, i) > 0 &&
            (!search.resource || goes_before(line_first(&resource->running), line_first(&search.resource->running))))
            search.resource = resource;
    }
    if (!search.resource)
        return NULL;
    const LineEntry *least_urgent = line_first(&search.resource->running);
    for (size_t i = 0; i < bid->activity->wants.count; i++)
        search.most_yield +=
            fmin(bid_shortfall(bid, i), *largest_portion(bid->activity->wants.items[i].resource, least_urgent));
    search_victims(&search, 0);
    return search.best ? search.best->bid : NULL;
}

/* Lists the least urgent jobs that are enough, and leaves them at work. A later one may yield so much that an earlier
 * one can be spared. */
static void choose_least_urgent(Arbiter *arbiter, const Bid *bid)
{
    for (Bid *victim; (victim = next_victim(bid));) {
        bid_yield_units(victim);
        STAR_PUSH(arbiter->star, arbiter->victims, victim);
    }
    Bid **victims = arbiter->victims.items;
    size_t first = arbiter->victims.count;
    for (size_t i = first; i-- > 0;) {
        bid_take_units(victims[i]);
        if (bid_fits(bid))
            continue;
        bid_yield_units(victims[i]);
        victims[--first] = victims[i];
    }
    arbiter->victims.count -= first;
    for (size_t i = 0; i < arbiter->victims.count; i++)
        bid_take_units(victims[i] = victims[first + i]);
}

void make_room_for(const Bid *bid)
{
    if (bid_fits(bid))
        return;
    Arbiter *arbiter = bid->activity->arbiter;
    choose_least_urgent(arbiter, bid);
    improve_victims(bid);
    while (arbiter->victims.count > 0) {
        Bid *victim = arbiter->victims.items[--arbiter->victims.count];
        bid_yield_units(victim);
        bid_displace(victim);
    }
}
