/* Sorts jobs into lines, and keeps each resource's list of the lines that wait for it. */
#include "lines.h"

#include "arbiter.h"
#include "grants.h"
#include "resource.h"

#include <math.h>
#include <string.h>

/* ---- Which line ---- */

void refuse_request(const ActivityStar *self, const ResourceStar *resource, double amount, double held)
{
    void *star = (void *)self;
    orr_fail_as(self, "waits-for-ever", "needs",
                "a job that needs %.15g %s of %s%s would wait for ever, as %s has %s%.15g", amount, units_word(amount),
                orr_path(resource), held > 0 ? orr_format(star, ", besides the %.15g that it holds,", held) : "",
                orr_path(resource), resource->shifts.times.count ? "at most " : "", resource->most);
}

static _Noreturn void refuse_shifts(ActivityStar *self, const BidLine *line)
{
    const char *names = "";
    for (const Candidacy *own = line->candidacies; own < line->candidacies + self->wants.count; own++)
        if (own->least_capacity > 0 && own->resource->shifts.times.count)
            names = orr_format(self, "%s%s%s", names, *names ? " and " : "", orr_path(own->resource));
    orr_fail_as(self, "waits-for-ever", "needs",
                "a job would wait for ever, as the shifts of %s never have enough units at the same time", names);
}

static bool is_same_line(const BidLine *a, const BidLine *b, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (a->candidacies[i].least_capacity != b->candidacies[i].least_capacity)
            return false;
    return a->holds_units == b->holds_units;
}

static void describe_line(ActivityStar *self, BidLine *line, const Portion *portions, OrrParticle *job)
{
    line->holds_units = job && stakes_of(self->arbiter, job);
    for (size_t i = 0; i < self->wants.count; i++) {
        ResourceStar *resource = self->wants.items[i].resource;
        double amount = lacking(&portions[i]), held = job && amount > 0 ? grants_total(job, resource) : 0;
        double least = amount > 0 ? resource_least_capacity(resource, amount + held) : 0;
        if (isnan(least))
            refuse_request(self, resource, amount, held);
        line->holds_units |= portions[i].is_held;
        line->candidacies[i] = (Candidacy){line, resource, least};
    }
}

BidLine *line_for(ActivityStar *self, const Portion *portions, OrrParticle *job)
{
    size_t count = self->wants.count;
    if (!self->unused_line)
        self->unused_line = orr_alloc(self, 1, sizeof(BidLine) + count * sizeof(Candidacy));
    BidLine *line = self->unused_line;
    describe_line(self, line, portions, job);
    for (size_t i = 0; i < self->lines.count; i++)
        if (is_same_line(self->lines.items[i], line, count))
            return self->lines.items[i];
    if (!shifts_ever_meet(line->candidacies, count))
        refuse_shifts(self, line);
    line->activity = self;
    self->unused_line = NULL;
    STAR_PUSH(self, self->lines, line);
    return line;
}

bool line_is_dormant(const BidLine *line)
{
    for (const Candidacy *own = line->candidacies; own < line->candidacies + line->activity->wants.count; own++)
        if (own->resource->capacity < own->least_capacity)
            return true;
    return false;
}

/* ---- A line among its resources' candidates ---- */

/* How many of them go before it. */
static size_t place_among(const ResourceStar *resource, const BidLine *line)
{
    size_t low = 0;
    for (size_t high = resource->candidates.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (goes_before(&resource->candidates.items[middle]->line->turn, &line->turn))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void stand(BidLine *line)
{
    const Bid *first = first_bid(line);
    line->turn.rank = first->entry.rank;
    line->turn.order = first->entry.order;
    line->insists = false;
    for (size_t i = 0; i < line->activity->wants.count; i++) {
        Candidacy *own = &line->candidacies[i];
        ResourceStar *resource = own->resource;
        *own = (Candidacy){line, resource, own->least_capacity, lacking(&first->portions[i])};
        if (own->amount == 0)
            continue;
        STAR_RESERVE(resource, resource->candidates);
        size_t place = place_among(resource, line);
        Candidacy **at = resource->candidates.items + place;
        memmove((void *)(at + 1), (void *)at, (resource->candidates.count++ - place) * sizeof *at);
        *at = own;
        arbiter_note_change(resource);
    }
}

static void stand_down(BidLine *line)
{
    if (line->awaits_turn)
        line_remove(&line->activity->arbiter->turns, &line->turn);
    line->awaits_turn = false;
    for (const Candidacy *own = line->candidacies; own < line->candidacies + line->activity->wants.count; own++) {
        if (own->amount == 0)
            continue;
        ResourceStar *resource = own->resource;
        arbiter_note_change(resource);
        size_t place = place_among(resource, line);
        Candidacy **at = resource->candidates.items + place;
        memmove((void *)at, (void *)(at + 1), (--resource->candidates.count - place) * sizeof *at);
    }
}

/* ---- Joining and leaving ---- */

static void count_waiting(const Bid *bid, double change)
{
    ActivityStar *self = bid->activity;
    OrrTime now = orr_now(self);
    ledger_add_waiting(&self->ledger, bid->entry.job->job_class, now, change);
    for (size_t i = 0; i < self->wants.count; i++) {
        ResourceStar *resource = self->wants.items[i].resource;
        if (bid->portions[i].is_held)
            resource->stalled += change * bid->portions[i].amount;
        else if (bid->portions[i].amount > 0)
            orr_level_add(&resource->waiting, now, change);
    }
    if (bid->line->holds_units) {
        self->arbiter->waiting_holders += (int64_t)change;
        grants_note_waiting(self->arbiter, bid->entry.job, change > 0);
    }
}

void bid_join_line(Bid *bid)
{
    BidLine *line = bid->line;
    const Bid *first = first_bid(line);
    bool goes_first = !first || goes_before(&bid->entry, &first->entry);
    if (first && goes_first)
        stand_down(line);
    bid->state = BID_WAITING;
    line_add(bid->activity, &line->bids, &bid->entry);
    count_waiting(bid, 1);
    if (goes_first)
        stand(line);
}

void bid_leave_line(Bid *bid)
{
    BidLine *line = bid->line;
    bool was_first = bid == first_bid(line);
    if (was_first)
        stand_down(line);
    line_remove(&line->bids, &bid->entry);
    count_waiting(bid, -1);
    if (was_first && line->bids.count > 0)
        stand(line);
}
