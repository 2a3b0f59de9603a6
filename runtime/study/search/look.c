#include "study/search/look.h"

#include "study/inputs.h"
#include "study/record.h"
#include "study/warnings.h"

typedef struct {
    Job *job;
    LookOptions options;
    Arena *arena; /* of the study, which need not wait for the job to be collected */
    Diagnostics *messages;
    uint64_t inputs;
    Scenario scenario, *kept;
} LookJob;

/* Jobs that are stuck are left out of the means, which would make a deadlock look good. */
static const Diagnostic *failure_among(const Diagnostics *messages)
{
    for (size_t i = 0; !messages->errors && i < messages->list.count; i++)
        if (messages->list.items[i].code == CODE_DEADLOCK)
            return &messages->list.items[i];
    return first_error(messages);
}

static void put_marks(const LookJob *self, Text *record)
{
    Criteria criteria = {0};
    criteria_parse(&criteria, self->options.criteria, self->options.maximizes, self->arena, NULL);
    put_whole(record, criteria.count);
    for (size_t i = 0; i < criteria.count; i++) {
        CriterionMark mark =
            criterion_mark(&criteria.items[i], self->scenario.results, self->options.changes, self->arena);
        put_number(record, mark.value);
        put_number(record, mark.limit);
        put_number(record, mark.score);
        put_number(record, mark.unseen);
        put_numbers(record, mark.deviations);
    }
}

static void pack(const LookJob *self, Text *record)
{
    const Results *results = self->scenario.results;
    const Diagnostic *failure = failure_among(self->messages);
    put_whole(record, self->inputs);
    put_whole(record, results ? results->replications : self->scenario.model != NULL);
    put_whole(record, has_warning(self->messages, CODE_NEVER_SETTLES));
    put_text(record, failure ? diagnostic_text(self->arena, failure) : NULL);
    if (failure)
        return;
    put_marks(self, record);
    put_whole(record, self->messages->list.count);
    for (size_t i = 0; i < self->messages->list.count; i++)
        put_diagnostic(record, &self->messages->list.items[i]);
}

static void conclude(void *context)
{
    const LookJob *self = context;
    escape_if_out_of_memory(self->messages);
    if (!self->scenario.results || !self->scenario.results->partial)
        pack(self, &self->job->outcome);
    if (self->kept)
        *self->kept = self->scenario;
    else
        arena_free(self->arena);
}

void look_begin(Job *job, Scheduler *scheduler, LookOptions options, Scenario *kept)
{
    LookJob *self = ARENA_NEW(&job->arena, LookJob, 1);
    *self = (LookJob){job, options, arena_child(&job->arena), .kept = kept};
    self->messages = diagnostics_in(self->arena);
    scenario_schedule(scheduler, &options.load, options.changes, &options.study, self->arena, self->messages,
                      &self->scenario);
    if (self->scenario.model && options.hashes_inputs)
        self->inputs = inputs_hash(self->scenario.model, self->arena);
    schedule(scheduler, conclude, self);
}

void look_order_write(const LookOptions *options, Text *order)
{
    put_text(order, LOOK_ORDER);
    put_load_options(order, &options->load);
    put_strings(order, options->changes);
    put_study_options(order, &options->study);
    put_strings(order, options->criteria);
    put_whole(order, options->maximizes);
    put_whole(order, options->hashes_inputs);
}

void look_from_order(Job *job, const char *order, const OrrRegistry *registry)
{
    LookOptions options = {take_load_options(&order, registry, &job->arena)};
    options.changes = take_strings(&order, &job->arena);
    options.study = take_study_options(&order, &job->arena);
    options.criteria = take_strings(&order, &job->arena);
    options.maximizes = take_whole(&order);
    options.hashes_inputs = take_whole(&order);
    look_begin(job, &job->scheduler, options, NULL);
}

static const CriterionMark *take_marks(const char **record, Arena *arena)
{
    size_t count = (size_t)take_whole(record);
    CriterionMark *marks = ARENA_NEW(arena, CriterionMark, count);
    for (CriterionMark *mark = marks; mark < marks + count; mark++) {
        mark->value = take_number(record);
        mark->limit = take_number(record);
        mark->score = take_number(record);
        mark->unseen = take_number(record);
        mark->deviations = take_numbers(record, arena);
    }
    return marks;
}

const Look *look_unpack(const char *record, Arena *arena, Diagnostics *warnings)
{
    Look *look = ARENA_NEW(arena, Look, 1);
    take_whole(&record); /* its inputs */
    look->replications = take_whole(&record);
    look->is_unstable = take_whole(&record);
    const char *failure = take_text(&record);
    if (*failure) {
        look->failure = failure;
        return look;
    }
    look->marks = take_marks(&record, arena);
    for (uint64_t count = take_whole(&record); count; count--)
        diagnostics_add(warnings, take_diagnostic(&record));
    return look;
}

uint64_t look_inputs(const char *record)
{
    return take_whole(&record);
}
