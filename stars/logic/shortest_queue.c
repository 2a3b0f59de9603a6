/* ShortestQueue: sends each particle where the fewest are. Like a real load balancer, it knows that from what it has
 * sent and what it has seen come back. */
#include "common.h"

typedef enum { TIES_RANDOM, TIES_FIRST } Ties;

typedef struct {
    int64_t sample;
    Ties ties;
    OrrBus out;
    OrrRandom choice;
    uint64_t *outstanding;
    size_t *order; /* the outputs, shuffled as they are sampled */
} ShortestQueue;

static void setup(void *star)
{
    ShortestQueue *self = star;
    require_outputs(star, &self->out);
    size_t count = self->out.count;
    if (orr_input_width(star, "done") != count)
        orr_fail_as(star, "bad-wire", NULL,
                    "it has %zu outputs but %zu 'done' inputs; wire what leaves the queue at out[k] to done[k]", count,
                    orr_input_width(star, "done"));
    self->outstanding = orr_alloc(star, count, sizeof *self->outstanding);
    self->order = orr_alloc(star, count, sizeof *self->order);
    for (size_t slot = 0; slot < count; slot++)
        self->order[slot] = slot;
    self->choice = orr_stream(star, "choice");
    audit_round_trip(star, TRIP_BALANCER);
}

static void receive_done(void *star, OrrParticle *particle)
{
    ShortestQueue *self = star;
    size_t slot = orr_input_slot(star);
    if (self->outstanding[slot] == 0)
        orr_fail_as(star, "unexpected-job", NULL,
                    "more came back to done[%zu] than left by out[%zu]; wire only its own jobs back", slot, slot);
    self->outstanding[slot]--;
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

static void receive(void *star, OrrParticle *particle)
{
    ShortestQueue *self = star;
    bool samples = (uint64_t)self->sample < self->out.count;
    size_t candidates = samples ? (size_t)self->sample : self->out.count;
    size_t best = 0;
    for (size_t place = 0; place < candidates; place++) {
        if (samples || self->ties == TIES_RANDOM)
            shuffle_into(self, place);
        size_t slot = self->order[place];
        bool wins_tie = self->ties == TIES_FIRST && slot < best;
        if (place == 0 || self->outstanding[slot] < self->outstanding[best] + wins_tie)
            best = slot;
    }
    self->outstanding[best]++;
    orr_send(&self->out.slots[best], particle);
}

const OrrStarClass shortest_queue_star = {
    .name = "ShortestQueue",
    .doc = "Sends each particle to the output with the fewest that are not yet done.",
    .size = sizeof(ShortestQueue),
    .params = ORR_PARAMS({"sample", ORR_FIELD(ShortestQueue, sample), .value = "inf", .range = "[1, inf]",
                          .doc = "How many outputs, picked at random, are compared for each particle"},
                         {"ties", ORR_FIELD(ShortestQueue, ties), .value = "random", .choices = "random first",
                          .doc = "Which of several equally short queues is taken"}),
    .inputs = ORR_INPUTS({"done", receive_done, .bus = true, .doc = "What leaves each queue, served or dropped"},
                         {"in", receive, .doc = "Particles to route"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(ShortestQueue, out), .delayed = true, .doc = "One output for each queue"}),
    .setup = setup,
    .symbol = "switch",
};
