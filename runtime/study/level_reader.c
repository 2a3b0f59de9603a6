#include "study/level_reader.h"

#include "study/results.h"

#include <math.h>

enum { MEMO_BITS = 13 };

typedef struct {
    uint64_t state; /* a hash of the sources' values */
    double level;
} KnownLevel;

struct LevelReader {
    const RareEvent *event;
    Tap *taps; /* by source */
    double *slots;
    KnownLevel *known;
};

LevelReader *level_reader_create(const RareEvent *event, Arena *arena)
{
    LevelReader *self = ARENA_NEW(arena, LevelReader, 1);
    *self = (LevelReader){event, ARENA_NEW(arena, Tap, event->level_sources.count),
                          undefined_values(arena, catalog_slot_count(event->catalog)),
                          ARENA_NEW(arena, KnownLevel, (size_t)1 << MEMO_BITS)};
    return self;
}

void level_reader_attach(LevelReader *self, const Run *run)
{
    for (size_t i = 0; i < self->event->level_sources.count; i++)
        self->taps[i] = run_tap(run, self->event->level_sources.items[i]);
}

static double evaluate(const LevelReader *self)
{
    const RareEvent *event = self->event;
    SCRATCH_ARENA(scratch);
    if (event->level_is_derived)
        catalog_derive(event->catalog, self->slots);
    Value value;
    bool is_known = catalog_evaluate(event->catalog, self->slots, event->level, &scratch, NULL, &value);
    return is_known && value.kind == VALUE_NUMBER && isfinite(value.number) ? value.number : -INFINITY;
}

double level_reader_value(LevelReader *self)
{
    const Readings *sources = &self->event->level_sources;
    uint64_t state = 1;
    for (size_t i = 0; i < sources->count; i++) {
        double value = self->slots[sources->items[i]] = tap_level(&self->taps[i]);
        uint64_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        state = (state ^ bits ^ bits >> 32) * UINT64_C(0x9e3779b97f4a7c15);
        state ^= state >> 29;
    }
    KnownLevel *known = &self->known[state >> (64 - MEMO_BITS)];
    if (known->state != state)
        *known = (KnownLevel){state, evaluate(self)};
    return known->level;
}
