/* orrery evaluate, against closed forms. */
#include "support/requests.h"

#include <math.h>

static double figure(const json_t *object, const char *key)
{
    return json_number_value(member(object, key));
}

static const char *word(const json_t *object, const char *key)
{
    return json_string_value(member(object, key));
}

static double coordinate(const json_t *law, const char *key, size_t point, size_t axis)
{
    return json_number_value(json_array_get(json_array_get(member(law, key), point), axis));
}

static const json_t *alone(const char *text)
{
    return member(
        answer_to(0, format("{`command`: `evaluate`, `arguments`: [`%s`], `options`: {`alike`: true}}", text)),
        "result");
}

/* The model has a mistake, which must not matter. */
static const json_t *in_model(int status, const char *text, const char *options)
{
    return answer_to(status, format("{`command`: `evaluate`, `arguments`: [`%s`, `m.xml`], `options`: {%s}, `files`: "
                                    "{`m.xml`: `<universe><param name='load' value='0.5'/><star name='a' class='Sinc'/>"
                                    "<for var='i' from='2' to='3'><star name='row[{i}]' class='Sink'/></for>"
                                    "<star name='desk' class='station' count='3' service='2s'/></universe>`}}",
                                    text, options));
}

TEST(an_exponential_has_its_moments_quantiles_and_density)
{
    const json_t *law = member(alone("exponential(2s)"), "law");
    assert_string_equal(word(law, "unit"), "s");
    assert_within(figure(law, "mean"), 2, 1e-9);
    assert_within(figure(law, "cv"), 1, 1e-9);
    assert_within(figure(law, "p50"), 2 * log(2), 1e-6);
    assert_within(figure(law, "p99"), 2 * log(100), 1e-6);
    assert_int_equal(json_array_size(member(law, "atoms")), 0);
    for (size_t i = 0; i < 96; i++)
        assert_within(coordinate(law, "density", i, 1), exp(-coordinate(law, "density", i, 0) / 2) / 2, 1e-4);
}

TEST(counts_constants_and_clamped_ends_are_atoms)
{
    const json_t *law = member(alone("geometric(4) * 0.1s"), "law");
    for (size_t i = 0; i < 10; i++) {
        assert_within(coordinate(law, "atoms", i, 0), 0.1 * (double)(i + 1), 1e-6);
        assert_within(coordinate(law, "atoms", i, 1), pow(0.75, (double)i) / 4, 1e-6);
    }
    assert_within(coordinate(member(alone("3s"), "law"), "atoms", 0, 1), 1, 1e-9);
    law = member(alone("clamp(exponential(1), 0, 2)"), "law");
    assert_int_equal(json_array_size(member(law, "atoms")), 1);
    assert_within(coordinate(law, "atoms", 0, 1), exp(-2), 1e-6);
    assert_within(coordinate(law, "density", 95, 1), exp(-coordinate(law, "density", 95, 0)), 1e-4);
    assert_int_equal(json_array_size(member(member(alone("gamma(0.05, 1)"), "law"), "atoms")), 0);
}

TEST(a_heavy_tail_is_cut_where_the_bulk_and_the_mean_still_show)
{
    const json_t *law = member(alone("pareto(1.2, 6)"), "law");
    assert_true(json_is_null(member(law, "cv")));
    assert_within(figure(law, "from"), 1, 1e-6);
    assert_true(figure(law, "to") > 6 && figure(law, "to") < 15);
    assert_within(figure(law, "above"), pow(figure(law, "to"), -1.2), 1e-6);
}

TEST(a_wide_lattice_is_a_smooth_density)
{
    const json_t *law = member(alone("geometric(70)"), "law");
    for (size_t i = 1; i < json_array_size(member(law, "density")); i++)
        assert_within(coordinate(law, "density", i, 1), pow(69.0 / 70, coordinate(law, "density", i, 0) - 1) / 70,
                      1e-4);
}

