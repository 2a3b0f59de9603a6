/* orrery peaks: each link's highest load over a series of matrices, and when it came. */
#include "operations/what_if.h"

static Status run(Invocation *invocation)
{
    Scenario scenario;
    Status status = scenario_read(invocation, &scenario);
    if (status != STATUS_DONE)
        return status;
    static const ListingColumn columns[] = {PEAK_COLUMNS};
    Listing listing = {invocation->arena, "links", columns, COUNT_OF(columns)};
    for (size_t i = 0; i < scenario.loaded.network.arc_count; i++)
        list_peak(&listing, &scenario, scenario.order[i]);
    return listing_write(invocation, &scenario.destination, &listing, "", STATUS_DONE);
}

const Command peaks_command = {
    .name = "peaks",
    .operands = "MODEL [MATRIX...]",
    .summary = "find each link's peak load over a series of matrices, and its hour",
    .details = "A file holds one matrix, or a list with a column 'time'. With none, the network's own matrix is used.",
    .example = "orrery peaks abilene/network.xml demands/*-20040301-*.xml",
    .option_groups = (const Option *const[]){scenario_options, destination_options, NULL},
    .run = run,
};
