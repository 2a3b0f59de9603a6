/* Resources: who gets them when, and how they come back. Each job has a class of its own, so its times are metrics. */
#include "stars/queueing/checks.h"

#define RESOURCE(name, attributes) "<resource name='" name "' " attributes "/>\n"
#define BLOCK(name, class, attributes) "<star name='" name "' class='" class "' " attributes "/>\n"
#define WIRE(from, to) "<connect from='" from "' to='" to "'/>\n"
#define JOB_TO(name, time, priority, to)                                                                         \
    BLOCK("job_" name, "Source", "interval='inf' start='" time "' job_class='" name "' priority='" priority "'") \
    WIRE("job_" name, to)
/* A job with an Activity of its own name, after which it ends. */
#define TASK(name, time, priority, needs, work) \
    JOB_TO(name, time, priority, name) BLOCK(name, "Activity", "needs='" needs "' time='" work "'") WIRE(name, "done")
#define DONE BLOCK("done", "Sink", "")
#define PREEMPTIVE "discipline='priority' preemptive='true'"
#define run(body) simulate_both_ways(DONE body, .stop = "100s")

/* ---- Against theory ---- */

/* Erlang's C formula for c servers and an offered load of a. */
static double erlang_c(int servers, double load)
{
    double blocking = 1;
    for (int n = 1; n <= servers; n++)
        blocking = load * blocking / (n + load * blocking);
    return blocking / (1 - load / servers * (1 - blocking));
}

/* Triage is M/M/2, so its departures are Poisson (Burke). With beds to spare and reviews that take no time, the doctors
 * are M/M/3 with two classes, at an offered load of 2. */
static const Results *plain_department(const char *preemptive)
{
    return simulate(source_path("universes/emergency.xml"), .stop = "1000d",
                    .set = {"patients=[4/h, 4/h, 4/h]", "doctors=[3, 3, 3]", "beds=inf", "review.time=0s",
                            "examine.patience=none", preemptive});
}

TEST(the_emergency_department_has_cobhams_waits)
{
    const Results *results = plain_department("doctor.preemptive=false");
    double residual = erlang_c(3, 2) * 1800 / 3, urgent = 0.2 * 2 / 3;
    assert_estimate(results, "triage.wait", erlang_c(2, 4 / 6.0) * 600 / (2 - 4 / 6.0));
    assert_estimate(results, "examine.wait[urgent]", residual / (1 - urgent));
    assert_estimate(results, "examine.wait[standard]", residual / (1 - urgent) / (1 - 2 / 3.0));
}

/* Urgent patients meet only each other, and all together are still M/M/3. */
TEST(pre_emption_leaves_the_mean_wait_of_erlang_c)
{
    const Results *results = plain_department("doctor.preemptive=true");
    assert_estimate(results, "examine.wait", erlang_c(3, 2) * 1800 / (3 - 2));
    assert_within(metric(results, "examine.wait[urgent]"), erlang_c(3, 0.4) * 1800 / (3 - 0.4),
                  2 * metric_ci95(results, "examine.wait[urgent]"));
}

TEST(the_full_department_obeys_the_utilization_law)
{
    const Results *results = simulate(source_path("universes/emergency.xml"));
    double treated = metric(results, "home.throughput");
    assert_estimate(results, "nurse.utilization", (2 + 6 + 5) / 3.0 / 6 / 2);
    assert_estimate(results, "doctor.in_use", treated * (30 + 8) * 60);
    assert_string_equal(take_messages(), "");
}

TEST(a_finite_capacity_region_is_in_product_form)
{
    double all = 0, full = 0;
    for (int cpu = 0; cpu <= 4; cpu++) {
        for (int disk = 0; cpu + disk <= 4; disk++)
            all += pow(0.5, cpu) * pow(0.8, disk);
        full += pow(0.5, cpu) * pow(0.8, 4 - cpu);
    }
    assert_estimate(simulate(source_path("universes/region.xml")), "enter.loss", full / all);
}

