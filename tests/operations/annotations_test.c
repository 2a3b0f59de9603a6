/* What a request's `annotated` adds to results. */
#include "support/requests.h"

#include <math.h>

static const char shop[] = "<universe stop='20000s'>"
                           "<galaxy name='pair'><input name='in'/><star name='end' class='Sink'/>"
                           "<connect from='in' to='end'/></galaxy>"
                           "<star name='arrivals' class='Source' interval='exponential(1s)'/>"
                           "<star name='desk' class='station' count='12' service='uniform(0s, (index + 1) * 0.1s)'/>"
                           "<star name='exit' class='pair'/>"
                           "<connect from='arrivals' to='desk[*]'/><connect from='desk[*]' to='exit'/></universe>";

static const json_t *result_of(const char *command, const char *options, bool is_annotated)
{
    char sketch[400];
    put_file("m.xml", shop);
    snprintf(sketch, sizeof sketch, "{`command`: `%s`, `arguments`: [`m.xml`], `options`: {%s}, `annotated`: %s}",
             command, options, is_annotated ? "true" : "false");
    return member(answer_to(0, sketch), "result");
}

static const json_t *metric(const json_t *result, const char *path)
{
    return json_object_get(member(result, "metrics"), path);
}

static const json_t *description(const json_t *result, const char *path)
{
    json_int_t index = json_integer_value(member(metric(result, path), "description"));
    return json_array_get(member(result, "descriptions"), (size_t)index);
}

TEST(metrics_name_their_block_and_description)
{
    const json_t *result = result_of("run", "", true);
    assert_string_equal(string(metric(result, "desk[3].wait"), "block"), "desk[3]");
    assert_true(json_is_true(member(description(result, "desk[3].wait"), "has_histogram")));
    assert_true(json_is_false(member(description(result, "desk[3].utilization"), "has_histogram")));
    assert_true(json_is_false(member(description(result, "desk[3].wait"), "detail")));
    assert_true(json_is_true(member(description(result, "desk[3].wait_max"), "detail")));
    assert_ptr_equal(description(result, "desk[3].wait"), description(result, "desk[4].wait"));
}

TEST(inner_metrics_come_only_with_annotations)
{
    assert_true(json_is_true(member(metric(result_of("run", "", true), "exit.end.count"), "inner")));
    assert_null(metric(result_of("run", "", false), "exit.end.count"));
}

TEST(a_family_shows_its_busiest_first)
{
    const json_t *family = json_array_get(member(result_of("run", "", true), "families"), 0);
    assert_int_equal(json_array_size(member(family, "blocks")), 12);
    assert_string_equal(json_string_value(json_array_get(member(family, "shown"), 0)), "desk[11]");
}

TEST(a_short_run_is_marked_and_has_no_doubt)
{
    const json_t *wait = metric(result_of("run", "`stop`: `5s`", true), "desk[3].wait");
    assert_true(json_is_true(member(wait, "too_short")));
    assert_null(json_object_get(wait, "doubt"));
}

TEST(doubt_is_one_and_a_half_half_widths)
{
    const json_t *wait = metric(result_of("run", "", true), "desk[3].wait");
    double half_widths = json_number_value(member(wait, "doubt")) / json_number_value(member(wait, "ci95"));
    assert_true(fabs(half_widths - 1.5) < 1e-3);
}

TEST(sweeps_and_sizings_give_their_parameters_units)
{
    const json_t *sweep = result_of("sweep", "`vary`: `arrivals.interval=1s,2s`, `stop`: `100s`", true);
    assert_string_equal(string(json_array_get(member(sweep, "axes"), 0), "unit"), "s");
    assert_int_equal(json_array_size(member(sweep, "telling")), 4);
    const char *search = "`vary`: `arrivals.interval=1s:4s`, `goal`: `arrivals.rate <= 0.5/s`, `method`: `analytic`";
    assert_string_equal(string(result_of("size", search, true), "unit"), "s");
}
