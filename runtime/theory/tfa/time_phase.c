/* Throughput and delay distributions from the steady backlog (Lencse 3.3). */
#include "theory/tfa/time_phase.h"

#include "theory/tfa/convolution.h"

#include <math.h>

#define MOST_CELLS 1e15
#define SWAMPED_DEVIATIONS 9

static const double quantiles[ORR_TFA_QUANTILES] = {0.5, 0.95, 0.99};

double natural_slot(WorkStreams streams, double speed)
{
    double work = streams_moment(streams, 1);
    return work > 0 ? streams_moment(streams, 2) / work / speed : 0;
}

/* A slot should hold a whole transaction (Lencse 5.2), both as it arrives and as it is served. But rare giants should
 * not stretch it far beyond a tenth of the time that the buffer takes to drain (3.1), or no wait would be seen. */
double default_slot(const SlottedResource *resource, double packet_work, double duration)
{
    double natural = natural_slot(resource->streams, resource->speed), least = natural / MOST_SLOTS_FOR_A_TRANSACTION;
    double resolving_buffer = fmax(resource->buffer / 10, packet_work) / resource->speed;
    return fmax(fmax(least, fmin(natural, resolving_buffer)), duration);
}

double wait_law_quantile(const WaitLaw *law, double probability)
{
    int64_t steps = lattice_quantile(&law->steps, probability);
    return steps > 0 ? fmin((double)steps * law->step, law->longest) : 0;
}

static double drain_time(const SlottedResource *resource)
{
    return resource->buffer / resource->speed;
}

/* Work that is put off to the next slot is served at the start of it. If the whole buffer drains within a slot, whole
 * slots say nothing of a wait: they would have a little work wait far too long, and the rest not at all. */
static bool slots_resolve_waits(const SlottedResource *resource)
{
    return !(drain_time(resource) * (1 + 1e-9) < resource->slot);
}

static void fill(double *values, size_t count, double value)
{
    for (size_t i = 0; i < count; i++)
        values[i] = value;
}

/* With no work to do, or no limit to the speed. */
static void answer_unhindered(Arena *arena, const SlottedResource *resource, SlotAnswer *answer)
{
    answer->carried = answer->offered;
    answer->load_shares[0] = answer->slot_delays[0] = 1;
    fill(answer->carried_quantiles, ORR_TFA_QUANTILES, isinf(resource->speed) && answer->offered > 0 ? NAN : 0);
    answer->waits = answer->wait_law.steps = lattice_point(arena, 0);
}

/* So overloaded that a slot with too little to do is as good as impossible. */
static bool is_swamped(const SlottedResource *resource, double offered)
{
    double deviation = sqrt(resource->slot * streams_moment(resource->streams, 2));
    return (offered - resource->speed) * resource->slot > SWAMPED_DEVIATIONS * deviation;
}

static void answer_swamped(Arena *arena, const SlottedResource *resource, SlotAnswer *answer)
{
    answer->carried = resource->speed;
    answer->loss = 1 - resource->speed / answer->offered;
    answer->backlog = resource->buffer;
    answer->wait = resource->buffer / resource->speed;
    answer->full_probability = answer->load_shares[LOAD_STEPS] = 1;
    fill(answer->carried_quantiles, ORR_TFA_QUANTILES, resource->speed);

    double slots = fmin(answer->wait / resource->slot, MOST_CELLS), fraction = slots - floor(slots);
    if (ceil(slots) < DELAY_STEPS)
        answer->slot_delays[(size_t)ceil(slots)] = 1;
    answer->waits = lattice_new(arena, (int64_t)slots, (int64_t)slots + 1);
    answer->waits.cells[0] = 1 - fraction;
    answer->waits.cells[1] = fraction;
    answer->wait_law = (WaitLaw){lattice_point(arena, 1), answer->wait, answer->wait};
}

static void answer_unbounded(const SlottedResource *resource, SlotAnswer *answer)
{
    answer->carried = fmin(answer->offered, resource->speed);
    answer->loss = isinf(resource->buffer) ? 0 : NAN;
    answer->backlog = answer->wait = NAN;
    answer->full_probability = answer->wait_probability = answer->offered >= resource->speed ? 1 : NAN;
    fill(answer->load_shares, LOAD_STEPS + 1, NAN);
    fill(answer->slot_delays, DELAY_STEPS, NAN);
    fill(answer->carried_quantiles, ORR_TFA_QUANTILES, NAN);
    fill(answer->wait_quantiles, ORR_TFA_QUANTILES, NAN);
}

/* Lencse's own distribution weights slots, and gives each the delay of its last bit. This one weights bits: place m in
 * a slot's line-up is taken by a new cell if the backlog is below m and the demand is not. */
