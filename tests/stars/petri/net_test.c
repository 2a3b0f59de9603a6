/* Place and Transition. */
#include "stars/audit/checks.h"

#define PLACE(name, attributes) STAR(name, "Place", attributes)
#define TRANSITION(name, attributes) STAR(name, "Transition", attributes)
/* A transition between two blocks. */
#define STEP(from, name, attributes, to) TRANSITION(name, attributes) WIRE(from, name) WIRE(name, to)
#define SINK(name) STAR(name, "Sink", "")
#define ARRIVALS(attributes, to) STAR("jobs", "Source", attributes) WIRE("jobs", to)

/* Within 2.5 half-widths, about five standard errors, which must be small enough to tell. */
static void assert_agrees(const Results *results, const char *path, double want)
{
    assert_within(metric(results, path), want, 2.5 * metric_ci95(results, path));
    assert_true(metric_ci95(results, path) < 0.04 * want);
}

/* ---- Timed firing ---- */

/* The mean of a birth-and-death process with arrivals at rate 1 and so many places. */
static double birth_death_mean(int places, double (*death_rate)(int present))
{
    double weight = 1, total = 1, sum = 0;
    for (int present = 1; present <= places; present++) {
        weight /= death_rate(present);
        total += weight;
        sum += present * weight;
    }
    return sum / total;
}

static double two_servers(int present)
{
    return fmin(present, 2) / 1.5;
}

static double square_root_speed(int present)
{
    return sqrt(present) / 1.5;
}

#define QUEUE_NET(place, transition)               \
    ARRIVALS("interval='exponential(1s)'", "line") \
    PLACE("line", place) SINK("done") STEP("line", "serve", transition, "done")

TEST(several_servers_and_a_capacity_make_an_mmck_queue)
{
    const Results *results =
        simulate(QUEUE_NET("capacity='5'", "time='exponential(1.5s)' servers='2'"), .stop = "4e4s");
    assert_agrees(results, "line.tokens", birth_death_mean(5, two_servers));
    assert_exactly(metric(results, "line.tokens_max"), 5);
    assert_near(metric(results, "serve.throughput"), 1 - metric(results, "line.loss"), 0.02);
}

TEST(infinite_servers_hold_tokens_for_any_law)
{
    const Results *results = simulate(QUEUE_NET("", "time='uniform(0s, 4s)' servers='inf'"), .stop = "6e4s");
    assert_agrees(results, "line.tokens", 2);
    assert_agrees(results, "line.empty", exp(-2));
}

TEST(a_speed_follows_the_marking_at_once)
{
    assert_agrees(simulate(QUEUE_NET("", "time='exponential(1.5s)' speed='sqrt(line.tokens)'"), .stop = "1e5s"),
                  "line.tokens", birth_death_mean(100, square_root_speed));
    /* 1 s alone, and then the other 3 s of work at twice the speed. */
    const Results *results = simulate(ONE_JOB("second", "1s", "") WIRE("second", "line") PLACE("line", "tokens='1'")
                                          SINK("done") STEP("line", "serve", "time='4s' speed='line.tokens'", "done"),
                                      .stop = "3s");
    assert_near(metric(results, "done.latency"), 2.5, 1e-12);
}

TEST(a_time_that_reads_the_marking_follows_it)
{
    assert_agrees(simulate(QUEUE_NET("", "time='exponential(1.5s / sqrt(line.tokens))'"), .stop = "1e5s"),
                  "line.tokens", birth_death_mean(100, square_root_speed));
}

TEST(a_full_place_holds_its_transition_back)
{
    const char *model = TRANSITION("arrive", "time='exponential(1s)'") WIRE("arrive", "line")
        PLACE("line", "capacity='5'") TRANSITION("serve", "time='exponential(1.5s)' servers='2'") WIRE("line", "serve");
    const Results *results = simulate(model, .stop = "4e4s");
    assert_agrees(results, "line.tokens", birth_death_mean(5, two_servers));
    assert_exactly(metric(results, "line.loss"), 0);
}

TEST(a_job_cannot_take_the_room_of_a_token_under_way)
{
    const Results *results = simulate(ONE_JOB("a", "1s", "job_class='job'") WIRE("a", "slot") PLACE(
        "slot", "capacity='1'") PLACE("store", "tokens='[own: 1]'") STEP("store", "move", "time='1s'", "slot"));
    assert_exactly(metric(results, "slot.loss[job]"), 1);
    assert_near(metric(results, "slot.tokens[own]"), 0.9, 1e-12);
}

