/* A scripted path between two TCP ends. */
#include "path.h"

#include "kernel/sampler.h"
#include "tcp/prediction.h"

#include <string.h>

#define MOST_SEGMENTS 200000
#define STATE_BYTES 256

typedef struct {
    size_t crossing; /* in the log */
    OrrTime time;
} Arrival;

typedef struct {
    Path *path;
    VECTOR(Arrival) arrivals;
    bool *reached[2]; /* for each number, whether some segment has brought it to that end */
    uint64_t checked[2];
    bool answered;
} Trip;

/* Memory from the test's arena, with its size in front so that it can grow. */
static void *resize(void *arena, void *memory, size_t count, size_t size)
{
    size_t *block = arena_alloc(arena, 1, sizeof(size_t) + count * size);
    block[0] = count * size;
    if (memory)
        memcpy(block + 1, memory, ((size_t *)memory)[-1]);
    return block + 1;
}

unsigned segment_number(const Crossing *crossing)
{
    bool is_data = crossing->from == SERVER && crossing->header.length;
    return is_data ? (unsigned)((crossing->header.sequence - 1) / MSS + 1) : 0;
}

const Crossing *copy_of(const Path *path, unsigned segment, unsigned copy)
{
    for (size_t i = 0; i < path->log.count; i++)
        if (segment_number(&path->log.items[i]) == segment && --copy == 0)
            return &path->log.items[i];
    fail_msg("segment %u was not sent that often", segment);
    return NULL;
}

unsigned segments_sent_at(const Path *path, OrrTime time)
{
    unsigned count = 0;
    for (size_t i = 0; i < path->log.count; i++)
        count += segment_number(&path->log.items[i]) && path->log.items[i].sent == time;
    return count;
}

static void launch(Trip *trip, Crossing crossing)
{
    Path *path = trip->path;
    for (size_t i = 0; i < sizeof path->lose / sizeof *path->lose; i++)
        crossing.lost |= path->lose[i] && path->lose[i] == segment_number(&crossing) && !crossing.retransmission;
    if (path->fate)
        path->fate(path, &crossing);
    if (!crossing.lost)
        PUSH(test_arena(), trip->arrivals, ((Arrival){path->log.count, crossing.arrives}));
    if (crossing.copy_arrives)
        PUSH(test_arena(), trip->arrivals, ((Arrival){path->log.count, crossing.copy_arrives}));
    PUSH(test_arena(), path->log, crossing);
    assert_true(path->log.count < MOST_SEGMENTS);
}

static void transmit(Trip *trip, int end)
{
    Path *path = trip->path;
    Tcp *tcp = &path->ends[end];
    TcpSegment segment;
    while (tcp_next(tcp, path->now, &segment)) {
        Crossing crossing = {.from = end,
                             .sent = path->now,
                             .arrives = path->now + ONE_WAY,
                             .retransmission = segment.retransmission,
                             .ecn_capable = segment.ecn_capable,
                             .window = tcp->congestion.window,
                             .threshold = tcp->congestion.threshold};
        tcp_write_header(tcp, &segment, &crossing.header);
        assert_true(segment.length <= MSS);
        assert_true(!segment.length || segment.sequence + segment.length <= tcp->unacked + path->window);
        path->retransmissions[end] += segment.retransmission;
        launch(trip, crossing);
    }
}

static void check_claims(Trip *trip, int end, const OrrPacketHeader *header)
{
    const Path *path = trip->path;
    assert_true(header->sequence + header->length <= 2 + (end == CLIENT ? path->answer : path->request));
    memset(trip->reached[end] + header->sequence, true, header->length);
    uint64_t received = tcp_received(&path->ends[end]);
    assert_true(received >= trip->checked[end]);
    while (trip->checked[end] < received)
        assert_true(trip->reached[end][++trip->checked[end]]);
    for (unsigned i = 0; i < header->sack_count; i++) {
        assert_true(header->sack[i].start > 0 && header->sack[i].start < header->sack[i].end);
        assert_true(trip->reached[!end][header->ack + header->sack[i].start] ||
                    path->ends[!end].peer_fin == header->ack + header->sack[i].start);
    }
}

