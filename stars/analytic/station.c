/* The stand-ins for station and Delay. */
#include "station.h"

#include "methods/analytic/speed_table.h"

static const OrrMetrics queue_metrics = ORR_METRICS(QUEUE_METRICS);
static const OrrMetrics system_metrics =
    ORR_METRICS({"sojourn", ORR_FIELD(Figures, sojourn), .unit = "s", .doc = "Mean time from arrival to departure"},
                PERCENTILE_METRICS(Figures, sojourn_percentiles, "sojourn", "sojourn", false),
                {"in_system", ORR_FIELD(Figures, in_system), .doc = "Jobs waiting or in service, averaged over time"},
                {"visits", ORR_FIELD(Figures, visits),
                 .doc = "Passages for each job that enters the system, or for each cycle", .detail = true},
                {"residence", ORR_FIELD(Figures, residence), .unit = "s", .doc = "Time of all those passages together",
                 .detail = true});
static const OrrMetrics usage_metrics = ORR_METRICS(UTILIZATION_METRIC);
static const OrrMetrics abandonment_metrics =
    ORR_METRICS({"abandonment", ORR_FIELD(Figures, abandonment), .unit = "%", .doc = "Share of arrivals that give up"});
static const OrrMetrics target_metrics =
    ORR_METRICS({"service_level", ORR_FIELD(Figures, service_level), .unit = "%",
                 .doc = "Share of arrivals that wait no longer than the target and are served"});

void station_add_metrics(Station *station, bool has_service)
{
    size_t count = orr_symbol_count(station, "job_class");
    station->classes = orr_alloc(station, count, sizeof(Figures));
    for (size_t i = 0; i < count; i++) {
        Figures *figures = i > 0 ? &station->classes[i] : &station->all;
        const char *label = i > 0 ? orr_symbol_name(station, "job_class", i) : NULL;
        if (label)
            orr_add_metrics(station, &queue_metrics, figures, label);
        if (has_service)
            orr_add_metrics(station, &system_metrics, figures, label);
        if (station->patience.of)
            orr_add_metrics(station, &abandonment_metrics, figures, label);
        if (!isnan(station->target))
            orr_add_metrics(station, &target_metrics, figures, label);
    }
}

void station_add_usage(Station *station)
{
    size_t count = orr_symbol_count(station, "job_class");
    station->classes = station->classes ? station->classes : orr_alloc(station, count, sizeof(Figures));
    for (size_t i = 1; i < count; i++)
        orr_add_metrics(station, &usage_metrics, &station->classes[i], orr_symbol_name(station, "job_class", i));
}

/* ---- station ---- */

static void prepare_station(OrrNode *node)
{
    if (orr_given(node->star, "speed"))
        speed_table_make(station_of(node));
    station_prepare_node(node);
}

static void setup_station(void *star)
{
    static const OrrNodeClass node_class = {prepare_station, station_solve_node, station_report};
    station_add_metrics(star, true);
    station_add_usage(star);
    station_join(star, &node_class);
}

static void receive_job(void *star, OrrParticle *particle)
{
    Station *self = star;
    const OrrNodeVisit *visit = station_admit(self, particle);
    if (!visit)
        return;
    double service = orr_draw(&self->service.of[particle->job_class]);
    double wait = hybrid_draw_wait(self->hybrid, visit, service, &self->result);
    orr_send_after(&self->out, particle, orr_ticks(self, service + wait));
}

const OrrStarClass analytic_station = {
    .name = "AnalyticStation",
    .doc = "A station by queueing theory; among simulated blocks it measures its arrivals and applies the formula.",
    .size = sizeof(Station),
    .bindings =
        ORR_BINDINGS({"service", ORR_FIELD(Station, service)}, {"servers", ORR_FIELD(Station, servers)},
                     {"buffer", ORR_FIELD(Station, buffer)}, QUEUE_BINDINGS, {"weights", ORR_FIELD(Station, weights)},
                     {"speed", ORR_FIELD(Station, speed), .note = "the only level that it may read is self.in_system",
                      .per_particle = true}),
    .inputs = ORR_INPUTS({"in", receive_job}),
    .outputs = ORR_OUTPUTS(STATION_OUTPUTS(true)),
    .metrics = ORR_METRICS(QUEUE_METRICS, SERVER_METRICS),
    .setup = setup_station,
    .settle = station_settle,
    .reset = station_reset,
    STANDS_IN_FOR("station"),
};

/* ---- Delay ---- */

static void carry_delay(OrrNode *node, OrrTcpLine *line)
{
    line->delay = orr_mean(&station_of(node)->service.of[0]);
}

static void setup_delay(void *star)
{
    static const OrrNodeClass node_class = {
        .prepare = station_prepare_node, .solve = station_solve_node, .carry = carry_delay};
    Station *self = star;
    self->servers = self->buffer = INT64_MAX;
    self->target = NAN;
    station_join(self, &node_class);
}

const OrrStarClass analytic_delay = {
    .name = "AnalyticDelay",
    .doc = "A Delay by queueing theory: a station with a server for every job.",
    .size = sizeof(Station),
    .bindings = ORR_BINDINGS({"time", ORR_FIELD(Station, service)}),
    .inputs = ORR_INPUTS({"in", receive_job}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Station, out), .delayed = true}),
    .setup = setup_delay,
    STANDS_IN_FOR("Delay"),
};
