#include "kernel/tick_watch.h"

#include "base/text.h"
#include "graph/tick.h"
#include "kernel/run_state.h"

#include <math.h>

enum {
    FEWEST_TIMES = 10,      /* fewer are a star's own arrangements, such as a Probe's window */
    TIMES_TO_REVIEW = 1024, /* a run that is going to fail for its tick is warned first */
    AMPLE_TICKS_PER_BYTE = 10000,
    PACE_TOLERANCE = 4, /* times the usual scatter: a pace carries its remainders, so its errors do not add up */
};

typedef struct TickWatch {
    Rounding times, sending;
    OrrTime latest;                                     /* of the times that it asked for */
    double ticks_per_byte;                              /* of its fastest pace; 0 if it has none worth watching */
    void (*receive)(void *star, OrrParticle *particle); /* the handler of its input `in`, if that is watched */
    bool has_warned;
} TickWatch;

static TickWatch *watch_of(const void *star)
{
    return &run_of(star)->tick_watches[block_of(star)->index];
}

void tick_watch_open(Run *run)
{
    const Graph *graph = run->graph;
    if (graph->ticks_per_second < USUAL_TICKS_PER_SECOND && graph->method == ORR_SIMULATION &&
        run->options.replication == 0)
        run->tick_watches = ARENA_NEW(&run->arena, TickWatch, graph->stars.count);
}

static void review(const void *star)
{
    TickWatch *watch = watch_of(star);
    if (watch->has_warned || block_of(star)->has_coarse_times)
        return;
    Rounding sending = {watch->sending.weight, watch->sending.total,
                        .scatter = watch->sending.scatter / PACE_TOLERANCE};
    bool in_sending = rounding_matters(&sending);
    watch->has_warned = in_sending || (watch->times.weight >= FEWEST_TIMES && rounding_matters(&watch->times));
    const Block *block = outermost_twin(block_of(star));
    if (watch->has_warned)
        warn_of_coarse_tick(&header_of(star)->region->diagnostics, run_of(star)->graph, block, block->place,
                            in_sending ? "a size over its rate" : "the times that it works out",
                            in_sending ? &sending : &watch->times);
}

static void note(const void *star, Rounding *rounding, double ticks)
{
    rounding_add(rounding, ticks, 1);
    if ((uint64_t)rounding->weight % TIMES_TO_REVIEW == 0)
        review(star);
}

void tick_watch_time(const void *star, double ticks)
{
    if (!run_of(star)->has_started)
        return;
    /* A star that has woken at the time that it last asked for is counting in instants, and its gaps are what matter.
     */
    TickWatch *watch = watch_of(star);
    OrrTime now = header_of(star)->region->now, rounded = ticks_from(ticks);
    note(star, &watch->times, watch->latest == now && rounded >= now ? fabs(ticks - (double)now) : ticks);
    watch->latest = rounded;
}

void tick_watch_pace(const void *star, double ticks_per_byte)
{
    TickWatch *watch = watch_of(star);
    if (ticks_per_byte > 0 &&
        ticks_per_byte < (watch->ticks_per_byte > 0 ? watch->ticks_per_byte : AMPLE_TICKS_PER_BYTE))
        watch->ticks_per_byte = ticks_per_byte;
}

/* orr_pace_time() is inline, so the sizes are seen on their way in, by the input `in`. */
static void note_size_and_receive(void *star, OrrParticle *particle)
{
    TickWatch *watch = watch_of(star);
    note(star, &watch->sending, particle->size * watch->ticks_per_byte);
    watch->receive(star, particle);
}

static void watch_sizes(Wire *wire)
{
    TickWatch *watch = watch_of(wire->receiver);
    Endpoint to = wire->connection->to;
    if (watch->ticks_per_byte == 0 || !same(to.block->ports[to.port].name, "in"))
        return;
    watch->receive = wire->receive;
    wire->receive = note_size_and_receive;
}

void tick_watch_connect(Run *run)
{
    for (const Star *star = run->stars; run->tick_watches && star < stars_end(run); star++)
        for (Wire *wire = star->wires; wire < star->wires + star->wire_count; wire++)
            if (wire->connection)
                watch_sizes(wire);
}

void tick_watch_review(const Run *run)
{
    for (const Star *star = run->stars; run->tick_watches && star < stars_end(run); star++)
        review(star->state);
}
