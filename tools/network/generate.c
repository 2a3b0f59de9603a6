/* The steps of the generator, from files of links and traffic to a universe and its store. */
#include "network/generate.h"

#include "network/allocation.h"
#include "network/demands.h"
#include "network/settings.h"
#include "network/topology.h"

#include <stddef.h>

typedef struct {
    const GenerateOptions *options;
    Network *network;
    Parameters parameters;
    Workload workload;
    Import topology;
    const Routes *routes;
    Place traffic; /* where it was asked for */
    bool prescribed;
} Generator;

static bool names_web_traffic(const GenerateOptions *options)
{
    return options->matrix || options->clients || options->bulk || !isnan(options->gravity);
}

bool has_only_transfers(const GenerateOptions *options)
{
    return (options->transfers.table || options->transfers.size) && !names_web_traffic(options);
}

/* What some options say, the network keeps as parameters. --set has the last word. */
static bool read_settings(Generator *generator, Diagnostics *diagnostics)
{
    const GenerateOptions *options = generator->options;
    const TransferOptions *transfers = &options->transfers;
    Parameters *parameters = &generator->parameters;
    const char *const implied[][2] = {{"routing", names_fabric(options->topology) ? "ecmp" : NULL},
                                      {"flow_size", transfers->size},
                                      {"load", transfers->load},
                                      {"pattern", transfers->pattern},
                                      {"fan_in", transfers->fan_in}};
    LoadOptions load = options->load;
    load.sets = (Strings){0};
    for (size_t i = 0; i < COUNT_OF(implied); i++)
        if (implied[i][1])
            PUSH(parameters->arena, load.sets, arena_format(parameters->arena, "%s=%s", implied[i][0], implied[i][1]));
    for (size_t i = 0; i < options->load.sets.count; i++)
        PUSH(parameters->arena, load.sets, options->load.sets.items[i]);
    parameters->transfers = (TransferPlan){transfers->table != NULL, transfers->size != NULL};
    declare_transfer_parameters(parameters);
    if (has_only_transfers(options))
        parameters->warmup = "0s";
    return settings_apply(parameters, options->preset, &load, diagnostics) &&
           settings_evaluate(parameters, &load, &generator->workload, diagnostics);
}

static Import start_import(const Generator *generator, const char *path)
{
    const GenerateOptions *options = generator->options;
    return (Import){generator->network->arena,
                    generator->network->diagnostics,
                    path,
                    .rate = {options->rate_unit, OPTION("rate-unit"), DIMENSION_BIT_RATE},
                    .delay = {options->delay_unit, OPTION("delay-unit"), DIMENSION_TIME},
                    .demand = {options->matrix_unit, OPTION("matrix-unit"), DIMENSION_BIT_RATE},
                    .demand_column = DEMAND_NAMES,
                    .network = generator->network->node_count ? generator->network : NULL};
}

static bool read_topology(Generator *generator)
{
    const GenerateOptions *options = generator->options;
    TopologyOptions gaps = {options->link_rate, options->link_delay, !isnan(options->dimension), options->duplex};
    generator->topology = start_import(generator, options->topology);
    generator->topology.rates_optional = gaps.will_dimension;
    generator->topology.skip_demands = names_web_traffic(options) || has_only_transfers(options);
    if (!import_topology(&generator->topology))
        return false;
    Import nodes = start_import(generator, options->nodes);
    if (options->nodes && !(gaps.node_rows = import_node_table(&nodes, &gaps.node_row_count)))
        return false;
    if (!topology_build(generator->network, &generator->topology, &gaps))
        return false;
    for (size_t i = 0; i < generator->network->arc_count; i++)
        generator->network->arcs[i].framing = generator->workload.framing;
    return true;
}

static bool has_one_way_links(const Network *network)
{
    for (size_t i = 0; i < network->arc_count; i++)
        if (network->arcs[i].is_absent)
            return true;
    return false;
}

