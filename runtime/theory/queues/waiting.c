/* Tail probabilities of waits and sojourns, and a search for their quantiles. */
#include "waiting.h"

#include <math.h>

typedef double Tail(const Waiting *waiting, double time);

/* A served job that is k-th in line waits for stages of the rates c mu + theta, ... c mu + k theta. The number of
 * stages that end within a time is negative binomial, or Poisson when nobody abandons. */
static double stages_exceed(const Waiting *waiting, double time)
{
    double theta = waiting->abandon_rate, first = waiting->servers / waiting->service.mean + theta;
    double exposure = theta > 0 ? -expm1(-theta * time) / theta : time;
    double log_chance = -first * time, fewer = 0, served = 0, late = 0;
    for (size_t ahead = 0; ahead < waiting->occupancy.places; ahead++) {
        double share = waiting->occupancy.found[ahead] * staying_share(waiting, ahead);
        double ended = (double)ahead - waiting->servers;
        served += share;
        if (ended < 0)
            continue;
        fewer += exp(log_chance);
        late += share * fewer;
        log_chance += log((first + ended * theta) * exposure / (ended + 1));
    }
    return late / served;
}

/* At the pace of all servers together, a job's own service takes a geometric number of stages. */
static double stages_and_service_exceed(const Waiting *waiting, double time)
{
    const Occupancy *occupancy = &waiting->occupancy;
    double servers = waiting->servers, events = servers * time / waiting->service.mean;
    double in_line = 0, in_service = 0, log_chance = -events, late = 0;
    for (size_t ahead = 0; ahead < occupancy->places; ahead++)
        *((double)ahead < servers ? &in_service : &in_line) += occupancy->found[ahead];
    double admitted = in_line + in_service;
    for (size_t ended = 0; (double)ended < events + 10 * sqrt(events) + 20; ended++) {
        late += exp(log_chance) * (in_line + in_service);
        size_t ahead = (size_t)servers + ended;
        double starting = ahead < occupancy->places ? occupancy->found[ahead] : 0;
        in_line -= starting;
        in_service = in_service * (1 - 1 / servers) + starting;
        log_chance += log(events / (double)(ended + 1));
    }
    return late / admitted;
}

static double exponential_sojourn_exceeds(const Waiting *waiting, double time)
{
    double own = 1 / waiting->service.mean, apart = fabs(waiting->rate - own);
    double between = exp(-fmin(own, waiting->rate) * time) * (apart > 0 ? -expm1(-apart * time) / apart : time);
    return exp(-own * time) + waiting->share * own * between;
}

/* The transform of P(X > t), where X is the wait and perhaps the service. A discrete service time gives the jobs that
 * do not wait steps that no series follows, so those jobs are left out. */
static double complex tail_transform(const Waiting *waiting, double complex s, bool with_service)
{
    double idle = 1 - waiting->rate * waiting->service.mean;
    double complex service = mixture_transform(&waiting->service, s);
    double complex wait = idle * s / (s - waiting->rate * (1 - service));
    if (!with_service)
        return (1 - wait) / s;
    return (mixture_is_discrete(&waiting->service) ? 1 - idle - (wait - idle) * service : 1 - wait * service) / s;
}

/* Abate and Whitt (1995), "Numerical inversion of Laplace transforms of probability distributions": algorithm EULER. */
static double invert(const Waiting *waiting, double time, bool with_service)
{
    enum { TERMS = 20, AVERAGED = 11 };
    const double damping = 18.4;
    double sum = 0, average = 0, binomial = ldexp(1, -AVERAGED);
    for (int k = 0; k <= TERMS + AVERAGED; k++) {
        double term = creal(tail_transform(waiting, (damping / 2 + I * M_PI * k) / time, with_service));
        sum += k == 0 ? term / 2 : k % 2 ? -term : term;
        if (k >= TERMS) {
            average += binomial * sum;
            binomial *= (double)(TERMS + AVERAGED - k) / (k - TERMS + 1);
        }
    }
    return exp(damping / 2) / time * average;
}

static double inverted_sojourn_exceeds(const Waiting *waiting, double time)
{
    const OrrMixture *service = &waiting->service;
    double late = invert(waiting, time, true), idle = 1 - waiting->rate * service->mean;
    size_t steps = mixture_is_discrete(service) ? service->count : 0;
    for (size_t i = 0; i < steps; i++)
        if (service->items[i].mean * service->scale > time)
            late += idle * service->items[i].weight;
    return late;
}

double waiting_exceeds(const Waiting *waiting, double time)
{
    if (waiting->form == WAITING_UNKNOWN)
        return NAN;
    if (isinf(time) || (waiting->longest > 0 && time >= waiting->longest))
        return 0;
    if (waiting->form == WAITING_EXPONENTIAL)
        return waiting->share * exp(-waiting->rate * time);
    if (waiting->form == WAITING_STAGES)
        return stages_exceed(waiting, time);
    return time > 0 ? invert(waiting, time, false) : waiting->rate * waiting->service.mean;
}

/* False position in the Illinois form, on the logarithm of the tail, which is close to a line. */
static double find_quantile(Tail *tail, const Waiting *waiting, double probability, double typical)
{
    double goal = log(1 - probability), precision = waiting->form == WAITING_TRANSFORM ? 1e-6 : 1e-12;
    double early = 0, early_excess = -goal, late = typical, late_excess;
    while ((late_excess = log(fmax(tail(waiting, late), 1e-12)) - goal) > 0) {
        early = late;
        early_excess = late_excess;
        late *= 2;
    }
    for (int step = 0, side = 0; step < 200 && late - early > precision * late && late_excess < 0; step++) {
        double time = (early * late_excess - late * early_excess) / (late_excess - early_excess);
        double excess = log(fmax(tail(waiting, time), 1e-12)) - goal;
        if (fabs(excess) < precision)
            return time;
        *(excess > 0 ? &early : &late) = time;
        *(excess > 0 ? &early_excess : &late_excess) = excess;
        if (side == (excess > 0 ? 1 : -1))
            *(excess > 0 ? &late_excess : &early_excess) /= 2;
        side = excess > 0 ? 1 : -1;
    }
    return late;
}

double waiting_quantile(const Waiting *waiting, double probability, double typical)
{
    if (waiting->form == WAITING_UNKNOWN)
        return NAN;
    if (waiting_exceeds(waiting, 0) <= 1 - probability)
        return 0;
    double quantile = find_quantile(waiting_exceeds, waiting, probability, typical);
    return waiting->longest > 0 ? fmin(quantile, waiting->longest) : quantile;
}

double sojourn_quantile(const Waiting *waiting, double probability, double typical)
{
    static Tail *const tails[] = {
        [WAITING_EXPONENTIAL] = exponential_sojourn_exceeds,
        [WAITING_STAGES] = stages_and_service_exceed,
        [WAITING_TRANSFORM] = inverted_sojourn_exceeds,
    };
    if (waiting->form == WAITING_UNKNOWN || waiting->abandon_rate > 0)
        return NAN;
    if (waiting->form == WAITING_EXPONENTIAL && waiting->service.variance == 0)
        return waiting->service.mean;
    return find_quantile(tails[waiting->form], waiting, probability, typical);
}
