/* The sending side of a router's port. */
#include "port_line.h"

#include "traffic_class.h"

#include <orrery/changes.h>

typedef struct TracedLine {
    const DeliveryTrace *slots;
    TracePosition position;
    int64_t counted_slots;
    OrrCount offered_bits, offered_slots, used_slots;
} TracedLine;

typedef struct ClassLineUsage {
    LineUsage usage;
    const PortLine *line;
} ClassLineUsage;

const OrrMetrics traced_line_metrics =
    ORR_METRICS({"capacity", ORR_FIELD(TracedLine, offered_bits), ORR_RATE, .unit = "bit/s",
                 .doc = "What the trace's slots could carry"},
                {"capacity_used", ORR_FIELD(TracedLine, used_slots), ORR_RATIO, ORR_FIELD(TracedLine, offered_slots),
                 .unit = "%", .doc = "Share of the slots' bytes that carry something"});

static bool captures(const PortLine *line)
{
    return line->pcap && *line->pcap;
}

double port_line_setup(void *star, PortLine *line, double rate, const char *stream)
{
    const DeliveryTrace *slots = delivery_trace_open(star, line->trace_file);
    if (slots && orr_first_change(star, orr_block(star), "rate") != ORR_NEVER)
        orr_fail_as(star, "parameter-conflict", "delivery_trace",
                    "it follows a 'delivery_trace', so its 'rate' cannot change");
    if (slots) {
        line->trace = orr_alloc(star, 1, sizeof *line->trace);
        line->trace->slots = slots;
        orr_add_metrics(star, &traced_line_metrics, line->trace, NULL);
        rate = slots->rate;
    }
    line->pace = orr_pace(star, rate);
    line->seconds_per_tick = orr_seconds(star, 1);
    line->errors = orr_stream(star, stream);
    line->star = star;
    line->steady_until = orr_first_change(star, orr_block(star), NULL);
    return rate;
}

/* The line has settled. */
static double class_busy_now(void *record)
{
    const ClassLineUsage *own = record;
    return own->line->uncounted && own == &own->line->classes[own->line->job_class];
}

static const OrrMetrics class_metrics = ORR_METRICS(LINE_USAGE_METRICS(ClassLineUsage, usage, class_busy_now));

void port_line_tell_classes_apart(void *star, PortLine *line)
{
    size_t count = orr_symbol_count(star, "job_class");
    line->classes = orr_alloc(star, count, sizeof *line->classes);
    for (size_t i = 0; i < count; i++) {
        line->classes[i].line = line;
        orr_add_metrics(star, &class_metrics, &line->classes[i], traffic_class_label(star, i));
    }
}

void port_line_start(void *star, PortLine *line)
{
    if (captures(line))
        line->capture = capture_open(star, line->pcap);
}

bool port_line_is_plain(const PortLine *line)
{
    return line->framing == ORR_FRAMING_NONE && line->error_rate == 0 && !captures(line) && !line->trace;
}

static void count_usage(const PortLine *line, LineUsage *usage, OrrTime until)
{
    orr_count(&usage->busy, (double)(until - line->counted_until) * line->seconds_per_tick);
    if (until == line->free_at) {
        orr_count(&usage->packets, 1);
        orr_count(&usage->bits, 8 * line->size);
    }
}

static void count_transmission(PortLine *line, OrrTime now)
{
    if (!line->uncounted)
        return;
    OrrTime until = now < line->free_at ? now : line->free_at;
    count_usage(line, &line->all, until);
    if (line->classes)
        count_usage(line, &line->classes[line->job_class].usage, until);
    line->counted_until = until;
    line->uncounted = until < line->free_at;
    if (line->trace && !line->uncounted)
        orr_count(&line->trace->used_slots, orr_framed_bytes(line->framing, line->size) / TRACE_SLOT_BYTES);
}

void port_line_settle(PortLine *line, OrrTime now)
{
    count_transmission(line, now);
    if (!line->trace)
        return;
    int64_t slots = delivery_trace_slots_before(line->trace->slots, now + 1);
    double more = (double)(slots - line->trace->counted_slots);
    orr_count(&line->trace->offered_slots, more);
    orr_count(&line->trace->offered_bits, 8 * TRACE_SLOT_BYTES * more);
    line->trace->counted_slots = slots;
}

__attribute__((noinline)) static void follow_changes(PortLine *line, OrrTime now)
{
    void *star = line->star;
    line->steady_until = ORR_NEVER;
    if (!line->trace) {
        double rate = orr_block_number_at(star, orr_block(star), "rate", now, &line->steady_until);
        line->pace.ticks_per_byte = orr_pace(star, rate).ticks_per_byte;
    }
    line->error_rate = orr_block_number_at(star, orr_block(star), "error_rate", now, &line->steady_until);
}

bool port_line_transmit(PortLine *line, const OrrParticle *packet, OrrTime now)
{
    if (now >= line->steady_until)
        follow_changes(line, now);
    count_transmission(line, now);
    double bytes = orr_framed_bytes(line->framing, packet->size);
    line->free_at = line->trace ? delivery_trace_send(line->trace->slots, &line->trace->position, bytes, now)
                                : orr_time_add(now, orr_pace_time(&line->pace, bytes));
    line->job_class = packet->job_class;
    line->uncounted = true;
    line->size = packet->size;
    line->counted_until = now;
    if (line->capture)
        capture_write(line->capture, packet, now);
    if (line->error_rate == 0 || orr_uniform(&line->errors) >= line->error_rate)
        return true;
    orr_count(&line->corrupted, 1);
    return false;
}
