/* What a report says. browser_test.c tries its controls. */
#include "model/xml.h"
#include "models.h"
#include "support/program.h"

static const char *report_of(const char *model, const char *options)
{
    succeed("orrery report %s %s -o report.html", model, options);
    return get_file("report.html");
}

static const char *plotless_report_of(const char *model, const char *options)
{
    succeed("program=$(command -v orrery); PATH=/nowhere $program report %s %s -o report.html", model, options);
    return get_file("report.html");
}

static const char *between(const char *text, const char *start, const char *end)
{
    assert_contains(text, start);
    text = strstr(text, start) + strlen(start);
    return arena_substring(test_arena(), text, (size_t)(strstr(text, end) - text));
}

TEST(the_summary_names_the_bottleneck_and_its_loss)
{
    const char *summary = between(report_of(clockwork(), "--warmup 100s"), "<dl", "</dl>");
    assert_contains(summary, "<b>desk</b> is busy <b>100%");
    assert_contains(summary, "saturated");
    assert_contains(summary, "The highest loss is 60%");
}

/* 20 users of a node's one server, whose requests visit a database inside a galaxy that exports nothing. */
static const char *summary_of_site(const char *options)
{
    put_file("site.xml", "<universe stop='60s' warmup='10s'><galaxy name='tier'><input name='in'/><output name='out'/>"
                         "<star name='db' class='station' service='1ms'/><connect from='in' to='db'/><connect "
                         "from='db' to='out'/></galaxy>"
                         "<star name='pc' class='clientServerNode' address='c' peers='[s]' clients='20' "
                         "off_time='exponential(1s)' objects='1' object_size='1kB'/>"
                         "<star name='site' class='clientServerNode' address='s' servers='1' service='1ms' "
                         "workers='4'/><star name='back' class='tier'/>"
                         "<star name='wan' class='Delay' time='1ms'/><connect from='pc.out[0]' to='wan'/>"
                         "<connect from='wan' to='site'/><connect from='site.out[0]' to='pc'/>"
                         "<connect from='site.request' to='back'/><connect from='back' to='site.reply'/>"
                         "<metric name='p90' value='percentile(pc.page_time, 90%)'/></universe>");
    succeed("program=$(command -v orrery); PATH=/nowhere $program report site.xml %s -o report.html", options);
    return between(get_file("report.html"), "<dl", "</dl>");
}

TEST(the_bottleneck_may_be_cores_or_a_back_end_but_not_the_workers_that_wait_for_them)
{
    assert_contains(summary_of_site("--set site.service=100ms"), "Bottleneck</dt><dd><b>site.web</b> is busy <b>100%");
    assert_contains(summary_of_site("--set back.db.service=100ms"),
                    "Bottleneck</dt><dd><b>back.db</b> is busy <b>100%");
    assert_contains(summary_of_site("--set site.workers=1 --set site.service=50ms --set back.db.service=50ms"),
                    "Bottleneck</dt><dd><b>site.web</b> has its workers busy <b>100%");
}

TEST(the_summary_leads_with_page_times_and_judges_goals)
{
    const char *summary = summary_of_site("--goal 'p90 <= 1s' --goal 'pc.page_time < 1ms' --show back.db.wait");
    assert_string_equal(between(summary, "<dt>", "</dt>"), "Page times");
    assert_contains(between(summary, "Page times", "</dd>"), "<b>p90</b> is");
    assert_contains(between(summary, "Page times", "</dd>"), "<b>pc</b>: ");
    assert_contains(summary, "Met</b>: <code>p90 &lt;= 1s");
    assert_contains(summary, "Missed</b>: <code>pc.page_time");
    assert_contains(summary, "<b>back.db.wait</b> is");
    assert_contains(shell("orrery report site.xml --goal 'p9 < 1s' -o report.html").err, "did you mean 'p90'?");
}

TEST(theory_stands_beside_the_simulation)
{
    const char *page = report_of(single_queue(), "");
    assert_contains(page, "Exact formulas agree");
    assert_contains(page, "\"theory\":1.5,"); /* the wait, ρ / (1 - ρ) */
}

TEST(its_command_writes_the_same_page_about_the_same_run)
{
    const char *page = report_of(single_queue(), "--set 'desk.service=erlang(2, 1s)' --seed 7");
    const char *command = between(page, "<pre id=\"command\">", "</pre>");
    assert_contains(command, "--seed 7");
    put_file("command", command);
    succeed("rm report.html; sed \"s/&#39;\\|&apos;/'/g\" command | sh");
    assert_string_equal(get_file("report.html"), page);
    const char *run = succeed("orrery run queue.xml --set 'desk.service=erlang(2, 1s)' --seed 7 --format json");
    assert_contains(page, format("fingerprint %s", between(run, "\"fingerprint\": \"", "\"")));
}

TEST(it_holds_the_data_files_and_none_of_the_authors_folders)
{
    succeed("mkdir -p private/work fresh; cp %s %s private/work", source_path("universes/replay.xml"),
            source_path("universes/replay.csv"));
    succeed("program=$(command -v orrery); PATH=/nowhere $program report $PWD/private/work/replay.xml "
            "--output=$PWD/private/page.html");
    const char *page = get_file("private/page.html");
    assert_lacks(page, "private/");
    assert_contains(page, format("<summary>replay.csv</summary><pre>\n%s</pre>",
                                 xml_escape(test_arena(), get_file("private/work/replay.csv"))));
    succeed("cp private/work/* fresh; cd fresh; program=$(command -v orrery); PATH=/nowhere $program %s",
            between(page, "<pre id=\"command\">orrery", "</pre>"));
    assert_string_equal(get_file("fresh/page.html"), page);
    page = plotless_report_of("$PWD/fresh/replay.xml", "--set recorded.file=$PWD/private/work/replay.csv");
    assert_lacks(page, "private/");
    assert_contains(page, "orrery report replay.xml --set recorded.file=replay.csv");
    assert_contains(page, "file = …/replay.csv");
}

