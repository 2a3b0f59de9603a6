#include "evaluation.h"

#include "expr/evaluator_distributions.h"
#include "model/inquiry.h"

#include <math.h>

enum { MOST_SKETCHED_ITEMS = 64 };

const double evaluation_probabilities[EVALUATION_QUANTILES] = {0.05, 0.5, 0.95, 0.99};

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    EvaluationQuestion question;
    Evaluation *evaluation;
} Evaluating;

/* ---- As it is written ---- */

/* The names of a distribution's arguments; none for any other function. */
static Strings argument_names(Arena *arena, const char *name)
{
    Strings names = {0};
    for (const Function *function = distribution_functions; name && function->name; function++)
        for (const char *at = function->usage; same(function->name, name) && *at; at += strspn(at, ", []'")) {
            at += strspn(at, "['");
            PUSH(arena, names, arena_substring(arena, at, strcspn(at, ",]'")));
            at += strcspn(at, ",]'");
        }
    return names;
}

static Evaluation take_apart(Arena *arena, const char *label, const char *text)
{
    WrittenParts written = expression_parts(arena, text);
    Evaluation evaluation = {label, text, .function = written.function, .is_list = written.is_list};
    Strings names = argument_names(arena, written.function);
    for (size_t i = 0; i < written.parts.count; i++) {
        WrittenPart part = written.parts.items[i];
        PUSH(arena, evaluation.parts,
             (Evaluation){!part.label && i < names.count ? names.items[i] : part.label, part.text});
    }
    return evaluation;
}

/* ---- What it comes to ---- */

static void describe(Arena *arena, Evaluation *evaluation, const Value *value)
{
    static const char *const kinds[] = {[VALUE_NONE] = "none",
                                        [VALUE_NUMBER] = "number",
                                        [VALUE_BOOLEAN] = "boolean",
                                        [VALUE_TEXT] = "text",
                                        [VALUE_WORD] = "word",
                                        [VALUE_LIST] = "list",
                                        [VALUE_DISTRIBUTION] = "distribution",
                                        [VALUE_FORMULA] = "formula"};
    evaluation->kind = kinds[value->kind];
    evaluation->value = arena_string(arena, value_string(arena, value));
    evaluation->has_law = value->kind == VALUE_DISTRIBUTION || (value->kind == VALUE_NUMBER && !isnan(value->number));
    if (!evaluation->has_law)
        return;
    const Distribution *law =
        value->kind == VALUE_NUMBER ? distribution_constant(arena, value->number) : value->distribution;
    evaluation->unit = dimension_unit(arena, value->dimension);
    evaluation->mean = law->mean;
    evaluation->deviation = sqrt(law->variance);
    for (size_t i = 0; i < EVALUATION_QUANTILES; i++)
        evaluation->quantiles[i] = distribution_quantile(law, evaluation_probabilities[i]);
    evaluation->sketch = sketch_of(arena, law);
}

static bool describe_quietly(Arena *arena, const Inquiry *inquiry, Evaluation *evaluation)
{
    SCRATCH_DIAGNOSTICS(ignored);
    Value value;
    bool is_known = inquiry_evaluate(inquiry, evaluation->text, &ignored, &value);
    escape_if_out_of_memory(&ignored);
    if (is_known)
        describe(arena, evaluation, &value);
    return is_known;
}

/* ---- Other laws of the same mean ---- */

/* <x> stands for x times the mean. */
static const struct {
    const char *name, *pattern;
    bool counts;
} alike_laws[] = {
    {"constant", "<1>"},
    {"exponential", "exponential(<1>)"},
    {"uniform", "uniform(<0.5>, <1.5>)"},
    {"triangular", "triangular(<0.25>, <0.75>, <2>)"},
    {"beta", "beta(2, 4, 0, <3>)"},
    {"erlang", "erlang(3, <1>)"},
    {"gamma", "gamma(1.5, <1>)"},
    {"normal", "clamp(normal(<1>, <0.2>), 0, inf)"},
    {"lognormal", "lognormal(<1>, <1>)"},
    {"weibull", "weibull(0.5, <0.5>)"},
    {"hyperexp", "hyperexp([0.8, 0.2], [<0.5>, <3>])"},
    {"coxian", "coxian([<0.5>, <2>], [0.25])"},
    {"pareto", "pareto(2.5, <1>)"},
    {"tpt", "tpt(<1>, 1.4, 10)"},
    {"discrete", "discrete([<0.5>, <2>], [2, 1])"},
    {"geometric", "geometric(<1>)", true},
    {"poisson", "poisson(<1>)", true},
};

