/* Machines: what they do, what is said of faulty ones, and their universes against theory. */
#include "math/random.h"
#include "support/simulate.h"

/* The machine `m` has the ports `in` and `out`, and its own elements start on line 3. */
static const char *machine(const char *attributes, const char *body)
{
    return format("<machine name='m' %s><input name='in'/><output name='out'/>\n%s</machine>\n", attributes, body);
}

/* As the block `it`, between a source and the sink `done`. */
static const char *between(const char *source, const char *attributes, const char *body)
{
    return format("%s%s", machine(attributes, body), CHAIN(format("jobs Source %s", source), "it m", "done Sink"));
}

/* A job comes at 1 s, 2 s and so on. */
static const char *fed(const char *body)
{
    return between("interval='1s'", "start='a'", body);
}

/* One job of 100 B comes, at 1 s. */
static const char *fed_once(const char *body)
{
    return between("interval='inf' start='1s' size='100B'", "start='a'", body);
}

/* Two intervals are about four standard errors. */
static void assert_agrees(const Results *results, const char *path, double exact)
{
    assert_within(metric(results, path), exact, 2 * metric_ci95(results, path));
    assert_between(metric_ci95(results, path), 0, 0.05 * exact);
}

/* ---- Transitions ---- */

TEST(a_transition_without_if_applies_when_no_other_does)
{
    const Results *results = simulate_both_ways(fed("<var name='n'/><state name='a'><on input='in' set='[n: n + 1]'/>"
                                                    "<on input='in' if='n == 2' set='[n: 0]' send='out'/></state>"),
                                                .stop = "9s");
    assert_exactly(metric(results, "done.count"), 3);
    assert_near(metric(results, "it.n"), 1, 1e-12);
    assert_exactly(metric(results, "it.ignored"), 0);
}

TEST(an_input_that_no_transition_takes_is_counted)
{
    const Results *results = simulate(fed("<state name='a'><on input='in' if='now > 7s' send='out'/></state>"));
    assert_exactly(metric(results, "it.ignored"), 7);
    assert_exactly(metric(results, "done.count"), 3);
}

TEST(goto_starts_the_timers_afresh_and_without_it_they_run_on)
{
    const char *body = "<state name='a'><on input='in' %s/><on after='2.5s' goto='b'/></state><state name='b'/>";
    assert_exactly(metric(simulate(fed(format(body, "goto='a'"))), "it.share[b]"), 0);
    assert_near(metric(simulate(fed(format(body, ""))), "it.share[b]"), 0.75, 1e-12);
}

TEST(a_timer_without_goto_fires_once_and_leaves_the_others)
{
    const Results *results = simulate(fed("<state name='a'><on after='1s' send='out'/><on after='2s' if='false'/>"
                                          "<on after='3s' send='out'/><on after='4s' goto='a'/></state>"));
    assert_exactly(metric(results, "done.count"), 5); /* at 1, 3, 5, 7 and 9 s */
    assert_exactly(metric(results, "it.visits[a]"), 3);
}

TEST(a_timer_goes_before_an_input_of_its_instant)
{
    const Results *results = simulate(fed_once("<state name='a'><on input='in' goto='early'/><on after='1s' goto='b'/>"
                                               "</state><state name='early'/>"
                                               "<state name='b'><on input='in' send='out'/></state>"));
    assert_exactly(metric(results, "done.count"), 1);
}

TEST(simultaneous_inputs_go_by_the_names_of_their_ports)
{
    const char *ports[] = {"<input name='x'/><input name='y'/>", "<input name='y'/><input name='x'/>"};
    for (size_t i = 0; i < COUNT_OF(ports); i++) {
        const Results *results =
            simulate(format("<machine name='m'>%s<var name='n'/><state name='a'><on input='y' set='[n: 10 * n + 2]'/>"
                            "<on input='x' set='[n: 10 * n + 1]'/></state></machine><star name='it' class='m'/>"
                            "<star name='one' class='Source' interval='6s'/><connect from='one' to='it.y'/>"
                            "<connect from='one' to='it.x'/>",
                            ports[i]));
        assert_exactly(metric(results, "it.n_final"), 12);
    }
}

