/* Where the steady state or the product form is not what a run would show, theory says so. */
#include "by_formula.h"

static const char *const MM1 = "service='exponential(1s)'";

static Code only_warning(void)
{
    assert_int_equal(test_diagnostics()->list.count, 1);
    return test_diagnostics()->list.items[0].code;
}

static const char *closed_loop(const char *source, const char *station)
{
    return format("%s<connect from='desk' to='%s'/>",
                  CHAIN(format("people %s", source), format("desk station %s", station)),
                  starts_with(source, "Population") ? "people" : "desk");
}

TEST(a_start_after_the_warm_up_is_warned_of_and_spoils_only_what_it_reaches)
{
    const char *model = format("%s%s", one_station("Source interval='exponential(1.25s)' start='150000s'", MM1),
                               CHAIN("other Source interval='1s'", "end Sink"));
    const Results *results = solve(model, .stop = "2e5s");
    assert_int_equal(only_warning(), CODE_NOT_MODELLED);
    assert_contains(take_messages(), "arrivals: 'start' keeps it silent for 75% of the measured time");
    const char *spoilt[] = {"arrivals.count",   "desk.wait",  "desk.wait_p95",
                            "desk.utilization", "done.count", "done.latency_p50"};
    for (size_t i = 0; i < COUNT_OF(spoilt); i++)
        assert_contains(note_of(results, spoilt[i]), "approximate: the steady state");
    assert_contains(note_of(results, "end.count"), "exact");

    simulate(one_station("Source interval='exponential(1.25s)' start='uniform(0s, 1e5s)'", MM1), .stop = "2e5s",
             .method = ORR_TFA);
    assert_int_equal(only_warning(), CODE_NOT_MODELLED);
    assert_contains(take_messages(), "silent for 25%");
}

TEST(a_start_within_the_warm_up_or_the_first_gap_changes_nothing)
{
    const char *sources[] = {"Source interval='exponential(1.25s)' start='900s'",
                             "Source interval='exponential(1.25s)' start='exponential(50s)'"};
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        const Results *results = solve(one_station(sources[i], MM1), .stop = "2000s", .warmup = "1000s");
        assert_near(metric(results, "done.count"), 800, 1e-12);
        assert_contains(note_of(results, "done.count"), "exact");
        simulate(one_station(sources[i], MM1), .stop = "2000s", .warmup = "1000s", .method = ORR_TFA);
    }
    solve(one_station("Source interval='2s' start='uniform(0s, 2s)'", MM1));
    solve(put_file("endless.xml", format("<universe name='u'>%s</universe>", one_station(sources[0], MM1))));
    assert_string_equal(take_messages(), "");
}

TEST(jobs_that_come_only_at_the_start_are_not_silently_left_out)
{
    const char *once = one_station("Source interval='inf' start='0s' batch='100'", MM1);
    assert_contains(note_of(solve(once), "done.count"), "approximate");
    assert_contains(take_messages(), "sends only at its start");
    simulate(once, .method = ORR_TFA);
    assert_contains(take_messages(), "sends only at its start");
    solve(one_station("BurstySource interval='exponential(2s)' on='5s' off='inf'", MM1));
    assert_contains(take_messages(), "'off' of inf");
}

TEST(an_initial_state_is_warned_of_only_while_it_is_felt)
{
    const char *model =
        one_station("MmppSource rates='[0.1, 0.8]' transitions='[[0, 0.001], [0.001, 0]]' initial='0'", MM1);
    assert_contains(note_of(solve(model, .stop = "1000s"), "done.count"), "approximate");
    assert_contains(take_messages(), "'initial' state");
    /* The chain forgets at the rate 0.002, so e^-10 of the start is left. */
    assert_contains(note_of(solve(model, .stop = "6000s", .warmup = "5000s"), "done.count"), "exact");
    assert_string_equal(take_messages(), "");
}

TEST(a_loop_holds_only_the_jobs_that_its_source_sends)
{
    const Results *results = solve(closed_loop("Source interval='inf' start='0s' batch='2' limit='5'", MM1));
    assert_near(metric(results, "desk.in_system"), 2, 1e-9);
    assert_exactly(metric(results, "people.count"), 2);
    assert_string_equal(take_messages(), "");
    results = solve(closed_loop("Source interval='100s' limit='5'", MM1), .stop = "1000s");
    assert_contains(note_of(results, "desk.in_system"), "approximate");
    assert_contains(take_messages(), "'limit' for 50%");
}

