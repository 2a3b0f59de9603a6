/* The counts are copied in for each reading, so they cost nothing in between. */
#include "visits.h"

#include "audit/systems.h"

#include <orrery/formula.h>

typedef struct {
    OrrCount passages, time, jobs;
} VisitCounts;

struct StationVisits {
    const Ledger *ledger;
    JobSystem *system;
    VisitCounts *counts; /* of all jobs, then of each named class */
    size_t class_count;
};

const OrrMetrics visit_metrics =
    ORR_METRICS({"visits", ORR_FIELD(VisitCounts, passages), ORR_RATIO, ORR_FIELD(VisitCounts, jobs),
                 .doc = "Passages for each job that enters the system, or for each cycle", .detail = true},
                {"residence", ORR_FIELD(VisitCounts, time), ORR_RATIO, ORR_FIELD(VisitCounts, jobs), .unit = "s",
                 .doc = "Time of all those passages together", .detail = true});

StationVisits *visits_open(Ledger *ledger)
{
    StationVisits *visits = orr_alloc(ledger, 1, sizeof *visits);
    size_t count = orr_symbol_count(ledger, "job_class");
    *visits = (StationVisits){ledger, .counts = orr_alloc(ledger, count, sizeof(VisitCounts)), count};
    for (size_t i = 0; i < count; i++)
        orr_add_metrics(ledger, &visit_metrics, &visits->counts[i], i ? orr_symbol_name(ledger, "job_class", i) : NULL);
    system_ask(ledger, &visits->system);
    return visits;
}

void visits_settle(StationVisits *visits)
{
    if (orr_settles_for_formula(visits->ledger)) /* the sources may be counting on another thread */
        return;
    const double *jobs = system_count_jobs(visits->system, visits->ledger);
    for (size_t i = 0; i < visits->class_count; i++) {
        const Census *census = i ? &visits->ledger->classes[i] : &visits->ledger->all;
        visits->counts[i] = (VisitCounts){census->done, {census->sojourn.tally.sum}, {jobs[i]}};
    }
}
