/* Cache. */
#include "stars/audit/checks.h"

static const char *cached(const char *source, const char *cache)
{
    return format("%s" STAR("done", "Sink", "") WIRE("pages.hit", "done") WIRE("pages.miss", "done"),
                  CHAIN(format("jobs Source %s", source), format("pages Cache %s", cache)));
}

static void assert_hit_ratio(const char *source, const char *cache, double want)
{
    const Results *results = simulate(cached(source, cache), .stop = "1e5s", .warmup = "100s");
    assert_within(metric(results, "pages.hit_ratio"), want, 2.5 * metric_ci95(results, "pages.hit_ratio"));
    assert_true(metric_ci95(results, "pages.hit_ratio") < 0.01);
}

/* Of two places for keys with these chances: King's formula (1971) for LRU, and Gelenbe's (1973) for the others. */
static double two_place_hit_ratio(const double *chances, size_t count, bool is_lru)
{
    double hits = 0, total = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < count; k++) {
            double weight = i == k ? 0 : chances[i] * chances[k] / (is_lru ? 1 - chances[i] : 1);
            hits += weight * (chances[i] + chances[k]);
            total += weight;
        }
    }
    return hits / total;
}

TEST(each_policy_has_its_known_hit_ratio)
{
    const double chances[] = {0.6, 0.2, 0.1, 0.1};
    const char *const policies[] = {"lru", "fifo", "random"};
    for (size_t i = 0; i < COUNT_OF(policies); i++)
        assert_hit_ratio(
            "interval='1s'",
            format("key='discrete([0, 0.5, -3, 1e20], [6, 2, 1, 1])' capacity='2' policy='%s'", policies[i]),
            two_place_hit_ratio(chances, COUNT_OF(chances), i == 0));
}

TEST(a_hit_does_not_renew_the_time_to_live)
{
    /* Each miss is followed by a mean of rate * ttl hits. */
    assert_hit_ratio("interval='exponential(1s)'", "key='7' ttl='3s'", 0.75);
    assert_hit_ratio("interval='exponential(1s)'", "key='floor(draw(uniform(0, 50)))' ttl='uniform(0s, 100s)'", 0.5);
}

TEST(a_key_is_gone_at_the_instant_that_it_expires)
{
    const Results *results = simulate(cached("interval='1s'", "key='1' ttl='2s'"));
    assert_exactly(metric(results, "pages.hits"), 5);
    assert_exactly(metric(simulate(cached("interval='4s' start='0s'", "key='1' ttl='1s'")), "pages.size"), 0.3);
}

TEST(a_cycle_of_keys_hits_only_if_all_of_it_fits)
{
    const char *model = cached("interval='1s'", "key='now / 1s mod 1000' capacity='1000'");
    assert_exactly(metric(simulate(model, .stop = "3000s"), "pages.hits"), 2000);
    const Results *results = simulate(model, .stop = "3000s", .set = {"pages.capacity=999"});
    assert_exactly(metric(results, "pages.hits"), 0);
    assert_exactly(metric(results, "pages.evictions"), 3000 - 999);
}

TEST(nothing_is_held_with_no_room_or_no_time)
{
    assert_exactly(metric(simulate(cached("interval='1s'", "key='1' capacity='0'")), "pages.hits"), 0);
    assert_exactly(metric(simulate(cached("interval='1s' batch='2'", "key='1' ttl='0s'")), "pages.hits"), 0);
}

#define FILLED_BY_A_DATABASE STAR("db", "Delay", "time='2.5s'") WIRE("pages.miss", "db") WIRE("db", "pages.fill")

TEST(requests_miss_until_the_reply_has_filled_the_key)
{
    const Results *results = simulate(format("%s" FILLED_BY_A_DATABASE, cached("interval='1s'", "key='job.value'")));
    assert_exactly(metric(results, "pages.misses"), 3);
    assert_near(metric(results, "pages.size"), 0.65, 1e-12);
}

TEST(a_key_that_a_reply_cannot_carry_is_refused)
{
    assert_contains(refusal(format("%s" FILLED_BY_A_DATABASE, cached("interval='1s'", "key='draw(zipf(9, 1))'"))),
                    "would not have its request's key");
}

TEST(an_invalidation_goes_before_a_request_of_its_instant)
{
    const Results *results =
        simulate(format("%s" STAR("edits", "Source", "interval='5s'") WIRE("edits", "pages.invalidate"),
                        cached("interval='1s' job_class='gold'", "key='1'")));
    assert_exactly(metric(results, "pages.invalidations"), 2);
    assert_near(metric(results, "pages.hit_ratio[gold]"), 0.7, 1e-12);
}

TEST(users_whose_misses_lead_nowhere_are_lost)
{
    assert_contains(foreseen(STAR("people", "Population", "users='2' think='1s'") STAR("pages", "Cache", "key='1'")
                                 WIRE("people", "pages") WIRE("pages.hit", "people")),
                    "jobs are lost at pages.miss");
}

TEST(keys_from_a_continuous_law_draw_a_warning)
{
    simulate(cached("interval='1s'", "key='floor(draw(uniform(0, 9)))'"), .stop = "200s");
    assert_lacks(take_messages(), "fractions");
    simulate(cached("interval='1s'", "key='uniform(0, 9)'"), .stop = "200s");
    assert_contains(take_messages(), "'key' gives fractions");
}
