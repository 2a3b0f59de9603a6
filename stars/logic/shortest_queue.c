/* ShortestQueue: sends each particle where the fewest are, or the least work, or the quickest answers. Like a real load
 * balancer, it knows that from what it has sent and what it has seen come back. Or it asks a formula for each output.
 */
#include "common.h"

#include "base/least_tree.h"

#include <orrery/formula.h>

#include <math.h>
#include <string.h>

enum { MOST_TO_SCAN = 16 };

typedef enum { TIES_RANDOM, TIES_FIRST } Ties;
typedef enum { BY_JOBS, BY_WORK, BY_RESPONSE_TIME, BY_COST /* which is no choice of `by` */ } Criterion;

/* What is known of the queue behind one output. */
typedef struct {
    uint64_t outstanding, returned;
    OrrLevel busy; /* whether any are outstanding */
    OrrTime free_at;
} Backlog;

typedef struct {
    int64_t sample;
    Ties ties;
    Criterion by;
    OrrNested work, cost;
    OrrBus out;
    OrrRandom choice;
    Backlog *backlogs;
    size_t *order;     /* the outputs, shuffled as they are sampled */
    LeastTree lengths; /* for a choice among many, by jobs or work: those outstanding, or `free_at` if it is to come */
    LeastTree ends;    /* by work: `free_at` where `lengths` has it, and otherwise never */
    ParticleList undecided;
    OrrTimer decision;
} ShortestQueue;

static void check_formulas(ShortestQueue *self, const char *param, const OrrNested *formulas, bool may_be_one)
{
    bool fits = formulas->is_list ? formulas->count == self->out.count : may_be_one;
    for (size_t slot = 0; slot < formulas->count; slot++) {
        const char *label = formulas->items[slot].label;
        fits = fits && !formulas->items[slot].is_list &&
               (!label || (self->out.labels && self->out.labels[slot] && strcmp(label, self->out.labels[slot]) == 0));
    }
    if (!fits)
        orr_fail_as(self, "parameter-conflict", param,
                    "'%s' must %slist one value for each of the %zu outputs, in their order, as %s does", param,
                    may_be_one ? "be one formula, or " : "", self->out.count,
                    may_be_one ? "job.size / [1Mbit/s, 2Mbit/s]" : "desk[*].in_system");
}

/* A constant 0 or inf fits any unit. */
static void check_units(ShortestQueue *self)
{
    const char *first = NULL;
    for (size_t slot = 0; slot < self->cost.count; slot++) {
        const OrrNested *cost = &self->cost.items[slot];
        const char *unit = orr_formula_unit(cost->formula) ? orr_formula_unit(cost->formula) : "none";
        if (cost->number == 0 || isinf(cost->number))
            continue;
        if (first && strcmp(first, unit) != 0)
            orr_fail_as(self, "wrong-unit", "cost", "all of 'cost' must have one unit, not %s and %s", first, unit);
        first = unit;
    }
}

static void choose_criterion(ShortestQueue *self)
{
    if (orr_given(self, "cost") && self->by != BY_JOBS)
        orr_fail_as(self, "parameter-conflict", "cost", "give either 'by' or 'cost'");
    if (orr_given(self, "work") && self->by != BY_WORK)
        orr_fail_as(self, "parameter-conflict", "work", "'work' counts only with by=\"work\"");
    if (!orr_given(self, "work") && self->by == BY_WORK)
        orr_fail_as(self, "parameter-conflict", "by",
                    "by=\"work\" needs each job's 'work'; draw it into a field with an Assign, and give that here and "
                    "as the stations' 'service'");
    if (self->by == BY_WORK)
        check_formulas(self, "work", &self->work, true);
    if (orr_given(self, "cost")) {
        check_formulas(self, "cost", &self->cost, false);
        check_units(self);
        self->by = BY_COST;
    }
}

