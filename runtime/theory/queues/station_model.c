/* The choice among the formulas for one station. Orders of service that ignore the jobs' lengths all have the same
 * mean wait, so the station is first solved in order of arrival, with all its kinds of job mixed. */
#include "station_model.h"

#include "formulas.h"
#include "park_han.h"
#include "speeds.h"

#include <math.h>

typedef struct {
    Scratch *scratch;
    const StationModel *model;
    OrrMixture service; /* of the mix */
    bool same_service;
    double rate, load;
    OrrFate fate;
    StationAnswer answer;
} Solution;

static bool is_symmetric(const StationModel *model)
{
    return model->discipline == SHARING || (model->discipline == LIFO && model->preemptive);
}

static bool is_all_exponential(const StationModel *model, bool with_one_mean)
{
    for (const StationDemand *demand = model->demands; demand < model->demands + model->demand_count; demand++)
        if (!mixture_is_exponential(&demand->service) ||
            (with_one_mean && demand->service.mean != model->demands->service.mean))
            return false;
    return true;
}

static const char *speeds_refusal(const StationModel *model)
{
    if (model->servers + (isinf(model->buffer) ? 0 : model->buffer) > MOST_SPEED_STATES)
        return "a varying 'speed' with over a million places";
    if (isfinite(model->patience) || has_priorities(model) || model->discipline == SHARING_BY_JOB)
        return "a varying 'speed' together with impatience, priorities or weights";
    if (!is_symmetric(model) && !is_all_exponential(model, true))
        return "a varying 'speed', except under 'ps' or with one exponential law of service";
    return NULL;
}

static const char *weights_refusal(const StationModel *model)
{
    enum { MOST_KINDS = 1000 };
    if (model->servers > 1 || isfinite(model->buffer) || !is_all_exponential(model, false))
        return "'dps', except at one server with exponential service and no limit on the buffer";
    return model->demand_count > MOST_KINDS ? "'dps' with over a thousand kinds of job" : NULL;
}

const char *station_refusal(const StationModel *model)
{
    bool impatient = isfinite(model->patience), limited = isfinite(model->buffer);
    if (model->speeds.count && speeds_refusal(model))
        return speeds_refusal(model);
    if (isinf(model->servers))
        return NULL;
    if (model->discipline == SHORTEST_FIRST)
        return "shortest job first";
    if (model->discipline == SHARING_BY_CLASS)
        return "'gps'";
    if (model->discipline == SHARING_BY_JOB && weights_refusal(model))
        return weights_refusal(model);
    if (impatient && (model->discipline == PRIORITY ? has_priorities(model) : model->discipline != FIFO))
        return "impatient jobs that are not served in order of arrival";
    if (has_priorities(model) && limited && (model->buffer > 0 || model->preemptive))
        return "priorities with a limited buffer";
    if (model->discipline == LIFO && model->preemptive && (limited || model->servers > 1))
        return "pre-emptive 'lifo' with a limited buffer or several servers";
    return NULL;
}

static void conclude(Solution *solution, bool exact, const char *method, double wait, double wait_probability)
{
    solution->fate.wait = wait;
    solution->fate.queue_time = wait * solution->fate.served;
    solution->answer.wait_probability = wait_probability;
    solution->answer.accuracy = exact ? ORR_EXACT : ORR_APPROXIMATE;
    solution->answer.method = method;
}

static void lose(Solution *solution, double loss)
{
    solution->fate.lost = loss;
    solution->fate.served = 1 - loss;
}

static void solve_overloaded(Solution *solution)
{
    solution->fate.served = solution->model->servers / solution->load;
    conclude(solution, false, "the load is more than the servers can carry", INFINITY, 1);
    solution->answer.accuracy = ORR_UNSTABLE;
    /* Sharing and pre-emptive LIFO finish the short jobs first, and LIFO those that come when few others do. */
    const StationModel *model = solution->model;
    bool is_memoryless = mixture_is_exponential(&solution->service) && !model->service_from_size;
    solution->answer.has_rough_rates =
        (is_symmetric(model) && !is_memoryless) ||
        (model->discipline == LIFO && model->demand_count > 1 && model->arrivals.shape != ORR_POISSON);
}