/* Constant times, so both see the same work. */
TEST(an_activity_with_one_resource_is_a_station)
{
#define CLASSES                                                                         \
    BLOCK("low", "Source", "interval='exponential(1s)' job_class='low'")                \
    BLOCK("high", "Source", "interval='exponential(2s)' job_class='high' priority='1'") \
    WIRE("low", "desk") WIRE("high", "desk")
    const char *const rules[] = {"discipline='fifo'", "discipline='priority'", PREEMPTIVE};
    const char *const metrics[] = {"desk.wait[low]", "desk.wait[high]",  "desk.sojourn_p95",  "desk.in_system",
                                   "desk.loss",      "desk.abandonment", "desk.service_level"};
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        const char *common = format("patience='4s' target='1s' buffer='%s'", i < 2 ? "3" : "inf");
        const Results *station = simulate(
            format(CLASSES STAR_DESK("station", "servers='2' service='[low: 1.2s, high: 1s]' %s %s"), common, rules[i]),
            .stop = "2000s");
        const Results *activity =
            simulate(format(CLASSES STAR_DESK("Activity", "needs='r' time='[low: 1.2s, high: 1s]' %s")
                                RESOURCE("r", "units='2' %s"),
                            common, rules[i]),
                     .stop = "2000s");
        for (size_t k = 0; k < COUNT_OF(metrics); k++)
            assert_metric(activity, metrics[k], metric(station, metrics[k]));
        assert_metric(activity, "r.utilization", metric(station, "desk.utilization"));
    }
}

/* ---- Who goes next ---- */

TEST(small_requests_do_not_overtake_a_large_one)
{
    const Results *results = run(RESOURCE("r", "units='3'") TASK("a", "0s", "0", "r", "4s")
                                     TASK("big", "1s", "0", "[r: 3]", "2s") TASK("c", "2s", "0", "r", "1s"));
    assert_metric(results, "big.wait", 3);
    assert_metric(results, "c.wait", 4);
    assert_metric(results, "r.queue_length", (3 + 4) / 100.0);
}

#define BOTH RESOURCE("x", "") RESOURCE("y", "") TASK("a", "0s", "0", "x", "4s") TASK("both", "1s", "0", "[x, y]", "1s")

TEST(a_job_that_waits_for_one_resource_leaves_the_other_to_later_jobs)
{
    const Results *results = run(BOTH TASK("b", "2s", "0", "y", "1s"));
    assert_metric(results, "b.wait", 0);
    assert_metric(results, "both.wait", 3);
}

TEST(a_job_is_not_starved_by_those_that_need_only_one_of_its_resources)
{
    const Results *results = run(BOTH TASK("b", "2s", "0", "y", "4s") TASK("c", "3s", "0", "x", "9s"));
    assert_metric(results, "both.wait", 5);
    assert_metric(results, "c.wait", 4);
}

TEST(a_reservation_gives_way_to_the_job_that_it_is_waiting_for)
{
    const Results *results =
        run(RESOURCE("r", "units='3'") TASK("big", "1s", "0", "[r: 3]", "1s") JOB_TO("a", "0s", "0", "first")
                BLOCK("first", "Activity", "needs='r' time='2s' keeps='r'")
                    BLOCK("second", "Activity", "needs='r' time='2s'") WIRE("first", "second") WIRE("second", "done"));
    assert_metric(results, "second.wait", 0);
    assert_metric(results, "big.wait", 3);
}

TEST(simultaneous_requests_at_different_blocks_are_compared)
{
    const Results *results = run(RESOURCE("r", "discipline='priority'") TASK("a", "1s", "0", "r", "1s")
                                     TASK("c", "1s", "1", "r", "1s") TASK("b", "1s", "1", "r", "1s"));
    assert_metric(results, "b.wait", 0);
    assert_metric(results, "c.wait", 1);
    assert_metric(results, "a.wait", 2);
}

