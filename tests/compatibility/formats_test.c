/* Files of each format version keep their meaning, and a later version is refused. Never edit the kept files. */
#include "study/sweep_points.h"
#include "support/program.h"

static void copy_version(int version)
{
    succeed("cp '%s'/* .", source_path(format("tests/compatibility/%d", version)));
}

/* A later release may add members, but keeps each one with its type. An interval is a number or null. */
static void assert_has_members(const json_t *now, json_t *kept)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(kept, key, value)
    {
        const json_t *found = json_object_get(now, key);
        bool was_number = json_is_number(value) || same(key, "ci95");
        if (!found || (json_typeof(found) != json_typeof(value) && !(json_is_number(found) && was_number)))
            fail_msg("'%s' is gone, or has another type", key);
        assert_has_members(found, value);
    }
}

TEST(a_model_and_a_store_of_version_1_give_their_kept_results)
{
    copy_version(1);
    const json_t *kept = parse_json(get_file("shop.json"));
    const json_t *now = parse_json(succeed("orrery run shop.xml --format json"));
    assert_has_members(now, (json_t *)kept);
    const char *path = NULL;
    json_t *was = NULL;
    json_object_foreach((json_t *)member(kept, "metrics"), path, was)
    {
        const json_t *is = json_object_get(member(now, "metrics"), path);
        assert_string_equal(string(is, "unit"), string(was, "unit"));
        /* A percentile is only as fine as its histogram. */
        if (!isnan(number(was, "value")))
            assert_near(number(is, "value"), number(was, "value"), strstr(path, "_p") ? 0.01 : 1e-9);
    }
}

TEST(the_kept_results_are_those_of_arithmetic)
{
    copy_version(1);
    const json_t *metrics = member(parse_json(get_file("shop.json")), "metrics");
    assert_exactly(number(metrics, "done.count/value"), 80);
    assert_near(number(metrics, "busiest/value"), 0.75 / 2, 1e-9);
    assert_near(number(metrics, "line.throughput/value"), 8000, 1e-9);
    assert_near(number(metrics, "done.latency[gold]/value"), (0.5 + 0.75) / 2 + 0.1 + 0.05, 1e-9);
}

TEST(results_of_version_1_still_colour_a_diagram)
{
    copy_version(1);
    assert_string_not_equal(succeed("orrery dot shop.xml --results shop.json"), succeed("orrery dot shop.xml"));
}

TEST(every_reader_refuses_a_later_version_before_anything_else_in_it)
{
    static const char *const cases[][3] = {
        {"later.xml", "<universe format_version='2' new='1'><hologram/></universe>", "check later.xml"},
        {"station.xml", "<galaxy name='station' format_version='2'><hologram/></galaxy>", "check shop.xml"},
        {"later.cfg", "complex z 1+2i\nint format_version 2\n", "check shop.xml --config later.cfg"},
        {"later.json", "{\"format_version\": 2, \"metrics\": []}", "dot shop.xml --results later.json"},
        {"s.csv.journal", "Orrery sweep journal 12\nwork", "sweep shop.xml --vary gap=1s,2s -o s.csv"},
    };
    copy_version(1);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        put_file(cases[i][0], cases[i][1]);
        Outcome outcome = shell("orrery %s", cases[i][2]);
        assert_int_equal(outcome.status, 1);
        assert_contains(outcome.err, cases[i][0]);
        assert_contains(outcome.err, "use a newer Orrery");
        assert_string_equal(strchr(outcome.err, '\n'), "\n");
        assert_string_equal(succeed("cat %s && rm %s", cases[i][0], cases[i][0]), cases[i][1]);
    }
}

TEST(a_journals_point_without_codes_or_accuracies_is_read_whole)
{
    char record[] = "88|0|1|19906|42|1|m.xml|4|desk never settles|desk.wait|s|1|0x1.8p+1|nan|1|exact: M/M/1||";
    for (char *bar = record; (bar = strchr(bar, '|'));)
        *bar++ = '\0';
    SweepPoint point = {0};
    Sweep sweep = {test_arena(), .points = &point, .point_count = 1};
    point_unpack(&sweep, 0, record, &(Map){0}, test_diagnostics());
    SweepCell cell = sweep_cell(&sweep, 0, 0);
    assert_true(point.fingerprint == 42 && cell.value == 3 && cell.too_short && cell.accuracy == ORR_EXACT);
    assert_int_equal(test_diagnostics()->list.items[0].code, CODE_UNCLASSIFIED);
    assert_string_equal(take_messages(), "m.xml:4: warning: desk never settles\n");
}
