#include "support/program.h"

TEST(every_command_in_the_overview_has_help_with_an_example)
{
    const char *line = strstr(succeed("orrery --help"), "Commands:\n");
    size_t commands = 0;
    while ((line = strchr(line, '\n') + 1)[0] == ' ') {
        const char *name = arena_substring(test_arena(), line + 2, strcspn(line + 2, " "));
        const char *help = succeed("orrery %s --help", name);
        assert_contains(help, format("Example:\n  orrery %s", name));
        assert_string_equal(succeed("orrery help %s", name), help);
        commands++;
    }
    assert_true(commands >= 6);
    assert_true(starts_with(succeed("orrery --version"), "orrery 0."));
}

TEST(bad_usage_gives_status_2_and_the_likely_fix)
{
    static const char *const cases[][2] = {
        {"", "Usage: orrery COMMAND"},
        {"rnu m.xml", "did you mean 'run'?"},
        {"m.xml", "orrery run m.xml"},
        {"run", "MODEL is missing"},
        {"run m.xml extra", "unexpected 'extra'"},
        {"run m.xml --stpo 5s", "did you mean '--stop'?"},
        {"run m.xml --stop", "--stop needs a value"},
        {"run m.xml --stop --quiet", "--stop needs a value"},
        {"run m.xml --as-drawn=no", "takes no value"},
        {"run m.xml --set load", "NAME=EXPR"},
        {"run m.xml --method exact", "simulation, analytic or tfa"},
        {"run m.xml --format xml", "table, json or csv"},
        {"run m.xml -o results.xlsx", "names no format"},
        {"run m.xml --replications 0", "whole number from 1"},
        {"run m.xml --replications 2.5", "whole number from 1"},
        {"run m.xml --replications -1", "whole number from 1"},
        {"run m.xml --jobs 99999999999999999999", "whole number from 1"},
        {"run m.xml --precision 1%", "needs --watch"},
        {"run m.xml --precision 5 --watch desk.wait", "below 100%"},
        {"run m.xml --watch desk.wait", "--precision or --warmup auto"},
        {"run m.xml --max-replications 9", "--precision"},
        {"run m.xml --at 1s,soon", "not 'soon'"},
        {"run m.xml --at 1s:9s:0s", "must rise"},
        {"run m.xml --at 1s --every 1s", "choose one"},
        {"run m.xml --every 5kB", "takes a time"},
        {"run m.xml --method analytic --replications 5", "is for simulation"},
        {"run m.xml --trace-block desk", "needs --trace"},
        {"run m.xml --trace t.csv --trace-time 2s:1s", "ends before it starts"},
        {"run m.xml --verbose 4", "from 0 to 3"},
        {"check m.xml --replications 5", "unknown option"},
        {"sweep m.xml", "say what to vary"},
        {"sweep m.xml --vary load", "NAME=FROM:TO:STEP"},
        {"sweep m.xml --vary load=1:2", "not FROM:TO:STEP"},
        {"sweep m.xml --vary load=1s:2kB:1", "in one unit"},
        {"sweep m.xml --vary load=2:1:1", "does not lead"},
        {"sweep m.xml --vary load=1:2:0", "does not lead"},
        {"sweep m.xml --vary load=0:1:1e-9", "more than"},
        {"sweep m.xml --vary load=1,,2", "empty value"},
        {"sweep m.xml --vary load=1 --vary load=2", "varied twice"},
        {"size m.xml --vary load=0.1:0.9", "at least one --goal"},
        {"size m.xml --vary load=1:0.1 --goal 'desk.wait < 1'", "LOW:HIGH"},
        {"size m.xml --vary load=0.1:1 --goal 'desk.wait = 1'", "METRIC <= VALUE"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(complaint(2, cases[i][0]), cases[i][1]);
}

TEST(check_counts_a_sound_model_and_reports_every_mistake_of_another)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    assert_string_equal(succeed("orrery check m.xml"), "m.xml is valid: 3 stars, 2 wires\n");
    put_file("bad.xml", "<universe name='b' stop='1s'>\n<star name='a' class='Sinc'/>\n"
                        "<star name='b' class='Delay' time='1kB'/></universe>");
    const char *messages = complaint(1, "check bad.xml");
    assert_contains(messages, "bad.xml:2: error:");
    assert_contains(messages, "bad.xml:3: error:");
    put_file("bad.xml", "<universe name='b' stop='1s'>" QUEUE_MODEL "<metric name='x' from='desk.wiat'/></universe>");
    assert_contains(complaint(1, "check bad.xml"), "desk.wiat");
}

TEST(stars_lists_and_describes_stars_galaxies_and_modules)
{
    const char *list = succeed("orrery stars");
    assert_contains(list, "\nstation ");
    assert_contains(list, "\nSink ");
    assert_contains(list, "\nnewreno ");
    const char *station = succeed("orrery stars station --format markdown");
    assert_contains(station, "| `servers` | whole in [1, inf] | `1` |");
    assert_contains(station, "| `wait` | s | ");
    assert_contains(station, "`FifoStation` (simulation)");
    assert_contains(complaint(1, "stars staton"), "did you mean 'station'?");
}

TEST(everything_in_the_reference_has_a_description)
{
    static const char *const parts[] = {"parameters", "ports", "metrics"};
    const json_t *classes = member(ask("stars"), "classes");
    Text missing = {test_arena()};
    for (size_t i = 0; i < json_array_size(classes); i++) {
        const json_t *one = json_array_get(classes, i);
        assert_true(*string(one, "doc"));
        for (size_t part = 0; part < COUNT_OF(parts); part++)
            for (size_t k = 0; k < json_array_size(member(one, parts[part])); k++)
                if (!json_is_string(member(one, format("%s/%zu/doc", parts[part], k))))
                    text_format(&missing, " %s.%s", string(one, "name"),
                                string(one, format("%s/%zu/name", parts[part], k)));
    }
    assert_string_equal(text_string(&missing), "");
}

TEST(the_reference_names_the_metrics_that_setup_adds)
{
    const char *queue = succeed("orrery stars Queue | tr -s ' '");
    assert_contains(queue, "\nsojourn s Mean time from arrival to departure (with `status` wired)\n");
    assert_contains(queue, "\nMETRIC[CLASS] ");
    assert_contains(succeed("orrery stars Probe"), "log_scale[OCTAVE]");
}
