/* Takes stock of the particles that are left when a run has ended: by star, by ticket and by mark. */
#include "map.h"

#include <orrery/notice.h>

#include <stdlib.h>

static int by_key(const void *left, const void *right)
{
    const StockEntry *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->whereabouts.particle->id > b->whereabouts.particle->id) -
           (a->whereabouts.particle->id < b->whereabouts.particle->id);
}

static void put_in_order(StockIndex *index)
{
    if (index->count > 1)
        qsort(index->items, index->count, sizeof *index->items, by_key);
}

/* How many entries have a smaller key. */
static size_t rank_of(const StockIndex *index, uint64_t key)
{
    size_t low = 0;
    for (size_t high = index->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (index->items[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The first with this key, or NULL. */
static const StockEntry *look_up(const StockIndex *index, uint64_t key)
{
    size_t rank = rank_of(index, key);
    return rank < index->count && index->items[rank].key == key ? &index->items[rank] : NULL;
}

static void note_particle(void *context, const OrrParticle *particle, const OrrBlock *holder)
{
    Audit *audit = context;
    Site *site = site_of(audit, holder);
    if (site->latest_trip)
        STAR_PUSH(audit->star, site->particles, particle);
    if (particle->kind != ORR_JOB)
        return;
    const OrrJob *job = orr_job_read(particle);
    Whereabouts whereabouts = {particle, holder};
    const OrrTicketRoom *room = orr_ticket_room(audit->star, 0);
    const uint64_t *tickets = (const void *)orr_job_field((OrrParticle *)particle, room->first);
    for (size_t i = 0; i < room->count && tickets[i]; i++)
        STAR_PUSH(audit->star, audit->tickets, (StockEntry){tickets[i], whereabouts});
    OrrStamp stamp;
    memcpy(&stamp, job->reserved, sizeof stamp);
    if (stamp.mark)
        STAR_PUSH(audit->star, audit->marks, (StockEntry){stamp.mark, whereabouts});
}

/* Where particles lie in memory depends on the threads, and what is reported must not. */
static int by_id(const void *left, const void *right)
{
    const OrrParticle *a = *(const OrrParticle *const *)left, *b = *(const OrrParticle *const *)right;
    return (a->id > b->id) - (a->id < b->id);
}

/* The asker is the star whose `finish` is running. */
static bool take_stock(void *asker, Audit *audit)
{
    if (audit->has_taken_stock)
        return audit->has_stock;
    audit->has_taken_stock = true;
    if (!orr_visit_particles(asker, note_particle, audit))
        return false;
    for (Site *site = audit->sites; site < audit->sites + audit->site_count; site++) {
        if (site->particles.count > 1)
            qsort((void *)site->particles.items, site->particles.count, sizeof *site->particles.items, by_id);
        if (trip_is_traceable(site->trip) && site->trip->list_errands)
            site->trip->list_errands(site->star);
    }
    put_in_order(&audit->tickets);
    put_in_order(&audit->marks);
    put_in_order(&audit->errands);
    audit->has_stock = true;
    return true;
}

bool audit_take_stock(const RoundTrip *trip)
{
    return take_stock(trip->star, trip->audit);
}

const RoundTrip *audit_errands_at(void *asker, const OrrBlock *star)
{
    const RoundTrip *trip = site_of(audit_of(asker), star)->trip;
    return trip && trip->list_errands ? trip : NULL;
}

void audit_note_errand(const RoundTrip *trip, const OrrParticle *job, uint64_t ticket)
{
    STAR_PUSH(trip->audit->star, trip->audit->errands, (StockEntry){job->id, {job}, ticket});
}

size_t audit_ticket_bearers(const RoundTrip *trip, uint64_t ticket)
{
    return rank_of(&trip->audit->tickets, ticket + 1) - rank_of(&trip->audit->tickets, ticket);
}

Whereabouts audit_follow(const RoundTrip *trip, const OrrParticle *particle, const OrrBlock *star)
{
    const Audit *audit = trip->audit;
    Whereabouts whereabouts = {particle, star};
    for (const StockEntry *errand;
         whereabouts.particle && (errand = look_up(&audit->errands, whereabouts.particle->id));) {
        const StockEntry *bearer = look_up(&audit->tickets, errand->ticket);
        whereabouts = bearer ? bearer->whereabouts : (Whereabouts){0};
    }
    return whereabouts;
}

void audit_visit_callers(void *asker, const RoundTrip *any, CallerVisitor *visit, void *context)
{
    if (!take_stock(asker, any->audit))
        return;
    const StockIndex *errands = &any->audit->errands;
    for (size_t i = 0; i < errands->count; i++) {
        const OrrParticle *caller = errands->items[i].whereabouts.particle, *request = caller;
        for (const StockEntry *errand; request && (errand = look_up(errands, request->id));)
            request = audit_ticket_bearers(any, errand->ticket) == 1
                          ? look_up(&any->audit->tickets, errand->ticket)->whereabouts.particle
                          : NULL;
        if (request)
            visit(context, (OrrParticle *)caller, (OrrParticle *)request);
    }
}

/* Of several copies, one that is not waiting may yet free the server. */
Whereabouts audit_find_mark(const RoundTrip *trip, uint64_t mark)
{
    const StockIndex *marks = &trip->audit->marks;
    Whereabouts found = {0};
    for (size_t i = rank_of(marks, mark); i < marks->count && marks->items[i].key == mark; i++) {
        Whereabouts copy = marks->items[i].whereabouts;
        copy = audit_follow(trip, copy.particle, copy.star);
        if (copy.particle && (!found.particle || is_waiting_place(found.star)))
            found = copy;
    }
    return found;
}
