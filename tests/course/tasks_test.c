/* Each lesson's task can be solved, is not solved at the start, and cannot be solved by a trick. */
#include "support/requests.h"

#include "base/units.h"

#include <orrery/orrery.h>
#include <stdlib.h>

static void release_text(void *text)
{
    free(text);
}

static const char *quoted(const char *text)
{
    json_t *json = json_string(text);
    char *dumped = json_dumps(json, JSON_ENCODE_ANY);
    json_decref(json);
    at_test_end(release_text, dumped);
    return dumped;
}

static const json_t *result_of(const char *command, const char *arguments, const char *options)
{
    const char *request =
        format("{\"command\": \"%s\", \"arguments\": [%s], \"options\": {%s}}", command, arguments, options);
    const json_t *answer = take_answer(orr_request(request, NULL, NULL));
    if (json_is_null(member(answer, "result")))
        fail_msg("%s: %s", request, string(answer, "diagnostics/0/text"));
    return member(answer, "result");
}

static const char *lesson_path(const char *name)
{
    return quoted(source_path(format("doc/course/%s.md", name)));
}

static const char *start_of(const char *name)
{
    return string(result_of("lesson", lesson_path(name), ""), "task/start/text");
}

static const char *solution_of(const char *name)
{
    return string(result_of("grade", lesson_path(name), "\"reveal\": true"), "task/solution");
}

static const json_t *graded(const char *name, const char *model)
{
    put_file("work.xml", model);
    return member(result_of("grade", format("%s, \"work.xml\"", lesson_path(name)), ""), "task");
}

/* The findings and the breaches, a line each. */
static const char *remarks_of(const json_t *task)
{
    Text text = {test_arena()};
    const json_t *goals = member(task, "goals");
    for (size_t i = 0; i <= json_array_size(goals); i++) {
        const json_t *list = i ? member(json_array_get(goals, i - 1), "findings") : member(task, "breaches");
        for (size_t k = 0; k < json_array_size(list); k++)
            text_format(&text, "%s\n", json_string_value(json_array_get(list, k)));
    }
    return text_string(&text);
}

static double finding(const json_t *task, const char *subject)
{
    const char *remarks = remarks_of(task), *words = format("%s is ", subject);
    assert_contains(remarks, words);
    const char *figure = strstr(remarks, words) + strlen(words);
    Quantity quantity;
    assert_true(quantity_parse(arena_substring(test_arena(), figure, strcspn(figure, ",\n")), &quantity));
    return quantity.value;
}

/* The sojourn in M/M/c, by Erlang's C formula. */
static double pool_sojourn(int servers, double rate, double service)
{
    double offered = rate * service, blocking = 1;
    for (int n = 1; n <= servers; n++)
        blocking = offered * blocking / (n + offered * blocking);
    double waits = blocking / (1 - offered / servers * (1 - blocking));
    return service + waits * service / (servers - offered);
}

