/* BBR, version 1: paces at the greatest recent delivery rate, with a window of twice what the empty path holds.
 * Sections are those of draft-cardwell-iccrg-bbr-congestion-control-00. Segments go out one at a time, as in ns-3, so
 * the send quantum is one. */
#include "variants.h"

#include <orrery/star.h>

#include <math.h>

#define STARTUP_GAIN 2.885390081777927 /* 2 / ln 2 */
#define FULL_GROWTH 1.25
#define UNKNOWN_RTT_SECONDS 0.001
enum { RATE_ROUNDS = 10, FLAT_ROUNDS = 3, LEAST_SEGMENTS = 4, QUANTA = 3, PHASES = 8 };

static const double phase_gains[PHASES] = {1.25, 0.75, 1, 1, 1, 1, 1, 1};

typedef enum { BBR_UNSTARTED, BBR_STARTUP, BBR_DRAIN, BBR_PROBE_RATE, BBR_PROBE_RTT } BbrMode;

typedef struct {
    BbrMode mode;
    OrrRepair repair; /* at the last ACK */
    double rate;      /* BtlBw: the greatest of `rates` */
    double rtt;       /* RTprop; infinite until there is one */
    double rtt_stamp;
    double pacing_gain, window_gain;
    double phase_start;
    unsigned phase;
    unsigned round, rated_round; /* the second is the last that gave a rate */
    unsigned flat_rounds;
    bool is_pipe_full, resumes;
    bool conserves, has_probed_a_round;
    double wait_mark;     /* those two wait for the ACK of a segment that was sent with this much delivered */
    double limited_until; /* segments sent with less than this delivered were held back by a probe of the round trip */
    double probe_end;     /* 0 until that probe has drained the flight */
    double full_rate, first_window, saved_window;
    double rates[RATE_ROUNDS];
} BbrPath;

static double larger(double a, double b)
{
    return a > b ? a : b; /* fmax() would be a call, on every ACK */
}

static double smaller(double a, double b)
{
    return a < b ? a : b;
}

/* 4.2.3.2. */
static double flight_for(const BbrPath *path, const OrrCongestion *sender, double gain)
{
    return isinf(path->rtt) ? path->first_window : gain * path->rate * path->rtt + QUANTA * sender->mss;
}

static void enter(BbrPath *path, BbrMode mode, double pacing_gain, double window_gain)
{
    path->mode = mode;
    path->pacing_gain = pacing_gain;
    path->window_gain = window_gain;
}

/* ---- The model of the path ---- */

/* 4.1.1. Old rates expire only as new ones come, so a sender that is short of data keeps what it knew. */
static void update_rate(BbrPath *path, double rate, bool is_limited)
{
    if (rate == 0 || (is_limited && rate < path->rate))
        return;
    if (path->rated_round != path->round) {
        for (unsigned i = 0; i < RATE_ROUNDS && path->rated_round + i != path->round; i++)
            path->rates[(path->round - i) % RATE_ROUNDS] = 0;
        path->rated_round = path->round;
        path->rate = 0;
        for (unsigned i = 0; i < RATE_ROUNDS; i++)
            path->rate = larger(path->rate, path->rates[i]);
    }
    path->rates[path->round % RATE_ROUNDS] = larger(path->rates[path->round % RATE_ROUNDS], rate);
    path->rate = larger(path->rate, rate);
}

/* 4.1.2.3. Gives whether the estimate had expired. Only a shorter round trip renews it, as in Linux: a simulated path
 * can repeat one to the tick, and would then never be probed. */
static bool update_rtt(const Bbr *bbr, BbrPath *path, const OrrAckSample *sample)
{
    bool has_expired = sample->now > path->rtt_stamp + bbr->probe_interval;
    if (sample->rtt > 0 && (sample->rtt < path->rtt || has_expired)) {
        path->rtt = sample->rtt;
        path->rtt_stamp = sample->now;
    }
    return has_expired;
}

/* 4.3.2.2. */
static void check_full_pipe(BbrPath *path)
{
    if (path->rate >= FULL_GROWTH * path->full_rate) {
        path->full_rate = path->rate;
        path->flat_rounds = 0;
    } else {
        path->is_pipe_full = ++path->flat_rounds >= FLAT_ROUNDS;
    }
}

