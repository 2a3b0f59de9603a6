/* An option that a method accepts and ignores draws a warning, and one that it uses draws none. */
#include "support/support.h"

static const char *messages(const char *command, const char *universe, const char *options)
{
    Outcome outcome = shell("orrery %s %s %s", command, source_path(format("universes/%s.xml", universe)), options);
    assert_int_equal(outcome.status, 0);
    return outcome.err;
}

TEST(each_option_that_theory_and_tfa_ignore_is_named)
{
    const char *methods[] = {"analytic", "tfa"};
    const char *options[][2] = {{"seed", "3"},    {"threads", "2"},   {"jobs", "2"},
                                {"as-drawn", ""}, {"warmup", "auto"}, {"verbose", "1"}};
    for (size_t m = 0; m < COUNT_OF(methods); m++) {
        for (size_t i = 0; i < COUNT_OF(options); i++) {
            const char *given = format("--method %s --%s %s", methods[m], options[i][0], options[i][1]);
            assert_contains(messages("run", "mm1", given), format("--%s: warning: this has no effect", options[i][0]));
        }
    }
    assert_contains(messages("run", "mm1", "--method analytic --slot 1s"), "--slot: warning");
    assert_contains(messages("sweep", "mm1", "--vary desk.servers=1,2 --method analytic --seed 3"), "--seed: warning");
}

TEST(options_that_count_draw_no_warning)
{
    assert_string_equal(messages("run", "mm1", "--method analytic --stop 100s --warmup 10s"), "");
    assert_string_equal(messages("run", "mm1", "--method tfa --slot 1s"), "");
    assert_lacks(messages("run", "x25", "--method tfa --seed 3"), "no effect");
    assert_lacks(messages("run", "small_network", "--method analytic --verbose 2"), "no effect");
    assert_string_equal(messages("sweep", "mm1", "--vary desk.servers=1,2 --method analytic --jobs 2"), "");
    assert_lacks(messages("compare", "mm1", "--stop 2e4s --seed 3 --threads 1 --as-drawn"), "no effect");
}
