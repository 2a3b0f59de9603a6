/* orrery generate: from a topology and its traffic to a universe. */
#include "network/generate.h"

#include "documents/grid.h"
#include "import/import.h"
#include "operations/what_if.h"

static const Option traffic_options[] = {
    {"--matrix", "FILE", "the traffic: a square table, a list (from,to,rate) or SNDlib demands; the row sends"},
    {"--gravity", "TOTAL", "invent a matrix of this total, weighting nodes by their degree"},
    {"--scale", "X", "multiply the matrix by X"},
    {"--both-ways", NULL, "give each demand that has no reverse an equal one"},
    {"--skip-unreachable", NULL, "leave out the demands whose nodes no links join"},
    {"--reduce", "K", "carry the traffic with K times fewer clients, who read for less time"},
    {"--clients", "FILE", "client counts (from,to,clients) in place of a matrix"},
    {"--bulk", "FILE", "endless transfers (from,to,connections)"},
    {"--matrix-unit", "UNIT", "the unit of a matrix that states none"},
    {0},
};

static const Option topology_options[] = {
    {"--nodes", "FILE", "a table of nodes: servers, and longitude and latitude or x and y"},
    {"--link-rate", "RATE", "the rate of links that have none: 100Mbit/s, STM-1, inf"},
    {"--link-delay", "TIME", "the delay of links that have none, in place of one from coordinates"},
    {"--dimension", "SHARE", "size each link so that its busier direction is this full: 60%"},
    {"--rate-unit", "UNIT", "the unit of link rates that state none"},
    {"--delay-unit", "UNIT", "the unit of link delays that state none"},
    {0},
};

static const Option universe_options[] = {
    {"--preset", "NAME", "thesis (the default), or modern: today's TCP and page sizes"},
    {"--set", "NAME=EXPR", "store a parameter of the network, and allocate clients for it", .repeats = true},
    {"--stop", "TIME", "store how long to simulate (default: 700s)"},
    {"--warmup", "TIME", "store the warm-up (default: 100s)"},
    {"--seed", "N", "store the seed"},
    PLUGIN_OPTION,
    {"--output", "DIR", "the folder for network.xml and network.cfg", .letter = "-o"},
    {0},
};

static Status check_combination(Invocation *invocation)
{
    static const char *const clashes[][2] = {
        {"--matrix", "--gravity"}, {"--matrix", "--clients"},    {"--gravity", "--clients"},
        {"--scale", "--clients"},  {"--both-ways", "--clients"}, {"--both-ways", "--gravity"},
    };
    for (size_t i = 0; i < COUNT_OF(clashes); i++)
        if (option_value(invocation, clashes[i][0]) && option_value(invocation, clashes[i][1]))
            return usage_error(invocation, "%s and %s do not go together; choose one", clashes[i][0], clashes[i][1]);
    static const char *const need_load[] = {"--scale", "--reduce", "--both-ways"};
    bool only_bulk = option_value(invocation, "--bulk") && !option_value(invocation, "--matrix") &&
                     !option_value(invocation, "--gravity") && !option_value(invocation, "--clients");
    for (size_t i = 0; only_bulk && i < COUNT_OF(need_load); i++)
        if (option_value(invocation, need_load[i]))
            return usage_error(invocation, "%s acts on a matrix, not on --bulk", need_load[i]);
    if (!option_value(invocation, "--output"))
        return usage_error(invocation, "say where to write the network, with -o DIR");
    return STATUS_DONE;
}

/* "--link-delay 5" is hardly meant in seconds. */
static bool check_units_are_stated(Invocation *invocation)
{
    static const char *const options[][2] = {
        {"--link-rate", "Mbit/s"}, {"--gravity", "Mbit/s"}, {"--link-delay", "ms"}};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        const char *text = option_value(invocation, options[i][0]);
        Quantity quantity;
        if (text && quantity_parse(text, &quantity) && quantity.value > 0 &&
            dimension_equal(quantity.dimension, DIMENSION_NONE)) {
            usage_error(invocation, "%s needs a unit, as in %s%s", options[i][0], text, options[i][1]);
            return false;
        }
    }
    return true;
}

