/* Server: works on jobs, and asks for another whenever it can. This file describes the star and checks its
 * parameters. */
#include "server.h"

#include "stars.h"

#include <orrery/roles.h>

#include <math.h>

static bool has_roster(const Server *self)
{
    return self->uptime.sampler || self->shift_times.count;
}

/* The Queue that `status` is wired to, or NULL. */
static const OrrBlock *find_queue(const Server *self)
{
    const OrrBlock *server = orr_block(self);
    for (size_t i = 0; i < orr_connection_count(server); i++) {
        OrrConnection wire = orr_connection(server, i);
        if (strcmp(wire.output, "status") == 0 && strcmp(wire.input, "status") == 0 &&
            orr_has_role(wire.to, ORR_ROLE_QUEUE))
            return wire.to;
    }
    return NULL;
}

static void check_parameters(Server *self)
{
    if (orr_given(self, "service") == orr_given(self, "rate"))
        orr_fail_as(self, "parameter-conflict", self->service.of ? "rate" : NULL,
                    "give either 'service' (a time) or 'rate' (bit/s)");
    if (self->servers > MOST_SERVERS && self->servers != ENDLESS_SERVERS)
        orr_fail_as(self, "over-limit", "servers", "'servers' may be up to %d, or inf", MOST_SERVERS);
    roster_check(self);
    if (self->shared && (has_roster(self) || self->blocking))
        orr_fail_as(self, "parameter-conflict",
                    self->blocking            ? "blocking"
                    : self->shift_times.count ? "shift_times"
                                              : "uptime",
                    "processor sharing does not combine with breakdowns, shifts or blocking");
    bool released = orr_input_width(self, "release") > 0;
    if (self->blocking && !released)
        orr_fail_as(self, "bad-wire", "blocking",
                    "a blocked server would never be freed; connect the next station's 'admitted' to 'release'");
    if (released && !self->blocking)
        orr_fail_as(self, "no-effect", "blocking", "'release' is wired, but has no effect unless blocking=\"true\"");
}

static bool same_numbers(OrrList a, OrrList b)
{
    bool same = a.count == b.count;
    for (size_t i = 0; same && i < a.count; i++)
        same = a.items[i] == b.items[i] || (isnan(a.items[i]) && isnan(b.items[i])); /* a formula has no mean */
    return same;
}

static void agree_with_queue(Server *self, const OrrBlock *queue)
{
    const char *discipline = orr_block_text(queue, "discipline") ? orr_block_text(queue, "discipline") : "";
    bool preemptive = orr_block_number(queue, "preemptive") > 0;
    bool shortest_first = strcmp(discipline, "sjf") == 0;
    OrrList their_means = orr_block_list(self, queue, "service");
    bool queue_draws = shortest_first && their_means.count > 0;
    bool same_law = self->service.of && same_numbers(orr_block_list(self, orr_block(self), "service"), their_means);

    if (self->shared != (strcmp(discipline, "ps") == 0))
        orr_fail_as(self, "parameter-conflict", "shared",
                    "shared=\"true\" and the queue's discipline 'ps' go together; set both or neither");
    if (queue_draws && !same_law)
        orr_fail_as(self, "parameter-conflict", "service",
                    "under 'sjf' the queue draws the service times; give it the same 'service'");
    if (preemptive && self->blocking)
        orr_fail_as(self, "parameter-conflict", "blocking", "'blocking' does not combine with pre-emption");
    if (preemptive && shortest_first && self->uptime.sampler)
        orr_fail_as(self, "parameter-conflict", "uptime", "breakdowns do not combine with pre-emptive 'sjf'");
    self->reads_stamps = preemptive || queue_draws;
    self->predictable = strcmp(discipline, "fifo") == 0 && same_law && !has_roster(self) && !self->blocking;
}

static double share_now(const Server *self, const OrrLevel *level)
{
    return self->present.value > 0 ? level->value / self->present.value : NAN;
}

static double utilization_now(void *star)
{
    return share_now(star, &((Server *)star)->busy);
}

static double down_now(void *star)
{
    return share_now(star, &((Server *)star)->down);
}

static double blocked_now(void *star)
{
    return share_now(star, &((Server *)star)->blocked);
}

static const OrrMetrics breakdown_metrics =
    ORR_METRICS({"down", ORR_FIELD(Server, down), ORR_RATIO, ORR_FIELD(Server, present), .unit = "%",
                 .doc = "Share of the servers' time under repair", .instant = down_now});
static const OrrMetrics blocking_metrics =
    ORR_METRICS({"blocked", ORR_FIELD(Server, blocked), ORR_RATIO, ORR_FIELD(Server, present), .unit = "%",
                 .doc = "Share of the servers' time spent holding a finished job", .instant = blocked_now});
static const OrrMetrics shift_metrics = ORR_METRICS(
    {"on_duty", ORR_FIELD(Server, present), .doc = "Servers at work, overtime included, averaged over time"});

/* Without a Queue, a service time that has no bound is sure to meet the next job in the end. */
static bool is_sure_to_overflow(const Server *self)
{
    if (orr_is_wired(&self->idle) || self->shared || self->servers == ENDLESS_SERVERS || !self->service.of)
        return false;
    double mean = orr_mean(self->service.of);
    return mean > 0 && orr_cdf(self->service.of, 10 * mean) < 1;
}

static void enrol_in_audit(Server *self)
{
    audit_classes(self, "service", &self->service);
    if (is_sure_to_overflow(self))
        audit_room(self, (double)self->servers);
    if (self->blocking) {
        self->trip = audit_round_trip(self, TRIP_BLOCKING);
        self->search = deadlock_enrol(self);
    }
}

