#include "exercise.h"

#include "expr/expression.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

/* Room for a figure of two digits, and for one that was simulated. */
#define USUAL_TOLERANCE 0.03

/* ---- Reading ---- */

/* "b" for "(b) ...", "b)" or "B"; NULL for anything else. */
static const char *letter_of(Arena *arena, const char *text)
{
    text += *text == '(';
    bool is_letter = isalpha((unsigned char)*text) && (!text[1] || text[1] == ')');
    return is_letter ? arena_format(arena, "%c", tolower((unsigned char)*text)) : NULL;
}

static const char *without_plus_minus(const char *text)
{
    return starts_with(text, "±") ? text + strlen("±") + strspn(text + strlen("±"), " ") : text;
}

/* The letter or figure that stands in bold at the start of a text, and what follows it. The key is NULL without one. */
static KeyedText split_at_bold(Arena *arena, const char *text, bool is_choice)
{
    const char *end = starts_with(text, "**") ? strstr(text + 2, "**") : NULL;
    if (!end)
        return (KeyedText){0};
    const char *bold = without_plus_minus(trimmed(arena, text + 2, (size_t)(end - text - 2)));
    Quantity figure;
    bool is_figure = quantity_parse(bold, &figure) && isfinite(figure.value);
    return (KeyedText){is_choice ? letter_of(arena, bold) : is_figure ? bold : NULL, end + 2 + strspn(end + 2, ":. ")};
}

static const char *text_under(KeyedTexts texts, const char *key)
{
    for (size_t i = 0; key && i < texts.count; i++)
        if (same(texts.items[i].key, key))
            return texts.items[i].text;
    return NULL;
}

/* Bullets that do not start with (a) are part of the question. */
static void read_question(Exercise *exercise, Passage question, Arena *arena)
{
    Passage rest = question;
    ListItems bullets = take_bullets(arena, &rest);
    for (size_t i = 0; i < bullets.count; i++) {
        const char *text = passage_text(arena, bullets.items[i].passage);
        const char *letter = *text == '(' && strchr(text, ')') ? letter_of(arena, text) : NULL;
        if (letter)
            PUSH(arena, exercise->choices, (KeyedText){letter, text + 3 + strspn(text + 3, " ")});
    }
    exercise->question = passage_text(arena, exercise->choices.count ? rest : question);
}

static bool is_possible(const Exercise *exercise, const char *key)
{
    return key && (!exercise->choices.count || text_under(exercise->choices, key));
}

static bool refuse_start(const Exercise *exercise, Place place, const char *what, Diagnostics *diagnostics)
{
    return report_error(diagnostics, CODE_BAD_LESSON, place, "%s must start with %s", what,
                        exercise->choices.count ? "the letter of one of the choices in bold, as in **(b)**"
                                                : "a figure in bold, as in **2.5 s**");
}

bool exercise_read(Exercise *exercise, ExerciseSource source, const char *file, Arena *arena, Diagnostics *diagnostics)
{
    *exercise = (Exercise){.explanation = passage_text(arena, source.answer), .tolerance = USUAL_TOLERANCE};
    read_question(exercise, source.question, arena);
    if (!source.answer.count)
        return report_error(diagnostics, CODE_BAD_LESSON, (Place){file, source.question.items[0].number},
                            "this exercise has no item of its number under <summary>Answers</summary>");
    exercise->answer = split_at_bold(arena, exercise->explanation, exercise->choices.count).key;
    if (!is_possible(exercise, exercise->answer))
        return refuse_start(exercise, (Place){file, source.answer.items[0].number}, "this answer", diagnostics);
    const char *within = strstr(exercise->explanation, "to within ");
    char *end = NULL;
    double percent = within ? strtod(within + strlen("to within "), &end) : NAN;
    if (end && *end == '%' && percent >= 0)
        exercise->tolerance = percent / 100;

    ListItems slips = take_bullets(arena, &source.hint);
    for (size_t i = 0; i < slips.count; i++) {
        KeyedText slip = split_at_bold(arena, passage_text(arena, slips.items[i].passage), exercise->choices.count);
        if (!is_possible(exercise, slip.key))
            return refuse_start(exercise, (Place){file, slips.items[i].passage.items[0].number},
                                "a hint for one wrong answer", diagnostics);
        PUSH(arena, exercise->slips, slip);
    }
    const char *hint = passage_text(arena, source.hint);
    exercise->hint = *hint ? hint : NULL;
    return true;
}

