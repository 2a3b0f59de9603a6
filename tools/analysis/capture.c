/* Packet captures, through libpcap, one packet at a time. */
#include "capture.h"

#include "base/browser.h"
#include "base/file.h"
#include "base/ledger.h"

#include <errno.h>
#include <string.h>

#ifdef ORRERY_PCAP
#include <pcap/pcap.h>
#endif

/* Only a regular file is looked into: a pipe would lose what was read. */
bool is_capture(const char *path)
{
    static const uint32_t magic_numbers[] = {0xa1b2c3d4, 0xa1b23c4d, 0xa1b2cd34, 0x0a0d0d0a};
    FILE *file = file_status(path).kind == FILE_REGULAR ? host()->files->open_input(host()->files, path) : NULL;
    if (!file)
        return false;
    uint32_t first = 0;
    bool has_word = fread(&first, sizeof first, 1, file) == 1;
    fclose(file);
    for (size_t i = 0; has_word && i < COUNT_OF(magic_numbers); i++)
        if (first == magic_numbers[i] || first == __builtin_bswap32(magic_numbers[i]))
            return true;
    return false;
}

#ifdef ORRERY_PCAP

static bool set_filter(pcap_t *capture, const char *filter, Diagnostics *diagnostics)
{
    struct bpf_program program;
    bool done = pcap_compile(capture, &program, filter, 1, PCAP_NETMASK_UNKNOWN) == 0;
    if (done) {
        done = pcap_setfilter(capture, &program) == 0;
        pcap_freecode(&program);
    }
    return done || report_error(diagnostics, CODE_BAD_OPTION, (Place){OPTION("filter")}, "%s", pcap_geterr(capture));
}

static void visit_packets(pcap_t *capture, const char *path, PacketVisitor *visit, void *context,
                          Diagnostics *diagnostics)
{
    struct pcap_pkthdr *header = NULL;
    const u_char *bytes = NULL;
    struct timeval first = {0};
    size_t packets = 0, early = 0;
    double latest = 0;
    int result = 0;
    while ((result = pcap_next_ex(capture, &header, &bytes)) == 1) {
        if (packets++ == 0)
            first = header->ts;
        /* The capture was opened for nanoseconds, which libpcap puts in tv_usec. */
        double time =
            ((double)header->ts.tv_sec - (double)first.tv_sec) + (double)(header->ts.tv_usec - first.tv_usec) / 1e9;
        early += time < latest;
        latest = time < latest ? latest : time;
        visit(context, latest, header->len);
    }
    if (result != PCAP_ERROR_BREAK)
        report_warning(diagnostics, CODE_BAD_CAPTURE, (Place){path}, "only the first %zu packets could be read: %s",
                       packets, pcap_geterr(capture));
    if (early > 0)
        report_warning(
            diagnostics, CODE_BAD_CAPTURE, (Place){path},
            "%zu packets are stamped before an earlier one, and count as simultaneous with it; reordercap sorts a file",
            early);
}

static void close_capture(void *capture)
{
    pcap_close(capture);
}

bool capture_read(const char *path, const char *filter, PacketVisitor *visit, void *context, Diagnostics *diagnostics)
{
    FILE *file = host()->files->open_input(host()->files, path);
    if (!file)
        return !ledger_explain(path, diagnostics) && report_error(diagnostics, CODE_CANNOT_READ, (Place){path},
                                                                  "the capture cannot be read: %s", strerror(errno));
    char problem[PCAP_ERRBUF_SIZE] = "";
    pcap_t *capture = pcap_fopen_offline_with_tstamp_precision(file, PCAP_TSTAMP_PRECISION_NANO, problem);
    if (!capture) {
        fclose(file);
        return report_error(diagnostics, CODE_CANNOT_READ, (Place){path}, "the capture cannot be read: %s", problem);
    }
    DEFER(close_capture, capture); /* and with it the file */
    if (filter && !set_filter(capture, filter, diagnostics))
        return false;
    visit_packets(capture, path, visit, context, diagnostics);
    return true;
}

#else

bool capture_read(const char *path, const char *filter, PacketVisitor *visit, void *context, Diagnostics *diagnostics)
{
    (void)filter, (void)visit, (void)context;
    return report_error(
        diagnostics, CODE_MISSING_TOOL, (Place){path},
        IS_IN_BROWSER ? "reading a capture " NEEDS_NATIVE_PROGRAM
                      : "this is a capture, and Orrery was built without libpcap; install libpcap-dev and build again");
}

#endif
