/* Requests that become jobs, and jobs that become pages. */
#include "stars/audit/checks.h"
#include "web/pair.h"

#define BACK_END(stars, first, last) stars WIRE("servers.request", first) WIRE(last, "servers.reply")
#define DELAYED(time) BACK_END(STAR("db", "Delay", "time='" time "'"), "db", "db")
#define SMALL "objects='1' object_size='100B' "
#define FETCHES(source) STAR("jobs", "Source", source) WIRE("jobs", "clients.fetch")

static const char *site(const char *clients, const char *rest)
{
    return format("%s%s", pair("", clients), rest);
}

static void assert_agrees(const Results *results, const char *path, double expected)
{
    assert_within(metric(results, path), expected, 2 * metric_ci95(results, path));
    assert_true(metric_ci95(results, path) < 0.1 * expected);
}

/* The machine-repair model. */
static double finite_source_response(int users, double think, double service, int servers)
{
    double weight = 1, sum = 1, thinking = users;
    for (int present = 1; present <= users; present++) {
        weight *= (users - present + 1) / think * service / fmin(present, servers);
        sum += weight;
        thinking += weight * (users - present);
    }
    return users * think * sum / thinking - think;
}

/* ---- Requests ---- */

TEST(cores_and_workers_each_make_a_machine_repair_model)
{
    static const char users[] = "clients='10' off_time='exponential(1s)' " SMALL;
    double expected = 0.2 + finite_source_response(10, 1.2, 0.25, 2);
    const Results *cores =
        simulate(site(users, ""), .stop = "1500s", .warmup = "10s",
                 .set = {"servers.servers=1", "servers.cores=2", "servers.service=exponential(250ms)"});
    assert_agrees(cores, "clients.page_time", expected);
    assert_agrees(cores, "servers.utilization", 10 / (1 + expected) * 0.25 / 2);
    const Results *workers = simulate(site(users, DELAYED("exponential(250ms)")), .stop = "1500s", .warmup = "10s",
                                      .set = {"servers.servers=1", "servers.workers=2"});
    assert_agrees(workers, "clients.page_time", expected);
    assert_agrees(workers, "servers.worker_utilization", 10 / (1 + expected) * 0.25 / 2);
}

TEST(one_core_gives_the_same_whether_it_is_booked_ahead_or_queued_for)
{
    const char *model = site("clients='10' off_time='exponential(2s)'", "");
    const Results *booked = simulate(model, .stop = "30s", .set = {"servers.service=exponential(50ms)"});
    const Results *queued =
        simulate(model, .stop = "30s", .set = {"servers.service=exponential(50ms)", "servers.workers=1"});
    static const char *const paths[] = {"clients.page_time",       "servers.utilization", "servers.in_system[0]",
                                        "servers.queue_length[1]", "servers.busy",        "servers.requests[1]"};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        assert_near(metric(queued, paths[i]), metric(booked, paths[i]), 1e-9);
}

TEST(pipelined_requests_overlap_as_far_as_the_workers_allow)
{
    const char *model = site(ONCE "clients='1' objects='5' object_size='100B' request_size='10B'", DELAYED("1s"));
    assert_near(metric(simulate(model), "clients.page_time"), 0.3 + 2, 1e-9);
    assert_near(metric(simulate(model, .set = {"servers.workers=2"}), "clients.page_time"), 0.3 + 3, 1e-9);
}

TEST(an_answer_waits_for_those_before_it)
{
    /* The second of four requests takes 3 s, and the others 1 s. */
    const char *model = site(ONCE "clients='1' objects='4' object_size='100B' request_size='10B'",
                             STAR("turn", "RoundRobin", "") STAR("slow", "Delay", "time='2s'")
                                 BACK_END(STAR("db", "Delay", "time='1s'"), "turn", "db") WIRE("turn.out[0]", "db")
                                     WIRE("turn.out[1]", "slow") WIRE("slow", "db") WIRE("turn.out[2]", "db")
                                         WIRE("turn.out[3]", "db"));
    assert_near(metric(simulate(model, .stop = "4s"), "servers.requests"), 1, 0);
    assert_near(metric(simulate(model), "servers.request_time"), (1 + 3 * 3) / 4.0, 1e-9);
}

