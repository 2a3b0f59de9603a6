/* Reading the times and sizes of the packets in a capture file. */
#ifndef LOGS_CAPTURE_H
#define LOGS_CAPTURE_H

#include "base/diagnostics.h"

/* `time` is in seconds from the file's first packet, and may fall. `bytes` are those of the whole frame. */
typedef void PacketVisitor(void *context, double time, double bytes);

typedef struct {
    const char *text; /* in tcpdump's language; NULL passes all */
    Place place;
} PacketFilter;

typedef struct {
    size_t packets, matched;
    double first_stamp; /* of the file's first packet, in seconds since 1970 */
    double earliest;    /* the least `time` of all packets */
} CaptureSummary;

/* Whether it starts as a pcap or a pcapng file does. */
bool is_capture(const char *path);
/* Visits the packets that pass the filter, in the file's order. It is an error if there is none. */
bool capture_read(const char *path, PacketFilter filter, PacketVisitor *visit, void *context, CaptureSummary *summary,
                  Diagnostics *diagnostics);

#endif
