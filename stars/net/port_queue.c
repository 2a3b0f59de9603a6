#include "port_queue.h"

#include "traffic_class.h"

#include <orrery/changes.h>

typedef struct PortClasses {
    PortClass *items;
    OrrClassQueue *shown; /* the scheduler's view of them */
    OrrPortClasses port;
    const OrrScheduler *operations;
    void *state;
} PortClasses;

/* ---- Setup ---- */

typedef struct {
    OrrHistogram waits;
} WaitRecord;

static double class_length_now(void *record)
{
    return (double)((const PortClass *)record)->queue.port.packets;
}

static const OrrMetrics class_mean_wait = ORR_METRICS(QUEUE_WAIT_METRIC(PortClass, queue));
static const OrrMetrics class_contents = ORR_METRICS(QUEUE_CONTENT_METRICS(PortClass, queue, class_length_now));
static const OrrMetrics observed_mean_wait = ORR_METRICS(
    {"wait", ORR_FIELD(WaitRecord, waits), .unit = "s", .doc = "Mean time from arrival until sending starts"});
const OrrMetrics wait_percentile_metrics =
    ORR_METRICS({"wait_p50", ORR_FIELD(WaitRecord, waits), ORR_QUANTILE, .quantile = 0.5, .unit = "s",
                 .doc = "Median wait", .detail = true},
                {"wait_p95", ORR_FIELD(WaitRecord, waits), ORR_QUANTILE, .quantile = 0.95, .unit = "s",
                 .doc = "95th percentile of the wait", .detail = true},
                {"wait_p99", ORR_FIELD(WaitRecord, waits), ORR_QUANTILE, .quantile = 0.99, .unit = "s",
                 .doc = "99th percentile of the wait", .detail = true});

static void report_waits(void *star, OrrHistogram *waits, const char *label)
{
    orr_add_metrics(star, &observed_mean_wait, waits, label);
    orr_add_metrics(star, &wait_percentile_metrics, waits, label);
}

static int64_t buffer_of(void *star, const PortQueue *queue, size_t job_class)
{
    double places = traffic_class_number(star, "class_buffer", queue->class_buffers, job_class, NAN);
    if (isnan(places))
        return queue->all.port.buffer;
    if (places != floor(places))
        orr_fail_as(star, "wrong-type", "class_buffer", "'class_buffer' counts whole packets, and %g is not whole",
                    places);
    return places < 0x1p63 ? (int64_t)places : INT64_MAX;
}

static void setup_class(void *star, PortQueue *queue, size_t job_class, const OrrMetrics *losses)
{
    PortClass *own = &queue->classes->items[job_class];
    const char *label = traffic_class_label(star, job_class);
    orr_add_metrics(star, losses, own, label);
    if (queue->waits)
        report_waits(star, &own->waits, label);
    else
        orr_add_metrics(star, &class_mean_wait, own, label);
    orr_add_metrics(star, &class_contents, own, label);
    own->queue.port = queue->all.port;
    own->queue.port.buffer = buffer_of(star, queue, job_class);
    own->queue.dropped = queue->all.dropped;
    OrrModule listed = orr_module(star, "class_queue", label);
    if (listed.name)
        class_queue_setup(star, &own->queue, listed, "class_queue");
    else
        class_queue_setup(star, &own->queue, orr_module(star, "queue", label), "queue");
}

static void setup_classes(void *star, PortQueue *queue, const OrrMetrics *losses)
{
    size_t count = orr_symbol_count(star, "job_class");
    PortClasses *classes = queue->classes = orr_alloc(star, 1, sizeof *classes);
    classes->items = orr_alloc(star, count, sizeof *classes->items);
    classes->shown = orr_alloc(star, count, sizeof *classes->shown);
    classes->port = (OrrPortClasses){classes->shown, count, queue->all.port.rate, &queue->random};
    queue->all.seconds_per_tick = orr_seconds(star, 1);
    for (size_t i = 0; i < count; i++)
        setup_class(star, queue, i, losses);
    classes->operations = queue->scheduler.operations;
    classes->state = orr_module(star, "scheduler", NULL).state;
    if (classes->operations->setup)
        classes->operations->setup(classes->state, &classes->port);
}

