/* FQ-CoDel (RFC 8290): hashes flows into queues, serves those in turn and new ones first, and runs CoDel on each. */
#include "codel.h"
#include "hash.h"

#include "base/containers.h"

#include <math.h>

#define LARGEST_EVICTION 64 /* packets; RFC 8290, 4.1 */

typedef struct {
    ParticleList packets;
    double bytes, credits;
    uint32_t next; /* in its list */
    bool is_listed;
    CodelQueue codel;
} FlowQueue;

/* Of the numbers of queues, which start at 1. */
typedef struct {
    uint32_t first, last;
} FlowList;

typedef struct {
    CodelLaw law;
    int64_t bucket_count;
    double quantum, ce_threshold_seconds;

    OrrTime ce_threshold;
    uint64_t salt;
    uint32_t *buckets; /* each one's queue, or 0: most ports see few flows, so queues are made as they are needed */
    FlowQueue *queues;
    uint32_t queue_count, room;
    FlowList new_flows, old_flows;
    FlowQueue *served; /* from `take` to `depart` */
} FqCodel;

static void setup(void *state, const OrrPortState *port)
{
    (void)port;
    FqCodel *self = state;
    codel_setup(&self->law);
    self->ce_threshold = orr_ticks(self, self->ce_threshold_seconds);
}

/* ---- Queues and their lists ---- */

/* What stands for the five fields of RFC 8290, 4.1. */
static uint64_t flow_hash(const OrrParticle *packet, uint64_t salt)
{
    uint64_t ports = (uint64_t)packet->job_class << 40;
    if (packet->kind == ORR_PACKET) {
        const OrrPacketHeader *header = orr_packet_read(packet);
        ports |= (uint64_t)(packet->flags & (ORR_PACKET_UDP | ORR_PACKET_TO_SERVER | ORR_PACKET_TRANSFER)) << 32;
        ports |= packet->flags & ORR_PACKET_UDP ? header->client_slot : header->connection;
    }
    return hash_pair(salt + ((uint64_t)packet->source << 32 | packet->destination), ports);
}

__attribute__((noinline)) static uint32_t add_queue(FqCodel *self)
{
    if (self->queue_count + 1 >= self->room) {
        self->room = self->room ? 2 * self->room : 8;
        self->queues = orr_resize(self, self->queues, self->room, sizeof *self->queues);
    }
    self->queues[++self->queue_count].codel = CODEL_QUEUE_AT_REST;
    return self->queue_count;
}

__attribute__((noinline)) static void make_buckets(FqCodel *self, const OrrPortState *port)
{
    self->buckets = orr_alloc(self, (size_t)self->bucket_count, sizeof *self->buckets);
    self->salt = (uint64_t)(orr_uniform(port->random) * 0x1p63);
}

static uint32_t queue_for(FqCodel *self, const OrrPortState *port, const OrrParticle *packet)
{
    if (!self->buckets)
        make_buckets(self, port);
    uint32_t *bucket = &self->buckets[(flow_hash(packet, self->salt) >> 32) * (uint64_t)self->bucket_count >> 32];
    if (!*bucket)
        *bucket = add_queue(self);
    return *bucket;
}

static void append(FqCodel *self, FlowList *list, uint32_t number)
{
    self->queues[number].next = 0;
    *(list->first ? &self->queues[list->last].next : &list->first) = number;
    list->last = number;
}

static OrrParticle *take_first(FlowQueue *queue)
{
    OrrParticle *packet = particle_list_take(&queue->packets);
    queue->bytes = queue->packets.first ? queue->bytes - packet->size : 0;
    return packet;
}

/* ---- RFC 8290, 4.1 ---- */

static void forget(FqCodel *self, FlowList *list)
{
    for (; list->first; list->first = self->queues[list->first].next)
        self->queues[list->first].is_listed = false;
}

/* A line that has asked for a packet in vain has taken every queue off the lists. */
static OrrVerdict arrive(void *state, const OrrPortState *port, const OrrParticle *packet)
{
    (void)packet;
    FqCodel *self = state;
    if (port->idle_since != ORR_NEVER) {
        forget(self, &self->new_flows);
        forget(self, &self->old_flows);
    }
    return ORR_PASS;
}

static void hold(void *state, const OrrPortState *port, OrrParticle *packet)
{
    FqCodel *self = state;
    uint32_t number = queue_for(self, port, packet);
    FlowQueue *queue = &self->queues[number];
    particle_list_append(&queue->packets, packet);
    queue->bytes += packet->size;
    if (!queue->is_listed) {
        queue->is_listed = true;
        queue->credits = self->quantum;
        append(self, &self->new_flows, number);
    }
}

