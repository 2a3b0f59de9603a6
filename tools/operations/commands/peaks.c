/* orrery peaks: each link's highest load over a series of matrices, and when it came. */
#include "operations/what_if.h"

static Status run(Invocation *invocation)
{
    WhatIf what_if;
    Status status = what_if_read(invocation, &what_if);
    if (status != STATUS_DONE)
        return status;
    static const SheetColumn columns[] = {PEAK_COLUMNS};
    Listing *listing = listing_create(invocation->arena, "links", columns, COUNT_OF(columns));
    for (size_t i = 0; i < what_if.loaded.network.arc_count; i++)
        if (!what_if.loaded.network.arcs[what_if.order[i]].is_absent)
            list_peak(listing, &what_if, what_if.order[i]);
    return deliver_document(invocation, what_if.destination, (Document){write_listing, listing}, STATUS_DONE);
}

const Command peaks_command = {
    .name = "peaks",
    .arguments = "MODEL [MATRIX...]",
    .summary = "find each link's peak load over a series of matrices, and its hour",
    .details = "A file holds one matrix, or a list with a column 'time'. With none, the network's own matrix is used.",
    .example = "orrery peaks abilene/network.xml demands/*-20040301-*.xml",
    .option_groups = (const Option *const[]){what_if_options, destination_options, NULL},
    .run = run,
};