TEST(an_if_settles_a_tie_of_timers)
{
    const Results *results = simulate(fed("<state name='a'><on after='1s' goto='b'/><on after='1s' if='true' goto='c'/>"
                                          "</state><state name='b'/><state name='c'/>"));
    assert_near(metric(results, "it.share[c]"), 0.9, 1e-12);
}

TEST(random_timers_that_fall_into_one_tick_are_no_tie)
{
    put_file("coarse.xml", "<universe stop='2000s' resolution='1ms'><machine name='m' start='a'><state name='a'>"
                           "<on after='exponential(1ms)' goto='b'/><on after='exponential(3ms)' goto='c'/></state>"
                           "<state name='b'><on after='0.1s' goto='a'/></state>"
                           "<state name='c'><on after='0.1s' goto='a'/></state>"
                           "<metric name='first' value='visits[b] / visits[a]'/></machine>"
                           "<star name='it' class='m'/></universe>");
    assert_agrees(simulate("coarse.xml"), "it.first", 0.75);
}

TEST(a_birth_and_death_process_has_the_mean_of_its_queue)
{
    const Results *results =
        simulate("<machine name='m'><var name='n'/><state name='a'><on after='exponential(2s)' set='[n: n + 1]' "
                 "goto='a'/><on after='exponential(1s / min(n, 2))' set='[n: n - 1]' goto='a'/></state></machine>"
                 "<star name='it' class='m'/>",
                 .stop = "100000s");
    assert_agrees(results, "it.n", 8.0 / 15); /* M/M/2 at a load of 1/4: 2 rho / (1 - rho^2) */
}

/* ---- Variables and jobs ---- */

TEST(set_works_out_every_right_hand_side_first)
{
    const Results *results = simulate(format(
        "%s%s",
        machine("", "<var name='x' value='1'/><var name='y' value='2'/><state name='a'>"
                    "<on input='in' set='[x: y, y: x, job.value: 10 * x + job.value]' send='out'/></state>"),
        CHAIN("jobs Source interval='6s'", "five Assign set='[value: 5]'", "it m", "got Measure value='job.value'")));
    assert_exactly(metric(results, "it.x_final"), 2);
    assert_exactly(metric(results, "it.y_final"), 1);
    assert_exactly(metric(results, "got.mean"), 15);
}

TEST(a_variable_has_the_unit_of_its_first_value)
{
    const char *body = "<param name='first' value='1s'/><var name='wait' value='first'/><state name='a'>"
                       "<on after='wait' set='[wait: %s]' send='out' goto='a'/></state>";
    assert_exactly(metric(simulate(fed(format(body, "2 * wait"))), "done.count"), 3); /* at 1, 3 and 7 s */
    assert_contains(refusal(fed(format(body, "2kB"))), "model.xml:3: error: 'wait' must be a time");
}

TEST(a_job_goes_round_a_loop_with_no_delay_and_carries_a_field_of_the_machine)
{
    const Results *results = simulate(format(
        "%s<connect from='it.again' to='it'/>",
        fed_once(
            "<field name='lap'/><output name='again'/><state name='a'><on input='in' if='job.lap == 2' send='out'/>"
            "<on input='in' set='[job.lap: job.lap + 1]' send='again'/></state>")));
    assert_exactly(metric(results, "done.count"), 1);
    assert_exactly(metric(results, "done.latency"), 0);
}

TEST(formulas_of_variables_come_to_what_arithmetic_says)
{
    static const struct {
        const char *formula;
        double value;
    } cases[] = {
        {"-x + y * (x - 1) / 4", -0.5},
        {"mod(-x, y) + x^2", 11},
        {"min(x, y) + 10 * max(x, y) + floor(y / x)", 54},
        {"(x > y) + 2 * (y >= 5) + 4 * (x != y) + 8 * (not x)", 6},
        {"x > y or (x == 3 and job.size > 99B) ? now / 1s : 7", 1},
        {"x == 3 or (x - 3) / (x - 3) > 1", 1},
        {"x == 3 ? y : sqrt(-x)", 5},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *body = format("<var name='x' value='3'/><var name='y' value='5'/><var name='z'/>"
                                  "<state name='a'><on input='in' set='[z: %s]'/></state>",
                                  cases[i].formula);
        assert_exactly(metric(simulate(fed_once(body)), "it.z_final"), cases[i].value);
    }
}

