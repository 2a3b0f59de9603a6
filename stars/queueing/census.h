/* The statistics of a place where jobs wait, for all jobs and for each class. Every star that keeps a line counts
 * through these calls, so a metric means the same wherever it appears. */
#ifndef QUEUEING_CENSUS_H
#define QUEUEING_CENSUS_H

#include <orrery/star.h>

/* What a test customer, who is not counted and delays nobody, would meet right now. NaN where that is unknown. */
typedef struct {
    double (*wait)(void *star);
    double (*must_wait)(void *star); /* 0 or 1 */
} TestCustomer;

typedef struct {
    OrrCount arrived, done;
    OrrCount joined, delayed; /* jobs whose stay in the line has ended; those for whom it took time */
    OrrLevel waiting, inside;
    OrrHistogram wait, sojourn, occupancy;
    OrrCount lost, refused, abandoned, cancelled;
    OrrCount decided, on_time; /* jobs that have started or are lost; those that started within the target */
    struct Ledger *ledger;
} Census;

/* The first member of its star, so that the metrics below serve the star and each class alike. */
typedef struct Ledger {
    Census all;
    Census *classes; /* indexed by job_class */
    OrrTime target;  /* negative if there is none */
    bool has_service;
    const TestCustomer *test_customer;
} Ledger;

typedef struct {
    bool has_service;     /* jobs stay inside while they are served */
    bool has_abandonment; /* jobs may balk or renege */
    double target;        /* seconds, or NaN */
    const TestCustomer *test_customer;
    bool has_cancelling;
} LedgerOptions;

/* In setup: adds the metrics that the options call for, and those of each class. */
void ledger_open(Ledger *ledger, LedgerOptions options);
double census_test_wait(void *census);
double census_test_must_wait(void *census);

#define CENSUS_FIELD(member) ORR_FIELD(Census, member)

/* clang-format off */
#define LINE_METRICS \
    {"throughput", CENSUS_FIELD(done), ORR_RATE, .unit = "1/s", .doc = "Jobs done per second"}, \
    {"loss", CENSUS_FIELD(refused), ORR_RATIO, CENSUS_FIELD(arrived), .unit = "%", \
     .doc = "Share of arrivals that find no room"}, \
    {"wait", CENSUS_FIELD(wait), .unit = "s", .doc = "Mean wait of the jobs that are served", \
     .instant = census_test_wait}, \
    {"wait_probability", CENSUS_FIELD(delayed), ORR_RATIO, CENSUS_FIELD(joined), .unit = "%", \
     .doc = "Share of admitted jobs that have to wait", .instant = census_test_must_wait}, \
    {"queue_length", CENSUS_FIELD(waiting), .doc = "Jobs waiting, averaged over time"}, \
    {"wait_min", CENSUS_FIELD(wait), ORR_MIN, .unit = "s", .doc = "Shortest wait", .detail = true}, \
    {"wait_p50", CENSUS_FIELD(wait), ORR_QUANTILE, .quantile = 0.5, .unit = "s", .doc = "Median wait", \
     .detail = true}, \
    {"wait_p95", CENSUS_FIELD(wait), ORR_QUANTILE, .quantile = 0.95, .unit = "s", \
     .doc = "95th percentile of the wait", .detail = true}, \
    {"wait_p99", CENSUS_FIELD(wait), ORR_QUANTILE, .quantile = 0.99, .unit = "s", \
     .doc = "99th percentile of the wait", .detail = true}, \
    {"wait_max", CENSUS_FIELD(wait), ORR_MAX, .unit = "s", .doc = "Longest wait", .detail = true}, \
    {"queue_length_min", CENSUS_FIELD(waiting), ORR_MIN, .doc = "Fewest jobs waiting", .detail = true}, \
    {"queue_length_max", CENSUS_FIELD(waiting), ORR_MAX, .doc = "Most jobs waiting", .detail = true}, \
    {"occupancy", CENSUS_FIELD(occupancy), .doc = "Jobs that an arrival finds waiting", .whole = true, \
     .detail = true}, \
    {"occupancy_p50", CENSUS_FIELD(occupancy), ORR_QUANTILE, .quantile = 0.5, .doc = "Median occupancy", \
     .whole = true, .detail = true}, \
    {"occupancy_p95", CENSUS_FIELD(occupancy), ORR_QUANTILE, .quantile = 0.95, \
     .doc = "95th percentile of the occupancy", .whole = true, .detail = true}, \
    {"occupancy_p99", CENSUS_FIELD(occupancy), ORR_QUANTILE, .quantile = 0.99, \
     .doc = "99th percentile of the occupancy", .whole = true, .detail = true}, \
    {"arrived", CENSUS_FIELD(arrived), .doc = "Jobs that arrived", .detail = true}, \
    {"done", CENSUS_FIELD(done), .doc = "Jobs that were served", .detail = true}, \
    {"lost", CENSUS_FIELD(lost), .doc = "Jobs that found no room, gave up or were cancelled", .detail = true}, \
    {"inside", CENSUS_FIELD(inside), ORR_FINAL, .doc = "Jobs inside at the end", .detail = true}, \
    {"inside_initially", CENSUS_FIELD(inside), ORR_INITIAL, .doc = "Jobs inside when the warm-up ended", \
     .detail = true}