/* ---- Modes ---- */

static void begin_phase(const Bbr *bbr, BbrPath *path, unsigned phase, double now)
{
    path->phase = phase % PHASES;
    path->phase_start = now;
    enter(path, BBR_PROBE_RATE, phase_gains[path->phase], bbr->window_gain);
}

/* 4.3.4.2. */
static void begin_cycle(Bbr *bbr, BbrPath *path, double now)
{
    begin_phase(bbr, path, (unsigned)orr_draw(&bbr->first_phase), now);
}

/* 4.3.4.3. */
static bool is_phase_over(const BbrPath *path, const OrrCongestion *sender, const OrrAckSample *sample)
{
    bool has_lasted = sample->now - path->phase_start > path->rtt;
    if (path->pacing_gain > 1)
        return has_lasted && (sample->lost > 0 || sample->flight_before >= flight_for(path, sender, path->pacing_gain));
    return has_lasted || (path->pacing_gain < 1 && sample->flight_before <= flight_for(path, sender, 1));
}

/* 4.2.3.4. */
static void save_window(BbrPath *path, const OrrCongestion *sender)
{
    bool is_cut = path->repair != ORR_REPAIR_NONE || path->mode == BBR_PROBE_RTT;
    path->saved_window = is_cut ? larger(path->saved_window, sender->window) : sender->window;
}

/* 4.3.5. */
static void probe_rtt(Bbr *bbr, BbrPath *path, OrrCongestion *sender, const OrrAckSample *sample)
{
    path->limited_until = sample->total_delivered + sample->flight;
    if (path->probe_end == 0) {
        if (sample->flight > LEAST_SEGMENTS * sender->mss)
            return;
        path->probe_end = sample->now + bbr->probe_time;
        path->has_probed_a_round = false;
        path->wait_mark = sample->total_delivered;
    } else if (path->has_probed_a_round && sample->now > path->probe_end) {
        path->rtt_stamp = sample->now;
        sender->window = larger(sender->window, path->saved_window);
        if (path->is_pipe_full)
            begin_cycle(bbr, path, sample->now);
        else
            enter(path, BBR_STARTUP, STARTUP_GAIN, STARTUP_GAIN);
    }
}

static void update_mode(Bbr *bbr, BbrPath *path, OrrCongestion *sender, const OrrAckSample *sample)
{
    if (path->mode == BBR_PROBE_RATE && is_phase_over(path, sender, sample))
        begin_phase(bbr, path, path->phase + 1, sample->now);
    if (path->mode == BBR_STARTUP && path->is_pipe_full)
        enter(path, BBR_DRAIN, 1 / STARTUP_GAIN, STARTUP_GAIN);
    if (path->mode == BBR_DRAIN && sample->flight <= flight_for(path, sender, 1))
        begin_cycle(bbr, path, sample->now);
    if (update_rtt(bbr, path, sample) && path->mode != BBR_PROBE_RTT && !path->resumes) {
        save_window(path, sender);
        enter(path, BBR_PROBE_RTT, 1, 1);
        path->probe_end = 0;
    }
    if (path->mode == BBR_PROBE_RTT)
        probe_rtt(bbr, path, sender, sample);
    path->resumes = false;
}

/* ---- The window ---- */

/* 4.2.3.4: for the first round of a recovery, one segment goes out for each that arrives. */
static void follow_repair(BbrPath *path, OrrCongestion *sender, const OrrAckSample *sample)
{
    sender->window = larger(sender->window - sample->lost, sender->mss);
    if (sample->repair == ORR_REPAIR_FAST && path->repair != ORR_REPAIR_FAST) {
        sender->window = sender->mss;
        path->conserves = true;
        path->wait_mark = sample->total_delivered;
    } else if (sample->repair == ORR_REPAIR_NONE && path->repair != ORR_REPAIR_NONE) {
        sender->window = larger(sender->window, path->saved_window);
    }
    path->conserves &= sample->repair == ORR_REPAIR_FAST;
    path->repair = sample->repair;
}