TEST(a_state_sends_on_each_entry_the_first_included)
{
    const Results *results = simulate(fed("<state name='a' send='out'><on after='4s' goto='a'/></state>"));
    assert_exactly(metric(results, "done.count"), 3);
}

TEST(each_send_of_a_transition_and_its_state_passes_on_the_job_that_came)
{
    const Results *results = simulate_both_ways(
        format("%s<star name='sizes' class='Measure' value='job.size'/><connect from='it.log' to='sizes'/>",
               fed_once("<output name='log'/><state name='a'><on input='in' send='[out, log]' goto='b'/></state>"
                        "<state name='b' set='[job.size: 3 * job.size]' send='log'/>")));
    assert_exactly(metric(results, "done.count"), 1);
    assert_exactly(metric(results, "sizes.mean"), 200);
}

TEST(a_timer_may_depend_on_the_job_that_came)
{
    const Results *results = simulate(fed_once("<state name='a'><on input='in' send='out' goto='b'/></state>"
                                               "<state name='b'><on after='job.size / 400bit/s' goto='a'/></state>"));
    assert_near(metric(results, "it.share[b]"), 0.2, 1e-12);
}

TEST(a_held_job_keeps_its_age_through_its_copies)
{
    const Results *results = simulate_both_ways(
        fed_once("<state name='a'><on input='in' job='hold' send='out' goto='b'/></state><state name='b'>"
                 "<on after='2s' if='job.age &lt; 5s' job='copy' send='out' goto='b'/>"
                 "<on after='2s' job='take' send='out' goto='a'/></state>"));
    assert_exactly(metric(results, "done.count"), 4);
    assert_near(metric(results, "done.latency"), (0 + 2 + 4 + 6) / 4.0, 1e-12);
    assert_near(metric(results, "it.held"), 0.6, 1e-12);
}

TEST(held_jobs_make_a_queue_with_the_wait_of_pollaczek_and_khinchine)
{
    const char *model = between("interval='exponential(2s)' size='1B'", "start='idle'",
                                "<state name='idle'><on input='in' job='hold' goto='busy'/>"
                                "<on after='0s' if='held > 0 and job.size > 0' goto='busy'/></state>"
                                "<state name='busy'><on input='in' job='hold'/>"
                                "<on after='job.size / 8bit/s' job='take' send='out' goto='idle'/></state>");
    const Results *results = simulate(model, .stop = "100000s");
    assert_agrees(results, "done.latency", 1.5);
    assert_agrees(results, "it.held", 0.75);
}

TEST(a_growing_variable_draws_no_warning)
{
    put_file("count.xml", format("<universe stop='10000s'>%s</universe>",
                                 between("interval='exponential(1s)'", "",
                                         "<var name='n'/><state name='a'><on input='in' set='[n: n + 1]'/></state>")));
    assert_string_equal(shell("orrery run count.xml").err, "");
}

/* ---- Among other blocks ---- */

TEST(formulas_elsewhere_read_variables_and_states_as_the_microstep_began)
{
    const char *model = format(
        "%s<star name='seen' class='Measure' value='it.t + 100s * it.share[b]'/><connect from='jobs' to='seen'/>",
        fed("<var name='t' value='7s'/><state name='a'><on input='in' set='[t: now]' goto='b'/></state>"
            "<state name='b'/>"));
    assert_near(metric(simulate_both_ways(model, .stop = "2s"), "seen.mean"), (7 + 101) / 2.0, 1e-12);
}

