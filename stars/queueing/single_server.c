/* Works out a single server's statistics from its visits. A level's area is the sum of the times that jobs spent
 * in it. */
#include "single_server.h"

#include "base/containers.h"

#include <math.h>
#include <string.h>

/* The space for visits grows to this with use, so that an idle station stays small. */
enum { FIRST_CAPACITY = 8, BATCH = 256 };

static OrrTime later(OrrTime a, OrrTime b)
{
    return a > b ? a : b;
}

static OrrTime earlier(OrrTime a, OrrTime b)
{
    return a < b ? a : b;
}

/* Jobs inside: now, and the fewest and most since the last count. */
typedef struct {
    double now, fewest, most;
} HeadCount;

/* The level counts the jobs beyond the first `skipped`, up to `limit` of them. */
static void extend_level(OrrLevel *level, OrrTime now, double area, HeadCount jobs, double skipped, double limit)
{
    if (now > level->since) {
        level->min = fmin(level->min, fmin(fmax(jobs.fewest - skipped, 0), limit));
        level->max = fmax(level->max, fmin(fmax(jobs.most - skipped, 0), limit));
    }
    level->value = fmin(fmax(jobs.now - skipped, 0), limit);
    level->area += area;
    level->since = now;
}

static void count_levels(const SingleServer *self, Census *census, OrrLevel *busy)
{
    OrrTime since = busy->since, now = self->time;
    double waiting = 0;
    OrrTime serving = 0;
    for (const SingleStay *visit = self->visits + 1; visit < self->visits + self->count; visit++) {
        OrrTime entered = later(visit->entered, since), start = earlier(later(entered, visit[-1].end), now);
        waiting += (double)(start - entered);
        serving += earlier(visit->end, now) - start;
    }
    HeadCount jobs = {(double)(self->count - self->first), (double)self->fewest, (double)self->most};
    extend_level(&census->inside, now, waiting + (double)serving, jobs, 0, INFINITY);
    extend_level(&census->waiting, now, waiting, jobs, 1, INFINITY);
    extend_level(busy, now, (double)serving, jobs, 0, 1);
}

/* This and the next observe into a copy of the histogram, whose tally can then stay in registers. */
static void count_waits(const SingleServer *self, Ledger *ledger)
{
    const SingleStay *from = self->visits + 1 + self->wait_is_counted;
    const SingleStay *to = self->visits + self->first + (self->first < self->count);
    Census *census = &ledger->all;
    OrrHistogram waits = census->wait;
    int64_t delayed = 0, on_time = 0;
    OrrTime target = ledger->target;
    for (const SingleStay *visit = from; visit < to; visit++) {
        OrrTime wait = later(visit[-1].end - visit->entered, 0);
        orr_observe(&waits, orr_seconds(ledger, wait));
        delayed += wait > 0;
        on_time += wait <= target;
    }
    census->wait = waits;
    orr_count(&census->joined, (double)(to - from));
    orr_count(&census->decided, (double)(to - from));
    orr_count(&census->delayed, (double)delayed);
    orr_count(&census->on_time, (double)on_time);
}

static void count_departures(const SingleServer *self, Ledger *ledger)
{
    OrrHistogram sojourns = ledger->all.sojourn;
    for (const SingleStay *visit = self->visits + 1, *end = self->visits + self->first; visit < end; visit++)
        orr_observe(&sojourns, orr_seconds(ledger, visit->end - visit->entered));
    ledger->all.sojourn = sojourns;
    orr_count(&ledger->all.done, (double)(self->first - 1));
}

/* Counts up to the last advance, and forgets the jobs that have left. */
__attribute__((flatten, noinline)) static void count_visits(SingleServer *self, Ledger *ledger, OrrLevel *busy)
{
    count_waits(self, ledger);
    count_departures(self, ledger);
    count_levels(self, &ledger->all, busy);

    size_t done = self->first - 1;
    self->wait_is_counted = self->first < self->count;
    self->first -= done;
    self->count -= done;
    memmove(self->visits, self->visits + done, (self->count + LOOKAHEAD) * sizeof(SingleStay));
    self->fewest = SIZE_MAX;
    self->most = 0;
}

__attribute__((noinline)) void single_server_make_room(SingleServer *self, Ledger *ledger, OrrLevel *busy)
{
    count_visits(self, ledger, busy);
    if (self->capacity < BATCH || 4 * self->count > self->capacity) {
        self->visits = star_grow(ledger, self->visits, &self->capacity, sizeof(SingleStay));
        self->found = orr_resize(ledger, self->found, self->capacity, sizeof(uint64_t));
    }
}

void single_server_settle(SingleServer *self, Ledger *ledger, OrrLevel *busy)
{
    single_server_advance(self, orr_now(ledger));
    count_visits(self, ledger, busy);
    for (size_t inside = 0; inside < self->capacity; inside++) {
        orr_count(&ledger->all.arrived, (double)self->found[inside]);
        orr_observe_many(&ledger->all.occupancy, (double)(inside - (inside > 0)), self->found[inside]);
        self->found[inside] = 0;
    }
}

void single_server_open(SingleServer *self, void *star)
{
    *self = (SingleServer){orr_alloc(star, FIRST_CAPACITY, sizeof(SingleStay)),
                           .first = 1,
                           .count = 1,
                           .capacity = FIRST_CAPACITY,
                           .found = orr_alloc(star, FIRST_CAPACITY, sizeof(uint64_t)),
                           .fewest = SIZE_MAX};
    for (size_t i = 1; i <= LOOKAHEAD; i++)
        self->visits[i].end = ORR_NEVER;
}
