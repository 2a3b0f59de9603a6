/* A resource is stuck if those of its units that can still come back are too few for the job that is next. Starting
 * with all of them, the search strikes out those that are not, until none is left to strike. */
#include "deadlock.h"

#include "base/disjoint_sets.h"
#include "pool.h"
#include "queue.h"
#include "server.h"

#include <orrery/roles.h>

#include <math.h>

/* Units that a job has. */
typedef struct {
    double amount;
    OrrTime since;           /* when the job began to wait, or else got them */
    struct Resource *awaits; /* NULL if the job is gone */
} Holding;

/* A Pool's units, or a blocking station's servers. */
typedef struct Resource {
    SetLink group; /* of those with which it is stuck */
    void *star;
    const RoundTrip *trip;
    double spare;             /* the units that the next job can do without */
    VECTOR(Holding) holdings; /* of the jobs that are gone or waiting */
    bool keeps_waiters;       /* none of them will give up */
    bool is_stuck;
    OrrTime since;
} Resource;

struct DeadlockSearch {
    void *star;           /* owns the memory */
    void **stars;         /* those that have enrolled, by their index */
    Resource **waited_at; /* what the jobs at each star wait for */
    VECTOR(Resource *) resources;
    bool is_done;
};

DeadlockSearch *deadlock_enrol(void *star)
{
    DeadlockSearch *search = orr_assembly(star, "deadlock", sizeof *search, NULL);
    if (!search->stars) {
        search->star = star;
        search->stars = (void **)orr_alloc(star, orr_star_count(star), sizeof *search->stars);
    }
    search->stars[orr_block_index(orr_block(star))] = star;
    return search;
}

static bool is_pool(const void *star)
{
    return !orr_has_role(orr_block(star), ORR_ROLE_SERVER) && !orr_has_role(orr_block(star), ORR_ROLE_QUEUE);
}

/* ---- Who waits for what ---- */

static bool has_impatient_job(const Queue *queue)
{
    for (size_t i = 0; i < queue->waiting.count; i++)
        if (queue->waiting.items[i]->deadline != ORR_NEVER)
            return true;
    return false;
}

static void find_resources(DeadlockSearch *search)
{
    size_t count = orr_star_count(search->star);
    search->waited_at = (Resource **)orr_alloc(search->star, count, sizeof(Resource *));
    for (size_t i = 0; i < count; i++) {
        if (!search->stars[i] || orr_has_role(orr_block(search->stars[i]), ORR_ROLE_QUEUE))
            continue;
        Resource *resource = search->waited_at[i] = orr_alloc(search->star, 1, sizeof *resource);
        *resource = (Resource){.star = search->stars[i], .keeps_waiters = true, .is_stuck = true};
        STAR_PUSH(search->star, search->resources, resource);
    }
    for (size_t i = 0; i < count; i++) {
        if (!search->stars[i] || search->waited_at[i])
            continue;
        const Queue *queue = search->stars[i];
        search->waited_at[i] = search->waited_at[orr_block_index(queue->blocking_server)];
        if (search->waited_at[i] && (queue->cancels || has_impatient_job(queue)))
            search->waited_at[i]->keeps_waiters = false;
    }
}

static OrrTime later(OrrTime a, OrrTime b)
{
    return a > b ? a : b;
}

static void add_holding(DeadlockSearch *search, Resource *resource, Holding holding, Whereabouts job)
{
    if (job.particle) {
        holding.awaits = search->waited_at[orr_block_index(job.star)];
        if (!holding.awaits || !holding.awaits->keeps_waiters || orr_has_role(job.star, ORR_ROLE_SERVER))
            return;
        holding.since = later(holding.since, job.particle->entered);
    }
    STAR_PUSH(search->star, resource->holdings, holding);
}

static void examine_pool(DeadlockSearch *search, Resource *resource)
{
    PoolStar *pool = resource->star;
    const OrrParticle *next = pool->waiting.first;
    double needed = next ? orr_mean(&pool->amount.of[next->job_class]) : fmax(pool->least_amount, 1);
    resource->trip = pool->loans.trip;
    resource->spare = (double)pool->units - needed;
    if (!loans_trace(&pool->loans))
        return;
    for (size_t i = 0; i < pool->loans.open.count; i++) {
        const Loan *loan = pool->loans.open.items[i];
        add_holding(search, resource, (Holding){loan->amount, loan->since}, loan->borrower);
    }
    resource->since = next && needed > 1 ? next->entered : 0;
}

static void examine_server(DeadlockSearch *search, Resource *resource)
{
    const Server *server = resource->star;
    resource->trip = server->trip;
    resource->spare = roster_most(server) - 1;
    if (server->slots.count == 0 || !trip_is_traceable(server->trip))
        return;
    for (const Slot *slot = server->slots.items; slot < server->slots.items + server->slots.count; slot++)
        if (slot->activity == BLOCKED)
            add_holding(search, resource, (Holding){1, slot->end}, audit_find_mark(server->trip, slot->departure.mark));
}