/* `work` needs 5 s, and is inhibited from 2 s to 3 s. */
#define INTERRUPTED(attributes)              \
    PLACE("task", "tokens='1'")              \
    SINK("done")                             \
    STEP("task", "work", attributes, "done") \
    ONE_JOB("fault", "2s", "")               \
    WIRE("fault", "down")                    \
    PLACE("down", "") WIRE("down", "work.inhibit") TRANSITION("repair", "time='1s'") WIRE("down", "repair")

TEST(a_disabled_clock_is_forgotten_unless_the_memory_is_age)
{
    assert_exactly(metric(simulate(INTERRUPTED("time='5s'")), "done.latency"), 8);
    assert_exactly(metric(simulate(INTERRUPTED("time='5s' memory='age'")), "done.latency"), 6);
    assert_exactly(metric(simulate(INTERRUPTED("time='10s' speed='2' memory='age'")), "done.latency"), 6);
    assert_exactly(metric(simulate(INTERRUPTED("time='5s' inhibit_at='2'")), "done.latency"), 5);
}

TEST(a_token_that_is_taken_and_given_back_disturbs_no_clock)
{
    const Results *results =
        simulate(PLACE("p", "tokens='1'") STEP("p", "often", "time='1s'", "p") STEP("p", "seldom", "time='4.5s'", "p"));
    assert_exactly(metric(results, "often.count"), 10);
    assert_exactly(metric(results, "seldom.count"), 2);
}

TEST(the_kiln_is_a_queue_under_an_n_policy)
{
    const Results *results = simulate(source_path("universes/kiln.xml"));
    assert_near(metric(results, "exact_latency"), (2 + 4.4) * 3600, 1e-12);
    assert_agrees(results, "done.latency", (2 + 4.4) * 3600);
    assert_lacks(take_messages(), "warning");
}

/* ---- Conflicts ---- */

static const char *rivals(const char *a, const char *b, const char *c)
{
    return format(ARRIVALS("interval='1s'", "p") PLACE("p", "") TRANSITION("a", "%s") WIRE("p", "a")
                      TRANSITION("b", "%s") WIRE("p", "b") TRANSITION("c", "%s") WIRE("p", "c"),
                  a, b, c);
}

TEST(conflicts_go_by_priority_and_then_by_weight)
{
    const char *const times[] = {"0s", "0.5s"};
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        const char *time = format("time='%s'", times[i]);
        const Results *results = simulate(rivals(format("%s priority='1'", time), format("%s weight='1e9'", time),
                                                 format("%s priority='1' weight='3'", time)),
                                          .stop = "10000.7s");
        assert_within(metric(results, "a.count"), 2500, 4 * sqrt(1e4 * 0.25 * 0.75));
        assert_exactly(metric(results, "a.count") + metric(results, "c.count"), 10000);
    }
    assert_exactly(metric(simulate(rivals("weight='0' priority='5'", "", "time='1s' priority='9'")), "b.count"), 10);
}

TEST(a_firing_is_whole_before_the_next_is_chosen)
{
    /* `first` enables `urgent`, by an arc or by a guard, which must then get the one token of `prize`. */
    const char *common = PLACE("start", "tokens='1'") PLACE("next", "") STEP("start", "first", "priority='2'", "next")
        PLACE("prize", "tokens='1'") TRANSITION("idle", "") WIRE("prize", "idle") WIRE("prize", "urgent");
    assert_exactly(metric(simulate(format("%s" TRANSITION("urgent", "priority='1'") WIRE("next", "urgent"), common)),
                          "urgent.count"),
                   1);
    assert_exactly(
        metric(simulate(format("%s" TRANSITION("urgent", "priority='1' guard='next.tokens'"), common)), "urgent.count"),
        1);
}

TEST(guards_exclude_each_other_across_nets_that_share_no_arc)
{
    const Results *results =
        simulate(PLACE("idle", "count='2' tokens='1'") PLACE("busy", "count='2'")
                     TRANSITION("enter", "count='2' guard='busy[1 - index].tokens == 0'")
                         TRANSITION("leave", "count='2' time='1s'") WIRE("idle[*]", "enter[*]")
                             WIRE("enter[*]", "busy[*]") WIRE("busy[*]", "leave[*]") WIRE("leave[*]", "idle[*]"),
                 .stop = "100s");
    assert_near(metric(results, "busy[0].tokens") + metric(results, "busy[1].tokens"), 1, 1e-12);
}

