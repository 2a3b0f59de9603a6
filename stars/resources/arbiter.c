/* Each resource offers its units to the waiting lines in order, up to the first that it has too few for: that one
 * reserves the rest. A line starts a job when it has offers from all its resources. Only what has changed is looked at
 * again. doc/resources.md gives the rules. */
#include "arbiter.h"

#include "bids.h"
#include "lines.h"
#include "preemption.h"

static void wake(Arbiter *self)
{
    if (!self->is_due)
        orr_wake_after(&self->star->arbitrate, 0, ORR_NO_TAG);
    self->is_due = true;
}

void arbiter_note_change(ResourceStar *resource)
{
    if (resource->needs_review || resource->candidates.count == 0)
        return;
    Arbiter *self = resource->arbiter;
    resource->needs_review = true;
    STAR_PUSH(self->star, self->unreviewed, resource);
    wake(self);
}

/* Lines fall dormant or wake up, which concerns their other resources too. */
void arbiter_note_shift(ResourceStar *resource)
{
    for (size_t i = 0; i < resource->candidates.count; i++) {
        const BidLine *line = resource->candidates.items[i]->line;
        for (size_t k = 0; k < line->activity->wants.count; k++)
            arbiter_note_change(line->candidacies[k].resource);
    }
}

/* Until they are placed, simultaneous jobs are ordered by their blocks' paths, and then as they came. */
void arbiter_note_arrival(Bid *bid)
{
    Arbiter *self = bid->activity->arbiter;
    bid->entry.order = (uint64_t)orr_block_index(orr_block(bid->activity)) << 32 | self->arrivals++;
    line_add(self->star, &self->newcomers, &bid->entry);
    wake(self);
}

/* ---- Offers ---- */

static void offer(Arbiter *self, Candidacy *candidacy)
{
    BidLine *line = candidacy->line;
    bool is_news = candidacy->offered_in != candidacy->resource->reviews - 1;
    candidacy->offered_in = candidacy->resource->reviews;
    if (is_news && !line->awaits_turn) {
        line->awaits_turn = true;
        line_add(self->star, &self->turns, &line->turn);
    }
}

/* It pauses at a line that awaits its turn: most likely that starts a job, and the rest need no look. */
static void go_on_reviewing(Arbiter *self, ResourceStar *resource)
{
    resource->paused_at = NULL;
    for (; resource->reviewed < resource->candidates.count; resource->reviewed++) {
        Candidacy *candidacy = resource->candidates.items[resource->reviewed];
        double missing = candidacy->amount - resource->unreserved;
        if (line_is_dormant(candidacy->line))
            continue;
        if (missing > 0 && !can_displace(resource, &candidacy->line->turn, missing))
            break;
        offer(self, candidacy);
        resource->unreserved -= candidacy->line->insists ? candidacy->amount : 0;
        if (candidacy->line->awaits_turn) {
            resource->paused_at = candidacy;
            resource->reviewed++;
            return;
        }
    }
    bool withholds = resource->reviewed < resource->candidates.count && free_units(resource) > 0;
    self->withholding_resources += withholds - resource->withholds;
    resource->withholds = withholds;
}

static void review(Arbiter *self, ResourceStar *resource)
{
    resource->needs_review = false;
    resource->reviews++;
    resource->reviewed = 0;
    resource->unreserved = free_units(resource);
    go_on_reviewing(self, resource);
}

static void start_first(BidLine *line)
{
    Bid *bid = first_bid(line);
    bid_leave_line(bid);
    make_room_for(bid);
    bid_start(bid);
}

static void take_turn(Arbiter *self, BidLine *line)
{
    Candidacy *end = line->candidacies + line->activity->wants.count;
    bool has_all = true, has_had_each = true;
    for (Candidacy *own = line->candidacies; own < end; own++) {
        bool is_offered = own->amount == 0 || own->offered_in == own->resource->reviews;
        own->has_had_offer |= is_offered;
        has_all &= is_offered;
        has_had_each &= own->has_had_offer;
    }
    if (has_all) {
        start_first(line);
    } else if (has_had_each && !line->insists) {
        line->insists = true;
        for (const Candidacy *own = line->candidacies; own < end; own++)
            arbiter_note_change(own->resource);
    } else {
        for (const Candidacy *own = line->candidacies; own < end; own++)
            if (own->resource->paused_at == own)
                go_on_reviewing(self, own->resource);
    }
}

/* Starts all the jobs that can, up to and including `last` if that is given. */
static void take_turns(Arbiter *self, const LineEntry *last)
{
    for (;;) {
        while (self->unreviewed.count > 0)
            review(self, self->unreviewed.items[--self->unreviewed.count]);
        LineEntry *next = line_first(&self->turns);
        if (!next || (last && goes_before(last, next)))
            return;
        BidLine *line = (BidLine *)line_remove(&self->turns, next);
        line->awaits_turn = false;
        take_turn(self, line);
    }
}

/* ---- Reservations must not cause a deadlock ---- */

/* Some job cannot start before one that holds units, and waits too, has gone on. */
static bool is_jammed(const Arbiter *self)
{
    for (size_t i = 0; i < self->resources.count; i++) {
        const ResourceStar *resource = self->resources.items[i];
        for (size_t k = 0; resource->stalled > 0 && k < resource->candidates.count; k++) {
            const Candidacy *candidacy = resource->candidates.items[k];
            if (candidacy->amount > resource->capacity - resource->stalled && !line_is_dormant(candidacy->line))
                return true;
        }
    }
    return false;
}

/* Of the lines whose jobs hold units, the first that only reservations keep from starting. */
static BidLine *find_held_up_holder(const Arbiter *self)
{
    BidLine *first = NULL;
    for (size_t i = 0; i < self->resources.count; i++) {
        const ResourceStar *resource = self->resources.items[i];
        for (size_t k = 0; resource->withholds && k < resource->candidates.count; k++) {
            BidLine *line = resource->candidates.items[k]->line;
            if (line->holds_units && (!first || goes_before(&line->turn, &first->turn)) && !line_is_dormant(line) &&
                bid_fits(first_bid(line)))
                first = line;
        }
    }
    return first;
}

static bool relieve_jam(Arbiter *self)
{
    BidLine *line = self->waiting_holders > 0 && self->withholding_resources > 0 ? find_held_up_holder(self) : NULL;
    if (!line || !is_jammed(self))
        return false;
    start_first(line);
    return true;
}

/* ---- Newcomers ---- */

static bool has_no_rival(const Bid *bid)
{
    for (size_t i = 0; i < bid->activity->wants.count; i++)
        if (bid->portions[i].amount > 0 && bid->activity->wants.items[i].resource->candidates.count > 0)
            return false;
    return true;
}

static void place(Arbiter *self, Bid *bid)
{
    bid->entry.order = self->bids++;
    if (has_no_rival(bid) && bid_fits(bid)) {
        bid_start(bid);
        return;
    }
    bid_join_line(bid);
    take_turns(self, &(LineEntry){bid->entry.rank, bid->entry.order});
    if (bid->state == BID_WAITING)
        bid_wait(bid);
}

void arbitrate(void *star, OrrTag unused)
{
    (void)unused;
    Arbiter *self = ((ActivityStar *)star)->arbiter;
    while (self->newcomers.count > 0)
        place(self, (Bid *)line_remove(&self->newcomers, line_first(&self->newcomers)));
    do
        take_turns(self, NULL);
    while (relieve_jam(self));
    self->arrivals = 0;
    self->is_due = false;
}