/* Leaves out the demands that no route serves, if the user allows it. */
static bool check_reachable(const Generator *generator, const Import *import)
{
    Network quiet = *generator->network;
    quiet.diagnostics = NULL;
    Cases apart = {0};
    for (size_t i = 0; i < import->demands.count; i++) {
        ListedDemand *demand = &import->demands.items[i];
        uint32_t from = 0, to = 0;
        const Network *network = apart.count || generator->options->skip_unreachable ? &quiet : generator->network;
        if (demand->value == 0 || (network_find_node(network, demand->from, demand->place, &from) &&
                                   network_find_node(network, demand->to, demand->place, &to) &&
                                   (from == to || routes_return(generator->routes, from, to))))
            continue;
        cases_add(&apart, demand->place, arena_format(import->arena, "%s:%s", demand->from, demand->to));
        demand->value = 0;
    }
    if (apart.count && !generator->options->skip_unreachable)
        return report_error(
            import->diagnostics, CODE_NO_ROUTE, apart.place,
            "demands have no route (%zu): %s; add the links, or leave them out with " OPTION("skip-unreachable") "%s",
            apart.count, cases_text(import->arena, &apart),
            has_one_way_links(generator->network)
                ? ". TCP needs a route back too, and " OPTION("duplex") " makes the one-way links duplex"
                : "");
    cases_warn(import->diagnostics, &apart, "demands with no route are left out");
    return true;
}

static double *gather(const Generator *generator, const Import *import)
{
    const Network *network = generator->network;
    const ListedDemand *demands = import->demands.items;
    for (size_t i = 1; i < import->demands.count; i++)
        if (demands[i].period && !same(demands[i].period, demands[0].period)) {
            report_error(network->diagnostics, CODE_BAD_TABLE, demands[i].place,
                         "a second period, '%s', starts here; generate from one, and give the series to orrery peaks",
                         demands[i].period);
            return NULL;
        }
    if (!check_reachable(generator, import))
        return NULL;
    return demands_gather(network, network->arena, demands, import->demands.count);
}

static bool read_targets(Generator *generator)
{
    const GenerateOptions *options = generator->options;
    Network *network = generator->network;
    Import import = options->matrix ? start_import(generator, options->matrix) : generator->topology;
    generator->traffic = (Place){isnan(options->gravity) ? import.path : OPTION("gravity")};
    double *matrix = NULL;
    if (!isnan(options->gravity))
        matrix = demands_by_gravity(network, generator->routes, options->gravity, (size_t)options->gravity_nodes);
    else if (!options->matrix || import_demands(&import))
        matrix = gather(generator, &import);
    if (!matrix)
        return false;
    demands_check_directions(network, matrix, options->both_ways, generator->traffic);
    for (size_t i = 0; i < flow_count(network); i++) {
        network->flows[i].target = matrix[i] * (isnan(options->scale) ? 1 : options->scale);
        generator->prescribed |= network->flows[i].target > 0;
    }
    if (generator->prescribed)
        return true;
    if (options->matrix)
        return report_error(network->diagnostics, CODE_NO_TRAFFIC, generator->traffic,
                            "the matrix is empty: no node sends to another");
    return report_error(
        network->diagnostics, CODE_NO_TRAFFIC, generator->traffic,
        "the network has no traffic; give it " OPTION("matrix") ", " OPTION("gravity") ", " OPTION(
            "clients") " or " OPTION("bulk") ", or transfers by " OPTION("flows") " or " OPTION("flow-size"));
}

