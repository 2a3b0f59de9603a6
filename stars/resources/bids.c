/* Jobs arrive, wait or give up, work, and leave with what they keep. */
#include "bids.h"

#include "arbiter.h"
#include "grants.h"
#include "lines.h"
#include "resource.h"

#include <math.h>

double draw_units(const void *star, const char *param, const OrrClassRandom *amount, const OrrParticle *job,
                  double otherwise)
{
    if (!amount->of)
        return otherwise;
    double units = orr_draw_for(&amount->of[job->job_class], job);
    if (fabs(units - round(units)) > 1e-9)
        orr_fail_as(star, "out-of-range", param, "'%s' gave %g units, which is no whole number; use ceil() or round()",
                    param, units);
    return round(units);
}

/* ---- Arriving ---- */

static Bid *create_bid(ActivityStar *self, OrrParticle *job)
{
    Bid *bid = self->spare_bids ? (Bid *)self->spare_bids
                                : orr_alloc(self, 1, sizeof(Bid) + self->wants.count * sizeof(Portion));
    self->spare_bids = bid->entry.next_spare;
    *bid = (Bid){{.job = job, .deadline = ORR_NEVER, .since = job->entered}, self, BID_NEW};
    return bid;
}

/* Gives the job. */
static OrrParticle *end_bid(Bid *bid)
{
    if (bid->entry.listing)
        job_index_remove(&bid->activity->cancellable, bid->entry.listing);
    bid->state = BID_ENDED;
    bid->entry.next_spare = bid->activity->spare_bids;
    bid->activity->spare_bids = &bid->entry;
    return bid->entry.job;
}

void bid_receive(void *star, OrrParticle *job)
{
    ActivityStar *self = star;
    job->entered = orr_now(self);
    ledger_arrive(&self->ledger, job->job_class, job->entered);
    Bid *bid = create_bid(self, job);
    for (size_t i = 0; i < self->wants.count; i++) {
        const Need *need = &self->wants.items[i];
        double amount = 0;
        for (size_t k = 0; k < need->amounts.count; k++)
            amount += draw_units(self, "needs", need->amounts.items[k], job, 1);
        bid->portions[i].bid = bid;
        bid->portions[i].amount = amount;
        bid->portions[i].is_held = false;
        if (amount > 0 && need->resource->discipline == BY_PRIORITY)
            bid->entry.rank = -(double)job->priority;
    }
    bid->line = line_for(self, bid->portions, job);
    if (self->cancels)
        bid->entry.listing =
            job_index_add(self, &self->cancellable, cancel_key(&self->cancel_by, job), (OrrTag){.pointer = bid});
    arbiter_note_arrival(bid);
}

/* ---- Units ---- */

bool bid_fits(const Bid *bid)
{
    for (size_t i = 0; i < bid->activity->wants.count; i++) {
        double amount = lacking(&bid->portions[i]);
        if (amount > 0 && amount > free_units(bid->activity->wants.items[i].resource))
            return false;
    }
    return true;
}

double bid_shortfall(const Bid *bid, size_t need)
{
    double amount = lacking(&bid->portions[need]);
    return amount > 0 ? fmax(amount - free_units(bid->activity->wants.items[need].resource), 0) : 0;
}

double bid_units_of(const Bid *bid, const ResourceStar *resource)
{
    for (size_t i = 0; i < bid->activity->wants.count; i++)
        if (bid->activity->wants.items[i].resource == resource)
            return bid->portions[i].amount;
    return 0;
}

void bid_take_units(Bid *bid)
{
    for (size_t i = 0; i < bid->activity->wants.count; i++) {
        Portion *portion = &bid->portions[i];
        ResourceStar *resource = bid->activity->wants.items[i].resource;
        if (lacking(portion) == 0)
            continue;
        resource_lend(resource, portion->amount);
        portion->is_held = true;
        if (!resource->preemptive)
            continue;
        portion->entry.rank = -bid->entry.rank;
        double *largest = largest_portion(resource, &portion->entry);
        *largest = portion->amount > *largest ? portion->amount : *largest;
        portion->entry.order = UINT64_MAX - bid->entry.order;
        line_add(resource, &resource->running, &portion->entry);
    }
}

static void give_back(ResourceStar *resource, Portion *portion, double kept)
{
    if (resource->preemptive)
        line_remove(&resource->running, &portion->entry);
    portion->is_held = false;
    resource_lend(resource, kept - portion->amount);
}

void bid_yield_units(Bid *bid)
{
    for (size_t i = 0; i < bid->activity->wants.count; i++)
        if (bid->portions[i].is_held && bid->activity->wants.items[i].resource->preemptive)
            give_back(bid->activity->wants.items[i].resource, &bid->portions[i], 0);
}

void refuse_keeping(const ActivityStar *self, const ResourceStar *resource, double kept, double taken)
{
    orr_fail_as(self, "out-of-range", "keeps", "a job is to keep %.15g %s of %s, but takes only %.15g", kept,
                units_word(kept), orr_path(resource), taken);
}

