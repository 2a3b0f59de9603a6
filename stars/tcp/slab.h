/* Numbered records of one size that never move. Memory follows the most that were in use at once. */
#ifndef TCP_SLAB_H
#define TCP_SLAB_H

#include <stddef.h>
#include <stdint.h>

#define SLAB_CHUNK 32U /* records */
#define CACHE_LINE 64U /* bytes */

typedef struct {
    unsigned char **chunks;
    size_t record_size; /* set before the first use */
    uint32_t count;     /* records made, whether in use or not */
    uint32_t capacity;
    uint32_t *spare;
    uint32_t spare_count;
} Slab;

uint32_t slab_add_record(Slab *slab, void *star);

/* Gives a record's number. A new record is zero; a reused one is as it was left. */
static inline uint32_t slab_take(Slab *slab, void *star)
{
    return slab->spare_count ? slab->spare[--slab->spare_count] : slab_add_record(slab, star);
}

static inline void slab_give_back(Slab *slab, uint32_t number)
{
    slab->spare[slab->spare_count++] = number;
}

static inline void *slab_at(const Slab *slab, uint32_t number)
{
    return slab->chunks[number / SLAB_CHUNK] + number % SLAB_CHUNK * slab->record_size;
}

#endif
