/* Pool. */
#include "checks.h"

#define POOL(attributes)                                                                        \
    "<star name='desk' class='Pool' " attributes "/><star name='use' class='Delay' time='3s'/>" \
    "<connect from='desk' to='use'/><connect from='use' to='desk.release'/>\n"

TEST(a_pool_and_a_delay_make_m_m_c)
{
    const Results *results = simulate(EXAMPLE("pool"), .stop = "1e5s");
    assert_estimate(results, "connections.wait_probability", 0.5964325);
    assert_estimate(results, "connections.wait", 0.7455406);
    assert_estimate(results, "connections.utilization", 0.8);
    assert_estimate(results, "done.latency", 1.7455406);
}

TEST(a_small_request_does_not_overtake_a_large_one)
{
    const Results *results = simulate(JOB("a", "0s", "") JOB("big", "1s", "") JOB("c", "2s", "batch='2'")
                                          POOL("units='3' amount='[big: 3, default: 1]' buffer='2'"));
    assert_metric(results, "desk.wait[big]", 2);
    assert_metric(results, "desk.wait[c]", 4);
    assert_metric(results, "desk.lost[c]", 1);
    assert_metric(results, "desk.in_use", 1.5);
    assert_metric(results, "desk.in_use_max", 3);
}

TEST(impossible_amounts_and_stray_releases_are_errors)
{
    assert_contains(refusal(POOL("units='2' amount='3'")), "wait for ever");
    assert_contains(refusal(POOL("units='9' amount='poisson(2)'")), "fixed whole number");
    assert_contains(
        refusal(POOL("") "<star name='stray' class='Source' interval='1s'/><connect from='stray' to='use'/>"),
        "more units were released");
}

#define SHRINKING(way)                                                              \
    JOB("big", "0s", "")                                                            \
    "<star name='desk' class='Pool' units='9' amount='[big: 2, small: 1]'/>"        \
    "<star name='use' class='Delay' time='3s'/><star name='shrink' class='Assign' " \
    "job_class='small'/><connect from='desk' to='use'/><connect from='shrink' to='desk.release'/>" way

TEST(a_pool_takes_back_what_it_lent_whatever_has_become_of_the_job)
{
    const char *const models[] = {
        SHRINKING("<connect from='use' to='shrink'/>"),
        SHRINKING("<star name='a' class='Sink'/><connect from='use' to='a'/><connect from='use' to='shrink'/>"),
        SHRINKING("<star name='renew' class='Assign' set='[created: now]'/><connect from='use' to='renew'/>"
                  "<connect from='renew' to='shrink'/>"),
        SHRINKING("<star name='fork' class='Fork' copies='3'/><star name='join' class='Join'/><connect from='use' "
                  "to='fork'/><connect from='fork.out[0]' to='join'/><connect from='join' to='shrink'/>"),
    };
    for (size_t i = 0; i < COUNT_OF(models); i++)
        assert_metric(simulate(models[i]), "desk.in_use", 2 * 3 / 10.0);
}

TEST(pieces_that_each_release_give_the_amount_of_their_class)
{
    assert_metric(simulate(SHRINKING("<star name='fork' class='Fork' copies='2'/><connect from='use' to='fork'/>"
                                     "<connect from='fork.out[0]' to='shrink'/>")),
                  "desk.in_use", 2 * 3 / 10.0);
}
