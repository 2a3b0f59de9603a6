#include "study/search/criteria.h"

#include "study/batches.h"

#include <float.h>
#include <math.h>

bool criteria_parse(Criteria *criteria, Strings texts, bool maximizes, Arena *arena, Diagnostics *diagnostics)
{
    const char *text = texts.items[OBJECTIVE];
    Criterion objective = {{text, trimmed(arena, text, strlen(text)), !maximizes}};
    objective.goal.place.file =
        arena_format(arena, OPTION("%s") " '%.200s'", maximizes ? "maximize" : "minimize", text);
    if (!(objective.quantity = expression_parse(arena, text, objective.goal.place, diagnostics)))
        return false;
    *criteria = (Criteria){0};
    PUSH(arena, *criteria, objective);
    for (size_t i = 1; i < texts.count; i++) {
        Criterion criterion = {0};
        if (!goal_parse(&criterion.goal, texts.items[i], arena, diagnostics))
            return false;
        const char *side = criterion.goal.metric;
        criterion.quantity =
            expression_parse(arena, side, criterion.goal.place, strchr(side, '*') ? NULL : diagnostics);
        if (!criterion.quantity && !strchr(side, '*'))
            return false;
        PUSH(arena, *criteria, criterion);
    }
    return true;
}

/* ---- What names mean. A parameter that is varied comes before a metric of the same path, and any other after. ---- */

typedef struct {
    const Model *model;
    Strings changes;
    const Catalog *catalog;
    const double *slots;
} CriterionSubject;

static Lookup look_up_parameter(const Scope *scope, const char *path, Value *value)
{
    const Block *block = ((const CriterionSubject *)scope->context)->model->graph.universe;
    const char *dot = last_dot(path);
    if (dot)
        block = block_at(block, arena_substring(scope->arena, path, (size_t)(dot - path)));
    const Setting *setting = block ? block_setting(block, dot ? dot + 1 : path) : NULL;
    if (setting)
        *value = setting->value;
    return setting ? LOOKUP_FOUND : LOOKUP_UNKNOWN;
}

static const char *change_of(const CriterionSubject *subject, const char *path)
{
    for (size_t i = 0; i < subject->changes.count; i++)
        if (starts_with(subject->changes.items[i], path) && subject->changes.items[i][strlen(path)] == '=')
            return subject->changes.items[i] + strlen(path) + 1;
    return NULL;
}

static Lookup look_up_path(const Scope *scope, const char *path, Value *value)
{
    const CriterionSubject *subject = scope->context;
    const char *change = change_of(subject, path);
    Lookup lookup =
        change ? LOOKUP_UNKNOWN : catalog_look_up(subject->catalog, subject->slots, path, scope->arena, value);
    if (lookup == LOOKUP_FOUND || look_up_parameter(scope, path, value) == LOOKUP_FOUND)
        return LOOKUP_FOUND;
    Quantity quantity;
    if (!change || !quantity_parse(change, &quantity))
        return lookup;
    *value = value_number(quantity.value, quantity.dimension);
    return LOOKUP_FOUND;
}

static void suggest(const Scope *scope, Suggestion *suggestion)
{
    const CriterionSubject *subject = scope->context;
    const Block *universe = subject->model->graph.universe;
    catalog_suggest(subject->catalog, scope->arena, suggestion);
    for (size_t i = 0; i < universe->setting_count; i++)
        suggestion_offer(suggestion, universe->settings[i].name);
}

static Scope scope_of(const CriterionSubject *subject, Arena *arena, Diagnostics *diagnostics)
{
    return (Scope){arena,
                   diagnostics,
                   subject->model->store,
                   (void *)subject,
                   look_up_parameter,
                   look_up_path,
                   diagnostics ? suggest : NULL};
}

static bool is_number(const Value *value)
{
    return value->kind == VALUE_NUMBER || value->kind == VALUE_BOOLEAN;
}

/* NaN if it gives anything else. */
static double number_of(const Expression *expression, const Scope *scope)
{
    Value value;
    return expression && expression_evaluate(expression, scope, &value) && is_number(&value) ? value.number : NAN;
}

/* "a*b" is a product where it can be one. */
static bool is_glob(const Criterion *criterion, const CriterionSubject *subject, Arena *arena)
{
    Scope scope = scope_of(subject, arena, NULL);
    Value value;
    return criterion->goal.limit && strpbrk(criterion->goal.metric, "*?") &&
           !(criterion->quantity && expression_evaluate(criterion->quantity, &scope, &value) && is_number(&value));
}

