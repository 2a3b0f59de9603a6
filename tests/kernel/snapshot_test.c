#include "kernel/snapshot.h"
#include "math/random.h"
#include "support/simulate.h"

#include <orrery/redrawing.h>

/* ---- The heap ---- */

typedef struct {
    unsigned char *bytes;
    size_t size;
} Holding;

enum { HOLDINGS = 40 };

/* Holding k is filled with k + 1. */
static void churn(Allocator *heap, Holding *holdings, Stream *stream)
{
    for (int turn = 0; turn < 200; turn++) {
        size_t k = (size_t)(stream_bits(stream) % HOLDINGS), size = (size_t)exp(12 * stream_uniform(stream));
        Holding *holding = &holdings[k];
        if (turn % 2) {
            holding->bytes = heap->resize(heap, holding->bytes, size);
        } else {
            heap->release(heap, holding->bytes);
            holding->bytes = heap->allocate(heap, size, 0);
            assert_int_equal(holding->bytes[0] | holding->bytes[size - 1], 0);
        }
        holding->size = size;
        memset(holding->bytes, (int)k + 1, size);
    }
}

TEST(a_rewound_heap_holds_what_it_held_whatever_happened_since)
{
    Allocator *heap = rewinding_heap_create(test_arena());
    HeapImage image = {test_arena()};
    Stream stream = stream_create(1, 0, 0);
    Holding kept[HOLDINGS] = {0}, later[HOLDINGS];
    for (int round = 0; round < 10; round++) {
        churn(heap, kept, &stream);
        rewinding_heap_save(heap, &image);
        churn(heap, memcpy(later, kept, sizeof kept), &stream);
        rewinding_heap_restore(heap, &image);
        for (size_t k = 0; k < HOLDINGS; k++)
            for (size_t i = 0; i < kept[k].size; i += 7)
                assert_int_equal(kept[k].bytes[i], k + 1);
    }
    assert_int_equal((uintptr_t)heap->allocate(heap, 100, 4096) % 4096, 0);
}

/* ---- Runs ---- */

static Run *restorable(const Model *model)
{
    Run *run =
        run_create_restorable(&model->graph, model->seed, 0, NULL, arena_child(test_arena()), test_diagnostics());
    assert_non_null(run);
    return run;
}

static void take_another_way(void *run)
{
    run_diverge(run, 1);
}

TEST(a_restored_run_ends_as_an_ordinary_one_and_a_diverged_one_otherwise)
{
    static const char *const universes[][2] = {
        {"small_network", "6s"}, {"machines/csma", "2s"},          {"queueing/breakdowns", "2000s"},
        {"emergency", "3d"},     {"queueing/disciplines", "500s"}, {"retry_storm", "20s"},
    };
    for (size_t i = 0; i < COUNT_OF(universes); i++) {
        const Model *model = load(source_path(format("universes/%s.xml", universes[i][0])), .stop = universes[i][1],
                                  .warmup = "0s", .as_drawn = true);
        Run *ordinary = run_create(&model->graph, &(RunOptions){model->seed, .threads = 1}, test_diagnostics());
        assert_true(run_until(ordinary, model->stop));
        uint64_t fingerprint = run_fingerprint(ordinary);
        run_destroy(ordinary);

        Run *run = restorable(model);
        Snapshot snapshot = {test_arena()};
        assert_true(run_until(run, model->stop / 3));
        run_save(run, &snapshot);
        assert_true(run_explore(run, take_another_way, run) && run_until(run, model->stop));
        assert_true(run_fingerprint(run) != fingerprint);
        run_restore(run, &snapshot);
        assert_true(run_until(run, model->stop));
        assert_true(run_fingerprint(run) == fingerprint);
    }
    take_messages();
}

/* ---- What was drawn before ---- */

typedef struct {
    Run *run;
    double mean; /* seconds to the next instant */
} Futures;

enum { FUTURES = 2000 };

static void average_futures(void *context)
{
    Futures *self = context;
    Snapshot snapshot = {test_arena()};
    OrrTime now = run_time(self->run);
    run_save(self->run, &snapshot);
    for (uint64_t key = 0; key < FUTURES; key++) {
        run_restore(self->run, &snapshot);
        run_diverge(self->run, key);
        self->mean += (double)(run_step(self->run, ORR_NEVER - 1) - now) / FUTURES;
    }
}

