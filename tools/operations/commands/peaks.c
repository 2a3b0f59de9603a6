/* orrery peaks: each link's highest load over a series of matrices, and when it came. */
#include "operations/what_if.h"

static Status run(Invocation *invocation)
{
    WhatIf *what_if = ARENA_NEW(invocation->arena, WhatIf, 1);
    Destination destination;
    Status status = destination_read(invocation, &destination);
    if (status == STATUS_DONE)
        status = what_if_read(invocation, what_if, (OutageKinds){.links = true});
    if (status != STATUS_DONE)
        return status;
    warn_of_cuts(what_if->offered, what_if->outages, "rate");
    Document document = peaks_document(&what_if->loaded.network, find_peaks(what_if->offered, what_if->outages));
    return deliver_document(invocation, destination, document, STATUS_DONE);
}

const Command peaks_command = {
    .name = "peaks",
    .arguments = "MODEL [MATRIX...]",
    .summary = "find each link's peak load over a series of matrices, and its hour",
    .details = "A file holds one matrix, or a list with a column 'time'. With none, the network's own matrix is used.",
    .example = "orrery peaks abilene/network.xml demands/*-20040301-*.xml",
    .option_groups = (const Option *const[]){what_if_options, outage_kind_options, destination_options, NULL},
    .run = run,
};
