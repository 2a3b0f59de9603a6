/* Packet captures, through libpcap, one packet at a time. */
#include "logs/capture.h"

#include "base/browser.h"
#include "base/file.h"
#include "tables/unpacker.h"

#include <math.h>
#include <string.h>

#ifdef ORRERY_PCAP
#include <pcap/pcap.h>
#endif

/* Adds so many of the file's bytes, or all that there are, unpacked if they are in gzip. */
static bool unpack(Text *bytes, const char *path, size_t count, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    Unpacker *unpacker = unpacker_open(&scratch, &(TableSource){path}, diagnostics);
    return unpacker && unpacker_fill(unpacker, bytes, count);
}

/* A named pipe is not looked into: it would lose what was read. */
bool is_capture(const char *path)
{
    static const uint32_t magic_numbers[] = {0xa1b2c3d4, 0xa1b23c4d, 0xa1b2cd34, 0x0a0d0d0a};
    SCRATCH_ARENA(scratch);
    Text start = {&scratch};
    uint32_t first = 0;
    if ((!same(path, "-") && file_status(path).kind != FILE_REGULAR) || !unpack(&start, path, sizeof first, NULL) ||
        start.count < sizeof first)
        return false;
    memcpy(&first, start.items, sizeof first);
    for (size_t i = 0; i < COUNT_OF(magic_numbers); i++)
        if (first == magic_numbers[i] || first == __builtin_bswap32(magic_numbers[i]))
            return true;
    return false;
}

#ifdef ORRERY_PCAP

/* ---- Filters. libpcap's look for each header at one fixed place, so they are shown frames that have it there. ---- */

enum { VLAN_TAG_BYTES = 4 };

typedef struct {
    struct bpf_program program;
    int link_type;
    bool names_vlan; /* and so reckons with the tags itself */
    Text frame;      /* the last one that had to be rewritten */
} FrameFilter;

/* IEEE 802.1Q, 802.1ad, and the type that stacked tags had before that. */
static bool is_vlan_type(const u_char *type)
{
    unsigned number = (unsigned)type[0] << 8 | type[1];
    return number == 0x8100 || number == 0x88a8 || number == 0x9100;
}

/* The link's header ends at `payload`, and holds the payload's type at `type`. Each tag ends in the next type. */
static void write_untagged(Text *frame, const u_char *bytes, size_t length, size_t type, size_t payload)
{
    size_t inner_type = type, inner_payload = payload;
    for (; inner_payload + VLAN_TAG_BYTES <= length && is_vlan_type(bytes + inner_type);
         inner_payload += VLAN_TAG_BYTES)
        inner_type = inner_payload + 2;
    if (inner_payload == payload)
        return;
    text_append(frame, (const char *)bytes, payload);
    text_append(frame, (const char *)bytes + inner_payload, length - inner_payload);
    memcpy(frame->items + type, bytes + inner_type, 2);
}

/* RFC 1661, 6.5 and 6.6: the address and control bytes may be left out, as ns-3 does, and so may a protocol's 0. */
static void write_full_ppp(Text *frame, const u_char *bytes, size_t length)
{
    if (length < 2 || (bytes[0] == 0xff && bytes[1] == 0x03))
        return;
    text_append(frame, "\xff\x03\x00", bytes[0] & 1 ? 3 : 2);
    text_append(frame, (const char *)bytes, length);
}

static bool passes(FrameFilter *filter, struct pcap_pkthdr header, const u_char *bytes)
{
    Text *frame = &filter->frame;
    frame->count = 0;
    if (filter->link_type == DLT_PPP)
        write_full_ppp(frame, bytes, header.caplen);
    else if (filter->link_type == DLT_EN10MB && !filter->names_vlan)
        write_untagged(frame, bytes, header.caplen, 12, 14);
    else if (filter->link_type == DLT_LINUX_SLL)
        write_untagged(frame, bytes, header.caplen, 14, 16);
    else if (filter->link_type == DLT_LINUX_SLL2)
        write_untagged(frame, bytes, header.caplen, 0, 20);
    if (frame->count > 0) {
        header.caplen = (bpf_u_int32)frame->count;
        bytes = (const u_char *)frame->items;
    }
    return pcap_offline_filter(&filter->program, &header, bytes) != 0;
}

/* ---- Reading ---- */

typedef struct {
    const char *path;
    pcap_t *capture;
    FrameFilter *filter; /* may be NULL */
    PacketVisitor *visit;
    void *context;
    Diagnostics *diagnostics;
} CaptureReader;

/* A file that is cut short keeps what came before. libpcap also stops at an interface that is unlike the first, but
 * what came before that is no fair part of the traffic. */