/* Queue 0 is always empty. */
static FlowQueue *fattest(const FqCodel *self, FlowList list, FlowQueue *best)
{
    for (uint32_t number = list.first; number; number = self->queues[number].next) {
        FlowQueue *queue = &self->queues[number];
        if (queue->packets.first && (!best->packets.first || queue->bytes > best->bytes))
            best = queue;
    }
    return best;
}

static OrrParticle *evict(void *state, const OrrPortState *port)
{
    (void)port;
    FqCodel *self = state;
    FlowQueue *queue = fattest(self, self->new_flows, fattest(self, self->old_flows, &self->queues[0]));
    int64_t half = queue->packets.count / 2;
    ParticleList evicted = {0};
    do
        particle_list_append(&evicted, take_first(queue));
    while (evicted.count < half && evicted.count < LARGEST_EVICTION);
    return evicted.first;
}

/* ---- RFC 8290, 4.2 ---- */

/* Packets far larger than the quantum leave debts that would take many rounds to pay. This gives all the old flows at
 * once the credits of those rounds in which none of them could send. */
__attribute__((noinline)) static void skip_idle_rounds(FqCodel *self)
{
    double least_debt = INFINITY;
    for (uint32_t number = self->old_flows.first; number; number = self->queues[number].next)
        least_debt = fmin(least_debt, -self->queues[number].credits);
    double credits = fmin(floor(least_debt / self->quantum) * self->quantum, least_debt);
    for (uint32_t number = self->old_flows.first; number && credits > 0; number = self->queues[number].next)
        self->queues[number].credits += credits;
}

static OrrParticle *take(void *state, const OrrPortState *port)
{
    (void)port;
    FqCodel *self = state;
    for (uint32_t turns = 1;; turns++) {
        FlowList *list = self->new_flows.first ? &self->new_flows : &self->old_flows;
        uint32_t number = list->first;
        FlowQueue *queue = self->served = &self->queues[number];
        if (queue->credits > 0 && queue->packets.first)
            return take_first(queue);
        list->first = queue->next;
        /* An empty new queue passes through the old list, so that it cannot starve the others by coming back. */
        queue->is_listed = queue->credits <= 0 || list == &self->new_flows;
        if (queue->credits <= 0)
            queue->credits += self->quantum;
        if (queue->is_listed)
            append(self, &self->old_flows, number);
        if (turns > 2 * self->queue_count) {
            skip_idle_rounds(self);
            turns = 0;
        }
    }
}

static OrrVerdict depart(void *state, const OrrPortState *port, const OrrParticle *packet)
{
    FqCodel *self = state;
    FlowQueue *queue = self->served;
    OrrVerdict verdict = codel_judge(&self->law, &queue->codel, packet, queue->bytes, port->now);
    if (verdict == ORR_PASS || orr_allows_mark(packet))
        queue->credits -= packet->size < 0x1p100 ? packet->size : 0x1p100; /* an endless debt could not be paid */
    if (verdict == ORR_PASS && port->now - packet->entered > self->ce_threshold && orr_allows_mark(packet))
        return ORR_SIGNAL;
    return verdict;
}

static const OrrParticle *peek(const void *state)
{
    const FqCodel *self = state;
    const FlowList lists[] = {self->new_flows, self->old_flows};
    const OrrParticle *in_debt = NULL;
    for (size_t i = 0; i < 2; i++) {
        for (uint32_t number = lists[i].first; number; number = self->queues[number].next) {
            const FlowQueue *queue = &self->queues[number];
            if (queue->packets.first && queue->credits + (i ? self->quantum : 0) > 0)
                return queue->packets.first;
            in_debt = in_debt ? in_debt : queue->packets.first;
        }
    }
    return in_debt;
}

const OrrModuleClass fq_codel_discipline = {
    .family = "queue",
    .name = "fq_codel",
    .doc = "Flow queueing with CoDel: each flow has a queue and an equal share, and sparse flows go first.",
    .size = sizeof(FqCodel),
    .params = ORR_PARAMS(CODEL_PARAMS,
                         {"flows", ORR_FIELD(FqCodel, bucket_count), .value = "1024", .range = "[1, 65536]",
                          .doc = "How many queues the flows are hashed into"},
                         {"quantum", ORR_FIELD(FqCodel, quantum), .unit = "B", .value = "1500B", .range = "[1, 1e12]",
                          .doc = "What a queue may send in each turn"},
                         {"ce_threshold", ORR_FIELD(FqCodel, ce_threshold_seconds), .unit = "s", .value = "inf",
                          .range = "[0, inf]",
                          .doc = "A packet that has waited longer is marked if it allows that, as DCTCP expects"}),
    .metrics = ORR_METRICS(CODEL_METRICS),
    .operations = &(const OrrDiscipline){.setup = setup,
                                         .arrive = arrive,
                                         .depart = depart,
                                         .holder = &(const OrrPacketHolder){hold, take, peek, evict}},
};
