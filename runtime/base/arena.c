#include "base/arena.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __SANITIZE_ADDRESS__
enum { LARGEST_SHARED = 0 }; /* a chunk for each allocation lets the sanitizer see overruns */
#else
enum { LARGEST_SHARED = 2048 };
#endif
enum { ALIGNMENT = 8, FIRST_CHUNK = 4096, LARGEST_CHUNK = 1 << 20 };

/* Two links, so that a vector's own chunk can be reallocated. */
struct ArenaChunk {
    struct ArenaChunk *next, *previous;
};

struct Possession {
    void (*release)(void *object);
    void *object;
    struct Possession *earlier;
};

static size_t checked_size(size_t count, size_t size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2)
        escape(ESCAPE_OUT_OF_MEMORY);
    return bytes;
}

static void account_for(Arena *arena, size_t bytes)
{
    arena->size += bytes;
    if (arena->limit && arena->size > arena->limit)
        escape(ESCAPE_OUT_OF_MEMORY);
}

static void *new_chunk(Arena *arena, size_t bytes)
{
    account_for(arena, bytes);
    if (!arena->allocator)
        arena->allocator = host()->allocator;
    struct ArenaChunk *chunk = arena->allocator->allocate(arena->allocator, sizeof *chunk + bytes, 0);
    if (!chunk)
        escape(ESCAPE_OUT_OF_MEMORY);
    chunk->next = arena->chunks;
    if (chunk->next)
        chunk->next->previous = chunk;
    arena->chunks = chunk;
    return chunk + 1;
}

void *arena_alloc(Arena *arena, size_t count, size_t size)
{
    size_t bytes = checked_size(count, size);
    if (bytes > LARGEST_SHARED)
        return new_chunk(arena, bytes);
    bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (!arena->next || bytes > (size_t)(arena->end - arena->next)) {
        if (arena->chunk_size < LARGEST_CHUNK)
            arena->chunk_size = arena->chunk_size ? 2 * arena->chunk_size : FIRST_CHUNK;
        arena->next = new_chunk(arena, arena->chunk_size);
        arena->end = arena->next + arena->chunk_size;
    }
    void *memory = arena->next;
    arena->next += bytes;
    return memory;
}

void *arena_alloc_aligned(Arena *arena, size_t count, size_t size, size_t alignment)
{
    char *memory = arena_alloc(arena, checked_size(count, size) + alignment - ALIGNMENT, 1);
    return memory + -(uintptr_t)memory % alignment;
}

void *arena_grow(Arena *arena, void *items, size_t *capacity, size_t size)
{
    size_t old_bytes = *capacity * size;
    size_t wanted = *capacity ? 2 * *capacity : 2;
    if (old_bytes <= LARGEST_SHARED) {
        void *moved = arena_alloc(arena, wanted, size);
        if (old_bytes)
            memcpy(moved, items, old_bytes);
        *capacity = wanted;
        return moved;
    }
    account_for(arena, old_bytes);
    struct ArenaChunk *chunk = arena->allocator->resize(arena->allocator, (struct ArenaChunk *)items - 1,
                                                        sizeof *chunk + checked_size(wanted, size));
    if (!chunk)
        escape(ESCAPE_OUT_OF_MEMORY);
    *(chunk->previous ? &chunk->previous->next : &arena->chunks) = chunk;
    if (chunk->next)
        chunk->next->previous = chunk;
    *capacity = wanted;
    return chunk + 1;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = arena_alloc(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *arena_substring(Arena *arena, const char *text, size_t length)
{
    char *copy = arena_alloc(arena, length + 1, 1);
    return length ? memcpy(copy, text, length) : copy;
}

char *arena_string(Arena *arena, const char *text)
{
    return arena_substring(arena, text, strlen(text));
}

char *arena_vformat(Arena *arena, const char *format, va_list arguments)
{
    char first_try[256];
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(first_try, sizeof first_try, format, again);
    va_end(again);
    if (length < (int)sizeof first_try)
        return arena_substring(arena, first_try, length < 0 ? 0 : (size_t)length);
    char *text = arena_alloc(arena, (size_t)length + 1, 1);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *arena_format(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

static void release_unless_noted(void *possession)
{
    const struct Possession *own = possession;
    if (own->object)
        own->release(own->object);
}

void *arena_own(Arena *arena, void (*release)(void *object), void *object)
{
    struct Possession possession = {release, object, arena->possessions};
    DEFER(release_unless_noted, &possession);
    if (object)
        arena->possessions = arena_copy(arena, &possession, 1, sizeof possession);
    possession.object = NULL;
    return object;
}

Arena *arena_child(Arena *arena)
{
    Arena *child = ARENA_NEW(arena, Arena, 1);
    child->allocator = arena->allocator;
    return arena_own(arena, arena_release, child);
}

void arena_free(Arena *arena)
{
    for (const struct Possession *own = arena->possessions; own; own = own->earlier)
        own->release(own->object);
    for (struct ArenaChunk *chunk = arena->chunks, *next = NULL; chunk; chunk = next) {
        next = chunk->next;
        arena->allocator->release(arena->allocator, chunk);
    }
    *arena = (Arena){arena->allocator, .limit = arena->limit};
}

void arena_release(void *arena)
{
    arena_free(arena);
}

void sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *))
{
    if (count > 1)
        qsort(items, count, size, compare);
}

int compare_numbers(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}