/* Reads whole numbers into one member of each Flow. */
static bool read_counts(Generator *generator, const char *path, const char *column, size_t member)
{
    Network *network = generator->network;
    Import import = start_import(generator, path);
    import.demand = (BareUnit){0};
    import.demand_column = column;
    generator->traffic = generator->prescribed ? generator->traffic : (Place){path};
    if (!import_demands(&import))
        return false;
    for (size_t i = 0; i < import.demands.count; i++)
        if (import.demands.items[i].value != floor(import.demands.items[i].value))
            return report_error(network->diagnostics, CODE_OUT_OF_RANGE, import.demands.items[i].place,
                                "%g is not a whole number", import.demands.items[i].value);
    const double *counts = gather(generator, &import);
    double total = 0;
    for (size_t i = 0; counts && i < flow_count(network); i++) {
        memcpy((char *)&network->flows[i] + member, &counts[i], sizeof *counts);
        total += counts[i];
    }
    return counts &&
           (total > 0 || report_error(network->diagnostics, CODE_NO_TRAFFIC, (Place){path}, "every count here is 0"));
}

static bool read_traffic(Generator *generator)
{
    const GenerateOptions *options = generator->options;
    bool has_targets = options->matrix || !isnan(options->gravity) || !(options->clients || options->bulk);
    if (generator->workload.udp_share >= 1 && options->clients)
        return report_error(generator->network->diagnostics, CODE_BAD_OPTION, (Place){OPTION("clients")},
                            "with udp_share=1 there are no clients; give the traffic as " OPTION("matrix"));
    return (!has_targets || read_targets(generator)) &&
           (!options->clients ||
            read_counts(generator, options->clients, "clients count users", offsetof(MatrixFlow, clients))) &&
           (!options->bulk ||
            read_counts(generator, options->bulk, "connections count transfers", offsetof(MatrixFlow, bulk)));
}

/* Before the work that takes time and memory for each flow. */
static bool check_flow_limit(const Generator *generator)
{
    const Network *network = generator->network;
    const GenerateOptions *options = generator->options;
    size_t flows = 0;
    for (size_t i = 0; i < flow_count(network); i++)
        flows += flow_is_used(&network->flows[i]);
    return options->max_flows == 0 || flows <= options->max_flows ||
           report_error(network->diagnostics, CODE_OVER_LIMIT, generator->traffic,
                        "this traffic has %zu flows, more than the limit of %zu; %s", flows, (size_t)options->max_flows,
                        isnan(options->gravity) ? "leave out the thin ones"
                                                : "keep it to fewer nodes with " OPTION("gravity-nodes"));
}

static void warn_of_ties(const Generator *generator)
{
    const Network *network = generator->network;
    Cases tied = {0};
    for (size_t i = 0; !generator->workload.ecmp && i < flow_count(network); i++)
        if (flow_is_used(&network->flows[i]) &&
            routes_tie(generator->routes, i / network->node_count, i % network->node_count))
            cases_add_flow(&tied, network, (Place){network->path}, i);
    cases_warn(network->diagnostics, &tied,
               "flows have tied routes and take the first by name; " OPTION("set") " routing=ecmp spreads them");
}

static Loads expected_loads(const Generator *generator)
{
    const Network *network = generator->network;
    return offered_loads(network, generator->routes, &generator->workload, network_targets(network, network->arena),
                         network->arena);
}

/* Where the ACKs of the reverse flow exceed a target, they come all the same, and may fill a thin uplink. */
static Loads loads_with_all_acks(const Generator *generator)
{
    const Network *network = generator->network;
    double *matrix = network_targets(network, network->arena);
    for (size_t i = 0; i < flow_count(network); i++)
        matrix[i] += excess_acks(network, &generator->workload, i);
    transfers_add_load(&generator->parameters.transfers, network, &generator->workload, matrix);
    return offered_loads(network, generator->routes, &generator->workload, matrix, network->arena);
}

