/* The answers that the lessons print agree with their own arithmetic, and with what their commands give. */
#include "expr/expression.h"
#include "lessons/lesson.h"
#include "support/program.h"
#include "support/warnings.h"

#include <stdlib.h>

/* Two half-widths are about four standard errors. A wider interval than this share of the value would prove little. */
#define HALF_WIDTHS 2
#define WIDEST_INTERVAL 0.1

/* 1. **4 s**, from `1s * 0.8 / (1 - 0.8)`. ... Check, to within 5%: `orrery run ...` */
typedef struct {
    const char *name; /* the lesson and the exercise, for messages */
    const char *text;
    const char *printed, *formula, *command;
    bool is_half_width; /* it was printed with a ± in front */
    double tolerance;
} Answer;

typedef struct {
    double value, half_width;
} Reading;

static const char *past(const char *text, const char *mark)
{
    assert_contains(text, mark);
    return strstr(text, mark) + strlen(mark);
}

static const char *between(const char *text, const char *opening, const char *closing)
{
    const char *start = past(text, opening);
    return trimmed(test_arena(), start, (size_t)(past(start, closing) - start) - strlen(closing));
}

static Answer read_answer(const char *name, const char *item)
{
    Answer answer = {name, item, between(item, "**", "**"), between(item, "`", "`")};
    const char *check = past(item, "\nCheck"), *within = ", to within ";
    answer.command = between(check, "`", "`");
    if (starts_with(check, within))
        answer.tolerance = strtod(past(check, within), NULL) / 100;
    answer.is_half_width = starts_with(answer.printed, "± ");
    if (answer.is_half_width)
        answer.printed = past(answer.printed, "± ");
    return answer;
}

static Value evaluate(const Answer *answer, const char *text)
{
    Scope scope = {test_arena(), test_diagnostics()};
    const Expression *expression = expression_parse(test_arena(), text, (Place){answer->name}, test_diagnostics());
    Value value = {0};
    if (!expression || !expression_evaluate(expression, &scope, &value))
        fail_msg("%s", take_messages());
    return value;
}

/* Half a unit of the last digit that is printed, in base units. */
static double rounding(const Answer *answer)
{
    const char *point = strchr(answer->printed, '.');
    double decimals = point ? (double)strspn(point + 1, "0123456789") : 0;
    double unit = evaluate(answer, answer->printed).number / strtod(answer->printed, NULL);
    return unit * pow(10, -decimals) / 2;
}

/* What `size` found, or the metric that --show names: at the instant of --at, if there is one. */
static Reading run_check(const Answer *answer)
{
    const char *command = answer->command;
    Outcome outcome = shell("%s --format json", command);
    if (outcome.status != 0)
        fail_msg("%s: %s", answer->name, outcome.err);
    assert_warnings_explained(answer->name, outcome.err, answer->text);
    const json_t *json = parse_json(outcome.out);
    if (starts_with(command, "orrery size"))
        return (Reading){number(json, format("answer/%s", between(command, "--vary ", "=")))};

    const char *metric = past(command, "--show ");
    if (*metric == '\'')
        metric = between(metric, "'", "'");
    bool at_instant = strstr(command, "--at ");
    const json_t *found = member(json, format("%s/%s", at_instant ? "series" : "metrics", metric));
    const json_t *half_width = at_instant ? member(found, "ci95/0") : json_object_get(found, "ci95");
    return (Reading){number(found, at_instant ? "value/0" : "value"), json_number_value(half_width)};
}

static void check_answer(const Answer *answer)
{
    /* Subtracting them also checks that the dimensions agree. */
    double misprint = evaluate(answer, format("(%s) - (%s)", answer->printed, answer->formula)).number;
    double exact = evaluate(answer, answer->formula).number;
    if (!(fabs(misprint) <= rounding(answer)))
        fail_msg("%s prints %s, but its arithmetic gives %g", answer->name, answer->printed, exact);

    Reading got = run_check(answer);
    if (answer->is_half_width)
        got = (Reading){got.half_width};
    if (got.half_width > WIDEST_INTERVAL * exact)
        fail_msg("%s: %g ± %g is too vague to check the answer", answer->name, got.value, got.half_width);
    double margin = rounding(answer) + HALF_WIDTHS * got.half_width + answer->tolerance * exact;
    if (!(fabs(got.value - exact) <= margin))
        fail_msg("%s: Orrery gives %g, not %g ± %g", answer->name, got.value, exact, margin);
}

static void check_lesson(const char *name)
{
    const char *text = get_file(source_path(format("doc/course/%s", name)));
    const Lesson *lesson = lesson_read(test_arena(), source_path(format("doc/course/%s", name)), test_diagnostics());
    assert_string_equal(take_messages(), "");
    if (strstr(text, "\norrery generate "))
        succeed("orrery generate %s", between(text, "\norrery generate ", "\norrery "));

    for (size_t i = 0; i < lesson->exercises.count; i++) {
        const Exercise *exercise = &lesson->exercises.items[i];
        assert_non_null(exercise->hint);
        assert_int_equal(exercise_grade(exercise, exercise->answer, test_arena()).verdict, ANSWER_RIGHT);
        for (size_t k = 0; k < exercise->slips.count; k++)
            assert_int_equal(exercise_grade(exercise, exercise->slips.items[k].key, test_arena()).verdict,
                             ANSWER_WRONG);
        if (exercise->choices.count)
            continue;
        Answer answer = read_answer(format("%s, answer %zu", name, i + 1), exercise->explanation);
        assert_int_equal(exercise_grade(exercise, answer.formula, test_arena()).verdict, ANSWER_RIGHT);
        check_answer(&answer);
    }
    assert_true(lesson->exercises.count >= 3);
}

TEST(every_answer_agrees_with_its_formula_and_with_orrery)
{
    succeed("ln -s '%s' universes", source_path("universes"));
    const char *index = get_file(source_path("doc/course/README.md"));
    char *names = arena_string(test_arena(), succeed("cd '%s' && ls [0-9]*.md", source_path("doc/course")));
    int count = 0;
    for (const char *name = NULL; *(name = strsep(&names, "\n")); count++) {
        assert_contains(index, format("(%s)", name));
        check_lesson(name);
    }
    assert_true(count >= 19);
}
