#include "kernel/particle_layout.h"

#include "base/limits.h"
#include "kernel/run_state.h"

enum { MOST_TICKETS = ORR_JOB_WORDS };

/* ---- The size ---- */

size_t job_word_offset(size_t word)
{
    if (word < ORR_JOB_WORDS)
        return offsetof(OrrParticle, payload) + offsetof(OrrJob, fields) + word * sizeof(double);
    return sizeof(OrrParticle) + sizeof(OrrFurtherWords) + (word - ORR_JOB_WORDS) * sizeof(double);
}

/* Tickets share the first five words with the fields only if there is room for all that may be needed. */
static OrrTicketRoom room_for(size_t fields, size_t tickets)
{
    if (fields + tickets <= ORR_JOB_WORDS)
        return (OrrTicketRoom){fields, ORR_JOB_WORDS - fields};
    return (OrrTicketRoom){fields > ORR_JOB_WORDS ? fields : ORR_JOB_WORDS, tickets ? MOST_TICKETS : 0};
}

static size_t long_size(OrrTicketRoom room)
{
    return (job_word_offset(room.first + room.count) + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

size_t largest_particle_size(const Graph *graph)
{
    return long_size(room_for(graph->field_words, MOST_TICKETS));
}

void settle_particle_layout(Run *run)
{
    ParticleLayout *layout = &run->layout;
    layout->tickets = room_for(run->graph->field_words, layout->most_tickets);
    bool is_long =
        layout->tickets.first + layout->tickets.count > ORR_JOB_WORDS || layout->keeps_origins || layout->claimant;
    Region *region = run->region;
    OrrParticle *released = *free_list_of(region);
    *free_list_of(region) = NULL;
    particle_pool_settle(&run->particles, is_long ? long_size(layout->tickets) : sizeof(OrrParticle));
    *free_list_of(region) = released;
    region->ends_carefully = region->is_traced || is_long;
}

/* ---- What stars ask for ---- */

static ParticleLayout *open_layout(const void *star, const char *function)
{
    if (run_of(star)->particles.is_settled)
        orr_fail(star, NULL, "%s() belongs in setup", function);
    return &run_of(star)->layout;
}

const OrrTicketRoom *orr_ticket_room(void *star, size_t more)
{
    ParticleLayout *layout = more ? open_layout(star, __func__) : &run_of(star)->layout;
    layout->most_tickets = more < MOST_TICKETS - layout->most_tickets ? layout->most_tickets + more : MOST_TICKETS;
    return &layout->tickets;
}

void orr_keep_origins(void *star)
{
    open_layout(star, __func__)->keeps_origins = true;
}

void orr_follow_claims(void *star, OrrClaimHandler *split, OrrClaimHandler *ended)
{
    ParticleLayout *layout = open_layout(star, __func__);
    if (layout->claimant && (layout->split != split || layout->ended != ended))
        orr_fail(star, NULL, "a job has one claim, which '%s' follows already", block_of(layout->claimant)->path);
    if (layout->claimant)
        return;
    layout->claimant = star;
    layout->split = split;
    layout->ended = ended;
}

/* ---- Galaxies' own fields ---- */

size_t orr_next_local_field(const void *star, size_t number, const char **name)
{
    const Graph *graph = run_of(star)->graph;
    while (number++ < graph->local_fields.count) {
        const LocalField *field = graph_local_field(graph, number);
        *name = field->name;
        for (const Block *block = block_of(star); block; block = block->parent)
            if (block == field->set->owner)
                return number;
    }
    return 0;
}

/* The word after a set that is used in turn tells whose turn it is, and whose it was before. */
enum { TURN_BITS = 20, TURN_MASK = (1 << TURN_BITS) - 1 };
_Static_assert((int)LIMIT_BLOCKS <= (int)TURN_MASK, "every block can have a turn");

static uint64_t turns_of(const FieldSet *set, const OrrParticle *job)
{
    return (uint64_t)orr_job_field_read(job, set->first + set->count);
}

double orr_local_field(const void *star, size_t number, const OrrParticle *job)
{
    const LocalField *field = graph_local_field(run_of(star)->graph, number);
    const FieldSet *set = field->set;
    if (!set->turn || (turns_of(set, job) & TURN_MASK) == set->turn)
        return orr_job_field_read(job, set->first + field->index);
    if (turns_of(set, job) >> TURN_BITS == set->turn)
        orr_warn(star, NULL,
                 "a job came back with '%s' at 0, since another element of the array had set its fields; over %d "
                 "elements take turns with one set of them",
                 field->name, LIMIT_ARRAY_WITH_OWN_FIELDS);
    return 0;
}

void set_local_field(const void *star, size_t number, OrrParticle *job, double value)
{
    const LocalField *field = graph_local_field(run_of(star)->graph, number);
    const FieldSet *set = field->set;
    uint64_t latest = set->turn ? turns_of(set, job) & TURN_MASK : 0;
    if (latest != set->turn) {
        for (size_t i = 0; i < set->count; i++)
            *orr_job_field(job, set->first + i) = 0;
        *orr_job_field(job, set->first + set->count) = (double)(latest << TURN_BITS | set->turn);
    }
    *orr_job_field(job, set->first + field->index) = value;
}
