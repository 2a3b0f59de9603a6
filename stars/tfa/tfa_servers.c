/* TfaServers: a pool of web servers under traffic-flow analysis. It turns each unit of requests into its pages. */
#include "web.h"

#include <math.h>

typedef struct {
    TfaWebHost host;
    int64_t servers;
    double server_rate, cores, workers;
    OrrRandom service;
    const OrrTfa *tfa;
    const WebDirectory *directory;
    double line_load, core_load; /* what is asked, over what they can do */
    OrrAnswer utilization;
} TfaServers;

/* Above this, one core's wait is longer than its service. */
static const double TELLING_LOAD = 0.5;

static double usable_cores(const TfaServers *self)
{
    return fmin(self->cores, self->workers);
}

static void setup(void *star)
{
    TfaServers *self = star;
    if (usable_cores(self) > 1 && orr_mean(&self->service) > 0)
        request_path_add(&self->host.request_path, 1, orr_mean(&self->service), orr_variance(&self->service),
                         usable_cores(self));
    self->tfa = orr_tfa(star);
    self->utilization = orr_tfa_answer(0);
    self->directory = web_directory(star);
    self->directory->servers[self->host.address.number] = &self->host;
}

static void load_lines(TfaServers *self, const OrrTfaUnit *unit)
{
    bool was_overloaded = self->line_load > 1;
    self->line_load +=
        8 * unit->rate * orr_tfa_mix(self->tfa, unit->mix)->bytes / (self->server_rate * (double)self->servers);
    if (self->line_load > 1 && !was_overloaded)
        orr_warn_as(self, "not-modelled", "servers",
                    "the pages ask more than the servers can send, which TFA does not hold back; add servers");
}

static void load_cores(TfaServers *self, const OrrTfaUnit *unit, const TfaWebHost *clients)
{
    if (clients && clients->page_mix->number == unit->mix)
        self->core_load +=
            unit->rate * clients->objects * orr_mean(&self->service) / ((double)self->servers * usable_cores(self));
}

/* Only now is the whole load known. */
static void finish(void *star)
{
    const TfaServers *self = star;
    if (self->core_load > 1)
        orr_warn_as(star, "not-modelled", "service",
                    "the pages ask %.3g times the service that the cores can give, which TFA does not hold back, so "
                    "its pages and traffic are too many; add servers or cores, or use the analytic method",
                    self->core_load);
    else if (self->core_load > TELLING_LOAD)
        orr_warn_as(star, "not-modelled", "service",
                    "the cores are %.0f%% busy with service, but TFA's page times leave out the wait for them; use "
                    "the analytic method for those",
                    100 * self->core_load);
}

static void receive(void *star, OrrParticle *particle)
{
    TfaServers *self = star;
    OrrTfaUnit *unit = orr_tfa_receive(star, particle);
    const TfaWebHost *clients = self->directory->clients[particle->source];
    orr_tfa_turn_back(particle);
    if (unit->is_survey) {
        unit->survey.narrowest = fmin(unit->survey.narrowest, self->server_rate);
        unit->survey.service = orr_mean(&self->service);
    }
    load_lines(self, unit);
    load_cores(self, unit, clients);
    double usable_share = self->workers < self->cores ? self->workers / self->cores : 1;
    self->utilization.value = orr_mean(&self->service) > 0 ? self->core_load * usable_share : self->line_load;
    orr_send_after(&self->host.out, particle, ORR_TFA_STEP);
}

const OrrStarClass tfa_servers_star = {
    .name = "TfaServers",
    .doc = "Web servers under traffic-flow analysis: answer each routing unit of requests with one of pages.",
    .size = sizeof(TfaServers),
    .implements = "HttpServers",
    .bindings =
        ORR_BINDINGS(WEB_HOST_BINDINGS, ORR_IRRELEVANT("tcp_for"),
                     {"servers", ORR_FIELD(TfaServers, servers), .note = "they share the load evenly"},
                     {"server_rate", ORR_FIELD(TfaServers, server_rate)},
                     {"service", ORR_FIELD(TfaServers, service),
                      .note = "its mean adds to the page time; a warning tells if requests would wait long"},
                     {"cores", ORR_FIELD(TfaServers, cores)},
                     {"workers", ORR_FIELD(TfaServers, workers), .note = "fewer than the cores leave some idle"},
                     ORR_IRRELEVANT("balance", .note = "any way is taken as even")),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Units of requests and ACKs"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(TfaServers, host.out), .delayed = true, .doc = "Units of pages"}),
    .metrics =
        ORR_METRICS({"utilization", ORR_FIELD(TfaServers, utilization), .unit = "%", .detail = true,
                     .doc = "What is asked of the cores, or without `service` of the lines, over what they can do"}),
    .setup = setup,
    .finish = finish,
    .methods = ORR_TFA,
};
