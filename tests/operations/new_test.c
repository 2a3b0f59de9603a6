/* orrery new. tools/check-package builds a new star against an installed tree as well. */
#include "support/program.h"

TEST(a_new_star_builds_against_the_build_tree_and_passes_its_test)
{
    succeed(
        "orrery new star Thinner -o 'my star' && cd 'my star' && cmake -S . -B build -DCMAKE_C_FLAGS='-Wall -Werror'"
        " && cmake --build build && cd build && ctest --no-tests=error");
    const json_t *results = ask("run 'my star/example.xml' --plugin 'my star/build/Thinner.so'");
    assert_within(number(results, "metrics/block.loss/value"), 0.2, 4 * sqrt(0.2 * 0.8 / 1e5));
    assert_contains(complaint(1, "run 'my star/example.xml'"), "--plugin");
}

/* Erlang's C for two servers and 1.5 erlangs is 9/14, and the wait is C / (2 - 1.5) minutes. */
TEST(a_new_universe_is_an_mm2_queue)
{
    succeed("orrery new universe && orrery run model.xml && orrery new universe post-office.xml -o town");
    const json_t *results = ask("run town/post-office.xml --method analytic");
    assert_string_equal(string(results, "model"), "post-office");
    assert_near(number(results, "metrics/desk.wait/value"), 60 * 9.0 / 7, 1e-9);
}

TEST(nothing_is_overwritten)
{
    succeed("mkdir Sieve && echo mine > Sieve/test.c && echo mine > shop.xml && ln -s nowhere link.xml");
    assert_contains(complaint(1, "new star Sieve"), "Sieve/test.c");
    assert_contains(complaint(1, "new universe shop"), "exists already");
    assert_contains(complaint(1, "new universe link"), "exists already");
    assert_string_equal(succeed("cat Sieve/* shop.xml"), "mine\nmine\n");
}

TEST(a_name_that_cannot_work_is_refused)
{
    static const char *const uses[] = {"star",      "star 2Fast",      "star lower", "star A/B",
                                       "star Sink", "universe 'a\"b'", "galaxy X"};
    for (size_t i = 0; i < COUNT_OF(uses); i++)
        complaint(2, format("new %s", uses[i]));
}