/* A margin is about three standard errors of that run, or what the lesson says of its estimate. */
TEST(each_starting_model_fails_and_each_solution_gives_what_theory_says)
{
    const struct {
        const char *lesson, *subject;
        double expected, margin;
    } tasks[] = {
        {"01-first-queue", "done.latency", 30 / (1 - 0.75), 0.07},
        {"02-littles-law", "people.throughput", 30.0 / (10 + 2), 0.007},
        {"03-variability", "done.latency", (1.2 * 0.5 + 0.012 * 50) * (1 + 0.6 / 0.4 / 2) / 1.212, 0.1},
        {"04-finite-buffers", "desk.wait", 4.0 / 2, 0.03},
        {"05-pooling", "done.latency", pool_sojourn(3, 2.4, 1), 0.06},
        {"06-priorities", "desk.wait", 1.5 * (0.3 / 0.7 + 0.1 / (0.7 * 0.4) + 0.2 / 9 / (0.4 * 0.2)) / (0.4 + 0.2 / 9),
         0.06},
        {"07-queueing-networks", "done.latency", 0.05 / (1 - 0.6) + 2 * 0.06 / (1 - 0.72), 0.07},
        {"08-confidence", "desk.in_system.ci95", 1.96 * sqrt(1800 / 399000.0), 0.5},
        {"09-overload", "server.done / requests.count", 1 - (500.0 - 51) / 11400, 0.02},
        {"10-bursts", "done.latency", 500.0 / 800 * 24 / (1 - 24.0 / 48) / 500, 0.25},
        {"11-tcp-window", "down.wait", (170 - 160) * 0.0005, 0.001},
        {"12-tcp-and-udp", "tcp.bit_rate", 10e6 - 4e6, 0.02},
        {"13-self-similarity", "crowd.hurst", (3 - 1.6) / 2, 0.05},
        {"14-tfa", "max(north.wait, south.wait)", 0.001 * 0.7 / 0.3 / 2, 0.001},
        {"15-backbone", "max(routerPort[*].utilization)", (10.0 + 6) / 20, 0.001},
        {"16-state-machines", "stairs.share[dim]", exp(-30.0 / 40) - exp(-1), 0.015},
        {"17-web-service", "browser.page_time", 0.082 + 0.025 / (1 - 0.625) / 2, 0.05},
        {"18-designs", "done.latency", pool_sojourn(3, 1.5, 1) + pool_sojourn(4, 1.5, 2) + pool_sojourn(6, 1.5, 2.4),
         0.001},
        {"19-congestion-control", "port.wait", 8 * 12e-6, 0.25},
    };
    assert_int_equal(strtol(succeed("ls '%s'/[0-9]*.md | wc -l", source_path("doc/course")), NULL, 10),
                     COUNT_OF(tasks));
    for (size_t i = 0; i < COUNT_OF(tasks); i++) {
        const json_t *start = graded(tasks[i].lesson, start_of(tasks[i].lesson));
        if (json_is_true(member(start, "solved")) || json_array_size(member(start, "breaches")))
            fail_msg("%s starts with:\n%s", tasks[i].lesson, remarks_of(start));
        const json_t *solution = graded(tasks[i].lesson, solution_of(tasks[i].lesson));
        if (!json_is_true(member(solution, "solved")))
            fail_msg("%s is not solved:\n%s", tasks[i].lesson, remarks_of(solution));
        check_near(tasks[i].lesson, finding(solution, tasks[i].subject), tasks[i].expected, tasks[i].margin, 0,
                   __FILE__, __LINE__);
    }
}

static const char *with(const char *text, const char *old, const char *new)
{
    assert_contains(text, old);
    const char *at = strstr(text, old);
    return format("%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
}

TEST(no_trick_solves_a_task)
{
    static const char *const tricks[][4] = {
        {"05-pooling", "1s / 2.4", "100s", "arrivals.interval must stay exponential("},
        {"05-pooling", "name=\"left\"", "speed='9' name=\"left\"", "left.speed must stay"},
        {"05-pooling", "name=\"left\"", "servers='9' name=\"left\"", "is 11, and must be at most 3"},
        {"05-pooling", "from=\"arrivals\" to=\"pick\"", "from='arrivals' to='done'",
         "no wires lead from arrivals to station"},
        {"05-pooling", "</universe>", "<connect from='arrivals' to='done'/></universe>", "does not pass station"},
        {"05-pooling", "class=\"Source\" interval=\"exponential(1s / 2.4)\"", "class='Delay' time='1s'",
         "the Source 'arrivals' must stay"},
        {"05-pooling", "stop=\"50000s\" warmup=\"500s\"", "stop='1s' seed='9'", "must be at most 2.4 s"},
        {"05-pooling", "stop=", "resolution='1ms' stop=", "the resolution must stay"},
        {"05-pooling", "</universe>",
         "<galaxy name='station'><param name='service' unit='s'/><input name='in'/><output name='out'/>"
         "<star name='d' class='Delay' time='0s'/><connect from='in' to='d'/><connect from='d' "
         "to='out'/></galaxy></universe>",
         "the class station must stay the built-in one"},
        {"06-priorities", "<connect from=\"audits\" to=\"desk\"/>", "",
         "the wire from audits.out to desk.in must stay"},
        {"01-first-queue", "</universe>", "<star name='a' class='station' service='1s' servers='2'/></universe>",
         "a.servers must be left at its default"},
        {"01-first-queue", "</universe>", "<star name='a' class='Delay' time='2min'/></universe>",
         "'a' is a new Delay"},
        {"two-desks", "</universe>", "<star name='station' class='Sink'/></universe>", "the name of another class"},
        {"15-backbone", "</universe>", "<change at='1s' set='f_c.rate=1Gbit/s'/></universe>", "the change of f_c.rate"},
    };
    for (size_t i = 0; i < COUNT_OF(tricks); i++) {
        const json_t *task = graded(tricks[i][0], with(start_of(tricks[i][0]), tricks[i][1], tricks[i][2]));
        assert_false(json_is_true(member(task, "solved")));
        assert_contains(remarks_of(task), tricks[i][3]);
    }
}

TEST(layout_docs_and_new_names_do_no_harm)
{
    const char *model = solution_of("two-desks");
    while (strstr(model, "pick"))
        model = with(model, "pick", "fork");
    model = with(model, "</universe>", "<layout><place block='desk' x='1' y='2'/></layout></universe>");
    model = with(model, "exponential(1.25s)\"", "exponential(1250ms)\" doc='They come'");
    assert_true(json_is_true(member(graded("two-desks", model), "solved")));
}

/* ---- A teacher's own lesson ---- */

static const char *own_lesson(const char *old, const char *new)
{
    return put_file("l.md", with(get_file(source_path("doc/course/two-desks.md")), old, new));
}

TEST(an_answer_is_judged_in_any_unit_and_explained_only_when_right)
{
    static const char *const answers[][3] = {
        {"1=4s", "right", "four services"},
        {"1=4100 ms", "right", "four services"},
        {"1=1s * 0.8 / 0.2", "right", "services"},
        {"1=4.2s", "wrong", "too high.\n  Hint: S is 1 s"},
        {"1=5s", "wrong", "That is the sojourn"},
        {"1=4", "unreadable", "the answer is a time"},
        {"1=4,0 s", "unreadable", "decimal point"},
        {"1=", "unreadable", "Answer with a figure"},
        {"2=(B)", "right", "it is 9 s"},
        {"2=a", "wrong", "What happens to"},
        {"2=c", "unreadable", "one of the choices"},
    };
    own_lesson("#", "#");
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        Outcome outcome = shell("orrery grade l.md --answer '%s'", answers[i][0]);
        bool is_right = same(answers[i][1], "right");
        assert_int_equal(outcome.status, is_right ? 0 : 3);
        assert_contains(outcome.out, format(": %s.", answers[i][1]));
        assert_contains(outcome.out, answers[i][2]);
        assert_true(is_right || !strstr(outcome.out, "**"));
    }
    assert_lacks(succeed("orrery lesson l.md --format json"), "four services");
    assert_contains(complaint(2, "grade l.md --answer 3=1"), "--answer");
}

