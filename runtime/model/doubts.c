#include "model/doubts.h"

#include "expr/formula_chance.h"
#include "graph/range.h"
#include "graph/tick.h"

#include <math.h>

/* A run of 10^10 draws, which takes hours, meets it one time in a hundred. */
#define NEGLIGIBLE_CHANCE 1e-12

/* A value of a star, and the parameter by which the model's author knows it. */
typedef struct {
    Loader *loader;
    Block *star;
    const OrrParam *param;
    const Block *block;
    const char *name;
    Place place;
} Subject;

ORR_PRINTF(3, 4) static void warn(const Subject *subject, Code code, const char *format, ...)
{
    Loader *loader = subject->loader;
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&loader->scratch, format, arguments);
    va_end(arguments);
    loader->diagnostics->block = subject->block->path;
    report_warning(loader->diagnostics, code, subject->place, "%s: '%s' %s", subject->block->path, subject->name, text);
    loader->diagnostics->block = NULL;
}

static bool is_time(const OrrParam *param)
{
    return param->unit && same(param->unit, "s");
}

static bool is_simulated(const Subject *subject)
{
    return subject->loader->model->graph.method == ORR_SIMULATION;
}

/* ---- Slips ---- */

static void doubt_exp(const Subject *subject, const Value *value, const Formula *formula)
{
    OrrType type = subject->param->field.type;
    bool may_be_random = type == ORR_TYPE_RANDOM || type == ORR_TYPE_CLASS_RANDOM || type == ORR_TYPE_FORMULA ||
                         subject->param->per_particle;
    bool has_unit = subject->param->unit && *subject->param->unit;
    if (!may_be_random || formula->function != exp || !(has_unit || value->exp_origin == EXP_OF_LITERALS))
        return;
    warn(subject, CODE_LIKELY_SLIP,
         "is %s, since exp(x) is e to the power x; for the distribution write exponential(x)",
         formula->kind == FORMULA_CONSTANT ? arena_format(&subject->loader->scratch, "the constant %s",
                                                          quantity_text(formula->number, subject->param->unit, 4).text)
                                           : "not drawn at random");
}

/* Counts of slots are sound: geometric(4) * 1ms, 1s + poisson(3) * 1s, and any count of ticks. */
static void doubt_count(const Subject *subject, const Distribution *whole, const char *source)
{
    bool is_scaled = distribution_law(whole) == LAW_AFFINE;
    const Distribution *count = is_scaled ? whole->inner : whole;
    double step = is_scaled ? whole->parameters[0] : 1;
    bool is_slip = distribution_law(count) == LAW_POISSON
                       ? whole->low == 0
                       : distribution_law(whole) == LAW_GEOMETRIC && !strchr(source, '*');
    if (!is_slip || fabs(step * subject->loader->model->graph.ticks_per_second - 1) < 1e-9)
        return;
    warn(subject, CODE_LIKELY_SLIP,
         "is %.100s, which counts in whole steps of %s; for the times of a Poisson process write exponential(%s), or "
         "exponential(1 / rate)%s",
         source, quantity_text(step, "s", 4).text, quantity_text(whole->mean, "s", 6).text,
         distribution_law(count) == LAW_GEOMETRIC ? ", and for slots multiply it by their length" : "");
}

/* ---- Ranges ---- */

static const char *frequency_text(Arena *arena, double chance)
{
    if (chance >= 1)
        return "";
    if (chance >= 0.01)
        return arena_format(arena, ", in %.2g%% of its draws", fmin(100 * chance, 99));
    double draws = 1 / chance, rounding = pow(10, floor(log10(draws)) - 1);
    return arena_format(arena, ", once in %.0f draws", round(draws / rounding) * rounding);
}

static void doubt_range(const Subject *subject, const Formula *formula, const char *source)
{
    Range range;
    range_parse(subject->param->range, &range);
    double below = formula_chance_below(formula, range.low), above = formula_chance_above(formula, range.high);
    if (!(below + above > NEGLIGIBLE_CHANCE))
        return;
    Arena *arena = &subject->loader->scratch;
    const char *unit = subject->param->unit;
    QuantityText low = quantity_text(range.low, unit, 6), high = quantity_text(range.high, unit, 6);
    const char *fault = below < above    ? arena_format(arena, "above %s", high.text)
                        : range.low == 0 ? "negative"
                                         : arena_format(arena, "below %s", low.text);
    bool is_normal = formula->kind == FORMULA_DRAW && distribution_law(formula->distribution) == LAW_NORMAL;
    warn(subject, CODE_MAY_LEAVE_RANGE, "can be %s%s, and the run stops when it is; write clamp(%.200s, %s, %s)%s",
         fault, frequency_text(arena, fmax(below, above)), source, isinf(range.low) ? "-inf" : low.text,
         isinf(range.high) ? "inf" : high.text,
         is_normal && below > above && range.low == 0 ? ", or take a law that is never negative, such as lognormal"
                                                      : "");
}

/* ---- The tick ---- */

