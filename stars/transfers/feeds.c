/* Starts a host's planned transfers when their time comes. */
#include "transfers.h"

#include <math.h>

static uint32_t receiver_in(const TransferHost *self, const OrrTransferRow *row)
{
    return (uint32_t)orr_symbol_number(self, "address", row->to);
}

static void check_route(TransferHost *self, uint32_t to)
{
    if (to == address_of(self) || !check_journey(self, "address", (Journey){self->first_stop, to, true}).block)
        return;
    const TransferHost *receiver = self->network->at[to];
    check_journey(self, "address", (Journey){receiver->first_stop, address_of(self)});
}

void feeds_check_routes(void *star)
{
    TransferHost *self = star;
    for (size_t i = 0; i < self->feeds.count; i++) {
        const TransferFeed *feed = &self->feeds.items[i];
        for (size_t row = 0; row < feed->rows.count; row++)
            check_route(self, receiver_in(self, feed->rows.items[row]));
        if (feed->receiver_count)
            check_route(self, feed->receivers[0]);
    }
}

static void wake_at(TransferHost *self, const TransferFeed *feed, OrrTime time)
{
    if (time != ORR_NEVER)
        orr_wake_after(&self->arrivals, time - orr_now(self), (OrrTag){(uint64_t)(feed - self->feeds.items)});
}

static void await_row(TransferHost *self, const TransferFeed *feed)
{
    if (feed->next_row < feed->rows.count)
        wake_at(self, feed, orr_ticks(self, feed->rows.items[feed->next_row]->start));
}

static void await_arrival(TransferHost *self, TransferFeed *feed, OrrTime after)
{
    OrrTime time = orr_time_add(after, orr_ticks(self, feed->mean_gap * stream_exponential(&feed->gaps)));
    if (time < orr_ticks(self, feed->traffic->stop))
        wake_at(self, feed, time);
}

void feeds_start(TransferHost *self)
{
    for (size_t i = 0; i < self->feeds.count; i++) {
        TransferFeed *feed = &self->feeds.items[i];
        if (feed->rows.count)
            await_row(self, feed);
        else if (isinf(feed->mean_gap))
            wake_at(self, feed, orr_ticks(self, feed->traffic->start));
        else
            await_arrival(self, feed, orr_ticks(self, feed->traffic->start));
    }
}

static uint16_t usual_class(const TransferHost *self, const TransferFeed *feed)
{
    return (uint16_t)(feed->traffic->job_class.number ? feed->traffic->job_class : self->job_class).number;
}

static void start_row(TransferHost *self, TransferFeed *feed)
{
    const OrrTransferRow *row = feed->rows.items[feed->next_row++];
    uint16_t job_class = (uint16_t)orr_symbol_number(self, "job_class", row->job_class);
    transfer_start(self, (TransferOrder){receiver_in(self, row), job_class ? job_class : usual_class(self, feed),
                                         variant_named(self, row->tcp, self->host.variants.count - 1), row->size,
                                         orr_ticks(self, row->stop)});
    await_row(self, feed);
}

/* It draws even where it has no choice, which tells the engine that this host's results are random. */
static void start_arrival(TransferHost *self, TransferFeed *feed)
{
    uint32_t to = address_of(self);
    while (to == address_of(self))
        to = feed->receivers[(size_t)(orr_uniform(&self->choice) * (double)feed->receiver_count)];
    double size = orr_draw(&feed->size);
    transfer_start(self, (TransferOrder){to, usual_class(self, feed), self->host.variants.count - 1, size,
                                         isinf(size) ? orr_ticks(self, feed->traffic->stop) : ORR_NEVER});
    await_arrival(self, feed, orr_now(self));
}

void feeds_deliver(void *star, OrrTag feed)
{
    TransferHost *self = star;
    TransferFeed *due = &self->feeds.items[feed.number];
    (due->rows.count ? start_row : start_arrival)(self, due);
}
