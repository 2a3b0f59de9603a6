/* orrery generate: from a topology and its traffic to a universe. */
#include "network/generate.h"

#include "import/import.h"
#include "operations/what_if.h"

static const Option traffic_options[] = {
    {"matrix", OPTION_PATH, "FILE",
     "the traffic: a square table, a list (from,to,rate), or SNDlib or REPETITA demands; the row sends"},
    {"gravity", OPTION_QUANTITY, "TOTAL", "invent a matrix of this total, weighting nodes by their degree"},
    {"gravity-nodes", OPTION_WHOLE, "N", "keep that matrix to the N nodes of the highest degree"},
    {"scale", OPTION_QUANTITY, "X", "multiply the matrix by X"},
    {"both-ways", OPTION_FLAG, NULL, "give each demand that has no reverse an equal one"},
    {"skip-unreachable", OPTION_FLAG, NULL, "leave out the demands whose nodes no links join"},
    {"reduce", OPTION_QUANTITY, "K", "carry the traffic with K times fewer clients, who read for less time"},
    {"clients", OPTION_PATH, "FILE", "client counts (from,to,clients) in place of a matrix"},
    {"bulk", OPTION_PATH, "FILE", "endless transfers (from,to,connections)"},
    {"matrix-unit", OPTION_TEXT, "UNIT", "the unit of a matrix that states none"},
    {"max-flows", OPTION_WHOLE, "N", "refuse traffic of more than N flows, each of which takes memory"},
    {0},
};

static const Option transfer_options[] = {
    {"flows", OPTION_PATH, "FILE", "one-way TCP transfers: from,to,start,size, and perhaps stop, tcp and class"},
    {"flow-size", OPTION_TEXT, "DIST", "draw transfers of this size: 1MB, inf, exponential(100kB), cdf('sizes.txt')"},
    {"load", OPTION_QUANTITY, "SHARE",
     "start them at random, at this share of the hosts' lines: 60% (default: one from each host, at once)"},
    {"pattern", OPTION_CHOICE, "NAME", "uniform (the default), permutation: one receiver each, or incast: many to one",
     .choices = "uniform permutation incast"},
    {"fan-in", OPTION_WHOLE, "N", "how many senders each receiver of an incast has (default: all)"},
    {"senders", OPTION_TEXT, "GLOB", "the nodes that send them (default: all hosts)", .repeats = true},
    {"receivers", OPTION_TEXT, "GLOB", "the nodes that receive them (default: all hosts; of an incast, the first)",
     .repeats = true},
    {0},
};

static const Option topology_options[] = {
    {"nodes", OPTION_PATH, "FILE", "a table of nodes: servers, and longitude and latitude or x and y"},
    {"link-rate", OPTION_QUANTITY, "RATE", "the rate of links that have none: 100Mbit/s, STM-1, inf"},
    {"link-delay", OPTION_QUANTITY, "TIME", "the delay of links that have none, in place of one from coordinates"},
    {"duplex", OPTION_FLAG, NULL, "give each one-way link of a directed graph an equal way back"},
    {"dimension", OPTION_QUANTITY, "SHARE", "size each link so that its busier direction is this full: 60%"},
    {"rate-unit", OPTION_TEXT, "UNIT", "the unit of link rates that state none"},
    {"delay-unit", OPTION_TEXT, "UNIT", "the unit of link delays that state none"},
    {0},
};

static const Option universe_options[] = {
    {"preset", OPTION_CHOICE, "NAME",
     "thesis (the default); modern: today's page sizes, and CUBIC; or linux: those, with the rest of Linux's TCP",
     .choices = "thesis modern linux"},
    {"set", OPTION_SETTING, "NAME=EXPR", "store a parameter of the network, and allocate clients for it",
     .repeats = true},
    {"back-end", OPTION_PATH, "FILE", "a galaxy through which each node's servers send their requests"},
    {"stop", OPTION_QUANTITY, "TIME",
     "store how long to simulate (default: 700s, or less for transfers on fast lines)"},
    {"warmup", OPTION_QUANTITY, "TIME", "store the warm-up (default: 100s, or 0s for transfers alone)"},
    {"seed", OPTION_WHOLE, "N", "store the seed"},
    PLUGIN_OPTION,
    {"output", OPTION_PATH, "DIR", "the folder for network.xml and network.cfg", .letter = "-o"},
    {0},
};

