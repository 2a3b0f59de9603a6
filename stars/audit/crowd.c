/* Bounds the jobs that can be at a star at once, by going back along the map to the populations, finite sources, pools
 * and resources that they come from. A buffer that has room for them all loses none. */
#include "map.h"

#include <math.h>

typedef struct {
    Audit *audit;
    bool heeds_pools, heeds_resources;
    unsigned
        passed_mark; /* of the pools and resources that jobs may have left on their way here, which bound nothing */
    unsigned forks;  /* the most that a job here is inside */

    unsigned mark;
    double jobs, pieces;
    bool must_restart;
} Count;

static bool is_first_call(const Count *count, Site *site)
{
    bool is_first = site->crowd_mark != count->mark;
    site->crowd_mark = count->mark;
    return is_first;
}

static double most_borrowers(const Count *count, const Site *pool)
{
    OrrList amounts = orr_block_list(count->audit->star, pool->block, "amount");
    double most = 0;
    for (size_t i = 0; i < amounts.count; i++)
        most = fmax(most, floor(orr_block_number(pool->block, "units") / amounts.items[i]));
    return most;
}

static void count_piece(Count *count, Visit *fork)
{
    Site *site = fork->site;
    if (is_first_call(count, site))
        site->pieces = 1;
    fork->pieces = fork->marks[MARK_CROWD] == count->mark ? fork->pieces + 1 : 1;
    double pieces = fork->pieces * orr_block_number(site->block, "copies");
    if (pieces > site->pieces) {
        count->pieces = count->pieces / site->pieces * pieces;
        site->pieces = pieces;
    }
}

/* A request that has timed out stays in the system beside the next. */
static bool is_unbounded(const Way *way)
{
    const Site *site = way->from->site;
    return way->kind == WAY_OBSCURE || (way->kind == WAY_ERRAND && site_is(site, "Call") && !site->trip);
}

static void pass_by(Count *count, Site *lender)
{
    lender->passed_mark = count->passed_mark;
    count->must_restart |= lender->crowd_mark == count->mark;
}

static void pass_release(Count *count, const Site *release)
{
    count->must_restart |= !release->gives && count->heeds_resources;
    count->heeds_resources &= release->gives != NULL;
    for (size_t i = 0; count->heeds_resources && i < release->gives->count; i++) {
        Site *resource = site_of(count->audit, release->gives->items[i].resource);
        if (resource->passed_mark != count->passed_mark)
            pass_by(count, resource);
    }
}

/* The resource that jobs keep when they take this way, if they still have it at the star. */
static Site *bounding_resource(const Count *count, const Way *way)
{
    const OrrBlock *kept = way->from->site->limits.kept;
    Site *resource = count->heeds_resources && kept ? site_of(count->audit, kept) : NULL;
    return resource && resource->passed_mark != count->passed_mark && strcmp(way->output, "out") == 0 ? resource : NULL;
}

static void go_back(Count *count, const Way *way)
{
    Visit *from = way->from;
    Site *site = from->site;
    bool is_bounding_pool = count->heeds_pools && site->passed_mark != count->passed_mark && site_is(site, "Pool");
    Site *resource = bounding_resource(count, way);
    if (is_unbounded(way)) {
        count->jobs = INFINITY;
    } else if (visit_is_at(from, "")) {
        count->jobs += is_first_call(count, site) ? site->supply : 0;
    } else if (is_bounding_pool && strcmp(way->output, "out") == 0) {
        count->jobs += is_first_call(count, site) ? most_borrowers(count, site) : 0;
    } else if (resource) {
        count->jobs += is_first_call(count, resource) ? resource->limits.most_keepers : 0;
    } else {
        if (is_bounding_pool && visit_is_at(from, "release"))
            pass_by(count, site);
        if (site->is_release)
            pass_release(count, site);
        if (from->traits.forks < count->forks && site_is(site, "Fork"))
            count_piece(count, from);
        visit_reach(count->audit, &count->audit->crowd_list, from, MARK_CROWD, count->mark);
    }
}

static double count_jobs(Count *count, const Site *site)
{
    do {
        count->mark = ++count->audit->latest_mark;
        count->audit->crowd_list.count = 0;
        count->jobs = 0;
        count->pieces = 1;
        count->must_restart = false;
        for (Visit *visit = site->visits; visit; visit = visit->next) {
            if (!visit_is_at(visit, site_is(site, "HttpClients") ? "fetch" : "in"))
                continue;
            visit_reach(count->audit, &count->audit->crowd_list, visit, MARK_CROWD, count->mark);
            count->forks = visit->traits.forks > count->forks ? visit->traits.forks : count->forks;
        }
        for (size_t i = 0; i < count->audit->crowd_list.count && isfinite(count->jobs); i++)
            for (const WayEdge *edge = count->audit->crowd_list.items[i]->entries; edge; edge = edge->next_entry)
                go_back(count, edge->way);
    } while (count->must_restart);
    return count->jobs * count->pieces;
}

double site_crowd(Audit *audit, Site *site)
{
    if (site->crowd > 0)
        return site->crowd;
    if (audit->crowd_steps > MOST_CROWD_STEPS)
        return NAN;
    int64_t steps = audit->steps;
    Count count = {audit, .passed_mark = ++audit->latest_mark};
    site->crowd = count_jobs(&count, site);
    count.heeds_pools = count.heeds_resources = true;
    site->crowd = fmin(site->crowd, count_jobs(&count, site));
    audit->crowd_steps += audit->steps - steps;
    audit->steps = steps;
    return site->crowd;
}

/* The other requests of a page that has failed stay in the back end, while its client asks anew. */
void bound_web_requests(Audit *audit, Site *servers)
{
    bool can_fail = false;
    for (const Visit *visit = servers->visits; visit; visit = visit->next)
        can_fail |= visit_is_at(visit, "failed");
    double most = 0;
    for (size_t i = 0; i < servers->askers.count; i++) {
        WebAskers askers = servers->askers.items[i];
        double clients = askers.clients == FETCHING_JOBS ? site_crowd(audit, askers.pool) : askers.clients;
        most += can_fail && askers.each > 1 ? INFINITY : clients * askers.each;
    }
    servers->supply = fmin(servers->supply, most);
}