#define SYSTEM_METRICS \
    {"sojourn", CENSUS_FIELD(sojourn), .unit = "s", .doc = "Mean time from arrival to departure"}, \
    {"sojourn_p50", CENSUS_FIELD(sojourn), ORR_QUANTILE, .quantile = 0.5, .unit = "s", .doc = "Median sojourn"}, \
    {"sojourn_p95", CENSUS_FIELD(sojourn), ORR_QUANTILE, .quantile = 0.95, .unit = "s", \
     .doc = "95th percentile of the sojourn"}, \
    {"sojourn_p99", CENSUS_FIELD(sojourn), ORR_QUANTILE, .quantile = 0.99, .unit = "s", \
     .doc = "99th percentile of the sojourn"}, \
    {"in_system", CENSUS_FIELD(inside), .doc = "Jobs waiting or in service, averaged over time"}, \
    {"sojourn_min", CENSUS_FIELD(sojourn), ORR_MIN, .unit = "s", .doc = "Shortest sojourn", .detail = true}, \
    {"sojourn_max", CENSUS_FIELD(sojourn), ORR_MAX, .unit = "s", .doc = "Longest sojourn", .detail = true}, \
    {"in_system_min", CENSUS_FIELD(inside), ORR_MIN, .doc = "Fewest jobs waiting or in service", .detail = true}, \
    {"in_system_max", CENSUS_FIELD(inside), ORR_MAX, .doc = "Most jobs waiting or in service", .detail = true}
/* clang-format on */

/* What ledger_open() adds to LINE_METRICS, as its options ask. */
extern const OrrMetrics census_system_metrics, census_abandonment_metrics, census_target_metrics, census_cancel_metrics;

/* Visits the census of all jobs, then that of the class if it has a name. */
#define FOR_CENSUS(census, ledger, job_class)     \
    for (Census *census = &(ledger)->all; census; \
         census = (job_class) && census == &(ledger)->all ? &(ledger)->classes[job_class] : NULL)

/* Every arrival comes inside, if only to be lost in the same instant: levels ignore what lasts no time. */
static inline void ledger_arrive(Ledger *ledger, uint16_t job_class, OrrTime now)
{
    double found = ledger->all.waiting.value;
    FOR_CENSUS(census, ledger, job_class)
    {
        orr_count(&census->arrived, 1);
        orr_observe(&census->occupancy, found);
        orr_level_add(&census->inside, now, 1);
    }
}

static inline void ledger_add_waiting(Ledger *ledger, uint16_t job_class, OrrTime now, double change)
{
    FOR_CENSUS(census, ledger, job_class)
    {
        orr_level_add(&census->waiting, now, change);
    }
}

/* A job has done all its waiting, and is served. */
static inline void ledger_count_wait(Ledger *ledger, uint16_t job_class, OrrTime wait)
{
    double seconds = orr_seconds(ledger, wait);
    FOR_CENSUS(census, ledger, job_class)
    {
        orr_observe(&census->wait, seconds);
        orr_count(&census->joined, 1);
        orr_count(&census->delayed, wait > 0);
        if (ledger->target >= 0) {
            orr_count(&census->decided, 1);
            orr_count(&census->on_time, wait <= ledger->target);
        }
    }
}

static inline void ledger_depart(Ledger *ledger, uint16_t job_class, OrrTime entered, OrrTime now)
{
    FOR_CENSUS(census, ledger, job_class)
    {
        orr_count(&census->done, 1);
        orr_level_add(&census->inside, now, -1);
        if (ledger->has_service)
            orr_observe(&census->sojourn, orr_seconds(ledger, now - entered));
    }
}

/* A job leaves a star that only makes it wait. */
static inline void ledger_pass(Ledger *ledger, const OrrParticle *job, OrrTime now)
{
    ledger_count_wait(ledger, job->job_class, now - job->entered);
    ledger_depart(ledger, job->job_class, job->entered, now);
}

typedef enum { NO_ROOM, BALKED, RENEGED, CANCELLED } LossCause;

void census_count_loss(Census *census, LossCause cause);
/* The same for all jobs and for the class, and the job is no longer inside. */
void ledger_lose(Ledger *ledger, uint16_t job_class, OrrTime now, LossCause cause);

#endif