static Status check_transfer_options(Invocation *invocation, const GenerateOptions *options)
{
    static const char *const need_size[] = {"load", "pattern", "fan-in", "senders", "receivers"};
    for (size_t i = 0; !options->transfers.size && i < COUNT_OF(need_size); i++)
        if (option_value(invocation, need_size[i]))
            return usage_error(invocation, OPTION("%s") " needs " OPTION("flow-size") " DIST", need_size[i]);
    static const char *const need_matrix[] = {"scale",     "reduce",   "both-ways",  "skip-unreachable",
                                              "dimension", "back-end", "matrix-unit"};
    for (size_t i = 0; has_only_transfers(options) && i < COUNT_OF(need_matrix); i++)
        if (option_value(invocation, need_matrix[i]))
            return usage_error(invocation, OPTION("%s") " acts on web traffic, and not on transfers", need_matrix[i]);
    double load = NAN;
    if (!option_positive(invocation, "load", DIMENSION_NONE, &load) ||
        !option_whole(invocation, "fan-in", 1, LIMIT_NETWORK_NODES, &(uint64_t){0}))
        return STATUS_USAGE;
    if (load > 1 && !strchr(options->transfers.load, '%'))
        return usage_error(invocation, OPTION("load") " takes a share, such as 60%% or 0.6; write an overload with %%");
    return STATUS_DONE;
}

static Status check_combination(Invocation *invocation)
{
    static const char *const clashes[][2] = {
        {"matrix", "gravity"}, {"matrix", "clients"},    {"gravity", "clients"},
        {"scale", "clients"},  {"both-ways", "clients"}, {"both-ways", "gravity"},
    };
    for (size_t i = 0; i < COUNT_OF(clashes); i++)
        if (option_value(invocation, clashes[i][0]) && option_value(invocation, clashes[i][1]))
            return usage_error(invocation, OPTION("%s") " and " OPTION("%s") " do not go together; choose one",
                               clashes[i][0], clashes[i][1]);
    if (option_value(invocation, "gravity-nodes") && !option_value(invocation, "gravity"))
        return usage_error(invocation, OPTION("gravity-nodes") " needs " OPTION("gravity") " TOTAL");
    static const char *const need_load[] = {"scale", "reduce", "both-ways"};
    bool only_bulk = option_value(invocation, "bulk") && !option_value(invocation, "matrix") &&
                     !option_value(invocation, "gravity") && !option_value(invocation, "clients");
    for (size_t i = 0; only_bulk && i < COUNT_OF(need_load); i++)
        if (option_value(invocation, need_load[i]))
            return usage_error(invocation, OPTION("%s") " acts on a matrix, not on " OPTION("bulk"), need_load[i]);
    if (!option_value(invocation, "output"))
        return usage_error(invocation, "say where to write the network, with %s DIR", output_option(invocation));
    return STATUS_DONE;
}

/* "--link-delay 5" is hardly meant in seconds. */
static bool check_units_are_stated(Invocation *invocation)
{
    static const char *const options[][2] = {{"link-rate", "Mbit/s"}, {"gravity", "Mbit/s"}, {"link-delay", "ms"}};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        const char *text = option_value(invocation, options[i][0]);
        Quantity quantity;
        if (text && quantity_parse(text, &quantity) && quantity.value > 0 &&
            dimension_equal(quantity.dimension, DIMENSION_NONE)) {
            usage_error(invocation, OPTION("%s") " needs a unit, as in %s%s", options[i][0], text, options[i][1]);
            return false;
        }
    }
    return true;
}

