/* Unbatch: keeps the members of each batch, and sends them on, as they were, when the batch arrives. */
#include "ticket.h"

typedef struct {
    OrrOutput out, dropped;
    TicketBook tickets;
    TicketLedger open;
    RoundTrip *trip;
} Unbatch;

static void list_errands(void *star)
{
    Unbatch *self = star;
    for (const OpenTicket *entry = NULL; (entry = ticket_ledger_next(&self->open, entry));)
        for (const OrrParticle *member = entry->held.first; member; member = member->next)
            audit_note_errand(self->trip, member, entry->ticket);
}

static bool is_forsaken(void *star, const OpenTicket *entry, size_t batches)
{
    (void)star;
    (void)entry;
    return batches == 0;
}

static void finish(void *star)
{
    Unbatch *self = star;
    ticket_ledger_audit(&self->open, self->trip, is_forsaken, "batches", "lead them to 'failed'");
}

static void setup(void *star)
{
    Unbatch *self = star;
    self->tickets = ticket_book(star, TICKET_BATCH, 0);
    if (orr_input_width(star, "members") == 0)
        orr_fail_as(star, "bad-wire", NULL,
                    "nothing is wired to 'members'; connect the 'members' output of the Batch to it");
    self->trip = audit_round_trip(star, TRIP_UNBATCH);
    self->trip->list_errands = list_errands;
}

static void receive_member(void *star, OrrParticle *particle)
{
    Unbatch *self = star;
    particle_list_append(&ticket_ledger_enter(star, &self->open, ticket_pop(&self->tickets, particle))->held, particle);
}

static ParticleList take_members(Unbatch *self, OrrParticle *batch)
{
    OpenTicket *entry = ticket_ledger_find(&self->open, ticket_pop(&self->tickets, batch));
    if (!entry)
        orr_fail_as(self, "unexpected-job", NULL,
                    "a batch arrived whose members are not here; wire 'members' straight from its Batch, and "
                    "let each batch arrive once");
    ParticleList members = entry->held;
    ticket_ledger_close(&self->open, entry);
    orr_release(self, batch);
    return members;
}

static void receive(void *star, OrrParticle *batch)
{
    Unbatch *self = star;
    ParticleList members = take_members(self, batch);
    for (OrrParticle *member; (member = particle_list_take(&members));)
        orr_send(&self->out, member);
}

static void receive_failed(void *star, OrrParticle *batch)
{
    Unbatch *self = star;
    ParticleList members = take_members(self, batch);
    for (OrrParticle *member; (member = particle_list_take(&members));)
        orr_drop(star, &self->dropped, member);
}

const OrrStarClass unbatch_star = {
    .name = "Unbatch",
    .doc = "Turns each batch back into the jobs that it was made of.",
    .size = sizeof(Unbatch),
    .inputs = ORR_INPUTS({"members", receive_member, .doc = "From the Batch's output of this name"},
                         {"in", receive, .doc = "Batches that are done"},
                         {"failed", receive_failed, .doc = "Batches that were dropped on the way"}),
    .outputs = ORR_OUTPUTS(
        {"out", ORR_FIELD(Unbatch, out), .doc = "The members, in their first order"},
        {"dropped", ORR_FIELD(Unbatch, dropped), .optional = true, .doc = "The members of batches that failed"}),
    .setup = setup,
    .finish = finish,
};
