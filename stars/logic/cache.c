/* Cache: sorts requests by whether it holds their keys. */
#include "audit/audit.h"
#include "cache_entries.h"

#include <orrery/formula.h>

#include <math.h>

enum { MOST_KEYS = 1 << 24 };

typedef enum { POLICY_LRU, POLICY_FIFO, POLICY_RANDOM } CachePolicy;

typedef struct {
    OrrCount requests, hits, misses;
} Lookups;

typedef struct {
    Lookups all;      /* first, so that one list of metrics fits the star and a class */
    Lookups *classes; /* NULL in a model without classes */
    OrrFormula key;
    int64_t capacity;
    CachePolicy policy;
    OrrRandom ttl, victim;
    OrrOutput hit, miss, filled, invalidated;
    OrrTimer timer;
    OrrTime timer_due;
    bool fills_at_once;
    CacheEntries entries;
    OrrLevel size;
    OrrCount evictions, expirations, invalidations;
} Cache;

/* clang-format off */
#define LOOKUP_METRICS \
    {"hit_ratio", ORR_FIELD(Lookups, hits), ORR_RATIO, ORR_FIELD(Lookups, requests), .unit = "%", \
     .doc = "Share of the requests whose key was held"}, \
    {"hits", ORR_FIELD(Lookups, hits), .detail = true, .doc = "Requests whose key was held"}, \
    {"misses", ORR_FIELD(Lookups, misses), .detail = true, .doc = "Requests whose key was not"}
/* clang-format on */

static const OrrMetrics class_metrics = ORR_METRICS(LOOKUP_METRICS);

static void setup(void *star)
{
    Cache *self = star;
    audit_enrol(star);
    self->entries.star = star;
    self->timer_due = ORR_NEVER;
    self->victim = orr_stream(star, "victim");
    self->fills_at_once = orr_input_width(star, "fill") == 0;
    if (!self->fills_at_once && !orr_formula_reads_job(&self->key))
        orr_fail_as(star, "parameter-conflict", "key",
                    "'key' reads nothing of the job, so a reply at 'fill' would not have its request's key; draw the "
                    "key in an Assign, as in set=\"[value: draw(zipf(1000, 1))]\", and write key=\"job.value\"");
    size_t classes = orr_symbol_count(star, "job_class");
    self->classes = classes > 1 ? orr_alloc(star, classes, sizeof(Lookups)) : NULL;
    for (size_t number = 1; number < classes; number++)
        orr_add_metrics(star, &class_metrics, &self->classes[number], orr_symbol_name(star, "job_class", number));
}

static void remove_entry(Cache *self, CacheEntry *entry, OrrCount *cause)
{
    cache_remove(&self->entries, entry);
    orr_count(cause, 1);
    orr_level_add(&self->size, orr_now(self), -1);
}

/* The timer may be early, as it is not put off when the first entry goes. */
static void time_next_expiry(Cache *self)
{
    OrrTime expiry = self->entries.heap.count > 0 ? self->entries.heap.items[0]->expiry : ORR_NEVER;
    if (expiry >= self->timer_due)
        return;
    orr_cancel(&self->timer);
    orr_wake_after(&self->timer, expiry - orr_now(self), ORR_NO_TAG);
    self->timer_due = expiry;
}

static void expire(void *star, OrrTag tag)
{
    (void)tag;
    Cache *self = star;
    while (self->entries.heap.count > 0 && self->entries.heap.items[0]->expiry <= orr_now(star))
        remove_entry(self, self->entries.heap.items[0], &self->expirations);
    self->timer_due = ORR_NEVER;
    time_next_expiry(self);
}

static void make_room(Cache *self)
{
    const CacheEntries *entries = &self->entries;
    size_t held = entries->heap.count;
    if ((int64_t)held == self->capacity)
        remove_entry(self,
                     self->policy == POLICY_RANDOM
                         ? entries->heap.items[(size_t)(orr_uniform(&self->victim) * (double)held) % held]
                         : entries->oldest,
                     &self->evictions);
    else if (held == MOST_KEYS)
        orr_fail_as(self, "over-limit", "capacity", "it holds %d keys, which is the limit; lower 'capacity' or 'ttl'",
                    MOST_KEYS);
}

/* `entry` is the key's, if that is held. */
static void store(Cache *self, double key, CacheEntry *entry, const OrrParticle *job)
{
    OrrTime now = orr_now(self), expiry = orr_time_add(now, orr_draw_time_for(&self->ttl, job));
    if (expiry == now || self->capacity == 0) {
        if (entry)
            remove_entry(self, entry, &self->expirations);
        return;
    }
    if (entry) {
        cache_set_expiry(&self->entries, entry, expiry);
        if (self->policy == POLICY_LRU)
            cache_make_newest(&self->entries, entry);
    } else {
        make_room(self);
        cache_add(&self->entries, key, expiry);
        orr_level_add(&self->size, now, 1);
    }
    time_next_expiry(self);
}

