/* TfaServers: a pool of web servers under traffic-flow analysis. It turns each unit of requests into its pages. */
#include "web.h"

#include <math.h>

typedef struct {
    TfaWebHost host;
    int64_t servers;
    double server_rate;
    OrrRandom service;
    const OrrTfa *tfa;
    OrrAnswer utilization;
} TfaServers;

static void setup(void *star)
{
    TfaServers *self = star;
    self->tfa = orr_tfa(star);
    self->utilization = orr_tfa_answer(0);
    web_directory(star)->servers[self->host.address.number] = &self->host;
}

static void receive(void *star, OrrParticle *particle)
{
    TfaServers *self = star;
    OrrTfaUnit *unit = orr_tfa_receive(star, particle);
    orr_tfa_turn_back(particle);
    if (unit->is_survey) {
        unit->survey.narrowest = fmin(unit->survey.narrowest, self->server_rate);
        unit->survey.service = orr_mean(&self->service);
    }
    bool was_overloaded = self->utilization.value > 1;
    self->utilization.value +=
        8 * unit->rate * orr_tfa_mix(self->tfa, unit->mix)->bytes / (self->server_rate * (double)self->servers);
    if (self->utilization.value > 1 && !was_overloaded)
        orr_warn_as(star, "not-modelled", "servers",
                    "the pages ask more than the servers can send, which TFA does not hold back; add servers");
    orr_send_after(&self->host.out, particle, ORR_TFA_STEP);
}

const OrrStarClass tfa_servers_star = {
    .name = "TfaServers",
    .doc = "Web servers under traffic-flow analysis: answer each routing unit of requests with one of pages.",
    .size = sizeof(TfaServers),
    .implements = "HttpServers",
    .bindings = ORR_BINDINGS(WEB_HOST_BINDINGS, ORR_IRRELEVANT("tcp_for"),
                             {"servers", ORR_FIELD(TfaServers, servers), .note = "they share the load evenly"},
                             {"server_rate", ORR_FIELD(TfaServers, server_rate)},
                             {"service", ORR_FIELD(TfaServers, service), .note = "its mean adds to the page time"},
                             ORR_IRRELEVANT("balance", .note = "any way is taken as even")),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Units of requests and ACKs"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(TfaServers, host.out), .delayed = true, .doc = "Units of pages"}),
    .metrics = ORR_METRICS({"utilization", ORR_FIELD(TfaServers, utilization), .unit = "%", .detail = true,
                            .doc = "What is asked of the servers, over what they can send"}),
    .setup = setup,
    .methods = ORR_TFA,
};
