/* Stars' memory: their states, and what they ask for with orr_alloc(). */
#ifndef KERNEL_MEMORY_H
#define KERNEL_MEMORY_H

#include "kernel/region.h"

/* Zeroed, behind its StateHeader. */
void *state_create(Region *region, Star *star, size_t size);
void star_free_memory(Star *star, Allocator *allocator);

#endif
