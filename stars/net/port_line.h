/* The sending side of a router's port: framing, random errors, a delivery trace and capture. Transmitter and Link share
 * it. */
#ifndef ORRERY_NET_PORT_LINE_H
#define ORRERY_NET_PORT_LINE_H

#include "capture.h"
#include "delivery_trace.h"

#include "net/framing.h"

typedef struct {
    OrrCount packets, bits;
    OrrCount busy; /* seconds */
} LineUsage;

typedef struct {
    OrrPace pace;
    OrrTime free_at; /* when the last transmission ends */
    OrrFraming framing;
    double error_rate;
    const char *pcap, *trace_file;
    struct TracedLine *trace; /* NULL for a line with a rate */
    OrrRandom errors;
    Capture *capture;

    /* Of the last transmission. */
    bool uncounted;
    uint16_t job_class;
    double size;
    OrrTime counted_until;

    double seconds_per_tick;
    LineUsage all;
    struct ClassLineUsage *classes; /* NULL unless they are told apart */
    OrrCount corrupted;

    void *star;
    OrrTime steady_until; /* when its rate or error_rate may next change */
} PortLine;

/* clang-format off */
#define LINE_USAGE_METRICS(Record, usage, busy_now) \
    {"throughput", ORR_FIELD(Record, usage.bits), ORR_RATE, .unit = "bit/s", .doc = "Bits sent per second, without framing"}, \
    {"utilization", ORR_FIELD(Record, usage.busy), ORR_RATE, .unit = "%", .doc = "Share of the time that the line is busy", \
     .instant = busy_now}, \
    {"packets", ORR_FIELD(Record, usage.packets), .doc = "Packets sent"}
#define PORT_LINE_METRICS(Star, busy_now) LINE_USAGE_METRICS(Star, line.all, busy_now)
#define PORT_LINE_ADDITIONS {&traced_line_metrics, .when = "with a `delivery_trace`"}
/* clang-format on */

extern const OrrMetrics traced_line_metrics;

/* `stream` names the random stream of the errors. Gives the rate, which under a trace is that trace's mean. */
double port_line_setup(void *star, PortLine *line, double rate, const char *stream);
/* In setup: adds the metrics of each class. */
void port_line_tell_classes_apart(void *star, PortLine *line);
void port_line_start(void *star, PortLine *line);
/* Whether it does no more than take time. */
bool port_line_is_plain(const PortLine *line);
/* Occupies the idle line until `free_at`. False if the packet is corrupted. */
bool port_line_transmit(PortLine *line, const OrrParticle *packet, OrrTime now);
void port_line_settle(PortLine *line, OrrTime now);

#endif
