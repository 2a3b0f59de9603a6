/* The mathematics by itself, against published values and independent derivations. */
#include "math/fixed_point.h"
#include "math/matrix.h"
#include "math/mixture.h"
#include "support/support.h"
#include "theory/queues/closed.h"
#include "theory/queues/counting.h"
#include "theory/queues/formulas.h"
#include "theory/queues/occupancy.h"
#include "theory/queues/park_han.h"
#include "theory/tcp/engset.h"

static void *take(void *arena, size_t count, size_t size)
{
    return ARENA_NEW(arena, char, count *size);
}

static Scratch *new_scratch(void)
{
    Scratch *scratch = ARENA_NEW(test_arena(), Scratch, 1);
    *scratch = (Scratch){take, test_arena()};
    return scratch;
}

static const Mmpp *two_states(Scratch *scratch, double r1, double r2, double rate1, double rate2)
{
    return mmpp_create(scratch, (double[]){rate1, rate2}, (double[]){0, r1, r2, 0}, 2);
}

static OrrMixture law_of(const Distribution *distribution)
{
    return distribution_mixture(test_arena(), distribution);
}

TEST(erlang_b_keeps_its_digits_for_thousands_of_servers)
{
    assert_near(erlang_b(10, 7), 0.07874088, 1e-7);
    assert_near(erlang_b(100, 90), 0.02695738, 2e-7);
    assert_near(erlang_b(1000, 950), 0.003649294, 2e-7);
    assert_near(erlang_c(4, 3.2), 0.5964325, 1e-7);
    /* Ramanujan's expansion, for a load equal to the number of servers. */
    assert_near(1 / erlang_b(1e8, 1e8), sqrt(M_PI * 1e8 / 2) + 2 / 3.0, 1e-8);
}

TEST(park_and_han_losses_and_delays_are_those_of_150_digit_arithmetic)
{
    static const struct {
        bool bursty;
        double shape, mean, places, loss, delay; /* shape 0: two balanced exponential phases with an scv of 4 */
    } cases[] = {
        {false, INFINITY, 3, 20, 1.062093e-2, 22.72152}, {false, 1, 3, 35, 1.133357e-2, 39.78176},
        {false, INFINITY, 3, 51, 5.980692e-4, 33.65327}, {true, INFINITY, .7, 10, 2.325288e-2, 2.172420},
        {true, 4, .7, 12, 1.660510e-2, 2.393746},        {true, 1, .7, 15, 1.323001e-2, 2.817737},
        {true, 0, .7, 25, 9.453540e-3, 4.178047},        {false, INFINITY, 2, 40, 1.025905e-12, 3.860708},
        {false, 1, 2, 66, 8.979498e-13, 5.633271},       {false, INFINITY, 2, 100, 1.063927e-29, 3.860708},
    };
    Scratch *scratch = new_scratch();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Mmpp *source =
            cases[i].bursty ? two_states(scratch, .1, .3, .4, 2) : two_states(scratch, .01, .05, .3, .4);
        double p = (1 + sqrt(.6)) / 2, h = cases[i].mean, inside = 0;
        OrrMixture phases[] = {mixture_gamma(scratch, 1, h / (2 * p)), mixture_gamma(scratch, 1, h / (2 * (1 - p)))};
        OrrMixture service = cases[i].shape > 0 ? mixture_gamma(scratch, cases[i].shape, h)
                                                : mixture_combined(scratch, phases, (double[]){p, 1 - p}, 2);
        Occupancy chain;
        assert_true(occupancy_solve(scratch, &(ChainModel){source, service, 1, cases[i].places - 1}, &chain));
        for (size_t jobs = 1; jobs <= chain.places; jobs++)
            inside += (double)jobs * chain.time[jobs];
        assert_near(chain.loss, cases[i].loss, 1e-6);
        assert_near(inside / (mmpp_rate(source, 1) * (1 - chain.loss)), cases[i].delay, 1e-6);
    }
}