static Status read_options(Invocation *invocation, GenerateOptions *options)
{
    *options = (GenerateOptions){
        .topology = invocation->request.arguments.items[0],
        .matrix = option_value(invocation, "matrix"),
        .clients = option_value(invocation, "clients"),
        .bulk = option_value(invocation, "bulk"),
        .nodes = option_value(invocation, "nodes"),
        .back_end = option_value(invocation, "back-end"),
        .rate_unit = option_value(invocation, "rate-unit"),
        .delay_unit = option_value(invocation, "delay-unit"),
        .matrix_unit = option_value(invocation, "matrix-unit"),
        .duplex = option_value(invocation, "duplex") != NULL,
        .both_ways = option_value(invocation, "both-ways") != NULL,
        .skip_unreachable = option_value(invocation, "skip-unreachable") != NULL,
        .transfers = {option_value(invocation, "flows"), option_value(invocation, "flow-size"),
                      option_value(invocation, "load"), option_value(invocation, "pattern"),
                      option_value(invocation, "fan-in"), option_values(invocation, "senders"),
                      option_values(invocation, "receivers")},
        .preset = option_value(invocation, "preset"),
        .folder = option_value(invocation, "output"),
    };
    options->link_delay = options->dimension = NAN;
    options->gravity = options->scale = options->reduce = NAN;
    const char *delay = option_value(invocation, "link-delay");
    const char *rate = option_value(invocation, "link-rate");
    options->link_rate = rate ? speed_of_label(rate) : NAN;
    if (!check_units_are_stated(invocation) ||
        (!(options->link_rate > 0) &&
         !option_positive(invocation, "link-rate", DIMENSION_BIT_RATE, &options->link_rate)) ||
        !option_positive(invocation, "dimension", DIMENSION_NONE, &options->dimension) ||
        !option_positive(invocation, "gravity", DIMENSION_BIT_RATE, &options->gravity) ||
        !option_whole(invocation, "gravity-nodes", 2, UINT32_MAX, &options->gravity_nodes) ||
        !option_whole(invocation, "max-flows", 1, UINT32_MAX, &options->max_flows) ||
        !option_positive(invocation, "scale", DIMENSION_NONE, &options->scale) ||
        !option_positive(invocation, "reduce", DIMENSION_NONE, &options->reduce) ||
        (delay && !parse_quantity(invocation, "link-delay", delay, DIMENSION_TIME, &options->link_delay)) ||
        !check_unit_option(invocation, "rate-unit", DIMENSION_BIT_RATE) ||
        !check_unit_option(invocation, "matrix-unit", DIMENSION_BIT_RATE) ||
        !check_unit_option(invocation, "delay-unit", DIMENSION_TIME))
        return STATUS_USAGE;
    if (options->dimension > 1)
        return usage_error(invocation, OPTION("dimension") " takes a share up to 100%%, such as 60%% or 0.6");
    if (options->reduce < 1)
        return usage_error(invocation, OPTION("reduce") " takes a factor of 1 or more");
    Status status = check_combination(invocation);
    if (status == STATUS_DONE)
        status = check_transfer_options(invocation, options);
    return status == STATUS_DONE ? read_load_options(invocation, &options->load) : status;
}

typedef struct {
    Generated generated;
    const char *path; /* of its universe */
} NewNetwork;

static void write_transfer_totals(Writer *writer, const Generated *generated)
{
    const TransferPlan *plan = &generated->transfers;
    size_t hosts = transfers_host_count(plan, &generated->network);
    if (!hosts)
        return;
    number_field(writer, "hosts", (double)hosts);
    number_field(writer, "listed_transfers", (double)plan->table.count);
    write_sentence(writer, ", %zu hosts", hosts);
    if (plan->has_table)
        write_sentence(writer, ", and %zu listed transfers that the loads leave out", plan->table.count);
}