/* ---- What is stuck, and since when ---- */

static bool is_for_good(const Holding *holding)
{
    return !holding->awaits || holding->awaits->is_stuck;
}

static void strike_out(DeadlockSearch *search)
{
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t i = 0; i < search->resources.count; i++) {
            Resource *resource = search->resources.items[i];
            double held = 0;
            for (size_t k = 0; resource->is_stuck && k < resource->holdings.count; k++)
                held += is_for_good(&resource->holdings.items[k]) ? resource->holdings.items[k].amount : 0;
            has_changed |= resource->is_stuck && held <= resource->spare;
            resource->is_stuck &= held > resource->spare;
        }
    }
}

/* A resource is stuck once all that it depends on is. */
static void date_and_group(DeadlockSearch *search)
{
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t i = 0; i < search->resources.count; i++) {
            Resource *resource = search->resources.items[i];
            for (size_t k = 0; resource->is_stuck && k < resource->holdings.count; k++) {
                const Holding *holding = &resource->holdings.items[k];
                if (!is_for_good(holding))
                    continue;
                OrrTime since = later(holding->since, holding->awaits ? holding->awaits->since : 0);
                has_changed |= since > resource->since;
                resource->since = later(resource->since, since);
                if (holding->awaits)
                    set_join(&holding->awaits->group, &resource->group);
            }
        }
    }
}

/* ---- Telling ---- */

static double amount_lost(const Resource *resource)
{
    double lost = 0;
    for (size_t i = 0; i < resource->holdings.count; i++)
        lost += resource->holdings.items[i].awaits ? 0 : resource->holdings.items[i].amount;
    return lost;
}

static const char *cause_of(const Resource *first, NameList ring)
{
    const char *units = is_pool(first->star) ? "units" : "servers";
    if (amount_lost(first) > first->spare)
        return orr_format(first->star, "the %s of %s are held by jobs that were lost%s; lead those to 'release'", units,
                          audit_name(orr_block(first->star)), trip_leak_places(first->trip));
    if (ring.count == 1)
        return orr_format(first->star,
                          "the %s of %s are held by jobs that wait at %s itself; give it more, or admit fewer jobs",
                          units, ring.text, ring.text);
    return orr_format(first->star,
                      "%s each wait for jobs that wait at another of them; give them more room, admit fewer jobs, or "
                      "take pools in one order",
                      ring.text);
}

/* Those that were stuck first are the cause. */
static void warn_of_group(const DeadlockSearch *search, Resource *group)
{
    const Resource *first = group;
    for (size_t i = 0; i < search->resources.count; i++) {
        Resource *member = search->resources.items[search->resources.count - 1 - i];
        if (member->is_stuck && set_leader(&member->group) == group && member->since <= first->since &&
            (member->since < first->since || amount_lost(first) <= first->spare))
            first = member;
    }
    NameList ring = {0}, behind = {0};
    for (size_t i = 0; i < search->resources.count; i++) {
        Resource *member = search->resources.items[i];
        bool is_cause = amount_lost(first) > first->spare ? member == first : member->since == first->since;
        if (member->is_stuck && set_leader(&member->group) == group)
            name_list_add(member->star, is_cause ? &ring : &behind, audit_name(orr_block(member->star)));
    }
    void *star = first->star;
    orr_warn_as(star, "deadlock", is_pool(star) ? NULL : "blocking",
                "deadlock since %s, so the results are not those of a steady state: %s%s",
                orr_time_text(star, orr_seconds(star, first->since)), cause_of(first, ring),
                behind.count ? orr_format(star, ". It also stops %s", behind.text) : "");
}

static void warn_of_losses(const Resource *resource)
{
    double lost = amount_lost(resource);
    if (lost > 0)
        orr_warn_as(resource->star, "jobs-lost", NULL,
                    "%.0f of its %s are held by jobs that were lost%s; lead those to 'release'", lost,
                    is_pool(resource->star) ? "units" : "servers", trip_leak_places(resource->trip));
}

void deadlock_report(DeadlockSearch *search, const RoundTrip *trip)
{
    if (search->is_done || !audit_take_stock(trip))
        return;
    search->is_done = true;
    find_resources(search);
    for (size_t i = 0; i < search->resources.count; i++) {
        Resource *resource = search->resources.items[i];
        (is_pool(resource->star) ? examine_pool : examine_server)(search, resource);
    }
    strike_out(search);
    date_and_group(search);
    for (size_t i = 0; i < search->resources.count; i++) {
        Resource *resource = search->resources.items[i];
        if (!resource->is_stuck)
            warn_of_losses(resource);
        else if (set_leader(&resource->group) == resource)
            warn_of_group(search, resource);
    }
}
