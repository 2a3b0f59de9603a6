/* Random BCMP networks against a sum over all their states, and large ones against closed forms. */
#include "by_formula.h"

#include "math/random.h"
#include "stars/audit/checks.h"

#include <math.h>

enum { STATIONS = 3, CHAINS = 3, OPEN = CHAINS - 1, MOST_CUSTOMERS = 3, MOST_OPEN_JOBS = 120, NETWORKS = 80 };

typedef enum { STEADY, LISTED, ROOT, FALLING, SPEED_FORMS } SpeedForm;

typedef struct {
    bool is_shared;
    int servers;
    SpeedForm form;
    double speeds[3];
    double service[CHAINS][2]; /* before and after a change of class */
} RandomStation;

/* A job passes all stations in a row. With the chance `again` it then takes its second class, and passes once more. */
typedef struct {
    RandomStation stations[STATIONS];
    int customers[OPEN];
    double think[OPEN], rate, again[CHAINS];
} RandomNetwork;

static double between(Stream *stream, double low, double high)
{
    return round(100 * (low + (high - low) * stream_uniform(stream))) / 100;
}

static RandomStation random_station(Stream *stream)
{
    RandomStation station = {stream_bits(stream) % 2, 1 + (int)(stream_bits(stream) % 3),
                             (SpeedForm)(stream_bits(stream) % SPEED_FORMS)};
    for (size_t i = 0; i < COUNT_OF(station.speeds); i++)
        station.speeds[i] = between(stream, 0.8, 2);
    double common = between(stream, 0.2, 1);
    for (size_t i = 0; i < 2 * CHAINS; i++)
        station.service[i / 2][i % 2] = station.is_shared ? between(stream, 0.2, 1) : common;
    return station;
}

static RandomNetwork random_network(uint64_t number)
{
    Stream stream = stream_create(20, number, 0);
    RandomNetwork network = {.rate = number % 4 ? between(&stream, 0.05, 0.25) : 0};
    for (size_t i = 0; i < STATIONS; i++)
        network.stations[i] = random_station(&stream);
    for (size_t r = 0; r < CHAINS; r++)
        network.again[r] = between(&stream, 0.1, 0.9);
    for (size_t r = 0; r < OPEN; r++) {
        network.customers[r] = number % 10 == 1 ? 0 : 1 + (int)(stream_bits(&stream) % MOST_CUSTOMERS);
        network.think[r] = stream_bits(&stream) % 3 ? between(&stream, 0.5, 5) : 0;
    }
    return network;
}

/* ---- As a model ---- */

static const char *station_text(const RandomStation *station, size_t index)
{
    const char *const speeds[] = {"1",
                                  format("[%g, %g, %g]", station->speeds[0], station->speeds[1], station->speeds[2]),
                                  "sqrt(self.in_system)", format("1 + 1 / s%zu.in_system", index)};
    const char *service = "";
    for (size_t i = 0; i < 2 * CHAINS; i++)
        service = format(station->is_shared ? "%s%s%c%zu: erlang(2, %gs)" : "%s%s%c%zu: exponential(%gs)", service,
                         i ? ", " : "", "ab"[i % 2], i / 2, station->service[i / 2][i % 2]);
    return format("s%zu station discipline='%s' servers='%d' speed='%s' service='[%s]'", index,
                  station->is_shared ? "ps" : "fifo", station->servers, speeds[station->form], service);
}

