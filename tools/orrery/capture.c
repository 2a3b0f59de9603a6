/* Packet captures, through libpcap, one packet at a time. */
#include "capture.h"

#include <pcap/pcap.h>
#include <sys/stat.h>

/* Only a regular file is looked into: a pipe would lose what was read. */
bool is_capture(const char *path)
{
    static const uint32_t magic_numbers[] = {0xa1b2c3d4, 0xa1b23c4d, 0xa1b2cd34, 0x0a0d0d0a};
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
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

static bool set_filter(pcap_t *capture, const char *filter, Diagnostics *diagnostics)
{
    struct bpf_program program;
    bool done = pcap_compile(capture, &program, filter, 1, PCAP_NETMASK_UNKNOWN) == 0;
    if (done) {
        done = pcap_setfilter(capture, &program) == 0;
        pcap_freecode(&program);
    }
    return done || report_error(diagnostics, CODE_BAD_OPTION, (Place){"--filter"}, "%s", pcap_geterr(capture));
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

bool capture_read(const char *path, const char *filter, PacketVisitor *visit, void *context, Diagnostics *diagnostics)
{
    char problem[PCAP_ERRBUF_SIZE] = "";
    pcap_t *capture = pcap_open_offline_with_tstamp_precision(path, PCAP_TSTAMP_PRECISION_NANO, problem);
    if (!capture)
        return report_error(diagnostics, CODE_CANNOT_READ, (Place){path}, "the capture cannot be read: %s", problem);
    bool done = !filter || set_filter(capture, filter, diagnostics);
    if (done)
        visit_packets(capture, path, visit, context, diagnostics);
    pcap_close(capture);
    return done;
}
