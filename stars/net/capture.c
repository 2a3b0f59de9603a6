/* Captures through libpcap: raw IP, headers only, with times in nanoseconds from the start of the run. */
#include "capture.h"

#include "base/browser.h"

#ifdef ORRERY_PCAP

#include "wire_format.h"

#include <math.h>
#include <pcap/pcap.h>

#define NANOSECONDS 1000000000

struct Capture {
    pcap_dumper_t *dumper; /* no more than the engine's stream, so it needs no closing of its own */
    double nanoseconds_per_tick;
};

Capture *capture_open(void *star, const char *name)
{
    FILE *stream = orr_create_file(star, "pcap", name);
    if (!stream)
        return NULL;
    Capture *capture = orr_alloc(star, 1, sizeof *capture);
    capture->nanoseconds_per_tick = orr_seconds(star, NANOSECONDS);
    pcap_t *format = pcap_open_dead_with_tstamp_precision(DLT_RAW, WIRE_HEADER_BYTES, PCAP_TSTAMP_PRECISION_NANO);
    if (format) {
        capture->dumper = pcap_dump_fopen(format, stream);
        pcap_close(format);
    }
    if (!capture->dumper)
        orr_fail_as(star, "cannot-write", "pcap", "cannot start the capture '%s'", name);
    return capture;
}

void capture_write(Capture *capture, const OrrParticle *packet, OrrTime now)
{
    WireHeaders headers = wire_headers(packet);
    double nanoseconds = round((double)now * capture->nanoseconds_per_tick);
    double fraction = fmod(nanoseconds, NANOSECONDS);
    struct pcap_pkthdr record = {
        .ts = {(time_t)round((nanoseconds - fraction) / NANOSECONDS), (suseconds_t)fraction},
        .caplen = headers.header_length,
        .len = headers.packet_length,
    };
    pcap_dump((u_char *)capture->dumper, &record, headers.bytes);
}

#else

Capture *capture_open(void *star, const char *name)
{
    orr_fail_as(
        star, "missing-tool", "pcap",
        IS_IN_BROWSER
            ? "writing the capture '%s' " NEEDS_NATIVE_PROGRAM
            : "cannot write the capture '%s', as Orrery was built without libpcap; install libpcap-dev and build again",
        name);
}

void capture_write(Capture *capture, const OrrParticle *packet, OrrTime now)
{
    (void)capture, (void)packet, (void)now;
}

#endif
