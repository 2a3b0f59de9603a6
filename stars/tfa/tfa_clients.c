/* TfaClients: a node's web clients as an application model. A survey goes to each peer and back for the round trip.
 * That gives the time of a page by Below's model, and so the pages per second, which then go as routing units. */
#include "methods/late_start.h"
#include "methods/tfa/applications.h"
#include "web.h"

#include <orrery/packet.h>

#include <math.h>

typedef struct {
    double throughput, target, clients;
} TfaFlowTotals;

typedef struct {
    TfaFlowTotals down, up;
    double bulk;
    OrrAnswer pages, page_time;
    bool is_peer, surveyed;
} TfaPeer;

typedef struct {
    TfaWebHost host;
    OrrSymbols peer_names;
    OrrList clients, bulk, targets;
    PageApplication application;
    OrrRandom off_time, first_off_time, objects, object_size, request_size;
    double parallel, client_rate, client_upload_rate;

    PageShape page;
    PageVolume volume;
    const OrrTfa *tfa;
    WebDirectory *directory;
    MixPair page_mixes, bulk_mixes;
    OrrTimer timer;
    TfaPeer *peers; /* by address */
    double pages_per_second;
    OrrAnswer pages, page_time;
} TfaClients;

/* clang-format off */
static const OrrMetrics flow_metrics = ORR_METRICS(
    {"throughput", ORR_FIELD(TfaFlowTotals, throughput), .unit = "bit/s", .detail = true,
     .doc = "IP bits offered, with the ACKs and requests that go the same way"},
    {"target", ORR_FIELD(TfaFlowTotals, target), .unit = "bit/s", .detail = true, .doc = "The matrix's entry"},
    {"clients", ORR_FIELD(TfaFlowTotals, clients), .detail = true, .doc = "Clients that download over the flow"});
static const OrrMetrics page_metrics = ORR_METRICS(
    {"pages", ORR_FIELD(TfaPeer, pages), .detail = true, .doc = "Pages expected between the warm-up and the stop"},
    {"page_time", ORR_FIELD(TfaPeer, page_time), .unit = "s", .detail = true, .doc = "Time of a mean page on idle lines"});
/* clang-format on */

static double item_for(TfaClients *self, const char *param, OrrList list, size_t peer)
{
    if (list.count > 1 && list.count != self->peer_names.count)
        orr_fail(self, param, "give '%s' one value, or one for each of the %zu peers", param, self->peer_names.count);
    return list.count ? list.items[list.count == 1 ? 0 : peer] : 0;
}

static void add_peer(TfaClients *self, size_t index)
{
    uint32_t address = self->peer_names.items[index].number;
    const char *here = orr_symbol_name(self, "address", self->host.address.number),
               *there = orr_symbol_name(self, "address", address);
    TfaPeer *peer = &self->peers[address];
    if (peer->is_peer)
        orr_fail(self, "peers", "'%s' is among the peers twice; list it once", there);
    peer->is_peer = true;
    peer->down.clients = item_for(self, "clients", self->clients, index);
    peer->down.target = item_for(self, "targets", self->targets, index);
    peer->bulk = item_for(self, "bulk", self->bulk, index);
    const char *flow = orr_format(self, "flow[%s:%s]", there, here);
    orr_share_metrics(self, &flow_metrics, &peer->down, flow);
    if (peer->down.clients > 0)
        orr_share_metrics(self, &page_metrics, peer, flow);
    if (peer->down.clients + peer->bulk > 0)
        orr_share_metrics(self, &flow_metrics, &peer->up, orr_format(self, "flow[%s:%s]", here, there));
}

