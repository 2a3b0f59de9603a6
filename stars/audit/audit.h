/* The audit: finds jobs that never come back to a block that waits for them. Before a run it follows every kind of job
 * along the wires, and after it it looks where the living ones are. Nothing of it runs in between. */
#ifndef AUDIT_AUDIT_H
#define AUDIT_AUDIT_H

#include "base/containers.h"
#include "math/weights.h"

#include <orrery/wiring.h>

typedef struct Audit Audit;
typedef struct Site Site;

/* In setup, for a star that tells it nothing else: says that the star is the built-in one of its name. */
void audit_enrol(void *star);

/* ---- Round trips ---- */

/* Who waits for what it has sent out. A Join waits for what a Fork sent, and an Unbatch for what a Batch sent. */
typedef enum {
    TRIP_POPULATION,
    TRIP_POOL,
    TRIP_BLOCKING,
    TRIP_BALANCER,
    TRIP_CALL,
    TRIP_JOIN,
    TRIP_UNBATCH,
    TRIP_WEB_REQUEST,
} TripKind;

/* A way by which jobs leave a round trip. */
typedef struct {
    const char *place; /* "disk.dropped" */
    const char *how;   /* "jobs are lost at disk.dropped, which is not wired" */
    bool is_certain;   /* it takes nothing but time and chance */
} Leak;

/* All after `list_errands` is known once every setup is done. */
typedef struct {
    void *star;
    TripKind kind;
    Audit *audit;
    /* For a star that keeps a job until a ticket comes back: calls audit_note_errand() for each. */
    void (*list_errands)(void *star);

    VECTOR(Leak) leaks;
    VECTOR(Site *) route; /* the stars at which a job may be on its way back */
    bool has_copies;      /* what comes back may be a copy, with an id of its own */
    bool has_rivals;      /* several copies of one job may come back, or any of several will do */
    bool has_merges;      /* one job may come back for several */
    bool has_strangers;   /* something that it never sent is wired to come back */
    bool is_obscure;      /* the route passes a star whose doings are unknown */
    bool hides_tickets;   /* likewise, but for a machine that gets a request, as that keeps a ticket only in its job */
    bool meets_waiting;   /* the route passes a Pool or a blocking station, or waits on an errand */
} RoundTrip;

/* In setup: has the wiring searched for leaks, and warns of the certain ones. */
RoundTrip *audit_round_trip(void *star, TripKind kind);

/* Whether a job that is nowhere on the route is gone for good. */
static inline bool trip_is_traceable(const RoundTrip *trip)
{
    return trip && !trip->is_obscure && !trip->has_strangers;
}

/* " at disk.dropped or cpu.abandoned", or "" if no leak is known. */
const char *trip_leak_places(const RoundTrip *trip);

/* ---- Jobs that a block cannot take. Each is for setup, and warns if such a job is bound to come. ---- */

/* One whose class the parameter leaves out. `laws->of` may be NULL. */
void audit_classes(void *star, const char *param, const OrrClassRandom *laws);
/* For a Switch by key: `slots[k]` is the slot of `out` for class k, or SIZE_MAX; NULL if it goes by priority. */
void audit_switch(void *star, const size_t *slots, size_t numbered);
/* For a Branch or RoundRobin that goes by class, or a ClassSwitch. The weights must not move. */
void audit_weights(void *star, const ClassWeights *weights);
/* For a Call: a job at `reply` or `failed` that is no request. */
void audit_replies(void *star);
/* A job that comes while so many are there. */
void audit_room(void *star, double room);
/* For a Server whose number of servers only a run can tell. */
void audit_signalled_servers(void *star);

/* In setup. The answers are there once every setup is done: whether it gets only jobs, not such values as a Clock
 * sends, and whether what it sends is then served or counted. */
void audit_ask_about_jobs(void *star, bool *gets_only_jobs, bool *passes_them_on);

/* ---- The web. These are for an HttpClients' setup. ---- */

enum { ANY_CLASS = -1 };

/* Its `fetch` is wired. */
void audit_fetches(void *star, bool may_give_up);
/* So many clients, or FETCHING_JOBS, have up to `each` requests at once with these servers, which have a back end. */
enum { FETCHING_JOBS = -1 };
void audit_web_requests(void *star, const OrrBlock *servers, int32_t job_class, double clients, double each);

/* ---- Resources. These are for setup too. ---- */

/* How many jobs the units allow: to have all that a block needs, and to keep the scarcest resource that it lets them.
 */
typedef struct {
    double most_at_once;
    const OrrBlock *kept; /* may be NULL */
    double most_keepers;
} UnitLimits;

/* For an Activity or an Acquire. */
void audit_activity(void *star, UnitLimits limits);
/* For a Release. NULL stands for everything. */
void audit_release(void *star, const OrrResources *gives);
/* Where every job that this star passes on goes next, unless it is lost. NULL if that is not known. */
const OrrBlock *audit_next_stop(void *asker, const OrrBlock *star);
/* Once every setup is done: the trip of a star at which jobs wait for as long as their requests take, or NULL. */
const RoundTrip *audit_errands_at(void *asker, const OrrBlock *star);

/* ---- Where things are when the run has ended. These are for `finish`. ---- */

/* Call it first. False if there is nothing to look at, as after a run that failed. */
bool audit_take_stock(const RoundTrip *trip);
void audit_note_errand(const RoundTrip *trip, const OrrParticle *job, uint64_t ticket);
size_t audit_ticket_bearers(const RoundTrip *trip, uint64_t ticket);

/* Where a job is, or the errand that it waits for. Both are NULL for one that is gone. */
typedef struct {
    const OrrParticle *particle;
    const OrrBlock *star;
} Whereabouts;

/* From a particle at a star of the route. */
Whereabouts audit_follow(const RoundTrip *trip, const OrrParticle *particle, const OrrBlock *star);
/* Of the job that would free a blocking server: see OrrStamp. */
Whereabouts audit_find_mark(const RoundTrip *trip, uint64_t mark);

/* Shows each job that waits at a Call with no timeout, with the one request that could end its wait. */
typedef void CallerVisitor(void *context, OrrParticle *caller, OrrParticle *request);
void audit_visit_callers(void *asker, const RoundTrip *any, CallerVisitor *visit, void *context);

/* ---- Names ---- */

/* The path that a user knows a star by: that of its station or link, if it is part of one. */
const char *audit_name(const OrrBlock *star);

/* "a, b, c", cut short if there are many. A zeroed one is empty. */
typedef struct {
    const char *text;
    size_t count;
} NameList;

void name_list_add(void *star, NameList *list, const char *name);

#endif