TEST(a_faulty_lesson_is_refused_with_its_line)
{
    static const char *const faults[][3] = {
        {"1. **4 s**", "1. Four seconds", "l.md:25: error: this answer must start with a figure in bold"},
        {"**(b)**", "**(c)**", "l.md:26: error: this answer must start with the letter"},
        {"2. **(b)**", "3. **(b)**", "l.md:26: error: this is number 3"},
        {">Answers<", ">Answer<", "l.md:22: error: here <details> is followed by"},
        {"`sum(station[*].servers) <= 2`", "", "l.md:36: error: this goal has no rule"},
        {"0.8/s ± 3%", "0.8/s ± 3", "l.md:37: error: a margin is a percentage"},
        {"class=\"Sink\"", "class=\"Sunk\"", "l.md:47: error: unknown class"},
        {"-  <connect from=\"customers\"", "-  <connect from=\"guests\"", "l.md:69: error: the model that this diff"},
        {"`done.latency <= 2s`", "`done.latency <= 9s`", "the starting model meets every goal already"},
        {"`done.latency <= 2s`", "`done.latncy <= 2s`", "did you mean 'done.latency'"},
        {"You may add a `Branch`.", "", "the solution does more than the task allows: 'pick' is a new Branch"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        own_lesson(faults[i][0], faults[i][1]);
        assert_contains(complaint(1, "lesson l.md --verify"), faults[i][2]);
    }
}

TEST(the_starting_model_never_replaces_a_students_work)
{
    own_lesson("#", "#");
    put_file("task.xml", "mine");
    assert_contains(complaint(1, "lesson l.md -o task.xml"), "exists already");
    assert_string_equal(get_file("task.xml"), "mine");
}

TEST(a_lessons_data_is_handed_out_with_it_and_must_stay)
{
    own_lesson("exponential(1.25s)", "empirical('gaps.csv')");
    put_file("gaps.csv", "0.5\n2\n");
    put_file("plot.svg", "<svg/>");
    put_file("page.html", "<script type=\"application/json\" id=\"lab\"></script>");
    succeed("echo '![A plot](plot.svg)' >> l.md && mkdir own && echo 99 > own/gaps.csv");
    assert_contains(succeed("orrery studio l.md --page page.html -o lab.html"), "  l.md\n    plot.svg\n    gaps.csv\n");
    assert_contains(succeed("orrery lesson l.md -o own/task.xml"), "It needs the lesson's gaps.csv");
    assert_contains(shell("orrery grade l.md own/task.xml").out, "the file gaps.csv must stay as it is");
}