static Status read_options(Invocation *invocation, GenerateOptions *options)
{
    *options = (GenerateOptions){
        .topology = invocation->operands.items[0],
        .matrix = option_value(invocation, "--matrix"),
        .clients = option_value(invocation, "--clients"),
        .bulk = option_value(invocation, "--bulk"),
        .nodes = option_value(invocation, "--nodes"),
        .rate_unit = option_value(invocation, "--rate-unit"),
        .delay_unit = option_value(invocation, "--delay-unit"),
        .matrix_unit = option_value(invocation, "--matrix-unit"),
        .both_ways = option_value(invocation, "--both-ways") != NULL,
        .skip_unreachable = option_value(invocation, "--skip-unreachable") != NULL,
        .preset = option_value(invocation, "--preset"),
    };
    options->link_delay = options->dimension = NAN;
    options->gravity = options->scale = options->reduce = NAN;
    const char *delay = option_value(invocation, "--link-delay");
    const char *rate = option_value(invocation, "--link-rate");
    options->link_rate = rate ? speed_of_label(rate) : NAN;
    if (!check_units_are_stated(invocation) ||
        (!(options->link_rate > 0) &&
         !option_positive(invocation, "--link-rate", DIMENSION_BIT_RATE, &options->link_rate)) ||
        !option_positive(invocation, "--dimension", DIMENSION_NONE, &options->dimension) ||
        !option_positive(invocation, "--gravity", DIMENSION_BIT_RATE, &options->gravity) ||
        !option_positive(invocation, "--scale", DIMENSION_NONE, &options->scale) ||
        !option_positive(invocation, "--reduce", DIMENSION_NONE, &options->reduce) ||
        (delay && !parse_quantity(invocation, "--link-delay", delay, DIMENSION_TIME, &options->link_delay)) ||
        !check_unit_option(invocation, "--rate-unit", DIMENSION_BIT_RATE) ||
        !check_unit_option(invocation, "--matrix-unit", DIMENSION_BIT_RATE) ||
        !check_unit_option(invocation, "--delay-unit", DIMENSION_TIME))
        return STATUS_USAGE;
    if (options->dimension > 1)
        return usage_error(invocation, "--dimension takes a share up to 100%%, such as 60%% or 0.6");
    if (options->reduce < 1)
        return usage_error(invocation, "--reduce takes a factor of 1 or more");
    Status status = check_combination(invocation);
    return status == STATUS_DONE ? read_load_options(invocation, &options->load) : status;
}

/* Neither file is put in place until both are written. */
static bool write_files(Invocation *invocation, const Generated *generated, const char *folder)
{
    const char *names[] = {"network.cfg", "network.xml"}, *texts[] = {generated->store, generated->universe};
    OutputFile files[2] = {0};
    bool written = make_folders(folder, invocation->diagnostics);
    for (size_t i = 0; written && i < COUNT_OF(files); i++) {
        const char *path = arena_format(invocation->arena, "%s/%s", folder, names[i]);
        written = output_open(&files[i], path, invocation->diagnostics);
        if (written && (fputs(texts[i], files[i].stream) < 0 || fflush(files[i].stream) != 0))
            written = output_commit(&files[i], invocation->diagnostics); /* which reports the failure */
    }
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        written = written && output_commit(&files[i], invocation->diagnostics);
        output_discard(&files[i]);
    }
    return written;
}

static void print_summary(Arena *arena, const Generated *generated, const char *folder)
{
    const Network *network = &generated->network;
    double flows = 0, traffic = 0, bulk = 0;
    for (size_t i = 0; i < flow_count(network); i++) {
        const MatrixFlow *flow = &network->flows[i];
        flows += generated->prescribed ? flow_is_used(flow) : flow->clients + flow->bulk > 0;
        traffic += flow->target;
        bulk += flow->bulk;
    }
    printf("%s/network.xml: %zu nodes, %zu links, %s flows, %s clients, %s", folder, network->node_count,
           network->arc_count / 2, readable_value(arena, flows, ""), readable_value(arena, total_clients(network), ""),
           readable_value(arena, traffic, "bit/s"));
    if (bulk > 0)
        printf(", and %s endless transfers that the loads leave out", readable_value(arena, bulk, ""));
    puts("\n");
    static const ListingColumn columns[] = {
        {"link"}, {"rate", "bit/s"}, {"delay", "s"}, {"expected load", "bit/s"}, {"utilization", "%"}};
    Listing listing = {arena, NULL, columns, COUNT_OF(columns)};
    const double *shares = utilizations(network, generated->loads, arena);
    const size_t *order = descending_order(arena, shares, network->arc_count);
    for (size_t k = 0; k < network->arc_count; k++) {
        listing_text(&listing, arc_label(network, order[k]));
        listing_number(&listing, network->arcs[order[k]].rate);
        listing_number(&listing, network->arcs[order[k]].delay);
        listing_number(&listing, generated->loads.ip[order[k]]);
        listing_number(&listing, shares[order[k]]);
    }
    listing_print_table(&listing, stdout);
}

static Status run(Invocation *invocation)
{
    GenerateOptions options;
    Status status = read_options(invocation, &options);
    if (status != STATUS_DONE)
        return status;
    const char *folder = option_value(invocation, "--output");
    Generated generated;
    if (!generate(&generated, &options, invocation->arena, invocation->diagnostics) ||
        !write_files(invocation, &generated, folder))
        return STATUS_FAILED;
    if (!option_value(invocation, "--quiet"))
        print_summary(invocation->arena, &generated, folder);
    return STATUS_DONE;
}

const Command generate_command = {
    .name = "generate",
    .operands = "NETWORK",
    .summary = "make a universe from a topology and a traffic matrix",
    .details = "NETWORK is a table of duplex links (from,to,rate,delay), or an SNDlib, GraphML, GML or DOT file.",
    .example = "orrery generate config/bwin/links.csv --matrix config/bwin/matrix.csv -o bwin",
    .option_groups = (const Option *const[]){traffic_options, topology_options, universe_options, NULL},
    .run = run,
};
