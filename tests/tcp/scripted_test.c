/* TCP alone, with scripted losses. Expected times and windows are worked out from the RFCs, for a round trip of
 * 100 ms: the server has the request at 150 ms, and sends a window every 100 ms from then on. */
#include "tcp/path.h"

#define RUN(...) run_path((Path){__VA_ARGS__})

static void assert_closed(const Path *path)
{
    assert_true(path->completed > 0);
    for (int end = CLIENT; end <= SERVER; end++)
        assert_true(tcp_finished(&path->ends[end]) && !path->ends[end].failed);
}

/* Loses the first few segments from one end whose control bits include these. */
typedef struct {
    int from;
    unsigned control, count;
} Victims;

static void lose_victims(Path *path, Crossing *crossing)
{
    Victims *victims = path->context;
    if (crossing->from == victims->from && (crossing->header.control & victims->control) == victims->control &&
        victims->count) {
        victims->count--;
        crossing->lost = true;
    }
}

#define LOSING(...)                             \
    .fate = lose_victims, .context = &(Victims) \
    {                                           \
        __VA_ARGS__                             \
    }

TEST(a_small_page_takes_a_handshake_a_request_an_answer_and_a_release)
{
    const Path *path = RUN(.answer = 500);
    enum { SYN = ORR_TCP_SYN, ACK = ORR_TCP_ACK, PSH = ORR_TCP_PSH, FIN = ORR_TCP_FIN };
    static const struct {
        int from;
        unsigned control;
        uint64_t sequence, ack, length;
    } expected[] = {{CLIENT, SYN, 0, 0, 0},           {SERVER, SYN | ACK, 0, 1, 0},
                    {CLIENT, ACK, 1, 1, 0},           {CLIENT, ACK | PSH, 1, 1, 100},
                    {SERVER, ACK | PSH, 1, 101, 500}, {CLIENT, ACK | FIN, 101, 501, 0},
                    {SERVER, ACK | FIN, 501, 102, 0}, {CLIENT, ACK, 102, 502, 0}};
    assert_int_equal(path->log.count, 8);
    for (size_t i = 0; i < 8; i++) {
        const Crossing *got = &path->log.items[i];
        assert_int_equal(got->from, expected[i].from);
        assert_int_equal(got->header.control, expected[i].control);
        assert_int_equal(got->header.sequence, expected[i].sequence);
        assert_int_equal(got->header.ack, expected[i].ack);
        assert_int_equal(got->header.length, expected[i].length);
    }
    assert_closed(path);
}

TEST(slow_start_doubles_each_round_trip_up_to_the_receivers_window)
{
    const Path *path = RUN(.answer = 200 * MSS, .window = 20 * MSS + 500);
    static const unsigned rounds[] = {1, 2, 4, 8, 16, 20, 20};
    for (int round = 0; round < 7; round++)
        assert_int_equal(segments_sent_at(path, 150 + 100 * round), rounds[round]);
}

TEST(a_lost_syn_is_sent_again_after_one_second_then_two_more)
{
    const Path *path = RUN(.answer = 10 * MSS, .initial_window = 10, LOSING(CLIENT, ORR_TCP_SYN, 2));
    assert_int_equal(path->log.items[1].sent, 1000);
    assert_int_equal(path->log.items[2].sent, 3000);
    assert_int_equal(path->completed, 3200);
    assert_closed(path);
}

TEST(after_a_lost_syn_ack_the_window_is_one_segment_and_the_timeout_three_seconds)
{
    /* The client's second SYN arrives just as the server's own timer expires, and each draws a SYN-ACK. */
    const Path *path = RUN(.answer = 10 * MSS, .initial_window = 10, .lose = {1}, LOSING(SERVER, ORR_TCP_SYN, 1));
    assert_int_equal(segments_sent_at(path, 1150), 1);
    assert_int_equal(copy_of(path, 1, 2)->sent, 4150);
    assert_closed(path);
}

TEST(either_fin_may_be_lost)
{
    for (int end = CLIENT; end <= SERVER; end++) {
        const Path *path = RUN(.answer = 3 * MSS, LOSING(end, ORR_TCP_FIN, 2));
        assert_int_equal(path->completed, 300);
        assert_true(path->timeouts[end] >= 2);
        assert_closed(path);
    }
}

