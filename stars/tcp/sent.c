/* The ring of records of sent segments. */
#include "sent.h"

enum { FIRST_CAPACITY = 4 };

void sent_grow(SentSegments *sent, const RangeMemory *memory)
{
    uint64_t old = sent->capacity;
    sent->capacity = old ? 2 * old : FIRST_CAPACITY;
    sent->items = memory->resize(memory->owner, sent->items, (size_t)sent->capacity, sizeof(SentSegment));
    for (uint64_t number = sent->first; number < sent->past; number++)
        if (number & old)
            *sent_at(sent, number) = sent->items[number & (old - 1)];
}

/* Nearly all segments are whole, so a division mostly finds the record. It never overshoots. */
uint64_t sent_find(const SentSegments *sent, uint64_t sequence, uint32_t mss)
{
    if (sent->first == sent->past || sent_at(sent, sent->first)->end > sequence)
        return sent->first;
    uint64_t low = lesser(sent->first + 1 + (sequence - sent_at(sent, sent->first)->end) / mss, sent->past - 1);
    if (sent_at(sent, low)->end > sequence)
        return low;
    uint64_t high = sent->past;
    while (low < high) {
        uint64_t middle = low + (high - low) / 2;
        if (sent_at(sent, middle)->end > sequence)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}
