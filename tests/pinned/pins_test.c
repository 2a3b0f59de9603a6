/* Results do not change unnoticed: the program must still give what the .pins files here record. See README.md. */
#include "support/support.h"

#include <jansson.h>
#include <stdlib.h>

/* Room for another order of summing, or another linear solver, but for no other formula. */
static const double relative_tolerance = 1e-9, absolute_tolerance = 1e-12;

static const char run_prefix[] = "orrery run ";

static char *next_line(char **rest)
{
    char *line = strsep(rest, "\n");
    return line && (*line || *rest) ? line : NULL;
}

static char *copy_of(const char *text)
{
    return arena_string(test_arena(), text);
}

static bool begins(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static const char *pins_path(const char *name)
{
    return source_path(format("tests/pinned/%s.pins", name));
}

/* The universe's own metrics, and the usual ones of its blocks. */
static bool is_main_metric(const char *name)
{
    const char *dot = strrchr(name, '.');
    return !dot || strstr(" utilization throughput loss marked wait latency latency_p99 page_time mean ",
                          format(" %s ", dot + 1));
}

static const char *figure_text(const json_t *number)
{
    return json_is_number(number) ? format("%.12g", json_number_value(number)) : "-";
}

static void release_json(void *json)
{
    json_decref(json);
}

/* The lines "NAME VALUE CI95", after the fingerprint and the events. */
static const char *simulated_figures(const char *command, bool only_main)
{
    json_t *results = json_loads(succeed("%s --format json", command), JSON_DECODE_INT_AS_REAL, NULL);
    assert_non_null(results);
    at_test_end(release_json, results);
    const json_t *run = json_object_get(results, "run");
    const char *fingerprint = json_string_value(json_object_get(run, "fingerprint")), *name = NULL;
    assert_non_null(fingerprint);

    Text figures = {test_arena()};
    text_format(&figures, "  fingerprint #%s\n  events #%s\n", fingerprint,
                figure_text(json_object_get(run, "events")));
    json_t *metrics = json_object_get(results, "metrics"), *metric = NULL;
    json_object_foreach(metrics, name, metric)
    {
        const json_t *value = json_object_get(metric, "value");
        if (!only_main || (is_main_metric(name) && json_is_number(value)))
            text_format(&figures, "  %s %s %s\n", name, figure_text(value),
                        figure_text(json_object_get(metric, "ci95")));
    }
    return text_string(&figures);
}

/* TFA gives hundreds of bins. The first, the last and the quantiles stand for them. */
static bool is_inner_bin(const char *name)
{
    const char *bin = strstr(name, "_probability[");
    return bin && !same(bin, "_probability[0]") && !same(bin, "_probability[100]");
}

/* The lines "NAME VALUE KIND", where the kind is the first word of the note. It reads CSV, as JSON has no infinity. */
static const char *computed_figures(const char *command, bool only_main)
{
    Outcome outcome = shell("%s --format csv", command);
    if (outcome.status == 1 && strstr(outcome.err, "error: "))
        return "  refused yes\n";
    if (outcome.status != 0)
        fail_msg("%s\nexited with %d: %.700s", command, outcome.status, outcome.err);

    Text figures = {test_arena()};
    char *rows = copy_of(outcome.out);
    assert_string_equal(next_line(&rows), "metric,value,ci95,unit,note");
    for (char *row = NULL; (row = next_line(&rows));) {
        const char *name = strsep(&row, ","), *value = strsep(&row, ",");
        strsep(&row, ",");
        strsep(&row, ",");
        assert_non_null(row);
        row += *row == '"';
        const char *kind = strsep(&row, ":");
        if (*value && !(only_main && is_inner_bin(name)))
            text_format(&figures, "  %s %.12g %s\n", name, strtod(value, NULL), *kind ? kind : "-");
    }
    return text_string(&figures);
}

static const char *figures_of(const char *command, bool only_main)
{
    return strstr(command, "--method") ? computed_figures(command, only_main) : simulated_figures(command, only_main);
}

/* Finite numbers agree to the tolerance. All else, such as a count written after '#', must be the same text. */
static bool words_agree(const char *got, const char *pinned)
{
    char *got_end = NULL, *pinned_end = NULL;
    double got_value = strtod(got, &got_end), pinned_value = strtod(pinned, &pinned_end);
    if (*got_end || *pinned_end || !isfinite(pinned_value))
        return same(got, pinned);
    return fabs(got_value - pinned_value) <= relative_tolerance * fabs(pinned_value) + absolute_tolerance;
}

static bool lines_agree(const char *got, const char *pinned)
{
    char *got_rest = copy_of(got), *pinned_rest = copy_of(pinned);
    while (got_rest && pinned_rest)
        if (!words_agree(strsep(&got_rest, " "), strsep(&pinned_rest, " ")))
            return false;
    return !got_rest && !pinned_rest;
}

/* The line of `figures` that has the same name as the pinned one. */
static const char *counterpart(const char *figures, const char *pinned)
{
    const char *found = strstr(figures, format("  %.*s ", (int)strcspn(pinned + 2, " "), pinned + 2));
    return found ? arena_substring(test_arena(), found, strcspn(found, "\n")) : "  nothing";
}

static void compare_pins(const char *name)
{
    char *lines = copy_of(get_file(pins_path(name)));
    const char *command = "", *figures = "";
    size_t compared = 0, changed = 0;
    for (const char *line = NULL; (line = next_line(&lines));) {
        if (begins(line, run_prefix)) {
            if (!lines || !begins(lines, "  "))
                fail_msg("nothing is pinned for: %s", line);
            command = line;
            figures = figures_of(command, false);
        } else if (begins(line, "  ")) {
            const char *got = counterpart(figures, line);
            compared++;
            if (!lines_agree(got, line) && changed++ < 20)
                print_error("%s\n  pinned:%s\n  now:   %s\n", command, line, got);
        } else if (*line && *line != '#') {
            succeed("%s", line);
        }
    }
    if (changed || !compared)
        fail_msg("%zu of the %zu figures in %s.pins changed", changed, compared, name);
}

static void rewrite_pins(const char *name)
{
    char *lines = copy_of(get_file(pins_path(name)));
    Text fresh = {test_arena()};
    for (const char *line = NULL; (line = next_line(&lines));) {
        if (begins(line, "  "))
            continue;
        text_format(&fresh, "%s\n", line);
        if (begins(line, run_prefix))
            text_format(&fresh, "%s", figures_of(line, true));
        else if (*line && *line != '#')
            succeed("%s", line);
    }
    put_file(pins_path(name), text_string(&fresh));
}

static void hold_to_pins(const char *name)
{
    succeed("ln -s '%s' '%s' '%s' .", source_path("universes"), source_path("config"),
            source_path("tests/pinned/square"));
    if (getenv("ORRERY_REPIN"))
        rewrite_pins(name);
    compare_pins(name);
}

TEST(simulating_a_universe_gives_what_is_pinned)
{
    hold_to_pins("simulation");
}

TEST(the_analytic_method_gives_what_is_pinned)
{
    hold_to_pins("analytic");
}

TEST(traffic_flow_analysis_gives_what_is_pinned)
{
    hold_to_pins("tfa");
}

TEST(simulating_a_generated_network_gives_what_is_pinned)
{
    hold_to_pins("networks");
}

TEST(every_universe_is_pinned_under_every_method)
{
    static const char *const files[] = {"simulation", "analytic", "tfa"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const char *pins = get_file(pins_path(files[i]));
        char *list = copy_of(succeed("cd '%s' && grep -rl '<universe' universes", source_path("")));
        for (const char *name = NULL; (name = next_line(&list));)
            if (!strstr(pins, format("\n%s%s", run_prefix, name)))
                fail_msg("%s has no pin in tests/pinned/%s.pins", name, files[i]);
    }
}

/* An option that changed no delivery would be pinned in name only. A model as drawn shares its twin's fingerprint. */
TEST(every_option_of_a_network_changes_its_fingerprint)
{
    const char *prints = succeed("awk '/^orrery run/ { drawn = /--as-drawn/ } !drawn && $1 == \"fingerprint\"' '%s'",
                                 pins_path("networks"));
    assert_contains(prints, "fingerprint");
    assert_string_equal(succeed("sort %s | uniq -d", put_file("fingerprints", prints)), "");
}
