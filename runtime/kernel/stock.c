#include "kernel/stock.h"

#include "base/host.h"

#include <stdlib.h>
#include <sys/mman.h>

enum { CHAIN = 64, CHAINS_PER_BLOCK = 8, BLOCK = CHAIN * CHAINS_PER_BLOCK, LEAST_STOCK = 128 };
enum { BLOCK_BYTES = BLOCK * sizeof(OrrParticle), SMALL_BLOCKS = 8 };
_Static_assert(sizeof(OrrParticle) == 2 * (size_t)CACHE_LINE, "a particle fills two cache lines");

void stock_init(Stock *stock, size_t limit)
{
    *stock = (Stock){.lock = PTHREAD_MUTEX_INITIALIZER, .limit = limit};
}

static bool resize(OrrParticle ***items, size_t count)
{
    OrrParticle **moved = realloc(*items, count * sizeof *moved);
    *items = moved ? moved : *items;
    return moved != NULL;
}

/* A large stock lies in huge pages, or else each particle that comes due would also miss in the TLB. */
static bool starts_an_allocation(size_t block)
{
    return block < SMALL_BLOCKS || (block - SMALL_BLOCKS) % (HUGE_PAGE / BLOCK_BYTES) == 0;
}

/* aligned_alloc() would keep twice the address space, which a limit such as `ulimit -v` counts. */
static OrrParticle *map_huge_page(void)
{
    char *start = mmap(NULL, 2 * (size_t)HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    size_t before = -(uintptr_t)start % HUGE_PAGE;
    if (before)
        munmap(start, before);
    munmap(start + before + HUGE_PAGE, HUGE_PAGE - before);
    madvise(start + before, HUGE_PAGE, MADV_HUGEPAGE);
    return (void *)(start + before);
}

static OrrParticle *allocate_block(const Stock *stock)
{
    if (!starts_an_allocation(stock->block_count))
        return stock->blocks[stock->block_count - 1] + BLOCK;
    if (stock->block_count < SMALL_BLOCKS)
        return aligned_alloc(sizeof(OrrParticle), BLOCK_BYTES);
    return map_huge_page();
}

static bool add_block(Stock *stock)
{
    if (stock->block_count == stock->capacity) {
        size_t capacity = 2 * stock->capacity + 1;
        if (!resize(&stock->blocks, capacity) || !resize(&stock->chains, capacity * CHAINS_PER_BLOCK + 1))
            return false;
        stock->capacity = capacity;
    }
    OrrParticle *block = stock->block_count * BLOCK < stock->limit ? allocate_block(stock) : NULL;
    if (!block)
        return false;
    stock->blocks[stock->block_count++] = block;
    for (size_t i = 0; i < BLOCK; i++) {
        block[i].next = (i + 1) % CHAIN ? &block[i + 1] : NULL;
        block[i].holder = UINT32_MAX;
        if (i % CHAIN == 0)
            stock->chains[stock->chain_count++] = &block[i];
    }
    return true;
}

OrrParticle *stock_take_chain(Stock *stock)
{
    pthread_mutex_lock(&stock->lock);
    OrrParticle *chain = stock->chain_count || add_block(stock) ? stock->chains[--stock->chain_count] : NULL;
    if (stock->chain_count < stock->low_water)
        stock->is_low = true;
    if (!chain && stock->block_count * BLOCK >= stock->limit)
        stock->is_at_limit = true;
    pthread_mutex_unlock(&stock->lock);
    return chain;
}

/* What is left over joins the last chain, so that there are never more chains than were made. */
void stock_return(Stock *stock, OrrParticle *list)
{
    while (list) {
        OrrParticle *first = list, *last = list;
        size_t length = 1;
        for (; length < CHAIN && last->next; length++)
            last = last->next;
        list = last->next;
        last->next = length < CHAIN && stock->chain_count ? stock->chains[--stock->chain_count] : NULL;
        stock->chains[stock->chain_count++] = first;
    }
}

void stock_replenish(Stock *stock, size_t regions)
{
    size_t wanted = LEAST_STOCK + 2 * regions + stock->block_count;
    while (stock->chain_count < wanted && add_block(stock))
        continue;
    stock->low_water = stock->chain_count / 4;
    stock->is_low = false;
}

void stock_for_each(const Stock *stock, void (*visit)(void *context, const OrrParticle *particle), void *context)
{
    for (size_t block = 0; block < stock->block_count; block++)
        for (size_t i = 0; i < BLOCK; i++)
            visit(context, &stock->blocks[block][i]);
}

void stock_free(Stock *stock)
{
    for (size_t i = 0; i < stock->block_count; i++)
        if (i < SMALL_BLOCKS)
            free(stock->blocks[i]);
        else if (starts_an_allocation(i))
            munmap(stock->blocks[i], HUGE_PAGE);
    free(stock->blocks);
    free(stock->chains);
    pthread_mutex_destroy(&stock->lock);
}