static const char *network_text(const RandomNetwork *network)
{
    const char *text = CHAIN(station_text(&network->stations[0], 0), station_text(&network->stations[1], 1),
                             station_text(&network->stations[2], 2), "sort Switch key='job_class'");
    for (size_t r = 0; r < CHAINS; r++) {
        const char *source =
            r == OPEN ? format("class='Source' interval='exponential(1s / %g)'", network->rate)
                      : format("class='Population' users='%d' think='%gs'", network->customers[r], network->think[r]);
        const char *home = r == OPEN ? "done" : format("c%zu", r);
        text = format("%s<star name='c%zu' %s job_class='a%zu'/>" WIRE("c%zu", "s0"), text, r, source, r, r);
        text = format("%s%s" WIRE("sort.out[a%zu]", "fate%zu") WIRE("sort.out[b%zu]", "%s"), text,
                      format("<star name='fate%zu' class='Branch' weights='[%g, %g]'/>"
                             "<star name='change%zu' class='Assign' job_class='b%zu'/>",
                             r, network->again[r], 1 - network->again[r], r, r),
                      r, r, r, home);
        text = format("%s" WIRE("fate%zu.out[0]", "change%zu") WIRE("change%zu", "s0") WIRE("fate%zu.out[1]", "%s"),
                      text, r, r, r, r, home);
    }
    return format("%s" STAR("done", "Sink", ""), text);
}

/* ---- By its states ---- */

static double speed_of(const RandomStation *station, int jobs)
{
    const double speeds[] = {1, station->speeds[jobs < 3 ? jobs - 1 : 2], sqrt(jobs), 1 + 1.0 / jobs};
    return speeds[station->form];
}

static double demand_of(const RandomNetwork *network, size_t station, size_t chain)
{
    const double *service = network->stations[station].service[chain];
    return (service[0] + network->again[chain] * service[1]) * (chain == OPEN ? network->rate : 1);
}

/* Weighted by the states' chances. */
typedef struct {
    double weight, present[CHAINS], busy;
} StateSum;

/* Over the numbers of open jobs at a station that holds so many closed ones. */
static StateSum station_sum(const RandomNetwork *network, size_t index, const int closed[OPEN])
{
    const RandomStation *station = &network->stations[index];
    StateSum sum = {0};
    double weight = 1;
    int jobs = 0;
    for (size_t r = 0; r < CHAINS; r++) {
        for (int own = 0; own <= (r == OPEN ? MOST_OPEN_JOBS : closed[r]); own++) {
            jobs += own > 0;
            if (own > 0)
                weight *= demand_of(network, index, r) * jobs / own /
                          (fmin(jobs, station->servers) * speed_of(station, jobs));
            if (r == OPEN)
                sum = (StateSum){sum.weight + weight,
                                 {0, 0, sum.present[OPEN] + weight * own},
                                 sum.busy + weight * fmin(jobs, station->servers)};
        }
    }
    for (size_t r = 0; r < OPEN; r++)
        sum.present[r] = sum.weight * closed[r];
    return sum;
}

/* Places the closed jobs that are left at the stations from `index` on, in every way, and lets the rest think. */
static void place_jobs(const RandomNetwork *network, size_t index, const int left[OPEN], StateSum state[STATIONS],
                       StateSum totals[STATIONS])
{
    if (index < STATIONS) {
        for (int first = 0; first <= left[0]; first++) {
            for (int second = 0; second <= left[1]; second++) {
                state[index] = station_sum(network, index, (int[]){first, second});
                place_jobs(network, index + 1, (int[]){left[0] - first, left[1] - second}, state, totals);
            }
        }
        return;
    }
    double weight = state[0].weight * state[1].weight * state[2].weight;
    for (size_t r = 0; r < OPEN; r++)
        weight *= pow(network->think[r], left[r]) / tgamma(left[r] + 1);
    for (size_t i = 0; i < STATIONS; i++) {
        totals[i].weight += weight;
        totals[i].busy += weight * state[i].busy / state[i].weight;
        for (size_t r = 0; r < CHAINS; r++)
            totals[i].present[r] += weight * state[i].present[r] / state[i].weight;
    }
}

static void check_figure(const Results *results, const char *path, double expected, const char *model)
{
    check_near(format("%s of %s", path, model), metric(results, path), expected, 1e-8, 1e-12, __FILE__, __LINE__);
    check_contains(format("%s of %s is %s", path, model, note_of(results, path)), "is exact", true, __FILE__, __LINE__);
}

