/* Server: works on jobs, and asks for another whenever it can. This file describes the star and sets it up. */
#include "server.h"

#include "stars.h"

#include <orrery/formula.h>
#include <orrery/redrawing.h>
#include <orrery/roles.h>

#include <math.h>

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

#define ON_DUTY_METRIC \
    "on_duty", ORR_FIELD(Server, present), .doc = "Servers at work, overtime included, averaged over time"
static const OrrMetrics duty_metrics = ORR_METRICS({ON_DUTY_METRIC});
static const OrrMetrics fixed_duty_metrics = ORR_METRICS({ON_DUTY_METRIC, .detail = true});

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
    if (self->is_signalled)
        audit_signalled_servers(self);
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
    server_check(self);
    self->reports = orr_is_wired(&self->status);
    if (!self->service.of)
        self->pace = orr_pace(self, self->rate);
    if (self->service.of && !self->reads_stamps) /* or else its Queue may have gone by the work */
        orr_allow_redrawing(&self->finish, server_redraw_work);
    orr_allow_redrawing(&self->break_down, roster_redraw_breakdown);
    enrol_in_audit(self);
    speed_open(self);
    if (self->shared || self->varies)
        cohorts_open(self);
    if (self->shared)
        sharing_open(self);
    self->usage = usage_open(self);
    self->usage_is_read = self->usage && orr_block_is_read(orr_block(self), "utilization");

    if (self->uptime.sampler)
        orr_add_metrics(self, &breakdown_metrics, self, NULL);
    if (self->blocking)
        orr_add_metrics(self, &blocking_metrics, self, NULL);
    orr_add_metrics(self, self->shifts.times.count || self->is_signalled ? &duty_metrics : &fixed_duty_metrics, self,
                    NULL);
}

static void start(void *star)
{
    if (has_roster(star))
        roster_start(star);
    else
        slots_start(star);
    usage_settle(star);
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
         .doc = "Whether any number of jobs share the servers (processor sharing)"},
        {"weights", ORR_FIELD(Server, weights), .range = "[1e-12, 1e12]", .optional = true,
         .doc = "By class: the weight of each job under the Queue's dps, or of all its jobs together under gps"},
        {"speed", ORR_FIELD(Server, speed), .unit = "", .range = "[0, inf)", .optional = true,
         .doc = "How fast each server works: a formula of levels, or a list for 1, 2, ... jobs present",
         .per_particle = true, .example = "1"},
        {"server_speeds", ORR_FIELD(Server, server_speeds), .range = "(0, inf)", .optional = true,
         .doc = "The speed of each server; a job takes the first that is free"},
        {"blocking", ORR_FIELD(Server, blocking), .value = "false",
         .doc = "Whether a server stays taken until `release` hears that its job was admitted"},
        {"uptime", ORR_FIELD(Server, uptime), .unit = "s", .range = "[0, inf]", .optional = true,
         .doc = "Each server's time from a repair to its next breakdown"},
        {"repair", ORR_FIELD(Server, repair), .unit = "s", .range = "[0, inf]", .optional = true,
         .doc = "How long a repair takes; the job then resumes"},
        SHIFT_PARAMS(Server, shifts, "servers")),
    .inputs = ORR_INPUTS({"release", server_receive_release, .doc = "From the `admitted` of the queues that it feeds"},
                         {"in", server_receive, .doc = "Jobs; one that finds no free server is an error"},
                         {"orders", server_receive_order, .doc = "From the Queue's `orders`"},
                         {"set_servers", roster_receive_signal,
                          .doc = "Each job's value becomes the number of servers; busy ones finish first"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Server, out), .delayed = true, .doc = "Finished jobs"},
                           {"idle", ORR_FIELD(Server, idle), .delayed = true, .optional = true,
                            .doc = "One particle per server at the start, then one whenever a server is free again"},
                           {"status", ORR_FIELD(Server, status), .delayed = true, .optional = true,
                            .doc = "Tells its Queue of starts, departures and servers that drop out"},
                           {"preempted", ORR_FIELD(Server, preempted), .delayed = true, .optional = true,
                            .doc = "Displaced and cancelled jobs, on their way back to the Queue"}),
    .timers = ORR_TIMERS({ORR_FIELD(Server, finish), server_finish}, {ORR_FIELD(Server, finish_cohort), cohorts_finish},
                         {ORR_FIELD(Server, change_speed), speed_follow_formula},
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
    .added_metrics =
        ORR_ADDITIONS({&breakdown_metrics, "*", "with `uptime`"}, {&blocking_metrics, "*", "with `blocking`"},
                      {&duty_metrics, "*"}, {&usage_metrics, "*[CLASS]", "for each job class"}),
    .setup = setup,
    .start = start,
    .after_inputs = roster_follow_signal,
    .settle = usage_settle,
    .finish = finish,
    .symbol = "server",
    .role = ORR_ROLE_SERVER,
};