TEST(a_shift_ends_in_overtime_and_a_job_too_large_for_it_holds_nobody_up)
{
    const Results *results = run(RESOURCE("r", "shift_times='[0s, 5s, 50s]' shift_servers='[2, 1, 2]'") TASK(
        "a", "0s", "0", "[r: 2]", "8s") TASK("big", "1s", "0", "[r: 2]", "1s") TASK("c", "2s", "0", "r", "1s"));
    assert_metric(results, "c.wait", 6);
    assert_metric(results, "big.wait", 49);
    assert_metric(results, "r.on_duty", (2 * 8 + 42 + 2 * 50) / 100.0);
}

/* ---- Pre-emption ---- */

TEST(an_urgent_job_displaces_as_few_as_it_must)
{
    const Results *results = run(RESOURCE("r", "units='4' " PREEMPTIVE) TASK("wide", "0s", "0", "[r: 2]", "10s") TASK(
        "a", "1s", "0", "r", "10s") TASK("b", "2s", "0", "r", "10s") TASK("urgent", "3s", "1", "[r: 2]", "4s"));
    assert_metric(results, "wide.sojourn", 14);
    assert_metric(results, "a.preemptions", 0);
    assert_metric(results, "b.preemptions", 0);
}

TEST(a_victim_that_is_needed_anyway_is_chosen_to_spare_others)
{
    const Results *results = run(RESOURCE("r", "units='4' " PREEMPTIVE) TASK("low", "0s", "0", "r", "10s")
                                     TASK("wide", "0s", "1", "[r: 2]", "10s") TASK("late", "1s", "1", "r", "10s")
                                         TASK("urgent", "3s", "3", "[r: 2]", "4s"));
    assert_metric(results, "wide.sojourn", 14);
    assert_metric(results, "low.preemptions", 0);
    assert_metric(results, "late.preemptions", 0);
}

enum { HOLDERS = 7, KINDS = 3 };

typedef struct {
    int priority, units[KINDS];
} Demand;

static const int digit_of[] = {1, 10, 100, 1000};

/* Of the best set of holders that frees enough: a decimal digit for each priority, which counts its victims. */
static int best_victims(const Demand *holders, const Demand *urgent)
{
    int best = 100000;
    for (int set = 0; set < 1 << HOLDERS; set++) {
        int cost = 0, freed[KINDS] = {0}, met = 0;
        for (int i = 0; i < HOLDERS; i++) {
            if (!(set >> i & 1))
                continue;
            cost += digit_of[holders[i].priority];
            for (int k = 0; k < KINDS; k++)
                freed[k] += holders[i].units[k];
        }
        for (int k = 0; k < KINDS; k++)
            met += freed[k] >= urgent->units[k];
        if (met == KINDS && cost < best)
            best = cost;
    }
    return best;
}

static const char *task_for(int number, const char *start, const Demand *demand)
{
    return format("<star name='job%d' class='Source' interval='inf' start='%s' priority='%d'/>"
                  "<star name='t%d' class='Activity' needs='[r0: %d, r1: %d, r2: %d]' time='10s'/>"
                  "<connect from='job%d' to='t%d'/><connect from='t%d' to='done'/>",
                  number, start, demand->priority, number, demand->units[0], demand->units[1], demand->units[2], number,
                  number, number);
}

static int below(uint32_t *state, int limit)
{
    *state = *state * 1664525 + 1013904223;
    return (int)(*state >> 16) % limit;
}

TEST(the_victims_are_those_of_an_exhaustive_search)
{
    uint32_t state = 1;
    for (int trial = 0; trial < 72; trial++) {
        Demand holders[HOLDERS] = {0}, urgent = {9};
        const char *model = DONE;
        for (int k = 0; k < KINDS; k++) {
            int total = 0;
            for (int i = 0; k <= trial % KINDS && i < HOLDERS; i++)
                total += holders[i].units[k] = below(&state, 5);
            urgent.units[k] = below(&state, total + 1);
            model = format("%s<resource name='r%d' units='%d' " PREEMPTIVE "/>", model, k, total);
        }
        for (int i = 0; i < HOLDERS; i++) {
            holders[i].priority = below(&state, 1 + trial % 4);
            model = format("%s%s", model, task_for(i, "0s", &holders[i]));
        }
        const Results *results = simulate(format("%s%s", model, task_for(HOLDERS, "1s", &urgent)), .stop = "2s");
        int cost = 0;
        for (int i = 0; i < HOLDERS; i++) {
            cost += (int)metric(results, format("t%d.preemptions", i)) * digit_of[holders[i].priority];
        }
        assert_exactly(cost, best_victims(holders, &urgent));
    }
}

