/* Finds the systems once every star is set up. Their counts are read only while all stars are at rest. */
#include "systems.h"

#include "base/containers.h"
#include "base/disjoint_sets.h"

#include <orrery/roles.h>

typedef struct {
    const OrrCount *jobs;
    size_t job_class, star;
} JobOrigin;

struct JobSystem {
    VECTOR(JobOrigin) origins;
    bool has_uncounted; /* some star makes jobs that it does not count */
    const void *keeper; /* the first star to settle, which adds up for all */
    double *jobs;       /* for each class */
    bool *has_origin;
    size_t class_count;
};

typedef struct {
    void *star;
    JobSystem **answer;
} SystemQuestion;

typedef struct {
    VECTOR(JobOrigin) origins;
    VECTOR(SystemQuestion) questions;
} SystemSurvey;

typedef struct {
    SetLink set;
    bool takes_jobs, sends_jobs, is_known;
    JobSystem *system;
} SystemMember;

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
            members[i].sends_jobs = true;
            receiver->takes_jobs = !orr_has_role(wire.to, ORR_ROLE_WEB_SERVERS); /* whose requests are new jobs */
            set_join(&members[i].set, &receiver->set);
        }
    }
    return members;
}

static JobSystem *system_create(void *keeper)
{
    JobSystem *system = orr_alloc(keeper, 1, sizeof *system);
    system->keeper = keeper;
    system->class_count = orr_symbol_count(keeper, "job_class");
    system->jobs = orr_alloc(keeper, system->class_count, sizeof(double));
    system->has_origin = orr_alloc(keeper, system->class_count, sizeof(bool));
    return system;
}

static void find_systems(void *assembly)
{
    const SystemSurvey *survey = assembly;
    if (survey->questions.count == 0)
        return;
    void *star = survey->questions.items[0].star;
    SystemMember *members = join_by_wires(star);
    for (size_t i = 0; i < survey->questions.count; i++) {
        SystemQuestion question = survey->questions.items[i];
        SystemMember *member = &members[orr_block_index(orr_block(question.star))], *leader = set_leader(&member->set);
        member->is_known = true;
        *question.answer = leader->system = leader->system ? leader->system : system_create(question.star);
    }
    for (size_t i = 0; i < survey->origins.count; i++) {
        JobOrigin origin = survey->origins.items[i];
        const SystemMember *leader = set_leader(&members[origin.star].set);
        JobSystem *system = leader->system;
        members[origin.star].is_known = true;
        if (system) {
            STAR_PUSH(star, system->origins, origin);
            system->has_origin[origin.job_class] = true;
        }
    }
    for (SystemMember *member = members; member < members + orr_star_count(star); member++) {
        const SystemMember *leader = set_leader(&member->set);
        if (member->sends_jobs && !member->takes_jobs && !member->is_known && leader->system)
            leader->system->has_uncounted = true;
    }
}

static SystemSurvey *survey_of(void *star)
{
    return orr_assembly(star, "job systems", sizeof(SystemSurvey), find_systems);
}

void system_add_origin(void *star, const OrrCount *jobs, size_t job_class)
{
    SystemSurvey *survey = survey_of(star);
    STAR_PUSH(star, survey->origins, (JobOrigin){jobs, job_class, orr_block_index(orr_block(star))});
}

void system_ask(void *star, JobSystem **system)
{
    SystemSurvey *survey = survey_of(star);
    STAR_PUSH(star, survey->questions, (SystemQuestion){star, system});
}

const double *system_count_jobs(JobSystem *system, const void *star)
{
    double *jobs = system->jobs;
    if (star != system->keeper || system->has_uncounted)
        return jobs;
    memset(jobs, 0, system->class_count * sizeof *jobs);
    for (size_t i = 0; i < system->origins.count; i++) {
        const JobOrigin *origin = &system->origins.items[i];
        jobs[0] += origin->jobs->total;
        if (origin->job_class)
            jobs[origin->job_class] += origin->jobs->total;
    }
    for (size_t i = 1; i < system->class_count; i++)
        if (!system->has_origin[i])
            jobs[i] = jobs[0];
    return jobs;
}