void port_queue_setup(void *star, PortQueue *queue, const char *stream, const OrrMetrics *class_losses)
{
    queue->random = orr_stream(star, stream);
    queue->all.port.random = &queue->random;
    queue->steady_until = orr_first_change(star, orr_block(star), NULL);
    if (orr_first_change(star, orr_block(star), "down") != ORR_NEVER)
        outage_report(star, &queue->outage);
    if (queue->wait_percentiles) {
        queue->waits = orr_alloc(star, 1, sizeof *queue->waits);
        report_waits(star, queue->waits, NULL);
    }
    const OrrScheduler *scheduler = queue->scheduler.operations;
    if (!scheduler)
        orr_fail_as(star, "bad-plugin", "scheduler", "the scheduler '%s' has no operations", queue->scheduler.name);
    if (scheduler->choose) {
        setup_classes(star, queue, class_losses);
        return;
    }
    const char *unused = queue->class_buffers.of          ? "class_buffer"
                         : queue->class_disciplines.count ? "class_queue"
                                                          : NULL;
    if (unused)
        orr_warn_as(star, "no-effect", unused,
                    "'%s' has no effect, as %s keeps all classes in one queue; choose a 'scheduler'", unused,
                    queue->scheduler.name);
    class_queue_setup(star, &queue->all, orr_module(star, "queue", NULL), "queue");
}

bool port_queue_is_plain(const PortQueue *queue)
{
    const OrrDiscipline *discipline = queue->all.discipline.operations;
    return !queue->classes && !queue->waits && !discipline->arrive && !discipline->depart && !discipline->holder &&
           !queue->down && isinf(queue->all.port.buffer_bytes);
}

/* ---- Under a scheduler ---- */

/* After its queue has changed. */
static void show_class(PortQueue *queue, size_t job_class)
{
    const ClassQueue *own = &queue->classes->items[job_class].queue;
    OrrClassQueue *shown = &queue->classes->shown[job_class];
    queue->all.port.packets += own->port.packets - shown->packets;
    *shown = (OrrClassQueue){own->port.packets, own->port.bytes, class_queue_peek(own)};
}

static const OrrPortClasses *port_now(const void *star, const PortQueue *queue)
{
    queue->classes->port.now = orr_now(star);
    return &queue->classes->port;
}

__attribute__((noinline)) static void offer_to_class(void *star, PortQueue *queue, OrrParticle *packet,
                                                     OrrTime idle_since)
{
    PortClasses *classes = queue->classes;
    size_t job_class = packet->job_class;
    ClassQueue *own = &classes->items[job_class].queue;
    bool was_empty = !own->port.packets;
    class_queue_offer(star, own, packet, idle_since, queue->down);
    show_class(queue, job_class);
    if (was_empty && own->port.packets && classes->operations->activate)
        classes->operations->activate(classes->state, port_now(star, queue), job_class);
}

__attribute__((noinline)) static void observe_wait(OrrHistogram *waits, const ClassQueue *queue,
                                                   const OrrParticle *packet, OrrTime now)
{
    orr_observe(waits, (double)(now - packet->entered) * queue->seconds_per_tick);
}

__attribute__((noinline)) static OrrParticle *take_from_classes(void *star, PortQueue *queue)
{
    PortClasses *classes = queue->classes;
    const OrrPortClasses *port = port_now(star, queue);
    while (queue->all.port.packets) {
        size_t job_class = classes->operations->choose(classes->state, port);
        if (job_class >= port->count || !port->queues[job_class].packets)
            orr_fail_as(star, "bad-plugin", "scheduler", "the scheduler '%s' chose class %zu, of which no packet waits",
                        queue->scheduler.name, job_class);
        PortClass *chosen = &classes->items[job_class];
        OrrParticle *packet = class_queue_take(star, &chosen->queue, queue->down);
        show_class(queue, job_class);
        if (!packet)
            continue;
        if (classes->operations->depart)
            classes->operations->depart(classes->state, port, packet);
        if (queue->waits)
            observe_wait(&chosen->waits, &chosen->queue, packet, port->now);
        return packet;
    }
    return NULL;
}

