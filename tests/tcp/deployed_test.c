/* Byte counting, PRR, RACK-TLP, HyStart++, pacing, DCTCP and the samples of the module API, on the scripted path.
 * Expected values are worked out from the RFCs. The server has the request at 150 ms, and a round trip takes 100 ms. */
#include "tcp/path.h"

#define RUN(...) run_path((Path){__VA_ARGS__})

/* The server's data segments that were sent in [from, past). */
static unsigned sent_between(const Path *path, OrrTime from, OrrTime past)
{
    unsigned count = 0;
    for (OrrTime time = from; time < past; time++)
        count += segments_sent_at(path, time);
    return count;
}

/* A line that takes `each` ms for a data segment, with a queue before it. */
typedef struct {
    OrrTime each, free_at;
    OrrTime marks_above; /* a wait; 0 for none */
} Line;

static void cross_line(Path *path, Crossing *crossing)
{
    Line *line = path->context;
    if (!segment_number(crossing))
        return;
    OrrTime wait = line->free_at > crossing->sent ? line->free_at - crossing->sent : 0;
    line->free_at = crossing->sent + wait + line->each;
    crossing->arrives = line->free_at + ONE_WAY;
    crossing->marked = line->marks_above && wait > line->marks_above;
}

#define OVER_LINE(...) .fate = cross_line, .context = (&(Line){__VA_ARGS__})

/* ---- Byte counting ---- */

TEST(byte_counting_doubles_the_window_under_delayed_acks)
{
    const Path *plain = RUN(.answer = 200 * MSS, .initial_window = 8, .delayed_ack = true);
    const Path *counting = RUN(.answer = 200 * MSS, .initial_window = 8, .delayed_ack = true, .byte_counting = true);
    static const unsigned by_half[] = {8, 12, 18}, doubled[] = {8, 16, 32};
    for (int round = 0; round < 3; round++) {
        assert_int_equal(segments_sent_at(plain, 150 + 100 * round), by_half[round]);
        assert_int_equal(segments_sent_at(counting, 150 + 100 * round), doubled[round]);
    }
}

/* ---- PRR ---- */

/* What went out for each ACK of the first flight, as in the RFC's tables: N is new, R is resent, and . ends an ACK. */
static const char *answers_to_first_acks(const Path *path, OrrTime first, OrrTime last)
{
    Text text = {test_arena()};
    for (OrrTime time = first; time <= last; time++) {
        for (size_t i = 0; i < path->log.count; i++)
            if (segment_number(&path->log.items[i]) && path->log.items[i].sent == time)
                text_add(&text, path->log.items[i].retransmission ? "R" : "N");
        text_add(&text, ".");
    }
    return text_string(&text);
}

/* RFC 6937, 3.1: twenty segments, of which the first is lost. Segment n's ACK comes at 250 + n ms. */
TEST(prr_sends_on_every_second_ack_where_rfc_6675_is_silent_for_half_a_window)
{
    Path path = {.answer = 200 * MSS, .initial_window = 20, .sack = true, .limited_transmit = true, .lose = {1}};
    path.fate = cross_line;
    path.context = &(Line){1};
    assert_string_equal(answers_to_first_acks(run_path(path), 252, 266), "N.N.R..........N.N.N.");
    path.prr = true;
    for (int has_sack = 0; has_sack < 2; has_sack++) {
        path.sack = has_sack;
        path.context = &(Line){1};
        assert_string_equal(answers_to_first_acks(run_path(path), 252, 266), "N.N.R..N..N..N..N..N..N.");
    }
}

static void lose_fifteen(Path *path, Crossing *crossing)
{
    cross_line(path, crossing);
    crossing->lost = segment_number(crossing) && segment_number(crossing) <= 15 && !crossing->retransmission;
}

TEST(after_a_burst_of_losses_prr_slow_starts_as_in_the_rfcs_second_example)
{
    const Path *path = RUN(.answer = 200 * MSS, .initial_window = 20, .sack = true, .limited_transmit = true,
                           .prr = true, .fate = lose_fifteen, .context = &(Line){1});
    assert_string_equal(answers_to_first_acks(path, 266, 270), "N.N.RR.RR.RR.");
}

/* ---- RACK-TLP ---- */

