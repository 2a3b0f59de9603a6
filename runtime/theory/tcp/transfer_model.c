/* Pages take the time of Below's round-trip model. Loss slows them, and endless transfers, by the square-root law and
 * the timeouts of Padhye, Firoiu, Towsley and Kurose (1998), "Modeling TCP throughput". */
#include "transfer_model.h"

#include <orrery/packet.h>

#include <math.h>

/* The seconds that timeouts add to each segment. A loss brings one if the window is too small for three duplicates. */
static double timeout_seconds(const Habits *habits, double round_trip, double loss, double window)
{
    double timeout = fmax(habits->rto_min, 2 * round_trip);
    return loss * fmin(1, fmax(3 / window, 3 * sqrt(3 * loss / 8))) * timeout * (1 + 32 * loss * loss) / (1 - loss);
}

/* The square of the round trips that each segment takes in congestion avoidance. */
static double avoidance(const Habits *habits, double loss)
{
    return page_segments_per_step(&habits->page) * loss / 1.5;
}

static double page_time_under(const ModelledTransfer *transfer, double round_trip, double loss)
{
    const Habits *habits = transfer->habits;
    double time = transfer->drawn_time + transfer->slope * (round_trip - transfer->drawn_at);
    if (loss < 1e-12)
        return time;
    bool is_pipelined = habits->page.application == PAGE_HTTP11;
    double segments = habits->volume.data_packets, connections = is_pipelined ? 1 : habits->page.objects;
    double held_back = segments * round_trip, window = segments / fmax(transfer->slope, 1);
    return sqrt(time * time + held_back * held_back * avoidance(habits, loss)) +
           segments * timeout_seconds(habits, round_trip, loss, window) +
           connections * habits->rto_initial * loss / (1 - loss);
}

static double page_cycle(const ModelledTransfer *transfer, double round_trip, double loss)
{
    return transfer->habits->off_time + transfer->server_time + page_time_under(transfer, round_trip, loss);
}

/* The receiver's window and the loss each set a limit; a fourth-power mean rounds the corner between them. */
static double segment_cycle(const ModelledTransfer *transfer, double round_trip, double loss)
{
    const Habits *habits = transfer->habits;
    double window = fmax(floor(habits->page.window / habits->page.mss), 1);
    double rounds = sqrt(hypot(1 / (window * window), avoidance(habits, loss)));
    double sending = 8 * (habits->page.mss + ORR_TCP_HEADER_BYTES) / habits->client_rate;
    double acknowledging = 8 * ORR_TCP_HEADER_BYTES * (habits->page.delayed_ack ? 0.5 : 1) / habits->upload_rate;
    return fmax(
        fmax((round_trip + habits->page.jitter / 2) * rounds + timeout_seconds(habits, round_trip, loss, window),
             sending),
        acknowledging);
}

typedef double Cycle(const ModelledTransfer *transfer, double round_trip, double loss);

static Pace pace_of(const ModelledTransfer *transfer, Cycle *cycle, double count, double loss)
{
    double round_trip = transfer->round_trip, time = cycle(transfer, round_trip, loss);
    double later = 0.1 * round_trip, worse = (0.1 * loss + 1e-7) * (1 - loss);
    return (Pace){count / time, (cycle(transfer, round_trip + later, loss) / time - 1) / later,
                  (cycle(transfer, round_trip, loss + worse) / time - 1) / worse};
}

static void draw_page_time(ModelledTransfer *transfer, double rate)
{
    const Habits *habits = transfer->habits;
    double round_trip = transfer->drawn_at = transfer->round_trip;
    PagePath path = {round_trip, rate, habits->upload_rate}, longer = {1.1 * round_trip, rate, habits->upload_rate};
    transfer->drawn_time = page_seconds(&habits->page, &habits->volume, path);
    transfer->slope =
        (page_seconds(&habits->page, &habits->volume, longer) - transfer->drawn_time) / (0.1 * round_trip);
    if (transfer->free_time == 0) {
        transfer->free_time = transfer->drawn_time;
        transfer->free_round_trip = round_trip;
    }
}