TEST(pre_emption_that_only_an_acquire_could_use_draws_a_warning)
{
    run(RESOURCE("r", PREEMPTIVE) JOB_TO("a", "0s", "0", "take") BLOCK("take", "Acquire", "needs='r'")
            WIRE("take", "done"));
    assert_contains(take_messages(), "'preemptive' has no effect");
}

TEST(the_least_urgent_is_spared_if_displacing_it_does_not_help)
{
    const Results *results =
        run(RESOURCE("r", "units='3' " PREEMPTIVE) RESOURCE("s", PREEMPTIVE) TASK("a", "0s", "0", "r", "10s")
                TASK("b", "1s", "1", "[r: 2, s: 1]", "10s") TASK("urgent", "3s", "2", "[r, s]", "4s"));
    assert_metric(results, "a.preemptions", 0);
    assert_metric(results, "b.wait", 4);
}

TEST(nobody_is_displaced_for_a_job_that_cannot_start_and_the_displaced_keep_their_beds)
{
    const Results *results =
        run(RESOURCE("doctor", PREEMPTIVE) RESOURCE("bed", "units='2'") TASK("a", "0s", "0", "[bed, doctor]", "10s")
                TASK("b", "0s", "0", "bed", "5s") TASK("urgent", "1s", "1", "[bed, doctor]", "2s")
                    TASK("c", "2s", "0", "bed", "1s"));
    assert_metric(results, "urgent.wait", 4);
    assert_metric(results, "a.sojourn", 12);
    assert_metric(results, "c.wait", 5);
}

/* ---- Units come back ---- */

#define HOLDER RESOURCE("r", "") JOB_TO("a", "0s", "0", "take") BLOCK("take", "Acquire", "needs='r'")
#define DELAY(name, time) BLOCK(name, "Delay", "time='" time "'")

TEST(a_job_holds_its_units_until_it_ends_in_whatever_way)
{
    const char *const ways[] = {
        DELAY("d", "3s") WIRE("take", "d") BLOCK("end", "Sink", "") WIRE("d", "end"),
        DELAY("d", "3s") WIRE("take", "d"),
        BLOCK("d", "station", "service='9s' patience='3s' shift_times='[0s]' shift_servers='[0]'") WIRE("take", "d"),
        DELAY("d", "1s") DELAY("e", "3s") WIRE("take", "d") WIRE("take", "e"),
        DELAY("d", "9s") DELAY("e", "3s") BLOCK("f", "Release", "") WIRE("take", "d") WIRE("take", "e") WIRE("e", "f"),
        BLOCK("f", "Fork", "") DELAY("d", "1s") DELAY("e", "3s") BLOCK("j", "Join", "")
            BLOCK("g", "Release", "gives='r'") WIRE("take", "f") WIRE("f.out[0]", "d") WIRE("f.out[1]", "e")
                WIRE("d", "j") WIRE("e", "j") WIRE("j", "g"),
        BLOCK("c", "Call", "timeout='3s'") DELAY("d", "9s") WIRE("take", "c") WIRE("c.request", "d")
            WIRE("d", "c.reply"),
        BLOCK("b", "Batch", "timeout='3s'") DELAY("d", "9s") WIRE("take", "b") WIRE("b", "d"),
    };
    for (size_t i = 0; i < COUNT_OF(ways); i++)
        assert_metric(
            simulate_both_ways(format(DONE HOLDER TASK("next", "1s", "0", "r", "1s") "%s", ways[i]), .stop = "100s"),
            "next.wait", 2);
}