static void lose_second_copy_of_two(Path *path, Crossing *crossing)
{
    unsigned *copies = path->context;
    crossing->lost |= segment_number(crossing) == 2 && ++*copies == 2;
}

/* RFC 8985, 3.4: of four segments the last three are lost, and then the first repair too. */
TEST(a_probe_and_rack_repair_a_lost_tail_and_a_lost_repair_without_a_timeout)
{
    const Path *path = RUN(.answer = 4 * MSS, .initial_window = 4, .rack = true, .lose = {2, 3, 4},
                           .fate = lose_second_copy_of_two, .context = &(unsigned){0});
    assert_int_equal(copy_of(path, 4, 2)->sent, 250 + 2 * 100);
    assert_int_equal(copy_of(path, 2, 2)->sent, 550);
    assert_int_equal(copy_of(path, 3, 2)->sent, 550);
    assert_int_equal(copy_of(path, 2, 3)->sent, 650);
    assert_int_equal(path->timeouts[SERVER], 0);
    assert_int_equal(RUN(.answer = 4 * MSS, .initial_window = 4, .sack = true, .lose = {2, 3, 4})->timeouts[SERVER], 1);
}

TEST(with_fewer_than_three_later_segments_rack_waits_a_quarter_of_a_round_trip)
{
    const Path *path = RUN(.answer = 3 * MSS, .initial_window = 3, .rack = true, .lose = {2});
    assert_int_equal(copy_of(path, 2, 2)->sent, 250 + 25);
}

static void delay_two_segments(Path *path, Crossing *crossing)
{
    (void)path;
    unsigned number = segment_number(crossing);
    crossing->arrives += number == 1 || number == 30 ? 20 : 0;
}

/* The first is overtaken by one segment, which teaches RACK; the second by three, which is a loss to RFC 6675. */
TEST(once_it_has_seen_reordering_rack_resends_nothing_that_is_slightly_late)
{
    Path path = {.answer = 80 * MSS, .initial_window = 2, .sack = true, .fate = delay_two_segments};
    assert_int_equal(run_path(path)->retransmissions[SERVER], 1);
    path.rack = true;
    assert_int_equal(run_path(path)->retransmissions[SERVER], 0);
}

TEST(a_sender_that_needs_sack_gets_it_from_any_receiver)
{
    const Path *path = RUN(.variant = &bbr_variant, .client_variant = &newreno_variant, .answer = 30 * MSS,
                           .initial_window = 10, .lose = {2, 4, 6});
    assert_true(path->ends[SERVER].sack && !path->ends[CLIENT].sack);
    assert_int_equal(path->retransmissions[SERVER], 3);
    assert_int_equal(path->timeouts[SERVER], 0);
}

/* ---- HyStart++ ---- */

static double last_threshold(const Path *path)
{
    return path->ends[SERVER].congestion.threshold;
}

/* The line holds 50 segments. The round of 64 leaves a queue, so the next sees its least round trip rise by 28 ms and
 * turns cautious after 8 ACKs, at 128 + 8. What is left of that round adds 120 / 4, and four more a quarter each. */
TEST(hystart_ends_slow_start_five_rounds_after_the_round_trip_has_risen)
{
    Path path = {.answer = 3000 * MSS, .window = 2000 * MSS, .initial_window = 8, .hystart = true, OVER_LINE(2)};
    assert_near(last_threshold(run_path(path)), (136 + 30) * pow(1.25, 4) * MSS, 0.03);
    assert_exactly(last_threshold(RUN(.answer = 1000 * MSS, .window = 2000 * MSS, .hystart = true)), 2000 * MSS);
}

/* ---- Pacing ---- */

TEST(pacing_spreads_a_window_over_half_a_round_trip_in_slow_start)
{
    const Path *path = RUN(.answer = 100 * MSS, .initial_window = 5, .pacing = true);
    assert_int_equal(segments_sent_at(path, 150), 5);
    assert_int_equal(sent_between(path, 250, 350), 10);
    for (unsigned segment = 8; segment <= 15; segment++)
        assert_int_equal(copy_of(path, segment, 1)->sent - copy_of(path, segment - 1, 1)->sent, 100 / 2 / 10);
}

/* ---- The module API ---- */