static void setup(void *star)
{
    TfaClients *self = star;
    const TfaWebHost *host = &self->host;
    self->tfa = orr_tfa(star);
    self->page = (PageShape){
        .objects = orr_mean(&self->objects),
        .object_size = orr_mean(&self->object_size),
        .request_size = orr_mean(&self->request_size),
        .mss = host->mss,
        .window = host->window,
        .initial_window = host->initial_window,
        .delayed_ack = host->delayed_ack,
        .byte_counting = host->byte_counting,
        .jitter = host->jitter,
        .application = self->application,
        .parallel = self->parallel,
        .ack_delay = host->ack_delay,
        .objects_spread = page_spread_of(&self->objects),
        .size_spread = page_spread_of(&self->object_size),
    };
    if (!isfinite(self->page.objects * self->page.object_size))
        orr_fail_as(star, "wrong-method", "object_size",
                    "TFA needs pages of a finite mean size; clamp() the size, or use simulation");
    warn_if_clients_are_late(star, &self->first_off_time, &self->off_time);
    self->directory = web_directory(star);
    self->volume = page_volume(&self->page);
    WebApplication web = {&self->page, &self->objects, &self->object_size, self->client_rate};
    self->page_mixes = page_mixes(star, &web);
    self->host.objects = self->page.objects;
    self->host.page_mix = self->page_mixes.down;
    self->directory->clients[host->address.number] = host;
    self->bulk_mixes = bulk_mixes(star, &web);
    self->peers = orr_alloc(star, orr_symbol_count(star, "address"), sizeof *self->peers);
    for (size_t i = 0; i < self->peer_names.count; i++)
        add_peer(self, i);
}

static OrrParticle *unit_to_server(TfaClients *self, uint32_t address, const OrrTfaMix *mix, double rate)
{
    OrrParticle *particle = orr_tfa_unit_new(self, self->host.address.number, address, mix, rate);
    particle->flags = ORR_PACKET_TO_SERVER;
    return particle;
}

static void start(void *star)
{
    TfaClients *self = star;
    orr_tfa_stagger(star, &self->timer, self->host.address.number, 0, self->peer_names.count);
}

static void send_survey(void *star, OrrTag flow)
{
    TfaClients *self = star;
    uint32_t address = self->peer_names.items[flow.number].number;
    if (self->peers[address].down.clients + self->peers[address].bulk > 0) {
        OrrParticle *particle = unit_to_server(self, address, NULL, 0);
        orr_tfa_unit(particle)->is_survey = true;
        orr_tfa_unit(particle)->survey.narrowest = self->client_rate;
        orr_tfa_send(star, &self->host.out, particle, 1);
    }
    orr_tfa_stagger(star, &self->timer, self->host.address.number, (size_t)flow.number + 1, self->peer_names.count);
}

static void send_traffic(TfaClients *self, uint32_t address, MixPair mixes, double rate)
{
    if (!isfinite(rate))
        orr_fail_as(self, "wrong-method", NULL,
                    "nothing limits the traffic from '%s'; give the path a delay or a finite rate",
                    orr_symbol_name(self, "address", address));
    self->peers[address].up.throughput += 8 * rate * mixes.up->bytes;
    if (rate > 0) {
        OrrParticle *particle = unit_to_server(self, address, mixes.up, rate);
        orr_tfa_unit(particle)->reply_mix = mixes.down->number;
        orr_tfa_send(self, &self->host.out, particle, self->tfa->units_per_flow);
    }
}

static double upload_rate(const TfaClients *self)
{
    return isnan(self->client_upload_rate) ? self->client_rate : self->client_upload_rate;
}

/* What one client can get: its upload carries the ACKs and requests. */
static double client_limit(const TfaClients *self, const OrrTfaSurvey *survey, MixPair mixes)
{
    double down_for_up = mixes.down->bytes / mixes.up->bytes;
    return fmin(survey->narrowest, upload_rate(self) * down_for_up);
}

/* All of a node's pages are one mix, made with the clients' settings, though it is the sender's that count. */
static void warn_of_other_settings(TfaClients *self, uint32_t address)
{
    const TfaWebHost *own = &self->host, *server = self->directory->servers[address];
    if (!server || self->directory->has_warned ||
        (server->mss == own->mss && server->initial_window == own->initial_window))
        return;
    const char *param = server->mss != own->mss ? "mss" : "initial_window";
    self->directory->has_warned = true;
    orr_warn_as(server, "not-modelled", param,
                "TFA takes '%s' from the clients, and that of '%s' differs; give both ends the same, or use another "
                "method",
                param, orr_path(self));
}

static void after_setup(void *star)
{
    TfaClients *self = star;
    for (size_t i = 0; i < self->peer_names.count; i++) {
        uint32_t address = self->peer_names.items[i].number;
        if (self->peers[address].down.clients + self->peers[address].bulk > 0)
            warn_of_other_settings(self, address);
    }
}