static void setup(void *star)
{
    Server *self = star;
    check_parameters(self);
    const OrrBlock *queue = find_queue(self);
    if (queue)
        agree_with_queue(self, queue);
    else if (has_roster(self) || self->servers == ENDLESS_SERVERS)
        orr_fail_as(self, "bad-wire", NULL,
                    "with breakdowns, shifts or servers=\"inf\", connect 'status' to the Queue's 'status'");
    self->reports = orr_is_wired(&self->status);
    if (!self->service.of)
        self->pace = orr_pace(self, self->rate);
    enrol_in_audit(self);

    if (self->uptime.sampler)
        orr_add_metrics(self, &breakdown_metrics, self, NULL);
    if (self->blocking)
        orr_add_metrics(self, &blocking_metrics, self, NULL);
    if (self->shift_times.count)
        orr_add_metrics(self, &shift_metrics, self, NULL);
}

static void start(void *star)
{
    if (has_roster(star))
        roster_start(star);
    else
        slots_start(star);
}

static void finish(void *star)
{
    Server *self = star;
    if (self->search && self->inside.value > 0)
        deadlock_report(self->search, self->trip);
}

const OrrStarClass server_star = {
    .name = "Server",
    .doc = "Works on one job per server, and sends `idle` whenever it can take another.",
    .size = sizeof(Server),
    .params = ORR_PARAMS(
        {"service", ORR_FIELD(Server, service), .unit = "s", .range = "[0, inf]", .optional = true,
         .doc = "How long a job takes; may be given by class, or as a formula", .example = "exponential(0.8s)",
         .per_particle = true},
        {"rate", ORR_FIELD(Server, rate), .unit = "bit/s", .range = "(0, inf]", .optional = true,
         .doc = "In place of `service`: a job takes its size divided by this"},
        {"servers", ORR_FIELD(Server, servers), .value = "1", .range = "[1, inf]", .doc = "How many work side by side"},
        {"shared", ORR_FIELD(Server, shared), .value = "false",
         .doc = "Whether any number of jobs share the servers equally (processor sharing)"},
        {"blocking", ORR_FIELD(Server, blocking), .value = "false",
         .doc = "Whether a server stays taken until `release` hears that its job was admitted"},
        {"uptime", ORR_FIELD(Server, uptime), .unit = "s", .range = "[0, inf]", .optional = true,
         .doc = "Each server's time from a repair to its next breakdown"},
        {"repair", ORR_FIELD(Server, repair), .unit = "s", .range = "[0, inf]", .optional = true,
         .doc = "How long a repair takes; the job then resumes"},
        {"shift_times", ORR_FIELD(Server, shift_times), .unit = "s", .range = "[0, inf)", .optional = true,
         .doc = "When each shift starts, from 0s"},
        {"shift_servers", ORR_FIELD(Server, shift_servers), .range = "[0, inf]", .optional = true,
         .doc = "The number of servers in each shift"},
        {"shift_period", ORR_FIELD(Server, shift_period), .unit = "s", .range = "(0, inf)", .optional = true,
         .doc = "The time after which the shifts repeat"}),
    .inputs = ORR_INPUTS({"release", server_receive_release, .doc = "From the `admitted` of the queues that it feeds"},
                         {"in", server_receive, .doc = "Jobs; one that finds no free server is an error"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Server, out), .delayed = true, .doc = "Finished jobs"},
                           {"idle", ORR_FIELD(Server, idle), .delayed = true, .optional = true,
                            .doc = "One particle per server at the start, then one whenever a server is free again"},
                           {"status", ORR_FIELD(Server, status), .delayed = true, .optional = true,
                            .doc = "Tells its Queue of starts, departures and servers that drop out"},
                           {"preempted", ORR_FIELD(Server, preempted), .delayed = true, .optional = true,
                            .doc = "Displaced jobs, on their way back to the Queue"}),
    .timers = ORR_TIMERS({ORR_FIELD(Server, finish), server_finish}, {ORR_FIELD(Server, finish_shared), sharing_finish},
                         {ORR_FIELD(Server, break_down), roster_break_or_mend},
                         {ORR_FIELD(Server, change_shift), roster_change_shift}),
    .metrics = ORR_METRICS(
        {"utilization", ORR_FIELD(Server, busy), ORR_RATIO, ORR_FIELD(Server, present), .unit = "%",
         .doc = "Share of the servers' time spent serving", .instant = utilization_now},
        {"throughput", ORR_FIELD(Server, done), ORR_RATE, .unit = "1/s", .doc = "Jobs done per second"},
        {"bit_rate", ORR_FIELD(Server, bits), ORR_RATE, .unit = "bit/s", .doc = "Bits done per second", .detail = true},
        {"busy", ORR_FIELD(Server, busy), .doc = "Servers serving, averaged over time", .detail = true},
        {"arrived", ORR_FIELD(Server, arrived), .doc = "Services begun or resumed", .detail = true},
        {"done", ORR_FIELD(Server, done), .doc = "Jobs done", .detail = true},
        {"preemptions", ORR_FIELD(Server, displaced), .doc = "Jobs displaced", .detail = true},
        {"inside", ORR_FIELD(Server, inside), ORR_FINAL, .doc = "Jobs inside at the end", .detail = true},
        {"inside_initially", ORR_FIELD(Server, inside), ORR_INITIAL, .doc = "Jobs inside when the warm-up ended",
         .detail = true}),
    .added_metrics = ORR_ADDITIONS({&breakdown_metrics, "*", "with `uptime`"},
                                   {&blocking_metrics, "*", "with `blocking`"}, {&shift_metrics, "*", "with shifts"}),
    .setup = setup,
    .start = start,
    .finish = finish,
    .symbol = "server",
    .role = ORR_ROLE_SERVER,
};
