/* Formulas and fields, through Assign, If and Measure. */
#include "support/simulate.h"

/* One job of 1500 B, priority 3 and class gold, made at 2 s, that passes `before` and is measured at 5 s. */
static const char *measuring(const char *before, const char *formula)
{
    return format("<field name='due' unit='s'/><field name='cost'/><param name='limit' value='1kB'/>%s",
                  CHAIN("jobs Source interval='inf' start='2s' size='1500B' priority='3' job_class='gold'",
                        "wait Delay time='3s'", format("before %s", before),
                        format("it Measure percentiles='false' value=\"%s\"", formula)));
}

static double value_after(const char *before, const char *formula)
{
    return metric(simulate(measuring(before, formula)), "it.mean");
}

static double value_of(const char *formula)
{
    return value_after("Assign", formula);
}

TEST(a_formula_reads_the_particle_and_the_clock)
{
    assert_exactly(value_of("now"), 5);
    assert_exactly(value_of("job.age"), 3);
    assert_exactly(value_of("job.created"), 2);
    assert_exactly(value_of("job.size - limit"), 500);
    assert_exactly(value_of("job.due + job.value * 1s"), 0);
    assert_exactly(value_of("job.job_class == gold"), 1);
    assert_exactly(value_of("'gold' != job.job_class"), 0);
}

TEST(a_formula_gives_what_the_same_expression_gives_at_load_time)
{
    static const char *const patterns[] = {
        "-X + 2 * X / 7 - X ^ 2",
        "2 ^ X + sqrt(X) + exp(X) + log(X)",
        "mod(-X, 2) + mod(7, X)",
        "floor(X / 2) + 10 * ceil(X / 2) + 100 * round(X / 4) + abs(-X)",
        "min(5, X, 4) * max(X, 9)",
        "(X > 3) + 2 * (X >= 3) + 4 * (3 > X) + 8 * (X == 3) + 16 * (X != 3)",
        "X > 1 and not (X > 5)",
        "X > 5 or X == 4 ? 1s : 2ms",
        "X * 1kB / 2ms",
        "X * 1Mbit/s * 2s",
        "X * 1kB / 1Mbit/s",
        "sqrt((X * 1Mbit/s) ^ 2)",
        "true and X == 3",
    };
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        Text constant = {test_arena()};
        Text formula = {test_arena()};
        for (const char *at = patterns[i]; *at; at++) {
            text_add(&constant, *at == 'X' ? "3" : format("%c", *at));
            text_add(&formula, *at == 'X' ? "job.priority" : format("%c", *at));
        }
        assert_near(value_of(text_string(&formula)), value_of(text_string(&constant)), 1e-14);
    }
    assert_exactly(value_of("job.size / 1Mbit/s"), 0.012);
    assert_exactly(value_of("clamp(job.size, 0, limit)"), 1000);
}

TEST(assignments_all_see_the_particle_as_it_came)
{
    const char *swap = "Assign set='[size: job.priority * 1B, priority: job.size / 1B, due: now + 1min, cost: 7]'";
    assert_exactly(value_after(swap, "job.size"), 3);
    assert_exactly(value_after(swap, "job.priority"), 1500);
    assert_exactly(value_after(swap, "job.due * job.cost"), 65 * 7);
    assert_exactly(value_after("Assign set='[created: now]'", "job.age"), 0);
    assert_exactly(value_after("Assign job_class='tin'", "job.job_class == tin"), 1);
}

TEST(distributions_are_drawn_for_each_particle)
{
    const Results *results =
        simulate(CHAIN("jobs Source interval='0.1ms' size='2B'", "some If test='0.3 > uniform(0, 1)'",
                       "it Measure value='exponential(job.size) + draw(uniform(0B, 2B))'"));
    assert_within(metric(results, "some.passed"), 0.3, 4 * sqrt(0.21 / 1e5));
    assert_within(metric(results, "it.mean"), 3, 4 * 2.1 / sqrt(3e4));
}

TEST(formulas_pass_through_the_parameters_of_galaxies)
{
    const char *galaxy =
        "<galaxy name='stamp'><param name='slack' unit='s'/><param name='also'/><input name='in'/>"
        "<output name='out'/><star name='a' class='Assign' set='[due: now + slack]'/>"
        "<star name='b' class='Assign' set='also'/><connect from='in' to='a'/><connect from='a' to='b'/>"
        "<connect from='b' to='out'/></galaxy>";
    const char *model = measuring("stamp slack='job.size / 12kbit/s' also='[cost: job.due / 2s]'", "job.cost");
    assert_exactly(metric(simulate(format("%s%s", galaxy, model)), "it.mean"), 3);
}

TEST(mistakes_are_refused_at_load_time)
{
    assert_contains(refusal(measuring("Assign", "job.size + now")), "cannot mix");
    assert_contains(refusal(measuring("Assign", "job.priorty")), "did you mean 'priority'?");
    assert_contains(refusal(measuring("Assign", "job.weight")), "<field name=\"weight\"/>");
    assert_contains(refusal(measuring("Assign", "job.job_class + 1")), "only be compared");
    assert_contains(refusal(measuring("Assign", "uniform(0s, now)")), "cannot take what depends");
    assert_contains(refusal(measuring("Assign set='[due: job.size]'", "1")), "'due' must be a time");
    assert_contains(refusal(measuring("Assign set='[age: 1s]'", "1")), "cannot be set");
    assert_contains(refusal(measuring("Assign set='3'", "1")), "must list fields");
    assert_contains(refusal(measuring("If test='job.size'", "1")), "'test' must be a plain number");
    assert_contains(refusal(measuring("Call timeout='job.age'", "1")), "differs from particle to particle");
    assert_contains(refusal("<field name='size'/>"), "already");
    assert_contains(refusal("<field name='a' unit='ms'/>"), "a field's unit");
}

