/* The sending side of a router's port: framing, random errors and capture. Transmitter and Link share it. */
#ifndef ORRERY_NET_PORT_LINE_H
#define ORRERY_NET_PORT_LINE_H

#include "capture.h"

#include "net/framing.h"

typedef struct {
    OrrPace pace;
    OrrTime free_at; /* when the last transmission ends */
    OrrFraming framing;
    double error_rate;
    const char *pcap;
    OrrRandom errors;
    Capture *capture;

    /* Of the last transmission. */
    bool uncounted;
    double size;
    OrrTime counted_until;

    double seconds_per_tick;
    OrrCount packets, bits, corrupted;
    OrrCount busy; /* seconds */

    void *star;
    OrrTime steady_until; /* when its rate or error_rate may next change */
} PortLine;

/* clang-format off */
#define PORT_LINE_METRICS(Star, busy_now) \
    {"throughput", ORR_FIELD(Star, line.bits), ORR_RATE, .unit = "bit/s", .doc = "Bits sent per second, without framing"}, \
    {"utilization", ORR_FIELD(Star, line.busy), ORR_RATE, .unit = "%", .doc = "Share of the time that the line is busy", \
     .instant = busy_now}, \
    {"packets", ORR_FIELD(Star, line.packets), .doc = "Packets sent"}
/* clang-format on */

/* `stream` names the random stream of the errors. */
void port_line_setup(void *star, PortLine *line, double rate, const char *stream);
void port_line_start(void *star, PortLine *line);
/* Whether it does no more than take time. */
bool port_line_is_plain(const PortLine *line);
/* Occupies the idle line until `free_at`. False if the packet is corrupted. */
bool port_line_transmit(PortLine *line, const OrrParticle *packet, OrrTime now);
void port_line_settle(PortLine *line, OrrTime now);

#endif