TEST(a_value_without_a_trustworthy_interval_is_marked_in_the_summary)
{
    const char *page = plotless_report_of(single_queue(), "--set load=1.2 --stop 2000s");
    assert_contains(between(page, "The mean wait there is", "</dd>"), " ± ?");
    assert_contains(page, "A value with ± ? has no interval");
}

TEST(figures_are_rounded_once_and_long_times_are_in_days)
{
    put_file("month.xml", "<universe stop='30d' warmup='12h'><star name='a' class='Source' interval='1h'/>"
                          "<star name='wait' class='Delay' time='3d'/><star name='z' class='Sink'/>"
                          "<connect from='a' to='wait'/><connect from='wait' to='z'/>"
                          "<metric name='close' value='1.234549'/><metric name='closer' value='1.234499'/></universe>");
    const char *page = plotless_report_of("month.xml", "");
    assert_contains(page, "One run of 30 d, less a warm-up of 12 h");
    assert_contains(page, "[\"time\",\"3 d\"");
    assert_contains(page, "\"value\":259200,\"text\":\"3 d\"");
    assert_contains(page, "\"value\":1.2345,\"text\":\"1.235\"");
    assert_contains(page, "\"value\":1.2345,\"text\":\"1.234\"");
}

TEST(a_difference_near_zero_is_not_named_as_the_widest_interval)
{
    const char *model = get_file(single_queue());
    put_file("error.xml", format("%.*s<metric name='miss' value='desk.utilization - load'/></universe>",
                                 (int)(strlen(model) - strlen("</universe>")), model));
    assert_lacks(between(plotless_report_of("error.xml", ""), "the widest", "</dd>"), "miss");
}

/* The page keeps five digits. */
static void assert_same_figure(const json_t *shown, const json_t *given, const char *key, const char *path)
{
    double in_report = json_number_value(json_object_get(shown, key));
    double in_run = json_number_value(json_object_get(given, key));
    if (!(fabs(in_report - in_run) <= 1e-4 * fabs(in_run) + 1e-15))
        fail_msg("%s: the report's %s is %g, but the run's %g", path, key, in_report, in_run);
}

static void assert_report_equals_run(const char *arguments)
{
    Outcome run = shell("orrery run %s --show '*' --format json", arguments);
    Outcome report = shell("program=$(command -v orrery); PATH=/nowhere $program report %s -o report.html", arguments);
    assert_int_equal(run.status + report.status, 0);
    assert_contains(report.err, shell("orrery run %s", arguments).err);
    const json_t *metrics = member(parse_json(run.out), "metrics"), *owner = NULL, *shown = NULL;
    const json_t *data = parse_json(between(get_file("report.html"), "id=\"data\">", "</script>"));
    size_t i = 0, k = 0, compared = 0;
    json_array_foreach(member(data, "owners"), i, owner)
    {
        json_array_foreach(member(owner, "metrics"), k, shown)
        {
            const char *name = string(data, format("kinds/%.0f/name", number(shown, "kind")));
            const char *path = *string(owner, "name") ? format("%s.%s", string(owner, "name"), name) : name;
            const json_t *given = json_object_get(metrics, path);
            assert_non_null(given);
            assert_same_figure(shown, given, "value", path);
            assert_same_figure(shown, given, "ci95", path);
            if (json_object_get(given, "upper95"))
                assert_int_equal(*string(shown, "error"), '<');
            compared++;
        }
    }
    assert_true(compared > 10);
}

TEST(it_has_every_value_interval_and_warning_of_the_run)
{
    static const char *const cases[][2] = {{"mm1", "--set load=0.9 --stop 12000s"},
                                           {"mm1", "--stop 5000s --replications 3"},
                                           {"call_centre", "--stop 5d"},
                                           {"fork_join", "--stop 10000s"},
                                           {"replay", ""},
                                           {"retry_storm", "--stop 80s"},
                                           {"small_network", "--stop 40s"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_report_equals_run(format("%s %s", source_path(format("universes/%s.xml", cases[i][0])), cases[i][1]));
}

TEST(the_models_text_stays_text)
{
    const char *page = report_of(clockwork(), "");
    assert_lacks(page, "<img");
    assert_contains(page, "&lt;/script&gt;&lt;img src=x&gt; {{script}}");
}

TEST(without_gnuplot_it_lacks_only_the_plots)
{
    Outcome outcome =
        shell("program=$(command -v orrery); PATH=/nowhere $program report %s -o report.html", clockwork());
    assert_int_equal(outcome.status, 0);
    assert_contains(outcome.err, "gnuplot-nox");
    assert_contains(get_file("report.html"), "<svg");
    assert_lacks(get_file("report.html"), "<figure data-owner");
}

TEST(a_failure_leaves_the_earlier_page_alone)
{
    put_file("report.html", "earlier");
    assert_int_equal(shell("orrery report %s --set desk.servce=1s -o report.html", clockwork()).status, 1);
    assert_string_equal(get_file("report.html"), "earlier");
    assert_int_equal(shell("orrery report clockwork.xml").status, 2);
    assert_int_equal(shell("orrery report clockwork.xml -o report.pdf").status, 2);
}