static const Mmpp *random_arrivals(Scratch *scratch, Stream *random)
{
    size_t phases = 1 + stream_bits(random) % 4;
    double rates[4], moves[16];
    for (size_t i = 0; i < phases * phases; i++)
        moves[i] = stream_uniform(random);
    for (size_t i = 0; i < phases; i++)
        rates[i] = i == 1 ? 0 : 2 * stream_uniform(random);
    OrrMixture batch = mixture_gamma(scratch, INFINITY, 1 + (double)(stream_bits(random) % 6) / 2);
    return mmpp_batched(scratch, mmpp_create(scratch, rates, moves, phases), &batch);
}

TEST(the_chain_at_departures_agrees_with_the_continuous_chain)
{
    Scratch *scratch = new_scratch();
    Stream random = stream_create(1, 0, 0);
    for (int trial = 0; trial < 100; trial++) {
        const Mmpp *arrivals = random_arrivals(scratch, &random);
        size_t places = 1 + stream_bits(&random) % 30, m = arrivals->phases;
        OrrMixture service = mixture_gamma(scratch, 1, stream_uniform(&random));
        Occupancy chain;
        assert_true(occupancy_solve(scratch, &(ChainModel){arrivals, service, 1, (double)places - 1}, &chain));
        const double *states = park_han_solve(scratch, arrivals, &service, places);
        for (size_t level = 0; level <= places; level++)
            assert_near(sum_of(states + level * m, m), chain.time[level], 1e-8);
    }
}

TEST(what_is_not_lost_keeps_the_server_busy_under_any_law)
{
    Scratch *scratch = new_scratch();
    Stream random = stream_create(2, 0, 0);
    const Distribution *laws[] = {
        distribution_pareto(test_arena(), 1.2, 0.5),  distribution_lognormal(test_arena(), 0.5, 2),
        distribution_uniform(test_arena(), 0.2, 0.4), distribution_weibull(test_arena(), 0.4, 0.1),
        distribution_gamma(test_arena(), 0.05, 0.5),  distribution_power_tail(test_arena(), 0.5, 1.5, 20),
        distribution_constant(test_arena(), 300),     distribution_poisson(test_arena(), 0.5),
    };
    for (size_t trial = 0; trial < 4 * COUNT_OF(laws); trial++) {
        const Mmpp *arrivals = random_arrivals(scratch, &random);
        OrrMixture service = law_of(laws[trial % COUNT_OF(laws)]);
        Occupancy chain;
        assert_true(
            occupancy_solve(scratch, &(ChainModel){arrivals, service, 1, (double)(stream_bits(&random) % 40)}, &chain));
        assert_near(mmpp_rate(arrivals, 1) * sum_of(chain.found, chain.places) * service.mean, 1 - chain.time[0], 1e-7);
    }
}

TEST(a_quadrature_keeps_the_transform_of_its_law)
{
    OrrMixture uniform = law_of(distribution_uniform(test_arena(), 1, 3));
    assert_true(uniform.is_quadrature);
    assert_near(creal(mixture_transform(&uniform, 2)), (exp(-2) - exp(-6)) / 4, 1e-6);
    OrrMixture rayleigh = law_of(distribution_weibull(test_arena(), 2, 1));
    assert_near(creal(mixture_transform(&rayleigh, 1)), 1 - sqrt(M_PI) / 2 * exp(0.25) * erfc(0.5), 1e-6);
}

TEST(an_overloaded_chain_does_not_overflow)
{
    Scratch *scratch = new_scratch();
    Occupancy chain;
    ChainModel model = {mmpp_poisson(scratch, 4), mixture_gamma(scratch, INFINITY, 1), 1, 3000};
    assert_true(occupancy_solve(scratch, &model, &chain));
    assert_near(chain.loss, 0.75, 1e-12);
}

