/* A binary heap whose entries know their positions. */
#include "line.h"

#include "containers.h"
#include "protocol.h"

#include <stdlib.h>

Entry *entry_create(void *star, EntryPool *pool, OrrParticle *job)
{
    Entry *entry = pool->spare ? pool->spare : orr_alloc(star, 1, sizeof(Entry));
    pool->spare = entry->next_spare;
    *entry = (Entry){.order = pool->made++, .job = job, .deadline = ORR_NEVER, .work = ORR_UNKNOWN_WORK};
    return entry;
}

void entry_free(EntryPool *pool, Entry *entry)
{
    entry->next_spare = pool->spare;
    pool->spare = entry;
}

static void put(Line *line, size_t position, Entry *entry)
{
    line->entries[position] = entry;
    entry->position = position;
}

static void fill_hole(Line *line, size_t hole, Entry *entry)
{
    for (; hole > 0 && goes_before(entry, line->entries[(hole - 1) / 2]); hole = (hole - 1) / 2)
        put(line, hole, line->entries[(hole - 1) / 2]);
    for (size_t child = 2 * hole + 1; child < line->count; child = 2 * hole + 1) {
        child += child + 1 < line->count && goes_before(line->entries[child + 1], line->entries[child]);
        if (!goes_before(line->entries[child], entry))
            break;
        put(line, hole, line->entries[child]);
        hole = child;
    }
    put(line, hole, entry);
}

void line_add(void *star, Line *line, Entry *entry)
{
    line->entries = with_room(star, line->entries, line->count, &line->capacity, sizeof(Entry *));
    fill_hole(line, line->count++, entry);
}

Entry *line_remove(Line *line, Entry *entry)
{
    Entry *last = line->entries[--line->count];
    if (last != entry)
        fill_hole(line, entry->position, last);
    return entry;
}

static int compare_entries(const void *left, const void *right)
{
    const Entry *a = *(Entry *const *)left, *b = *(Entry *const *)right;
    return goes_before(b, a) - goes_before(a, b);
}

/* A sorted array is still a heap. */
void line_sort(Line *line)
{
    if (line->count > 1)
        qsort(line->entries, line->count, sizeof(Entry *), compare_entries);
    for (size_t i = 0; i < line->count; i++)
        line->entries[i]->position = i;
}