TEST(the_timeout_follows_the_measured_round_trips)
{
    /* RFC 6298: one sample gives 100 + 4 * 50 ms, a second 100 + 4 * 37.5 ms. */
    assert_int_equal(copy_of(RUN(.answer = MSS, .lose = {1}), 1, 2)->sent, 150 + 300);
    assert_int_equal(copy_of(RUN(.answer = 2 * MSS, .lose = {2}), 2, 2)->sent, 250 + 250);
}

TEST(a_back_off_lasts_until_a_segment_arrives_at_its_first_try)
{
    /* Karn's rule: the ACK at 550 ms is ambiguous, so the doubled timeout of 600 ms stays. */
    const Path *path = RUN(.answer = 2 * MSS, .lose = {1, 2});
    assert_int_equal(copy_of(path, 2, 1)->sent, 550);
    assert_int_equal(copy_of(path, 2, 2)->sent, 1150);
}

TEST(a_connection_fails_after_fifteen_retries_with_the_timeout_capped_at_a_minute)
{
    const Path *path = RUN(.answer = MSS, LOSING(CLIENT, ORR_TCP_SYN, 100));
    assert_int_equal(path->log.count, 16);
    assert_int_equal(path->now, 1000 * (1 + 2 + 4 + 8 + 16 + 32 + 10 * 60));
    assert_true(path->ends[CLIENT].failed);
}

TEST(an_end_that_gives_up_resets_the_other)
{
    const Path *path = RUN(.answer = MSS, LOSING(SERVER, ORR_TCP_PSH, 100));
    assert_true(path->ends[SERVER].failed && path->ends[CLIENT].failed);
    assert_true(path->log.items[path->log.count - 1].header.control & ORR_TCP_RST);
}

TEST(three_duplicate_acks_resend_at_once_and_halve_the_window)
{
    const Path *path = RUN(.answer = 400 * MSS, .initial_window = 20, .lose = {1});
    const Crossing *again = copy_of(path, 1, 2);
    assert_int_equal(again->sent, 250);
    assert_exactly(again->threshold, 10 * MSS);
    assert_exactly(again->window, 13 * MSS);
    /* 19 duplicates inflate the window to 29 segments, of which 20 are outstanding. */
    assert_int_equal(segments_sent_at(path, 250), 1 + 9);
    assert_int_equal(segments_sent_at(path, 350), 10);
    /* Congestion avoidance then adds just under one segment each round trip. */
    assert_between(segments_sent_at(path, 1350), 19, 20);
    assert_int_equal(path->retransmissions[SERVER], 1);
}

TEST(newreno_repairs_one_loss_each_round_trip_with_one_reduction)
{
    const Path *path = RUN(.answer = 100 * MSS, .initial_window = 20, .lose = {1, 5, 9});
    assert_int_equal(copy_of(path, 5, 2)->sent, 350);
    assert_int_equal(copy_of(path, 9, 2)->sent, 450);
    assert_exactly(path->ends[SERVER].congestion.threshold, 10 * MSS);
    assert_int_equal(path->timeouts[SERVER], 0);
    assert_int_equal(path->retransmissions[SERVER], 3);
}

TEST(reno_halves_again_for_a_second_loss_and_times_out_on_a_third)
{
    /* As Fall and Floyd (1996) found. */
    const Path *two = RUN(.variant = &reno_variant, .answer = 100 * MSS, .initial_window = 20, .lose = {1, 5});
    assert_exactly(copy_of(two, 5, 2)->threshold, 5 * MSS);
    assert_int_equal(two->timeouts[SERVER], 0);
    const Path *three = RUN(.variant = &reno_variant, .answer = 100 * MSS, .initial_window = 20, .lose = {1, 5, 9});
    assert_int_equal(three->timeouts[SERVER], 1);
}

