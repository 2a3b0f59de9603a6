#include "kernel/memory.h"

#include "kernel/reporting.h"

#include <stdalign.h>
#include <string.h>

/* Each star's memory starts a cache line, as its neighbour may come to run on another thread. */
void *state_create(Region *region, Star *star, size_t size)
{
    StateHeader *header = arena_alloc_aligned(&region->arena, sizeof(StateHeader) + size, 1, CACHE_LINE);
    *header = (StateHeader){region, star};
    return header + 1;
}

/* Stands before each allocation. They are listed by star, as no region's arena could follow one to another thread. */
typedef struct StarMemory {
    alignas(max_align_t) struct StarMemory *next;
    struct StarMemory **link; /* what points to this one */
    size_t size;
} StarMemory;

/* So that what two threads write does not share a cache line. */
enum { PADDING = CACHE_LINE - sizeof(StarMemory) };

void *orr_resize(void *star, void *memory, size_t count, size_t size)
{
    const StateHeader *header = header_of(star);
    Allocator *allocator = header->region->arena.allocator;
    StarMemory *old = memory ? (StarMemory *)memory - 1 : NULL, *allocation = NULL;
    size_t bytes = 0;
    if (!__builtin_mul_overflow(count, size, &bytes) && bytes < PTRDIFF_MAX / 2)
        allocation = old ? allocator->resize(allocator, old, sizeof *old + bytes + PADDING)
                         : allocator->allocate(allocator, sizeof *old + bytes + PADDING, 0);
    if (!allocation)
        star_fail(star, CODE_OUT_OF_MEMORY, NULL, "out of memory");
    if (!memory)
        *allocation = (StarMemory){header->star->memory, &header->star->memory, bytes};
    else if (bytes > allocation->size)
        memset((char *)(allocation + 1) + allocation->size, 0, bytes - allocation->size);
    allocation->size = bytes;
    *allocation->link = allocation;
    if (allocation->next)
        allocation->next->link = &allocation->next;
    return allocation + 1;
}

void *orr_alloc(void *star, size_t count, size_t size)
{
    return orr_resize(star, NULL, count, size);
}

void star_free_memory(Star *star, Allocator *allocator)
{
    for (StarMemory *allocation = star->memory, *next = NULL; allocation; allocation = next) {
        next = allocation->next;
        allocator->release(allocator, allocation);
    }
}

const char *orr_format(void *star, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&header_of(star)->region->arena, format, arguments);
    va_end(arguments);
    return text;
}
