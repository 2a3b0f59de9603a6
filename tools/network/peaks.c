/* Reads periods of traffic, and finds each arc's peak over them. */
#include "network/peaks.h"

#include "base/limits.h"
#include "network/demands.h"

typedef struct {
    const char *name;
    VECTOR(ListedDemand) demands;
} PeriodDemands;

/* SNDlib's "20040301-0800" as "2004-03-01 08:00". */
static const char *period_name(Arena *arena, const char *time)
{
    static const char digits[] = "0123456789";
    if (strspn(time, digits) == 8 && time[8] == '-' && strspn(time + 9, digits) == 4 && !time[13])
        return arena_format(arena, "%.4s-%.2s-%.2s %.2s:%.2s", time, time + 4, time + 6, time + 9, time + 11);
    return arena_string(arena, time);
}

static bool add_periods(Periods *periods, const Network *network, const Import *import, double scale)
{
    VECTOR(PeriodDemands *) groups = {0};
    Map by_name = {0};
    for (size_t i = 0; i < import->demands.count; i++) {
        ListedDemand demand = import->demands.items[i];
        const char *name = demand.period && *demand.period ? demand.period : import->path;
        PeriodDemands *group = map_get(&by_name, name);
        if (!group) {
            group = ARENA_NEW(import->arena, PeriodDemands, 1);
            group->name = name;
            map_put(import->arena, &by_name, name, group);
            PUSH(import->arena, groups, group);
        }
        demand.value *= scale;
        PUSH(import->arena, group->demands, demand);
    }
    if (!groups.count)
        report_warning(network->diagnostics, CODE_NO_EFFECT, (Place){import->path},
                       "this matrix is empty, and is left out");
    if ((periods->count + groups.count) * flow_count(network) > 5 * (size_t)LIMIT_STORE_CELLS)
        return report_error(network->diagnostics, CODE_OVER_LIMIT, (Place){import->path},
                            "the matrices have more than the limit of %d cells; give fewer periods",
                            5 * LIMIT_STORE_CELLS);
    for (size_t i = 0; i < groups.count; i++) {
        const PeriodDemands *group = groups.items[i];
        const double *matrix = demands_gather(network, network->arena, group->demands.items, group->demands.count);
        if (!matrix)
            return false;
        PUSH(network->arena, *periods, (Period){period_name(network->arena, group->name), matrix});
    }
    return true;
}

bool periods_read(Periods *periods, const LoadedNetwork *loaded, Strings paths, const char *unit, double scale)
{
    const Network *network = &loaded->network;
    *periods = (Periods){0};
    if (!paths.count) {
        double *matrix = network_targets(network, network->arena);
        for (size_t i = 0; i < flow_count(network); i++)
            matrix[i] *= scale;
        PUSH(network->arena, *periods, (Period){NULL, matrix});
    }
    for (size_t i = 0; i < paths.count; i++) {
        SCRATCH_ARENA(scratch);
        Import import = {&scratch,
                         network->diagnostics,
                         paths.items[i],
                         .demand = {unit, OPTION("matrix-unit"), DIMENSION_BIT_RATE},
                         .demand_column = DEMAND_NAMES,
                         .network = network};
        bool read = import_demands(&import) && add_periods(periods, network, &import, scale * loaded->workload.growth);
        if (!read)
            return false;
    }
    return periods->count || report_error(network->diagnostics, CODE_NO_TRAFFIC, (Place){0}, "every matrix is empty");
}

const Outage *outage_of(const LoadedNetwork *loaded, size_t arc, Arena *arena)
{
    Outage *outage = ARENA_NEW(arena, Outage, 1);
    Network *network = &outage->network;
    *network = loaded->network;
    network->arena = arena;
    network->arcs = arena_copy(arena, network->arcs, network->arc_count, sizeof(Arc));
    if (arc != NO_FAILURE)
        network->arcs[arc].down = network->arcs[arc ^ 1].down = true;
    outage->routes = routes_find(network, loaded->workload.ecmp, arena);
    return outage;
}

CutTraffic outage_cut(const Outage *outage, const double *matrix, double udp_share)
{
    const Network *network = &outage->network;
    CutTraffic cut = {0};
    for (size_t from = 0; from < network->node_count; from++)
        for (size_t to = 0; to < network->node_count; to++) {
            size_t i = flow_index(network, from, to);
            bool there = routes_connect(outage->routes, from, to), back = routes_connect(outage->routes, to, from);
            if (there && back)
                continue;
            double lost = there ? (1 - udp_share) * matrix[i] : matrix[i];
            cut.traffic += lost;
            cut.flows += lost > 0 || network->flows[i].bulk > 0;
        }
    return cut;
}

/* Gives whether some traffic had no route. */
static bool raise_peaks(Peak *peaks, const LoadedNetwork *loaded, Periods periods, size_t failed)
{
    SCRATCH_ARENA(scratch);
    const Outage *outage = outage_of(loaded, failed, &scratch);
    bool cut = false;
    for (size_t k = 0; k < periods.count; k++) {
        const Period *period = &periods.items[k];
        Loads loads = offered_loads(&outage->network, outage->routes, &loaded->workload, period->matrix, &scratch);
        for (size_t i = 0; i < loaded->network.arc_count; i++)
            if (loads.line[i] > peaks[i].line * (1 + 1e-12))
                peaks[i] = (Peak){loads.ip[i], loads.line[i], period->name, failed};
        cut = cut || outage_cut(outage, period->matrix, loaded->workload.udp_share).flows > 0;
    }
    return cut;
}

Peak *find_peaks(const LoadedNetwork *loaded, Periods periods, bool with_failures)
{
    const Network *network = &loaded->network;
    Peak *peaks = ARENA_NEW(network->arena, Peak, network->arc_count);
    for (size_t i = 0; i < network->arc_count; i++)
        peaks[i].failed = NO_FAILURE;
    bool already_cut = raise_peaks(peaks, loaded, periods, NO_FAILURE);
    if (already_cut)
        report_warning(network->diagnostics, CODE_NO_ROUTE, (Place){network->path},
                       "the network is cut: some traffic has no route, and loads no link");
    Cases cuts = {0};
    for (size_t arc = 0; with_failures && arc < network->arc_count; arc += 2)
        if (raise_peaks(peaks, loaded, periods, arc) && !already_cut)
            cases_add(&cuts, (Place){network->path}, arc_label(network, arc));
    cases_warn(network->diagnostics, &cuts, "the failure of some links cuts the network, which no rate mends");
    return peaks;
}
