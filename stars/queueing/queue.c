/* Queue: keeps jobs until they are demanded. This file describes the star and checks its parameters. */
#include "queue.h"

#include "stars.h"

#include <orrery/roles.h>

#include <math.h>
#include <string.h>

static void check_preemption(const Queue *self)
{
    if (!can_preempt(self->discipline))
        orr_fail_as(self, "parameter-conflict", "preemptive", CANNOT_PREEMPT);
    if (self->discipline == SHORTEST_FIRST && !self->service.of)
        orr_fail_as(self, "missing-parameter", "preemptive",
                    "pre-emptive 'sjf' compares service times; give this queue 'service'");
    if (orr_input_width(self, "preempted") != 1)
        orr_fail_as(self, "bad-wire", "preemptive",
                    "displaced jobs must come back; connect the Server's 'preempted' to this queue's");
}

static void check_means(const Queue *self, const char *discipline)
{
    if (!self->service.of)
        orr_fail_as(self, "missing-parameter", "discipline",
                    "'%s' compares mean service times; give this queue 'service'", discipline);
    for (size_t i = 0; i < orr_symbol_count(self, "job_class"); i++)
        if (isnan(orr_mean(&self->service.of[i])) && !isnan(orr_least(&self->service.of[i])))
            orr_fail_as(self, "parameter-conflict", "service",
                        "'%s' compares mean service times, and a formula has none; use 'sjf' or 'priority'",
                        discipline);
}

static void check_discipline(const Queue *self, bool hears_server)
{
    const char *discipline = orr_block_text(orr_block(self), "discipline");
    if (is_sharing(self->discipline) && (self->patience.of || self->balk.count))
        orr_fail_as(self, "parameter-conflict", self->patience.of ? "patience" : "balk",
                    "under discipline '%s' no job waits, so none gives up; leave out 'patience' and 'balk'",
                    discipline);
    if (self->stamps && !hears_server)
        orr_fail_as(self, "bad-wire", self->preemptive ? "preemptive" : "service",
                    "this discipline needs the Server's help; connect its 'status' to this queue's 'status'");
    if (has_weights(self->discipline) && !hears_server)
        orr_fail_as(self, "bad-wire", "discipline",
                    "it is the Server that weighs the jobs; connect its 'status' to this queue's 'status'");
    if (goes_by_mean(self->discipline))
        check_means(self, discipline);
    if (self->preemptive)
        check_preemption(self);
    else if (self->after_preemption != RESUME)
        orr_fail_as(self, "no-effect", "after_preemption",
                    "'after_preemption' has no effect unless preemptive=\"true\"");
}

/* The Server whose notices it hears, or NULL. They are trusted, so nothing else may pose as one. */
static const OrrBlock *find_server(const Queue *self)
{
    size_t width = orr_input_width(self, "status");
    if (width == 0)
        return NULL;
    const OrrBlock *queue = orr_block(self);
    for (size_t i = 0; width == 1 && i < orr_connection_count(queue); i++) {
        OrrConnection wire = orr_connection(queue, i);
        if (strcmp(wire.output, ORR_MAIN_OUTPUT) == 0 && orr_has_role(wire.to, ORR_ROLE_SERVER) &&
            is_wired_across(wire.to, "status", queue))
            return wire.to;
    }
    orr_fail_as(self, "bad-wire", NULL,
                "'status' takes one wire, from the 'status' of the Server that this queue feeds");
}

/* Gives whether it is meant to cancel: a galaxy may hand on a `cancel` that nothing outside is wired to. */
static bool prepare_cancelling(Queue *self, const OrrBlock *server)
{
    const OrrBlock *queue = orr_block(self);
    bool can_recall = server && is_wired_across(queue, "orders", server) && is_wired_across(server, "preempted", queue);
    self->cancels = orr_input_width(self, "cancel") > 0;
    if (self->cancel_by.program && !self->cancels && !can_recall)
        orr_fail_as(self, "no-effect", "cancel_by", "'cancel_by' has no effect unless something is wired to 'cancel'");
    if (self->cancels && server && !can_recall)
        orr_fail_as(self, "bad-wire", NULL,
                    "to cancel jobs in service, connect 'orders' to the Server's 'orders', and its 'preempted' to "
                    "this queue's");
    if (self->cancels && !self->cancel_by.program)
        orr_keep_origins(self);
    return self->cancels || can_recall;
}

