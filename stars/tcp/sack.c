/* Selective acknowledgements: the receiver's blocks (RFC 2018) and the sender's scoreboard (RFC 6675, section 4). */
#include "internal.h"

/* Gives the new count. A range is reported only once. */
static inline unsigned add_block(const Tcp *tcp, OrrPacketHeader *header, unsigned count, const SequenceRange *range)
{
    OrrSackBlock block = {(uint32_t)(range->start - tcp->expected), (uint32_t)(range->end - tcp->expected)};
    for (unsigned i = 0; i < count; i++)
        if (header->sack[i].start == block.start)
            return count;
    header->sack[count] = block;
    return count + 1;
}

/* The ranges that changed last come first, so each is reported several times. The highest fill what room is left. */
TCP_RARE void tcp_write_sack_blocks(const Tcp *tcp, OrrPacketHeader *header)
{
    const SequenceRanges *held = &tcp->reassembly;
    const SequenceRange *range = NULL;
    unsigned count = 0, most = (unsigned)lesser(held->count, ORR_SACK_BLOCKS);
    for (unsigned i = 0; i < ORR_SACK_BLOCKS && count < most; i++) {
        uint64_t arrival = tcp->latest_arrivals[i];
        if (arrival < tcp->expected || (range && arrival >= range->start && arrival < range->end))
            continue;
        range = ranges_at(held, ranges_find(held, arrival));
        count = add_block(tcp, header, count, range);
    }
    for (uint32_t index = held->count; count < most;)
        count = add_block(tcp, header, count, ranges_at(held, --index));
    header->sack_count = count & 3U;
}

TCP_RARE bool tcp_update_scoreboard(Tcp *tcp, const OrrPacketHeader *header)
{
    ranges_drop_below(&tcp->scoreboard, tcp->unacked);
    uint64_t news = 0;
    for (unsigned i = 0; i < header->sack_count; i++) {
        SequenceRange block = tcp_sack_block(tcp, header, i);
        if (block.start < block.end)
            news += ranges_add(&tcp->scoreboard, block, &tcp->config->memory);
    }
    return news > 0;
}

/* IsLost(): three separate ranges, or more than two segments' worth, have arrived above it. */
uint64_t tcp_lost_until(const Tcp *tcp)
{
    const SequenceRanges *board = &tcp->scoreboard;
    uint64_t known = tcp->phase == TCP_SACK_TIMEOUT ? tcp->recover : tcp->unacked, above = 0;
    for (uint32_t seen = 1; seen <= board->count; seen++) {
        SequenceRange range = *ranges_at(board, board->count - seen);
        above += range.end - range.start;
        if (seen == TCP_DUPLICATE_THRESHOLD || above > (uint64_t)(TCP_DUPLICATE_THRESHOLD - 1) * tcp->mss)
            return greater(known, range.start);
    }
    return known;
}

/* SetPipe(): first copies that are not lost, among which lie at most three ranges, and retransmissions. */
TCP_RARE void tcp_set_pipe(Tcp *tcp)
{
    SequenceRange kept = {lesser(tcp_lost_until(tcp), tcp->highest), tcp->highest};
    uint64_t resent_until = greater(tcp->resent_until, tcp->unacked);
    tcp->pipe = kept.end - kept.start - ranges_overlap(&tcp->scoreboard, kept) + resent_until - tcp->unacked -
                ranges_count_below(&tcp->scoreboard, resent_until);
}

/* Rule 4 of NextSeg(): the last missing segment, once in a recovery, in case the window's tail was lost. */
static SequenceRange rescue(Tcp *tcp)
{
    const SequenceRanges *board = &tcp->scoreboard;
    SequenceRange gap = {tcp->unacked, tcp->highest};
    uint32_t below = board->count;
    if (below && ranges_at(board, below - 1)->end == gap.end)
        gap.end = ranges_at(board, --below)->start;
    if (below)
        gap.start = ranges_at(board, below - 1)->end;
    if (tcp->unacked <= tcp->rescued_until || gap.end <= tcp->resent_until)
        return (SequenceRange){0};
    tcp->rescued_until = tcp->recover;
    return (SequenceRange){gap.end - lesser(gap.end - gap.start, tcp->mss), gap.end};
}

/* NextSeg(): a lost segment, else new data, else one that is merely overtaken. */
SequenceRange tcp_choose_in_recovery(Tcp *tcp)
{
    if (!tcp_pipe_has_room(tcp))
        return (SequenceRange){0};
    SequenceRange gap = ranges_gap(&tcp->scoreboard, greater(tcp->resent_until, tcp->unacked));
    if (gap.start >= tcp_lost_until(tcp)) {
        SequenceRange fresh = tcp_fresh_segment(tcp);
        if (fresh.start < fresh.end)
            return fresh;
        if (gap.end == UINT64_MAX)
            return tcp->phase == TCP_SACK_RECOVERY ? rescue(tcp) : (SequenceRange){0};
    }
    gap.end = lesser(lesser(gap.end, tcp->highest), gap.start + tcp->mss);
    tcp->resent_until = gap.end;
    return gap;
}
