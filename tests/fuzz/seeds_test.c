/* Runs the fuzz targets over their seeds, and over the inputs that once broke them. */
#include "support/support.h"
#include "targets.h"

#include "base/file.h"

#include <glob.h>

static bool try_text(const char *target, const char *text)
{
    return fuzz_try(fuzz_target_named(target), text, strlen(text));
}

static void release_paths(void *paths)
{
    globfree(paths);
}

static const glob_t *paths_of(const char *pattern)
{
    glob_t *paths = ARENA_NEW(test_arena(), glob_t, 1);
    assert_int_equal(glob(source_path(pattern), 0, NULL, paths), 0);
    at_test_end(release_paths, paths);
    return paths;
}

TEST(each_seed_is_accepted_and_survives_being_cut_short)
{
    static const char *const targets[] = {
        "store", "table", "sndlib",   "graph",    "repetita", "json",      "rocketfuel", "ns3",    "model",  "jmt",
        "log",   "gzip",  "workbook", "arrivals", "capture",  "transfers", "fabric",     "lesson", "groups", "prices"};
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        const glob_t *seeds = paths_of(format("tests/fuzz/seeds/%s/*", targets[i]));
        for (size_t j = 0; j < seeds->gl_pathc; j++) {
            Text bytes = {test_arena()};
            assert_true(read_file(&bytes, seeds->gl_pathv[j], (Place){0}, NULL));
            if (!fuzz_try(fuzz_target_named(targets[i]), bytes.items, bytes.count))
                fail_msg("%s was refused", seeds->gl_pathv[j]);
            for (size_t size = 0; size < bytes.count; size += 7)
                fuzz_try(fuzz_target_named(targets[i]), bytes.items, size);
        }
    }
}

TEST(each_line_of_the_expression_seeds_is_accepted)
{
    char *lines = arena_string(test_arena(), get_file(source_path("tests/fuzz/seeds/expressions.txt")));
    for (char *line = NULL; (line = strsep(&lines, "\n")) && *line;)
        if (!try_text("expression", line))
            fail_msg("%s was refused", line);
}