static Selection metrics_of(const Criterion *criterion, const CriterionSubject *subject, Arena *arena)
{
    Selection selection = {subject->catalog, .text = {arena}};
    PUSH(arena, selection.globs, criterion->goal.metric);
    return selection;
}

static bool is_plain_metric(const Criterion *criterion, const CriterionSubject *subject, Metric *metric)
{
    const char *path = criterion->goal.metric;
    return !change_of(subject, path) && !block_setting(subject->model->graph.universe, path) &&
           catalog_find(subject->catalog, path, metric);
}

/* ---- Checking ---- */

static bool check_number(const Expression *expression, Place place, const Scope *scope, Value *value)
{
    const CriterionSubject *subject = scope->context;
    size_t errors = scope->diagnostics->errors;
    if (expression_evaluate(expression, scope, value))
        return is_number(value) || report_error(scope->diagnostics, CODE_WRONG_TYPE, place,
                                                "this must be one number, not %s; try sum(), mean() or max()",
                                                value_description(scope->arena, value));
    if (scope->diagnostics->errors == errors)
        report_error(scope->diagnostics, CODE_UNKNOWN_METRIC, place,
                     "there is no such metric under " OPTION("method") " %s",
                     method_name(subject->model->graph.method));
    return false;
}

static bool check_limit(const Criterion *criterion, const char *name, const char *unit, const Scope *scope)
{
    const Goal *goal = &criterion->goal;
    Value limit;
    Quantity wanted;
    if (!goal->limit || !check_number(goal->limit, goal->place, scope, &limit))
        return !goal->limit;
    return !unit_parse(unit, &wanted) || value_convert(scope->arena, &limit, wanted.dimension) ||
           report_error(scope->diagnostics, CODE_WRONG_UNIT, goal->place, "%s is %s, but the limit is %s", name,
                        dimension_name(scope->arena, wanted.dimension), dimension_name(scope->arena, limit.dimension));
}

static bool check_glob(Criterion *criterion, const Scope *scope)
{
    Selection selection = metrics_of(criterion, scope->context, scope->arena);
    if (!globs_select_metrics(selection.catalog, selection.globs, criterion->goal.place.file, scope->arena,
                              scope->diagnostics))
        return false;
    while (selection_next(&selection)) {
        criterion->unit = selection.metric.info->unit;
        if (!check_limit(criterion, selection_path(&selection), criterion->unit, scope))
            return false;
    }
    return true;
}

static bool check_criterion(Criterion *criterion, const Scope *scope)
{
    const char *text = criterion->goal.metric;
    criterion->selects_metrics =
        is_glob(criterion, scope->context, scope->arena) && !(criterion->quantity && strpbrk(text, " +("));
    if (criterion->selects_metrics)
        return check_glob(criterion, scope);
    Value value;
    Metric metric;
    if (!check_number(criterion->quantity, criterion->goal.place, scope, &value))
        return false;
    criterion->selects_metrics = is_plain_metric(criterion, scope->context, &metric);
    criterion->unit = criterion->selects_metrics ? metric.info->unit : dimension_unit(scope->arena, value.dimension);
    return check_limit(criterion, text, criterion->unit, scope);
}

bool criteria_check(Criteria *criteria, const Model *model, const Catalog *catalog, Strings changes, Arena *arena,
                    Diagnostics *diagnostics)
{
    CriterionSubject subject = {model, changes, catalog, undefined_values(arena, catalog_slot_count(catalog))};
    Scope scope = scope_of(&subject, arena, diagnostics);
    bool are_sound = true;
    for (Criterion *criterion = criteria->items; criterion < criteria->items + criteria->count; criterion++) {
        criterion->unit = NULL; /* that of an earlier check went with its model */
        are_sound &= check_criterion(criterion, &scope);
        criterion->unit = arena_string(arena, criterion->unit ? criterion->unit : "");
    }
    return are_sound;
}

/* ---- Marking ---- */

static double score_of(const Goal *goal, double value, double limit)
{
    double score = goal->is_ceiling ? value - limit : limit - value;
    if (!goal->limit || !(fabs(score) <= 1e-12 * fabs(limit)) || isinf(limit))
        return score;
    return goal->is_strict ? DBL_MIN : 0;
}

/* `metric` is the one that stands for a glob, or NULL. */
static CriterionMark mark_of(const Criterion *criterion, const Metric *metric, const Scope *scope)
{
    CriterionMark mark = {metric ? ((const CriterionSubject *)scope->context)->slots[metric->slot]
                                 : number_of(criterion->quantity, scope),
                          criterion->goal.limit ? number_of(criterion->goal.limit, scope) : 0};
    mark.score = score_of(&criterion->goal, mark.value, mark.limit);
    return mark;
}