static void use_survey(TfaClients *self, uint32_t address, const OrrTfaSurvey *survey)
{
    TfaPeer *peer = &self->peers[address];
    peer->surveyed = true;
    if (peer->down.clients > 0) {
        self->page.service = survey->service;
        PagePath path = {survey->delay, survey->narrowest, upload_rate(self)};
        double seconds = page_seconds(&self->page, &self->volume, path);
        const TfaWebHost *servers = self->directory->servers[address];
        if (servers && servers->request_path.time > 0)
            seconds -= page_overlap(&self->page, &servers->request_path);
        double rate = peer->down.clients / (seconds + orr_mean(&self->off_time));
        peer->page_time = orr_tfa_answer(seconds);
        double earlier = self->pages_per_second > 0 ? self->page_time.value * self->pages_per_second : 0;
        self->pages_per_second += rate;
        self->page_time = orr_tfa_answer((earlier + rate * seconds) / self->pages_per_second);
        peer->pages = orr_tfa_count(self, rate);
        self->pages = orr_tfa_count(self, self->pages_per_second);
        send_traffic(self, address, self->page_mixes, rate);
    }
    if (peer->bulk > 0) {
        double sending = 8 * self->bulk_mixes.down->bytes / client_limit(self, survey, self->bulk_mixes);
        send_traffic(self, address, self->bulk_mixes, peer->bulk / fmax(survey->delay, sending));
    }
}

static void receive(void *star, OrrParticle *particle)
{
    TfaClients *self = star;
    const OrrTfaUnit *unit = orr_tfa_receive(star, particle);
    TfaPeer *peer = &self->peers[particle->source];
    if (unit->is_survey && !peer->surveyed)
        use_survey(self, particle->source, &unit->survey);
    peer->down.throughput += 8 * unit->rate * orr_tfa_mix(self->tfa, unit->mix)->bytes;
    orr_release(star, particle);
}

const OrrStarClass tfa_clients_star = {
    .name = "TfaClients",
    .doc =
        "Web clients under traffic-flow analysis: their pages go as routing units, with TCP's flights as transactions.",
    .size = sizeof(TfaClients),
    .implements = "HttpClients",
    .bindings = ORR_BINDINGS(
        WEB_HOST_BINDINGS, {"peers", ORR_FIELD(TfaClients, peer_names)}, {"clients", ORR_FIELD(TfaClients, clients)},
        {"bulk", ORR_FIELD(TfaClients, bulk), .note = "each sends a window per round trip"},
        {"targets", ORR_FIELD(TfaClients, targets)}, {"application", ORR_FIELD(TfaClients, application)},
        {"parallel", ORR_FIELD(TfaClients, parallel)},
        {"off_time", ORR_FIELD(TfaClients, off_time), .note = "only its mean counts"},
        {"first_off_time", ORR_FIELD(TfaClients, first_off_time),
         .note = "one that ends after the warm-up draws a warning"},
        {"objects", ORR_FIELD(TfaClients, objects)}, {"object_size", ORR_FIELD(TfaClients, object_size)},
        {"request_size", ORR_FIELD(TfaClients, request_size)}, {"client_rate", ORR_FIELD(TfaClients, client_rate)},
        {"client_upload_rate", ORR_FIELD(TfaClients, client_upload_rate)}, ORR_IRRELEVANT("ecn_share"),
        ORR_IRRELEVANT("job_class")),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Surveys that return, and units of pages or UDP"}),
    .outputs = ORR_OUTPUTS(
        {"out", ORR_FIELD(TfaClients, host.out), .delayed = true, .doc = "Surveys, and units of requests and ACKs"}),
    .metrics = ORR_METRICS(
        {"pages", ORR_FIELD(TfaClients, pages), .doc = "Pages expected between the warm-up and the stop"},
        {"page_time", ORR_FIELD(TfaClients, page_time), .unit = "s", .doc = "Mean time of a page on idle lines"}),
    .timers = ORR_TIMERS({ORR_FIELD(TfaClients, timer), send_survey}),
    .setup = setup,
    .after_setup = after_setup,
    .start = start,
    .methods = ORR_TFA,
};
