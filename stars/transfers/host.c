/* TransferHost: the end of all one-way transfers that leave or reach one address. */
#include "census.h"

#include "audit/audit.h"

#include <math.h>

enum { MOST_SIZE_BANDS = 100 };

static void receive_job(void *star, OrrParticle *job)
{
    TransferHost *self = star;
    if (job->kind != ORR_JOB)
        orr_fail_as(self, "bad-wire", NULL, "'send' takes jobs, but received a packet; wire the network to 'in'");
    uint32_t to = job->destination ? job->destination : self->destination.number;
    if (!to)
        orr_fail_as(self, "unexpected-job", "destination",
                    "a job at 'send' does not say where it goes; give it or this star a 'destination'");
    if (!self->network->at[to] || to == address_of(self))
        orr_fail_as(self, "unknown-node", "destination", "a job at 'send' has the destination '%s', which is %s",
                    address_name(self, to), self->network->at[to] ? "this host" : "no TransferHost's address");
    transfer_start(self, (TransferOrder){to, job->job_class ? job->job_class : (uint16_t)self->job_class.number,
                                         self->host.variants.count - 1,
                                         job->size > 0 ? job->size : orr_draw(&self->size), ORR_NEVER, job});
}

static void check_bands(TransferHost *self, const TransferHost *other)
{
    OrrList edges = self->size_bands;
    bool is_sound = edges.count >= 1 && edges.count < MOST_SIZE_BANDS, is_same = edges.count == other->size_bands.count;
    for (size_t i = 0; i < edges.count; i++) {
        is_sound &= edges.items[i] == floor(edges.items[i]) && (i == 0 || edges.items[i] > edges.items[i - 1]);
        is_same = is_same && edges.items[i] == other->size_bands.items[i];
    }
    if (!is_sound)
        orr_fail_as(self, "out-of-range", "size_bands",
                    "size_bands takes 1 to %d rising sizes in whole bytes, as in [100kB, 1MB]", MOST_SIZE_BANDS - 1);
    if (!is_same)
        orr_fail_as(self, "parameter-conflict", "size_bands", "%s has other size_bands; give all hosts the same",
                    orr_path(other));
}

static void join_network(TransferHost *self)
{
    TransferNetwork *network = self->network = transfer_network(self);
    if (!network->at)
        network->at = orr_alloc(self, orr_symbol_count(self, "address"), sizeof *network->at);
    if (network->at[address_of(self)])
        orr_fail_as(self, "duplicate-name", "address", "%s has the address '%s' too; give each host its own",
                    orr_path(network->at[address_of(self)]), address_name(self, address_of(self)));
    network->at[address_of(self)] = self;
    STAR_PUSH(self, network->hosts, self);
    check_bands(self, network->hosts.items[0]);
}

static void setup(void *star)
{
    TransferHost *self = star;
    tcp_host_setup(&self->host, &transfer_role, INFINITY);
    self->transfers.record_size = sizeof(Transfer);
    self->choice = orr_stream(self, "receivers");
    self->chance = orr_stream(self, "ecn_share");
    self->first_stop = next_stop(self, orr_block(self));
    join_network(self);
    self->udp = udp_receiver_at(self, address_of(self), false);
    if (!*self->tcp_trace && self->tcp_trace_connection != 1)
        orr_fail_as(self, "no-effect", "tcp_trace_connection",
                    "there is no trace to choose a connection for; name a file in tcp_trace");
    if (orr_input_width(self, "send") > 0)
        audit_fetches(self, false);
    else if (orr_is_wired(&self->done) || orr_is_wired(&self->dropped))
        orr_warn_as(self, "no-effect", NULL,
                    "only jobs from 'send' leave by 'done' and 'dropped', but nothing is wired to it");
}

/* NULL unless this host keeps it. */
static Census *own_census(const TransferHost *self)
{
    return self->network && self->network->census && self == self->network->hosts.items[0] ? self->network->census
                                                                                           : NULL;
}

