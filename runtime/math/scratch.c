/* A stack of chunks that are kept for reuse. */
#include "scratch.h"

#include <string.h>

enum { LEAST_CHUNK_WORDS = 512 };

typedef struct ScratchChunk {
    struct ScratchChunk *next;
    size_t size;
    double words[];
} ScratchChunk;

void *scratch_take(Scratch *scratch, size_t count, size_t size)
{
    size_t words = (count * size + sizeof(double) - 1) / sizeof(double);
    ScratchMark *top = &scratch->top;
    while (!top->chunk || top->used + words > top->chunk->size) {
        ScratchChunk **next = top->chunk ? &top->chunk->next : &scratch->first;
        if (!*next) {
            size_t chunk_size = words + (top->chunk ? top->chunk->size : LEAST_CHUNK_WORDS);
            *next = scratch->allocate(scratch->owner, 1, sizeof(ScratchChunk) + chunk_size * sizeof(double));
            (*next)->size = chunk_size;
        }
        *top = (ScratchMark){.chunk = *next};
    }
    double *memory = top->chunk->words + top->used;
    top->used += words;
    return memset(memory, 0, words * sizeof(double));
}