/* The mean as the user wrote it, so that exponential(1s / load) keeps its parameter; NULL for a plain quantity. */
static const char *written_mean(Arena *arena, const Evaluation *evaluation)
{
    const char *text = same(evaluation->kind, "number") ? evaluation->text : NULL;
    for (const Evaluation *part = evaluation->parts.items;
         !text && evaluation->function && part && part < evaluation->parts.items + evaluation->parts.count; part++) {
        Evaluation inner = take_apart(arena, NULL, part->text);
        inner.kind = "distribution";
        if (part->label && same(part->label, "mean"))
            text = part->text;
        else if (same(evaluation->function, "clamp") && inner.function && same(inner.function, "normal") &&
                 evaluation->deviation <= evaluation->mean / 4)
            text = written_mean(arena, &inner); /* clamping so far out hardly moves the mean */
    }
    Quantity quantity;
    return text && !same(text, "none") && !quantity_parse(text, &quantity) ? text : NULL;
}

static void write_multiple(Text *text, double factor, const char *mean, const Evaluation *evaluation)
{
    if (mean) {
        bool is_whole = strpbrk(mean, "+-?<>=") == NULL && !strstr(mean, "mod");
        text_add(text,
                 factor == 1 ? mean : arena_format(text->arena, is_whole ? "%g * %s" : "%g * (%s)", factor, mean));
        return;
    }
    QuantityText quantity = quantity_text(factor * evaluation->mean, *evaluation->unit ? evaluation->unit : NULL, 6);
    for (const char *at = quantity.text; *at; at++)
        text_append(text, at, *at != ' ');
}

static void add_alike(Arena *arena, const Inquiry *inquiry, Evaluation *evaluation)
{
    const char *mean = written_mean(arena, evaluation);
    for (size_t i = 0; i < COUNT_OF(alike_laws); i++) {
        Text text = {arena};
        for (const char *at = alike_laws[i].pattern; *at; at++) {
            if (*at != '<') {
                text_append(&text, at, 1);
                continue;
            }
            Quantity factor;
            quantity_parse(arena_substring(arena, at + 1, strcspn(at + 1, ">")), &factor);
            write_multiple(&text, factor.value, mean, evaluation);
            at = strchr(at, '>');
        }
        Evaluation law = {alike_laws[i].name, text_string(&text)};
        if (!(alike_laws[i].counts && same(evaluation->unit, "s")) && describe_quietly(arena, inquiry, &law))
            PUSH(arena, evaluation->alike, law);
    }
}

/* ---- In the model ---- */

static void ask(const Inquiry *inquiry, void *context)
{
    const Evaluating *self = context;
    Evaluation *whole = self->evaluation;
    Value value;
    if (inquiry_evaluate(inquiry, whole->text, self->diagnostics, &value))
        describe(self->arena, whole, &value);
    else if (!self->diagnostics->errors) /* it uses a parameter that is faulty */
        diagnostics_merge(self->diagnostics, inquiry->loader->diagnostics);
    for (size_t i = 0; whole->is_list && i < whole->parts.count && i < MOST_SKETCHED_ITEMS; i++)
        if (whole->parts.items[i].label)
            describe_quietly(self->arena, inquiry, &whole->parts.items[i]);
    if (self->question.wants_alike && whole->has_law && whole->mean > 0 && isfinite(whole->mean))
        add_alike(self->arena, inquiry, whole);
}

const Evaluation *evaluation_create(Arena *arena, LoadOptions options, EvaluationQuestion question,
                                    Diagnostics *diagnostics)
{
    Evaluation *evaluation = ARENA_NEW(arena, Evaluation, 1);
    *evaluation = take_apart(arena, NULL, question.text);
    Inquiry inquiry = {question.block, question.param, ask, &(Evaluating){arena, diagnostics, question, evaluation},
                       question.text};
    options.inquiry = &inquiry;
    if (!options.path) {
        options.path = "universe";
        options.text = "<universe/>";
    }
    SCRATCH_DIAGNOSTICS(of_model);
    model_free(model_load(&options, &of_model));
    escape_if_out_of_memory(&of_model);
    if (!inquiry.is_reached && of_model.errors)
        diagnostics_merge(diagnostics, &of_model);
    else if (!inquiry.is_reached)
        report_error(diagnostics, CODE_UNKNOWN_BLOCK, (Place){OPTION("block")}, "there is no block '%s'",
                     question.block);
    return evaluation;
}
