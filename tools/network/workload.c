/* What a web client asks for on average, from a model's parameters. */
#include "network/workload.h"

#include "base/text.h"

#include <orrery/packet.h>

double setting_mean(const Block *block, const char *name, double otherwise)
{
    const Setting *setting = block_setting(block, name);
    if (setting && setting->value.kind == VALUE_DISTRIBUTION)
        return setting->value.distribution->mean;
    if (setting && (setting->value.kind == VALUE_NUMBER || setting->value.kind == VALUE_BOOLEAN))
        return setting->value.number;
    return otherwise;
}

static double law_cdf(const void *law, double x)
{
    return distribution_cdf(law, x);
}

static PageSpread setting_spread(const Block *block, const char *name)
{
    const Setting *setting = block_setting(block, name);
    if (!setting || setting->value.kind != VALUE_DISTRIBUTION)
        return (PageSpread){0};
    return page_spread(law_cdf, setting->value.distribution, setting->value.distribution->mean);
}

int setting_choice(const Block *block, const char *name, const char *choices)
{
    const Setting *setting = block_setting(block, name);
    bool is_word = setting && (setting->value.kind == VALUE_WORD || setting->value.kind == VALUE_TEXT);
    int index = is_word ? word_index(choices, setting->value.text) : 0;
    return index < 0 ? 0 : index;
}

Workload workload_read(const Block *universe)
{
    PageShape page = {
        .objects = setting_mean(universe, "objects", NAN),
        .object_size = setting_mean(universe, "object_size", NAN),
        .request_size = setting_mean(universe, "request_size", NAN),
        .mss = setting_mean(universe, "mss", NAN),
        .window = setting_mean(universe, "window", NAN),
        .initial_window = setting_mean(universe, "initial_window", 1),
        .delayed_ack = setting_mean(universe, "delayed_ack", 0) != 0,
        .application = (PageApplication)setting_choice(universe, "application", PAGE_APPLICATIONS),
        .parallel = setting_mean(universe, "parallel", 1),
        .service = setting_mean(universe, "service", 0),
        .ack_delay = setting_mean(universe, "ack_delay", 0),
        .objects_spread = setting_spread(universe, "objects"),
        .size_spread = setting_spread(universe, "object_size"),
        .byte_counting = setting_mean(universe, "byte_counting", 0) != 0,
        .pacing = setting_mean(universe, "pacing", 0) != 0,
        .jitter = setting_mean(universe, "jitter", 0),
    };
    double client_rate = setting_mean(universe, "client_rate", INFINITY);
    return (Workload){
        .page = page,
        .volume = page_volume(&page),
        .off_time = setting_mean(universe, "off_time", NAN),
        .udp_share = setting_mean(universe, "udp_share", 0),
        .growth = setting_mean(universe, "growth", 1),
        .client_rate = client_rate,
        .client_upload_rate = setting_mean(universe, "client_upload_rate", client_rate),
        .server_rate = setting_mean(universe, "server_rate", INFINITY),
        .lan_delay = setting_mean(universe, "lan_delay", 0),
        .max_connections = setting_mean(universe, "max_connections", INFINITY),
        .cores = fmin(setting_mean(universe, "cores", 1), setting_mean(universe, "workers", INFINITY)),
        .servers = setting_mean(universe, "servers", NAN),
        .lan_rate = setting_mean(universe, "lan_rate", NAN),
        .framing = (OrrFraming)setting_choice(universe, "framing", ORR_FRAMING_CHOICES),
        .ecmp = setting_choice(universe, "routing", "shortest ecmp") == 1,
        .transfer_load = setting_mean(universe, "load", NAN),
        .transfer_size = setting_mean(universe, "flow_size", NAN),
        .is_incast = setting_choice(universe, "pattern", "uniform incast") == 1,
    };
}

double reverse_share(const Workload *workload)
{
    return workload->volume.bytes_up / workload->volume.bytes_down;
}

/* Solves there = x + q y and back = y + q x. Below's eq. 4.14 takes there (1 - q), which holds only for equal ones.
 * Where requests outweigh pages the two cannot be told apart reliably, so both directions get the same. */
double download_part(const Workload *workload, double there, double back)
{
    double q = reverse_share(workload);
    if (q > 0.9)
        return (there + back) / 2 / (1 + q);
    return fmax(0, fmin(there, (there - q * back) / (1 - q * q)));
}

/* `packets` in all, of which `full` have data, in segments of up to `mss`, and the rest only headers. */
static double framed_share(OrrFraming framing, double bytes, double packets, double full, double mss)
{
    double bare = packets - full, data_bytes = bytes - bare * ORR_TCP_HEADER_BYTES;
    double size = data_bytes / full > mss * 0.9 ? mss + ORR_TCP_HEADER_BYTES : data_bytes / full;
    return (data_bytes / size * orr_framed_bytes(framing, size) +
            bare * orr_framed_bytes(framing, ORR_TCP_HEADER_BYTES)) /
           bytes;
}

double framing_factor(const Workload *workload, OrrFraming framing)
{
    const PageVolume *page = &workload->volume;
    return framed_share(framing, page->bytes_down, page->packets_down, page->data_packets, workload->page.mss);
}

double *network_targets(const Network *network, Arena *arena)
{
    double *matrix = ARENA_NEW(arena, double, flow_count(network));
    for (size_t i = 0; i < flow_count(network); i++)
        matrix[i] = network->flows[i].target;
    return matrix;
}

LineFactors line_factors(const Workload *workload, OrrFraming framing)
{
    const PageVolume *page = &workload->volume;
    if (framing == ORR_FRAMING_NONE)
        return (LineFactors){1, 1};
    return (LineFactors){framing_factor(workload, framing), framed_share(framing, page->bytes_up, page->packets_up,
                                                                         page->request_packets, workload->page.mss)};
}

double *upload_matrix(const Network *network, const Workload *workload, const double *matrix, Arena *arena)
{
    double *uploads = ARENA_NEW(arena, double, flow_count(network));
    for (size_t i = 0; i < flow_count(network); i++) {
        double downloads = download_part(workload, matrix[i], matrix[reverse_flow(network, i)]);
        uploads[i] = (1 - workload->udp_share) * fmax(0, matrix[i] - downloads);
    }
    return uploads;
}

Loads offered_loads(const Network *network, const Routes *routes, const Workload *workload, const double *matrix,
                    Arena *arena)
{
    Loads loads = {routes_carry(routes, matrix), ARENA_NEW(arena, double, network->arc_count)};
    const double *uploads = NULL;
    for (size_t i = 0; i < network->arc_count; i++) {
        OrrFraming framing = network->arcs[i].framing;
        loads.line[i] = loads.ip[i];
        if (framing == ORR_FRAMING_NONE)
            continue;
        uploads = uploads ? uploads : routes_carry(routes, upload_matrix(network, workload, matrix, arena));
        loads.line[i] = line_load(line_factors(workload, framing), loads.ip[i], uploads[i]);
    }
    return loads;
}

double *utilizations(const Network *network, Loads loads, Arena *arena)
{
    double *shares = ARENA_NEW(arena, double, network->arc_count);
    for (size_t i = 0; i < network->arc_count; i++)
        shares[i] = loads.line[i] / network->arcs[i].rate;
    return shares;
}