static double amount_kept(const Bid *bid, size_t index)
{
    ActivityStar *self = bid->activity;
    const Need *need = &self->wants.items[index];
    double taken = bid->portions[index].amount, kept = 0;
    for (size_t i = 0; i < need->kept.count; i++) {
        if (!need->kept.items[i]->of)
            return taken;
        kept += draw_units(self, "keeps", need->kept.items[i], bid->entry.job, taken);
    }
    if (kept > taken)
        refuse_keeping(self, need->resource, kept, taken);
    return is_acquire(self) ? taken : kept;
}

/* ---- Waiting ---- */

static void lose(Bid *bid, LossCause cause, OrrOutput *output)
{
    ActivityStar *self = bid->activity;
    if (bid->state == BID_WAITING)
        bid_leave_line(bid);
    ledger_lose(&self->ledger, bid->entry.job->job_class, orr_now(self), cause);
    for (size_t i = 0; i < self->wants.count; i++)
        if (bid->portions[i].is_held)
            give_back(self->wants.items[i].resource, &bid->portions[i], 0);
    orr_drop(self, output, end_bid(bid));
}

static void set_deadline(Bid *bid, OrrTimer *timer, OrrTime delay)
{
    bid->entry.deadline = orr_time_add(orr_now(bid->activity), delay);
    orr_wake_after(timer, delay, (OrrTag){.pointer = bid});
}

void bid_wait(Bid *bid)
{
    ActivityStar *self = bid->activity;
    const OrrParticle *job = bid->entry.job;
    if (self->ledger.all.waiting.value > (double)self->buffer)
        lose(bid, NO_ROOM, &self->dropped);
    else if (self->patience.of)
        set_deadline(bid, &self->renege, orr_draw_time_for(&self->patience.of[job->job_class], job));
}

/* A timer is never withdrawn, so it may find its bid in another state, or in use for another job. */
static bool is_due(const Bid *bid, BidState state)
{
    return bid->state == state && bid->entry.deadline == orr_now(bid->activity);
}

void bid_renege(void *star, OrrTag tag)
{
    ActivityStar *self = star;
    if (is_due(tag.pointer, BID_WAITING))
        lose(tag.pointer, RENEGED, &self->abandoned);
}

/* ---- Working ---- */

static void leave(Bid *bid)
{
    ActivityStar *self = bid->activity;
    OrrParticle *job = bid->entry.job;
    for (size_t i = 0; i < self->wants.count; i++) {
        double kept = amount_kept(bid, i);
        if (bid->portions[i].is_held)
            give_back(self->wants.items[i].resource, &bid->portions[i], kept);
        if (kept > 0)
            grants_add(job, self->wants.items[i].resource, kept);
    }
    ledger_depart(&self->ledger, job->job_class, job->entered, orr_now(self));
    orr_send(&self->out, end_bid(bid));
}

/* A job that may be displaced may wait again, so its wait is counted when it is done. */
void bid_start(Bid *bid)
{
    ActivityStar *self = bid->activity;
    LineEntry *entry = &bid->entry;
    OrrTime now = orr_now(self);
    bid_take_units(bid);
    entry->waited += now - entry->since;
    entry->since = now;
    if (!self->may_be_displaced)
        ledger_count_wait(&self->ledger, entry->job->job_class, entry->waited);
    if (is_acquire(self)) {
        leave(bid);
        return;
    }
    if (!entry->displaced)
        entry->work = orr_draw_time_for(&self->time.of[entry->job->job_class], entry->job);
    bid->state = BID_RUNNING;
    orr_level_add(&self->busy, now, 1);
    set_deadline(bid, &self->finish, entry->work);
}

void bid_displace(Bid *bid)
{
    ActivityStar *self = bid->activity;
    LineEntry *entry = &bid->entry;
    OrrTime now = orr_now(self);
    entry->work = orr_time_until(now, entry->deadline);
    entry->deadline = ORR_NEVER;
    entry->since = now;
    entry->displaced = true;
    orr_level_add(&self->busy, now, -1);
    orr_count(&self->displaced, 1);
    orr_log(self, 1, "particle %llu is displaced", (unsigned long long)entry->job->id);
    bid->line = line_for(self, bid->portions, entry->job);
    bid_join_line(bid);
}

static void stop_work(const Bid *bid)
{
    ActivityStar *self = bid->activity;
    orr_level_add(&self->busy, orr_now(self), -1);
    if (self->may_be_displaced)
        ledger_count_wait(&self->ledger, bid->entry.job->job_class, bid->entry.waited);
}

void bid_finish(void *star, OrrTag tag)
{
    (void)star;
    if (!is_due(tag.pointer, BID_RUNNING))
        return;
    stop_work(tag.pointer);
    leave(tag.pointer);
}

void bid_receive_cancel(void *star, OrrParticle *particle)
{
    ActivityStar *self = star;
    uint64_t key = cancel_key(&self->cancel_by, particle);
    orr_release(self, particle);
    for (const IndexedJob *found = NULL; (found = job_index_find(&self->cancellable, key));) {
        Bid *bid = found->record.pointer;
        if (bid->state == BID_NEW)
            line_remove(&self->arbiter->newcomers, &bid->entry);
        if (bid->state == BID_RUNNING)
            stop_work(bid);
        lose(bid, CANCELLED, &self->cancelled);
    }
}