/* An idle block has no waiting time to judge. False if all are like that. */
static bool find_worst(const Criterion *criterion, const CriterionSubject *subject, Arena *arena, Metric *worst)
{
    double sign = criterion->goal.is_ceiling ? 1 : -1;
    bool is_found = false;
    for (Selection selection = metrics_of(criterion, subject, arena); selection_next(&selection);) {
        double value = subject->slots[selection.metric.slot];
        if (isnan(value) || (is_found && sign * value <= sign * subject->slots[worst->slot]))
            continue;
        *worst = selection.metric;
        is_found = true;
    }
    return is_found;
}

/* The score without each batch in turn. Those of one run are merged into few, which are nearly independent. */
static OrrList jackknife(const Criterion *criterion, const Metric *metric, CriterionSubject subject,
                         const Results *results, double score, Arena *arena)
{
    size_t slot_count = catalog_slot_count(results->catalog), batches = results->batch_count;
    size_t count = results->replications == 1 && batches > FEWEST_BATCHES ? FEWEST_BATCHES : batches;
    double *deviations = ARENA_NEW(arena, double, count), *slots = ARENA_NEW(arena, double, slot_count);
    double others = (double)batches - 1;
    subject.slots = slots;
    for (size_t batch = 0; batch < batches; batch++) {
        SCRATCH_ARENA(scratch);
        for (size_t slot = 0; slot < slot_count; slot++)
            slots[slot] = isnan(results->ci95[slot])
                              ? NAN
                              : results->values[slot] - results->deviations[batch * slot_count + slot] / others;
        Scope scope = scope_of(&subject, &scratch, NULL);
        double deviation = (score - mark_of(criterion, metric, &scope).score) * others;
        if (!isfinite(deviation))
            return (OrrList){0};
        deviations[batch * count / batches] += deviation * (double)count / (double)batches;
    }
    return (OrrList){deviations, count};
}

CriterionMark criterion_mark(const Criterion *criterion, const Results *results, Strings changes, Arena *arena)
{
    CriterionSubject subject = {results->model, changes, results->catalog, results->values};
    Metric found;
    bool has_metric = is_glob(criterion, &subject, arena) ? find_worst(criterion, &subject, arena, &found)
                                                          : is_plain_metric(criterion, &subject, &found);
    const Metric *metric = has_metric ? &found : NULL;
    Scope scope = scope_of(&subject, arena, NULL);
    CriterionMark mark = mark_of(criterion, metric, &scope);
    mark.unseen = metric ? results_unseen(results, metric->slot) : 0;
    if (results->deviations && results->batch_count > 1)
        mark.deviations = jackknife(criterion, metric, subject, results, mark.score, arena);
    return mark;
}

/* ---- Pricing ---- */

typedef struct {
    CriterionSubject subject; /* first, for look_up_parameter() */
    const Space *space;
    const Levels *levels;
    bool *is_guess;
} Quotation;

static Lookup look_up_variable(const Scope *scope, const char *path, Value *value)
{
    const Quotation *self = scope->context;
    for (size_t i = 0; i < self->space->count; i++) {
        const Variable *variable = &self->space->items[i];
        Quantity unit;
        if (!same(variable->axis.name, path))
            continue;
        if (variable->kind == VARIABLE_WORDS || !unit_parse(variable->axis.unit, &unit))
            return LOOKUP_FAILED;
        *value = value_number(variable_number(variable, self->levels->of[i]), unit.dimension);
        return LOOKUP_FOUND;
    }
    return LOOKUP_FAILED;
}

static Lookup look_up_price(const Scope *scope, const char *name, Value *value)
{
    const Quotation *self = scope->context;
    for (size_t i = 0; i < self->space->count; i++)
        if (same(self->space->items[i].axis.name, name))
            return look_up_variable(scope, name, value);
    Lookup lookup = look_up_parameter(scope, name, value);
    *self->is_guess |= lookup == LOOKUP_FOUND;
    return lookup;
}

double criterion_price(const Criterion *criterion, const Space *space, const Levels *levels, const Model *model,
                       bool *is_guess)
{
    SCRATCH_ARENA(scratch);
    bool guesses = false;
    Quotation quotation = {{model}, space, levels, &guesses};
    Scope scope = {&scratch, .context = &quotation, look_up_price, look_up_variable};
    double score = mark_of(criterion, NULL, &scope).score;
    *is_guess |= guesses && !isnan(score);
    return score;
}