static void setup(void *star)
{
    ShortestQueue *self = star;
    require_outputs(star, &self->out);
    choose_criterion(self);
    size_t count = self->out.count, returns = orr_input_width(star, "done");
    if (returns != count && (returns || self->by == BY_JOBS || self->by == BY_RESPONSE_TIME))
        orr_fail_as(star, "bad-wire", NULL,
                    "it has %zu outputs but %zu 'done' inputs; wire what leaves the queue at out[k] to done[k]", count,
                    returns);
    self->backlogs = orr_alloc(star, count, sizeof *self->backlogs);
    self->order = orr_alloc(star, count, sizeof *self->order);
    for (size_t slot = 0; slot < count; slot++)
        self->order[slot] = slot;
    bool compares_many = count > MOST_TO_SCAN && (uint64_t)self->sample >= count;
    if (compares_many && (self->by == BY_JOBS || self->by == BY_WORK))
        self->lengths = least_tree_create(star, count, 0);
    if (compares_many && self->by == BY_WORK)
        self->ends = least_tree_create(star, count, ORR_NEVER);
    self->choice = orr_stream(star, "choice");
    if (returns)
        audit_round_trip(star, TRIP_BALANCER);
}

static void file_length(ShortestQueue *self, size_t slot)
{
    const Backlog *backlog = &self->backlogs[slot];
    if (self->by == BY_JOBS) {
        least_tree_set(&self->lengths, slot, (int64_t)backlog->outstanding);
        return;
    }
    bool is_free = backlog->free_at <= orr_now(self);
    least_tree_set(&self->lengths, slot, is_free ? 0 : backlog->free_at);
    least_tree_set(&self->ends, slot, is_free ? ORR_NEVER : backlog->free_at);
}

static size_t find_in_tree(ShortestQueue *self)
{
    while (self->by == BY_WORK && least_tree_root(&self->ends).least <= orr_now(self))
        file_length(self, least_tree_find(&self->ends, 0));
    size_t ties = least_tree_root(&self->lengths).ties;
    size_t skipped = self->ties == TIES_RANDOM ? (size_t)(orr_uniform(&self->choice) * (double)ties) % ties : 0;
    return least_tree_find(&self->lengths, skipped);
}

/* Work that was only estimated, or was dropped, is not owed once everything has come back. */
static void note_return(ShortestQueue *self, Backlog *backlog)
{
    backlog->returned++;
    orr_level_set(&backlog->busy, orr_now(self), backlog->outstanding > 0);
    if (backlog->outstanding == 0)
        backlog->free_at = 0;
}

static void receive_done(void *star, OrrParticle *particle)
{
    ShortestQueue *self = star;
    size_t slot = orr_input_slot(star);
    if (self->backlogs[slot].outstanding == 0)
        orr_fail_as(star, "unexpected-job", NULL,
                    "more came back to done[%zu] than left by out[%zu]; wire only its own jobs back", slot, slot);
    self->backlogs[slot].outstanding--;
    if (self->by != BY_JOBS)
        note_return(self, &self->backlogs[slot]);
    if (self->lengths.nodes)
        file_length(self, slot);
    orr_release(star, particle);
}

/* One step of a Fisher-Yates shuffle. */
static void shuffle_into(ShortestQueue *self, size_t place)
{
    size_t left = self->out.count - place;
    size_t other = place + (size_t)(orr_uniform(&self->choice) * (double)left) % left;
    size_t slot = self->order[other];
    self->order[other] = self->order[place];
    self->order[place] = slot;
}

/* The jobs there and one more, at the pace that the queue has shown while busy. The mean of past response times would
 * follow the load so slowly that jobs went in herds, to ever longer queues. */
static double response_time(Backlog *backlog, OrrTime now)
{
    orr_level_set(&backlog->busy, now, backlog->outstanding > 0);
    return (double)(backlog->outstanding + 1) * backlog->busy.area / fmax((double)backlog->returned, 1);
}

static inline double length_of(ShortestQueue *self, Criterion by, size_t slot, const OrrParticle *particle)
{
    Backlog *backlog = &self->backlogs[slot];
    switch (by) {
    case BY_JOBS:
        return (double)(int64_t)backlog->outstanding;
    case BY_WORK:
        return fmax((double)orr_time_until(orr_now(self), backlog->free_at), 0);
    case BY_RESPONSE_TIME:
        return response_time(backlog, orr_now(self));
    default:
        return orr_evaluate(self->cost.items[slot].formula, particle);
    }
}

