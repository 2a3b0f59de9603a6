/* Values that are valid but doubtful: slips for exponential(), and laws that can leave their range. */
#include "support/simulate.h"

static const char *said_of(const char *model)
{
    load(model);
    return take_messages();
}

static const char *shop(const char *source, const char *station)
{
    return CHAIN(format("jobs Source %s", source), format("desk station %s", station), "done Sink");
}

static const char *said_of_interval(const char *interval)
{
    return said_of(shop(format("interval='%s'", interval), "service='1s'"));
}

static const char *said_of_service(const char *service)
{
    return said_of(shop("interval='2s'", format("service='%s'", service)));
}

TEST(exp_as_a_time_is_taken_for_a_slip)
{
    /* e^1.25 = 3.4903 */
    assert_contains(said_of_interval("exp(1.25)"), "jobs: 'interval' is the constant 3.49 s");
    const char *slips[] = {"exp(1.25)",      "exp(1 / 0.8)",         "exp(1.25) * 1s",
                           "1min * exp(2)",  "1s + exp(2) * 1s",     "exp(1500)",
                           "exp(job.value)", "exp(1.25s / 1s) * 1s", "[default: exp(0.5)]"};
    for (size_t i = 0; i < COUNT_OF(slips); i++)
        assert_contains(said_of_service(slips[i]), "write exponential(x)");
    assert_contains(said_of(CHAIN("in Source interval='1s'", "alarm Timer time='exp(2)'", "done Sink")), "exponential");
    assert_contains(said_of(shop("interval='1s' size='exp(9)'", "service='1s'")), "'size' is the constant");
}

TEST(a_slip_is_followed_through_parameters_and_options)
{
    const char *model = format("<param name='gap' value='2s'/><param name='mean' value='2'/>%s",
                               shop("interval='gap'", "service='exp(mean)'"));
    load(model, .set = {"gap=exp(1.25)"});
    const char *said = take_messages();
    assert_contains(said, "jobs: 'interval' is the constant");
    assert_contains(said, "desk: 'service' is the constant");
}

TEST(a_power_of_e_that_is_meant_draws_no_warning)
{
    const char *sound[] = {"1s * exp(-x)",         "1s * exp(x)",        "5s * exp(0.1)",
                           "1s / exp(2)",          "1s * (1 - exp(-2))", "exponential(exp(1.25))",
                           "1s * exp(-job.value)", "log(exp(2))"};
    for (size_t i = 0; i < COUNT_OF(sound); i++)
        assert_string_equal(
            said_of(format("<param name='x' value='2'/>%s", shop("interval='2s'", format("service='%s'", sound[i])))),
            "");
}

TEST(a_counting_law_as_a_time_is_taken_for_a_slip)
{
    const char *slips[] = {"poisson(1.25)", "poisson(1.25s)", "poisson(1.25) * 1s", "geometric(1.25)"};
    for (size_t i = 0; i < COUNT_OF(slips); i++)
        assert_contains(said_of_interval(slips[i]), "write exponential(1.25 s)");
    assert_contains(said_of_service("[default: poisson(2) * 1ms]"), "write exponential(2 ms)");
}

TEST(counts_of_jobs_and_of_slots_draw_no_warning)
{
    assert_string_equal(said_of(shop("interval='geometric(4) * 1s' batch='poisson(3)' size='poisson(9) * 1kB'",
                                     "service='1ms + poisson(2) * 1ms'")),
                        "");
    assert_string_equal(said_of(put_file("slots.xml", format("<universe stop='9s' resolution='1s'>%s</universe>",
                                                             shop("interval='poisson(3)'", "service='geometric(2)'")))),
                        "");
}

TEST(a_refusal_that_comes_of_a_slip_suggests_exponential)
{
    const char *cases[][2] = {
        {"exp(1.25s)", "write exponential(1.25 s)"},   {"exp(job.age)", "write exponential(job.age)"},
        {"exponential(0.8/s)", "exponential(1.25 s)"}, {"poisson(0.8/s)", "exponential(1.25 s)"},
        {"0.8/s", "at that rate it is 1.25 s"},        {"expo(1s)", "did you mean 'exponential'"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(refusal(shop("interval='2s'", format("service='%s'", cases[i][0]))), cases[i][1]);
}

/* The normal law has 15.87% below one deviation, 2.275% below two and 4.29e-4 below 10/3. */
TEST(a_law_that_can_be_negative_is_told_with_its_chance_and_its_remedy)
{
    const char *said = said_of_service("normal(1s, 0.3s)");
    assert_contains(said, "desk: 'service' can be negative, once in 2300 draws");
    assert_contains(said, "clamp(normal(1 s, 300 ms), 0 s, inf)");
    assert_contains(said_of_service("[default: normal(1s, 1s)]"), "negative, in 16% of its draws");
    assert_contains(said_of_interval("3s - exponential(1s)"), "in 5% of its draws"); /* e^-3 */
    assert_contains(said_of(shop("interval='1s' size='normal(2kB, 1kB)'", "service='1s'")),
                    "'size' can be negative, in 2.3%");
    /* e^-5 */
    assert_contains(said_of(shop("interval='1s' batch='geometric(1e6)'", "service='1s'")), "once in 150 draws");
}

TEST(a_formula_that_can_be_negative_is_told_where_that_shows)
{
    const char *cases[][2] = {
        {"job.size / (1Mbit/s) * normal(1, 0.5)", "in 2.3% of"}, {"draw(uniform(0s, 4s)) - 1s", "in 25% of"},
        {"job.priority > 0 ? normal(1s, 1s) : 1s", "in 16% of"}, {"min(draw(normal(1s, 1s)), job.age)", "in 16% of"},
        {"round(draw(uniform(-1s, 4s)))", "in 10% of"},          {"-floor(draw(uniform(-8s, 2s)))", "in 10% of"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(said_of_service(cases[i][0]), cases[i][1]);
    assert_contains(said_of(CHAIN("in Source interval='1s'", "alarm Timer time='uniform(-1s, 3s)'", "done Sink")),
                    "in 25% of");
    assert_contains(said_of(CHAIN("in Source interval='1s'", "a Assign set='[size: normal(1kB, 1kB)]'", "done Sink")),
                    "a: 'size' can be negative, in 16% of");
}

TEST(a_law_that_stays_in_range_or_all_but_draws_no_warning)
{
    const char *sound[] = {
        "normal(1s, 0.1s)",          "clamp(normal(1s, 1s), 0, inf)", "max(draw(normal(1s, 1s)), 0s)",
        "abs(draw(normal(0s, 1s)))", "job.age + normal(0s, 1ms)",     "ceil(draw(uniform(-1s, 1s)))"};
    for (size_t i = 0; i < COUNT_OF(sound); i++)
        assert_string_equal(said_of_service(sound[i]), "");
    assert_string_equal(said_of(CHAIN("in Source interval='1s'", "a Assign set='[value: normal(0, 1)]'", "done Sink")),
                        "");
}

TEST(a_galaxy_and_its_twin_have_the_same_doubts)
{
    const char *model = shop("interval='2s'", "service='normal(1s, 1s)'");
    load(model, .as_drawn = true);
    const char *as_drawn = take_messages();
    assert_contains(as_drawn, "desk: 'service'");
    assert_string_equal(as_drawn, said_of(model));
}