/* Its jobs can be in a deadlock only if they all wait for one blocking Server. */
static const OrrBlock *find_blocking_server(const Queue *self)
{
    const OrrBlock *queue = orr_block(self);
    for (size_t i = 0; orr_input_width(self, "demand") == 1 && i < orr_connection_count(queue); i++) {
        OrrConnection wire = orr_connection(queue, i);
        if (strcmp(wire.output, ORR_MAIN_OUTPUT) == 0 && orr_has_role(wire.to, ORR_ROLE_SERVER) &&
            orr_block_number(wire.to, "blocking") > 0)
            return wire.to;
    }
    return NULL;
}

/* A job may give up and join again at once, but not if it is then sure to give up at once. */
static void check_rejoining(const Queue *self)
{
    bool is_endless = self->balk.count > 0 && self->balk.items[self->balk.count - 1] == 1;
    for (size_t i = 0; self->patience.of && i < orr_symbol_count(self, "job_class"); i++)
        is_endless |= orr_mean(&self->patience.of[i]) == 0;
    const OrrBlock *queue = orr_block(self);
    for (size_t i = 0; is_endless && i < orr_connection_count(queue); i++) {
        OrrConnection wire = orr_connection(queue, i);
        if (wire.to == queue && strcmp(wire.output, "abandoned") == 0 && strcmp(wire.input, "in") == 0)
            orr_fail_as(self, "zero-delay-loop", self->balk.count ? "balk" : "patience",
                        "a job that is sure to give up at once would join again without end; put a Delay after "
                        "'abandoned'");
    }
}

static void setup(void *star)
{
    Queue *self = star;
    const OrrBlock *server = find_server(self);
    bool has_service = server != NULL;
    bool has_cancelling = prepare_cancelling(self, server);
    self->compares_arrivals = self->chooses_later = self->preemptive || self->discipline == PRIORITY ||
                                                    self->discipline == SHORTEST_FIRST ||
                                                    goes_by_mean(self->discipline);
    self->follows_service = self->preemptive || (self->cancels && has_service);
    self->tells_jobs = server && orr_is_wired(&self->orders) && orr_block_list(self, server, "speed").count > 1;
    self->stamps = self->preemptive || (self->discipline == SHORTEST_FIRST && self->service.of);
    self->acknowledges = orr_is_wired(&self->admitted);
    check_discipline(self, has_service);
    check_rejoining(self);
    audit_classes(self, "patience", &self->patience);
    self->blocking_server = find_blocking_server(self);
    if (self->blocking_server)
        deadlock_enrol(self);

    if (self->discipline == RANDOM_ORDER)
        self->order_stream = orr_stream(self, "order");
    if (self->balk.count)
        self->balk_stream = orr_stream(self, "balk");
    if (is_sharing(self->discipline)) {
        /* Jobs share the servers rather than wait, so each waiting place is a standing demand. */
        self->demands = self->capacity < ENDLESS_DEMANDS ? self->capacity : ENDLESS_DEMANDS;
        self->capacity = 0;
    }
    ledger_open(&self->ledger, (LedgerOptions){.has_service = has_service,
                                               .has_abandonment = self->patience.of || self->balk.count,
                                               .target = self->target,
                                               .test_customer = &queue_test_customer,
                                               .has_cancelling = has_cancelling});
    if (has_service)
        self->visits = visits_open(&self->ledger);
}

static void settle(void *star)
{
    const Queue *self = star;
    if (self->visits)
        visits_settle(self->visits);
}