TEST(the_back_end_has_the_last_word_on_the_size_whatever_is_lost)
{
    static const char *const applications[] = {"http11", "http10", "ftp"};
    for (size_t i = 0; i < 2 * COUNT_OF(applications); i++) {
        double size = i % 2 ? 20000 : 7, commands = i / 2 == 2 ? 360 : 0;
        const char *model =
            site(format(ONCE "clients='20' objects='3' object_size='5kB' application='%s'", applications[i / 2]),
                 format(BACK_END(STAR("resize", "Assign", "set='[size: %gB]'")
                                     STAR("db", "Delay", "time='exponential(1s)'") WIRE("resize", "db"),
                                 "resize", "db"),
                        size));
        const Results *results = simulate_both_ways(model, .stop = "500s", .set = {"down.error_rate=0.1"});
        assert_near(metric(results, "clients.pages"), 20, 0);
        assert_near(metric(results, "flow[S:C].goodput") * 500 / 8, 20 * 3 * (size + commands), 1e-9);
    }
}

TEST(a_job_tells_its_size_class_and_server)
{
    const char *model = site(ONCE "clients='6' job_class='mobile' " SMALL,
                             STAR("by_server", "Switch", "number='job.value'") WIRE("by_server.out[0]", "a")
                                 WIRE("by_server.out[1]", "b") STAR("a", "Measure", "value='job.size'")
                                     STAR("b", "Delay", "time='[mobile: 1s]'") WIRE("b", "servers.reply")
                                         BACK_END("", "by_server", "a"));
    const Results *results = simulate(model);
    assert_near(metric(results, "a.mean"), 100, 1e-12);
    assert_near(metric(results, "servers.in_system[1]"), 3 * 1.0 / 10, 1e-9);
    assert_near(metric(results, "servers.in_system[0]"), 0, 0);
}

TEST(each_request_of_a_pipelined_page_has_its_own_size)
{
    const char *model = site(ONCE "clients='200' objects='10' object_size='exponential(200B)'",
                             BACK_END(STAR("large", "Measure", "value='job.size > 400B ? 1 : 0'"), "large", "large"));
    double share = exp(-2);
    assert_within(metric(simulate(model), "large.mean"), share, 4 * sqrt(share * (1 - share) / 2000));
}

TEST(an_ftp_command_and_its_file_are_one_request)
{
    const Results *results =
        simulate(site(ONCE "clients='1' application='ftp' " SMALL, DELAYED("1s")), .set = {"servers.service=100ms"});
    assert_near(metric(results, "servers.request_time"), 1.1, 1e-9);
}

TEST(a_formula_sheds_load_by_a_servers_level)
{
    const char *model =
        site("clients='8' first_off_time='uniform(0s, 1s)' off_time='inf' " SMALL,
             BACK_END(STAR("room", "If", "test='3 > servers.in_system[0]'") STAR("db", "Delay", "time='5s'"), "room",
                      "db") WIRE("room", "db") WIRE("room.else", "servers.failed"));
    const Results *results = simulate(model, .set = {"servers.servers=1"});
    assert_near(metric(results, "clients.pages"), 2, 0);
    assert_near(metric(results, "clients.failed_pages"), 6, 0);
    assert_near(metric(results, "servers.failed_requests"), 6, 0);
}

#define NODE(name, peer, more)                                                                  \
    STAR(name, "clientServerNode",                                                              \
         "address='" name "' peers='[" peer "]' clients='20' off_time='exponential(2s)' " more) \
    STAR("from_" name, "routerPort", "rate='100Mbit/s' delay='5ms'")                            \
    WIRE(name ".out[0]", "from_" name)                                                          \
    WIRE("from_" name, peer) WIRE(name ".request", "db") WIRE("db", name ".reply") WIRE("db.dropped", name ".failed")