#define ADMISSION(first, second)                                                               \
    first second ARRIVALS("interval='exponential(1s)'", "door") PLACE("door", "") SINK("done") \
        STAR("desk", "station", "service='exponential(1.5s)' servers='2'") WIRE("desk", "done")
#define ADMIT STEP("door", "admit", "guard='5 > desk.in_system' priority='1'", "desk")
#define REFUSE TRANSITION("refuse", "") WIRE("door", "refuse")

TEST(a_guard_reads_a_station_in_any_order_and_form)
{
    const Results *results = simulate_both_ways(ADMISSION(ADMIT, REFUSE), .stop = "2e4s");
    assert_agrees(results, "desk.in_system", birth_death_mean(5, two_servers));
    assert_same_results(results, simulate(ADMISSION(REFUSE, ADMIT), .stop = "2e4s"));
    assert_int_equal(results->fingerprint,
                     simulate(ADMISSION(ADMIT, REFUSE), .stop = "2e4s", .as_drawn = true)->fingerprint);
}

/* ---- Classes, modes and jobs ---- */

TEST(modes_take_and_give_classes_at_their_own_times)
{
    /* Two red become a blue at rate 1, and back at rate 1/2 each: 0, 1 and 2 blue have the weights 1, 2 and 2. */
    const Results *results = simulate(
        PLACE("p", "tokens='[red: 4, blue: 0]'")
            STEP("p", "t",
                 "modes='[bind, part]' time='[bind: exponential(1s), part: exponential(2s)]' servers='[part: inf]' "
                 "takes='[bind: [red: 2], part: [p: [blue: 1]]]' gives='[bind: [blue: 1], default: [red: 2]]'",
                 "p"),
        .stop = "3e4s");
    assert_agrees(results, "p.tokens[blue]", 1.2);
    assert_agrees(results, "t.throughput[part]", 0.6);
    assert_near(metric(results, "p.tokens[red]") + 2 * metric(results, "p.tokens[blue]"), 4, 1e-9);
}

TEST(a_class_has_a_capacity_of_its_own)
{
    const char *model = ARRIVALS("interval='1s' job_class='red'", "p") PLACE("p", "class_capacity='[red: 2, blue: 3]'")
        TRANSITION("make", "time='1s' gives='[blue: 1]'") WIRE("make", "p");
    const Results *results = simulate(model);
    assert_near(metric(results, "p.loss[red]"), 0.8, 1e-12);
    assert_exactly(metric(results, "make.count"), 3);
    assert_contains(refusal(model, .set = {"make.gives=1"}), "must name the classes");
}

TEST(tokens_leave_in_the_order_of_the_discipline)
{
    const char *model = ARRIVALS("interval='1s' limit='3' job_class='late'", "p") PLACE("p", "tokens='[early: 1]'")
        SINK("done") STEP("p", "t", "time='4s' takes='2' gives='2'", "done");
    assert_exactly(metric(simulate(model, .stop = "5s"), "done.latency"), 4.5);
    assert_exactly(metric(simulate(model, .stop = "5s", .set = {"p.discipline=lifo"}), "done.latency"), 2.5);
}

TEST(a_job_keeps_its_age_class_and_fields_while_it_holds_a_token)
{
    /* Jobs come at 1, 2 and 3 s, and each has the one tool for 2 s. The names put the tool first. */
    const Results *results = simulate(format(
        "<field name='tag'/>%s%s" PLACE("a_tool", "tokens='[tool: 1]'") WIRE("a_tool", "begin") WIRE("end", "a_tool"),
        CHAIN("jobs Source interval='1s' limit='3' job_class='gold'", "label Assign set='[tag: now / 1s]'",
              "line Place", "begin Transition", "busy Place", "end Transition time='2s'",
              "read Measure value='job.tag'"),
        SINK("done") WIRE("read", "done")));
    assert_exactly(metric(results, "done.latency[gold]"), 3);
    assert_exactly(metric(results, "read.mean"), 2);
    assert_near(metric(results, "a_tool.tokens[tool]"), 0.4, 1e-12);
}

TEST(both_ways_of_a_fork_carry_the_job)
{
    const Results *results =
        simulate(ONE_JOB("job", "3s", "") WIRE("job", "line") PLACE("line", "") PLACE("permit", "tokens='1'")
                     TRANSITION("fork", "time='1s' gives='[right: 2]'") WIRE("line", "fork") WIRE("permit", "fork")
                         SINK("left") SINK("right") WIRE("fork", "left") WIRE("fork", "right"));
    assert_exactly(metric(results, "left.latency"), 1);
    assert_exactly(metric(results, "right.count"), 2);
    assert_exactly(metric(results, "right.latency_max"), 1);
}

