/* Where this layer gets memory: from a star in a run, and from an arena in the tools. */
#ifndef NET_MEMORY_H
#define NET_MEMORY_H

#include "base/arena.h"

#include <string.h>

/* Gives zeroed memory that its owner frees, and never NULL, as orr_alloc() does. */
typedef struct {
    void *(*allocate)(void *owner, size_t count, size_t size);
    void *owner;
} NetMemory;

#define NET_NEW(memory, Type, count) ((Type *)(memory).allocate((memory).owner, count, sizeof(Type)))

/* For VECTOR_PUSH(). */
static inline void *net_grow(NetMemory memory, void *items, size_t *capacity, size_t size)
{
    size_t count = *capacity;
    *capacity = count ? 2 * count : 16;
    void *grown = memory.allocate(memory.owner, *capacity, size);
    return count ? memcpy(grown, items, count * size) : grown;
}

static inline void *net_allocate_in_arena(void *arena, size_t count, size_t size)
{
    return arena_alloc(arena, count, size);
}

static inline NetMemory net_memory_of(Arena *arena)
{
    return (NetMemory){net_allocate_in_arena, arena};
}

#endif
