/* Batch: gathers jobs, and sends one job that stands for them all. */
#include "ticket.h"

#include <math.h>

typedef struct {
    int64_t jobs;
    OrrRandom timeout;
    OrrOutput out, members;
    OrrTimer timer;
    TicketBook tickets;
    bool is_timed;
    ParticleList held;
    OrrLevel waiting;
    OrrTally sizes, wait;
} Batch;

static void setup(void *star)
{
    Batch *self = star;
    self->is_timed = !isinf(orr_least(&self->timeout));
    if (self->jobs == INT64_MAX && !self->is_timed)
        orr_fail_as(star, "waits-for-ever", "jobs", "no batch would ever leave; set 'jobs', 'timeout' or both");
    if (orr_is_wired(&self->members))
        self->tickets = ticket_book(star, TICKET_BATCH, 1);
}

/* The batch is a copy of its first member, with their total size and their number as its value. */
static void send_batch(Batch *self)
{
    OrrTime now = orr_now(self);
    bool keeps_members = orr_is_wired(&self->members);
    uint64_t ticket = ticket_issue(&self->tickets);
    OrrParticle *batch = orr_copy(self, self->held.first);
    batch->size = 0;
    job_of(self, batch)->value = self->waiting.value;
    for (OrrParticle *member; (member = particle_list_take(&self->held));) {
        batch->size += member->size;
        orr_tally(&self->wait, orr_seconds(self, now - member->entered));
        if (keeps_members)
            ticket_push(&self->tickets, member, ticket);
        orr_send(&self->members, member);
    }
    if (keeps_members)
        ticket_push(&self->tickets, batch, ticket);
    orr_tally(&self->sizes, self->waiting.value);
    orr_level_set(&self->waiting, now, 0);
    orr_send(&self->out, batch);
}

static void receive(void *star, OrrParticle *particle)
{
    Batch *self = star;
    if (self->is_timed && !self->held.first)
        orr_wake_after(&self->timer, orr_draw_time_for(&self->timeout, particle), ORR_NO_TAG);
    particle->entered = orr_now(star);
    particle_list_append(&self->held, particle);
    orr_level_add(&self->waiting, particle->entered, 1);
    if (self->waiting.value < (double)self->jobs)
        return;
    if (self->is_timed)
        orr_cancel(&self->timer);
    send_batch(self);
}

static void time_out(void *star, OrrTag tag)
{
    (void)tag;
    send_batch(star);
}

const OrrStarClass batch_star = {
    .name = "Batch",
    .doc = "Gathers jobs until there are enough or time is up, and sends them on as one.",
    .size = sizeof(Batch),
    .params = ORR_PARAMS(
        {"jobs", ORR_FIELD(Batch, jobs), .value = "inf", .range = "[1, inf]", .doc = "Jobs in a full batch",
         .example = "4"},
        {"timeout", ORR_FIELD(Batch, timeout), .unit = "s", .value = "inf", .range = "[0, inf]", .per_particle = true,
         .doc = "Time after its first job at which a batch leaves, full or not; drawn for each batch"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Single jobs"}),
    .outputs =
        ORR_OUTPUTS({"out", ORR_FIELD(Batch, out),
                     .doc = "Batches: like the first member, with the total size, and their number as the value"},
                    {"members", ORR_FIELD(Batch, members), .optional = true,
                     .doc = "The single jobs, for an Unbatch to keep until their batch arrives"}),
    .timers = ORR_TIMERS({ORR_FIELD(Batch, timer), time_out}),
    .metrics = ORR_METRICS({"count", ORR_FIELD(Batch, sizes), ORR_NUMBER, .doc = "Batches sent"},
                           {"batch_size", ORR_FIELD(Batch, sizes), .doc = "Mean number of jobs in a batch"},
                           {"wait", ORR_FIELD(Batch, wait), .unit = "s", .doc = "Mean time until a job's batch leaves"},
                           {"waiting", ORR_FIELD(Batch, waiting), .doc = "Mean number of jobs held"}),
    .setup = setup,
    .symbol = "queue",
};