TEST(a_machine_reads_a_level_through_a_parameter)
{
    const char *model = format(
        "%s%s", machine("", "<param name='load'/><state name='a'><on input='in' if='3 > load' send='out'/></state>"),
        CHAIN("jobs Source interval='exponential(1s)'", "it m load='desk.in_system'",
              "desk station service='exponential(1s)'", "done Sink"));
    assert_agrees(simulate(model, .stop = "50000s"), "done.throughput", 0.75); /* M/M/1/3 at a load of 1 */
}

TEST(each_block_of_an_array_has_its_own_parameters_and_state)
{
    const char *model = "<machine name='m'><param name='period' value='1s'/><state name='a'>"
                        "<on after='period' goto='a'/></state></machine>"
                        "<star name='it' class='m' count='3' period='(index + 1) * 1s'/>";
    const Results *results = simulate(model, .set = {"it[2].period=5s"});
    assert_exactly(metric(results, "it[0].visits[a]"), 11);
    assert_exactly(metric(results, "it[1].visits[a]"), 6);
    assert_exactly(metric(results, "it[2].visits[a]"), 3);
}

TEST(the_audit_makes_no_claim_about_jobs_that_pass_a_machine)
{
    const char *const names[] = {"m", "station", "Cache"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        simulate(format("<machine name='%s'><param name='buffer' value='0'/><param name='servers' value='1'/>"
                        "<input name='in'/><output name='out'/><output name='dropped'/><state name='a'>"
                        "<on input='in' send='out'/></state></machine>%s<connect from='it' to='people'/>",
                        names[i], CHAIN("people Population users='3' think='1s'", format("it %s", names[i]))));
        assert_string_equal(take_messages(), "");
    }
}

static const char *shuffled(Stream *stream, const char *const *given, size_t count)
{
    const char **parts = arena_copy(test_arena(), given, count, sizeof *given), *text = "";
    for (; count; count--) {
        size_t pick = (size_t)(stream_uniform(stream) * (double)count);
        text = format("%s%s\n", text, parts[pick]);
        parts[pick] = parts[count - 1];
    }
    return text;
}

#define SHUFFLED(stream, ...) shuffled(stream, (const char *[]){__VA_ARGS__}, COUNT_OF(((const char *[]){__VA_ARGS__})))

static const char *tangle(Stream *stream)
{
    const char *a =
        SHUFFLED(stream, "<on after='exponential(1s)' goto='b'/>", "<on after='exponential(1s)' goto='b'/>",
                 "<on after='exponential(2s)' send='x' goto='b'/>", "<on after='exponential(1s)' send='y'/>",
                 "<on input='p' if='0.5 > uniform(0, 1)' job='hold'/>", "<on input='p' send='[x, y]'/>",
                 "<on input='q' set='[u: uniform(0, 1), v: u]' goto='a'/>");
    const char *b = SHUFFLED(stream, "<on after='uniform(0s, 1s)' if='held > 0' job='take' send='x' goto='b'/>",
                             "<on after='1s' goto='a'/>", "<on input='q' if='v > 0.5' send='y' goto='a'/>");
    return format("<machine name='m' start='a'>%s</machine><star name='it' class='m'/><star name='done' class='Sink'/>"
                  "<star name='jobs' class='Source' interval='exponential(1s)'/><connect from='jobs' to='it.p'/>"
                  "<connect from='jobs' to='it.q'/><connect from='it.x' to='done'/><connect from='it.y' to='done'/>",
                  SHUFFLED(stream, "<input name='p'/>", "<input name='q'/>", "<output name='x'/>", "<output name='y'/>",
                           "<var name='u' value='uniform(0, 1)'/>", "<var name='v' value='uniform(0, 1)'/>",
                           format("<state name='a'>%s</state>", a), format("<state name='b'>%s</state>", b)));
}

