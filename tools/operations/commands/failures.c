/* orrery failures: fails each link in turn, and ranks the failures. */
#include "network/failures.h"

#include "documents/listing.h"
#include "operations/experiment.h"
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
    LoadedNetwork loaded;
    Failures failures;
} FailuresState;

static Status rank_failures(Invocation *invocation, void *state)
{
    const FailuresState *self = state;
    const Network *network = &self->loaded.network;
    const Failures *failures = &self->failures;
    bool were_run = option_value(invocation, "method") != NULL;
    if (were_run && !failures->were_run)
        return invocation->scheduler->progress->is_cancelled ? STATUS_INTERRUPTED : STATUS_FAILED;
    failures_rank(failures);
    const SheetColumn columns[] = {
        {"failure"},        {"flows_cut", ""}, {"traffic_cut", "bit/s"},       {"busiest"},   {"offered", "%"},
        {"overloaded", ""}, {"worst"},         {"value", failures->rank_unit}, {"loss", "%"}, {"throughput", "bit/s"},
    };
    Listing *listing = listing_create(invocation->arena, "failures", columns, were_run ? COUNT_OF(columns) : 6);
    for (size_t i = 0; i < failures->count; i++) {
        const Failure *failure = &failures->items[i];
        listing_text(listing, failure->arc == NO_FAILURE ? "none" : arc_label(network, failure->arc));
        listing_number(listing, (double)failure->cut.flows);
        listing_number(listing, failure->cut.traffic);
        listing_text(listing, failure->offered > 0 ? arc_label(network, failure->busiest) : NULL);
        listing_number(listing, failure->offered);
        listing_number(listing, (double)failure->overloaded);
        if (!were_run)
            continue;
        listing_text(listing, failure->worst_metric);
        listing_number(listing, failure->worst_value);
        listing_number(listing, failure->loss);
        listing_number(listing, failure->throughput);
    }
    return deliver_document(invocation, self->destination, (Document){write_listing, listing}, STATUS_DONE);
}

static Status run(Invocation *invocation)
{
    FailuresState *self = ARENA_NEW(invocation->arena, FailuresState, 1);
    Status status = experiment_read(invocation, &self->experiment);
    if (status == STATUS_DONE)
        status = check_options(invocation, &self->experiment);
    if (status == STATUS_DONE)
        status = destination_read(invocation, &self->destination);
    if (status != STATUS_DONE)
        return status;
    if (!network_load(&self->loaded, &self->experiment.load, invocation->arena, invocation->diagnostics))
        return STATUS_FAILED;
    warn_of_endless_transfers(&self->loaded.network);
    self->failures = failures_list(&self->loaded);
    if (!option_value(invocation, "method"))
        return rank_failures(invocation, self);
    const char *rank = option_value(invocation, "rank");
    failures_schedule(invocation->scheduler, &self->failures, &self->loaded, &self->experiment.study,
                      rank ? rank : "link[*].utilization");
    schedule_stage(invocation, rank_failures, self);
    return STATUS_DONE;
}

const Command failures_command = {
    .name = "failures",
    .arguments = "MODEL",
    .summary = "fail each link of a generated network in turn, and rank the failures",
    .details = "Without --method it routes the matrix and ranks by offered load. With one, it also runs each failure.",
    .example = "orrery failures bwin/network.xml --method analytic",
    .option_groups =
        (const Option *const[]){failure_options, model_options, replication_options, destination_options, NULL},
    .run = run,
};
