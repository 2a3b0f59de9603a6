#include "theory/page_model.h"

#include <orrery/packet.h>

#include <math.h>

/* ---- Distributions ---- */

/* Each stratum stands at its median, but the last takes what keeps the mean, which lies far out in a heavy tail. */
PageSpread page_spread(double (*cdf)(const void *law, double x), const void *law, double mean)
{
    PageSpread spread = {0};
    for (int i = 0; isfinite(mean) && i < PAGE_STRATA - 1; i++) {
        double low = 0, high = PAGE_STRATA * mean; /* by Markov's inequality */
        while (high - low > 1e-7 * mean) {
            double middle = (low + high) / 2;
            *(cdf(law, middle) >= (i + 0.5) / PAGE_STRATA ? &high : &low) = middle;
        }
        spread.offsets[i] = low - mean;
        spread.offsets[PAGE_STRATA - 1] -= low - mean;
    }
    return spread;
}

static double random_cdf(const void *law, double x)
{
    return orr_cdf(law, x);
}

PageSpread page_spread_of(const OrrRandom *random)
{
    return orr_variance(random) == 0 ? (PageSpread){0} : page_spread(random_cdf, random, orr_mean(random));
}

/* Rounds up, but not by the error that page_spread() leaves. */
static double whole_above(double count)
{
    return ceil(count - 1e-3);
}

/* ---- One page ---- */

/* One page of many, as it is added to their sums. */
typedef struct {
    const PageShape *page;
    PageVolume *sums;
    double share;
} Tally;

static double segments_of(const PageShape *page, double bytes)
{
    return fmax(1, whole_above(bytes / page->mss));
}

static void add_flights(const Tally *tally, double count, double segments)
{
    int size_class = (int)fmin(logb(segments), PAGE_FLIGHT_CLASSES - 1);
    tally->sums->flights[size_class].count += tally->share * count;
    tally->sums->flights[size_class].segments += tally->share * count * segments;
}

/* The share of a round trip over which pacing spreads a flight. At twice the window per round trip, the first takes a
 * half; later ones follow ACKs that are spread themselves, and tend to 0.7. A full window goes at 1.2 times its rate.
 */
static double paced_share(bool is_full_window)
{
    return is_full_window ? 1 / 1.2 : 0.6;
}

/* Slow start, up to the receiver's window (RFC 5681). Gives how often the sender waits, and moves `window` on. A
 * flight shares its round with those of the other `lanes`. */
static double send_segments(const Tally *tally, double segments, double lanes, double *window)
{
    const PageShape *page = tally->page;
    double largest = fmax(1, floor(page->window / page->mss)), waits = 0;
    while (segments > 0 && isfinite(segments)) {
        double flight = fmin(floor(*window), largest);
        double flights = flight < largest ? 1 : ceil(segments / largest);
        double sent = fmin(segments, flights * flight);
        segments -= sent;
        double followed = flights - (segments > 0 ? 0 : 1);
        add_flights(tally, followed, flight * lanes);
        if (page->delayed_ack && flight == 1)
            tally->sums->lone_segments += tally->share * followed;
        if (page->pacing && segments == 0 && (flights > 1 || *window > page->initial_window)) {
            double spread = paced_share(flight == largest), last = sent - followed * flight;
            add_flights(tally, spread * (last - 1) / flight, flight * lanes / spread);
        }
        waits += followed;
        *window += fmax(sent / page_segments_per_step(page), flight == 1);
    }
    return waits;
}

/* The rounds after the first that the client's own slow start takes for its requests. */
static double request_waits(const PageShape *page, double bytes, double *window)
{
    return send_segments(&(Tally){page, &(PageVolume){0}}, segments_of(page, bytes), 1, window);
}

/* The time of a connection up to the end of its first answer, or of `count` of them in turn. */
static void time_connections(Tally tally, double count, double bytes, double lanes, double *window)
{
    const PageShape *page = tally.page;
    double request = page->application == PAGE_FTP ? 0 : page->request_size, client_window = page->initial_window;
    tally.share *= count;
    tally.sums->round_trips += tally.share * (2 + request_waits(page, request, &client_window));
    tally.sums->awaited_bytes += tally.share * request;
    *window = page->initial_window;
    send_segments(&tally, segments_of(page, bytes), lanes, window);
}

static double acks_for(const PageShape *page, double segments)
{
    return page->delayed_ack ? ceil((segments + (page->initial_window == 1 && segments > 1)) / 2) : segments;
}

/* `count` times, a request of so many bytes and its answer. The answer acknowledges the request's last segment. */
static void count_exchanges(const Tally *tally, double count, double request, double answer)
{
    const PageShape *page = tally->page;
    double up = request > 0 ? segments_of(page, request) : 0, down = segments_of(page, answer);
    double share = tally->share * count, acks_down = page->delayed_ack ? floor(up / 2) : fmax(0, up - 1);
    tally->sums->request_packets += share * up;
    tally->sums->data_packets += share * down;
    tally->sums->packets_up += share * (up + acks_for(page, down));
    tally->sums->packets_down += share * (down + acks_down);
}