/* In order of arrival, the last job that gets in waits for a round of services for each job that a server has ahead. */
static double longest_wait(const StationModel *model, const OrrMixture *service)
{
    bool is_in_order = model->discipline == FIFO || (model->discipline == PRIORITY && !has_priorities(model));
    if (!is_in_order || isinf(model->buffer) || isinf(model->servers))
        return INFINITY;
    return model->buffer > 0 ? ceil(model->buffer / model->servers) * mixture_greatest(service) : 0;
}

/* The mean wait of a job that takes the last place: for the rest of a service, and then for all those ahead. */
static double wait_at_full_buffer(const StationModel *model, const OrrMixture *service)
{
    double residual = fmax(1, (1 + mixture_scv(service)) / 2);
    return model->buffer > 0 ? (model->buffer - 1 + residual) * service->mean / model->servers : 0;
}

static void solve_two_moments(Solution *solution)
{
    const StationModel *model = solution->model;
    double scv = job_stream_scv_at(&model->arrivals, solution->load / model->servers);
    TwoMomentAnswer answer = two_moment_solve(
        &(TwoMoments){model->servers, model->buffer, solution->load, scv, mixture_scv(&solution->service)});
    lose(solution, answer.loss);
    solution->answer.is_baseless = scv + mixture_scv(&solution->service) > GREATEST_REAL_SCV;
    /* However light the load, a job waits for those of its batch that take the servers before it. */
    double ahead = fmin(fmax(model->arrivals.ahead - (model->servers - 1) / 2, 0), model->buffer / 2);
    answer.queue_length =
        fmin(answer.queue_length + ahead * solution->load * (1 - answer.loss) / model->servers, model->buffer);
    /* The length and the loss come from two approximations. Where bursts lose most of their jobs, that length is more
     * than the jobs that get in could make, even if each took the last place. */
    double wait = answer.queue_length / (solution->rate * (1 - answer.loss));
    conclude(solution, false, "two-moment decomposition (Whitt's QNA)",
             fmin(wait, wait_at_full_buffer(model, &solution->service)), answer.wait_probability);
}

static void read_chain(Solution *solution, const Waiting *waiting, bool exact, const char *method)
{
    const Occupancy *chain = &waiting->occupancy;
    double servers = waiting->servers, length = 0, served = 0, abandoned = 0, delayed = 0, admitted = 0;
    double stages = 0, waited = 0;
    for (size_t ahead = 0; ahead < chain->places; ahead++) {
        double place = fmax((double)ahead + 1 - servers, 0), found = chain->found[ahead];
        double staying = found * staying_share(waiting, ahead);
        stages += place > 0 ? 1 / (servers / waiting->service.mean + place * waiting->abandon_rate) : 0;
        length += place * chain->time[ahead + 1];
        admitted += found;
        served += staying;
        abandoned += staying * place * waiting->abandon_rate * waiting->service.mean / servers;
        delayed += place > 0 ? found : 0;
        waited += staying * stages;
    }
    solution->fate = (OrrFate){served, chain->loss, abandoned};
    conclude(solution, exact, method, (waiting->abandon_rate > 0 ? waited : length / solution->rate) / served,
             delayed / admitted);
    solution->fate.queue_time = length / solution->rate;
}

static bool solve_chain(Solution *solution, const Mmpp *arrivals, OrrMixture service, bool exact, const char *method)
{
    const StationModel *model = solution->model;
    Waiting waiting = {mixture_is_exponential(&service) ? WAITING_STAGES : WAITING_UNKNOWN, service,
                       .servers = model->servers, .abandon_rate = 1 / model->patience};
    ChainModel chain = {arrivals, service, model->servers, model->buffer, waiting.abandon_rate};
    if (!occupancy_solve(solution->scratch, &chain, &waiting.occupancy))
        return false;
    read_chain(solution, &waiting, exact, method);
    solution->answer.waiting = waiting;
    return true;
}

