/* Fork: splits each job into pieces that a Join puts together again. */
#include "ticket.h"

typedef struct {
    int64_t copies;
    OrrBus out;
    TicketBook tickets;
} Fork;

static void setup(void *star)
{
    Fork *self = star;
    require_outputs(star, &self->out);
    size_t pieces = self->out.count * (size_t)self->copies;
    if (pieces > TICKET_MOST_PIECES)
        orr_fail_as(star, "over-limit", "copies",
                    "it would make %zu pieces of each job, and the limit is %d; nest two forks", pieces,
                    TICKET_MOST_PIECES);
    self->tickets = ticket_book(star, TICKET_FORK, pieces);
}

static void receive(void *star, OrrParticle *particle)
{
    Fork *self = star;
    ticket_push(&self->tickets, particle, ticket_issue(&self->tickets));
    for (size_t slot = 0; slot < self->out.count; slot++)
        for (int64_t copy = 0; copy < self->copies; copy++)
            orr_send(&self->out.slots[slot], orr_split(star, particle));
    orr_release(star, particle);
}

const OrrStarClass fork_star = {
    .name = "Fork",
    .doc = "Sends a piece of each job to every output, for a Join to put together.",
    .size = sizeof(Fork),
    .params = ORR_PARAMS(
        {"copies", ORR_FIELD(Fork, copies), .value = "1", .range = "[1, 1000]", .doc = "Pieces for each output"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Whole jobs"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Fork, out), .doc = "Pieces, each a copy of its job"}),
    .setup = setup,
    .symbol = "switch",
};
