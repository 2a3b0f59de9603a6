#include "study/search/looker.h"

#include "math/random.h"
#include "study/identity.h"
#include "study/inputs.h"
#include "study/warnings.h"
#include "study/work.h"

#include <inttypes.h>

/* The first is the model's own. The others are short enough to type, and fresh ones lie above all the rest. */
static uint64_t seed_of(const Looker *self, size_t number, bool is_fresh)
{
    enum { SPAN = 1000000000 };
    Stream stream = stream_create(self->seed, number, is_fresh);
    return !number && !is_fresh ? self->seed : stream_bits(&stream) % SPAN + (is_fresh ? SPAN : 0);
}

uint64_t looker_fresh_seed(const Looker *self, size_t round)
{
    return seed_of(self, round, true);
}

static LookOptions options_of(const Looker *self, Strings changes, uint64_t seed, uint64_t replications, Arena *arena)
{
    LookOptions options = self->options;
    options.changes = changes;
    options.load.seed = arena_format(arena, "%" PRIu64, seed);
    options.study.replications = replications;
    options.hashes_inputs = self->journal != NULL;
    return options;
}

/* ---- The journal ---- */

static uint64_t key_of(const Looker *self, const LookOptions *options, Arena *arena)
{
    const char *runs = arena_format(arena, "%s %" PRIu64, options->load.seed, options->study.replications);
    return strings_hash(text_hash(self->identity, runs), options->changes);
}

/* Each design may read files of its own, so it is loaded to see whether they are as its record found them. */
static const char *resume(Looker *self, const LookOptions *options)
{
    SCRATCH_DIAGNOSTICS(ignored);
    SCRATCH_ARENA(scratch);
    const char *record = self->journal ? journal_find(self->journal, key_of(self, options, &scratch)) : NULL;
    const Model *model = record ? scenario_load(&options->load, options->changes, &scratch, &ignored) : NULL;
    escape_if_out_of_memory(&ignored);
    if (!model || inputs_hash(model, &scratch) != look_inputs(record))
        return NULL;
    self->resumed += options->study.replications;
    return record;
}

/* NULL if the job was interrupted, or the journal cannot be written. */
static const char *keep_record(const Looker *self, const LookOptions *options, Job *job)
{
    if (!job->outcome.count || (self->journal && !journal_add(self->journal, key_of(self, options, &job->arena),
                                                              &job->outcome, &job->diagnostics)))
        return NULL;
    return arena_copy(self->arena, job->outcome.items, job->outcome.count, 1);
}

/* A search is expected to reach into overload, where queues grow and intervals fail. */
static const Look *unpack(Looker *self, const char *record)
{
    self->has_stopped |= !record;
    if (!record)
        return NULL;
    SCRATCH_DIAGNOSTICS(messages);
    const Look *look = look_unpack(record, self->arena, &messages);
    escape_if_out_of_memory(&messages);
    for (size_t i = 0; !look->is_unstable && i < messages.list.count; i++)
        if (messages.list.items[i].code != CODE_RUN_TOO_SHORT && is_news(self->warnings, &messages.list.items[i]))
            diagnostics_add(self->warnings, messages.list.items[i]);
    return look;
}

/* ---- A round of looks, side by side ---- */

typedef struct {
    Looker *looker;
    Designs *designs;
    const char **records; /* by wanted look */
    size_t sorted;        /* into those that the journal has, and: */
    VECTOR(size_t) pending;
    Work work;
} LookRound;

static LookOptions options_in_round(const LookRound *self, size_t index, Arena *arena)
{
    WantedLook wanted = self->designs->wanted.items[index];
    LookOptions options =
        options_of(self->looker, space_changes(self->designs->space, &wanted.design->levels, arena),
                   seed_of(self->looker, wanted.number, false), wanted.number ? RUNS_IN_A_LOOK : 1, arena);
    if (self->work.count > 1 && scheduler_width(self->looker->scheduler, self->work.jobs) > 1 &&
        !options.study.run.threads)
        options.study.run.threads = 1;
    options.study.jobs = 1;
    return options;
}

static void begin_look(void *context, Job *job)
{
    const LookRound *self = context;
    look_begin(job, &job->scheduler, options_in_round(self, self->pending.items[job->index], &job->arena), NULL);
}

