/* A line is stuck if the units that can still come back are too few for its first job. Starting with all lines, the
 * search strikes out those that are not. What is left of each resource's `stalled` then never comes back. */
#include "deadlock.h"

#include "audit/audit.h"
#include "grants.h"
#include "lines.h"

typedef VECTOR(BidLine *) BidLines;

static Bid *bid_at(const BidLine *line, size_t position)
{
    return (Bid *)line->bids.items[position];
}

static bool may_give_up(const Bid *bid)
{
    return bid->entry.deadline != ORR_NEVER || bid->activity->cancels;
}

/* A piece that can go on may yet give back what it shares with those that cannot. */
static void strike_bid(const Bid *bid)
{
    const ActivityStar *activity = bid->activity;
    for (size_t i = 0; i < activity->wants.count; i++)
        activity->wants.items[i].resource->stalled -= bid->portions[i].is_held ? bid->portions[i].amount : 0;
    for (const Stake *stake = stakes_of(activity->arbiter, bid->entry.job); stake; stake = stake->next) {
        stake->grant->resource->stalled -= stake->grant->waiting_bearers > 0 ? stake->grant->amount : 0;
        stake->grant->waiting_bearers = 0;
    }
}

static void strike_moving_pieces(const Bid *bid)
{
    for (const Stake *stake = stakes_of(bid->activity->arbiter, bid->entry.job); stake; stake = stake->next) {
        Grant *grant = stake->grant;
        if (grant->waiting_bearers > 0 && grant->waiting_bearers < grant->bearers) {
            grant->resource->stalled -= grant->amount;
            grant->waiting_bearers = 0;
        }
    }
}

/* NULL if all will give up. */
static const Bid *first_patient_bid(const BidLine *line)
{
    const Bid *first = NULL;
    for (size_t i = 0; i < line->bids.count; i++)
        if (!may_give_up(bid_at(line, i)) && (!first || goes_before(&bid_at(line, i)->entry, &first->entry)))
            first = bid_at(line, i);
    return first;
}

static void list_lines(Arbiter *arbiter, BidLines *lines)
{
    for (size_t i = 0; i < arbiter->activities.count; i++) {
        const ActivityStar *activity = arbiter->activities.items[i];
        for (size_t k = 0; k < activity->lines.count; k++) {
            BidLine *line = activity->lines.items[k];
            for (size_t at = 0; line->holds_units && at < line->bids.count; at++)
                (may_give_up(bid_at(line, at)) ? strike_bid : strike_moving_pieces)(bid_at(line, at));
            const Bid *first = first_patient_bid(line);
            for (size_t need = 0; first && need < activity->wants.count; need++)
                line->candidacies[need].amount = lacking(&first->portions[need]);
            if (first)
                STAR_PUSH(arbiter->star, *lines, line);
        }
    }
}

static bool is_hopeless(const Candidacy *candidacy)
{
    return candidacy->amount > candidacy->resource->most - candidacy->resource->stalled;
}

static bool is_stuck(const BidLine *line)
{
    for (size_t i = 0; i < line->activity->wants.count; i++)
        if (is_hopeless(&line->candidacies[i]))
            return true;
    return false;
}

static void strike_out(BidLines *lines)
{
    for (size_t before = SIZE_MAX; lines->count < before;) {
        before = lines->count;
        lines->count = 0;
        for (size_t i = 0; i < before; i++) {
            BidLine *line = lines->items[i];
            if (is_stuck(line))
                lines->items[lines->count++] = line;
            else
                for (size_t at = 0; line->holds_units && at < line->bids.count; at++)
                    if (!may_give_up(bid_at(line, at)))
                        strike_bid(bid_at(line, at));
        }
    }
}

/* ---- A job that waits at a Call waits where its request does ---- */

static void note_all_waiting(Arbiter *arbiter, bool is_waiting)
{
    for (size_t i = 0; i < arbiter->activities.count; i++) {
        const ActivityStar *activity = arbiter->activities.items[i];
        for (size_t k = 0; k < activity->lines.count; k++) {
            BidLine *line = activity->lines.items[k];
            for (size_t at = 0; at < line->bids.count; at++) {
                grants_note_waiting(arbiter, bid_at(line, at)->entry.job, is_waiting);
                line->holds_units |= stakes_of(arbiter, bid_at(line, at)->entry.job) != NULL;
            }
        }
    }
}

