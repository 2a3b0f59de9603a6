/* orrery failures: fails each link in turn, and ranks the failures. */
#include "network/failures.h"

#include "documents/listing.h"
#include "operations/experiment.h"
#include "operations/what_if.h"

static const Option failure_options[] = {
    {"--rank", "METRIC",
     "with --method, rank by the highest value of a metric or a glob (default: link[*].utilization)"},
    {0},
};

static Status check_options(Invocation *invocation, const Experiment *experiment)
{
    static const char *const for_runs[] = {"--rank", "--stop", "--warmup",       "--seed",
                                           "--slot", "--jobs", "--replications", "--as-drawn"};
    for (size_t i = 0; !option_value(invocation, "--method") && i < COUNT_OF(for_runs); i++)
        if (option_value(invocation, for_runs[i]))
            return usage_error(invocation, "%s needs --method; without one, only offered loads are worked out",
                               for_runs[i]);
    return experiment_check_method(invocation, experiment);
}

static Status write_failures(Invocation *invocation, Destination *destination, const Network *network,
                             const Failures *failures, bool were_run)
{
    const ListingColumn columns[] = {
        {"failure"},        {"flows_cut", ""}, {"traffic_cut", "bit/s"},       {"busiest"},   {"offered", "%"},
        {"overloaded", ""}, {"worst"},         {"value", failures->rank_unit}, {"loss", "%"}, {"throughput", "bit/s"},
    };
    Listing listing = {invocation->arena, "failures", columns, were_run ? COUNT_OF(columns) : 6};
    for (size_t i = 0; i < failures->count; i++) {
        const Failure *failure = &failures->items[i];
        listing_text(&listing, failure->arc == NO_FAILURE ? "none" : arc_label(network, failure->arc));
        listing_number(&listing, (double)failure->cut.flows);
        listing_number(&listing, failure->cut.traffic);
        listing_text(&listing, failure->offered > 0 ? arc_label(network, failure->busiest) : NULL);
        listing_number(&listing, failure->offered);
        listing_number(&listing, (double)failure->overloaded);
        if (!were_run)
            continue;
        listing_text(&listing, failure->worst_metric);
        listing_number(&listing, failure->worst_value);
        listing_number(&listing, failure->loss);
        listing_number(&listing, failure->throughput);
    }
    return listing_write(invocation, destination, &listing, "", STATUS_DONE);
}

static Status run(Invocation *invocation)
{
    Experiment experiment;
    Destination destination;
    Status status = experiment_read(invocation, &experiment);
    if (status == STATUS_DONE)
        status = check_options(invocation, &experiment);
    if (status == STATUS_DONE)
        status = destination_read(invocation, &destination);
    if (status != STATUS_DONE)
        return status;
    LoadedNetwork loaded;
    if (!network_load(&loaded, &experiment.load, invocation->arena, invocation->diagnostics))
        return STATUS_FAILED;
    warn_of_endless_transfers(&loaded.network);
    Failures failures = failures_list(&loaded);
    bool runs = option_value(invocation, "--method") != NULL;
    if (runs) {
        const char *rank = option_value(invocation, "--rank");
        failures_schedule(invocation->scheduler, &failures, &loaded, &experiment.study,
                          rank ? rank : "link[*].utilization");
        meter_run(invocation, option_value(invocation, "--quiet"));
        if (!failures.were_run)
            return STATUS_FAILED;
    }
    failures_rank(&failures);
    return write_failures(invocation, &destination, &loaded.network, &failures, runs);
}

const Command failures_command = {
    .name = "failures",
    .operands = "MODEL",
    .summary = "fail each link of a generated network in turn, and rank the failures",
    .details = "Without --method it routes the matrix and ranks by offered load. With one, it also runs each failure.",
    .example = "orrery failures bwin/network.xml --method analytic",
    .option_groups =
        (const Option *const[]){failure_options, model_options, replication_options, destination_options, NULL},
    .run = run,
};
