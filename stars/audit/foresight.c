/* Reads from the map which jobs are bound to reach a star that cannot take them. A run may end before one does, so
 * these are warnings. */
#include "map.h"

#include <math.h>

#define CODE "unexpected-job"

static const char *class_phrase(void *star, int32_t job_class)
{
    return job_class ? orr_format(star, "of class %s", orr_symbol_name(star, "job_class", (size_t)job_class))
                     : "without a class";
}

static void warn_of_unlisted_class(void *star, const char *param, int32_t job_class)
{
    orr_warn_as(star, CODE, param,
                "jobs %s can come, which '%s' does not list and which would end the run; add them, or default: ...",
                class_phrase(star, job_class), param);
}

static void check_classes(const Audit *audit, const ClassCheck *check)
{
    for (const Visit *visit = site_of(audit, orr_block(check->star))->visits; visit; visit = visit->next) {
        int32_t job_class = visit->traits.job_class;
        if (visit->is_certain && visit_is_at(visit, "in") && job_class != ANY_CLASS &&
            isnan(orr_least(&check->laws->of[job_class])))
            warn_of_unlisted_class(check->star, check->param, job_class);
    }
}

static void check_switch(const Visit *visit)
{
    const Site *site = visit->site;
    size_t slot = 0;
    if (!switch_slot(site, visit->traits, &slot) || slot != SIZE_MAX || visit->ways->edges)
        return;
    orr_warn_as(site->star, CODE, "key",
                "jobs %s can come, which have no output and would end the run; wire one, or 'other' to catch them",
                site->class_slots ? class_phrase(site->star, visit->traits.job_class)
                                  : orr_format(site->star, "of priority %lld", (long long)visit->traits.priority));
}

static void check_visit(Audit *audit, const Visit *visit)
{
    Site *site = visit->site;
    if (site->is_keyed)
        check_switch(visit);
    if (site->weights && visit->traits.job_class != ANY_CLASS &&
        weights_of_class(site->weights, (size_t)visit->traits.job_class)->count == 0)
        warn_of_unlisted_class(site->star, "weights", visit->traits.job_class);
    if (site_is(site, "Join") && visit->traits.forks == 0)
        orr_warn_as(site->star, CODE, NULL,
                    "jobs that no Fork has split can reach '%s', and would end the run; lead them round it",
                    visit->input);
    if (site_is(site, "Call") && !visit_is_at(visit, "in") && !visit->traits.is_request)
        orr_warn_as(
            site->star, CODE, NULL,
            "jobs that are no Call's requests can reach '%s', and would end the run; sort them out with a Switch",
            visit->input);
    if (site_is(site, "HttpServers") && !visit_is_at(visit, "in") && !visit_is_at(visit, "") &&
        !visit->traits.is_request)
        orr_warn_as(site->star, CODE, NULL,
                    "jobs that are no requests can reach '%s', and would end the run; sort them out with a Switch",
                    visit->input);
    if (site->room > 0 && visit_is_at(visit, "in") && site_crowd(audit, site) > site->room)
        orr_warn_as(site->star, CODE, NULL,
                    "a job can come while no server is free, which would end the run; put a Queue in front and connect "
                    "'idle' to its 'demand', or use a station");
}

static bool takes_jobs(const Site *site)
{
    return site_is(site, "Sink") || !isnan(orr_block_number(site->block, "buffer")) ||
           !isnan(orr_block_number(site->block, "capacity"));
}

static void answer(Audit *audit, const JobQuestion *question, Visits *reached)
{
    unsigned mark = ++audit->latest_mark;
    reached->count = 0;
    *question->gets_only_jobs = true;
    for (Visit *visit = site_of(audit, orr_block(question->star))->visits; visit; visit = visit->next) {
        *question->gets_only_jobs &= !visit->traits.is_value;
        visit_reach(audit, reached, visit, MARK_SEEN, mark);
    }
    for (size_t i = 0; i < reached->count && !*question->passes_them_on && !audit_is_exhausted(audit); i++) {
        const Visit *visit = reached->items[i];
        *question->passes_them_on = visit_is_at(visit, "in") && takes_jobs(visit->site);
        for (const Way *way = visit->ways; way; way = way->next)
            for (const WayEdge *edge = way->edges; edge && way->kind == WAY_ONWARD; edge = edge->next)
                visit_reach(audit, reached, edge->to, MARK_SEEN, mark);
    }
}

void foresee_failures(Audit *audit)
{
    for (size_t i = 0; i < audit->class_checks.count; i++)
        check_classes(audit, &audit->class_checks.items[i]);
    for (size_t i = 0; i < audit->visits.count; i++)
        if (audit->visits.items[i]->is_certain && audit->visits.items[i]->site->star)
            check_visit(audit, audit->visits.items[i]);
    Visits reached = {0};
    for (size_t i = 0; i < audit->job_questions.count; i++)
        answer(audit, &audit->job_questions.items[i], &reached);
}