TEST(every_sketch_holds_all_the_probability)
{
    static const char *const laws[] = {"0",
                                       "uniform(1, 3)",
                                       "normal(-5, 2)",
                                       "3 - exponential(1)",
                                       "lognormal(1, 30)",
                                       "weibull(0.2, 1)",
                                       "poisson(0.01)",
                                       "poisson(3)",
                                       "poisson(1e4)",
                                       "-geometric(500)",
                                       "hyperexp([1, 1], [0, 2])",
                                       "tpt(1, 1.2, 20)",
                                       "discrete([40, 576, 1500], [7, 4, 1]) * 1B",
                                       "clamp(normal(0, 1), -0.1, 0.1)",
                                       "clamp(poisson(400), 400, inf)",
                                       "residual(uniform(1, 2))",
                                       "exponential(inf)"};
    for (size_t i = 0; i < sizeof laws / sizeof *laws; i++) {
        const json_t *law = member(alone(laws[i]), "law");
        double total = figure(law, "below") + figure(law, "above");
        size_t bins = json_array_size(member(law, "density"));
        for (size_t j = 0; j < json_array_size(member(law, "atoms")); j++)
            total += coordinate(law, "atoms", j, 1);
        for (size_t j = 0; j < bins; j++)
            total += coordinate(law, "density", j, 1) * (figure(law, "to") - figure(law, "from")) / (double)bins;
        if (!(fabs(total - 1) < 1e-6))
            fail_msg("%s adds up to %g", laws[i], total);
    }
}

TEST(alike_laws_keep_the_mean_and_how_it_was_written)
{
    const json_t *alike = member(alone("uniform(2, 6)"), "alike");
    assert_int_equal(json_array_size(alike), 17);
    for (size_t i = 0; i < json_array_size(alike); i++)
        assert_within(figure(member(json_array_get(alike, i), "law"), "mean"), 4, 1e-5);
    alike = member(member(in_model(0, "erlang(2, 1s + load * 1s)", "`alike`: true"), "result"), "alike");
    assert_string_equal(word(json_array_get(alike, 1), "text"), "exponential(1s + load * 1s)");
    for (size_t i = 0; i < json_array_size(alike); i++)
        assert_within(figure(member(json_array_get(alike, i), "law"), "mean"), 1.5, 1e-5);
}

TEST(an_expression_sees_what_the_attributes_of_its_block_see)
{
    assert_string_equal(word(member(in_model(0, "index / load", "`block`: `desk[2]`"), "result"), "value"), "4");
    assert_string_equal(word(member(in_model(0, "i", "`block`: `row[3]`"), "result"), "value"), "3");
    assert_string_equal(word(member(in_model(0, "service", "`block`: `desk[0].server`"), "result"), "value"), "2 s");
    assert_string_equal(word(member(in_model(0, "load", "`set`: `load=2`"), "result"), "value"), "2");
    in_model(1, "index", "");
    in_model(1, "1", "`block`: `nobody`");
}

TEST(a_parameter_gives_its_unit_range_and_default)
{
    const char *service = "`block`: `desk[0]`, `param`: `service`", *servers = "`block`: `desk[0]`, `param`: `servers`";
    assert_string_equal(word(member(in_model(0, "3", service), "result"), "value"), "3 s");
    assert_string_equal(word(json_array_get(member(in_model(1, "0", servers), "diagnostics"), 0), "code"),
                        "out-of-range");
    assert_string_equal(word(member(in_model(0, "none", servers), "result"), "value"), "1");
}

TEST(parts_come_as_written_even_beside_a_faulty_one)
{
    const json_t *items =
        member(member(in_model(1, " [ 'a, b' : erlang(2,1s/load) ,default:lod]", ""), "result"), "items");
    assert_int_equal(json_array_size(items), 2);
    assert_string_equal(word(json_array_get(items, 0), "label"), "'a, b'");
    assert_string_equal(word(json_array_get(items, 0), "text"), "erlang(2,1s/load)");
    assert_within(figure(member(json_array_get(items, 0), "law"), "cv"), sqrt(0.5), 1e-6);
    assert_true(json_is_null(member(json_array_get(items, 1), "kind")));

    const json_t *weights = json_array_get(member(alone("discrete([1, 2], [3,  4])"), "arguments"), 1);
    assert_string_equal(word(weights, "label"), "weights");
    assert_string_equal(word(weights, "text"), "[3,  4]");
    assert_null(json_object_get(alone("[1, 2] * 2"), "items"));
}
