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

void warn_of_endless_transfers(const Network *network)
{
    Cases endless = {0};
    for (size_t i = 0; i < flow_count(network); i++)
        if (network->flows[i].bulk > 0)
            cases_add_flow(&endless, network, (Place){network->path}, i);
    cases_warn(network->diagnostics, &endless,
               "offered loads leave out the flows' endless transfers, which have no target");
}

Status what_if_read(Invocation *invocation, WhatIf *what_if)
{
    LoadOptions load;
    double scale = 1;
    if (!option_positive(invocation, "scale", DIMENSION_NONE, &scale) ||
        !check_unit_option(invocation, "matrix-unit", DIMENSION_BIT_RATE))
        return STATUS_USAGE;
    Status status = read_load_options(invocation, &load);
    if (status == STATUS_DONE)
        status = destination_read(invocation, &what_if->destination);
    if (status != STATUS_DONE)
        return status;
    Strings matrices = {invocation->request.arguments.items + 1, invocation->request.arguments.count - 1};
    Periods periods;
    if (!network_load(&what_if->loaded, &load, invocation->arena, invocation->diagnostics) ||
        !periods_read(&periods, &what_if->loaded, matrices, option_value(invocation, "matrix-unit"), scale))
        return STATUS_FAILED;
    const Network *network = &what_if->loaded.network;
    warn_of_endless_transfers(network);
    what_if->peaks = find_peaks(&what_if->loaded, periods, option_value(invocation, "failures") != NULL);
    double *shares = ARENA_NEW(invocation->arena, double, network->arc_count);
    for (size_t i = 0; i < network->arc_count; i++)
        shares[i] = what_if->peaks[i].line / network->arcs[i].rate;
    what_if->order = descending_order(invocation->arena, shares, network->arc_count);
    return STATUS_DONE;
}

void list_peak(Listing *listing, const WhatIf *what_if, size_t arc)
{
    const Network *network = &what_if->loaded.network;
    const Peak *peak = &what_if->peaks[arc];
    listing_text(listing, arc_label(network, arc));
    listing_number(listing, network->arcs[arc].rate);
    listing_number(listing, peak->ip);
    listing_number(listing, peak->line / network->arcs[arc].rate);
    listing_text(listing, peak->period);
    listing_text(listing, peak->failed == NO_FAILURE ? NULL : arc_label(network, peak->failed));
}
