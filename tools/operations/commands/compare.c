/* orrery compare: answers one universe by every method that applies, and sets the answers side by side. */
#include "documents/comparison.h"
#include "operations/destination.h"
#include "operations/experiment.h"

typedef struct {
    Experiment experiment;
    Destination destination;
    unsigned asked;   /* the methods that must apply; 0 to try all */
    unsigned pending; /* those that are yet to be tried */
    MethodAnswer latest;
    MethodComparison comparison;
} CompareState;

static Status take_answer(Invocation *invocation, void *state);

static Status try_next_method(Invocation *invocation, CompareState *self)
{
    LoadOptions load = self->experiment.load;
    StudyOptions study = self->experiment.study;
    load.method = self->pending & -self->pending;
    self->pending -= load.method;
    study.run.output_folder = ".";
    /* A metric to show may be one that only some methods have. */
    if (self->comparison.answer_count)
        study.show = (Strings){0};
    answer_schedule(invocation->scheduler, &load, &study, invocation->arena, &self->latest);
    schedule_stage(invocation, take_answer, self);
    return STATUS_DONE;
}

static Status take_answer(Invocation *invocation, void *state)
{
    CompareState *self = state;
    MethodComparison *comparison = &self->comparison;
    const Results *results = self->latest.results;
    bool is_required = self->asked || self->latest.method == ORR_SIMULATION;
    if (results || is_required)
        diagnostics_merge(invocation->diagnostics, self->latest.messages);
    if (results) {
        warn_of_shortcomings(results, comparison->answer_count ? (Strings){0} : comparison->show, invocation->arena,
                             invocation->diagnostics);
        comparison->answers[comparison->answer_count++] = self->latest;
    } else if (is_required) {
        return STATUS_FAILED;
    } else {
        comparison->skipped[comparison->skipped_count++] = self->latest;
    }
    bool is_interrupted = results && results->partial;
    if (self->pending && !is_interrupted)
        return try_next_method(invocation, self);
    if (is_interrupted)
        self->destination.path = NULL;
    return deliver_document(invocation, self->destination, (Document){write_comparison, comparison},
                            is_interrupted ? STATUS_INTERRUPTED : results_status(comparison->answers[0].results));
}

/* One method alone is compared with simulation. */
static unsigned methods_asked(const Invocation *invocation)
{
    Strings names = option_values(invocation, "method");
    unsigned asked = 0;
    for (size_t i = 0; i < names.count; i++) {
        OrrMethod method = ORR_SIMULATION;
        method_parse(names.items[i], &method);
        asked |= method;
    }
    return asked && !(asked & (asked - 1)) ? asked | ORR_SIMULATION : asked;
}

static Status compare(Invocation *invocation)
{
    CompareState *self = ARENA_NEW(invocation->arena, CompareState, 1);
    Status status = experiment_read(invocation, &self->experiment);
    if (status == STATUS_DONE)
        status = destination_read(invocation, &self->destination);
    if (status != STATUS_DONE)
        return status;
    self->asked = methods_asked(invocation);
    self->pending = self->asked ? self->asked : ORR_SIMULATION | ORR_ANALYTIC | ORR_TFA;
    self->comparison.show = self->experiment.study.show;
    self->experiment.load.method = self->pending & ORR_SIMULATION ? ORR_SIMULATION : ORR_ANALYTIC;
    status = experiment_check_method(invocation, &self->experiment);
    return status == STATUS_DONE ? try_next_method(invocation, self) : status;
}

const Command compare_command = {
    .name = "compare",
    .arguments = "MODEL",
    .summary = "answer a universe by every method that applies, side by side",
    .details = "Differences are measured from the simulation. --method may repeat, to pick the methods.",
    .example = "orrery compare universes/mm1.xml",
    .option_groups = (const Option *const[]){model_options, replication_options, precision_options, percentile_options,
                                             show_options, destination_options, NULL},
    .also_repeats = "method",
    .run = compare,
};