TEST(a_job_keeps_and_gives_back_parts)
{
    const Results *results =
        run(RESOURCE("r", "units='9'") JOB_TO("a", "0s", "0", "work") WIRE("work", "give") WIRE("give", "d")
                BLOCK("work", "Activity", "needs='[r: 5 + job.priority]' time='1s' keeps='[r: 3]'")
                    BLOCK("give", "Release", "gives='[r: [a: 1]]'") DELAY("d", "10s") WIRE("d", "done"));
    assert_metric(results, "r.in_use", (5 + 2 * 10) / 100.0);
    assert_metric(results, "r.reclaimed", 2);
}

TEST(a_cancel_takes_a_job_from_its_work_or_its_line_and_frees_its_units)
{
    const Results *results =
        run(RESOURCE("r", "") TASK("a", "0s", "0", "r", "9s") TASK("b", "1s", "0", "r", "9s")
                TASK("c", "1s", "0", "r", "1s") DELAY("late", "3s") WIRE("job_a", "late") WIRE("job_b", "soon")
                    DELAY("soon", "1s") WIRE("late", "a.cancel") WIRE("soon", "b.cancel"));
    assert_metric(results, "a.cancelled", 1);
    assert_metric(results, "b.cancelled", 1);
    assert_metric(results, "c.wait", 2);
    assert_metric(results, "r.in_use", 0.04);
}

TEST(a_formula_reads_the_units_in_use)
{
    const Results *results =
        run(HOLDER DELAY("d", "25s") WIRE("take", "d") WIRE("d", "done") WIRE("clock", "look")
                BLOCK("clock", "Source", "interval='1s' start='0.5s'") BLOCK("look", "Measure", "value='r.in_use'"));
    assert_metric(results, "look.mean", 0.25);
}

/* ---- Names ---- */

TEST(a_name_means_the_nearest_resource_from_where_it_is_written)
{
    const Results *results = run(
        "<galaxy name='ward'><param name='staff' type='resources'/><param name='help' type='resources' value='none'/>"
        "<input name='in'/>" BLOCK("care", "Activity", "needs='[staff: 2, r: 3, fork[1]: 1, help: 1]' time='10s'")
            WIRE("in", "care") RESOURCE("r", "units='3'") "</galaxy>" BLOCK("east", "ward", "staff='r'")
                JOB_TO("a", "0s", "0", "east")
                    RESOURCE("r", "units='2'") "<for var='i' from='1' to='1'>" RESOURCE("fork[{i}]", "") "</for>");
    assert_metric(results, "r.in_use", 0.2);
    assert_metric(results, "east.r.in_use", 0.3);
    assert_metric(results, "fork[1].in_use", 0.1);
}

static void register_namesake(OrrRegistry *registry)
{
    static const OrrStarClass own = {.name = "Resource", .doc = "A plug-in's", .size = 1};
    orr_register_star(registry, &own);
}

TEST(a_users_own_class_keeps_its_name_beside_resources)
{
#define BESIDE DONE BLOCK("own", "Resource", "") RESOURCE("r", "") TASK("a", "0s", "0", "r", "1s")
    assert_metric(simulate("<galaxy name='Resource'/>" BESIDE), "r.in_use", 0.1);
    assert_metric(simulate(BESIDE, .register_more = register_namesake), "r.in_use", 0.1);
}

/* ---- Mistakes ---- */