static bool dimension_links(const Generator *generator)
{
    const GenerateOptions *options = generator->options;
    const Network *network = generator->network;
    Loads loads = expected_loads(generator);
    Cases unused = {0}, unknown = {0};
    for (size_t i = 0; i < network->arc_count; i++) {
        Arc *arc = &network->arcs[i];
        double busier = fmax(loads.line[i], loads.line[i ^ 1]);
        if (busier > 0)
            arc->rate = busier / options->dimension;
        else if (!isnan(options->link_rate))
            arc->rate = options->link_rate;
        if (busier == 0 && (i % 2 == 0 || isnan(arc->rate) != isnan(arc[-1].rate)))
            cases_add(isnan(arc->rate) ? &unknown : &unused, arc->place, arc_label(network, i));
    }
    if (unknown.count)
        return report_error(network->diagnostics, CODE_NO_TRAFFIC, unknown.place,
                            "links have no load to be sized for (%zu): %s; give them a rate with " OPTION("link-rate"),
                            unknown.count, cases_text(network->arena, &unknown));
    cases_warn(network->diagnostics, &unused,
               isnan(options->link_rate) ? "unused links keep their rate" : "unused links take " OPTION("link-rate"));
    return true;
}

/* Below (section 6.6) found the traffic unchanged down to reading times of 5 s, an eighth of his own, but only down to
 * 10 s where a link is nearly full. */
static void warn_of_deep_reduction(const Generator *generator)
{
    const Network *network = generator->network;
    const double *shares = utilizations(network, expected_loads(generator), network->arena);
    size_t busiest = largest_index(shares, network->arc_count);
    bool nearly_full = shares[busiest] > 0.9;
    double safe = fmin(generator->workload.off_time, 40) / (nearly_full ? 10 : 5);
    if (generator->options->reduce <= fmax(1, safe))
        return;
    report_warning(network->diagnostics, CODE_DOUBTFUL_NETWORK, (Place){OPTION("reduce")},
                   "Below found a reduction safe only up to %.3g times here%s; beyond that, load, loss and burstiness "
                   "come out too low",
                   fmax(1, safe),
                   nearly_full
                       ? arena_format(network->arena, ", as link[%s] is over 90%% full", arc_label(network, busiest))
                       : "");
}

static bool reduce(Generator *generator)
{
    const Network *network = generator->network;
    double factor = generator->options->reduce;
    double off_time = reduced_off_time(network, generator->routes, &generator->workload, factor);
    if (!(off_time > 0))
        return report_error(network->diagnostics, CODE_BAD_OPTION, (Place){OPTION("reduce")},
                            "%g times fewer clients cannot carry this load, even if they never pause to read", factor);
    warn_of_deep_reduction(generator);
    settings_shorten_reading(&generator->parameters, generator->workload.off_time, off_time);
    return settings_evaluate(&generator->parameters, &generator->options->load, &generator->workload,
                             network->diagnostics);
}

static void warn_of_hard_targets(const Generator *generator, Loads loads)
{
    const Network *network = generator->network;
    const double *shares = utilizations(network, loads, network->arena);
    Cases overloaded = {0}, thin = {0}, swamped = {0};
    for (size_t i = 0; i < network->arc_count; i++)
        if (shares[i] > 1)
            cases_add(&overloaded, network->arcs[i].place,
                      arena_format(network->arena, "link[%s] at %.0f%%", arc_label(network, i), ceil(100 * shares[i])));
    for (size_t i = 0; generator->prescribed && generator->workload.udp_share < 1 && i < flow_count(network); i++) {
        if (is_swamped(network, &generator->workload, i))
            cases_add_flow(&swamped, network, generator->traffic, i);
        if (network->flows[i].target > 0 && network->flows[i].clients < FEWEST_CLIENTS_TO_JUDGE)
            cases_add_flow(&thin, network, generator->traffic, i);
    }
    cases_warn(network->diagnostics, &overloaded, "the traffic overloads links, and cannot be carried in full");
    cases_warn(network->diagnostics, &swamped,
               "flows will exceed their targets, by the ACKs of the reverse flow alone");
    cases_warn(network->diagnostics, &thin, "flows have fewer than ten clients, and are left out of error_max");
}