TEST(pools_share_a_back_end_on_any_threads_and_as_drawn)
{
    static const char model[] = STAR("db", "station", "service='exponential(8ms)' buffer='20'")
        NODE("A", "B", "workers='8' service='2ms' cores='2' patience='exponential(3s)'")
            NODE("B", "A", "shift_times='[0s, 5s]' shift_load='[1, 2]'") STAR("jobs", "Source", "interval='1s'")
                WIRE("jobs", "A.fetch");
    const Results *results = simulate_both_ways(model);
    assert_true(metric(results, "A.pages") > 30 && metric(results, "B.pages") > 30);
    assert_true(results->fingerprint == simulate(model, .as_drawn = true)->fingerprint);
    assert_same_results(results, simulate(model, .study.run.threads = 2));
    assert_no_finding(take_messages());
}

TEST(a_formula_reads_one_servers_level_through_two_galaxies)
{
    static const char model[] = STAR("db", "station", "service='1ms'") NODE("A", "B", "") NODE("B", "A", "")
        STAR("jobs", "Source", "interval='1s'") STAR("look", "Measure", "value='A.in_system[7]'") WIRE("jobs", "look");
    assert_contains(refusal(model), "its labels are 0, 1");
}

/* ---- Pages ---- */

TEST(a_job_leaves_when_its_page_has_crossed_the_clients_line)
{
    const char *model =
        site("", FETCHES("interval='1s' limit='5' size='1000B'") STAR("seen", "Sink", "") WIRE("clients.done", "seen"));
    const Results *results = simulate(model, .set = {"clients.client_rate=1Mbit/s"});
    assert_near(metric(results, "seen.count"), 5, 0);
    assert_near(metric(results, "seen.latency"), 0.2 + 8 * (3 * 40 + 400 + 1040) / 1e6, 1e-9);
    assert_near(metric(results, "clients.fetching"), 5 * metric(results, "seen.latency") / 10, 1e-9);
    assert_near(metric(results, "flow[S:C].goodput"), 5 * 8000 / 10.0, 1e-9);
}

TEST(a_logs_empty_answers_do_not_pass_for_whole_pages_unnoticed)
{
    put_file("log.csv", "time [s],size [B]\n1,1000\n2,0\n3,500\n");
    const char *log = STAR("log", "TraceSource", "file='log.csv'");
    assert_contains(said(site("", format("%s" WIRE("log", "clients.fetch"), log))),
                    "1 of 3 jobs at 'fetch' had no size");
    const char *mended = site("", format("%s" STAR("some", "Assign", "set='[size: max(job.size, 1B)]'")
                                             WIRE("log", "some") WIRE("some", "clients.fetch"),
                                         log));
    assert_near(metric(simulate(mended), "servers.requests"), 3, 0);
    assert_lacks(take_messages(), "no size");
}

TEST(a_call_retries_a_page_and_keeps_its_jobs_fields)
{
    /* Pages that begin before 2.4 s take 5 s more, so the fourth attempt is the first to come in time. */
    const char *caller = CHAIN("job Source interval='inf' start='0s'", "mark Assign set='[mark: 7]'",
                               "call Call timeout='1s' retries='5'", "marks Measure value='job.mark'", "end Sink");
    const char *model = site(SMALL, format("%s<field name='mark'/>" DELAYED("2.5s > now ? 5s : 0s")
                                               WIRE("call.request", "clients.fetch") WIRE("clients.done", "call.reply"),
                                           caller));
    const Results *results = simulate(model);
    assert_near(metric(results, "call.response"), 3.2, 1e-9);
    assert_near(metric(results, "call.late"), 3, 0);
    assert_near(metric(results, "marks.mean"), 7, 0);
}

TEST(a_job_goes_to_its_destination_which_must_be_a_peer)
{
    static const char model[] = STAR("db", "station", "service='1ms'") NODE("A", "B", "") NODE("B", "A", "")
        STAR("jobs", "Source", "interval='1s' limit='3' destination='A'") WIRE("jobs", "A.fetch");
    assert_near(metric(simulate(model, .set = {"A.peers=[A, B]", "A.clients=0"}), "flow[A:A].pages"), 3, 0);
    assert_contains(refusal(model), "not among its peers");
    assert_contains(refusal(model, .set = {"A.peers=[A, B]", "jobs.destination=none"}), "give it a 'destination'");
}