static void count_lookup(Lookups *lookups, bool is_hit)
{
    orr_count(&lookups->requests, 1);
    orr_count(is_hit ? &lookups->hits : &lookups->misses, 1);
}

static void look_up(void *star, OrrParticle *request)
{
    Cache *self = star;
    double key = orr_evaluate(&self->key, request);
    CacheEntry *entry = cache_find(&self->entries, key);
    count_lookup(&self->all, entry != NULL);
    if (request->job_class != 0)
        count_lookup(&self->classes[request->job_class], entry != NULL);
    if (entry && self->policy == POLICY_LRU)
        cache_make_newest(&self->entries, entry);
    if (!entry && self->fills_at_once)
        store(self, key, NULL, request);
    orr_send(entry ? &self->hit : &self->miss, request);
}

static void fill(void *star, OrrParticle *job)
{
    Cache *self = star;
    double key = orr_evaluate(&self->key, job);
    store(self, key, cache_find(&self->entries, key), job);
    orr_send(&self->filled, job);
}

static void invalidate(void *star, OrrParticle *job)
{
    Cache *self = star;
    CacheEntry *entry = cache_find(&self->entries, orr_evaluate(&self->key, job));
    if (entry)
        remove_entry(self, entry, &self->invalidations);
    orr_send(&self->invalidated, job);
}

/* A key that is drawn from a continuous law never comes twice. */
static void finish(void *star)
{
    enum { ENOUGH_REQUESTS = 100 };
    const Cache *self = star;
    const CacheEntry *entry = self->entries.oldest;
    if (entry && entry->key != floor(entry->key) && self->all.hits.total == 0 &&
        self->all.misses.total >= ENOUGH_REQUESTS)
        orr_warn_as(star, "likely-slip", "key",
                    "no request was a hit, and 'key' gives fractions such as %g; for n equally likely keys, write "
                    "floor(draw(uniform(0, n)))",
                    entry->key);
}

const OrrStarClass cache_star = {
    .name = "Cache",
    .doc = "Holds the keys that were asked for, and sorts requests into hits and misses.",
    .size = sizeof(Cache),
    .params =
        ORR_PARAMS({"key", ORR_FIELD(Cache, key),
                    .doc = "What a job asks for: a number, such as draw(zipf(1000, 0.9)) or job.page",
                    .example = "draw(zipf(1000, 0.9))"},
                   {"capacity", ORR_FIELD(Cache, capacity), .value = "inf", .range = "[0, inf]",
                    .doc = "The most keys that it holds", .example = "100"},
                   {"policy", ORR_FIELD(Cache, policy), .value = "lru", .choices = "lru fifo random",
                    .doc = "Which key makes room: the least recently used, the first stored, or any"},
                   {"ttl", ORR_FIELD(Cache, ttl), .unit = "s", .value = "inf", .range = "[0, inf]",
                    .per_particle = true, .doc = "How long a key is held after it is stored; a hit does not renew it"}),
    .inputs = ORR_INPUTS(
        {"fill", fill, .doc = "Jobs whose keys are to be stored. Without this wire, a miss stores its key at once"},
        {"invalidate", invalidate, .doc = "Jobs whose keys are to be forgotten"}, {"in", look_up, .doc = "Requests"}),
    .outputs = ORR_OUTPUTS(
        {"hit", ORR_FIELD(Cache, hit), .doc = "Requests whose key was held"},
        {"miss", ORR_FIELD(Cache, miss), .doc = "The other requests"},
        {"filled", ORR_FIELD(Cache, filled), .optional = true, .doc = "The jobs that came to `fill`"},
        {"invalidated", ORR_FIELD(Cache, invalidated), .optional = true, .doc = "The jobs that came to `invalidate`"}),
    .timers = ORR_TIMERS({ORR_FIELD(Cache, timer), expire}),
    .metrics = ORR_METRICS(
        LOOKUP_METRICS, {"size", ORR_FIELD(Cache, size), .doc = "Mean number of keys held"},
        {"evictions", ORR_FIELD(Cache, evictions), .detail = true, .doc = "Keys that made room for others"},
        {"expirations", ORR_FIELD(Cache, expirations), .detail = true, .doc = "Keys whose `ttl` ran out"},
        {"invalidations", ORR_FIELD(Cache, invalidations), .detail = true, .doc = "Keys forgotten at `invalidate`"}),
    .added_metrics = ORR_ADDITIONS({&class_metrics, "*[CLASS]", "for each job class"}),
    .setup = setup,
    .finish = finish,
    .symbol = "switch",
};