TEST(a_closed_pre_emptive_station_does_not_give_the_chance_of_finding_it_busy_as_that_of_waiting)
{
    /* A job finds the other user's in service half the time, but is itself displaced in only a quarter of its visits.
     */
    const char *model = closed_loop("Population users='2' think='exponential(1s)'",
                                    format("%s discipline='lifo' preemptive='true'", MM1));
    assert_true(isnan(metric(solve(model), "desk.wait_probability")));
    assert_near(metric(solve(model), "desk.wait"), 0.5, 1e-9);
}

TEST(each_closed_chain_has_its_own_chance_of_waiting)
{
    const Results *results =
        solve(format("%s<star name='slow' class='Population' users='1' think='exponential(9s)' job_class='b'/>"
                     "<connect from='slow' to='desk'/><connect from='home.out[a]' to='fast'/><connect "
                     "from='home.out[b]' to='slow'/>",
                     CHAIN("fast Population users='1' think='exponential(1s)' job_class='a'",
                           format("desk station %s", MM1), "home Switch key='job_class'")));
    /* Each finds the network as it would be with the other alone. */
    assert_near(metric(results, "desk.wait_probability[a]"), 0.1, 1e-9);
    assert_near(metric(results, "desk.wait_probability[b]"), 0.5, 1e-9);
}

TEST(jobs_that_stay_in_step_or_keep_their_size_are_not_in_product_form)
{
    const char *in_step = closed_loop("Population users='2' think='1s'", "service='1s' discipline='ps'");
    assert_contains(note_of(solve(in_step), "desk.sojourn"), "approximate");
    const char *mixing = closed_loop("Population users='2' think='exponential(1s)'", "service='1s' discipline='ps'");
    assert_contains(note_of(solve(mixing), "desk.sojourn"), "exact");
}

TEST(turns_that_fall_into_step_with_batches_are_not_exact)
{
    const char *pattern = "%s<star name='second' class='Sink'/><star name='first' class='Sink'/>"
                          "<connect from='deal.out[0]' to='first'/><connect from='deal.out[1]' to='second'/>";
    const char *pairs = format(pattern, CHAIN("in Source interval='exponential(4s)' batch='2'",
                                              "desk station service='1s'", "deal RoundRobin"));
    assert_contains(note_of(solve(pairs), "first.latency"), "approximate");
    assert_contains(note_of(solve(pairs), "first.count"), "exact");
    const char *singles =
        format(pattern, CHAIN("in Source interval='exponential(4s)'", "desk station service='1s'", "deal RoundRobin"));
    assert_contains(note_of(solve(singles), "first.latency"), "exact");
}

TEST(an_overloaded_shared_station_has_an_exact_throughput_only_with_exponential_service)
{
    assert_contains(note_of(solve(one_station(poisson(3), "service='1s' discipline='ps'")), "done.count"),
                    "approximate");
    assert_int_equal(only_warning(), CODE_NEVER_SETTLES);
    assert_contains(note_of(solve(one_station(poisson(3), format("%s discipline='ps'", MM1))), "done.count"), "exact");
}

TEST(jobs_that_take_no_time_hold_no_one_up_in_their_batch_but_do_take_room)
{
    const char *batches = "Source interval='exponential(5s)' batch='3'";
    assert_true(
        isnan(metric(solve(one_station(batches, "service='discrete([0s, 1s], [1, 1])'")), "desk.wait_probability")));
    assert_contains(note_of(solve(one_station(batches, "service='0s' buffer='1'")), "desk.loss"), "approximate");
    assert_contains(note_of(solve(one_station(batches, "service='0s' buffer='2'")), "desk.loss"), "exact");
}

TEST(a_want_of_a_formula_has_the_code_wrong_method)
{
    assert_null(
        trial_attempt(&(Trial){one_station(poisson(0.5), "service='1s' discipline='sjf'"), .method = ORR_ANALYTIC}));
    assert_int_equal(test_diagnostics()->list.items[0].code, CODE_WRONG_METHOD);
}

/* ---- With services of 1 s, no job waits longer than a second for each place ---- */

