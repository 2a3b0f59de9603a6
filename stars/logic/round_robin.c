/* RoundRobin: sends particles to its outputs in turn. With weights, an output's turn k is due at (k + 1/2) / weight,
 * as in Sainte-Laguë's method, which spreads its turns evenly. */
#include "class_weights.h"
#include "common.h"

typedef struct {
    double due, taken;
    const Weight *output;
} Turn;

static inline bool is_due_before(const Turn *a, const Turn *b)
{
    return a->due != b->due ? a->due < b->due : a->output < b->output;
}

DEFINE_HEAP(turns, Turn, is_due_before)

typedef struct {
    OrrNested weights;
    OrrBus out;
    size_t turn;
    ClassWeights shares;
    Turn **turns; /* heaps, for all jobs or for each class that has come; NULL without weights */
} RoundRobin;

static void setup(void *star)
{
    RoundRobin *self = star;
    require_outputs(star, &self->out);
    if (!orr_given(star, "weights"))
        return;
    self->shares = read_output_weights(star, &self->weights, &self->out);
    size_t heaps = self->shares.by_class ? orr_symbol_count(star, "job_class") : 1;
    self->turns = (Turn **)orr_alloc(star, heaps, sizeof *self->turns);
    if (self->shares.by_class)
        audit_weights(star, &self->shares);
}

static Turn turn_after(double taken, const Weight *output)
{
    return (Turn){(taken + 0.5) / output->weight, taken, output};
}

static size_t take_weighted_turn(RoundRobin *self, size_t job_class)
{
    const Weights *weights = require_weights(self, &self->shares, job_class);
    Turn **heap = &self->turns[self->shares.by_class ? job_class : 0];
    if (!*heap) {
        *heap = orr_alloc(self, weights->count, sizeof **heap);
        for (size_t count = 0; count < weights->count;)
            turns_insert(*heap, &count, turn_after(0, &weights->items[count]));
    }
    Turn turn = **heap;
    turns_replace_first(*heap, weights->count, turn_after(turn.taken + 1, turn.output));
    return turn.output->outcome;
}

static void receive(void *star, OrrParticle *particle)
{
    RoundRobin *self = star;
    if (self->turns) {
        orr_send(&self->out.slots[take_weighted_turn(self, particle->job_class)], particle);
        return;
    }
    orr_send(&self->out.slots[self->turn], particle);
    if (++self->turn == self->out.count)
        self->turn = 0;
}

const OrrStarClass round_robin_star = {
    .name = "RoundRobin",
    .doc = "Sends particles to its outputs in turn, starting with the first, or with the heaviest.",
    .size = sizeof(RoundRobin),
    .params = ORR_PARAMS({"weights", ORR_FIELD(RoundRobin, weights), .range = "[0, 1e300]", .optional = true,
                          .doc = "Relative number of turns of each output; equal if left out. By class, as in "
                                 "[gold: [1, 2], default: [1, 1]], each class takes its own turns"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Particles to route"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(RoundRobin, out), .doc = "The outputs, in order"}),
    .setup = setup,
    .symbol = "switch",
};
