/* Reassembler: puts packets together from their cells, which may be interleaved and out of order. A packet that still
 * lacks a cell after a time is lost. */
#include "cell.h"
#include "hash.h"

#include "net/framing.h"
#include <orrery/packet.h>
#include <orrery/star.h>

#define FIRST_BUCKETS 64

/* A packet of which some cells have come. */
typedef struct Partial {
    struct Partial *next;            /* in its bucket, or among the spares */
    struct Partial *older, *younger; /* a ring in order of deadline */
    OrrParticle *cell;               /* the latest */
    unsigned missing;
    OrrTime deadline;
} Partial;

typedef struct {
    OrrOutput out, dropped;
    double timeout;
    Partial **buckets, *spares;
    size_t bucket_count, count;
    Partial ends; /* closes the ring: the oldest is `younger` than it */
    OrrTimer timer;
    bool timer_runs;
    OrrCount packets, lost, ended;
} Reassembler;

static void setup(void *star)
{
    Reassembler *self = star;
    self->bucket_count = FIRST_BUCKETS;
    self->buckets = orr_resize(star, NULL, self->bucket_count, sizeof *self->buckets);
    self->ends.older = self->ends.younger = &self->ends;
}

static bool same_packet(const OrrParticle *a, const OrrParticle *b)
{
    return a->part == b->part && a->created == b->created && a->source == b->source && a->destination == b->destination;
}

/* Where the cell's packet is linked in, or would be. */
static Partial **find(const Reassembler *self, const OrrParticle *cell)
{
    Partial **place = &self->buckets[hash_pair((uint64_t)cell->created, cell->part) & (self->bucket_count - 1)];
    while (*place && !same_packet((*place)->cell, cell))
        place = &(*place)->next;
    return place;
}

static void grow(Reassembler *self)
{
    for (size_t i = 0; i < self->bucket_count; i++)
        self->buckets[i] = NULL;
    self->bucket_count *= 2;
    self->buckets = orr_resize(self, self->buckets, self->bucket_count, sizeof *self->buckets);
    for (Partial *partial = self->ends.younger; partial != &self->ends; partial = partial->younger) {
        partial->next = NULL;
        *find(self, partial->cell) = partial;
    }
}

static void watch_oldest(Reassembler *self)
{
    self->timer_runs = self->count > 0;
    if (self->timer_runs)
        orr_wake_after(&self->timer, self->ends.younger->deadline - orr_now(self), ORR_NO_TAG);
}

static void begin(Reassembler *self, Partial **place, OrrParticle *cell, unsigned missing)
{
    Partial *partial = self->spares ? self->spares : orr_alloc(self, 1, sizeof *partial);
    self->spares = partial->next;
    OrrTime deadline = orr_time_add(orr_now(self), orr_ticks(self, self->timeout));
    *partial = (Partial){NULL, self->ends.older, &self->ends, cell, missing, deadline};
    self->ends.older->younger = partial;
    *place = self->ends.older = partial;
    if (++self->count > self->bucket_count)
        grow(self);
    if (!self->timer_runs)
        watch_oldest(self);
}

static void forget(Reassembler *self, Partial *partial)
{
    *find(self, partial->cell) = partial->next;
    partial->older->younger = partial->younger;
    partial->younger->older = partial->older;
    partial->next = self->spares;
    self->spares = partial;
    self->count--;
}

static OrrParticle *restore(Reassembler *self, OrrParticle *cell, OrrCount *fate)
{
    cell->size = cell_packet_bytes(cell->part);
    cell->part = 0;
    orr_count(fate, 1);
    orr_count(&self->ended, 1);
    return cell;
}

static void receive(void *star, OrrParticle *cell)
{
    Reassembler *self = star;
    if (!cell->part)
        orr_fail_as(star, "bad-wire", NULL, "a particle that is no cell came in; put a Segmenter before this star");
    Partial **place = find(self, cell), *partial = *place;
    unsigned missing = (partial ? partial->missing : (unsigned)orr_aal5_cells(cell_packet_bytes(cell->part))) - 1;
    if (partial) {
        if (cell->kind == ORR_PACKET)
            cell->flags |= partial->cell->flags & ORR_PACKET_MARKED;
        orr_release(star, partial->cell);
        partial->cell = cell;
        partial->missing = missing;
        if (missing == 0)
            forget(self, partial);
    } else if (missing > 0) {
        begin(self, place, cell, missing);
    }
    if (missing == 0)
        orr_send(&self->out, restore(self, cell, &self->packets));
}

static void give_up_overdue(void *star, OrrTag tag)
{
    (void)tag;
    Reassembler *self = star;
    while (self->count > 0 && self->ends.younger->deadline <= orr_now(star)) {
        OrrParticle *cell = self->ends.younger->cell;
        forget(self, self->ends.younger);
        orr_drop(star, &self->dropped, restore(self, cell, &self->lost));
    }
    watch_oldest(self);
}

const OrrStarClass reassembler_star = {
    .name = "Reassembler",
    .doc = "Puts packets together from ATM cells; one lost cell loses its packet.",
    .size = sizeof(Reassembler),
    .params = ORR_PARAMS({"timeout", ORR_FIELD(Reassembler, timeout), .unit = "s", .value = "1s", .range = "(0, inf)",
                          .doc = "How long after its first cell a packet is given up"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Cells from any number of Segmenters"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Reassembler, out), .doc = "Each packet, with its last cell"},
                           {"dropped", ORR_FIELD(Reassembler, dropped), .delayed = true, .optional = true,
                            .doc = "Packets that were given up"}),
    .timers = ORR_TIMERS({ORR_FIELD(Reassembler, timer), give_up_overdue}),
    .metrics = ORR_METRICS({"packets", ORR_FIELD(Reassembler, packets), .doc = "Packets made whole"},
                           {"loss", ORR_FIELD(Reassembler, lost), ORR_RATIO, ORR_FIELD(Reassembler, ended), .unit = "%",
                            .doc = "Share that were given up, of the packets of which any cell came"}),
    .setup = setup,
};