/* The tracker's running sums are those of its records, which follow each other up to the last number sent. */
static void check_records(const Tcp *tcp)
{
    const TcpTracker *tracker = tcp->tracker;
    uint64_t bytes[SENT_DELIVERED + 1] = {0}, sacked = 0, end = tcp->highest, listed = 0;
    for (uint64_t number = tracker->sent.past; number-- > tracker->sent.first;) {
        const SentSegment *segment = sent_at(&tracker->sent, number);
        assert_true(segment->end == end && segment->end > tcp->unacked);
        end -= segment->length;
        bytes[segment->fate] += segment->length;
        sacked += segment->fate == SENT_DELIVERED;
    }
    for (uint64_t number = tracker->rack.oldest; number; number = sent_at(&tracker->sent, number)->later)
        listed += sent_at(&tracker->sent, number)->length;
    assert_int_equal(tracker->undelivered, bytes[SENT_IN_FLIGHT] + bytes[SENT_LOST]);
    assert_int_equal(tracker->rack.lost, bytes[SENT_LOST]);
    assert_int_equal(tracker->sacked, sacked);
    assert_int_equal(listed, tcp->config->rack ? bytes[SENT_IN_FLIGHT] : 0);
    if (tcp->sack && tcp_established(tcp))
        assert_int_equal(tracker->delivered + tracker->undelivered, tcp->highest - 1);
}

/* What header prediction makes of a segment, on a copy of its connection. */
typedef struct {
    bool applies;
    Tcp tcp;
    _Alignas(double) unsigned char state[STATE_BYTES];
    VECTOR(Crossing) sent;
} Forecast;

static void foresee_sending(Forecast *forecast, const TcpSegment *segment)
{
    Crossing crossing = {.ecn_capable = segment->ecn_capable};
    tcp_write_calm_header(&forecast->tcp, segment, &crossing.header);
    PUSH(test_arena(), forecast->sent, crossing);
}

static void foresee(Forecast *forecast, const Tcp *real, const Crossing *crossing, OrrTime now)
{
    Tcp *tcp = memcpy(&forecast->tcp, real, sizeof *real);
    tcp->congestion.state = memcpy(forecast->state, real->congestion.state, STATE_BYTES);
    TcpSegment segment;
    if (!tcp_is_calm(tcp))
        return;
    assert_true(tcp_deadline(tcp) == tcp_calm_deadline(tcp));
    if (!crossing->marked && tcp_is_next_data(tcp, &crossing->header)) {
        forecast->applies = true;
        if (tcp_take_next_data(tcp, &crossing->header, now, &segment))
            foresee_sending(forecast, &segment);
    } else if (tcp_is_plain_ack(tcp, &crossing->header)) {
        forecast->applies = true;
        tcp_take_plain_ack(tcp, &crossing->header, now);
        while (tcp_next_whole(tcp, now, &segment))
            foresee_sending(forecast, &segment);
        while (tcp_is_at_last_segment(tcp) && tcp_has_unsent(tcp) && tcp_next(tcp, now, &segment))
            foresee_sending(forecast, &segment);
    }
}

/* `first` is the place in the log of the first segment that was really sent. */
static void check_forecast(Path *path, Forecast *forecast, const Tcp *real, size_t first)
{
    path->predicted++;
    assert_memory_equal(forecast->state, real->congestion.state, STATE_BYTES);
    forecast->tcp.congestion.state = real->congestion.state;
    assert_memory_equal(&forecast->tcp, real, sizeof *real);
    assert_true(tcp_is_calm(real));
    assert_int_equal(forecast->sent.count, path->log.count - first);
    for (size_t i = 0; i < forecast->sent.count; i++) {
        const Crossing *foreseen = &forecast->sent.items[i], *sent = &path->log.items[first + i];
        assert_memory_equal(&foreseen->header, &sent->header, sizeof sent->header);
        assert_int_equal(foreseen->ecn_capable, sent->ecn_capable);
    }
}

