/* The C API, through the shared library. */
#include "support/support.h"

#include <orrery/orrery.h>

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

static void release(void *universe)
{
    orr_universe_free(universe);
}

static OrrUniverse *empty_universe(void)
{
    OrrUniverse *universe = orr_universe_new();
    assert_non_null(universe);
    at_test_end(release, universe);
    return universe;
}

static OrrUniverse *mm1(const char *load)
{
    OrrUniverse *universe = empty_universe();
    assert_true(orr_universe_load(universe, source_path("universes/mm1.xml")));
    assert_true(orr_universe_set(universe, "load", load));
    return universe;
}

TEST(the_example_prints_the_waits_of_mm1)
{
    const char *printed = succeed("\"$ORRERY_BUILD\"/examples/waits '%s'", source_path("universes/mm1.xml"));
    for (int tenths = 3; tenths <= 7; tenths += 2) {
        const char *start = format("load 0.%d: wait ", tenths);
        assert_contains(printed, start);
        char *rest = NULL;
        double load = tenths / 10.0, wait = strtod(strstr(printed, start) + strlen(start), &rest);
        double ci95 = strtod(rest + strlen(" +-"), NULL);
        assert_between(ci95, 0.001, 0.1 * wait);
        assert_within(wait, load / (1 - load), 2 * ci95);
    }
}

TEST(a_run_is_that_of_the_program_with_the_same_options)
{
    OrrUniverse *universe = mm1("0.6");
    assert_true(orr_universe_option(universe, "stop", "5000s") && orr_universe_option(universe, "seed", "7") &&
                orr_universe_option(universe, "replications", "3") && orr_universe_run(universe));
    const char *json = succeed("orrery run '%s' --set load=0.6 --stop 5000s --seed 7 --replications 3 --format json",
                               source_path("universes/mm1.xml"));
    assert_contains(json, format("%016lx", (unsigned long)orr_universe_fingerprint(universe)));
    size_t count = 0;
    for (const char *name = NULL; (name = orr_universe_metric(universe, count)); count++)
        assert_contains(json, format("\"%s\"", name));
    assert_true(count > 10);
    assert_string_equal(orr_universe_unit(universe, "desk.utilization"), "fraction");
    assert_contains(succeed("orrery --version"), orr_version());
}

TEST(theory_answers_through_the_same_calls)
{
    OrrUniverse *universe = mm1("0.75");
    assert_true(orr_universe_option(universe, "method", "analytic") && orr_universe_run(universe));
    assert_near(orr_universe_value(universe, "desk.wait"), 3, 1e-9);
    assert_true(isnan(orr_universe_value(universe, "desk.wiat")));
    assert_null(orr_universe_unit(universe, "desk.wiat"));
}

TEST(a_mistake_is_explained_and_leaves_the_universe_usable)
{
    OrrUniverse *universe = empty_universe();
    assert_false(orr_universe_run(universe));
    assert_contains(orr_universe_messages(universe), "no model");
    assert_false(orr_universe_load(universe, "absent.xml"));
    assert_contains(orr_universe_messages(universe), "absent.xml");
    static const char *const bad[][2] = {{"sotp", "1s"},    {"jobs", "0"},       {"threads", "1.5"},     {"seed", NULL},
                                         {"method", "tea"}, {"as-drawn", "yes"}, {"plugin", "absent.so"}};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(orr_universe_option(universe, bad[i][0], bad[i][1]));

    assert_true(orr_universe_load(universe, source_path("universes/mm1.xml")) && orr_universe_run(universe));
    assert_true(orr_universe_set(universe, "laod", "0.5"));
    assert_false(orr_universe_run(universe));
    assert_contains(orr_universe_messages(universe), "did you mean 'load'");
    assert_true(isnan(orr_universe_value(universe, "desk.wait")));
    assert_null(orr_universe_metric(universe, 0));
    assert_true(orr_universe_set(universe, "laod", NULL) && orr_universe_run(universe));
    assert_string_equal(orr_universe_messages(universe), "");
}

typedef struct {
    const char *model, *plugin, *name, *value;
    pthread_barrier_t *start; /* or NULL */
    uint64_t fingerprint;
} Errand;

static void *run_errand(void *context)
{
    Errand *errand = context;
    if (errand->start)
        pthread_barrier_wait(errand->start);
    OrrUniverse *universe = orr_universe_new();
    if (universe && orr_universe_option(universe, "plugin", errand->plugin) &&
        orr_universe_set(universe, errand->name, errand->value) && orr_universe_load(universe, errand->model))
        errand->fingerprint = orr_universe_run(universe) ? orr_universe_fingerprint(universe) : 0;
    orr_universe_free(universe);
    return NULL;
}

TEST(two_universes_on_two_threads_give_what_each_gives_alone)
{
    succeed("orrery generate '%s' --gravity 60Mbit/s --stop 10s --warmup 1s -o net",
            source_path("config/bottleneck/links.csv"));
    const char *plugin = format("%s/examples/blue.so", getenv("ORRERY_BUILD"));
    pthread_barrier_t start;
    pthread_barrier_init(&start, NULL, 2);
    Errand alone[] = {{"net/network.xml", plugin, "queue", "blue(limit: 5)"},
                      {"net/network.xml", plugin, "tcp", "cubic"}};
    Errand together[2];
    pthread_t threads[2];
    for (size_t i = 0; i < 2; i++) {
        together[i] = alone[i];
        together[i].start = &start;
        assert_int_equal(pthread_create(&threads[i], NULL, run_errand, &together[i]), 0);
    }
    for (size_t i = 0; i < 2; i++)
        pthread_join(threads[i], NULL);
    pthread_barrier_destroy(&start);
    for (size_t i = 0; i < 2; i++) {
        run_errand(&alone[i]);
        assert_int_not_equal(alone[i].fingerprint, 0);
        assert_int_equal(together[i].fingerprint, alone[i].fingerprint);
    }
    assert_int_not_equal(alone[0].fingerprint, alone[1].fingerprint);
}

/* Names with @ are the program's copies of other libraries' variables, such as stdout. */
TEST(the_program_and_the_library_export_what_the_public_headers_declare_and_nothing_else)
{
    const char *declared = succeed("sed -n 's/^ORR_API [^(]*\\(orr_[a-z0-9_]*\\)(.*/\\1/p' '%s'/*.h | sort",
                                   source_path("runtime/include/orrery"));
    assert_contains(declared, "orr_send\n");
    assert_contains(declared, "orr_universe_run\n");
    static const char *const files[] = {"liborrery.so", "orrery"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        succeed("nm -D --defined-only \"$ORRERY_BUILD\"/%s | awk '$3 !~ /@|^__.*san_/ { print $3 }' | sort > exported",
                files[i]);
        put_file("declared", declared);
        succeed("diff declared exported >&2");
    }
}
