/* A binary heap whose entries know their positions. */
#include "ranked_line.h"

#include "protocol.h"

#include <stdlib.h>

LineEntry *entry_create(void *star, LineEntryPool *pool, OrrParticle *job)
{
    LineEntry *entry = pool->spare ? pool->spare : orr_alloc(star, 1, sizeof(LineEntry));
    pool->spare = entry->next_spare;
    *entry = (LineEntry){.order = pool->made++, .job = job, .deadline = ORR_NEVER, .work = ORR_UNKNOWN_WORK};
    return entry;
}

void entry_free(LineEntryPool *pool, LineEntry *entry)
{
    entry->next_spare = pool->spare;
    pool->spare = entry;
}

static bool is_ahead(LineEntry *const *a, LineEntry *const *b)
{
    return goes_before(*a, *b);
}

DEFINE_TRACKING_HEAP(entries, LineEntry *, is_ahead, line_put)

void line_add(void *star, RankedLine *line, LineEntry *entry)
{
    STAR_RESERVE(star, *line);
    entries_insert(line->items, &line->count, entry);
}

LineEntry *line_remove(RankedLine *line, LineEntry *entry)
{
    entries_remove(line->items, &line->count, entry->position);
    return entry;
}

static int compare_entries(const void *left, const void *right)
{
    const LineEntry *a = *(LineEntry *const *)left, *b = *(LineEntry *const *)right;
    return goes_before(b, a) - goes_before(a, b);
}

/* A sorted array is still a heap. */
void line_sort(RankedLine *line)
{
    if (line->count > 1)
        qsort(line->items, line->count, sizeof(LineEntry *), compare_entries);
    for (size_t i = 0; i < line->count; i++)
        line->items[i]->position = i;
}