TEST(tahoe_starts_slowly_after_a_fast_retransmit)
{
    const Path *path = RUN(.variant = &tahoe_variant, .answer = 100 * MSS, .initial_window = 20, .lose = {1});
    static const unsigned rounds[] = {20, 1, 2, 4, 8};
    for (int round = 0; round < 5; round++)
        assert_int_equal(segments_sent_at(path, 150 + 100 * round), rounds[round]);
    assert_int_equal(path->timeouts[SERVER], 0);
}

TEST(sack_repairs_a_windows_losses_in_one_round_trip)
{
    const Path *path = RUN(.sack = true, .answer = 100 * MSS, .initial_window = 20, .lose = {1, 5, 9, 13});
    for (unsigned segment = 1; segment <= 13; segment += 4)
        assert_int_equal(copy_of(path, segment, 2)->sent, 250);
    assert_int_equal(segments_sent_at(path, 250), 10);
    assert_int_equal(path->retransmissions[SERVER], 4);
    assert_int_equal(path->timeouts[SERVER], 0);
}

TEST(sack_rescues_a_lost_tail_without_a_timeout)
{
    const Path *path = RUN(.sack = true, .answer = 20 * MSS, .initial_window = 20, .lose = {1, 5, 20});
    assert_int_equal(copy_of(path, 20, 2)->sent, 350);
    assert_int_equal(path->timeouts[SERVER], 0);
}

TEST(after_a_timeout_sack_resends_only_what_is_missing)
{
    const Path *path = RUN(.sack = true, .answer = 6 * MSS, .initial_window = 6, .lose = {1, 2, 3, 6});
    assert_int_equal(path->timeouts[SERVER], 1);
    assert_int_equal(path->retransmissions[SERVER], 4);
}

TEST(sack_blocks_come_newest_first)
{
    /* RFC 2018, section 7, case 3: every second segment is lost. */
    const Path *path = RUN(.sack = true, .answer = 9 * MSS, .initial_window = 9, .lose = {2, 4, 6, 8});
    const OrrPacketHeader *last = NULL;
    for (size_t i = 0; i < path->log.count; i++)
        if (path->log.items[i].from == CLIENT && path->log.items[i].sent == 200)
            last = &path->log.items[i].header;
    assert_true(last && last->ack == 1 + MSS && last->sack_count == 3);
    for (unsigned i = 0; last && i < 3; i++) {
        assert_int_equal(last->sack[i].start, (7 - 2 * i) * MSS);
        assert_int_equal(last->sack[i].end, (8 - 2 * i) * MSS);
        assert_int_equal(orr_tcp_option_bytes(last), 28);
    }
}

TEST(limited_transmit_saves_a_small_window_from_a_timeout)
{
    /* RFC 3042's example: with three segments in flight, only two duplicate ACKs can come. */
    assert_int_equal(RUN(.answer = 20 * MSS, .initial_window = 3, .lose = {1})->timeouts[SERVER], 1);
    const Path *path = RUN(.answer = 20 * MSS, .initial_window = 3, .lose = {1}, .limited_transmit = true);
    assert_int_equal(segments_sent_at(path, 250), 2);
    assert_int_equal(path->timeouts[SERVER], 0);
}

static unsigned acks_sent_at(const Path *path, OrrTime time)
{
    unsigned count = 0;
    for (size_t i = 0; i < path->log.count; i++)
        count += path->log.items[i].from == CLIENT && path->log.items[i].sent == time;
    return count;
}

TEST(a_delayed_ack_covers_two_segments_or_waits_but_never_past_a_gap)
{
    const Path *path = RUN(.answer = 50 * MSS, .initial_window = 7, .delayed_ack = true);
    assert_int_equal(acks_sent_at(path, 200), 3);
    assert_int_equal(acks_sent_at(path, 240), 1);
    assert_int_equal(acks_sent_at(RUN(.answer = 50 * MSS, .initial_window = 7, .delayed_ack = true, .lose = {1}), 200),
                     6);
}

static void mark_three_segments(Path *path, Crossing *crossing)
{
    (void)path;
    unsigned segment = segment_number(crossing);
    crossing->marked = crossing->ecn_capable && (segment == 1 || segment == 7 || segment == 20);
}