/* 4.2.3.6. */
static void set_window(BbrPath *path, OrrCongestion *sender, const OrrAckSample *sample)
{
    follow_repair(path, sender, sample);
    double target = flight_for(path, sender, path->window_gain), least = LEAST_SEGMENTS * sender->mss;
    double window = sender->window;
    if (path->conserves)
        window = larger(window, sample->flight + sample->delivered);
    else if (path->is_pipe_full)
        window = larger(smaller(window + sample->delivered, target), least);
    else if (window < target || sample->total_delivered < path->first_window)
        window = larger(window + sample->delivered, least);
    sender->window = path->mode == BBR_PROBE_RTT ? smaller(window, least) : window;
}

/* ---- Operations ---- */

/* 4.3.1, and 4.3.4.4. */
static void start(void *module, OrrCongestion *sender, double now)
{
    (void)module;
    BbrPath *path = sender->state;
    path->resumes = path->mode != BBR_UNSTARTED;
    if (path->mode == BBR_PROBE_RATE)
        sender->pacing_rate = path->rate;
    if (path->resumes)
        return;
    enter(path, BBR_STARTUP, STARTUP_GAIN, STARTUP_GAIN);
    path->rtt = sender->smoothed_rtt > 0 ? sender->smoothed_rtt : INFINITY;
    path->rtt_stamp = now;
    path->first_window = sender->window;
    sender->pacing_rate = STARTUP_GAIN * sender->window / (isinf(path->rtt) ? UNKNOWN_RTT_SECONDS : path->rtt);
}

static void acknowledged(void *module, OrrCongestion *sender, const OrrAckSample *sample)
{
    BbrPath *path = sender->state;
    bool is_limited = sample->application_limited || sample->total_when_sent < path->limited_until;
    path->round += sample->ends_round;
    if (sample->total_when_sent >= path->wait_mark) {
        path->conserves = false;
        path->has_probed_a_round = true;
    }
    update_rate(path, sample->delivery_rate, is_limited);
    if (!path->is_pipe_full && sample->ends_round && !is_limited)
        check_full_pipe(path);
    update_mode(module, path, sender, sample);
    double pace = path->pacing_gain * path->rate; /* 4.2.1 */
    if (path->is_pipe_full || pace > sender->pacing_rate)
        sender->pacing_rate = pace;
    set_window(path, sender, sample);
}

/* Version 1 takes no notice of marks, and has no threshold. */
static double reduce(void *module, OrrCongestion *sender, OrrCongestionSignal signal, double flight)
{
    (void)module, (void)flight;
    BbrPath *path = sender->state;
    if (signal != ORR_SIGNAL_MARK)
        save_window(path, sender);
    if (signal == ORR_SIGNAL_TIMEOUT)
        path->repair = ORR_REPAIR_TIMEOUT;
    return sender->threshold;
}

const OrrModuleClass bbr_variant = {
    .family = ORR_CONGESTION_FAMILY,
    .name = "bbr",
    .doc = "BBR, version 1: paces at the measured rate of the bottleneck, and turns SACK and RACK on.",
    .size = sizeof(Bbr),
    .params = ORR_PARAMS(
        {"window_gain", ORR_FIELD(Bbr, window_gain), .value = "2", .range = "[1, inf)",
         .doc = "The window, as a multiple of the rate times the least round trip"},
        {"probe_interval", ORR_FIELD(Bbr, probe_interval), "s", "10s", "(0, inf]",
         "How long the least round trip is trusted before the sender drains the queue to measure it"},
        {"probe_time", ORR_FIELD(Bbr, probe_time), "s", "200ms", "(0, inf)", "How long it then keeps to four segments"},
        {"first_phase", ORR_FIELD(Bbr, first_phase), NULL, "uniform(2, 9)", "[0, 9]",
         "Where the cycle of eight gains begins, rounded down: 0 and 8 probe, and 1 drains"}),
    .operations = &(const OrrCongestionControl){.size = sizeof(OrrCongestionControl),
                                                .state_size = sizeof(BbrPath),
                                                .reduce = reduce,
                                                .start = start,
                                                .acknowledged = acknowledged},
};
