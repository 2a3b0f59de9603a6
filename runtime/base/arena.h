/* Memory that is handed out piecemeal and freed in one call, with whatever else the arena has been made to own. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/containers.h"
#include "base/host.h"

#include <stdarg.h>

/* A zeroed Arena is ready for use, by one thread at a time. Allocation never gives NULL: it escapes. */
typedef struct {
    Allocator *allocator; /* if NULL, the current host's at the first allocation */
    struct ArenaChunk *chunks;
    char *next, *end;
    size_t chunk_size;
    struct Possession *possessions;
    size_t size;  /* bytes asked of the allocator */
    size_t limit; /* a size beyond it is like running out; 0 for none */
} Arena;

/* Declares an arena that is freed when the enclosing block is left, by an escape too. */
#define SCRATCH_ARENA(name) \
    Arena name = {0};       \
    DEFER(arena_release, &name)

/* Zeroed memory for `count` items. */
__attribute__((returns_nonnull)) void *arena_alloc(Arena *arena, size_t count, size_t size);
#define ARENA_NEW(arena, Type, count) ((Type *)arena_alloc(arena, count, sizeof(Type)))
/* The same at a multiple of `alignment`, a power of two. */
void *arena_alloc_aligned(Arena *arena, size_t count, size_t size, size_t alignment);
__attribute__((returns_nonnull)) void *arena_copy(Arena *arena, const void *items, size_t count, size_t size);
char *arena_string(Arena *arena, const char *text);
char *arena_substring(Arena *arena, const char *text, size_t length);
char *arena_format(Arena *arena, const char *format, ...) ORR_PRINTF(2, 3);
char *arena_vformat(Arena *arena, const char *format, va_list arguments) ORR_PRINTF(2, 0);

/* Has arena_free() call `release(object)`, the latest first and before any memory goes. If that cannot be noted, it is
 * called at once, before the escape. Gives `object`, and does nothing if that is NULL. */
void *arena_own(Arena *arena, void (*release)(void *object), void *object);
/* An arena that is freed with this one, or earlier. */
Arena *arena_child(Arena *arena);
/* Frees everything; the arena can then be used again. */
void arena_free(Arena *arena);
/* The same, for DEFER() and arena_own(). */
void arena_release(void *arena);

__attribute__((returns_nonnull)) void *arena_grow(Arena *arena, void *items, size_t *capacity, size_t size);
#define RESERVE(arena, vector) VECTOR_RESERVE(arena_grow, arena, vector)
#define PUSH(arena, vector, ...) VECTOR_PUSH(arena_grow, arena, vector, __VA_ARGS__)

/* qsort that accepts an empty array's NULL. */
void sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));
/* For sort(): doubles in ascending order. */
int compare_numbers(const void *a, const void *b);

#endif