TEST(what_can_never_work_is_refused_before_any_job_comes)
{
    assert_contains(refusal(DONE RESOURCE("bed", "") TASK("a", "99s", "0", "beds", "1s")), "did you mean 'bed'");
    assert_contains(refusal(DONE RESOURCE("r", "") TASK("a", "99s", "0", "[r: 0.5]", "1s")), "whole numbers");
    assert_contains(refusal(DONE RESOURCE("r", "shift_times='[0s, 1s]' shift_servers='[1, 2]'")
                                TASK("a", "99s", "0", "[r: 3]", "1s")),
                    "r has at most 2");
    assert_contains(refusal(DONE RESOURCE("x", "shift_times='[0s, 1s]' shift_servers='[1, 0]' shift_period='2s'")
                                RESOURCE("y", "shift_times='[1s, 2s]' shift_servers='[1, 0]' shift_period='4s'")
                                    TASK("a", "99s", "0", "[x, y]", "1s")),
                    "the shifts of x and y never");
    assert_contains(
        refusal(HOLDER DELAY("d", "99s") BLOCK("more", "Acquire", "needs='r'") WIRE("take", "d") WIRE("d", "more")),
        "besides the 1 that it holds");
    assert_contains(refusal(HOLDER JOB_TO("b", "99s", "0", "give") BLOCK("give", "Release", "gives='r'")),
                    "no job that comes here can hold r");
    assert_contains(refusal(DONE RESOURCE("r", "") TASK("a", "99s", "0", "r", "1s"), .set = {"a.keeps=[r: 2]"}),
                    "but takes only 1");
    assert_contains(refusal(DONE RESOURCE("r", "") TASK("a", "0s", "0", "r", "1s"), .method = ORR_ANALYTIC),
                    "no formula for Activity");
}

TEST(what_depends_on_the_job_is_refused_when_it_comes)
{
    assert_contains(refusal(DONE RESOURCE("r", "") TASK("a", "1s", "2", "[r: job.priority]", "1s")),
                    "at 1 s: a job that needs 2 units of r would wait for ever");
    assert_contains(refusal(HOLDER BLOCK("give", "Release", "gives='[r: 2]'") WIRE("take", "give")), "but holds 1");
}

#define DINER(name, start, first, second)                                        \
    JOB_TO(name, start, "0", name "1")                                           \
    BLOCK(name "1", "Activity", "needs='" first "' keeps='" first "' time='2s'") \
    BLOCK(name "2", "Activity", "needs='" second "' time='1s'") WIRE(name "1", name "2") WIRE(name "2", "done")
#define DINERS DONE RESOURCE("x", "") RESOURCE("y", "") DINER("a", "0s", "x", "y") DINER("b", "1s", "y", "x")

TEST(a_deadlock_is_reported_with_its_blocks_and_time)
{
    simulate(DINERS RESOURCE("z", "") DINER("c", "5s", "z", "x"));
    const char *messages = take_messages();
    assert_contains(messages, "deadlock since 3 s");
    assert_contains(messages, "the jobs at a2, b2 wait for units of x, y");
    assert_contains(messages, "It also stops c2");
    simulate(DINERS, .set = {"a2.patience=1h"});
    assert_lacks(take_messages(), "deadlock");
}

TEST(threads_that_all_wait_for_calls_that_need_a_thread_are_a_deadlock)
{
    const char *model = DONE RESOURCE("thread", "units='2'") JOB_TO("a", "1s", "0", "admit")
        JOB_TO("b", "1s", "0", "admit") BLOCK("admit", "Acquire", "needs='thread'") BLOCK("call", "Call", "")
            BLOCK("inner", "Call", "") BLOCK("work", "Activity", "needs='thread' time='1000s'") WIRE("admit", "call")
                WIRE("call.request", "inner") WIRE("inner.request", "work") WIRE("work", "inner.reply")
                    WIRE("inner", "call.reply") WIRE("call", "done");
    simulate(model, .stop = "100s");
    assert_contains(take_messages(), "deadlock since 1 s");
    const char *const cures[] = {"thread.units=3", "call.timeout=1h", "work.patience=1h"};
    for (size_t i = 0; i < COUNT_OF(cures); i++) {
        simulate(model, .stop = "100s", .set = {cures[i]});
        assert_lacks(take_messages(), "deadlock");
    }
}

