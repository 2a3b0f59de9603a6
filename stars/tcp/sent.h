/* A record of each segment from its first sending until the cumulative ACK passes it, in order of sequence. */
#ifndef TCP_SENT_H
#define TCP_SENT_H

#include "ranges.h"

#include <orrery/packet.h>

typedef enum { SENT_IN_FLIGHT, SENT_LOST, SENT_DELIVERED } SentFate;

/* All but `end` and `length` are of its latest copy. */
typedef struct {
    uint64_t end; /* past its last number */
    OrrTime at;
    uint64_t delivered;      /* what the connection had delivered by then, */
    OrrTime delivered_at;    /* when it learnt of the last of that, */
    OrrTime interval_start;  /* and when that was sent */
    uint64_t earlier, later; /* RACK's list of those in flight, by their numbers; 0 at its ends */
    uint32_t order;          /* counts all copies sent, and may wrap */
    uint16_t length;         /* a FIN counts as 1 */
    uint8_t fate;
    bool repeated : 1, application_limited : 1;
} SentSegment;

/* A ring. Records are numbered from 1, and those from `first` up to `past` exist. */
typedef struct {
    SentSegment *items;
    uint64_t capacity; /* 0 or a power of two */
    uint64_t first, past;
} SentSegments;

void sent_grow(SentSegments *sent, const RangeMemory *memory);
/* The first record that ends after `sequence`, or `past` if none does. None is longer than `mss` and a FIN. */
uint64_t sent_find(const SentSegments *sent, uint64_t sequence, uint32_t mss);

static inline SentSegment *sent_at(const SentSegments *sent, uint64_t number)
{
    return &sent->items[number & (sent->capacity - 1)];
}

/* Gives the number of a new last record, which the caller fills in. */
static inline uint64_t sent_append(SentSegments *sent, const RangeMemory *memory)
{
    if (sent->past - sent->first == sent->capacity)
        sent_grow(sent, memory);
    return sent->past++;
}

static inline SequenceRange sent_range(const SentSegment *segment)
{
    return (SequenceRange){segment->end - segment->length, segment->end};
}

static inline bool sent_before(uint32_t order, uint32_t other)
{
    return order - other > UINT32_MAX / 2;
}

#endif
