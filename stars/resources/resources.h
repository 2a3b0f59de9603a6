/* The state of resources and of the blocks that use them, which this folder's files share. */
#ifndef RESOURCES_RESOURCES_H
#define RESOURCES_RESOURCES_H

#include "audit/audit.h"
#include "queueing/census.h"
#include "queueing/job_index.h"
#include "queueing/ranked_line.h"
#include "queueing/shifts.h"
#include "queueing/visits.h"

#include <orrery/wiring.h>

typedef struct Arbiter Arbiter;
typedef struct ActivityStar ActivityStar;
typedef struct BidLine BidLine;
typedef struct Bid Bid;

enum { MOST_NEEDS = 100, PRIORITY_SLOTS = 8 };

typedef enum { BY_ARRIVAL, BY_PRIORITY } ResourceOrder;

typedef struct {
    int64_t units;
    ResourceOrder discipline;
    bool preemptive;
    Shifts shifts;
    OrrTimer change_shift;

    Arbiter *arbiter;     /* NULL if no block needs it */
    bool serves_activity; /* not only Acquires */
    double capacity;      /* of this shift */
    double most;          /* of any shift */
    double stalled;       /* units that are held by jobs which wait for others */

    VECTOR(struct Candidacy *) candidates; /* in order of their lines' turns */
    bool needs_review;
    uint64_t reviews;
    size_t reviewed;   /* the candidates that the latest review has passed */
    double unreserved; /* the units that they have left */
    const struct Candidacy *paused_at;
    bool withholds;                          /* it has free units that it does not offer to some who wait */
    RankedLine running;                      /* if it is pre-emptive: Portions at work, the least urgent first */
    double largest_portions[PRIORITY_SLOTS]; /* see largest_portion() */
    bool is_awaited;                         /* by the jobs in a deadlock */

    OrrLevel in_use, on_duty, idle, waiting;
    OrrCount reclaimed;
} ResourceStar;

/* ---- Waiting ---- */

/* A line's standing with one resource. */
typedef struct Candidacy {
    BidLine *line;
    ResourceStar *resource;
    double least_capacity; /* of the shifts that can serve the line; 0 if it needs none of this resource */
    double amount;         /* that its first job lacks */
    uint64_t offered_in;   /* the latest review that found enough for that job */
    bool has_had_offer;
} Candidacy;

/* The jobs at one block that need the same resources. They keep their order, so only the first competes. */
struct BidLine {
    LineEntry turn; /* has the rank and order of its first job */
    ActivityStar *activity;
    bool holds_units; /* its jobs do */
    RankedLine bids;
    bool awaits_turn; /* it is among the arbiter's `turns` */
    bool insists;     /* its first job has been offered each resource, but never all at once */
    bool is_behind;   /* a deadlock stops it, but it has no part in that */
    Candidacy candidacies[];
};

/* What a bid is for, of one resource. */
typedef struct {
    LineEntry entry; /* among the resource's `running` */
    Bid *bid;
    double amount;
    bool is_held;
} Portion;

typedef enum { BID_NEW, BID_WAITING, BID_RUNNING, BID_ENDED } BidState;

/* A job at an Activity or an Acquire. It keeps its address, so timers may refer to it. */
struct Bid {
    LineEntry entry; /* its `deadline` is the end of its patience, or of its work */
    ActivityStar *activity;
    BidState state;
    BidLine *line;
    Portion portions[]; /* one for each of the block's needs */
};

/* ---- The blocks ---- */

/* One resource that a block needs. It may be named more than once. */
typedef struct {
    ResourceStar *resource;
    VECTOR(const OrrClassRandom *) amounts, kept; /* an amount's `of` is NULL where the resource is only named */
} Need;

/* An Acquire is an Activity that takes no time and keeps all. */
struct ActivityStar {
    Ledger ledger;

    OrrResources needs, keeps;
    OrrClassRandom time, patience;
    int64_t buffer;
    double target;
    OrrFormula cancel_by;
    OrrOutput out, dropped, abandoned, cancelled;
    OrrTimer finish, renege, arbitrate;

    Arbiter *arbiter;
    VECTOR(Need) wants;
    bool may_be_displaced, cancels;
    JobIndex cancellable;
    VECTOR(BidLine *) lines;
    BidLine *unused_line; /* in which the next job's is described */
    LineEntry *spare_bids;

    StationVisits *visits;
    OrrLevel busy;
    OrrCount displaced;
};

typedef struct {
    OrrResources gives;
    OrrOutput out;
    bool gives_all;
    const Arbiter *arbiter;
    ResourceStar **resources; /* one for each of `gives` */
    OrrCount done;
} ReleaseStar;

/* Decides for a group of blocks that share resources or jobs. They all stay on one thread. */
struct Arbiter {
    ActivityStar *star; /* owns the memory and the timer */
    VECTOR(ResourceStar *) resources, unreviewed;
    VECTOR(ActivityStar *) activities;

    bool makes_grants;     /* one of its blocks lets jobs leave with units */
    const RoundTrip *call; /* of some Call with no timeout that such jobs can reach, or NULL */

    bool is_due;
    RankedLine newcomers; /* the Bids of this microstep */
    RankedLine turns;     /* the BidLines that have had a new offer */
    uint64_t arrivals;    /* in this microstep */
    uint64_t bids;        /* that have been placed */
    int64_t waiting_holders, withholding_resources;
    VECTOR(Bid *) victims;
    struct VictimSets *victim_sets;

    struct Stake *spare_stakes;
    struct Grant *spare_grants;
};

extern const OrrStarClass resource_star, activity_star, acquire_star, release_star;

static inline bool is_acquire(const ActivityStar *activity)
{
    return !activity->time.of;
}

static inline bool keeps_units(const ActivityStar *activity)
{
    return is_acquire(activity) || activity->keeps.count > 0;
}

/* Below 0 while units work overtime. */
static inline double free_units(const ResourceStar *resource)
{
    return resource->capacity - resource->in_use.value;
}

/* No running portion of this one's priority is larger. Priorities may share the bound. */
static inline double *largest_portion(ResourceStar *resource, const LineEntry *running)
{
    return &resource->largest_portions[(uint64_t)(int64_t)running->rank % PRIORITY_SLOTS];
}

static inline double lacking(const Portion *portion)
{
    return portion->is_held ? 0 : portion->amount;
}

static inline const char *units_word(double amount)
{
    return amount == 1 ? "unit" : "units";
}

#endif