typedef struct {
    Line line;
    double acked, marked, delivered, rate, least_rtt, woken_at;
} Witness;

static void start_at_fixed_pace(void *module, OrrCongestion *sender, double now)
{
    (void)module;
    if (sender->pacing_rate == 0)
        sender->wake_at = now + 0.333;
    sender->pacing_rate = 250 * MSS;
    sender->window = 60 * MSS;
}

static void witness(void *module, OrrCongestion *sender, const OrrAckSample *sample)
{
    Witness *self = module;
    (void)sender;
    self->acked += sample->acked;
    self->marked += sample->marked;
    self->delivered += sample->delivered;
    self->rate = fmax(self->rate, sample->delivery_rate);
    self->least_rtt =
        sample->rtt > 0 && sample->delivered >= MSS ? fmin(self->least_rtt, sample->rtt) : self->least_rtt;
}

static double keep_threshold(void *module, OrrCongestion *sender, OrrCongestionSignal signal, double flight)
{
    (void)module, (void)signal, (void)flight;
    return sender->threshold;
}

static void note_waking(void *module, OrrCongestion *sender, double now)
{
    (void)sender;
    ((Witness *)module)->woken_at = now;
}

static const OrrModuleClass witness_variant = {.operations = &(const OrrCongestionControl){.reduce = keep_threshold,
                                                                                           .start = start_at_fixed_pace,
                                                                                           .acknowledged = witness,
                                                                                           .wake = note_waking,
                                                                                           .counts_marks = true}};

static Witness witnessed(Path path, Line line, const Path **done)
{
    Witness *seen = arena_copy(test_arena(), &(Witness){line, .least_rtt = INFINITY}, 1, sizeof *seen);
    path.variant = &witness_variant;
    path.client_variant = &newreno_variant;
    path.answer = 200 * MSS;
    path.fate = cross_line;
    path.context = seen;
    *done = run_path(path);
    return *seen;
}

TEST(a_module_sets_the_pace_and_a_timer_and_its_samples_show_the_line)
{
    const Path *path;
    Witness seen = witnessed((Path){.lose = {70}}, (Line){5}, &path);
    assert_int_equal(sent_between(path, 150, 250), 100 / 4);
    assert_near(seen.woken_at, 0.15 + 0.333, 1e-9);
    assert_near(seen.rate, MSS / 0.005, 0.001);
    assert_near(seen.least_rtt, 0.105, 1e-9);
    assert_exactly(seen.acked, 200 * MSS + 1);
    assert_exactly(seen.delivered, 200 * MSS + 1);
}

/* ---- DCTCP ---- */

TEST(under_delayed_acks_the_sender_learns_exactly_which_bytes_were_marked)
{
    const Path *path;
    for (OrrTime wait = 20; wait < 24; wait++) {
        Witness seen = witnessed((Path){.delayed_ack = true}, (Line){5, .marks_above = wait}, &path);
        double marked = 0;
        for (size_t i = 0; i < path->log.count; i++)
            marked += path->log.items[i].marked ? path->log.items[i].header.length : 0;
        assert_true(marked > 0);
        assert_within(seen.marked, marked, 1); /* the FIN */
    }
}

static void mark_all(Path *path, Crossing *crossing)
{
    (void)path;
    crossing->marked = crossing->ecn_capable;
}

TEST(dctcp_halves_when_all_is_marked_down_to_two_segments_and_all_that_it_sends_is_ecn_capable)
{
    const Path *path =
        RUN(.variant = &dctcp_variant, .answer = 100 * MSS, .initial_window = 16, .lose = {90}, .fate = mark_all);
    static const unsigned rounds[] = {16, 8, 4, 2, 2, 2};
    for (int round = 0; round < 6; round++)
        assert_int_equal(segments_sent_at(path, 150 + 100 * round), rounds[round]);
    for (size_t i = 0; i < path->log.count; i++)
        assert_true(path->log.items[i].ecn_capable);
}

TEST(dctcp_at_the_client_alone_leaves_the_servers_data_without_ecn)
{
    const Path *path = RUN(.client_variant = &dctcp_variant, .answer = 10 * MSS, .fate = mark_all);
    assert_false(copy_of(path, 1, 1)->ecn_capable);
}