/* The model has one wait, which begins at time 0 and is longer than `age`. */
static double mean_rest(const char *body, double age)
{
    const Model *model = load(body, .stop = "1e5s", .as_drawn = true);
    Futures futures = {restorable(model)};
    assert_true(run_until(futures.run, graph_ticks(&model->graph, age)));
    assert_true(run_explore(futures.run, average_futures, &futures));
    return futures.mean / model->graph.ticks_per_second;
}

static const char *one_service(const char *law)
{
    return CHAIN("in Source interval='inf' start='0s'", format("desk station service='%s'", law), "done Sink");
}

static const char *one_state(const char *transitions)
{
    return format("<machine name='m' start='a'><var name='n' value='4'/><state name='a'>%s</state><state name='b'/>"
                  "</machine><star name='it' class='m'/>",
                  transitions);
}

/* Four standard errors, where the deviation is at most the mean. */
#define assert_mean(got, want) assert_near(got, want, 4 / sqrt(FUTURES))

TEST(a_service_is_redrawn_given_how_long_it_has_lasted)
{
    assert_mean(mean_rest(one_service("exponential(100s)"), 1e-3), 100);
    assert_mean(mean_rest(one_service("uniform(10s, 30s)"), 9), 11);
    assert_near(mean_rest(one_service("30s"), 9), 21, 1e-9);
}

TEST(exponential_gaps_are_redrawn_and_a_first_arrival_is_not)
{
    assert_mean(mean_rest(CHAIN("in Source interval='exponential(100s)'", "done Sink"), 1e-3), 100);
    assert_mean(mean_rest(CHAIN("in MmppSource rates='[0.01]' transitions='[[0]]'", "done Sink"), 1e-3), 100);
    const char *udp = "in UdpSource destination='x' pattern='poisson' size='100B' rate='8bit/s'";
    assert_mean(mean_rest(CHAIN(udp, "done Sink"), 1e-3), 100);
    assert_near(mean_rest(CHAIN("in Source interval='exponential(100s)' start='5s'", "done Sink"), 1), 4, 1e-9);
}

TEST(a_machines_race_is_run_anew_also_where_formulas_scale_it)
{
    assert_mean(mean_rest(one_state("<on after='exponential(400s / n)' goto='b'/>"), 1e-3), 100);
    assert_mean(mean_rest(one_state("<on after='n > 0 ? exponential(100s) : inf' goto='b'/>"
                                    "<on after='exponential(25s)' goto='b'/>"),
                          1e-3),
                20);
}

typedef struct {
    OrrRandom time;
    OrrTimer timer;
} Veteran;

/* It claims an age that one time in 10^9 reaches. */
static OrrTime redraw_veteran(void *star, OrrTag tag, OrrTime left)
{
    (void)tag;
    return orr_draw_rest(&((Veteran *)star)->time, orr_ticks(star, 24), left);
}

static void start_veteran(void *star)
{
    Veteran *self = star;
    orr_allow_redrawing(&self->timer, redraw_veteran);
    orr_wake_after(&self->timer, 1, ORR_NO_TAG);
}

static void do_nothing(void *star, OrrTag tag)
{
    (void)star;
    (void)tag;
}

static const OrrStarClass veteran_star = {
    .name = "Veteran",
    .doc = "Waits once.",
    .size = sizeof(Veteran),
    .params = ORR_PARAMS({"time", ORR_FIELD(Veteran, time), .unit = "s", .doc = "How long"}),
    .timers = ORR_TIMERS({ORR_FIELD(Veteran, timer), do_nothing}),
    .start = start_veteran,
};

static void register_veteran(OrrRegistry *registry)
{
    orr_register_star(registry, &veteran_star);
}

/* Two phases of mean 1 survive t with chance (1 + t) / e^t, which leaves (2 + t) / (1 + t). */
TEST(a_time_is_redrawn_far_out_in_its_tail)
{
    const Model *model =
        load("<star name='it' class='Veteran' time='erlang(2, 2s)'/>", .register_more = register_veteran);
    Futures futures = {restorable(model)};
    assert_true(run_until(futures.run, 0) && run_explore(futures.run, average_futures, &futures));
    assert_mean(futures.mean / model->graph.ticks_per_second, 26.0 / 25);
}
