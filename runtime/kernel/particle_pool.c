#include "kernel/particle_pool.h"

#include "base/invariant.h"
#include "kernel/processor.h"

enum { CHAIN = 64, CHAINS_PER_BLOCK = 8, BLOCK = CHAIN * CHAINS_PER_BLOCK, LEAST_CHAINS = 128, SMALL_BLOCKS = 8 };
_Static_assert(sizeof(OrrParticle) == 2 * (size_t)CACHE_LINE, "a particle fills two cache lines");

void particle_pool_init(ParticlePool *pool, size_t limit, size_t largest_size, Allocator *allocator)
{
    ASSERT(BLOCK * largest_size <= HUGE_PAGE);
    *pool =
        (ParticlePool){.lock = PTHREAD_MUTEX_INITIALIZER, .arena = {allocator}, .size = largest_size, .limit = limit};
}

static size_t blocks_per_page(const ParticlePool *pool)
{
    return HUGE_PAGE / (BLOCK * pool->size);
}

void particle_pool_settle(ParticlePool *pool, size_t size)
{
    pool->size = size;
    pool->is_settled = true;
    pool->limit = (size_t)((uint64_t)pool->limit * blocks_per_page(pool) * BLOCK * sizeof(OrrParticle) / HUGE_PAGE);
}

static OrrParticle *particle_at(const ParticlePool *pool, char *block, size_t index)
{
    return (OrrParticle *)(void *)(block + index * pool->size);
}

/* A large pool lies in huge pages, or else each particle that comes due would also miss in the TLB. */
static char *allocate_block(ParticlePool *pool)
{
    size_t count = pool->blocks.count;
    if (count < SMALL_BLOCKS)
        return arena_alloc_aligned(&pool->arena, BLOCK, pool->size, sizeof(OrrParticle));
    if ((count - SMALL_BLOCKS) % blocks_per_page(pool))
        return pool->blocks.items[count - 1] + BLOCK * pool->size;
    char *page = pool->arena.allocator->map_huge_page(pool->arena.allocator);
    if (!page)
        escape(ESCAPE_OUT_OF_MEMORY);
    return page;
}

/* False at the limit. The room for the block is made first, so that a page is never left unlisted. */
static bool add_block(ParticlePool *pool)
{
    if (pool->blocks.count * BLOCK + pool->early.count >= pool->limit)
        return false;
    RESERVE(&pool->arena, pool->blocks);
    char *block = allocate_block(pool);
    pool->blocks.items[pool->blocks.count++] = block;
    for (size_t i = 0; i < BLOCK; i++) {
        OrrParticle *particle = particle_at(pool, block, i);
        particle->next = (i + 1) % CHAIN ? particle_at(pool, block, i + 1) : NULL;
        particle->holder = UINT32_MAX;
    }
    for (size_t i = 0; i < BLOCK; i += CHAIN)
        PUSH(&pool->arena, pool->chains, particle_at(pool, block, i));
    return true;
}

/* For a star that makes a particle in its setup, while others may yet ask for further words. */
static bool add_early(ParticlePool *pool)
{
    if (pool->early.count >= pool->limit)
        return false;
    OrrParticle *particle = arena_alloc_aligned(&pool->arena, 1, pool->size, CACHE_LINE);
    particle->holder = UINT32_MAX;
    PUSH(&pool->arena, pool->early, particle);
    PUSH(&pool->arena, pool->chains, particle);
    return true;
}

static void unlock(void *lock)
{
    pthread_mutex_unlock(lock);
}

OrrParticle *particle_pool_take_chain(ParticlePool *pool)
{
    pthread_mutex_lock(&pool->lock);
    DEFER(unlock, &pool->lock);
    bool has_chain =
        pool->chains.count || (pool->is_settled && !pool->grows_singly ? add_block(pool) : add_early(pool));
    OrrParticle *chain = has_chain ? pool->chains.items[--pool->chains.count] : NULL;
    if (pool->chains.count < pool->low_water)
        pool->is_low = true;
    if (!chain)
        pool->is_at_limit = true;
    return chain;
}

/* What is left over joins the last chain, so that short chains do not pass for a full pool. */
void particle_pool_return(ParticlePool *pool, OrrParticle *list)
{
    while (list) {
        OrrParticle *first = list, *last = list;
        size_t length = 1;
        for (; length < CHAIN && last->next; length++)
            last = last->next;
        list = last->next;
        last->next = length < CHAIN && pool->chains.count ? pool->chains.items[--pool->chains.count] : NULL;
        PUSH(&pool->arena, pool->chains, first);
    }
}

void particle_pool_replenish(ParticlePool *pool, size_t regions)
{
    size_t wanted = LEAST_CHAINS + 2 * regions + pool->blocks.count;
    while (pool->chains.count < wanted && add_block(pool))
        continue;
    pool->low_water = pool->chains.count / 4;
    pool->is_low = false;
}

void particle_pool_for_each(const ParticlePool *pool, void (*visit)(void *context, const OrrParticle *particle),
                            void *context)
{
    for (size_t i = 0; i < pool->early.count; i++)
        visit(context, pool->early.items[i]);
    for (size_t block = 0; block < pool->blocks.count; block++)
        for (size_t i = 0; i < BLOCK; i++)
            visit(context, particle_at(pool, pool->blocks.items[block], i));
}

void particle_pool_free(ParticlePool *pool)
{
    for (size_t i = SMALL_BLOCKS; i < pool->blocks.count; i += blocks_per_page(pool))
        pool->arena.allocator->unmap_huge_page(pool->arena.allocator, pool->blocks.items[i]);
    arena_free(&pool->arena);
    pthread_mutex_destroy(&pool->lock);
}