__attribute__((always_inline)) static inline size_t scan(ShortestQueue *self, Criterion by, const OrrParticle *particle)
{
    bool samples = (uint64_t)self->sample < self->out.count;
    size_t candidates = samples ? (size_t)self->sample : self->out.count;
    size_t best = 0;
    double least = 0;
    for (size_t place = 0; place < candidates; place++) {
        if (samples || self->ties == TIES_RANDOM)
            shuffle_into(self, place);
        size_t slot = self->order[place];
        double length = length_of(self, by, slot, particle);
        if (place == 0 || length < least || (self->ties == TIES_FIRST && length == least && slot < best)) {
            best = slot;
            least = length;
        }
    }
    return best;
}

__attribute__((noinline)) static void route(ShortestQueue *self, OrrParticle *particle)
{
    size_t slot = self->lengths.nodes ? find_in_tree(self) : scan(self, self->by, particle);
    Backlog *backlog = &self->backlogs[slot];
    backlog->outstanding++;
    OrrTime now = orr_now(self);
    orr_level_set(&backlog->busy, now, 1);
    if (self->by == BY_WORK) {
        OrrFormula *work = (self->work.is_list ? &self->work.items[slot] : &self->work)->formula;
        backlog->free_at = orr_time_add(backlog->free_at > now ? backlog->free_at : now,
                                        orr_ticks(self, orr_evaluate(work, particle)));
    }
    if (self->lengths.nodes)
        file_length(self, slot);
    orr_send(&self->out.slots[slot], particle);
}

/* One in each microstep, so that the levels show where the one before it went. */
static void decide(void *star, OrrTag tag)
{
    ShortestQueue *self = star;
    route(self, particle_list_take(&self->undecided));
    if (self->undecided.first)
        orr_wake_after(&self->decision, 0, tag);
}

static void receive(void *star, OrrParticle *particle)
{
    ShortestQueue *self = star;
    if (self->by == BY_JOBS && !self->lengths.nodes) {
        size_t slot = scan(self, BY_JOBS, particle);
        self->backlogs[slot].outstanding++;
        orr_send(&self->out.slots[slot], particle);
    } else if (self->by != BY_COST) {
        route(self, particle);
    } else {
        if (!self->undecided.first)
            orr_wake_after(&self->decision, 0, ORR_NO_TAG);
        particle_list_append(&self->undecided, particle);
    }
}

const OrrStarClass shortest_queue_star = {
    .name = "ShortestQueue",
    .doc = "Sends each particle to the output with the fewest jobs, or the least work, response time or cost.",
    .size = sizeof(ShortestQueue),
    .params = ORR_PARAMS(
        {"sample", ORR_FIELD(ShortestQueue, sample), .value = "inf", .range = "[1, inf]",
         .doc = "How many outputs, picked at random, are compared for each particle"},
        {"ties", ORR_FIELD(ShortestQueue, ties), .value = "random", .choices = "random first",
         .doc = "Which of several equally short queues is taken"},
        {"by", ORR_FIELD(ShortestQueue, by), .value = "jobs", .choices = "jobs work response_time",
         .doc = "What is compared: the jobs not yet done, the work left of them, or the response time to be expected"},
        {"work", ORR_FIELD(ShortestQueue, work), .unit = "s", .range = "[0, inf]", .optional = true,
         .doc = "With by=\"work\": how long a job keeps its queue busy; a formula, or one for each output",
         .per_particle = true},
        {"cost", ORR_FIELD(ShortestQueue, cost), .optional = true,
         .doc = "In place of `by`: a formula for each output, as in desk[*].in_system; the least wins",
         .per_particle = true}),
    .inputs = ORR_INPUTS({"done", receive_done, .bus = true,
                          .doc = "What leaves each queue, served or dropped; `work` and `cost` can do without"},
                         {"in", receive, .doc = "Particles to route"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(ShortestQueue, out), .delayed = true, .doc = "One output for each queue"}),
    .timers = ORR_TIMERS({ORR_FIELD(ShortestQueue, decision), decide}),
    .setup = setup,
    .symbol = "switch",
};