/* A queue too long for the chain is so overloaded that it is a fluid: the excess gives up, or finds no room. */
static void solve_impatient(Solution *solution, const Mmpp *arrivals)
{
    const StationModel *model = solution->model;
    bool exact = arrivals && mixture_is_exponential(&solution->service);
    const char *method = exact ? "Erlang A" : "Erlang A, as if service were exponential and arrivals Markovian";
    if (solve_chain(solution, arrivals ? arrivals : mmpp_poisson(solution->scratch, solution->rate),
                    mixture_gamma(solution->scratch, 1, solution->service.mean), exact, method))
        return;
    double served = fmin(model->servers / solution->load, 1);
    double abandoned = fmin(1 - served, model->buffer / (model->patience * solution->rate));
    solution->fate = (OrrFate){served, 1 - served - abandoned, abandoned};
    conclude(solution, false, "the fluid limit of Erlang A", model->patience * log1p(abandoned / served), served < 1);
    solution->fate.queue_time = abandoned * model->patience;
}

static void solve_exponential_wait(Solution *solution, const char *method, double share, double rate)
{
    conclude(solution, true, method, share / rate, share);
    solution->answer.waiting = (Waiting){WAITING_EXPONENTIAL, solution->service, share, rate};
}

static const char *chain_name(const Solution *solution, const Mmpp *arrivals)
{
    static const char *const names[2][2][2] = {
        {{"M/G/1/K", "M/G/1/K with batches"}, {"MMPP/G/1/K (Park and Han)", "MMPP/G/1/K (Park and Han) with batches"}},
        {{"M/M/c/K", "M/M/c/K with batches"}, {"MMPP/M/c/K", "MMPP/M/c/K with batches"}},
    };
    return names[mixture_is_exponential(&solution->service)][arrivals->phases > 1][arrivals->largest_batch > 1];
}

static bool solve_one_server(Solution *solution, const Mmpp *arrivals)
{
    static const char *const names[2][2] = {{"M/G/1 (Pollaczek and Khinchine)", "M/G/1 with batches"},
                                            {"MMPP/G/1", "MMPP/G/1 with batches"}};
    UnlimitedQueue queue = unlimited_queue_solve(solution->scratch, arrivals, &solution->service);
    if (isnan(queue.wait))
        return false;
    conclude(solution, true, names[arrivals->phases > 1][arrivals->largest_batch > 1], queue.wait,
             queue.wait_probability);
    if (solution->model->arrivals.shape == ORR_POISSON)
        solution->answer.waiting = (Waiting){WAITING_TRANSFORM, solution->service, .rate = solution->rate};
    return true;
}

static bool solve_unlimited(Solution *solution, const Mmpp *arrivals)
{
    const StationModel *model = solution->model;
    const OrrJobStream *stream = &model->arrivals;
    double servers = model->servers, service_rate = 1 / solution->service.mean;
    bool exponential = mixture_is_exponential(&solution->service);
    if (exponential && stream->shape == ORR_POISSON) {
        solve_exponential_wait(solution, servers > 1 ? "M/M/c (Erlang C)" : "M/M/1", erlang_c(servers, solution->load),
                               (servers - solution->load) * service_rate);
    } else if (exponential && stream->shape == ORR_RENEWAL && servers == 1) {
        double share = renewal_wait_probability(&stream->gap, service_rate);
        solve_exponential_wait(solution, "GI/M/1", share, (1 - share) * service_rate);
    } else {
        /* The chain comes first, as it also gives percentiles. */
        return arrivals && ((exponential && solve_chain(solution, arrivals, solution->service, true,
                                                        chain_name(solution, arrivals))) ||
                            (servers == 1 && solve_one_server(solution, arrivals)));
    }
    return true;
}

static void solve_in_order(Solution *solution)
{
    const StationModel *model = solution->model;
    const OrrMixture *service = &solution->service;
    const Mmpp *arrivals = job_stream_mmpp(solution->scratch, &model->arrivals);
    if (isfinite(model->patience) && model->buffer > 0) {
        solve_impatient(solution, arrivals);
        return;
    }
    if (model->buffer == 0 && model->arrivals.shape == ORR_POISSON) {
        lose(solution, erlang_b(model->servers, solution->load));
        conclude(solution, true, "M/G/c/c (Erlang B)", 0, 0);
        return;
    }
    if (isinf(model->buffer) && solve_unlimited(solution, arrivals))
        return;
    bool has_chain = mixture_is_exponential(service) || model->servers == 1;
    if (!arrivals || !has_chain || isinf(model->buffer) ||
        !solve_chain(solution, arrivals, *service, true, chain_name(solution, arrivals)))
        solve_two_moments(solution);
}

