/* Reading the times and sizes of the packets in a capture file. */
#ifndef ORRERY_ANALYSIS_CAPTURE_H
#define ORRERY_ANALYSIS_CAPTURE_H

#include "base/diagnostics.h"

/* `time` is in seconds from the first packet, and never decreases. */
typedef void PacketVisitor(void *context, double time, double bytes);

/* Whether it starts as a pcap or a pcapng file does. */
bool is_capture(const char *path);
/* Visits the packets that pass `filter`, which is in tcpdump's language or NULL. Sizes are of whole frames. */
bool capture_read(const char *path, const char *filter, PacketVisitor *visit, void *context, Diagnostics *diagnostics);

#endif