TEST(arcs_are_named_by_array_and_by_galaxy)
{
    const Results *results = simulate(
        "<galaxy name='cell'><output name='out'/>" PLACE("p", "tokens='9'")
            WIRE("p", "out") "</galaxy>" STAR("g", "cell", "") PLACE("row", "count='3' tokens='9'")
                TRANSITION("t", "time='6s' takes=\"[g: 2, row: 3, 'row[1]': 4]\"") WIRE("g", "t") WIRE("row[*]", "t"),
        .warmup = "7s");
    assert_exactly(metric(results, "row[0].tokens"), 6);
    assert_exactly(metric(results, "row[1].tokens"), 5);
    assert_exactly(metric(results, "t.busy"), 1);
}

/* Every transition gives as many tokens as it takes, and a ring of plain ones keeps the net alive. */
static const char *random_net(unsigned seed)
{
    enum { PLACES = 4 };
    const char *model = PLACE("p", "count='4' tokens='[red: index, blue: 1]' capacity='6'");
    for (unsigned i = 0; i < 3 * PLACES; i++) {
        seed = seed * 1103515245 + 12345;
        unsigned bits = seed >> 8, from = i % PLACES, to = i < PLACES ? (i + 1) % PLACES : bits % PLACES;
        const char *const times[] = {"exponential(1s)", "1s", "uniform(0s, 2s)", to > from ? "0s" : "2s"};
        const char *const arcs[] = {"", "takes='2' gives='2'", "takes='[red: 1]'",
                                    "takes='[red: 1, blue: 1]' gives='2'"};
        model = format("%s" TRANSITION("t%u", "time='%s' %s servers='%u' memory='%s'") WIRE("p[%u]", "t%u")
                           WIRE("t%u", "p[%u]"),
                       model, i, times[bits >> 2 & 3], i < PLACES ? "" : arcs[bits >> 4 & 3], 1 + (bits >> 6 & 3),
                       bits >> 8 & 1 ? "age" : "enabling", from, i, i, to);
    }
    return model;
}

TEST(random_nets_keep_their_tokens_and_their_capacities)
{
    for (unsigned seed = 1; seed <= 20; seed++) {
        const Results *results = simulate_both_ways(random_net(seed), .stop = "100s");
        double tokens = 0;
        for (int i = 0; i < 4; i++) {
            tokens += metric(results, format("p[%d].tokens", i));
            assert_true(metric(results, format("p[%d].tokens_max", i)) <= 6);
        }
        assert_near(tokens, 10, 1e-9);
        assert_lacks(take_messages(), "dead");
    }
}

/* ---- What goes wrong ---- */

TEST(a_loop_of_immediate_transitions_is_an_error)
{
    assert_contains(
        refusal(PLACE("a", "tokens='1'") PLACE("b", "") STEP("a", "there", "", "b") STEP("b", "back", "", "a")),
        "in one instant, lately at back, there");
    assert_contains(refusal(TRANSITION("t", "") WIRE("t", "p") PLACE("p", "")), "would fire without end");
    assert_contains(refusal(TRANSITION("t", "time='1s' servers='inf'")), "would fire without end");
}

TEST(a_dead_marking_is_reported_with_its_time_and_tokens)
{
    const char *messages = said(PLACE("a", "tokens='3'") PLACE("b", "") STEP("a", "t", "time='2s' takes='2'", "b"));
    assert_contains(messages, "dead since 2 s");
    assert_contains(messages, "a (1), b (1)");
    assert_lacks(messages, "came to a stop");
    assert_contains(said(PLACE("a", "") STEP("a", "t", "time='2s'", "a")), "no Place has a token");
    assert_contains(said(PLACE("a", "tokens='1'") STEP("a", "t", "guard='a.tokens > 1'", "a")), "dead since 0 s");
}

TEST(a_net_is_dead_only_once_no_station_can_wake_it)
{
    const char *model = PLACE("a", "tokens='2'") STEP("a", "t", "takes='2'", "desk")
        STAR("desk", "station", "service='5s'") WIRE("desk", "a");
    for (int as_drawn = 0; as_drawn < 2; as_drawn++) {
        assert_lacks(said(model, .stop = "4s", .as_drawn = as_drawn), "dead");
        assert_contains(said(model, .as_drawn = as_drawn), "dead since 0 s");
    }
    assert_lacks(said(QUEUE_NET("", "takes='1000'")), "dead");
}