TEST(shifts_multiply_the_clients_and_one_that_goes_off_finishes_its_page)
{
    /* A cycle takes 1 s, and pages begin on the second. Shifts end in the middle of one. */
    const char *model = site("clients='4' off_time='0.8s' first_off_time='0s' shift_times='[0s, 2.1s, 4s, 6.1s]' "
                             "shift_load='[1, 0, 2.5, 0]' shift_period='10s' " SMALL,
                             "");
    const Results *results = simulate(model, .stop = "19s");
    assert_near(metric(results, "clients.pages"), 2 * (4 * 3 + 10 * 3), 0);
    assert_near(metric(results, "clients.active_clients"), 2 * 2.1 * (4 + 10) / 19, 1e-9);
    assert_contains(refusal(model, .set = {"clients.shift_load=[1, 2]"}), "'shift_load' has 2");
    assert_contains(refusal(model, .set = {"clients.shift_load=[1, 1e9, 1, 1]"}), "limit");
}

TEST(a_crowd_comes_back_whole_however_long_it_would_have_read)
{
    const char *model = site("clients='10' off_time='27s' first_off_time='0s' shift_times='[0s, 9s]' "
                             "shift_load='[1, 0]' shift_period='10s' " SMALL,
                             "");
    assert_near(metric(simulate(model, .stop = "59s"), "clients.pages"), 6 * 10, 0);
}

TEST(a_reset_frees_the_connection_and_the_requests_that_wait)
{
    /* Requests come at 0.15 s and resets at 1.05 s. Only the one in the back end keeps its worker. */
    const char *model = site(ONCE "clients='5' patience='1s' " SMALL, DELAYED("5s"));
    const Results *results = simulate(model, .set = {"servers.servers=1", "servers.workers=1"});
    assert_near(metric(results, "clients.abandoned_pages"), 5, 0);
    assert_near(metric(results, "servers.connections"), 5 * 1.0 / 10, 1e-9);
    assert_near(metric(results, "servers.queue_length"), 4 * 0.9 / 10, 1e-9);
    assert_near(metric(results, "servers.busy_workers"), 5.0 / 10, 1e-9);
    assert_near(metric(results, "servers.wasted_requests"), 1, 0);
}

TEST(a_page_that_is_still_on_the_clients_line_is_abandoned)
{
    const char *model = site(ONCE "clients='1' objects='1' object_size='1000B'", "");
    double whole = 0.2 + 8 * (3 * 40 + 400 + 1040) / 20e3;
    for (int is_patient = 0; is_patient < 2; is_patient++) {
        const char *patience = format("clients.patience=%gs", whole + (is_patient ? 0.01 : -0.01));
        const Results *results = simulate(model, .set = {"clients.client_rate=20kbit/s", patience});
        assert_near(metric(results, "clients.pages"), is_patient, 0);
        assert_near(metric(results, "clients.abandoned_pages"), !is_patient, 0);
    }
}

TEST(every_job_leaves_once_and_the_servers_end_empty_whatever_goes_wrong)
{
    static const char *const applications[] = {"http11", "http10", "ftp"};
    for (size_t i = 0; i < 12; i++) {
        const char *model = site(
            format("application='%s' patience='exponential(3s)' object_size='exponential(3kB)'", applications[i % 3]),
            FETCHES("interval='exponential(100ms)' limit='100'") STAR("good", "Sink", "") STAR("bad", "Sink", "")
                WIRE("clients.done", "good") WIRE("clients.dropped", "bad") WIRE("db.dropped", "servers.failed")
                    BACK_END(STAR("db", "station", "service='exponential(30ms)' buffer='2'"), "db", "db"));
        Trial trial = {model, .stop = "3000s", .seed = format("%zu", i + 1),
                       .set = {"down.error_rate=0.05", "up.error_rate=0.05", "servers.workers=3",
                               "servers.service=exponential(20ms)",
                               i % 2 ? "clients.client_rate=200kbit/s" : "servers.cores=2",
                               i % 4 < 2 ? "servers.max_connections=4" : NULL}};
        const Results *all = trial_simulate(&trial);
        assert_near(metric(all, "good.count"), metric(all, "clients.pages"), 0);
        assert_near(metric(all, "bad.count"),
                    metric(all, "clients.failed_pages") + metric(all, "clients.abandoned_pages"), 0);
        assert_near(metric(all, "good.count") + metric(all, "bad.count"), 100, 0);
        trial.warmup = "2900s";
        const Results *end = trial_simulate(&trial);
        assert_near(metric(end, "servers.connections") + metric(end, "servers.in_system") +
                        metric(end, "servers.queue_length") + metric(end, "servers.busy_workers"),
                    0, 0);
    }
}

