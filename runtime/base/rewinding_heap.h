/* An allocator whose whole content can be saved, and put back at the same addresses. For one thread at a time. */
#ifndef BASE_REWINDING_HEAP_H
#define BASE_REWINDING_HEAP_H

#include "base/arena.h"

/* Start with (HeapImage){arena}. Saving again reuses its memory. */
typedef struct {
    Arena *arena;
    char *bytes;
    size_t capacity;
} HeapImage;

/* The arena owns it, with all that it has handed out. */
Allocator *rewinding_heap_create(Arena *arena);
void rewinding_heap_save(const Allocator *allocator, HeapImage *image);
/* What was allocated since the image was saved is gone, and what was released is back. */
void rewinding_heap_restore(Allocator *allocator, const HeapImage *image);

#endif