TEST(jobs_that_wait_for_a_token_that_is_gone_are_reported)
{
    const char *model = QUEUE_NET("", "") PLACE("tool", "tokens='1'") WIRE("tool", "serve");
    assert_contains(said(model), "its net is dead");
    assert_contains(said(format("%s" TRANSITION("more", "time='1s'") WIRE("more", "line"), model)), "wait for ever");
}

TEST(mistakes_are_refused_with_their_cause)
{
    static const char *const mistakes[][2] = {
        {"serve.takes=1.5", "whole numbers"},
        {"serve.takes=[1, 2]", "must name each class or block"},
        {"serve.takes=[lime: 2]", "'lime', which is no mode"},
        {"serve.takes=[line: 2, lime: 2]", "none called 'lime'"},
        {"serve.inhibit_at=3", "no such arc is wired"},
        {"serve.time=job.size / 1Mbit/s", "cannot read a job"},
        {"serve.time=[gold: 1s]", "one for each of its 'modes'"},
        {"serve.guard=now > 5s", "cannot draw at random or read 'now'"},
        {"serve.speed=2", "needs a 'time'"},
        {"serve.modes=[a, a]", "twice"},
        {"line.tokens=3", "more 'tokens' than it has capacity for"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        assert_contains(refusal(QUEUE_NET("capacity='2'", ""), .set = {mistakes[i][0]}), mistakes[i][1]);
    assert_contains(refusal(QUEUE_NET("", "modes='[a, b]' time='[a: 1s]'")), "leaves out the mode 'b'");
    assert_contains(refusal(QUEUE_NET("", "modes='[a, b]' takes='[a: 1, c: 2]'")), "'c' is not among 'modes'");
    assert_contains(refusal(QUEUE_NET("", "") WIRE("line", "done")), "only to Transitions");
    assert_contains(refusal(QUEUE_NET("", "") WIRE("jobs", "serve")), "only from Places");
    assert_contains(refusal(QUEUE_NET("", "time='1s / line.tokens' servers='2'")), "put the dependence in 'speed'");
}

TEST(the_other_methods_refuse_a_net_by_name)
{
    assert_contains(refusal(QUEUE_NET("", ""), .method = ORR_ANALYTIC), "no formula for Place");
    assert_contains(refusal(QUEUE_NET("", ""), .method = ORR_TFA), "no formula for Transition");
}

/* ---- Names that a user had first ---- */

#define OWN_CLASS(name)                                                                                 \
    "<galaxy name='" name "'><input name='in'/><output name='out'/>" STAR("wait", "Delay", "time='2s'") \
        WIRE("in", "wait") WIRE("wait", "out") "</galaxy>"

static const char *through(const char *class_name)
{
    return CHAIN("jobs Source interval='exponential(1s)'", format("mine %s", class_name), "done Sink");
}

TEST(a_users_galaxy_goes_before_a_star_that_was_added_later)
{
    assert_exactly(metric(simulate(format("%s" OWN_CLASS("Place"), through("Place"))), "done.latency"), 2);
    put_file("ClassSwitch.xml", OWN_CLASS("ClassSwitch"));
    assert_exactly(metric(simulate(through("ClassSwitch"), .method = ORR_ANALYTIC), "done.latency"), 2);
    assert_contains(refusal(format("%s" OWN_CLASS("Gate"), through("Gate"))), "a star is named 'Gate' already");
}

static void pass_on(void *star, OrrParticle *particle)
{
    orr_send(star, particle);
}

static const OrrStarClass namesake = {"ClassSwitch", .size = sizeof(OrrOutput), .inputs = ORR_INPUTS({"in", pass_on}),
                                      .outputs = ORR_OUTPUTS({"out", {0, ORR_TYPE_OUTPUT}})};

static void register_namesakes(OrrRegistry *registry)
{
    orr_register_star(registry, &namesake);
    orr_register_galaxy(registry, "Cache", OWN_CLASS("Cache"));
}

TEST(a_plugins_star_and_galaxy_go_before_stars_that_were_added_later)
{
    const char *model = format("%s" WIRE("theirs", "people"),
                               CHAIN("people Population users='1' think='1s'", "mine ClassSwitch", "theirs Cache"));
    assert_exactly(metric(simulate(model, .register_more = register_namesakes), "people.response"), 2);
}