TEST(random_networks_agree_with_the_sum_over_their_states)
{
    for (uint64_t number = 0; number < NETWORKS; number++) {
        RandomNetwork network = random_network(number);
        StateSum state[STATIONS], totals[STATIONS] = {0};
        place_jobs(&network, 0, network.customers, state, totals);
        const char *model = network_text(&network);
        const Results *results = solve(model);
        for (size_t i = 0; i < STATIONS; i++) {
            check_figure(results, format("s%zu.busy", i), totals[i].busy / totals[i].weight, model);
            for (size_t r = 0; r < CHAINS; r++) {
                const double *service = network.stations[i].service[r];
                double later = network.again[r] * service[1], present = totals[i].present[r] / totals[i].weight;
                check_figure(results, format("s%zu.in_system[b%zu]", i, r), present * later / (service[0] + later),
                             model);
            }
        }
        take_messages();
    }
}

/* ---- Other cases ---- */

static const char *repair_shop(int users, const char *think, const char *desk)
{
    return format("%s" WIRE("desk", "users"), CHAIN(format("users Population users='%d' think='%s'", users, think),
                                                    format("desk station %s", desk)));
}

/* With a speed of n at one server, nobody slows anybody else. */
TEST(a_hundred_thousand_customers_keep_their_digits)
{
    const Results *results = solve(repair_shop(100000, "3s", "service='exponential(1s)' speed='self.in_system'"));
    assert_near(metric(results, "users.throughput"), 25000, 1e-8);
    assert_near(metric(results, "desk.sojourn"), 1, 1e-8);
}

/* At a load of 50 of 400 servers, the open jobs hardly ever make the closed ones wait. */
TEST(a_large_mixed_pool_is_as_good_as_a_delay)
{
    const Results *results =
        solve(format("%s" STAR("users", "Population", "users='1000' think='9s' job_class='B'") STAR("done", "Sink", "")
                         WIRE("users", "desk") WIRE("sort.out[A]", "done") WIRE("sort.out[B]", "users"),
                     CHAIN("jobs Source interval='exponential(0.02s)' job_class='A'",
                           "desk station service='exponential(1s)' servers='400'", "sort Switch key='job_class'")));
    assert_near(metric(results, "desk.in_system"), 150, 1e-9);
}

TEST(what_follows_a_mixed_station_is_exact_too)
{
    assert_exact_as_simulated(
        format("%s%s" STAR("users", "Population", "users='3' think='4s' job_class='B'") WIRE("users", "desk")
                   WIRE("sort.out[A]", "after") WIRE("sort.out[B]", "users"),
               CHAIN("jobs Source interval='exponential(1s)' job_class='A'",
                     "desk station service='exponential(1s)' servers='2' speed='1 + 0.5 / self.in_system'",
                     "sort Switch key='job_class'"),
               CHAIN("after station service='0.6s'", "done Sink")),
        "5e4s", "desk.wait[A] desk.wait[B] desk.wait_probability[A] desk.wait_probability[B] after.wait done.latency");
}

/* Each job is served at the speed 1 / n, so the servers together are one that is shared. */
TEST(endless_servers_may_slow_one_another)
{
    const char *desk = "service='1s' servers='inf' speed='1 / self.in_system'";
    assert_near(metric(solve(one_station(poisson(0.75), desk)), "desk.sojourn"), 4, 1e-9);
    assert_near(metric(solve(repair_shop(2, "exponential(1s)", desk)), "users.throughput"), 0.8, 1e-9);
}

TEST(formulas_past_the_limits_are_refused)
{
    assert_contains(
        analytic_refusal(one_station(poisson(300), "service='exponential(1s)' speed='sqrt(self.in_system)'")),
        "may hold over 65536 jobs");
    assert_contains(analytic_refusal(one_station(poisson(1), "service='exponential(1s)' speed='5 - self.in_system'")),
                    "comes to 0 with 5 jobs present");
    assert_contains(analytic_refusal(one_station(poisson(1), "service='exponential(1s)' speed='1 + self.busy'")),
                    "reads the level 'self.busy'");
}