TEST(a_gated_flow_has_zvironienes_counting_distribution)
{
    Scratch *scratch = new_scratch();
    OrrMixture on = mixture_gamma(scratch, 1, 0.5), off = mixture_gamma(scratch, 1, 0.125);
    OrrMixture sizes = law_of(distribution_discrete(test_arena(), (double[]){1, 2, 3}, (double[]){.5, .3, .2}, 3));
    const Mmpp *single = mmpp_gated(scratch, 2, &on, &off), *batched = mmpp_batched(scratch, single, &sizes);
    const struct {
        const Mmpp *flow;
        const double *start;
        double chances[3];
    } cases[] = {{single, single->shares, {0.2152488, 0.3153921, 0.2477583}},
                 {single, (double[]){1, 0}, {0.2055456, 0.3120218, 0.2513026}},
                 {batched, batched->shares, {0.2152488, 0.1576960, 0.1565572}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (size_t k = 0; k < 3; k++)
            assert_within(counting_distribution(scratch, cases[i].flow, cases[i].start, 1, 3)[k], cases[i].chances[k],
                          1e-7);
    assert_near(counting_gap_scv(scratch, single), 1.08, 1e-12);
    assert_near(counting_dispersion(scratch, single, INFINITY), 1.08, 1e-12);
    assert_near(counting_dispersion(scratch, single, 1), 1.715201 / 1.6, 1e-6);
    assert_near(counting_dispersion(scratch, batched, 1), 5.932930 / 2.72, 1e-6);
}

TEST(two_moments_are_exact_for_exponential_times)
{
    TwoMomentAnswer answer = two_moment_solve(&(TwoMoments){4, 6, 3.6, 1, 1});
    assert_near(answer.loss, 0.06717441, 1e-7);
    assert_near(answer.queue_length / (3.6 * (1 - answer.loss)) + 1, 1.507100, 1e-6);
    assert_near(two_moment_solve(&(TwoMoments){1, 9, 1, 1, 1}).loss, 1 / 11.0, 1e-12);
    assert_near(two_moment_solve(&(TwoMoments){1, 1, 2, 1, 1}).queue_length, 4 / 7.0, 1e-12);
}

TEST(the_engset_model_gives_belows_table_6_6)
{
    static const double rows[][3] = {{13029, 40, .934380}, {6558, 20, .938680}, {3324, 10, .947295},
                                     {1706, 5, .962155},   {735, 2, .989719},   {412, 1, .999497}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        EngsetModel model = {rows[i][0], 10e6, 167e6, 8 * 60000, rows[i][1], 2500 * 12000, 0.03907};
        assert_within(engset_solve(&model).load, rows[i][2], 1e-6);
    }
    assert_near(engset_solve(&(EngsetModel){2484, 10e6, 50e6, 8 * 60000, 40, 3e7, 0.04057}).client_throughput, 11983.99,
                1e-6);
    assert_exactly(engset_efficiency(0, 1e6, 0.1), 0.75);
}

TEST(convolution_and_mean_value_analysis_agree)
{
    Scratch *scratch = new_scratch();
    Stream random = stream_create(3, 0, 0);
    for (int trial = 0; trial < 30; trial++) {
        double numbers[3][4][2], ones[] = {1, 1}, by_mva[2], by_convolution[2];
        Centre centres[3];
        for (size_t i = 0; i < 3; i++) {
            for (size_t k = 0; k < 4; k++)
                numbers[i][k / 2][k % 2] = stream_uniform(&random);
            centres[i] = (Centre){1, numbers[i][0], numbers[i][1], ones, true, numbers[i][2], numbers[i][3]};
        }
        size_t customers[] = {1 + stream_bits(&random) % 9, 1 + stream_bits(&random) % 9};
        ClosedNetwork network = {2, customers, (double[]){0, stream_uniform(&random)}, centres, 3, by_mva};
        assert_int_equal(closed_solve(scratch, &network), CLOSED_MVA);
        double wait = centres[1].wait[1];
        size_t strides[] = {1, customers[0] + 1, (customers[0] + 1) * (customers[1] + 1)};
        network.throughput = by_convolution;
        convolution_solve(scratch, &network, &(PopulationLattice){strides[2], strides});
        assert_near(by_convolution[0], by_mva[0], 1e-11);
        assert_near(centres[1].wait[1], wait, 1e-11);
    }
}

static void feed_back(void *gain, const double *values, double *results)
{
    results[0] = 1 + *(double *)gain * values[1];
    results[1] = values[0];
}

TEST(rounds_settle_under_heavy_feedback_but_not_without_a_way_out)
{
    double values[2] = {0}, gain = 1 - 0x1p-20;
    assert_true(fixed_point_find(new_scratch(), feed_back, &gain, values, 2));
    assert_near(values[0], 0x1p20, 1e-9);
    assert_false(fixed_point_find(new_scratch(), feed_back, &(double){1}, (double[2]){0}, 2));
}