static void start(void *star)
{
    TransferHost *self = star;
    if (*self->tcp_trace)
        tcp_trace_open(&self->host, "tcp_trace", self->tcp_trace);
    if (own_census(self))
        census_start(own_census(self));
    feeds_start(self);
}

static void settle(void *star)
{
    if (own_census(star))
        census_settle(own_census(star));
}

static void reset(void *star)
{
    if (own_census(star))
        census_reset(own_census(star));
}

static void finish(void *star)
{
    const TransferHost *self = star;
    if (own_census(self))
        census_finish(own_census(self));
    tcp_host_warn_of_phases(star);
    if (self->host.trace && self->serial < self->tcp_trace_connection)
        orr_warn_as(self, "no-traffic", "tcp_trace",
                    "it sent only %u transfers, so '%s' has no rows; trace a sender, or lower tcp_trace_connection",
                    self->serial, self->tcp_trace);
}

const OrrStarClass transfer_host_star = {
    .name = "TransferHost",
    .doc = "Sends and receives one-way TCP transfers: one for each job, and those that Transfers stars plan.",
    .size = sizeof(TransferHost),
    .params = ORR_PARAMS(
        TCP_HOST_PARAMS,
        {"destination", ORR_FIELD(TransferHost, destination), .family = "address", .optional = true,
         .doc = "Where a job goes that has no destination of its own"},
        {"size", ORR_FIELD(TransferHost, size), "B", "inf", "[0, inf]", "What is sent for a job that has no size"},
        {"job_class", ORR_FIELD(TransferHost, job_class), .family = "job_class", .optional = true,
         .doc = "The traffic class of transfers that have none of their own"},
        {"ecn_share", ORR_FIELD(TransferHost, ecn_share), NULL, "0", "[0, 1]",
         "The share of its transfers that use ECN"},
        {"size_bands", ORR_FIELD(TransferHost, size_bands), "B", "[10kB, 100kB, 1MB, 10MB]", "[1, 1e15]",
         "The sizes at which a new band of the figures begins; the same at all hosts"},
        {"tcp_trace", ORR_FIELD(TransferHost, tcp_trace), .value = "",
         .doc = "A CSV file for one transfer's window, round trips and sequence numbers"},
        {"tcp_trace_connection", ORR_FIELD(TransferHost, tcp_trace_connection), NULL, "1", "[1, inf)",
         "Which of the transfers that it sends to trace, in order of start"}),
    .inputs = ORR_INPUTS(
        {"in", transfer_receive, "Packets for this address, UDP among them, from both of a router's local outputs"},
        {"send", receive_job, "Jobs that each send their size to their destination"}),
    .outputs = ORR_OUTPUTS(TCP_HOST_OUTPUT,
                           {"done", ORR_FIELD(TransferHost, done), .delayed = true, .optional = true,
                            .doc = "Jobs whose data has all been acknowledged"},
                           {"dropped", ORR_FIELD(TransferHost, dropped), .delayed = true, .optional = true,
                            .doc = "Jobs whose transfer was given up"}),
    .timers = ORR_TIMERS(TCP_HOST_TIMERS, {ORR_FIELD(TransferHost, arrivals), feeds_deliver},
                         {ORR_FIELD(TransferHost, stops), transfer_stop}),
    .metrics =
        ORR_METRICS({"started", ORR_FIELD(TransferHost, started), .doc = "Transfers that it began", .detail = true},
                    {"goodput", ORR_FIELD(TransferHost, useful_bits), ORR_RATE, .unit = "bit/s", .detail = true,
                     .doc = "Data that reached it in order, without headers or repeats"}),
    .added_metrics = ORR_ADDITIONS({&census_metrics, "traffic.*", "for all hosts together"},
                                   {&band_metrics, "traffic.*[BAND]", "for each band, such as 10kB_to_100kB"},
                                   {&endless_metrics, "traffic.*[endless]"}, UDP_FLOW_ADDITION),
    .setup = setup,
    .after_setup = feeds_check_routes,
    .start = start,
    .settle = settle,
    .reset = reset,
    .finish = finish,
    .symbol = "server",
    .role = ORR_ROLE_TRANSFER_HOST,
};