/* ---- Grading ---- */

static AnswerGrade grade_choice(const Exercise *exercise, const char *given, Arena *arena)
{
    const char *letter = letter_of(arena, given), *slip = text_under(exercise->slips, letter);
    if (!is_possible(exercise, letter))
        return (AnswerGrade){ANSWER_UNREADABLE, "Answer with the letter of one of the choices."};
    return same(letter, exercise->answer) ? (AnswerGrade){ANSWER_RIGHT}
                                          : (AnswerGrade){ANSWER_WRONG, NULL, slip ? slip : exercise->hint};
}

static bool is_near(const Exercise *exercise, double given, const char *figure)
{
    Quantity wanted = {0};
    quantity_parse(figure, &wanted);
    return fabs(given - wanted.value) <= (exercise->tolerance + 1e-9) * fabs(wanted.value);
}

/* Why it cannot be set beside the answer, or NULL. */
static const char *fault_of_figure(const Exercise *exercise, const char *given, Arena *arena, Value *value)
{
    Diagnostics *messages = diagnostics_in(arena);
    const Expression *expression =
        find_file_function(given) ? NULL : expression_parse(arena, given, (Place){0}, messages);
    bool is_evaluated = expression && expression_evaluate(expression, &(Scope){arena, messages}, value);
    escape_if_out_of_memory(messages);
    if (!is_evaluated || value->kind != VALUE_NUMBER)
        return strchr(given, ',') ? "Write a decimal point, and no comma, as in 1234.5."
                                  : "Answer with a figure such as 2.5 s or 40%, or with arithmetic such as 1s / 0.4.";
    Quantity wanted = {0};
    quantity_parse(exercise->answer, &wanted);
    if (!dimension_equal(value->dimension, wanted.dimension) && !value_fits_any_dimension(value)) {
        const char *unit = dimension_unit(arena, wanted.dimension);
        return arena_format(arena, "That is %s, and the answer is %s%s%s.", dimension_name(arena, value->dimension),
                            dimension_name(arena, wanted.dimension), *unit ? ", in a unit such as " : "", unit);
    }
    if (ends_with(exercise->answer, "%") && wanted.value <= 1 && value->number > 1 && !strchr(given, '%'))
        return "The answer is a share: write it as 25% or as 0.25.";
    return NULL;
}

static AnswerGrade grade_figure(const Exercise *exercise, const char *given, Arena *arena)
{
    Value value;
    const char *fault = fault_of_figure(exercise, without_plus_minus(given), arena, &value);
    if (fault)
        return (AnswerGrade){ANSWER_UNREADABLE, fault};
    if (is_near(exercise, value.number, exercise->answer))
        return (AnswerGrade){ANSWER_RIGHT};
    Quantity wanted = {0};
    quantity_parse(exercise->answer, &wanted);
    AnswerGrade grade = {ANSWER_WRONG, value.number > wanted.value ? "That is too high." : "That is too low.",
                         exercise->hint};
    for (size_t i = 0; i < exercise->slips.count; i++)
        if (is_near(exercise, value.number, exercise->slips.items[i].key))
            grade.hint = exercise->slips.items[i].text;
    return grade;
}

AnswerGrade exercise_grade(const Exercise *exercise, const char *given, Arena *arena)
{
    given = trimmed(arena, given, strlen(given));
    return exercise->choices.count ? grade_choice(exercise, given, arena) : grade_figure(exercise, given, arena);
}
