/* The sending side of a router's port. */
#include "port_line.h"

#include <orrery/changes.h>

static bool captures(const PortLine *line)
{
    return line->pcap && *line->pcap;
}

void port_line_setup(void *star, PortLine *line, double rate, const char *stream)
{
    line->pace = orr_pace(star, rate);
    line->seconds_per_tick = orr_seconds(star, 1);
    line->errors = orr_stream(star, stream);
    line->star = star;
    line->steady_until = orr_first_change(star, orr_block(star), NULL);
}

void port_line_start(void *star, PortLine *line)
{
    if (captures(line))
        line->capture = capture_open(star, line->pcap);
}

bool port_line_is_plain(const PortLine *line)
{
    return line->framing == ORR_FRAMING_NONE && line->error_rate == 0 && !captures(line);
}

void port_line_settle(PortLine *line, OrrTime now)
{
    if (!line->uncounted)
        return;
    OrrTime until = now < line->free_at ? now : line->free_at;
    orr_count(&line->busy, (double)(until - line->counted_until) * line->seconds_per_tick);
    line->counted_until = until;
    if (until == line->free_at) {
        orr_count(&line->packets, 1);
        orr_count(&line->bits, 8 * line->size);
        line->uncounted = false;
    }
}

__attribute__((noinline)) static void follow_changes(PortLine *line, OrrTime now)
{
    void *star = line->star;
    line->steady_until = ORR_NEVER;
    double rate = orr_block_number_at(star, orr_block(star), "rate", now, &line->steady_until);
    line->pace.ticks_per_byte = orr_pace(star, rate).ticks_per_byte;
    line->error_rate = orr_block_number_at(star, orr_block(star), "error_rate", now, &line->steady_until);
}

bool port_line_transmit(PortLine *line, const OrrParticle *packet, OrrTime now)
{
    if (now >= line->steady_until)
        follow_changes(line, now);
    port_line_settle(line, now);
    line->free_at = orr_time_add(now, orr_pace_time(&line->pace, orr_framed_bytes(line->framing, packet->size)));
    line->uncounted = true;
    line->size = packet->size;
    line->counted_until = now;
    if (line->capture)
        capture_write(line->capture, packet, now);
    if (line->error_rate == 0 || orr_uniform(&line->errors) >= line->error_rate)
        return true;
    orr_count(&line->corrupted, 1);
    return false;
}
