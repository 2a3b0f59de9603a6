/* orrery weights: searches for link costs that lower the highest load. */
#include "operations/what_if.h"

static const Option search_options[] = {
    {"effort", OPTION_QUANTITY, "X", "search X times as long (default: 1, which is some seconds)"},
    {"seed", OPTION_WHOLE, "N", "the seed of the search (default: the model's)"},
    {0},
};

typedef struct {
    WhatIf what_if;
    Destination destination;
    const char *store_path; /* if the costs themselves are to be written */
    WeightSearch weights;
} WeightsState;

static Status schedule_page(Invocation *invocation, const WeightsState *self, Document document)
{
    Arena *arena = invocation->arena;
    const LoadedNetwork *loaded = &self->what_if.loaded;
    const Network *network = &loaded->network;
    const Weighting *before = &self->weights.before, *after = &self->weights.after;
    LoadOptions weighted = loaded->options;
    weighted.overlay = weights_store(network, after->costs);
    Page page = what_if_page(invocation, "Link costs", document, weighted,
                             "The network with these costs, intact and under its own traffic");
    page_add_map(&page, network, arena_format(arena, "With the present costs%s", peak_words(&self->what_if)),
                 loaded->options, peak_utilizations(network, before->peaks));
    if (after->highest < before->highest)
        page_add_map(&page, network, arena_format(arena, "With the new costs%s", peak_words(&self->what_if)), weighted,
                     peak_utilizations(network, after->peaks));
    return page_schedule(invocation, &page);
}

static Status deliver_weights(Invocation *invocation, void *state)
{
    const WeightsState *self = state;
    Document document = weights_document(&self->weights);
    if (invocation->scheduler->progress->is_cancelled) {
        report_warning(invocation->diagnostics, CODE_INTERRUPTED, (Place){0},
                       "interrupted; these are the best costs so far, and no file is written");
        return deliver_document(invocation, (Destination){self->destination.format}, document, STATUS_INTERRUPTED);
    }
    if (wants_page(invocation))
        return schedule_page(invocation, self, document);
    const char *store = weights_store(&self->what_if.loaded.network, self->weights.after.costs);
    if (self->store_path && !write_output(invocation, self->store_path, store, strlen(store)))
        return STATUS_FAILED;
    return deliver_document(invocation, self->destination, document, STATUS_DONE);
}

/* Beside a store, the document goes to the console. */
static Status read_destination(Invocation *invocation, WeightsState *self)
{
    const char *path = option_value(invocation, "output");
    bool names_format = !path || same(path, "-") || wants_page(invocation) || has_extension(path, "json") ||
                        has_extension(path, "csv") || has_extension(path, "txt");
    if (names_format || (option_value(invocation, "format") && !has_extension(path, "cfg")))
        return destination_or_page_read(invocation, &self->destination);
    self->store_path = path;
    Status status = destination_read_without_csv(invocation, &self->destination);
    return status == STATUS_DONE && !reserve_output(invocation, path) ? STATUS_FAILED : status;
}

static Status run(Invocation *invocation)
{
    WeightsState *self = ARENA_NEW(invocation->arena, WeightsState, 1);
    double effort = 1;
    if (!option_positive(invocation, "effort", DIMENSION_NONE, &effort))
        return STATUS_USAGE;
    Status status = check_page_options(invocation);
    if (status == STATUS_DONE)
        status = read_destination(invocation, self);
    if (status == STATUS_DONE)
        status = what_if_read(invocation, &self->what_if, (OutageKinds){.links = true, .members = true});
    if (status != STATUS_DONE)
        return status;
    if (!weights_can_apply(&self->what_if.loaded))
        return STATUS_FAILED;
    warn_of_cuts(self->what_if.offered, self->what_if.outages, "cost");
    self->weights = (WeightSearch){self->what_if.offered, self->what_if.outages, effort};
    weights_schedule(invocation->scheduler, &self->weights);
    schedule_stage(invocation, deliver_weights, self);
    return STATUS_DONE;
}

const Command weights_command = {
    .name = "weights",
    .arguments = "MODEL [MATRIX...]",
    .summary = "search for link costs that lower the highest load of a generated network",
    .details = "It goes by offered load under the network's own routing, and gives a bound that no routing can beat.\n"
               "-o FILE.cfg writes the costs, for --config. -o FILE.html writes a page with maps.",
    .example = "orrery weights bwin/network.xml --failures -o better.cfg",
    .option_groups = (const Option *const[]){search_options, what_if_options, outage_kind_options, what_if_page_options,
                                             destination_options, NULL},
    .run = run,
};