TEST(the_audit_knows_how_many_jobs_a_resource_lets_in)
{
    const char *model = CHAIN("users Population users='9' think='1s'", "take Acquire needs='r'",
                              "desk station service='1s' buffer='2'", "give Release gives='r'");
    model = format(RESOURCE("r", "units='3'") "%s" WIRE("give", "users"), model);
    simulate(model);
    assert_lacks(take_messages(), "jobs are lost");
    simulate(model, .set = {"r.units=4"});
    assert_contains(take_messages(), "jobs are lost at desk.dropped");
    simulate(model, .set = {"take.buffer=5"});
    assert_contains(take_messages(), "jobs are lost at take.dropped");
}

TEST(blocks_that_share_a_resource_give_the_same_on_threads_and_as_drawn)
{
    const char *model =
        RESOURCE("r", "count='2' units='3'") BLOCK("s", "Source", "count='4' interval='poisson(2) * 1s'")
            BLOCK("take", "Acquire", "count='4' needs='r[index mod 2]' buffer='2'")
                BLOCK("way", "Delay", "count='4' time='1s'")
                    BLOCK("desk", "station", "count='4' service='poisson(1) * 1s' buffer='0'")
                        BLOCK("end", "Sink", "count='4'") WIRE("s[*]", "take[*]") WIRE("take[*]", "way[*]")
                            WIRE("way[*]", "desk[*]") WIRE("desk[*]", "end[*]");
    const Results *alone = simulate(model, .stop = "5000s", .study.run = {.threads = 1});
    assert_same_results(alone, simulate(model, .stop = "5000s", .study.run = {.threads = 2}));
    assert_int_equal(alone->fingerprint, simulate(model, .stop = "5000s", .as_drawn = true)->fingerprint);
}

/* ---- Random models ---- */

static unsigned pick(uint64_t *state, unsigned count)
{
    *state = *state * UINT64_C(6364136223846793005) + 1442695040888963407;
    return (unsigned)(*state >> 33) % count;
}

/* Jobs keep only r0, which they take first and are never displaced from, so no deadlock is inherent. Times are whole,
 * for many ties. */
static const char *random_route(uint64_t *state, unsigned route)
{
    const char *const losses[] = {"", "", "buffer='1'", "patience='3s'"};
    const char *first = format("a%u Activity needs='[r0: %u, r1: %u, r2: %u]' time='poisson(2) * 1s' %s", route,
                               pick(state, 4), pick(state, 3), pick(state, 2), pick(state, 2) ? "keeps='r0'" : "");
    const char *second = format("b%u Activity needs='[r1: %u, r2: draw(poisson(1)) > 0 ? 2 : 0]' time='%us' %s", route,
                                pick(state, 4), pick(state, 3), losses[pick(state, 4)]);
    return CHAIN(format("s%u Source interval='poisson(3) * 1s' limit='30' priority='%u'", route, pick(state, 3)), first,
                 second, format("end%u Sink", route));
}

TEST(in_random_models_every_job_gets_through_within_the_units_in_any_order_of_the_xml)
{
    const char *const rules[] = {"", "discipline='priority'", PREEMPTIVE};
    for (uint64_t seed = 0; seed < 60; seed++) {
        uint64_t state = seed;
        const char *forward = "", *backward = "";
        for (unsigned i = 0; i < 7; i++) {
            const char *part = i < 3 ? format(RESOURCE("r%u", "units='3' %s"), i, rules[pick(&state, i ? 3 : 2)])
                                     : random_route(&state, i);
            forward = format("%s%s", forward, part);
            backward = format("%s%s", part, backward);
        }
        const Results *results = simulate(forward, .stop = "2000s");
        assert_same_results(results, simulate(backward, .stop = "2000s"));
        for (unsigned i = 0; i < 3; i++)
            assert_between(metric(results, format("r%u.in_use_max", i)), 0, 3);
        for (unsigned i = 3; i < 7; i++)
            assert_metric(results, format("end%u.count", i), 30 - metric(results, format("b%u.lost", i)));
        take_messages();
    }
}