static void deliver(Trip *trip, Crossing crossing)
{
    Path *path = trip->path;
    int end = !crossing.from;
    Tcp *tcp = &path->ends[end];
    if (tcp->failed)
        return;
    Forecast forecast = {0};
    foresee(&forecast, tcp, &crossing, path->now);
    size_t first_sent = path->log.count;
    tcp_receive(tcp, &crossing.header, crossing.marked, path->now);
    check_claims(trip, end, &crossing.header);
    if (end == SERVER && !trip->answered && tcp_received(tcp) == path->request) {
        trip->answered = true;
        tcp_write(tcp, path->answer, path->now);
    }
    if (end == CLIENT && !path->completed && tcp_received(tcp) == path->answer)
        path->completed = path->now;
    if (end == CLIENT ? path->completed != 0 : tcp_peer_closed(tcp))
        tcp_close(tcp);
    transmit(trip, end);
    if (tcp->tracked)
        check_records(tcp);
    bool has_owner_acted = tcp->end != forecast.tcp.end || tcp->closing != forecast.tcp.closing;
    if (forecast.applies && !has_owner_acted)
        check_forecast(path, &forecast, tcp, first_sent);
}

static bool step(Trip *trip)
{
    Path *path = trip->path;
    int due = tcp_deadline(&path->ends[SERVER]) < tcp_deadline(&path->ends[CLIENT]) ? SERVER : CLIENT;
    Arrival *first = NULL, *past = trip->arrivals.items + trip->arrivals.count;
    for (Arrival *arrival = trip->arrivals.items; arrival < past; arrival++)
        if (!first || arrival->time < first->time)
            first = arrival;
    if (first && first->time < tcp_deadline(&path->ends[due])) {
        Arrival arrival = *first;
        memmove(first, first + 1, (size_t)(past - first - 1) * sizeof *first);
        trip->arrivals.count--;
        path->now = arrival.time;
        deliver(trip, path->log.items[arrival.crossing]);
        return true;
    }
    if (tcp_deadline(&path->ends[due]) == ORR_NEVER)
        return false;
    path->now = tcp_deadline(&path->ends[due]);
    path->timeouts[due] += tcp_expire(&path->ends[due], path->now);
    transmit(trip, due);
    return true;
}

/* A built-in module has its defaults, and a test's own gets the path's context. */
static void *module_of(const Path *path, const OrrModuleClass *variant)
{
    static Cubic cubic = {.c = 0.4, .beta = 0.7, .fast_convergence = true};
    static Dctcp dctcp = {.g = 1 / 16.0, .initial_alpha = 1};
    static RandomSampler cruising = {.constant = 2, .high = 2};
    static Bbr bbr = {.window_gain = 2, .probe_interval = 10, .probe_time = 0.2, .first_phase.sampler = &cruising};
    if (variant == &cubic_variant)
        return &cubic;
    return variant == &dctcp_variant ? (void *)&dctcp : variant == &bbr_variant ? (void *)&bbr : path->context;
}

static const TcpConfig *configure(const Path *path, int end)
{
    const OrrModuleClass *variant = end == CLIENT && path->client_variant ? path->client_variant : path->variant;
    TcpConfig *config = arena_alloc(test_arena(), 1, sizeof *config);
    *config = (TcpConfig){.control = *(const OrrCongestionControl *)(variant ? variant : &newreno_variant)->operations,
                          .module = module_of(path, variant),
                          .seconds_per_tick = 1e-3,
                          .rto_initial = 1000,
                          .rto_min = 200,
                          .ack_delay = path->delayed_ack ? 40 : 0,
                          .mss = MSS,
                          .window = path->window,
                          .initial_window = path->initial_window ? path->initial_window : 1,
                          .sack = path->sack,
                          .limited_transmit = path->limited_transmit,
                          .byte_counting = path->byte_counting,
                          .hystart = path->hystart,
                          .prr = path->prr,
                          .rack = path->rack,
                          .pacing = path->pacing,
                          .memory = {resize, test_arena()}};
    tcp_complete_config(config);
    return config;
}

Path *run_path(Path given)
{
    Path *path = arena_alloc(test_arena(), 1, sizeof *path);
    *path = given;
    path->request = path->request ? path->request : 100;
    path->window = path->window ? path->window : 64 * MSS;
    Trip trip = {.path = path};
    for (int end = CLIENT; end <= SERVER; end++) {
        tcp_open(&path->ends[end], configure(path, end), arena_alloc(test_arena(), 1, STATE_BYTES), path->ecn);
        trip.reached[end] = arena_alloc(test_arena(), 1, 3 + (end == CLIENT ? path->answer : path->request));
    }
    tcp_connect(&path->ends[CLIENT]);
    tcp_write(&path->ends[CLIENT], path->request, 0);
    transmit(&trip, CLIENT);
    while (step(&trip))
        continue;
    return path;
}
