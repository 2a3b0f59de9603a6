/* Cuts pages into the flights of slow start, with no loss. */
#include "theory/tfa/flights.h"

#include <orrery/packet.h>

#include <math.h>

static double window_segments(const PageShape *page)
{
    return fmax(1, floor(page->window / page->mss));
}

static OrrTfaTransactions flight_of(const PageShape *page, PageDirection direction, double share, double segments)
{
    double acks = page->delayed_ack ? segments / 2 : segments;
    if (direction == TO_SERVER)
        return (OrrTfaTransactions){share, acks * ORR_TCP_HEADER_BYTES, acks};
    return (OrrTfaTransactions){share, segments * (page->mss + ORR_TCP_HEADER_BYTES), segments};
}

OrrTfaTransactions window_flight(const PageShape *page, PageDirection direction)
{
    return flight_of(page, direction, 1, window_segments(page));
}

static void add_transfer(const PageShape *page, PageDirection direction, double share, double bytes,
                         SizeClasses *flights)
{
    double left = bytes / page->mss, largest = window_segments(page);
    double window = fmin(page->initial_window, largest);
    while (window < largest && window < left) {
        size_classes_add(flights, flight_of(page, direction, share, window));
        left -= window;
        window = fmin(largest, ceil(window * (1 + 1 / page_segments_per_step(page))));
    }
    double whole = floor(left / window);
    size_classes_add(flights, flight_of(page, direction, share * whole, window));
    size_classes_add(flights, flight_of(page, direction, share, left - whole * window));
}

/* Handshakes, requests and the headers of short segments go as single packets, of the size that makes up the volume. */
static void add_rest(const PageShape *page, PageDirection direction, SizeClasses *flights)
{
    PageVolume volume = page_volume(page);
    double bytes = direction == TO_CLIENT ? volume.bytes_down : volume.bytes_up;
    double packets = direction == TO_CLIENT ? volume.packets_down : volume.packets_up;
    for (size_t i = 0; i < SIZE_CLASSES; i++) {
        bytes -= flights->sums[i].bytes;
        packets -= flights->sums[i].packets;
    }
    if (bytes > 0 && packets > 0)
        size_classes_add(flights, (OrrTfaTransactions){packets, bytes / packets, 1});
}

void page_flights(const PageShape *page, const Atoms *objects, const Atoms *sizes, PageDirection direction,
                  SizeClasses *flights)
{
    for (size_t j = 0; j < sizes->count; j++) {
        if (page->application != PAGE_HTTP11) {
            add_transfer(page, direction, page->objects * sizes->shares[j], sizes->values[j], flights);
            continue;
        }
        for (size_t i = 0; i < objects->count; i++) {
            double bytes = sum_like(objects->values[i], sizes->values[j], page->object_size);
            add_transfer(page, direction, objects->shares[i] * sizes->shares[j], bytes, flights);
        }
    }
    add_rest(page, direction, flights);
}