TEST(the_order_of_the_text_changes_nothing)
{
    static const char *const paths[] = {"it.u", "it.v", "it.held", "it.share[a]", "it.ignored", "done.latency"};
    Stream stream = stream_create(1, 0, 0);
    const Results *first = simulate(tangle(&stream), .stop = "300s");
    for (int turn = 0; turn < 20; turn++) {
        const Results *other = simulate(tangle(&stream), .stop = "300s");
        assert_int_equal(other->fingerprint, first->fingerprint);
        for (size_t i = 0; i < COUNT_OF(paths); i++)
            assert_exactly(metric(other, paths[i]), metric(first, paths[i]));
    }
}

/* ---- Mistakes ---- */

TEST(a_mistake_is_reported_with_its_line_and_cause)
{
    static const struct {
        const char *body, *message;
    } mistakes[] = {
        {"<state name='a'><on input='in' goto='busi'/></state><state name='busy'/>",
         "no <state> named 'busi'; did you mean 'busy'?"},
        {"<state name='a'><on input='inn'/></state>", "no <input> named 'inn'; did you mean 'in'?"},
        {"<state name='a' send='[out, in]'/>", "no <output> named 'in'"},
        {"<state name='a' send=''/>", "'send' must name an output"},
        {"<var name='count'/><state name='a' set='[cuont: 1]'/>", "no <var> named 'cuont'; did you mean 'count'?"},
        {"<var name='count'/><state name='a'><on input='in' if='cuont > 1'/></state>", "did you mean 'count'?"},
        {"<param name='p' value='1'/><state name='a' set='[p: 2]'/>", "'p' is a parameter, which cannot change"},
        {"<state name='a' set='[value: 2]' send='out'/>", "for the job's field write job.value"},
        {"<state name='a' set='[job.valeu: 2]' send='out'/>", "did you mean 'value'?"},
        {"<state name='a' set='[job.job_class: gold]' send='out'/>", "put an Assign behind its output"},
        {"<var name='t'/><state name='a' set='[t: now]'/>", "give its <var> unit=\"s\""},
        {"<var name='n'/><state name='a' set='n + 1'/>", "'set' must list variables"},
        {"<var name='n'/><state name='a' set='[n: none]'/>", "'n' cannot be none"},
        {"<state name='a'/><state name='a'/>", "a <state> named 'a' stands on line 3 already"},
        {"<var name='n'/><var name='n'/><state name='a'/>", "a <var> named 'n' stands on line 3 already"},
        {"<var name='n'/><param name='n' value='1'/><state name='a'/>", "names both a parameter and a variable"},
        {"<var name='ignored'/><state name='a'/>", "has a metric named 'ignored' already"},
        {"<var name='t' unit='ms'/><state name='a'/>", "a variable's unit is s, B"},
        {"<var name='x'/><var name='y' value='x'/><state name='a'/>", "unknown name 'x'"},
        {"<state name='a'><on goto='a'/></state>", "<on> needs either 'input' or 'after'"},
        {"<state name='a'><on input='in' after='1s'/></state>", "<on> needs either 'input' or 'after'"},
        {"<state name='a'><on input='in' go='a'/></state>", "<on> has no attribute 'go'"},
        {"<state name='a'><on after='3kB'/></state>", "'after' must be a time"},
        {"<state name='a'><on after='1s' if='job.size > 0'/></state>", "none comes with an 'after'"},
        {"<state name='a'><on input='in' if='input[0] > 0'/></state>", "only an Expression can read input[k]"},
        {"<state name='a'><on input='in' job='keep'/></state>", "it is one of: hold copy take"},
        {"<state name='a'><on input='in' job='take'/></state>", "the machine holds none"},
        {"<output name='many' bus='true'/><state name='a'/>", "cannot be a bus"},
        {"<star name='x' class='Sink'/><state name='a'/>", "<star> cannot stand inside <machine>"},
        /* And those that only a run can tell. */
        {"<state name='a'><on after='0.5s' job='take'/><on input='in' job='hold'/></state>", "it holds no job"},
        {"<state name='a'><on after='job.size / 1kbit/s'/></state>", "none has come and none is held"},
        {"<var name='t' value='1s'/><state name='a'><on after='t - 2s'/></state>", "came to -1 s"},
        {"<var name='x' value='inf'/><state name='a'><on input='in' if='x - x > 0'/></state>", "is undefined"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        const char *messages = refusal(fed(mistakes[i].body));
        assert_contains(messages, "model.xml:3: error");
        assert_contains(messages, mistakes[i].message);
    }
}

TEST(a_machine_of_several_states_must_say_where_it_starts)
{
    assert_contains(refusal(between("interval='1s'", "", "<state name='a'/><state name='b'/>")), "'start'");
    assert_contains(refusal(between("interval='1s'", "", "")), "at least one <state>");
}

TEST(an_error_in_a_run_blames_the_right_one_of_several_formulas)
{
    assert_contains(refusal(fed("<var name='x'/><state name='a'><on input='in' if='x > 1'/>\n"
                                "<on input='in' if='x / x > 1'/>\n<on input='in' if='x > 2' goto='a'/></state>")),
                    "model.xml:4: error: it, at 1 s");
}

TEST(two_transitions_that_both_apply_are_both_named)
{
    const char *const pairs[][2] = {{"input='in'", "input='in' goto='a'"},
                                    {"input='in' if='now > 1s'", "input='in' if='now > 2s'"},
                                    {"after='0.1s + 0.2s'", "after='0.3s'"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const char *messages =
            refusal(fed(format("<state name='a'><on %s/>\n<on %s/></state>", pairs[i][0], pairs[i][1])));
        assert_contains(messages, "> of line 3 and <on");
        assert_contains(messages, "> of line 4");
    }
}

TEST(an_unreachable_state_draws_a_warning)
{
    load(fed("<state name='a'/>\n<state name='b'><on input='in' goto='a'/></state>"));
    assert_contains(take_messages(), "model.xml:4: warning: the state 'b' is unreachable");
}

TEST(a_choice_after_a_random_time_draws_a_warning_as_it_is_a_race)
{
    const char *model = fed("<param name='period' value='1s'/><state name='a'><on after='period' if='now > 5s'/>\n"
                            "<on after='period' goto='a'/></state>");
    load(model);
    assert_string_equal(take_messages(), "");
    load(model, .set = {"it.period=exponential(1s)"});
    assert_contains(take_messages(), "model.xml:4: warning: 'period' is random, so this <on> and that of line 3");
}

TEST(a_machine_that_waits_for_the_if_of_a_spent_after_draws_a_warning)
{
    const char *model = "<var name='n'/><state name='a'><on input='in' set='[n: n + 1]'/>"
                        "<on after='%s' if='n > %d' goto='b'/></state><state name='b'/>";
    simulate(fed(format(model, "0s", 2)), .stop = "100s");
    assert_contains(take_messages(), "it has been in the state 'a' since 0 s, although the 'if'");
    simulate(fed(format(model, "0s", 1000)), .stop = "100s");
    simulate(fed(format(model, "1h", 2)), .stop = "100s");
    assert_lacks(take_messages(), "although");
}

TEST(threads_change_nothing)
{
    const char *path = source_path("universes/machines/stop_and_wait.xml");
    const Results *many = simulate(path, .stop = "400s", .study = {.run.threads = 2});
    assert_true(many->spread.regions > 1);
    assert_same_results(many, simulate_both_ways(path, .stop = "400s", .study = {.run.threads = 1}));
}

TEST(a_loop_that_takes_no_time_ends_the_run)
{
    assert_contains(refusal(fed("<state name='a'><on after='0s' goto='a'/></state>")), "time has stopped advancing");
}

TEST(other_methods_refuse_a_machine_by_name)
{
    const char *model =
        between("interval='exponential(1s)'", "", "<state name='a'><on input='in' send='out'/></state>");
    assert_contains(refusal(model, .method = ORR_ANALYTIC), "it: the analytic method has no formula for the machine m");
    assert_contains(refusal(model, .method = ORR_TFA), "it: the tfa method has no formula for the machine m");
    assert_contains(refusal(model, .set = {"it.method=analytic"}), "it: the analytic method has no formula for m");
}

/* ---- The universes ---- */

static const char *universe(const char *name)
{
    return source_path(format("universes/machines/%s.xml", name));
}

TEST(pure_aloha_carries_what_abramson_found)
{
    const Results *results = simulate(universe("aloha"));
    assert_agrees(results, "carried", 0.1839);
    assert_agrees(results, "air.share[idle]", exp(-0.5));
    assert_near(metric(results, "heard.latency"), 1, 1e-9);
}

TEST(non_persistent_csma_carries_what_kleinrock_and_tobagi_found)
{
    assert_agrees(simulate(universe("csma")), "carried", 0.8148);
    /* With a long delay the span of a collision counts too: G exp(-aG) / (G (1 + 2a) + exp(-aG)). */
    assert_agrees(simulate(universe("csma"), .set = {"a=0.5", "load=2"}), "carried", 2 * exp(-1) / (4 + exp(-1)));
}

/* (1 - P) / (1 + 2a), where P is the chance that a frame or its acknowledgement is lost, and the timeout is no longer
 * than it must be. */
TEST(stop_and_wait_has_its_textbook_efficiency_and_delivers_each_packet_once)
{
    const Results *results = simulate(universe("stop_and_wait"), .stop = "500s", .set = {"timeout=20.001ms"});
    assert_agrees(results, "efficiency", 0.9 * 0.9 / (1 + 2 * 0.5));
    assert_between(metric(results, "delivered.count") - metric(results, "packets.count"), 0, 1);
}

TEST(the_gated_flow_has_the_moments_of_the_paper_as_bursty_source_has)
{
    const Results *batched = simulate(universe("gated_flow"), .stop = "20000s");
    const Results *single = simulate(universe("gated_flow"), .stop = "20000s", .set = {"batch=1"});
    for (int i = 0; i < 2; i++) {
        const char *probe = i ? "by_star" : "by_machines";
        assert_agrees(batched, format("%s.rate", probe), 2.72);
        assert_agrees(single, format("%s.interval", probe), 0.625);
        assert_agrees(single, format("%s.interval_cv", probe), 1.039230);
    }
}

/* Some arrivals fall on the first instant of a window, which holds them, and some on its last, which does not. */
TEST(without_chance_the_gated_flow_is_that_of_bursty_source_exactly)
{
    const Results *results =
        simulate(universe("gated_flow"), .stop = "1000s", .set = {"interval=3s", "batch=2", "on=7s", "off=4s"});
    assert_true(metric(results, "by_star.rate") > 0);
    assert_exactly(metric(results, "by_machines.rate"), metric(results, "by_star.rate"));
    assert_exactly(metric(results, "by_machines.interval_cv"), metric(results, "by_star.interval_cv"));
}

/* ---- Commands ---- */

TEST(a_new_machine_is_listed_and_runs_beside_a_model)
{
    succeed("orrery new machine rested");
    const char *page = succeed("ORRERY_PATH=. orrery stars rested");
    assert_contains(page, "machine");
    assert_contains(page, "share[STATE]");
    assert_contains(succeed("orrery schema rested.xml"), "<xs:enumeration value=\"rested\"/>");
    const Results *results =
        simulate(CHAIN("jobs Source interval='exponential(1s)'", "it rested", "done Sink"), .stop = "20000s");
    assert_agrees(results, "done.throughput", 0.5); /* Erlang B with one server */
}

TEST(a_trace_has_a_row_for_each_transition)
{
    put_file("m.xml",
             format("<universe stop='5s'>%s</universe>", fed_once("<state name='a'><on input='in' goto='b'/></state>"
                                                                  "<state name='b'><on after='1s'/></state>")));
    const char *log = shell("orrery run m.xml --trace trace.csv --verbose it=2").err;
    assert_contains(get_file("trace.csv"), ",it,a,,b,,,,,,\n");
    assert_contains(get_file("trace.csv"), "\n2,transition,,it,b,,,,,,,,\n");
    assert_contains(log, "1 it: in a takes <on input=\"in\" goto=\"b\"> of line 2");
}