/* Under processor sharing and pre-emptive LIFO, Poisson arrivals see only the mean of the service time. */
static void solve_symmetric(Solution *solution)
{
    bool exact = solution->model->arrivals.shape == ORR_POISSON || mixture_is_exponential(&solution->service);
    solution->service = mixture_gamma(solution->scratch, 1, solution->service.mean);
    solve_in_order(solution);
    solution->answer.wait_probability = NAN;
    if (solution->answer.accuracy != ORR_EXACT)
        return;
    solution->answer.accuracy = exact ? ORR_EXACT : ORR_APPROXIMATE;
    solution->answer.method = !exact ? "a symmetric queue, as if service were exponential"
                              : solution->model->discipline == SHARING ? "processor sharing"
                                                                       : "M/G/1 with pre-emptive LIFO";
}

static void solve_by_speeds(Solution *solution)
{
    const StationModel *model = solution->model;
    double last_speed = speed_with(model->speeds, SIZE_MAX);
    if (isinf(model->buffer) && solution->load >= model->servers * last_speed * (1 - 1e-13)) {
        solve_overloaded(solution);
        solution->fate.served *= last_speed;
        solution->answer.slowness = 1 / last_speed;
        solution->answer.past_speeds = 1;
        return;
    }
    SpeedAnswer found = speeds_solve(model->speeds, model->servers, model->buffer, solution->load);
    bool exact = model->arrivals.shape == ORR_POISSON;
    lose(solution, found.loss);
    conclude(solution, exact,
             exact ? "a load-dependent station" : "a load-dependent station, as if arrivals were Poisson",
             found.queue_length / (solution->rate * solution->fate.served),
             is_symmetric(model) ? NAN : found.wait_probability);
    solution->answer.past_speeds = found.past_speeds;
    solution->answer.slowness = found.busy / (solution->load * solution->fate.served);
}

static void mix_demands(Solution *solution)
{
    const StationModel *model = solution->model;
    OrrMixture *laws = scratch_take(solution->scratch, model->demand_count, sizeof *laws);
    double *rates = scratch_numbers(solution->scratch, model->demand_count);
    size_t count = 0;
    solution->same_service = true;
    for (const StationDemand *demand = model->demands; demand < model->demands + model->demand_count; demand++) {
        if (demand->rate == 0)
            continue;
        laws[count] = demand->service;
        rates[count++] = demand->rate;
        solution->rate += demand->rate;
        solution->same_service = solution->same_service && mixture_equal(&laws[0], &demand->service);
    }
    solution->service =
        count > 0 ? mixture_combined(solution->scratch, laws, rates, count) : mixture_gamma(solution->scratch, 1, 0);
    solution->load = solution->rate * solution->service.mean;
}

/* A Poisson stream leaves a quasi-reversible station as one (Burke; Baskett, Chandy, Muntz and Palacios). */
static OrrJobStream find_departures(const Solution *solution, const OrrMixture *service, bool never_waits)
{
    const StationModel *model = solution->model;
    const OrrFate *fate = &solution->fate;
    if (never_waits && service->variance == 0)
        return model->arrivals;
    bool tells_of_size = model->service_from_size && service->variance > 0;
    bool reversible = is_symmetric(model) || (mixture_is_exponential(service) && !has_priorities(model) &&
                                              model->discipline != SHARING_BY_JOB && !tells_of_size);
    bool keeps_all = isinf(model->buffer) && isinf(model->patience) && solution->answer.accuracy != ORR_UNSTABLE;
    if (never_waits || (reversible && keeps_all && model->arrivals.shape == ORR_POISSON))
        return job_stream_sorted(model->arrivals, 1);

    double busy = fmin(solution->load * solution->answer.slowness * fate->served / model->servers, 1);
    /* Whitt's floor of 0.2 keeps regular service from smoothing the stream more than it does. */
    double service_scv = is_symmetric(model) ? 1 : fmin(fmax(mixture_scv(service), 0.2), HUGE_SCV);
    double scv = (1 - busy * busy) * fmin(job_stream_scv_at(&model->arrivals, busy), HUGE_SCV) +
                 busy * busy * (1 + (service_scv - 1) / sqrt(model->servers));
    OrrJobStream departures = job_stream_general(solution->rate * fate->served, scv);
    departures.least_gap =
        model->servers == 1 && !is_symmetric(model) && !model->preemptive ? mixture_least(service) : 0;
    return departures;
}