static void settle_classes(PortQueue *queue, OrrTime now)
{
    ClassQueue *all = &queue->all;
    all->arrivals = all->marked = all->started = all->discarded = all->lost = all->waited = all->occupancy =
        (OrrCount){0};
    for (size_t i = 0; i < queue->classes->port.count; i++) {
        ClassQueue *own = &queue->classes->items[i].queue;
        class_queue_settle(own, now);
        orr_count(&all->arrivals, own->arrivals.total);
        orr_count(&all->marked, own->marked.total);
        orr_count(&all->started, own->started.total);
        orr_count(&all->discarded, own->discarded.total);
        orr_count(&all->lost, own->lost.total);
        orr_count(&all->waited, own->waited.total);
        orr_count(&all->occupancy, own->occupancy.total);
    }
}

/* ---- Either way ---- */

__attribute__((noinline)) static void follow_changes(void *star, PortQueue *queue, OrrTime now)
{
    const OrrBlock *block = orr_block(star);
    queue->steady_until = ORR_NEVER;
    queue->down = orr_block_number_at(star, block, "down", now, &queue->steady_until) > 0;
    if (orr_first_change(star, block, "rate") == ORR_NEVER)
        return;
    double rate = queue->all.port.rate = orr_block_number_at(star, block, "rate", now, &queue->steady_until);
    if (!queue->classes)
        return;
    queue->classes->port.rate = rate;
    for (size_t i = 0; i < queue->classes->port.count; i++)
        queue->classes->items[i].queue.port.rate = rate;
}

static inline void catch_up(void *star, PortQueue *queue)
{
    if (orr_now(star) >= queue->steady_until)
        follow_changes(star, queue, orr_now(star));
}

static void note_arrival(void *star, PortQueue *queue)
{
    catch_up(star, queue);
    if (queue->down)
        orr_count(&queue->outage.lost, 1);
}

void port_queue_offer(void *star, PortQueue *queue, OrrParticle *packet)
{
    note_arrival(star, queue);
    if (queue->classes)
        offer_to_class(star, queue, packet, ORR_NEVER);
    else
        class_queue_offer(star, &queue->all, packet, ORR_NEVER, queue->down);
}

bool port_queue_pass(void *star, PortQueue *queue, OrrParticle *packet, OrrTime idle_since)
{
    note_arrival(star, queue);
    if (queue->classes)
        offer_to_class(star, queue, packet, idle_since);
    bool passes = queue->classes ? take_from_classes(star, queue) != NULL
                                 : class_queue_pass(star, &queue->all, packet, idle_since, queue->down);
    if (queue->waits && passes)
        observe_wait(queue->waits, &queue->all, packet, packet->entered);
    return passes;
}

OrrParticle *port_queue_take(void *star, PortQueue *queue)
{
    catch_up(star, queue);
    if (queue->down)
        orr_count(&queue->outage.lost, (double)queue->all.port.packets);
    OrrParticle *packet =
        queue->classes ? take_from_classes(star, queue) : class_queue_take(star, &queue->all, queue->down);
    if (queue->waits && packet)
        observe_wait(queue->waits, &queue->all, packet, orr_now(star));
    return packet;
}

void port_queue_count_loss(PortQueue *queue, size_t job_class)
{
    orr_count(queue->classes ? &queue->classes->items[job_class].queue.lost : &queue->all.lost, 1);
}

void port_queue_settle(PortQueue *queue, OrrTime now)
{
    if (queue->classes)
        settle_classes(queue, now);
    else
        class_queue_settle(&queue->all, now);
}