static void assert_within_buffer(const Results *results, double places)
{
    const char *figures[] = {"desk.wait", "desk.wait_p50", "desk.wait_p95", "desk.wait_p99", "desk.queue_length"};
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        if (i == 0 || !isnan(metric(results, figures[i])))
            check_between(figures[i], metric(results, figures[i]), 0, places * (1 + 1e-9), __FILE__, __LINE__);
}

TEST(no_wait_passes_what_the_buffer_allows)
{
    const char *sources[] = {"interval='exponential(1.1s)'", "interval='exponential(0.2s)'",
                             "interval='exponential(60s)' batch='50'", "interval='100s' batch='50'",
                             "interval='hyperexp([99, 1], [0.1s, 200s])'"};
    const char *slots[] = {NULL, "0.7s", "3s", "100s"};
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        for (int places = 1; places < 30; places *= 3) {
            const char *source = format("Source %s", sources[i]), *desk = format("service='1s' buffer='%d'", places);
            assert_within_buffer(solve(one_station(source, desk)), places);
            assert_within_buffer(solve(one_station(source, format("%s patience='exponential(50s)'", desk))), places);
            for (size_t k = 0; k < COUNT_OF(slots); k++)
                assert_within_buffer(simulate(one_station(source, desk), .method = ORR_TFA, .slot = slots[k]), places);
        }
    }
}

TEST(a_hybrid_holds_no_job_longer_than_its_buffer_allows)
{
    const char *methods[] = {"analytic", "tfa"};
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        const char *model = one_station(poisson(0.9), format("service='1s' buffer='3' method='%s'", methods[i]));
        const Results *results = simulate(model, .stop = "2e4s", .warmup = "2e3s", .slot = i ? "2s" : NULL);
        assert_between(metric(results, "done.latency_max"), 2, 4);
    }
}

TEST(under_a_slot_that_outlasts_the_buffer_a_swamped_line_holds_all_its_work_until_that_drains)
{
    /* At 150% the buffer is all but always full, so in a fluid every bit waits for the whole of it. */
    const Results *results =
        simulate(one_station(poisson(1.5), "service='1s' buffer='10'"), .method = ORR_TFA, .slot = "100s");
    assert_near(metric(results, "desk.wait_p50"), 10, 0.1);
    assert_near(metric(results, "desk.wait"), 10, 0.1);
}

TEST(tfa_says_that_it_passes_on_what_is_lost)
{
    const Results *results = simulate(one_station(poisson(0.9), "service='1s' buffer='1'"), .method = ORR_TFA);
    assert_contains(note_of(results, "done.count"), "before any loss");
    assert_string_equal(take_messages(), "");
    simulate(CHAIN("in Source interval='exponential(1s)' size='1B'", "line routerPort rate='1kbit/s' error_rate='0.2'",
                   "done Sink"),
             .method = ORR_TFA);
    assert_contains(take_messages(), "loses 20%");
}

/* ---- The web ---- */

static const char *web_messages(OrrMethod method, const char *options)
{
    put_file("links.csv", "from,to,rate,delay\nA,B,10Mbit/s,5ms\n");
    put_file("matrix.csv", "from,to,rate\nA,B,5Mbit/s\n");
    succeed("rm -rf net && orrery generate links.csv --matrix matrix.csv -o net");
    Outcome outcome = shell("orrery run net/network.xml --method %s --stop 100s --warmup 10s %s",
                            method == ORR_TFA ? "tfa" : "analytic", options);
    assert_int_equal(outcome.status, 0);
    return outcome.err;
}

TEST(web_parameters_that_a_method_leaves_out_are_named_where_they_matter)
{
    const OrrMethod methods[] = {ORR_ANALYTIC, ORR_TFA};
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        assert_contains(web_messages(methods[i], "--set first_off_time=90s"), "'first_off_time' keeps it silent");
        assert_string_equal(web_messages(methods[i], "--set first_off_time=5s --set tcp=cubic --set sack=true"), "");
    }
    assert_contains(web_messages(ORR_ANALYTIC, "--set tcp=cubic --set 'link[A:B].error_rate=0.03'"),
                    "where 'tcp' matters");
    assert_string_equal(web_messages(ORR_ANALYTIC, "--set 'link[A:B].error_rate=0.03'"), "");
    assert_contains(web_messages(ORR_TFA, "--set 'node[A].initial_window=10'"),
                    "TFA takes 'initial_window' from the clients");
}
