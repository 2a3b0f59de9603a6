/* Formulas that read levels: their names, their messages, and what they see. */
#include "support/simulate.h"

#include <orrery/star.h>

/* A probe that comes at 2 s measures the formula. */
static const char *probed(const char *blocks, const char *formula)
{
    return format("%s\n%s", CHAIN("probe Source interval='inf' start='2s'", format("seen Measure value='%s'", formula)),
                  blocks);
}

/* A block to which so many jobs come at 1 s. */
static const char *filled(const char *name, const char *attributes, unsigned jobs)
{
    return format("<star name='into_%.4s%u' class='Source' interval='inf' start='1s' batch='%u' size='1kB'/>"
                  "<star name='%s' %s/><connect from='into_%.4s%u' to='%s'/>",
                  name, jobs, jobs, name, attributes, name, jobs, name);
}

static double seen(const char *blocks, const char *formula)
{
    take_messages();
    return metric(simulate(probed(blocks, formula)), "seen.mean");
}

static const char *slow_desk(void)
{
    return filled("desk", "class='station' service='5s' servers='2'", 3);
}

static const char *three_desks(void)
{
    const char *station = "class='station' service='5s'";
    return format("%s%s%s", filled("desk[0]", station, 4), filled("desk[1]", station, 1),
                  filled("desk[2]", station, 7));
}

