#include "server_model.h"

#include "theory/queues/closed.h"

#include <math.h>

/* ---- Requests that overlap ---- */

void request_path_add(RequestPath *path, double visits, double mean, double variance, double servers)
{
    double odd_visit = visits - floor(visits), time = visits * mean;
    double own_variance = visits * fmin(variance, 1e3 * mean * mean) + odd_visit * (1 - odd_visit) * mean * mean;
    path->time += time;
    path->variance += own_variance;
    if (isfinite(servers) && time * path->narrowest_servers >= path->narrowest_time * servers) {
        path->narrowest_time = time;
        path->narrowest_deviation = sqrt(own_variance);
        path->narrowest_servers = servers;
    }
}

/* By how many standard deviations the greatest of so many exponential times exceeds their mean: H(count) - 1. */
static double excess_of_greatest(double count)
{
    static const double EULER = 0.5772156649;
    return count > 1 ? fmax(log(count) + EULER + 1 / (2 * count) - 1 / (12 * count * count) - 1, 0) : 0;
}

/* Until the last of so many requests is answered, with `lanes` of them under way at once. It is exact for a single
 * place with exponential times. */
static double batch_time(const RequestPath *path, double count, double lanes)
{
    double together = fmin(count, lanes), servers = fmax(path->narrowest_servers, 1);
    double by_lanes = (count - together) * path->time / together + sqrt(path->variance) * excess_of_greatest(together);
    double by_servers = fmax(count - servers, 0) * path->narrowest_time / servers +
                        path->narrowest_deviation * excess_of_greatest(fmin(together, servers));
    return fmin(path->time + fmax(by_lanes, by_servers), count * path->time);
}

/* The first object comes alone. */
double page_overlap(const PageShape *page, const RequestPath *path)
{
    double lanes = page->application == PAGE_HTTP11 ? INFINITY : page->application == PAGE_HTTP10 ? page->parallel : 1;
    double overlap = 0;
    for (int i = 0; i < PAGE_STRATA; i++) {
        double others = page->objects + page->objects_spread.offsets[i] - 1;
        if (others > 1)
            overlap += (others * path->time - batch_time(path, others, lanes)) / PAGE_STRATA;
    }
    return overlap;
}

/* ---- A line for each server ---- */

enum { MOST_LINES = 4 }; /* more than these, chosen at random, behave much alike */

/* Of whole clients who choose among the lines at random. */
static double throughput_of(Scratch *scratch, const ServerPool *pool, size_t clients, double elsewhere)
{
    if (clients == 0)
        return 0;
    ScratchMark mark = scratch->top;
    size_t lines = (size_t)pool->servers;
    double visits = 1 / pool->servers, throughput = 0, answers[MOST_LINES][2];
    Centre centres[MOST_LINES];
    for (size_t i = 0; i < lines; i++)
        centres[i] = (Centre){pool->cores, &visits, &pool->service, &pool->scv, false, &answers[i][0], &answers[i][1]};
    closed_solve(scratch, &(ClosedNetwork){1, &clients, &elsewhere, centres, lines, &throughput});
    scratch_rewind(scratch, mark);
    return throughput;
}

/* With a fraction of a client, some such pools have one more than others. */
static double response_of(Scratch *scratch, const ServerPool *pool, double clients, double elsewhere)
{
    size_t whole = (size_t)clients;
    double more = clients - (double)whole, throughput = (1 - more) * throughput_of(scratch, pool, whole, elsewhere);
    if (more > 0)
        throughput += more * throughput_of(scratch, pool, whole + 1, elsewhere);
    return clients / throughput - elsewhere;
}

/* Taking turns leaves only the part of the extra wait that the service times cause. Joining the shortest line is
 * nearly as good as sharing one. */
double pool_extra_wait(Scratch *scratch, const ServerPool *pool, double clients, double elsewhere, double guess)
{
    if (pool->servers == 1 || pool->service == 0 || isinf(pool->cores) || pool->balance == BALANCE_LEAST_CONNECTIONS)
        return 0;
    ServerPool shared = *pool, part = *pool;
    shared.servers = 1;
    shared.cores *= pool->servers;
    part.servers = pool->balance == BALANCE_BY_CLIENT ? 1 : fmin(pool->servers, MOST_LINES);
    double extra = response_of(scratch, &part, clients * part.servers / pool->servers, elsewhere) -
                   response_of(scratch, &shared, clients, fmax(elsewhere + guess, 0));
    return pool->balance == BALANCE_ROUND_ROBIN && extra > 0 ? extra * pool->scv / (1 + pool->scv) : extra;
}