const OrrStarClass queue_star = {
    .name = "Queue",
    .doc = "Keeps jobs until they are demanded, and remembers demands that it cannot meet yet.",
    .size = sizeof(Queue),
    .params = ORR_PARAMS(
        {"capacity", ORR_FIELD(Queue, capacity), .value = "inf", .range = "[0, inf]", .doc = "Waiting places"},
        {"discipline", ORR_FIELD(Queue, discipline), .value = "fifo",
         .choices = "fifo lifo priority ps sjf random dps gps sept lept",
         .doc = "Who goes next; ps, dps and gps pass all on to a shared Server, and sjf goes by `service`, or else by "
                "size"},
        {"preemptive", ORR_FIELD(Queue, preemptive), .value = "false",
         .doc = "Whether an arrival displaces a job in service that it would have gone before"},
        {"after_preemption", ORR_FIELD(Queue, after_preemption), .value = "resume",
         .choices = "resume restart resample",
         .doc = "Whether a displaced job goes on where it stopped, does the same work again, or draws new work"},
        {"service", ORR_FIELD(Queue, service), .unit = "s", .range = "[0, inf]", .optional = true,
         .doc = "The Server's service time, for sjf, sept, lept and the test customer's wait", .per_particle = true},
        {"patience", ORR_FIELD(Queue, patience), .unit = "s", .range = "[0, inf]", .optional = true,
         .doc = "How long a job waits before it gives up; may be given by class, or as a formula",
         .per_particle = true},
        {"balk", ORR_FIELD(Queue, balk), .range = "[0, 1]", .optional = true,
         .doc = "The chance of leaving rather than wait behind 0, 1, ... others; the last holds for longer lines"},
        {"target", ORR_FIELD(Queue, target), .unit = "s", .range = "[0, inf)", .optional = true,
         .doc = "The longest wait that counts towards `service_level`"},
        {"cancel_by", ORR_FIELD(Queue, cancel_by), .optional = true,
         .doc = "A formula, such as job.ticket: a cancel then takes the jobs for which it had the same value"}),
    .inputs = ORR_INPUTS(
        {"status", queue_receive_status, .doc = "From the Server's `status`; the metrics then cover service too"},
        {"preempted", queue_receive_preempted, .doc = "From the Server's `preempted`"},
        {"cancel", queue_receive_cancel, .doc = "Each job cancels itself and its copies, waiting or in service"},
        {"set_servers", queue_receive_signal,
         .doc = "What goes to the Server's `set_servers`; jobs are then placed once the servers have changed"},
        {"demand", queue_receive_demand, .doc = "Each particle asks for one job"},
        {"in", queue_receive, .doc = "Arriving jobs"}),
    .outputs = ORR_OUTPUTS(
        {"out", ORR_FIELD(Queue, out), .doc = "One job for each demand"},
        {"dropped", ORR_FIELD(Queue, dropped), .optional = true, .doc = "Jobs that find no room"},
        {"abandoned", ORR_FIELD(Queue, abandoned), .delayed = true, .optional = true,
         .doc = "Jobs that balk or renege"},
        {"admitted", ORR_FIELD(Queue, admitted), .optional = true,
         .doc = "To the `release` of blocking servers, whose jobs then wait for room and are never dropped"},
        {"cancelled", ORR_FIELD(Queue, cancelled), .delayed = true, .optional = true,
         .doc = "Jobs that were cancelled"},
        {"orders", ORR_FIELD(Queue, orders), .optional = true,
         .doc = "To the Server's `orders`, for `cancel` and for a list of speeds"}),
    .timers = ORR_TIMERS({ORR_FIELD(Queue, renege), queue_renege}, {ORR_FIELD(Queue, resume), queue_resume}),
    .metrics = ORR_METRICS(LINE_METRICS),
    .added_metrics = ORR_ADDITIONS(
        {&census_system_metrics, "*", "with `status` wired"}, {&visit_metrics, "*", "with `status` wired"},
        {&census_cancel_metrics, "*", "with `cancel` wired"},
        {&census_abandonment_metrics, "*", "with `patience` or `balk`"}, {&census_target_metrics, "*", "with `target`"},
        {NULL, "*[CLASS]", "for each job class"}),
    .setup = setup,
    .after_inputs = queue_choose,
    .settle = settle,
    .symbol = "queue",
    .role = ORR_ROLE_QUEUE,
};