/* ---- Requests that are never answered ---- */

TEST(a_request_that_can_be_lost_is_reported_before_and_after_the_run)
{
    const char *model = site("clients='5' off_time='exponential(1s)' " SMALL,
                             BACK_END(STAR("db", "station", "service='1s' buffer='1'"), "db", "db"));
    assert_contains(foreseen(model), "jobs are lost at db.dropped, which is not wired, so their requests are never");
    assert_contains(said(model), "it will wait for ever for requests that were lost at db.dropped");
    assert_no_finding(said(model, .set = {"db.buffer=4"}));
    assert_no_finding(said(model, .set = {"servers.workers=1"}));
    assert_no_finding(said(format("%s" WIRE("db.dropped", "servers.failed"), model)));
}

TEST(a_request_that_a_machine_swallows_is_reported_and_one_that_it_holds_is_not)
{
    static const char rest[] = "<machine name='once' start='open'><input name='in'/><output name='out'/>"
                               "<state name='open'><on input='in' send='out' goto='shut'/></state><state "
                               "name='shut'>%s</state></machine>" BACK_END(STAR("door", "once", ""), "door", "door");
    assert_contains(said(site(ONCE "clients='2' " SMALL, format(rest, ""))),
                    "requests that were lost at door (1 so far");
    assert_lacks(said(site(ONCE "clients='2' " SMALL, format(rest, "<on input='in' job='hold'/>"))), "were lost");
}

TEST(a_population_at_fetch_bounds_the_requests)
{
    const char *model = site(SMALL, STAR("users", "Population", "users='3' think='1s'") WIRE("users", "clients.fetch")
                                        WIRE("clients.done", "users")
                                            BACK_END(STAR("db", "station", "service='1s' buffer='2'"), "db", "db"));
    assert_no_finding(foreseen(model));
    assert_contains(foreseen(model, .set = {"users.users=4"}), "jobs are lost at db.dropped");
}

TEST(a_message_from_inside_a_built_in_galaxy_has_the_users_line)
{
    const char *message =
        refusal(STAR("site", "clientServerNode", "address='S'") STAR("end", "Sink", "") WIRE("site.request", "end"));
    assert_contains(message, "nothing is wired to 'reply'");
    assert_null(strstr(message, "built-in"));
}

TEST(a_back_end_must_be_a_round_trip)
{
    assert_contains(refusal(site("", STAR("end", "Sink", "") WIRE("servers.request", "end"))),
                    "nothing is wired to 'reply'");
    assert_contains(refusal(site("", STAR("jobs", "Source", "interval='1s'") WIRE("jobs", "servers.reply"))),
                    "'request' is not wired");
    assert_contains(foreseen(site("clients='1'", DELAYED("1s") ONE_JOB("jobs", "1s", "") WIRE("jobs", "db"))),
                    "jobs that are no requests can reach 'reply'");
}

TEST(a_population_is_warned_of_pages_that_are_abandoned)
{
    const char *model = site("patience='1s'", STAR("users", "Population", "users='3' think='1s'")
                                                  WIRE("users", "clients.fetch") WIRE("clients.done", "users"));
    assert_contains(foreseen(model), "jobs are lost at clients.dropped");
    assert_no_finding(foreseen(model, .set = {"clients.patience=inf"}));
}
