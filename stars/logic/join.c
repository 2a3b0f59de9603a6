/* Join: waits for the pieces that a Fork made of a job, or for a quorum of them, and sends the job on. */
#include "ticket.h"

typedef struct {
    int64_t quorum;
    OrrOutput out, dropped;
    TicketBook tickets;
    TicketLedger open;
    const RoundTrip *trip;
    OrrCount done, lost;
    OrrTally wait;
    OrrLevel waiting;
} Join;

static void setup(void *star)
{
    Join *self = star;
    self->tickets = ticket_book(star, TICKET_FORK, 0);
    self->trip = audit_round_trip(star, TRIP_JOIN);
}

static int64_t pieces_needed(const Join *self, int64_t pieces)
{
    return self->quorum > 0 ? self->quorum : pieces;
}

/* Too few pieces are left to decide its job, either way. */
static bool is_forsaken(void *star, const OpenTicket *entry, size_t left)
{
    int64_t pieces = (int64_t)ticket_pieces(entry->ticket), needed = pieces_needed(star, pieces);
    return entry->good + (int64_t)left < needed && entry->bad + (int64_t)left <= pieces - needed;
}

static void finish(void *star)
{
    Join *self = star;
    ticket_ledger_audit(&self->open, self->trip, is_forsaken, "pieces", "lead them to 'failed'");
}

static void decide(Join *self, const OpenTicket *entry, OrrParticle *particle, bool good)
{
    OrrTime now = orr_now(self);
    orr_level_add(&self->waiting, now, -1);
    orr_count(good ? &self->done : &self->lost, 1);
    if (good) {
        orr_tally(&self->wait, orr_seconds(self, now - entry->since));
        orr_send(&self->out, particle);
    } else {
        orr_drop(self, &self->dropped, particle);
    }
}

/* The piece that settles a job's fate goes on as the job. Its entry stays until every piece is accounted for. */
static void account_for(Join *self, OrrParticle *particle, bool good)
{
    uint64_t ticket = ticket_pop(&self->tickets, particle);
    int64_t pieces = (int64_t)ticket_pieces(ticket);
    int64_t needed = pieces_needed(self, pieces);
    if (needed > pieces)
        orr_fail_as(self, "unexpected-job", "quorum", "the 'quorum' is %d, but a job came in only %d pieces",
                    (int)needed, (int)pieces);
    OpenTicket *entry = ticket_ledger_enter(self, &self->open, ticket);
    if (entry->good + entry->bad == 0)
        orr_level_add(&self->waiting, orr_now(self), 1);
    if (good ? ++entry->good == needed : ++entry->bad == pieces - needed + 1)
        decide(self, entry, particle, good);
    else
        orr_release(self, particle);
    if (entry->good + entry->bad == pieces)
        ticket_ledger_close(&self->open, entry);
}

static void receive(void *star, OrrParticle *particle)
{
    account_for(star, particle, true);
}

static void receive_failed(void *star, OrrParticle *particle)
{
    account_for(star, particle, false);
}

const OrrStarClass join_star = {
    .name = "Join",
    .doc = "Sends a job on when the pieces that a Fork made of it have arrived.",
    .size = sizeof(Join),
    .params = ORR_PARAMS({"quorum", ORR_FIELD(Join, quorum), .range = "[1, 1000]", .optional = true,
                          .doc = "Pieces that are enough; all of them if left out"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Pieces that are done"},
                         {"failed", receive_failed, .doc = "Pieces that were dropped on the way"}),
    .outputs =
        ORR_OUTPUTS({"out", ORR_FIELD(Join, out), .doc = "Whole jobs"},
                    {"dropped", ORR_FIELD(Join, dropped), .optional = true, .doc = "Jobs that lost too many pieces"}),
    .metrics = ORR_METRICS({"done", ORR_FIELD(Join, done), .doc = "Jobs put together"},
                           {"lost", ORR_FIELD(Join, lost), .doc = "Jobs that lost too many pieces"},
                           {"wait", ORR_FIELD(Join, wait), .unit = "s",
                            .doc = "Mean time from a job's first piece to the one that ends it"},
                           {"waiting", ORR_FIELD(Join, waiting), .doc = "Mean number of jobs that are partly here"}),
    .setup = setup,
    .finish = finish,
};
