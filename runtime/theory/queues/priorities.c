/* Waits by priority at a station with no limit on its buffer. */
#include "station_model.h"

#include "formulas.h"

#include <math.h>

/* Sums over the jobs from some priority up. */
typedef struct {
    double rate, load;
    double residual; /* the mean work that is left of those in service: rate E[S^2] / 2 */
} PriorityTotals;

bool has_priorities(const StationModel *model)
{
    for (size_t i = 1; i < model->demand_count && model->discipline == PRIORITY; i++)
        if (model->demands[i].priority != model->demands[0].priority)
            return true;
    return false;
}

/* With `fates`, only the jobs that are served count. */
static PriorityTotals totals_from(const StationModel *model, int64_t priority, const OrrFate *fates)
{
    PriorityTotals totals = {0};
    for (size_t i = 0; i < model->demand_count; i++) {
        const StationDemand *demand = &model->demands[i];
        double rate = demand->rate * (fates ? fates[i].served : 1);
        if (demand->priority >= priority && rate > 0) {
            totals.rate += rate;
            totals.load += rate * demand->service.mean;
            totals.residual += rate * mixture_second_moment(&demand->service) / 2;
        }
    }
    return totals;
}

/* The mean time until a server comes free, counting 0 when one is. For one server it is the residual work. */
static double time_to_free_server(const StationModel *model, PriorityTotals totals)
{
    if (totals.load == 0)
        return 0;
    double burstiness =
        (job_stream_scv_at(&model->arrivals, totals.load / model->servers) - 1) * totals.load / totals.rate / 2;
    double all_busy = totals.load < model->servers ? erlang_c(model->servers, totals.load) : 1;
    return all_busy * fmax(totals.residual / totals.load + burstiness, 0) / model->servers;
}

/* Cobham's formula. With pre-emption, lower priorities do not exist and each interruption adds to the wait. For
 * several servers, that is the queue of the jobs from this priority up, less the queue of those above it. */
static double priority_wait(const StationModel *model, const StationDemand *demand, PriorityTotals carried)
{
    PriorityTotals above = totals_from(model, demand->priority + 1, NULL),
                   own = totals_from(model, demand->priority, NULL);
    double free_above = 1 - above.load / model->servers, free_own = 1 - own.load / model->servers;
    if (free_own <= 1e-13)
        return INFINITY;
    if (!model->preemptive)
        return time_to_free_server(model, carried) / (free_above * free_own);
    if (model->servers == 1 || own.rate == above.rate)
        return (time_to_free_server(model, own) / free_own + demand->service.mean * (1 - free_above)) / free_above;
    double work = own.load * time_to_free_server(model, own) / free_own -
                  above.load * time_to_free_server(model, above) / free_above;
    return fmax(work, 0) / (own.load - above.load);
}

void priorities_apply(const StationModel *model, StationAnswer *answer)
{
    bool same_exponential = mixture_is_exponential(&model->demands[0].service);
    for (size_t i = 0; i < model->demand_count; i++) {
        const StationDemand *demand = &model->demands[i];
        double above = totals_from(model, demand->priority + 1, NULL).load;
        double own = totals_from(model, demand->priority, NULL).load;
        answer->fates[i].served =
            own <= model->servers ? 1 : fmax(model->servers - above, 0) / fmax(own - above, 1e-300);
        same_exponential = same_exponential && mixture_equal(&demand->service, &model->demands[0].service);
    }
    PriorityTotals carried = totals_from(model, INT64_MIN, answer->fates);
    for (size_t i = 0; i < model->demand_count; i++)
        answer->fates[i].wait = answer->fates[i].queue_time = priority_wait(model, &model->demands[i], carried);
    answer->wait_probability = model->preemptive ? NAN : answer->wait_probability;
    if (answer->accuracy == ORR_UNSTABLE)
        return;
    bool exact = model->arrivals.shape == ORR_POISSON && (model->servers == 1 || same_exponential);
    answer->accuracy = exact ? ORR_EXACT : ORR_APPROXIMATE;
    answer->method = model->preemptive ? "pre-emptive priorities" : "priorities (Cobham)";
}