static void write_totals(Writer *writer, const NewNetwork *self)
{
    Arena *arena = writer_arena(writer);
    const Network *network = &self->generated.network;
    double flows = 0, traffic = 0, bulk = 0, clients = total_clients(network);
    for (size_t i = 0; i < flow_count(network); i++) {
        const MatrixFlow *flow = &network->flows[i];
        flows += self->generated.prescribed ? flow_is_used(flow) : flow->clients + flow->bulk > 0;
        traffic += flow->target;
        bulk += flow->bulk;
    }
    text_field(writer, "file", self->path);
    number_field(writer, "nodes", (double)network->node_count);
    number_field(writer, "flows", flows);
    number_field(writer, "clients", clients);
    number_field(writer, "traffic", traffic);
    number_field(writer, "endless_transfers", bulk);
    write_sentence(writer, "%s: %zu nodes, %zu links", self->path, network->node_count, network->arc_count / 2);
    if (flows > 0)
        write_sentence(writer, ", %s flows, %s clients, %s", readable_value(arena, flows, ""),
                       readable_value(arena, clients, ""), readable_value(arena, traffic, "bit/s"));
    if (bulk > 0)
        write_sentence(writer, ", and %s endless transfers that the loads leave out", readable_value(arena, bulk, ""));
    write_transfer_totals(writer, &self->generated);
    write_sentence(writer, "\n\n");
}

static void write_new_network(Writer *writer, const void *content)
{
    static const SheetColumn columns[] = {{"link"},
                                          {"rate", "bit/s"},
                                          {"delay", "s"},
                                          {"expected load", "bit/s", .key = "expected_load"},
                                          {"utilization", "%"}};
    const NewNetwork *self = content;
    const Network *network = &self->generated.network;
    write_totals(writer, self);
    const double *shares = utilizations(network, self->generated.loads, writer_arena(writer));
    const size_t *order = descending_order(writer_arena(writer), shares, network->arc_count);
    open_sheet(writer, &(Sheet){"links", columns, COUNT_OF(columns)});
    for (size_t k = 0; k < network->arc_count; k++) {
        if (network->arcs[order[k]].is_absent)
            continue;
        open_row(writer);
        text_cell(writer, arc_label(network, order[k]));
        number_cell(writer, network->arcs[order[k]].rate);
        number_cell(writer, network->arcs[order[k]].delay);
        number_cell(writer, self->generated.loads.ip[order[k]]);
        number_cell(writer, shares[order[k]]);
        close_row(writer);
    }
    close_sheet(writer);
}

static Status run(Invocation *invocation)
{
    GenerateOptions options;
    Status status = read_options(invocation, &options);
    if (status != STATUS_DONE)
        return status;
    NewNetwork *network = ARENA_NEW(invocation->arena, NewNetwork, 1);
    network->path = arena_format(invocation->arena, "%s/network.xml", options.folder);
    if (!generate(&network->generated, &options, invocation->arena, invocation->diagnostics) ||
        !generated_save(&network->generated, &options.load, options.folder))
        return STATUS_FAILED;
    deliver_summary(invocation, (Document){write_new_network, network}, !option_value(invocation, "quiet"));
    return STATUS_DONE;
}

const Command generate_command = {
    .name = "generate",
    .arguments = "NETWORK",
    .summary = "make a universe from a topology and a traffic matrix",
    .details = "NETWORK is a table of duplex links (from,to,rate,delay), or a file in GraphML, GML, DOT or node-link "
               "JSON, or one of SNDlib, REPETITA, Rocketfuel or ns-3. It may also be "
               "'fattree(k: 8, rate: 10Gbit/s, delay: 1us)', or 'leafspine(leaves: 4, spines: 2, hosts: 8, rate: "
               "10Gbit/s, delay: 1us)'.",
    .example = "orrery generate config/bwin/links.csv --matrix config/bwin/matrix.csv -o bwin",
    .option_groups =
        (const Option *const[]){traffic_options, transfer_options, topology_options, universe_options, NULL},
    .run = run,
};