static void write_look_order(void *context, size_t index, Text *order)
{
    const LookRound *self = context;
    LookOptions options = options_in_round(self, self->pending.items[index], order->arena);
    look_order_write(&options, order);
}

static bool collect_look(void *context, Job *job)
{
    LookRound *self = context;
    size_t index = self->pending.items[job->index];
    LookOptions options = options_in_round(self, index, &job->arena);
    return (self->records[index] = keep_record(self->looker, &options, job)) != NULL;
}

static void end_round(void *context)
{
    const LookRound *self = context;
    for (size_t i = 0; i < self->designs->wanted.count; i++) {
        WantedLook wanted = self->designs->wanted.items[i];
        wanted.design->looks.items[wanted.number] = unpack(self->looker, self->records[i]);
    }
    for (size_t i = self->designs->wanted.count;
         i--;) { /* after an interrupt, a design keeps the looks before the gap */
        WantedLook wanted = self->designs->wanted.items[i];
        if (wanted.number && !self->records[i])
            wanted.design->looks.count = wanted.number;
    }
    self->designs->wanted.count = 0;
}

/* A step for each look that the journal may have. */
static void sort_next_look(void *context)
{
    LookRound *self = context;
    Looker *looker = self->looker;
    SCRATCH_ARENA(scratch);
    LookOptions options = options_in_round(self, self->sorted, &scratch);
    if (!(self->records[self->sorted] = resume(looker, &options)))
        PUSH(looker->arena, self->pending, self->sorted);
    if (++self->sorted < self->designs->wanted.count) {
        schedule(looker->scheduler, sort_next_look, self);
        return;
    }
    self->work = (Work){self->pending.count,
                        self,
                        begin_look,
                        write_look_order,
                        collect_look,
                        looker->diagnostics,
                        looker->options.study.jobs,
                        .any_order = true};
    if (self->pending.count)
        work_schedule(looker->scheduler, &self->work);
    schedule(looker->scheduler, end_round, self);
}

void looker_schedule(Looker *self, Designs *designs)
{
    LookRound *round = ARENA_NEW(self->arena, LookRound, 1);
    *round = (LookRound){self, designs, ARENA_NEW(self->arena, const char *, designs->wanted.count)};
    if (designs->wanted.count)
        schedule(self->scheduler, sort_next_look, round);
}

/* ---- A fresh look, on the search's own scheduler ---- */

typedef struct {
    Looker *looker;
    FreshLook look;
    LookOptions options;
    Arena *job_arena;
    Job *job;
} FreshJob;

static void end_fresh_look(void *context)
{
    const FreshJob *self = context;
    const char *record = keep_record(self->looker, &self->options, self->job);
    diagnostics_merge(self->looker->diagnostics, &self->job->diagnostics);
    self->look.design->fresh[self->look.round] = unpack(self->looker, record);
    if (!self->look.kept)
        arena_free(self->job_arena);
    else if (record)
        look_unpack(record, self->job_arena, self->look.warnings);
}

static void begin_fresh_look(void *context)
{
    FreshJob *self = context;
    Looker *looker = self->looker;
    const char *record = self->look.kept || looker->has_stopped ? NULL : resume(looker, &self->options);
    if (record || looker->has_stopped) {
        self->look.design->fresh[self->look.round] = unpack(looker, record);
        return;
    }
    self->job = arena_own(self->job_arena, job_release, job_create(0, looker->scheduler->progress));
    if (!self->job)
        escape(ESCAPE_OUT_OF_MEMORY);
    look_begin(self->job, looker->scheduler, self->options, self->look.kept);
    schedule(looker->scheduler, end_fresh_look, self);
}

void looker_schedule_fresh(Looker *self, const Space *space, FreshLook look)
{
    FreshJob *job = ARENA_NEW(self->arena, FreshJob, 1);
    Strings changes = space_changes(space, &look.design->levels, self->arena);
    bool is_simulated = self->options.load.method == ORR_SIMULATION;
    uint64_t seed = is_simulated ? looker_fresh_seed(self, look.round) : self->seed;
    *job = (FreshJob){self, look, options_of(self, changes, seed, look.replications, self->arena),
                      arena_child(self->arena)};
    schedule(self->scheduler, begin_fresh_look, job);
}