/* A batch comes in one instant, so its jobs take room even if they take no time. But those behind them do not wait,
 * although the formulas count them as finding the server busy. */
static void doubt_instant_service(Solution *solution, const OrrMixture *service)
{
    const StationModel *model = solution->model;
    const OrrJobStream *arrivals = &model->arrivals;
    StationAnswer *answer = &solution->answer;
    if (!(arrivals->ahead > 0) || solution->rate == 0 || answer->accuracy != ORR_EXACT)
        return;
    double batch = arrivals->shape == ORR_MODULATED ? (double)arrivals->mmpp->largest_batch : 2 * arrivals->ahead + 1;
    if (solution->load == 0 && batch > model->servers + model->buffer) {
        answer->accuracy = ORR_APPROXIMATE;
        answer->method = "as if the jobs of a batch came one by one";
        answer->has_rough_rates = true;
    }
    for (size_t i = 0; i < service->count && answer->wait_probability > 0; i++)
        if (service->items[i].mean == 0 && service->items[i].weight > 0)
            answer->wait_probability = NAN;
}

StationAnswer station_solve(Scratch *scratch, const StationModel *model)
{
    Solution solution = {scratch, model, .fate = {.served = 1}, .answer.slowness = 1};
    StationAnswer *answer = &solution.answer;
    mix_demands(&solution);
    OrrMixture service = solution.service;
    bool never_waits = isinf(model->servers) || solution.load == 0 ||
                       (!model->speeds.count &&
                        mixture_greatest(&service) <= model->servers * model->arrivals.least_gap * (1 + 1e-12));
    if (never_waits)
        conclude(&solution, true, "no job ever finds the servers busy", 0, 0);
    else if (model->speeds.count)
        solve_by_speeds(&solution);
    else if (isinf(model->buffer) && isinf(model->patience) && solution.load >= model->servers * (1 - 1e-13))
        solve_overloaded(&solution);
    else if (is_symmetric(model))
        solve_symmetric(&solution);
    else
        solve_in_order(&solution);
    doubt_instant_service(&solution, &service);

    /* Only in a Poisson stream is each job's kind independent of what went before. */
    bool independent = never_waits || model->arrivals.shape == ORR_POISSON;
    answer->exact_by_demand = independent || model->demand_count == 1;
    if (answer->accuracy == ORR_EXACT && !independent && !solution.same_service)
        answer->accuracy = ORR_APPROXIMATE;
    if (model->discipline != FIFO && (model->discipline != PRIORITY || has_priorities(model)))
        answer->waiting.form = WAITING_UNKNOWN;
    if (solution.fate.wait == 0 && !model->speeds.count && (mixture_is_exponential(&service) || service.variance == 0))
        answer->waiting = (Waiting){WAITING_EXPONENTIAL, service};
    answer->longest_wait = longest_wait(model, &service);
    /* Impatience is solved as if service were exponential, whose tail a bounded law lacks. */
    if (isfinite(answer->longest_wait) && answer->longest_wait > 0)
        answer->waiting.longest = answer->longest_wait;
    answer->fates = scratch_take(scratch, model->demand_count, sizeof *answer->fates);
    for (size_t i = 0; i < model->demand_count; i++) {
        double stretch = is_symmetric(model) && isfinite(solution.fate.wait) && service.mean > 0
                             ? model->demands[i].service.mean / service.mean
                             : 1;
        answer->fates[i] = solution.fate;
        answer->fates[i].wait *= stretch;
        answer->fates[i].queue_time *= stretch;
    }
    if (has_priorities(model) && !never_waits && model->buffer > 0)
        priorities_apply(model, answer);
    if (model->discipline == SHARING_BY_JOB && !never_waits)
        weights_apply(scratch, model, answer);
    answer->departures = find_departures(&solution, &service, never_waits);
    return *answer;
}