static Lattice waits_of_work(Arena *arena, const SlottedQueue *queue, const Lattice *backlog, const Lattice *demand)
{
    int64_t room = queue->capacity + queue->buffer;
    int64_t last = lattice_last(demand) < room ? lattice_last(demand) : room;
    if (last <= backlog->first)
        return lattice_point(arena, 0);
    Lattice waits = lattice_new(arena, backlog->first / queue->capacity, (last - 1) / queue->capacity);
    double taken = 0;
    for (int64_t place = backlog->first + 1; place <= last; place++) {
        taken += lattice_at(backlog, place - 1) - lattice_at(demand, place - 1);
        /* Between the two distributions nothing changes, so the rest of the slot can be taken in one stride. */
        int64_t slot = (place - 1) / queue->capacity, until = place;
        if (place > lattice_last(backlog) && place < demand->first) {
            until = (slot + 1) * queue->capacity < demand->first ? (slot + 1) * queue->capacity : demand->first;
            until = until < last ? until : last;
        }
        waits.cells[slot - waits.first] += fmax(taken, 0) * (double)(until - place + 1);
        place = until;
    }
    lattice_trim(&waits, 0);
    return waits;
}

/* A slot that leaves a backlog was full, so it holds more than its share of the work, and that work waits while the
 * backlog drains. The mean is that of Little's law. */
static Lattice backlogs_met(Arena *arena, const Lattice *backlog, double utilization)
{
    Lattice met = backlog->first > 0 ? lattice_copy(arena, backlog) : lattice_new(arena, 0, lattice_last(backlog));
    if (backlog->first > 0)
        return met;
    double waiting = 0;
    for (size_t cells = 1; cells < met.count; cells++)
        waiting += met.cells[cells] = backlog->cells[cells] / utilization;
    met.cells[0] = fmax(1 - waiting, 0);
    return met;
}

static void describe_slots(const SlottedResource *resource, int64_t capacity, const Lattice *demand, SlotAnswer *answer)
{
    for (int64_t cells = demand->first; cells <= lattice_last(demand); cells++) {
        answer->load_shares[cells < capacity ? cells * LOAD_STEPS / capacity : LOAD_STEPS] += lattice_at(demand, cells);
        int64_t delay = cells > 0 ? (cells - 1) / capacity : 0;
        if (delay < DELAY_STEPS)
            answer->slot_delays[delay] += lattice_at(demand, cells);
    }
    answer->full_probability = answer->load_shares[LOAD_STEPS];
    for (size_t i = 0; i < ORR_TFA_QUANTILES; i++) {
        double load = (double)lattice_quantile(demand, quantiles[i]) / (double)capacity;
        answer->carried_quantiles[i] = fmin(load, 1) * resource->speed;
    }
}

static void describe(Arena *arena, const SlottedResource *resource, const SlottedQueue *queue, const Lattice *backlog,
                     SlotAnswer *answer)
{
    Lattice demand = convolve(arena, backlog, queue->arrivals);
    double cell = resource->speed * resource->slot / (double)queue->capacity;
    double lost = lattice_excess(&demand, queue->capacity + queue->buffer) * cell / resource->slot;
    answer->loss = lost / answer->offered;
    answer->carried = fmin(answer->offered - lost, resource->speed);
    /* The lattice rounds the buffer to whole cells, perhaps upwards. Only a full slot leaves a backlog. */
    double utilization = answer->carried / resource->speed;
    answer->backlog = fmin(lattice_mean(backlog) * cell, resource->buffer * utilization);
    answer->wait = answer->backlog / answer->carried;
    describe_slots(resource, queue->capacity, &demand, answer);
    answer->waits = waits_of_work(arena, queue, backlog, &demand);
    answer->wait_law = slots_resolve_waits(resource) ? (WaitLaw){answer->waits, resource->slot, drain_time(resource)}
                                                     : (WaitLaw){backlogs_met(arena, backlog, utilization),
                                                                 cell / resource->speed, drain_time(resource)};
}

static void describe_waits(SlotAnswer *answer)
{
    answer->wait_probability = lattice_between(&answer->waits, 1, INT64_MAX);
    for (size_t i = 0; i < ORR_TFA_QUANTILES && answer->wait_probability > 0; i++)
        answer->wait_quantiles[i] = wait_law_quantile(&answer->wait_law, quantiles[i]);
}

static void answer_slotted(Arena *arena, const SlottedResource *resource, SlotAnswer *answer)
{
    double capacity = resource->speed * resource->slot;
    int64_t cells = choose_cells(resource->streams, resource->slot, capacity);
    double cell = capacity / (double)cells, buffer = round(resource->buffer / cell);
    Lattice arrivals = slot_arrivals(arena, resource->streams, resource->slot, cell), backlog = {0};
    SlottedQueue queue = {&arrivals, cells, buffer < MOST_CELLS ? (int64_t)buffer : NO_BUFFER_LIMIT};
    if (steady_backlog(arena, &queue, &backlog))
        describe(arena, resource, &queue, &backlog, answer);
    else
        answer->is_unbounded = true;
}

SlotAnswer time_phase(Arena *arena, const SlottedResource *resource)
{
    SlotAnswer answer = {.offered = streams_moment(resource->streams, 1)};
    if (answer.offered == 0 || isinf(resource->speed))
        answer_unhindered(arena, resource, &answer);
    else if (answer.offered >= resource->speed && isinf(resource->buffer))
        answer.is_unbounded = true;
    else if (is_swamped(resource, answer.offered))
        answer_swamped(arena, resource, &answer);
    else
        answer_slotted(arena, resource, &answer);

    if (answer.is_unbounded)
        answer_unbounded(resource, &answer);
    else
        describe_waits(&answer);
    return answer;
}