static bool report_early_end(const CaptureReader *reader, size_t packets)
{
    const char *problem = pcap_geterr(reader->capture);
    if (starts_with(problem, "an interface has "))
        return report_error(reader->diagnostics, CODE_BAD_CAPTURE, (Place){reader->path},
                            "its interfaces are of different kinds, which libpcap cannot read (%s); list the packets "
                            "and use that table: tshark -r FILE -T fields -E header=y -e frame.time_epoch -e frame.len "
                            "-e frame.interface_id > packets.tsv",
                            problem);
    report_warning(reader->diagnostics, CODE_BAD_CAPTURE, (Place){reader->path},
                   "only the first %zu packets could be read: %s", packets, problem);
    return true;
}

static bool visit_packets(const CaptureReader *reader, CaptureSummary *summary)
{
    struct pcap_pkthdr *header = NULL;
    const u_char *bytes = NULL;
    struct timeval first = {0};
    int result = 0;
    while ((result = pcap_next_ex(reader->capture, &header, &bytes)) == 1) {
        if (summary->packets++ == 0)
            first = header->ts;
        /* The capture was opened for nanoseconds, which libpcap puts in tv_usec. */
        double time =
            ((double)header->ts.tv_sec - (double)first.tv_sec) + (double)(header->ts.tv_usec - first.tv_usec) / 1e9;
        summary->earliest = fmin(summary->earliest, time);
        if (reader->filter && !passes(reader->filter, *header, bytes))
            continue;
        summary->matched++;
        reader->visit(reader->context, time, header->len);
    }
    summary->first_stamp = (double)first.tv_sec + (double)first.tv_usec / 1e9;
    return result == PCAP_ERROR_BREAK || report_early_end(reader, summary->packets);
}

static void free_program(void *program)
{
    pcap_freecode(program);
}

static bool visit_matching(CaptureReader reader, PacketFilter given, CaptureSummary *summary)
{
    SCRATCH_ARENA(scratch);
    FrameFilter filter = {{0}, pcap_datalink(reader.capture), strstr(given.text, "vlan") != NULL, {&scratch}};
    if (pcap_compile(reader.capture, &filter.program, given.text, 1, PCAP_NETMASK_UNKNOWN) != 0)
        return report_error(reader.diagnostics, CODE_BAD_OPTION, given.place, "%s", pcap_geterr(reader.capture));
    DEFER(free_program, &filter.program);
    reader.filter = &filter;
    return visit_packets(&reader, summary) &&
           (summary->matched > 0 ||
            report_error(reader.diagnostics, CODE_BAD_CAPTURE, (Place){reader.path},
                         "0 of %zu packets match the filter '%.200s'; they are framed as %s", summary->packets,
                         given.text, pcap_datalink_val_to_description_or_dlt(filter.link_type)));
}

static void close_capture(void *capture)
{
    pcap_close(capture);
}

/* A capture in gzip is unpacked into the arena. NULL after an error. */
static FILE *open_capture(Arena *arena, const char *path, Diagnostics *diagnostics)
{
    enum { GZIP_FIRST_BYTE = 0x1f };
    FILE *file = host()->files->open_input(host()->files, path);
    if (!file) {
        report_unreadable(path, (Place){0}, diagnostics);
        return NULL;
    }
    if (ungetc(getc(file), file) != GZIP_FIRST_BYTE)
        return file;
    fclose(file);
    Text bytes = {arena};
    if (!unpack(&bytes, path, SIZE_MAX, diagnostics))
        return NULL;
    file = fmemopen(bytes.items, bytes.count, "r");
    if (!file)
        escape(ESCAPE_OUT_OF_MEMORY);
    return file;
}

bool capture_read(const char *path, PacketFilter filter, PacketVisitor *visit, void *context, CaptureSummary *summary,
                  Diagnostics *diagnostics)
{
    *summary = (CaptureSummary){0};
    SCRATCH_ARENA(scratch);
    FILE *file = open_capture(&scratch, path, diagnostics);
    if (!file)
        return false;
    char problem[PCAP_ERRBUF_SIZE] = "";
    pcap_t *capture = pcap_fopen_offline_with_tstamp_precision(file, PCAP_TSTAMP_PRECISION_NANO, problem);
    if (!capture) {
        fclose(file);
        return report_error(diagnostics, CODE_CANNOT_READ, (Place){path}, "the capture cannot be read: %s", problem);
    }
    DEFER(close_capture, capture); /* and with it the file */
    CaptureReader reader = {path, capture, NULL, visit, context, diagnostics};
    if (filter.text)
        return visit_matching(reader, filter, summary);
    return visit_packets(&reader, summary) &&
           (summary->packets > 0 ||
            report_error(diagnostics, CODE_BAD_CAPTURE, (Place){path}, "the capture holds no packet"));
}

#else

bool capture_read(const char *path, PacketFilter filter, PacketVisitor *visit, void *context, CaptureSummary *summary,
                  Diagnostics *diagnostics)
{
    (void)filter, (void)visit, (void)context, (void)summary;
    return report_error(
        diagnostics, CODE_MISSING_TOOL, (Place){path},
        IS_IN_BROWSER ? "reading a capture " NEEDS_NATIVE_PROGRAM
                      : "this is a capture, and Orrery was built without libpcap; install libpcap-dev and build again");
}

#endif