TEST(a_formula_cannot_grow_without_bound)
{
    Text model = {test_arena()};
    text_add(&model, "<param name='p0' value='now'/>");
    for (int i = 1; i < 60; i++)
        text_format(&model, "<param name='p%d' value='p%d + p%d'/>", i, i - 1, i - 1);
    assert_contains(refusal(text_string(&model)), "at most 1000");
}

TEST(a_senseless_result_ends_the_run)
{
    assert_contains(refusal(measuring("If test='job.cost / job.value > 1'", "1")), "is undefined");
    assert_contains(refusal(measuring("Assign set='[size: limit - job.size]'", "1")), "came to -500 B");
    assert_contains(refusal(measuring("Assign set='[priority: job.priority / 2]'", "1")), "whole number");
    assert_contains(refusal(measuring("Timer time='1s - job.age'", "1")), "came to -2 s");
}

TEST(a_test_for_a_class_that_no_job_has_draws_a_warning)
{
    assert_exactly(value_of("job.job_class == glod"), 0);
    assert_contains(take_messages(), "'glod', which no job has");
}

TEST(fields_and_tickets_share_a_job_without_harm)
{
    const Results *results =
        simulate(format("<field name='a'/><field name='b'/><field name='c'/><field name='d'/>%s%s"
                        "<connect from='call.request' to='serve'/><connect from='desk' to='call.reply'/>"
                        "<connect from='fork.out[0]' to='call'/>%s",
                        CHAIN("jobs Source interval='1s'", "mark Assign set='[a: 1, d: 4]'", "fork Fork copies='2'"),
                        CHAIN("serve Assign set='[b: 2 * job.d]'", "desk station service='0.1s' discipline='sjf'"),
                        CHAIN("call Call", "join Join", "it Measure value='job.a + job.b + job.c + job.d'")));
    assert_exactly(metric(results, "it.count"), 9);
    assert_exactly(metric(results, "it.mean"), 13);
}

TEST(a_time_may_depend_on_the_job)
{
    const char *jobs = "jobs Source interval='1s' batch='2' limit='2' size='1500B' priority='3' job_class='gold'";
    const char *const holders[] = {"it Delay time='job.size / 12kbit/s + job.priority * 0.5s'",
                                   "it Delay time='[gold: job.priority * 1s - 0.5s, default: 9s]'",
                                   "it station servers='2' service='job.size / 4800bit/s'",
                                   "it station discipline='ps' service='job.size / 9600bit/s'"};
    for (size_t i = 0; i < COUNT_OF(holders); i++)
        assert_near(metric(simulate(CHAIN(jobs, holders[i], "done Sink")), "done.latency"), 2.5, 1e-9);
    /* It is worked out when service starts: the second job has waited 1 s, and takes 2 s. */
    const Results *tiring = simulate(CHAIN(jobs, "it station service='1s + job.age'", "done Sink"));
    assert_exactly(metric(tiring, "done.latency_max"), 3);
    const Results *hasty =
        simulate(CHAIN(jobs, "it station service='1s' patience='job.priority * 0.25s'", "done Sink"));
    assert_exactly(metric(hasty, "it.abandonment"), 0.5);
}

TEST(a_service_time_by_size_obeys_pollaczek_and_khinchine)
{
    /* Service is 0.5 s plus an exponential 0.5 s, so its second moment is 1.25. */
    const Results *results = simulate(CHAIN("jobs Source interval='exponential(2s)' size='exponential(1kB)'",
                                            "it station service='0.5s + job.size / 16kbit/s'", "done Sink"),
                                      .stop = "100000s");
    assert_within(metric(results, "it.wait"), 0.5 * 1.25 / (2 * 0.5), 2 * metric_ci95(results, "it.wait"));
}

TEST(a_time_by_formula_is_checked_and_only_simulated)
{
    const char *jobs = "jobs Source interval='1s' size='1kB'";
    assert_contains(refusal(CHAIN(jobs, "it Delay time='job.size'", "done Sink")), "must be a time");
    assert_contains(refusal(CHAIN(jobs, "it Delay time='job.age - 1s'", "done Sink")), "came to -1 s");
    assert_contains(refusal(CHAIN(jobs, "it station service='job.age'", "done Sink"), .method = ORR_ANALYTIC),
                    "with service=\"job.age\"; answer it by simulation");
}

static const char *switching_by(const char *number)
{
    return format("<star name='jobs' class='Source' interval='1s'/><star name='done' class='Sink' count='2'/>"
                  "<star name='it' class='Switch' number='%s'/><connect from='jobs' to='it'/>"
                  "<connect from='it.out[*]' to='done[*]'/>",
                  number);
}

TEST(a_switch_may_work_out_the_number_of_its_output)
{
    const Results *results = simulate(switching_by("now > 3s ? 1 : 0"));
    assert_exactly(metric(results, "done[0].count"), 3);
    assert_exactly(metric(results, "done[1].count"), 7);
    assert_contains(refusal(switching_by("now / 1s")), "there is no output number 2");
    assert_contains(refusal(switching_by("now / 4s")), "0.25, which is not whole");
}
