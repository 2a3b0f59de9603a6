/* Numbered records that never move. */
#include "slab.h"

#include <orrery/star.h>

static void add_chunk(Slab *slab, void *star)
{
    if (slab->count == slab->capacity) {
        if (slab->capacity > UINT32_MAX / 2)
            orr_fail(star, NULL, "too many connections or requests are open at once; use fewer clients");
        slab->capacity = slab->capacity ? 2 * slab->capacity : SLAB_CHUNK;
        slab->chunks = orr_resize(star, slab->chunks, slab->capacity / SLAB_CHUNK, sizeof *slab->chunks);
        slab->spare = orr_resize(star, slab->spare, slab->capacity, sizeof *slab->spare);
    }
    /* Each record starts a cache line, so that its first members share one. */
    slab->record_size = (slab->record_size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    unsigned char *memory = orr_alloc(star, SLAB_CHUNK * slab->record_size + CACHE_LINE, 1);
    slab->chunks[slab->count / SLAB_CHUNK] = memory + (CACHE_LINE - (uintptr_t)memory % CACHE_LINE) % CACHE_LINE;
}

uint32_t slab_add_record(Slab *slab, void *star)
{
    if (slab->count % SLAB_CHUNK == 0)
        add_chunk(slab, star);
    return slab->count++;
}
