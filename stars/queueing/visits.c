/* Finds the systems once every star is set up. Their counts are read only while all stars are at rest. */
#include "visits.h"

#include "base/containers.h"

#include <orrery/wiring.h>

#include <string.h>

typedef struct {
    const OrrCount *jobs;
    size_t job_class, star;
} JobOrigin;

typedef struct {
    VECTOR(JobOrigin) origins;
    bool has_uncounted;          /* some star makes jobs that it does not count */
    const StationVisits *keeper; /* the first to settle, which adds up for all */
    double *jobs;                /* in all, and for each named class; negative for one that has no origin */
} JobSystem;

typedef struct {
    OrrCount passages, time, jobs;
} VisitCounts;

struct StationVisits {
    Ledger *ledger;
    JobSystem *system;
    VisitCounts *counts; /* as JobSystem's `jobs` */
    size_t class_count;
};

typedef struct {
    VECTOR(JobOrigin) origins;
    VECTOR(StationVisits *) stations;
} VisitRegister;

const OrrMetrics visit_metrics =
    ORR_METRICS({"visits", ORR_FIELD(VisitCounts, passages), ORR_RATIO, ORR_FIELD(VisitCounts, jobs),
                 .doc = "Passages for each job that enters the system, or for each cycle", .detail = true},
                {"residence", ORR_FIELD(VisitCounts, time), ORR_RATIO, ORR_FIELD(VisitCounts, jobs), .unit = "s",
                 .doc = "Time of all those passages together", .detail = true});

/* ---- Finding the systems ---- */

typedef struct SystemMember {
    struct SystemMember *leader; /* as in union-find; NULL if it leads */
    bool takes_jobs, sends_jobs, is_counted;
    JobSystem *system;
} SystemMember;

static SystemMember *leader_of(SystemMember *member)
{
    for (; member->leader; member = member->leader)
        if (member->leader->leader)
            member->leader = member->leader->leader;
    return member;
}

static SystemMember *join_by_wires(void *star)
{
    SystemMember *members = orr_alloc(star, orr_star_count(star), sizeof *members);
    for (size_t i = 0; i < orr_star_count(star); i++) {
        const OrrBlock *block = orr_star_at(star, i);
        for (size_t k = 0; k < orr_connection_count(block); k++) {
            OrrConnection wire = orr_connection(block, k);
            if (strcmp(wire.input, "in") != 0)
                continue;
            SystemMember *receiver = &members[orr_block_index(wire.to)];
            members[i].sends_jobs = receiver->takes_jobs = true;
            if (leader_of(&members[i]) != leader_of(receiver))
                leader_of(&members[i])->leader = leader_of(receiver);
        }
    }
    return members;
}

static void find_systems(void *assembly)
{
    VisitRegister *all = assembly;
    if (all->stations.count == 0)
        return;
    void *star = all->stations.items[0]->ledger;
    SystemMember *members = join_by_wires(star);
    for (size_t i = 0; i < all->stations.count; i++) {
        StationVisits *station = all->stations.items[i];
        SystemMember *leader = leader_of(&members[orr_block_index(orr_block(station->ledger))]);
        if (!leader->system) {
            leader->system = orr_alloc(star, 1, sizeof(JobSystem));
            *leader->system = (JobSystem){.keeper = station, orr_alloc(star, station->class_count, sizeof(double))};
        }
        station->system = leader->system;
        members[orr_block_index(orr_block(station->ledger))].is_counted = true; /* it makes none */
    }
    for (size_t i = 0; i < all->origins.count; i++) {
        SystemMember *member = &members[all->origins.items[i].star];
        member->is_counted = true;
        if (leader_of(member)->system)
            STAR_PUSH(star, leader_of(member)->system->origins, all->origins.items[i]);
    }
    for (SystemMember *member = members; member < members + orr_star_count(star); member++)
        if (member->sends_jobs && !member->takes_jobs && !member->is_counted && leader_of(member)->system)
            leader_of(member)->system->has_uncounted = true;
}

static VisitRegister *register_of(void *star)
{
    return orr_assembly(star, "visits", sizeof(VisitRegister), find_systems);
}

void visits_add_origin(void *star, const OrrCount *jobs, size_t job_class)
{
    VisitRegister *all = register_of(star);
    STAR_PUSH(star, all->origins, (JobOrigin){jobs, job_class, orr_block_index(orr_block(star))});
}

StationVisits *visits_open(Ledger *ledger)
{
    StationVisits *visits = orr_alloc(ledger, 1, sizeof *visits);
    size_t count = ledger->classes ? orr_symbol_count(ledger, "job_class") : 1;
    *visits = (StationVisits){ledger, .counts = orr_alloc(ledger, count, sizeof(VisitCounts)), count};
    for (size_t i = 0; i < count; i++)
        orr_add_metrics(ledger, &visit_metrics, &visits->counts[i], i ? orr_symbol_name(ledger, "job_class", i) : NULL);
    VisitRegister *all = register_of(ledger);
    STAR_PUSH(ledger, all->stations, visits);
    return visits;
}

/* ---- Reading ---- */

static void add_up(JobSystem *system, size_t class_count)
{
    double *jobs = system->jobs;
    for (size_t i = 0; i < class_count; i++)
        jobs[i] = i ? -1 : 0;
    for (size_t i = 0; i < system->origins.count && !system->has_uncounted; i++) {
        const JobOrigin *origin = &system->origins.items[i];
        jobs[0] += origin->jobs->total;
        if (origin->job_class)
            jobs[origin->job_class] = (jobs[origin->job_class] < 0 ? 0 : jobs[origin->job_class]) + origin->jobs->total;
    }
}

void visits_settle(StationVisits *visits)
{
    if (visits->system->keeper == visits)
        add_up(visits->system, visits->class_count);
    const double *jobs = visits->system->jobs;
    for (size_t i = 0; i < visits->class_count; i++) {
        const Census *census = i ? &visits->ledger->classes[i] : &visits->ledger->all;
        visits->counts[i] = (VisitCounts){census->done, {census->sojourn.tally.sum}, {jobs[jobs[i] < 0 ? 0 : i]}};
    }
}
