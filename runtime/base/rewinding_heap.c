/* Memory is cut from extents that never move and are never given back, so an image is the used part of each. */
#include "base/rewinding_heap.h"

#include <string.h>

enum { GRAIN = 16, FIRST_EXTENT = 256 << 10, MOST_EXTENTS = 32, OCTAVES = 8 * sizeof(size_t) };

/* Stands before each allocation. */
typedef struct HeapPiece {
    _Alignas(GRAIN) size_t size;
    struct HeapPiece *next_free;
} HeapPiece;

/* All that an image must hold besides the memory. */
typedef struct {
    size_t used[MOST_EXTENTS];
    HeapPiece *free[OCTAVES]; /* by the highest bit of their size */
} HeapState;

typedef struct {
    Allocator allocator; /* first */
    Allocator *source;
    struct {
        char *start;
        size_t size;
    } extents[MOST_EXTENTS];
    size_t extent_count;
    HeapState state;
} RewindingHeap;

static size_t octave_of(size_t size)
{
    return (size_t)(63 - __builtin_clzll(size));
}

static bool add_extent(RewindingHeap *heap, size_t least)
{
    size_t count = heap->extent_count, last = count ? heap->extents[count - 1].size : FIRST_EXTENT / 2;
    size_t size = last < PTRDIFF_MAX / 2 && least < 2 * last ? 2 * last : least;
    if (count == MOST_EXTENTS || !(heap->extents[count].start = heap->source->allocate(heap->source, size, 0)))
        return false;
    heap->extents[heap->extent_count++].size = size;
    return true;
}

static HeapPiece *cut_piece(RewindingHeap *heap, size_t size, size_t alignment)
{
    size_t room = sizeof(HeapPiece) + alignment + size, extent = 0;
    while (extent < heap->extent_count && heap->extents[extent].size - heap->state.used[extent] < room)
        extent++;
    if (extent == heap->extent_count && !add_extent(heap, room))
        return NULL;
    char *start = heap->extents[extent].start, *memory = start + heap->state.used[extent] + sizeof(HeapPiece);
    memory += -(uintptr_t)memory % alignment;
    heap->state.used[extent] = (size_t)(memory + size - start);
    HeapPiece *piece = (HeapPiece *)(void *)memory - 1;
    *piece = (HeapPiece){size};
    return piece;
}

static HeapPiece *reuse_piece(HeapState *state, size_t size)
{
    HeapPiece **list = &state->free[octave_of(size)];
    if (!*list || (*list)->size < size)
        list++;
    HeapPiece *piece = *list;
    if (piece)
        *list = piece->next_free;
    return piece;
}

static void *allocate(Allocator *self, size_t size, size_t alignment)
{
    RewindingHeap *heap = (RewindingHeap *)self;
    if (size > PTRDIFF_MAX / 2)
        return NULL;
    size = size / GRAIN * GRAIN + GRAIN;
    HeapPiece *piece = alignment > GRAIN ? NULL : reuse_piece(&heap->state, size);
    if (!piece)
        piece = cut_piece(heap, size, alignment > GRAIN ? alignment : GRAIN);
    return piece ? memset(piece + 1, 0, size) : NULL;
}

static void release(Allocator *self, void *memory)
{
    if (!memory)
        return;
    HeapPiece *piece = (HeapPiece *)memory - 1, **list = &((RewindingHeap *)self)->state.free[octave_of(piece->size)];
    piece->next_free = *list;
    *list = piece;
}

static void *resize(Allocator *self, void *memory, size_t size)
{
    size_t old_size = memory ? ((HeapPiece *)memory - 1)->size : 0;
    if (memory && size <= old_size)
        return memory;
    void *moved = allocate(self, size, 0);
    if (moved && memory) {
        memcpy(moved, memory, old_size);
        release(self, memory);
    }
    return moved;
}

static void *map_huge_page(Allocator *self)
{
    return allocate(self, HUGE_PAGE, 4096);
}

static void release_extents(void *object)
{
    RewindingHeap *heap = object;
    for (size_t i = 0; i < heap->extent_count; i++)
        heap->source->release(heap->source, heap->extents[i].start);
}

Allocator *rewinding_heap_create(Arena *arena)
{
    RewindingHeap *heap = ARENA_NEW(arena, RewindingHeap, 1);
    *heap = (RewindingHeap){{allocate, resize, release, map_huge_page, release}, arena->allocator};
    return arena_own(arena, release_extents, heap);
}

void rewinding_heap_save(const Allocator *allocator, HeapImage *image)
{
    const RewindingHeap *heap = (const RewindingHeap *)allocator;
    size_t size = sizeof heap->state;
    for (size_t i = 0; i < heap->extent_count; i++)
        size += heap->state.used[i];
    while (image->capacity < size)
        image->bytes = arena_grow(image->arena, image->bytes, &image->capacity, 1);
    char *to = (char *)memcpy(image->bytes, &heap->state, sizeof heap->state) + sizeof heap->state;
    for (size_t i = 0; i < heap->extent_count; to += heap->state.used[i++])
        memcpy(to, heap->extents[i].start, heap->state.used[i]);
}

void rewinding_heap_restore(Allocator *allocator, const HeapImage *image)
{
    RewindingHeap *heap = (RewindingHeap *)allocator;
    memcpy(&heap->state, image->bytes, sizeof heap->state);
    const char *from = image->bytes + sizeof heap->state;
    for (size_t i = 0; i < heap->extent_count; from += heap->state.used[i++])
        memcpy(heap->extents[i].start, from, heap->state.used[i]);
}