static void doubt_tick(const Subject *subject, const Formula *formula)
{
    Loader *loader = subject->loader;
    const Graph *graph = &loader->model->graph;
    Rounding rounding = {0};
    if (formula->kind == FORMULA_CONSTANT)
        rounding_add(&rounding, formula->number * graph->ticks_per_second, 1);
    else if (formula->kind == FORMULA_DRAW)
        rounding = rounding_of_law(formula->distribution, graph->ticks_per_second);
    if (!rounding_matters(&rounding))
        return;
    subject->star->has_coarse_times = true;
    warn_of_coarse_tick(loader->diagnostics, graph, subject->block, subject->place,
                        arena_format(&loader->scratch, "'%s'", subject->name), &rounding);
}

/* ---- The walk ---- */

static void doubt_formula(const Subject *subject, const Value *value, const Formula *formula)
{
    doubt_exp(subject, value, formula);
    if (is_time(subject->param) && formula->kind == FORMULA_DRAW)
        doubt_count(subject, formula->distribution, value->source);
    if (is_simulated(subject) && value->kind != VALUE_NUMBER)
        doubt_range(subject, formula, value->source);
}

/* A job's field stands as a parameter would. Only its size has a range that a law can be held to. */
static void doubt_assignment(const Subject *subject, const Value *value)
{
    OrrParam field = {.field.type = ORR_TYPE_FORMULA,
                      .unit = dimension_unit(&subject->loader->scratch, value->dimension),
                      .range = value->formula->operands[0]->kind == FORMULA_SIZE ? "[0, inf)" : NULL};
    Subject assigned = *subject;
    assigned.param = &field;
    assigned.name = value->formula->name;
    doubt_formula(&assigned, value, value->formula->operands[1]);
}

static void doubt_quantity(const Subject *subject, const Value *value)
{
    Formula leaf = value->kind == VALUE_DISTRIBUTION ? (Formula){FORMULA_DRAW, .distribution = value->distribution}
                                                     : (Formula){FORMULA_CONSTANT, .number = value->number,
                                                                 .function = value->exp_origin ? exp : NULL};
    const Formula *formula = value->kind == VALUE_FORMULA ? value->formula : &leaf;
    if (formula->kind == FORMULA_ASSIGN)
        doubt_assignment(subject, value);
    else
        doubt_formula(subject, value, formula);
    if (is_simulated(subject) && is_time(subject->param))
        doubt_tick(subject, formula);
}

static void doubt_value(const Subject *subject, const Value *value)
{
    if (value->kind == VALUE_NUMBER || value->kind == VALUE_DISTRIBUTION || value->kind == VALUE_FORMULA)
        doubt_quantity(subject, value);
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->count; i++)
        doubt_value(subject, &value->items[i]);
    if (value->kind != VALUE_WORD || !value->arguments || !subject->param->family)
        return;
    const OrrModuleClass *module =
        registry_module(subject->loader->model->graph.registry, subject->param->family, value->text);
    for (size_t i = 0; module && i < module->params.count; i++) {
        Subject argument = *subject;
        argument.param = &module->params.items[i];
        argument.name = argument.param->name;
        doubt_value(&argument, &value->arguments->items[i]);
    }
}

/* A value that is merely handed down keeps its place. Defaults all have their block's, so their names must agree. */
static const Setting *handed_down_from(const Block *galaxy, const Subject *subject)
{
    for (const Setting *setting = galaxy->settings; setting < galaxy->settings + galaxy->setting_count; setting++)
        if (setting->place.line == subject->place.line && setting->place.column == subject->place.column &&
            setting->place.file == subject->place.file && (!setting->is_default || same(setting->name, subject->name)))
            return setting;
    return NULL;
}

static Subject subject_of(Loader *loader, Block *star, size_t index)
{
    const OrrParam *param = &star->star->params.items[index];
    Subject subject = {loader, star, param, star, param->name, star->star_settings[index].place};
    for (const Setting *outer;
         subject.block->parent->parent && (outer = handed_down_from(subject.block->parent, &subject));) {
        subject.block = subject.block->parent;
        subject.name = outer->name;
    }
    return subject;
}

/* Most parameters of a large model are spared the search for their origin. */
static bool may_be_doubtful(const OrrParam *param, const Value *value)
{
    OrrType type = param->field.type;
    if (value->kind == VALUE_NONE || type == ORR_TYPE_SYMBOLS)
        return false;
    return is_time(param) || type == ORR_TYPE_RANDOM || type == ORR_TYPE_CLASS_RANDOM || type == ORR_TYPE_FORMULA ||
           type == ORR_TYPE_ASSIGNMENTS || type == ORR_TYPE_MODULE || type == ORR_TYPE_MODULES;
}

void report_doubts(Loader *loader)
{
    const Graph *graph = &loader->model->graph;
    for (size_t i = 0; i < graph->stars.count; i++) {
        Block *star = (Block *)graph->stars.items[i];
        for (size_t k = 0; k < star->star->params.count; k++) {
            const Value *value = &star->star_settings[k].value;
            if (!may_be_doubtful(&star->star->params.items[k], value))
                continue;
            Subject subject = subject_of(loader, star, k);
            doubt_value(&subject, value);
        }
    }
}
