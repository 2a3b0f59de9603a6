/* Erlang's formulas, the root of GI/M/1, and the two-moment approximations. */
#include "formulas.h"

#include <math.h>
#include <stdint.h>

/* Sums 1/B from the top state down. The terms die out or overflow within some square roots of the load. */
static double erlang_b_whole(double servers, double load)
{
    double sum = 1, term = 1;
    for (int64_t idle = 0; (double)idle < servers && term > 1e-18 * sum; idle++) {
        term *= (servers - (double)idle) / load;
        sum += term;
        if (sum > 1 / NEGLIGIBLE)
            return 0;
    }
    return 1 / sum;
}

double erlang_b(double servers, double load)
{
    double whole = floor(servers), fraction = servers - whole, loss = erlang_b_whole(whole, load);
    return fraction > 0 ? pow(loss, 1 - fraction) * pow(erlang_b_whole(whole + 1, load), fraction) : loss;
}

double erlang_c(double servers, double load)
{
    double loss = erlang_b(servers, load);
    return loss / (1 - load / servers * (1 - loss));
}

/* The root in (0, 1) of x = E[exp(-service_rate (1 - x) gap)]. */
double renewal_wait_probability(const OrrMixture *gap, double service_rate)
{
    double low = 0, high = 1;
    for (int halving = 0; halving < 52; halving++) {
        double middle = (low + high) / 2;
        *(creal(mixture_transform(gap, service_rate * (1 - middle))) > middle ? &low : &high) = middle;
    }
    return creal(mixture_transform(gap, service_rate * (1 - low)));
}

/* The states of M/M/c/K from c up, relative to the likeliest of them. `room` need not be whole. */
typedef struct {
    double first, last, total, length;
} Geometric;

static Geometric geometric_states(double ratio, double room)
{
    double decay = fabs(log(ratio)), span = decay * (room + 1), far = exp(-decay * room);
    if (isinf(room))
        return (Geometric){1, 0, 1 / (1 - ratio), ratio / (1 - ratio)};
    double total = decay > 0 ? expm1(-span) / expm1(-decay) : room + 1;
    double length =
        span < 1e-4 ? room / 2 - decay * room * (room + 2) / 12 : 1 / expm1(decay) - (room + 1) / expm1(span);
    return ratio <= 1 ? (Geometric){1, far, total, length} : (Geometric){far, 1, total, room - length};
}

/* The probability of each unit of weight, where `blocked` is Erlang B for the servers alone. */
static double state_unit(const Geometric *states, double blocked)
{
    return blocked > 0 ? blocked / (states->first * (1 - blocked) + states->total * blocked) : 0;
}

/* Kraemer and Langenbach-Belz's factor for arrivals that are smoother than Poisson, as Whitt uses it. */
static double smoothness_factor(const TwoMoments *model, double use)
{
    double deficit = 1 - model->arrival_scv;
    if (deficit <= 0 || use >= 1 || model->servers > 1)
        return 1;
    return exp(-2 * (1 - use) * deficit * deficit / (3 * use * (model->arrival_scv + model->service_scv)));
}

/* Their correction to the probability of waiting, which is `use` for Poisson arrivals. */
static double waiting_factor(const TwoMoments *model, double use)
{
    double arrival = model->arrival_scv, service = model->service_scv;
    if (use >= 1 || model->servers > 1 || isinf(arrival + service))
        return 1;
    double weight =
        arrival > 1 ? 4 * use / (arrival + use * use * (4 * arrival + service))
                    : (1 + arrival + use * service) / (1 + use * (service - 1) + use * use * (4 * arrival + service));
    return fmax(0, 1 + (arrival - 1) * (1 - use) * weight);
}

/* The queue of M/M/c/K is stretched by the mean of the two scvs (Allen and Cunneen), so a buffer holds that much less.
 * Bursts reach the servers through Hayward's peakedness. */
TwoMomentAnswer two_moment_solve(const TwoMoments *model)
{
    double use = model->load / model->servers, stretch = fmax((model->arrival_scv + model->service_scv) / 2, 1e-9);
    if (use == 0)
        return (TwoMomentAnswer){0};
    bool unlimited = isinf(model->buffer);
    stretch = unlimited ? stretch : fmin(stretch, 1e9);
    Geometric states = geometric_states(use, unlimited ? INFINITY : model->buffer / stretch);
    double unit = state_unit(&states, erlang_b(model->servers, model->load));
    double peakedness = fmin(fmax(1 + (model->arrival_scv - 1) / (1 + fmin(model->service_scv, 1e9)), 0.1), 1e9);
    double blocked = erlang_b(model->servers / peakedness, model->load / peakedness);

    TwoMomentAnswer answer = {.loss = fmax(states.last * state_unit(&states, blocked), 1 - 1 / use)};
    answer.queue_length = unit > 0 ? unit * states.total * states.length * stretch * smoothness_factor(model, use) : 0;
    answer.wait_probability =
        fmin(1, unit * (states.total - states.last) / (1 - unit * states.last) * waiting_factor(model, use));
    return answer;
}
