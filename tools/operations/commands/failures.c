/* orrery failures: fails each link, and perhaps each node and group, in turn, and ranks the failures. */
#include "operations/idle_options.h"
#include "operations/what_if.h"

static const Option failure_options[] = {
    {"rank", OPTION_TEXT, "METRIC",
     "with --method, rank by the highest value of a metric or a glob (default: link[*].utilization)"},
    {0},
};

static Status check_options(Invocation *invocation, const Experiment *experiment)
{
    static const char *const for_runs[] = {"rank", "stop", "warmup",       "seed",
                                           "slot", "jobs", "replications", "as-drawn"};
    for (size_t i = 0; !option_value(invocation, "method") && i < COUNT_OF(for_runs); i++)
        if (option_value(invocation, for_runs[i]))
            return usage_error(
                invocation, OPTION("%s") " needs " OPTION("method") "; without one, only offered loads are worked out",
                for_runs[i]);
    warn_of_idle_options(invocation, experiment, NULL);
    return experiment_check_method(invocation, experiment);
}

typedef struct {
    Experiment experiment;
    Destination destination;
    WhatIf what_if;
    Failures failures;
} FailuresState;

static void add_map(Page *page, const WhatIf *what_if, const FailureCase *outage, const char *why)
{
    const Network *network = &what_if->loaded.network;
    const Peak *peaks = find_peaks(what_if->offered, (Outages){(FailureCase *)outage, 1});
    page_add_map(page, network,
                 outage->name ? arena_format(network->arena, "With %s down: %s", outage->name, why) : why,
                 outage_options(outage, network, what_if->loaded.options), peak_utilizations(network, peaks));
}

/* The run is of a failure that cuts nothing off, if there is one: a method may have no answer for a cut. */
static Status schedule_page(Invocation *invocation, const FailuresState *self, Document document)
{
    const Failures *failures = &self->failures;
    const Failure *intact = failures->items, *worst = intact + (failures->count > 1);
    const Failure *heaviest = failures_heaviest(failures), *shown = intact;
    for (size_t i = failures->count; i-- > 1;)
        shown = failures->items[i].cut.flows == intact->cut.flows ? &failures->items[i] : shown;
    const LoadedNetwork *loaded = &self->what_if.loaded;
    Page page = what_if_page(
        invocation, "Failures", document, outage_options(shown->outage, &loaded->network, loaded->options),
        shown == intact ? "The intact network"
                        : arena_format(invocation->arena, "The network with %s down", shown->outage->name));
    page.experiment.study = self->experiment.study;
    if (worst == heaviest)
        add_map(&page, &self->what_if, intact->outage, "The intact network");
    add_map(&page, &self->what_if, worst->outage, "the worst failure");
    if (worst != heaviest)
        add_map(&page, &self->what_if, heaviest->outage, "the highest load");
    return page_schedule(invocation, &page);
}

static Status rank_failures(Invocation *invocation, void *state)
{
    const FailuresState *self = state;
    if (option_value(invocation, "method") && !self->failures.were_run)
        return invocation->scheduler->progress->is_cancelled ? STATUS_INTERRUPTED : STATUS_FAILED;
    failures_rank(&self->failures);
    Document document = failures_document(&self->what_if.loaded.network, &self->failures);
    return wants_page(invocation) ? schedule_page(invocation, self, document)
                                  : deliver_document(invocation, self->destination, document, STATUS_DONE);
}

static Status run(Invocation *invocation)
{
    FailuresState *self = ARENA_NEW(invocation->arena, FailuresState, 1);
    Status status = experiment_read(invocation, &self->experiment);
    if (status == STATUS_DONE)
        status = check_options(invocation, &self->experiment);
    if (status == STATUS_DONE)
        status = destination_or_page_read(invocation, &self->destination);
    if (status == STATUS_DONE)
        status = what_if_load(invocation, &self->what_if, &self->experiment.load,
                              (OutageKinds){.links = true, .members = true});
    if (status != STATUS_DONE)
        return status;
    self->failures = failures_list(self->what_if.offered, self->what_if.outages);
    if (!option_value(invocation, "method"))
        return rank_failures(invocation, self);
    const char *rank = option_value(invocation, "rank");
    failures_schedule(invocation->scheduler, &self->failures, &self->what_if.loaded, &self->experiment.study,
                      rank ? rank : "link[*].utilization");
    schedule_stage(invocation, rank_failures, self);
    return STATUS_DONE;
}

const Command failures_command = {
    .name = "failures",
    .arguments = "MODEL",
    .summary = "fail each link, node or shared-risk group of a network in turn, and rank the failures",
    .details = "Without --method it routes the matrix and ranks by offered load. With one, it also runs each failure.\n"
               "Members of parallel links also fail singly. -o FILE.html writes a page with maps.",
    .example = "orrery failures bwin/network.xml --method analytic",
    .option_groups = (const Option *const[]){outage_kind_options, failure_options, model_options, replication_options,
                                             destination_options, NULL},
    .run = run,
};
