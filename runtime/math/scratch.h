/* Working memory for the formulas. It is a stack: what one solution took is used again by the next. */
#ifndef MATH_SCRATCH_H
#define MATH_SCRATCH_H

#include <stddef.h>

typedef struct {
    struct ScratchChunk *chunk;
    size_t used;
} ScratchMark;

/* Set the first two members and zero the rest. The owner frees the memory. */
typedef struct {
    void *(*allocate)(void *owner, size_t count, size_t size); /* never gives NULL */
    void *owner;
    struct ScratchChunk *first;
    ScratchMark top;
} Scratch;

/* Zeroed. */
void *scratch_take(Scratch *scratch, size_t count, size_t size);

static inline double *scratch_numbers(Scratch *scratch, size_t count)
{
    return scratch_take(scratch, count, sizeof(double));
}

/* Gives back all that was taken since `mark` was the top. */
static inline void scratch_rewind(Scratch *scratch, ScratchMark mark)
{
    scratch->top = mark;
}

#endif