TEST(marks_halve_the_window_once_a_round_trip_with_nothing_resent)
{
    const Path *path = RUN(.ecn = true, .answer = 100 * MSS, .initial_window = 20, .fate = mark_three_segments);
    assert_exactly(path->ends[SERVER].congestion.threshold, 9.5 * MSS); /* half of the 19 still in flight */
    assert_true(copy_of(path, 21, 1)->header.control & ORR_TCP_CWR);
    assert_false(copy_of(path, 22, 1)->header.control & ORR_TCP_CWR);
    assert_false(path->ends[CLIENT].echo_mark);
    assert_int_equal(path->retransmissions[SERVER], 0);
}

/* Marks the server's data segments from the first of two numbers to the second. */
static void mark_stretch(Path *path, Crossing *crossing)
{
    const unsigned *stretch = path->context;
    unsigned segment = segment_number(crossing);
    crossing->marked = crossing->ecn_capable && segment >= stretch[0] && segment <= stretch[1];
}

#define MARKING(first, last) .ecn = true, .fate = mark_stretch, .context = ((unsigned[]){first, last})

TEST(a_mark_halves_a_window_of_two_segments_and_the_sender_goes_on_at_once)
{
    const Path *path = RUN(.answer = 10 * MSS, .initial_window = 2, MARKING(1, 1));
    assert_int_equal(segments_sent_at(path, 250), 1);
    assert_exactly(copy_of(path, 3, 1)->window, MSS);
    assert_exactly(copy_of(path, 3, 1)->threshold, 2 * MSS);
    assert_int_equal(segments_sent_at(path, 350), 2);
}

TEST(a_mark_at_one_segment_holds_the_next_back_until_the_timer_expires)
{
    /* RFC 3168, 6.1.2. By RFC 6298 the second sample gives a timeout of 100 + 4 * 37.5 ms, and the third 100 + 4 *
     * 28.125 ms. Nothing was lost, so the timer does not back off. */
    for (int sack = 0; sack <= 1; sack++) {
        const Path *path = RUN(.answer = 10 * MSS, .sack = sack, MARKING(1, 2));
        assert_int_equal(copy_of(path, 2, 1)->sent, 250 + 250);
        assert_true(copy_of(path, 2, 1)->header.control & ORR_TCP_CWR);
        assert_within((double)copy_of(path, 3, 1)->sent, 600 + 212.5, 0.5);
        assert_int_equal(segments_sent_at(path, copy_of(path, 3, 1)->sent + 100), 2);
        assert_int_equal(path->timeouts[SERVER] + path->retransmissions[SERVER], 0);
        assert_closed(path);
    }
}

TEST(a_transfer_ends_although_every_segment_is_marked)
{
    for (int delayed = 0; delayed <= 1; delayed++) {
        const Path *path = RUN(.answer = 40 * MSS + 1, .initial_window = 10, .delayed_ack = delayed, MARKING(1, 41));
        assert_true(copy_of(path, 40, 1)->sent - copy_of(path, 39, 1)->sent >=
                    100 + 200); /* a round trip and rto_min */
        assert_int_equal(path->timeouts[SERVER], 0);
        assert_closed(path);
    }
}

TEST(a_segment_that_is_lost_after_a_pause_gets_a_whole_timeout)
{
    const Path *path = RUN(.answer = 10 * MSS, .lose = {2}, MARKING(1, 1));
    assert_int_equal(copy_of(path, 2, 2)->sent, 500 + 250);
    assert_int_equal(path->timeouts[SERVER], 1);
    assert_closed(path);
}

TEST(only_first_copies_of_data_are_ecn_capable)
{
    const Path *path = RUN(.ecn = true, .answer = 30 * MSS, .initial_window = 10, .lose = {3});
    for (size_t i = 0; i < path->log.count; i++) {
        const Crossing *crossing = &path->log.items[i];
        assert_int_equal(crossing->ecn_capable, crossing->header.length && !crossing->retransmission);
    }
}

TEST(header_prediction_covers_a_clean_transfer_but_for_its_ends)
{
    const Path *path = run_path((Path){.answer = 100 * MSS});
    assert_between(path->predicted, 195, 203); /* of 100 segments and their ACKs, and the request's */
}