/* The file's name without its extension and "-links"; for plain "links.csv", its folder's. */
static const char *network_name(Arena *arena, const char *path)
{
    if (names_fabric(path))
        return trimmed(arena, path, strcspn(path, "("));
    const char *slash = strrchr(path, '/'), *file = slash ? slash + 1 : path;
    char *name = arena_substring(arena, file, strcspn(file, "."));
    if (ends_with(name, "-links"))
        name[strlen(name) - strlen("-links")] = '\0';
    if (same(name, "links") && slash)
        return network_name(arena, arena_substring(arena, path, (size_t)(slash - path)));
    return *name && !same(name, "links") ? name : "network";
}

static bool plan_web_traffic(Generator *generator)
{
    const GenerateOptions *options = generator->options;
    Network *network = generator->network;
    if (!read_traffic(generator) || !check_flow_limit(generator))
        return false;
    warn_of_ties(generator);
    if (options->clients)
        expect_targets(network, generator->routes, &generator->workload);
    if (!isnan(options->dimension)) {
        if (!dimension_links(generator))
            return false;
        settings_follow_links(&generator->parameters, network, generator->routes, &generator->workload);
    }
    if (options->reduce > 1 && !reduce(generator))
        return false;
    bool allocates = generator->prescribed || options->reduce > 1;
    if (!(allocates ? allocate_clients(network, generator->routes, &generator->workload)
                    : check_client_limit(network, generator->routes, &generator->workload)))
        return false;
    size_hosts(network, generator->routes, &generator->workload);
    return true;
}

static bool plan_transfers(Generator *generator)
{
    const GenerateOptions *options = generator->options;
    const Network *network = generator->network;
    Parameters *parameters = &generator->parameters;
    if (!transfers_plan(&parameters->transfers, &options->transfers, network, generator->routes,
                        options->load.registry))
        return false;
    if (parameters->transfers.has_ties && !generator->workload.ecmp)
        report_warning(
            network->diagnostics, CODE_DOUBTFUL_NETWORK, (Place){network->path},
            "transfers have tied routes and take the first by name; " OPTION("set") " routing=ecmp spreads them");
    if (has_only_transfers(options) && !options->load.stop && !options->load.warmup)
        parameters->stop = transfers_stop(&parameters->transfers, network, &generator->workload);
    return true;
}

bool generate(Generated *generated, const GenerateOptions *options, Arena *arena, Diagnostics *diagnostics)
{
    *generated = (Generated){{arena, diagnostics}};
    Network *network = &generated->network;
    Generator generator = {options, network};
    if (!parameters_init(&generator.parameters, arena, &options->load, diagnostics) ||
        !back_end_read(&generator.parameters.back_end, options->back_end, arena, diagnostics) ||
        !read_settings(&generator, diagnostics) || !read_topology(&generator))
        return false;
    generator.routes = routes_find(network, generator.workload.ecmp, arena);
    if (isnan(options->dimension))
        settings_follow_links(&generator.parameters, network, generator.routes, &generator.workload);
    if ((!has_only_transfers(options) && !plan_web_traffic(&generator)) || !plan_transfers(&generator))
        return false;
    generated->loads = loads_with_all_acks(&generator);
    warn_of_hard_targets(&generator, generated->loads);
    const char *name = network_name(arena, options->topology);
    generated->trial_universe = generated->universe = emit_universe(network, &generator.parameters, name);
    if (options->back_end) {
        back_end_seen_from(&generator.parameters.back_end, options->folder, arena);
        generated->universe = emit_universe(network, &generator.parameters, name);
    }
    generated->prescribed = generator.prescribed;
    generated->store = emit_store(network, generator.prescribed, &generator.parameters.transfers);
    generated->transfers = generator.parameters.transfers;
    if (generated->transfers.has_table)
        generated->transfer_table = emit_transfer_table(arena, &generated->transfers.table);
    return true;
}