/* Up go the SYN and the ACKs of the server's SYN and FIN; the client's FIN rides on the ACK of the last data. */
static void count_connections(const Tally *tally, double count)
{
    tally->sums->packets_up += tally->share * count * 3;
    tally->sums->packets_down += tally->share * count * 2;
}

/* The main object comes first, and then the others are asked for at once, in a packet that carries an ACK too. */
static void add_pipelined(Tally tally, double first, double others, double size)
{
    const PageShape *page = tally.page;
    double window = 0, client_window = page->initial_window + segments_of(page, page->request_size);
    time_connections(tally, 1, first, 1, &window);
    count_connections(&tally, 1);
    count_exchanges(&tally, 1, page->request_size, first);
    if (others <= 0)
        return;
    tally.share *= fmin(1, others);
    others = fmax(1, others);
    double bytes = others * page->object_size + sqrt(others) * (size - page->object_size); /* a sum's spread */
    double requests = others * page->request_size;
    double waits = send_segments(&tally, segments_of(page, bytes), 1, &window);
    tally.sums->round_trips += tally.share * (1 + fmax(0, request_waits(page, requests, &client_window) - waits));
    tally.sums->awaited_bytes += tally.share * fmin(requests, fmax(page->mss, page->request_size));
    count_exchanges(&tally, 1, requests, bytes);
    tally.sums->packets_up -= tally.share;
}

/* After the main object the others come in waves, and the page ends with the largest of the last wave. */
static void add_parallel(Tally tally, double first, double others, int stratum)
{
    const PageShape *page = tally.page;
    double window = 0, size = page->object_size + page->size_spread.offsets[stratum];
    time_connections(tally, 1, first, 1, &window);
    count_connections(&tally, 1 + others);
    count_exchanges(&tally, 1 + others, page->request_size, first);
    double waves = whole_above(others / fmin(page->parallel, fmax(1, others)));
    if (waves < 1)
        return;
    double lanes = fmax(1, others / waves);
    int largest = (int)(PAGE_STRATA * pow((stratum + 0.5) / PAGE_STRATA, 1 / lanes));
    time_connections(tally, waves - 1, size, lanes, &window);
    time_connections(tally, 1, page->object_size + page->size_spread.offsets[largest], lanes, &window);
}

/* A control connection, on which each file takes a command and a reply of the same length. */
static void add_files(Tally tally, double files, double size)
{
    const PageShape *page = tally.page;
    double window = 0;
    time_connections(tally, files, size, 1, &window);
    tally.sums->round_trips += tally.share * (1 + files);
    tally.sums->awaited_bytes += tally.share * files * page->request_size;
    count_connections(&tally, 1 + files);
    count_exchanges(&tally, files, 0, size);
    count_exchanges(&tally, files, page->request_size, page->request_size);
    tally.sums->packets_up += tally.share; /* the control connection's FIN */
}

/* ---- The mean page ---- */

/* The count and two sizes take their strata from a Latin square, in which any two of them are independent. */
PageVolume page_volume(const PageShape *page)
{
    PageVolume sums = {0};
    Tally tally = {page, &sums, 1.0 / (PAGE_STRATA * PAGE_STRATA)};
    for (int i = 0; i < PAGE_STRATA; i++)
        for (int j = 0; j < PAGE_STRATA; j++) {
            int k = (i + 13 * j) % PAGE_STRATA;
            double objects = page->objects + page->objects_spread.offsets[i];
            double first = page->object_size + page->size_spread.offsets[j];
            if (page->application == PAGE_HTTP11)
                add_pipelined(tally, first, objects - 1, page->object_size + page->size_spread.offsets[k]);
            else if (page->application == PAGE_HTTP10)
                add_parallel(tally, first, objects - 1, k);
            else
                add_files(tally, objects, first);
        }
    double replies = page->application == PAGE_FTP ? page->request_size : 0;
    sums.bytes_down = page->objects * (page->object_size + replies) + ORR_TCP_HEADER_BYTES * sums.packets_down;
    sums.bytes_up = page->objects * page->request_size + ORR_TCP_HEADER_BYTES * sums.packets_up;
    return sums;
}

/* Below counts round trips alone (eqs. 4.8 to 4.13). With a finite rate a flight takes time to send, so the server
 * idles only for what is left of its round. The upload limits that rate too, as it carries the ACKs. */
double page_seconds(const PageShape *page, const PageVolume *volume, PagePath path)
{
    path.round_trip += page->jitter / 2;
    double sending =
        8 * fmax(volume->bytes_down / path.rate, (volume->bytes_up - volume->awaited_bytes) / path.upload_rate);
    double each = sending / volume->data_packets, idle = 0;
    for (int i = 0; i < PAGE_FLIGHT_CLASSES; i++)
        idle += fmax(0, volume->flights[i].count * (path.round_trip + each) - volume->flights[i].segments * each);
    return volume->round_trips * path.round_trip + 8 * volume->awaited_bytes / path.upload_rate + sending + idle +
           volume->lone_segments * page->ack_delay + page->objects * page->service;
}