void transfer_adjust(ModelledTransfer *transfer, const PathCondition *down, const PathCondition *up)
{
    const Habits *habits = transfer->habits;
    if (!(down->survival * up->survival > 0)) {
        transfer->pages = transfer->segments = (Pace){0};
        transfer->page_time = NAN;
        return;
    }
    double segment = 8 * (habits->page.mss + ORR_TCP_HEADER_BYTES), header = 8 * ORR_TCP_HEADER_BYTES;
    double slowest = fmax(down->slowest, 1 / habits->client_rate), loss = fmin(1 - down->survival, 1 - 1e-9);
    double storing =
        segment * (down->per_bit + 1 / habits->client_rate) + header * (up->per_bit + 1 / habits->upload_rate);
    transfer->round_trip = fmax(down->delay + up->delay + storing, 1e-9);
    if (transfer->bulk > 0)
        transfer->segments = pace_of(transfer, segment_cycle, transfer->bulk, loss);
    if (transfer->clients == 0)
        return;
    /* The page model counts the slowest line's time itself. */
    transfer->round_trip = fmax(transfer->round_trip - segment * slowest, 1e-9);
    if (fabs(transfer->round_trip - transfer->drawn_at) > 0.1 * transfer->drawn_at)
        draw_page_time(transfer, 1 / slowest);
    transfer->slowest = slowest;
    transfer->rounds =
        sqrt(pow(fmax(transfer->slope, 1), 2) + pow(habits->volume.data_packets, 2) * avoidance(habits, loss));
    transfer->pages = isinf(habits->off_time) ? (Pace){0} : pace_of(transfer, page_cycle, transfer->clients, loss);
    transfer->network_time = page_time_under(transfer, transfer->round_trip, loss);
    transfer->page_time = transfer->network_time + transfer->server_time;
}

PortLoad transfer_load(const ModelledTransfer *transfer, bool is_down)
{
    const Habits *habits = transfer->habits;
    const PageVolume *volume = &habits->volume;
    double pages = transfer->pages.rate, header = ORR_TCP_HEADER_BYTES;
    double segments = transfer->segments.rate * (!is_down && habits->page.delayed_ack ? 0.5 : 1);
    double page_bits = 8 * pages * (is_down ? volume->bytes_down : volume->bytes_up);
    double bulk_bits = 8 * segments * (header + (is_down ? habits->page.mss : 0));
    double packets = pages * (is_down ? volume->packets_down : volume->packets_up) + segments;
    PortLoad load = {{
        [LOAD_BITS] = page_bits + bulk_bits,
        [LOAD_PACKETS] = packets,
        [LOAD_BARE_PACKETS] =
            packets - (is_down ? pages * volume->data_packets + segments : pages * volume->request_packets),
        [LOAD_BULK_BITS] = bulk_bits,
        [LOAD_BY_DELAY] = page_bits * transfer->pages.by_delay + bulk_bits * transfer->segments.by_delay,
    }};
    if (!is_down)
        return load;
    load.of[LOAD_REPAIRED_BITS] = load.of[LOAD_BITS];
    load.of[LOAD_BY_LOSS] = page_bits * transfer->pages.by_loss + bulk_bits * transfer->segments.by_loss;
    if (pages == 0)
        return load;
    load.of[LOAD_PAGE_BITS] = page_bits;
    load.of[LOAD_DOWNLOADS] = pages * transfer->free_time;
    load.of[LOAD_IN_FLIGHT] = page_bits * transfer->free_time / transfer->rounds;
    /* In slow start each ACK releases two segments, so a window leaves at twice the rate of the slowest line. */
    load.of[LOAD_BURSTS] = page_bits * transfer->slowest / 2;
    load.of[LOAD_CLIENTS] = transfer->clients;
    load.of[LOAD_PAYLOAD] = transfer->clients * 8 * habits->page.objects * habits->page.object_size;
    load.of[LOAD_READING_RATE] = transfer->clients / habits->off_time;
    load.of[LOAD_CLIENT_PACE] = transfer->clients / habits->client_rate;
    load.of[LOAD_ROUND_TRIP] = transfer->clients * transfer->free_round_trip;
    return load;
}
