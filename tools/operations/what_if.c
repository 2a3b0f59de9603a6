#include "what_if.h"

const Option what_if_options[] = {
    {"set", OPTION_SETTING, "NAME=EXPR", "set a parameter: growth=1.5, or 'link[US:K].rate=622Mbit/s'",
     .repeats = true},
    {"config", OPTION_PATH, "FILE", "lay a matrix-store file over the model's", .repeats = true},
    {"scale", OPTION_QUANTITY, "X", "multiply the traffic by X"},
    {"matrix-unit", OPTION_TEXT, "UNIT", "the unit of matrices that state none"},
    {"failures", OPTION_FLAG, NULL, "also fail each link in turn"},
    PLUGIN_OPTION,
    ALLOW_PLUGINS_OPTION,
    {0},
};

const Option outage_kind_options[] = {
    {"nodes", OPTION_FLAG, NULL, "also fail each node in turn"},
    {"groups", OPTION_PATH, "FILE", "also fail each shared-risk group of this table: group,from,to"},
    {0},
};

const Option what_if_page_options[] = {
    {"method", OPTION_CHOICE, "METHOD",
     "for the run on a page: simulation, analytic or tfa (default: analytic if it applies)",
     .choices = "simulation analytic tfa"},
    {"stop", OPTION_QUANTITY, "TIME", "how long that run is"},
    {"warmup", OPTION_QUANTITY, "TIME", "how much of that to leave out of the statistics"},
    {0},
};

bool check_unit_option(Invocation *invocation, const char *name, Dimension dimension)
{
    const char *text = option_value(invocation, name);
    Quantity unit;
    if (!text || (unit_parse(text, &unit) && dimension_equal(unit.dimension, dimension)))
        return true;
    usage_error(invocation, OPTION("%s") " takes the unit of %s, such as %s, not '%s'", name,
                dimension_name(invocation->arena, dimension), dimension.data ? "Mbit/s" : "ms", text);
    return false;
}

static void warn_of_endless_transfers(const Network *network)
{
    Cases endless = {0};
    for (size_t i = 0; i < flow_count(network); i++)
        if (network->flows[i].bulk > 0)
            cases_add_flow(&endless, network, (Place){network->path}, i);
    cases_warn(network->diagnostics, &endless,
               "offered loads leave out the flows' endless transfers, which have no target");
}

Status what_if_load(Invocation *invocation, WhatIf *what_if, const LoadOptions *load, OutageKinds kinds)
{
    double scale = 1;
    if (!option_positive(invocation, "scale", DIMENSION_NONE, &scale) ||
        !check_unit_option(invocation, "matrix-unit", DIMENSION_BIT_RATE))
        return STATUS_USAGE;
    Strings matrices = {invocation->request.arguments.items + 1, invocation->request.arguments.count - 1};
    kinds.nodes = option_value(invocation, "nodes") != NULL;
    kinds.groups = option_value(invocation, "groups");
    Periods periods;
    if (!network_load(&what_if->loaded, load, invocation->arena, invocation->diagnostics) ||
        !periods_read(&periods, &what_if->loaded, matrices, option_value(invocation, "matrix-unit"), scale) ||
        !outages_list(&what_if->outages, &what_if->loaded.network, kinds))
        return STATUS_FAILED;
    warn_of_endless_transfers(&what_if->loaded.network);
    what_if->offered = offered_create(&what_if->loaded, periods);
    return STATUS_DONE;
}

Status what_if_read(Invocation *invocation, WhatIf *what_if, OutageKinds kinds)
{
    LoadOptions load;
    Status status = read_load_options(invocation, &load);
    load.method = ORR_SIMULATION; /* any other is for the page */
    if (status != STATUS_DONE)
        return status;
    return what_if_load(invocation, what_if, &load, option_value(invocation, "failures") ? kinds : (OutageKinds){0});
}

Status check_page_options(Invocation *invocation)
{
    for (const Option *option = what_if_page_options; option->name && !wants_page(invocation); option++)
        if (option_value(invocation, option->name))
            return usage_error(invocation, OPTION("%s") " is for the run on a page; give %s FILE.html, or leave it out",
                               option->name, output_option(invocation));
    return STATUS_DONE;
}

static bool theory_applies(LoadOptions load)
{
    SCRATCH_ARENA(scratch);
    SCRATCH_DIAGNOSTICS(obstacles);
    load.method = ORR_ANALYTIC;
    bool applies = model_load_into(&scratch, &load, &obstacles) != NULL;
    escape_if_out_of_memory(&obstacles);
    return applies;
}

Page what_if_page(const Invocation *invocation, const char *title, Document document, LoadOptions load,
                  const char *run_title)
{
    const char *method = option_value(invocation, "method");
    if (!method || !method_parse(method, &load.method))
        load.method = theory_applies(load) ? ORR_ANALYTIC : ORR_SIMULATION;
    return (Page){option_value(invocation, "output"), {load}, .finding = {title, document, run_title}};
}

void page_add_map(Page *page, const Network *network, const char *caption, LoadOptions load, const double *utilizations)
{
    FindingMap map = {caption, load};
    for (size_t arc = 0; arc < network->arc_count; arc++)
        map_put(network->arena, &map.utilizations,
                arena_format(network->arena, "link[%s].utilization", arc_label(network, arc)),
                (void *)&utilizations[arc]);
    PUSH(network->arena, page->finding.maps, map);
}

const char *peak_words(const WhatIf *what_if)
{
    static const char *const words[2][2] = {
        {"", ", each link in its worst failure"},
        {", each link in its busiest period", ", each link in its worst period and failure"}};
    return words[what_if->offered->periods.count > 1][what_if->outages.count > 1];
}
