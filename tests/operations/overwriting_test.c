/* No output replaces an input or another output, however the two are named. */
#include "support/requests.h"

#define TRACE "time,size\n1,10\n2,20\n"
#define GALAXY                                                                                                         \
    "<galaxy name='way'><input name='in'/><output name='out'/><connect from='in' to='d'/><connect from='d' to='out'/>" \
    "<star name='d' class='Delay' time=\"empirical('times.csv') * 1s\"/></galaxy>"

/* A universe that reads a file of each kind, and records into the one that its parameter names. */
static void put_model(void)
{
    put_file("trace.csv", TRACE);
    put_file("times.csv", "time\n0.1\n0.2\n");
    put_file("store.cfg", "int rate 1\n");
    put_file("way.xml", GALAXY);
    put_file("m.xml", "<universe stop='9s'><config src='store.cfg'/><param name='x' value='1'/>"
                      "<star name='in' class='TraceSource' file='trace.csv'/><star name='way' class='way'/>"
                      "<star name='log' class='Recorder' file='log.csv'/><star name='done' class='Sink'/>"
                      "<connect from='in' to='way'/><connect from='way' to='log'/><connect from='log' to='done'/>"
                      "</universe>");
}

static void assert_refused(const char *arguments, const char *reason)
{
    const char *before = succeed("ls -A; cat *.*");
    Outcome outcome = shell("orrery %s", arguments);
    if (outcome.status != 1 || !strstr(outcome.err, reason))
        fail_msg("%s gave %d: %s", arguments, outcome.status, outcome.err);
    assert_string_equal(succeed("ls -A; cat *.*"), before);
}

TEST(no_output_of_a_run_replaces_a_file_that_the_model_reads)
{
    static const char *const inputs[] = {"m.xml", "way.xml", "store.cfg", "trace.csv", "times.csv"};
    static const char *const outputs[] = {"run m.xml --format csv -o ", "run m.xml --trace ", "run m.xml --log ",
                                          "run m.xml --set log.file=", "sweep m.xml --vary x=1,2 --format csv -o "};
    put_model();
    for (size_t i = 0; i < COUNT_OF(inputs); i++)
        for (size_t k = 0; k < COUNT_OF(outputs); k++)
            assert_refused(format("%s%s", outputs[k], inputs[i]), "this is an input");
}

TEST(a_file_is_known_by_any_spelling_and_any_link)
{
    static const char *const names[] = {"./trace.csv",    "sub/../trace.csv", "$PWD//trace.csv",
                                        "here/trace.csv", "soft.csv",         "hard.csv"};
    put_model();
    succeed("mkdir sub && ln -s . here && ln -s trace.csv soft.csv && ln trace.csv hard.csv");
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_refused(format("run m.xml -o %s", names[i]), "this is an input, as 'trace.csv'");
    assert_refused("run m.xml -o new.csv --trace here/sub/../new.csv", "another output too, as 'new.csv'");
}

TEST(two_outputs_never_share_a_file_and_that_is_known_before_the_run)
{
    put_model();
    assert_refused("run m.xml -o x.csv --trace x.csv", "another output");
    assert_refused("run m.xml --log x.csv --trace x.csv", "another output");
    assert_refused("run m.xml -o log.csv", "another output");
    assert_refused("run m.xml --format csv -o x --output-dir x", "another output");
    put_file("queue.xml", QUEUE_UNIVERSE);
    assert_refused("run queue.xml --stop 1e12s -o x.csv --log x.csv", "another output");
    assert_contains(shell("orrery run m.xml --trace x.csv > x.csv").err, "another output");
}

TEST(a_link_to_a_file_that_the_run_creates_does_not_replace_it)
{
    put_model();
    assert_contains(shell("ln -s x.csv link.csv; orrery run m.xml -o link.csv --trace x.csv").err, "another output");
    assert_contains(get_file("x.csv"), "time,event");
}

TEST(other_commands_spare_their_inputs_too)
{
    put_model();
    put_file("r.csv.journal", "");
    put_file("links.csv", "from,to,rate,delay\nA,B,1Mbit/s,1ms\n");
    put_file("network.cfg", "from,to,rate\nA,B,1kbit/s\n");
    assert_refused("sweep m.xml --vary x=1,2 --config r.csv.journal -o r.csv", "this is an input");
    assert_refused("analyze trace.csv -o trace.csv", "this is an input");
    assert_refused("generate links.csv --matrix network.cfg -o .", "this is an input");
    succeed("orrery generate links.csv --matrix network.cfg -o net");
    assert_refused("peaks net/network.xml --format csv -o net/network.cfg", "this is an input");
}

TEST(files_in_memory_are_spared_too)
{
    const json_t *answer = answer_to(1, "{`command`: `run`, `arguments`: [`m.xml`], `files`: {`m.xml`: MODEL}, "
                                        "`options`: {`trace`: `a/../m.xml`}}");
    assert_string_equal(string(answer, "diagnostics/0/code"), "would-overwrite");
    answer = answer_to(1, "{`command`: `run`, `arguments`: [`m.xml`], `files`: {`m.xml`: MODEL}, "
                          "`options`: {`trace`: `a/x.csv`, `output`: `./a//x.csv`}}");
    assert_string_equal(string(answer, "diagnostics/0/code"), "would-overwrite");
}

TEST(an_earlier_output_is_no_input)
{
    put_model();
    succeed("for i in 1 2; do orrery run m.xml -o r.csv --trace t.csv --replications 3 || exit; done");
    succeed("orrery sweep m.xml --vary x=1,2 -o log.csv");
}

TEST(devices_and_standard_streams_may_be_shared)
{
    put_model();
    succeed("orrery run m.xml --format csv -o /dev/null --trace /dev/null --log /dev/null");
    succeed("echo earlier > all; orrery run m.xml --format csv -o /dev/stdout --trace /dev/stdout >> all 2>&1");
    assert_contains(get_file("all"), "earlier\ntime,event");
    assert_contains(get_file("all"), "done.count");
}

TEST(a_second_file_is_refused_where_a_second_number_overrides)
{
    assert_contains(complaint(2, "generate l.csv --matrix a.csv --matrix b.csv -o net"), "--matrix is given twice");
    assert_contains(complaint(2, "run m.xml -o a.csv -o b.csv"), "'a.csv' and 'b.csv'");
    assert_string_equal(complaint(0, "check m.xml --stop 1s --stop 900s --method tfa --method simulation"), "");
    complaint(0, "run m.xml -o a.csv -o a.csv");
}