TEST(the_levels_of_the_usual_blocks_are_readable)
{
    static const struct {
        const char *attributes, *level;
        double value;
    } cases[] = {
        {"class='station' service='5s' servers='2'", "in_system", 3},
        {"class='station' service='5s' servers='2'", "queue_length", 1},
        {"class='station' service='5s' servers='2'", "server.busy", 2},
        {"class='station' service='5s' servers='4'", "utilization", 0.75},
        {"class='station' service='0.4s'", "in_system", 1},
        {"class='Delay' time='5s'", "in_system", 3},
        {"class='Delay' time='0.5s'", "in_system", 0},
        {"class='Queue'", "queue_length", 3},
        {"class='Pool' units='2'", "in_use", 2},
        {"class='Pool' units='2'", "queue_length", 1},
        {"class='routerPort' rate='1.2kB/s'", "queue_length", 1},
        {"class='routerPort' rate='1.2kB/s' framing='ppp'", "queue_length", 1},
        {"class='routerPort' rate='1.2kB/s' framing='ppp'", "utilization", 1},
        {"class='routerPort' rate='1MB/s'", "utilization", 0},
        {"class='TokenBucket' rate='2.5/s' burst='9'", "tokens", 8},
        {"class='TokenBucket' rate='0.1/s' burst='1'", "queue_length", 2},
        {"class='Counter' initial='10'", "count", 13},
        {"class='Gate' starts_open='false'", "queue_length", 3},
        {"class='Gate'", "open_share", 1},
        {"class='Batch' jobs='4'", "waiting", 3},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_exactly(seen(filled("unit", cases[i].attributes, 3), format("unit.%s", cases[i].level)), cases[i].value);
    const char *loop = format("%s<connect from='desk' to='people'/>",
                              CHAIN("people Population users='5' think='0s'", "desk station service='5s'"));
    assert_exactly(seen(loop, "people.waiting - people.thinking"), 5);
    const char *call = format("%s<star name='far' class='Delay' time='5s'/><connect from='call.request' "
                              "to='far'/><connect from='far' to='call.reply'/>",
                              filled("call", "class='Call'", 3));
    assert_exactly(seen(call, "call.in_system"), 3);
}

TEST(a_list_of_levels_is_summed_up_and_worked_on_item_by_item)
{
    assert_exactly(seen(three_desks(), "sum(desk[*].in_system)"), 12);
    assert_exactly(seen(three_desks(), "mean(desk[*].in_system)"), 4);
    assert_exactly(seen(three_desks(), "min(desk[*].in_system)"), 1);
    assert_exactly(seen(three_desks(), "max(desk[*].queue_length, 2)"), 6);
    assert_exactly(seen(three_desks(), "sum(desk[*].in_system > 3)"), 2);
    assert_exactly(seen(three_desks(), "sum(desk[*].in_system * [1s, 10s, 100s])"), 714);
    assert_exactly(seen(three_desks(), "length(desk[*].in_system) + desk[3 - 1].in_system"), 10);
    assert_exactly(seen("<star name='many' class='Counter' count='2000' initial='index'/>", "sum(many[*].count)"),
                   1999.0 * 1000);
}

TEST(a_level_has_its_labels_and_its_unit)
{
    const char *classes = format("%s<star name='rich' class='Source' interval='inf' start='1s' job_class='gold'/>"
                                 "<connect from='rich' to='desk'/>",
                                 slow_desk());
    assert_exactly(seen(classes, "10 * desk.in_system[gold] + desk.in_system"), 14);
    assert_contains(refusal(probed(classes, "desk.in_system[gild]")), "did you mean 'gold'?");
    const char *sizes = filled("last", "class='Measure' value='job.size'", 1);
    assert_exactly(seen(sizes, "last.time_mean / 1kB"), 1);
    assert_contains(refusal(probed(sizes, "last.time_mean > 1s")), "model.xml:3: error:");
    assert_contains(refusal(probed(slow_desk(), "desk.in_system + 1s")), "model.xml:3: error:");
}

TEST(every_kind_of_formula_reads_levels)
{
    static const struct {
        const char *unit, *input, *output, *measured;
    } cases[] = {
        {"class='Assign' set='[value: three.count]'", "in", "out", "job.value"},
        {"class='Expression' value='input[0] + three.count'", "in[0]", "out", "job.value"},
        {"class='Timer' time='three.count * 1s'", "in", "out", "job.age"},
        {"class='Delay' time='[default: three.count * 1s]'", "in", "out", "job.age"},
        {"class='Switch' number='three.count - 3'", "in", "out[0]", "3"},
        {"class='station' service='three.count * 1s'", "in", "out", "job.age"},
        {"class='Queue' patience='three.count * 1s'", "in", "abandoned", "job.age"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *model =
            format("<star name='three' class='Counter' initial='3'/><star name='unit' %s/>"
                   "<star name='jobs' class='Source' interval='inf' start='1s'/><connect from='jobs' to='unit.%s'/>"
                   "<star name='seen' class='Measure' value='%s'/><connect from='unit.%s' to='seen'/>",
                   cases[i].unit, cases[i].input, cases[i].measured, cases[i].output);
        assert_exactly(metric(simulate(model), "seen.mean"), 3);
    }
}

static const char gauge[] = "<galaxy name='gauge'><param name='load'/><input name='in'/>"
                            "<star name='desk' class='Counter' initial='100'/>"
                            "<star name='seen' class='Measure' value='load + desk.count'/>"
                            "<connect from='in' to='seen'/><metric name='mean' from='seen.mean'/>"
                            "<metric name='own' from='desk.count'/></galaxy>";

TEST(a_path_means_what_it_does_where_it_is_written)
{
    const char *probe = "probe Source interval='inf' start='2s'";
    const char *outside = format("%s%s%s", gauge, CHAIN(probe, "dial gauge load='desk.in_system'"), slow_desk());
    assert_exactly(metric(simulate(outside), "dial.mean"), 103);
    assert_exactly(metric(simulate(outside, .set = {"dial.load=self.own"}), "dial.mean"), 200);
    const char *inner =
        "<galaxy name='spy'><input name='in'/><star name='seen' class='Measure' value='desk.in_system'/>"
        "<connect from='in' to='seen'/></galaxy>";
    assert_exactly(metric(simulate(format("%s%s%s", inner, CHAIN(probe, "dial spy"), slow_desk())), "dial.seen.mean"),
                   3);
}

TEST(names_of_the_user_keep_their_meaning)
{
    assert_exactly(seen(format("<param name='self' value='20'/><param name='desk' value='[100]'/>%s", slow_desk()),
                        "self + desk[0] + desk.in_system"),
                   123);
    assert_exactly(seen("<star name='self' class='Counter' initial='7'/>", "self.count"), 7);
    const Results *results =
        simulate(format("%s<metric name='mean' value='desk.in_system'/>", probed(slow_desk(), "desk.in_system")));
    assert_near(metric(results, "mean"), (3 * 5 + 1 * 4) / 10.0, 1e-12);
    load(format("%s<star name='host' class='Source' interval='1s' job_class='desk.in_system'/>", slow_desk()));
}

TEST(mistakes_are_told_with_a_way_out)
{
    static const char *const cases[][2] = {
        {"desk.wait",
         "'desk.wait' is a result of the run, not a level that a formula can read; the levels of desk are"},
        {"desk.in_sytem", "did you mean 'in_system'?"},
        {"dask.in_system", "there is no block 'dask' for 'dask.in_system' to read; did you mean 'desk'?"},
        {"desk.queu.in_system", "did you mean 'queue'?"},
        {"desk.in_system[*]", "with its label in full"},
        {"probe.count", "probe has no levels"},
        {"self.nothing", "the levels of seen are: time_mean"},
        {"desk[*].in_system", "there is no block 'desk[*]'"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *messages = refusal(probed(slow_desk(), cases[i][0]));
        assert_contains(messages, "model.xml:3: error:");
        assert_contains(messages, cases[i][1]);
    }
    assert_contains(refusal(probed(three_desks(), "desk.in_system")), "or all, as in desk[*]");
    assert_contains(refusal(probed(three_desks(), "desk[*].in_system")), "not a list");
    assert_contains(refusal("<star name='desk' class='station' service='1s' buffer='self.in_system'/>"),
                    "not self.in_system, which changes during the run");
    assert_contains(refusal(probed(filled("desk", "class='FifoStation' service='1s'", 1), "desk.in_system")),
                    "give desk the class 'station'");
    assert_contains(refusal(CHAIN("jobs Source interval='job.value * 1s'", "done Sink")), "cannot read a job");
}

TEST(a_faulty_block_draws_no_message_from_its_readers)
{
    assert_lacks(refusal(probed("<star name='desk' class='staton'/>", "desk.in_system")), "in_system");
    assert_lacks(refusal(probed("<star name='desk' class='Counter' count='many'/>", "sum(desk[*].count)")), "desk[*]");
}

TEST(a_count_that_depends_on_its_own_list_is_refused)
{
    assert_contains(refusal("<star name='desk' class='Counter' count='length(desk[*].count) + 1'/>"),
                    "depends on itself");
}

TEST(other_methods_refuse_a_level_by_name)
{
    const char *model = CHAIN("jobs Source interval='exponential(2s)'",
                              "desk station service='1s * (1 + self.in_system)'", "done Sink");
    assert_contains(refusal(model, .method = ORR_ANALYTIC),
                    "the analytic method cannot answer a formula that reads the level 'self.in_system'");
    assert_contains(refusal(model, .method = ORR_TFA), "the tfa method cannot answer");
    assert_contains(
        refusal(probed(filled("desk", "class='station' service='1s' method='analytic'", 1), "desk.in_system")),
        "desk is answered by the analytic method");
}

TEST(evaluate_and_outline_know_the_levels)
{
    const char *file = source_path("universes/admission.xml");
    assert_contains(succeed("orrery evaluate 'stall.in_system * 2s' %s --block door", file), "stall.in_system * 2 s");
    assert_contains(shell("orrery evaluate 'stall.in_sytem' %s --block door", file).err, "did you mean 'in_system'?");
    assert_contains(succeed("orrery outline %s", file), "desk.in_system");
    assert_contains(succeed("cat %s | orrery run /dev/stdin --stop 2000s", file), "turned_away");
}

/* ---- The microstep ---- */

TEST(a_level_is_read_as_it_was_when_the_microstep_began)
{
    /* Jobs pass the counter before they are measured, and come three at once. */
    const char *both =
        format("%s<star name='seen' class='Measure' value='tally.count'/><star name='late' class='Delay' time='0s'/>"
               "<star name='later' class='Measure' value='tally.count'/><connect from='tally' to='seen'/>"
               "<connect from='tally' to='late'/><connect from='late' to='later'/>",
               CHAIN("jobs Source interval='inf' start='1s' batch='3'", "tally Counter"));
    const Results *results = simulate_both_ways(both);
    assert_exactly(metric(results, "seen.max"), 0);
    assert_exactly(metric(results, "later.min"), 3);
}

TEST(a_departure_is_not_seen_in_its_own_microstep)
{
    assert_exactly(seen(filled("desk", "class='station' service='1s'", 1), "desk.in_system"), 1);
    assert_exactly(seen(filled("hold", "class='Delay' time='1s'", 1), "hold.in_system"), 1);
}

TEST(initial_values_are_there_from_the_start_and_outlast_the_warm_up)
{
    const char *model = format("%s<star name='zeal' class='Counter' initial='4'/>",
                               CHAIN("a_source Source interval='1s / zeal.count'", "done Sink"));
    assert_exactly(metric(simulate(model), "done.count"), 40);
    assert_exactly(metric(simulate(model, .warmup = "5s"), "done.count"), 20);
}

/* A dead end that keeps its level lazily: the time since its last particle. */
typedef struct {
    OrrTime last;
    OrrLevel idle;
} Stopwatch;

static void restart(void *star, OrrParticle *particle)
{
    ((Stopwatch *)star)->last = orr_now(star);
    orr_release(star, particle);
}

static void catch_up(void *star)
{
    Stopwatch *self = star;
    orr_level_set(&self->idle, orr_now(star), orr_seconds(star, orr_now(star) - self->last));
}

static const OrrStarClass stopwatch = {"Stopwatch", .size = sizeof(Stopwatch), .inputs = ORR_INPUTS({"in", restart}),
                                       .metrics = ORR_METRICS({"idle", ORR_FIELD(Stopwatch, idle), .unit = "s"}),
                                       .settle = catch_up};

static void register_stopwatch(OrrRegistry *registry)
{
    orr_register_star(registry, &stopwatch);
}

TEST(a_lazy_dead_end_is_up_to_date_when_it_is_read)
{
    const char *blocks = CHAIN("jobs Source interval='inf' start='1s'", "wire Delay time='0.75s'", "watch Stopwatch");
    assert_exactly(
        metric(simulate(probed(blocks, "watch.idle / 1s"), .register_more = register_stopwatch), "seen.mean"), 0.25);
}

TEST(a_block_that_reads_a_random_level_gets_an_interval)
{
    const char *model =
        format("%s%s", CHAIN("jobs Source interval='exponential(2s)'", "desk station service='1s'", "done Sink"),
               CHAIN("ticks Source interval='1s'", "seen Measure value='desk.in_system'"));
    const Results *results = simulate(model, "20000s");
    assert_true(metric_ci95(results, "seen.mean") > 0);
    assert_within(metric(results, "seen.mean"), 0.75, 2 * metric_ci95(results, "seen.mean")); /* M/D/1 */
}

TEST(a_buffer_that_is_guarded_by_its_level_draws_no_warning_of_lost_users)
{
    const char *model =
        format("%s<connect from='desk' to='people'/><connect from='door.else' to='people.failed'/>",
               CHAIN("people Population users='10' think='exponential(1s)'", "door If test='room > desk.in_system'",
                     "desk station service='exponential(1s)' buffer='2'"));
    simulate(format("<param name='room' value='3'/>%s", model), "100s");
    assert_lacks(take_messages(), "desk.dropped");
    simulate(format("<param name='room' value='4'/>%s", model), "100s");
    assert_contains(take_messages(), "desk.dropped");
}

/* ---- Against theory ---- */

static void assert_agrees(const Results *results, const char *path, double exact)
{
    assert_within(metric(results, path), exact, 2 * metric_ci95(results, path));
    assert_true(metric_ci95(results, path) < 0.1 * exact);
}

/* Kleinrock, Queueing Systems I, 3.3 and 3.6. */
TEST(a_door_makes_a_finite_queue_and_discouraged_arrivals_a_poisson_one)
{
    const Results *results = simulate(source_path("universes/admission.xml"));
    assert_agrees(results, "turned_away", 0.2 * pow(0.8, 5) / (1 - pow(0.8, 6)));
    assert_agrees(results, "stall.in_system", 0.8);
    assert_agrees(results, "passers_by.rate", 1 - exp(-0.8));
}

/* Rate 2 while it is empty, 1/2 with one inside, and none with two: the states weigh 1, 2 and 1. */
TEST(an_interval_that_chooses_among_laws_follows_the_level)
{
    const char *model = CHAIN(
        "jobs Source interval='desk.in_system == 0 ? exponential(0.5s) : desk.in_system == 1 ? exponential(2s) : inf'",
        "desk station service='exponential(1s)'", "done Sink");
    const Results *results = simulate(model, "50000s");
    assert_agrees(results, "desk.in_system", 1);
    assert_agrees(results, "desk.utilization", 0.75);
    assert_exactly(metric(results, "desk.in_system_max"), 2);
}

/* A quarter of 4 s is gone at 1 s, when it pauses; from 3 s on the rest passes at twice the pace. */
TEST(an_interval_keeps_its_progress_through_changes)
{
    const char *model =
        format("%s%s", CHAIN("plan Clock period='100s' offsets='[0s, 1s, 3s]' values='[1, 0, 2]'", "pace Measure"),
               CHAIN("jobs Source interval='4s / pace.time_mean' limit='1'", "seen Measure value='now'"));
    assert_near(metric(simulate(model), "seen.mean"), 4.5, 1e-9);
}

TEST(a_pause_that_only_the_clock_could_end_draws_a_warning)
{
    assert_exactly(metric(simulate(CHAIN("jobs Source interval='now > 2s ? 1s : inf'", "done Sink")), "done.count"), 0);
    assert_contains(take_messages(), "'interval' came to inf at 0 s");
}

/* ---- Routing ---- */

/* Erlang C at 2.1 erlangs on three servers is 0.4923. */
TEST(routing_by_least_work_is_one_shared_queue)
{
    const Results *results = simulate(source_path("universes/least_work.xml"));
    assert_near(metric(results, "work_done.latency"), metric(results, "shared_done.latency"), 1e-9);
    assert_agrees(results, "work_done.latency", 1 + 0.49234 / 0.9);
}

static const char *farm(const char *source, const char *balance, const char *service)
{
    return format("%s<star name='desk' class='station' count='2' service='%s'/><star name='done' class='Sink'/>"
                  "<connect from='balance.out[*]' to='desk[*]'/><connect from='desk[*]' to='done'/>"
                  "<connect from='desk[*]' to='balance.done[*]'/>",
                  CHAIN(format("jobs Source %s", source), format("balance ShortestQueue %s", balance)), service);
}

TEST(routing_by_the_level_is_routing_by_the_count_even_in_batches)
{
    const char *source = "interval='discrete([1s, 3s], [1, 1])' batch='3'", *service = "discrete([1s, 2s], [3, 1])";
    const Results *by_count = simulate(farm(source, "", service), "2000s");
    const Results *by_cost = simulate(farm(source, "cost='desk[*].in_system'", service), "2000s");
    assert_exactly(metric(by_cost, "done.latency"), metric(by_count, "done.latency"));
}

/* Of five at once, the fifth would wait 5 s for the quick server, and takes 4.5 s at the slow one. */
TEST(routing_by_response_time_learns_the_servers_speeds)
{
    const Results *results =
        simulate(farm("interval='20s' batch='5'", "by='response_time'", "index ? 4.5s : 1s"), "1010s", "110s");
    assert_near(metric(results, "done.latency"), (1 + 2 + 3 + 4 + 4.5) / 5, 1e-9);
}

TEST(a_criterion_that_does_not_fit_is_refused)
{
    static const char *const cases[][2] = {
        {"by='work'", "needs each job's 'work'"},
        {"work='1s'", "counts only with"},
        {"cost='desk[0].in_system'", "one value for each of the 2 outputs"},
        {"cost='[1, 2, 3]'", "one value for each of the 2 outputs"},
        {"cost='[1s, desk[1].in_system]'", "must have one unit"},
        {"cost='[1, 2]' by='response_time'", "either 'by' or 'cost'"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(refusal(farm("interval='1s'", cases[i][0], "1s")), cases[i][1]);
}