static void hand_to_request(void *context, OrrParticle *caller, OrrParticle *request)
{
    const Stake *stake = stakes_of(context, caller);
    if (stake && stake->grant->resource->arbiter == context)
        grants_hand_over(caller, request);
}

static void follow_callers(Arbiter *arbiter)
{
    note_all_waiting(arbiter, false);
    audit_visit_callers(arbiter->star, arbiter->call, hand_to_request, arbiter);
    note_all_waiting(arbiter, true);
}

/* ---- The ring, and those that are merely behind it ---- */

static void mark_awaited(const Arbiter *arbiter, const BidLines *lines)
{
    for (size_t i = 0; i < arbiter->resources.count; i++)
        arbiter->resources.items[i]->is_awaited = false;
    for (size_t i = 0; i < lines->count; i++) {
        const BidLine *line = lines->items[i];
        for (size_t k = 0; !line->is_behind && k < line->activity->wants.count; k++)
            line->candidacies[k].resource->is_awaited |= is_hopeless(&line->candidacies[k]);
    }
}

static bool holds_awaited(const Bid *bid)
{
    for (size_t i = 0; i < bid->activity->wants.count; i++)
        if (bid->portions[i].is_held && bid->activity->wants.items[i].resource->is_awaited)
            return true;
    for (const Stake *stake = stakes_of(bid->activity->arbiter, bid->entry.job); stake; stake = stake->next)
        if (stake->grant->amount > 0 && stake->grant->resource->is_awaited)
            return true;
    return false;
}

/* When the last of its jobs that hold what the ring awaits began to wait; -1 if none does. */
static OrrTime closed_ring_at(const BidLine *line)
{
    OrrTime latest = -1;
    for (size_t i = 0; line->holds_units && i < line->bids.count; i++) {
        const Bid *bid = bid_at(line, i);
        if (!may_give_up(bid) && bid->entry.since > latest && holds_awaited(bid))
            latest = bid->entry.since;
    }
    return latest;
}

/* Gives the time since which it has been closed. */
static OrrTime find_ring(const Arbiter *arbiter, const BidLines *lines)
{
    OrrTime since = 0;
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        since = 0;
        mark_awaited(arbiter, lines);
        for (size_t i = 0; i < lines->count; i++) {
            BidLine *line = lines->items[i];
            OrrTime closed = line->is_behind ? 0 : closed_ring_at(line);
            has_changed |= closed < 0;
            line->is_behind |= closed < 0;
            since = closed > since ? closed : since;
        }
    }
    return since;
}

/* ---- Telling ---- */

static void name_blocks(const BidLines *lines, NameList *ring, NameList *behind)
{
    for (size_t first = 0, end = 0; first < lines->count; first = end) {
        ActivityStar *activity = lines->items[first]->activity;
        bool is_behind = true;
        for (; end < lines->count && lines->items[end]->activity == activity; end++)
            is_behind &= lines->items[end]->is_behind;
        name_list_add(activity, is_behind ? behind : ring, orr_path(activity));
    }
}

static void warn(Arbiter *arbiter, const BidLines *lines, OrrTime since)
{
    NameList resources = {0}, ring = {0}, behind = {0};
    for (size_t i = 0; i < arbiter->resources.count; i++)
        if (arbiter->resources.items[i]->is_awaited)
            name_list_add(arbiter->star, &resources, orr_path(arbiter->resources.items[i]));
    name_blocks(lines, &ring, &behind);
    size_t first = 0;
    while (lines->items[first]->is_behind)
        first++;
    ActivityStar *star = lines->items[first]->activity;
    orr_warn_as(star, "deadlock", "needs",
                "deadlock since %s, so the results are not those of a steady state: the jobs at %s wait for units of "
                "%s that they%s; take all that a job needs at once, take resources in one order, or admit "
                "fewer jobs%s",
                orr_time_text(star, orr_seconds(star, since)), ring.text, resources.text,
                arbiter->call ? ", or the jobs that wait for them at a Call, hold" : " hold themselves",
                behind.count ? orr_format(star, ". It also stops %s", behind.text) : "");
}

void report_deadlock(Arbiter *arbiter)
{
    if (arbiter->is_due || (arbiter->waiting_holders == 0 && !arbiter->call))
        return;
    if (arbiter->call)
        follow_callers(arbiter);
    BidLines lines = {0};
    list_lines(arbiter, &lines);
    strike_out(&lines);
    if (lines.count > 0)
        warn(arbiter, &lines, find_ring(arbiter, &lines));
}
