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

Peak *find_peaks(Offered *offered, Outages outages)
{
    const Network *network = &offered->loaded->network;
    Peak *peaks = ARENA_NEW(network->arena, Peak, network->arc_count);
    for (const FailureCase *outage = outages.items; outage < outages.items + outages.count; outage++) {
        offered_begin(offered, outage);
        for (size_t arc = 0; arc < network->arc_count; arc++)
            for (size_t k = 0; k < offered->periods.count; k++) {
                Peak peak = {offered_ip(offered, arc, k), offered_line(offered, arc, k),
                             offered_utilization(offered, arc, k), offered->periods.items[k].name, outage->name};
                if (peak.utilization > 0 ? peak.utilization > peaks[arc].utilization * (1 + 1e-12)
                                         : peak.line > peaks[arc].line) /* an infinite rate */
                    peaks[arc] = peak;
            }
        offered_end(offered);
    }
    return peaks;
}

double *peak_utilizations(const Network *network, const Peak *peaks)
{
    double *shares = ARENA_NEW(network->arena, double, network->arc_count);
    for (size_t arc = 0; arc < network->arc_count; arc++)
        shares[arc] = peaks[arc].utilization;
    return shares;
}

static bool cuts_bystanders(Offered *offered, const FailureCase *outage)
{
    bool cuts = false;
    offered_begin(offered, outage);
    for (size_t k = 0; k < offered->periods.count && !cuts; k++)
        cuts = offered_cut(offered, k).bystanders > 0;
    offered_end(offered);
    return cuts;
}

void warn_of_cuts(Offered *offered, Outages outages, const char *remedy)
{
    const Network *network = &offered->loaded->network;
    if (cuts_bystanders(offered, &outages.items[0])) {
        report_warning(network->diagnostics, CODE_NO_ROUTE, (Place){network->path},
                       "the network is cut: some traffic has no route, and loads no link");
        return;
    }
    Cases cuts = {0};
    for (size_t i = 1; i < outages.count; i++)
        if (cuts_bystanders(offered, &outages.items[i]))
            cases_add(&cuts, (Place){network->path}, outages.items[i].name);
    cases_warn(network->diagnostics, &cuts,
               arena_format(network->arena, "the failure of some links cuts the network, which no %s mends", remedy));
}
