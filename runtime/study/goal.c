#include "study/goal.h"

#include <math.h>

#define NOTABLE_LOSS 0.01

bool goal_parse(Goal *goal, const char *text, Arena *arena, Diagnostics *diagnostics)
{
    const char *sign = text;
    for (int depth = 0; *sign && (depth > 0 || !strchr("<>", *sign)); sign++)
        depth += (*sign == '[') - (*sign == ']');
    *goal = (Goal){text, trimmed(arena, text, (size_t)(sign - text)), *sign == '<'};
    goal->place.file = arena_format(arena, OPTION("goal") " '%.200s'", text);
    if (!*sign || !*goal->metric)
        return report_error(diagnostics, CODE_BAD_GOAL, goal->place,
                            "write it as 'METRIC <= VALUE' or 'METRIC >= VALUE'");
    if (strstr(sign, " and ") && !strchr(sign, '?'))
        return report_error(diagnostics, CODE_BAD_GOAL, goal->place,
                            "this is several goals; give each its own " OPTION("goal"));
    goal->is_strict = sign[1] != '=';
    goal->limit = expression_parse(arena, sign + (goal->is_strict ? 1 : 2), goal->place, diagnostics);
    return goal->limit != NULL;
}

static Selection metrics_of(const Goal *goal, const Catalog *catalog, Arena *arena)
{
    Selection selection = {catalog, .text = {arena}};
    PUSH(arena, selection.globs, goal->metric);
    return selection;
}

bool goal_check(const Goal *goal, const Catalog *catalog, Arena *arena, Diagnostics *diagnostics)
{
    Selection selection = metrics_of(goal, catalog, arena);
    if (!globs_select_metrics(catalog, selection.globs, goal->place.file, arena, diagnostics))
        return false;
    Value limit;
    const double *unknown = undefined_values(arena, catalog_slot_count(catalog));
    if (!catalog_evaluate(catalog, unknown, goal->limit, arena, diagnostics, &limit))
        return false;
    if (limit.kind != VALUE_NUMBER || isnan(limit.number))
        return report_error(diagnostics, CODE_BAD_GOAL, goal->place,
                            "the limit must be a number that depends on no metric; give each goal its own " OPTION(
                                "goal") ", and "
                                        "derive a <metric> to compare two");
    while (selection_next(&selection)) {
        Quantity unit;
        Value converted = limit;
        if (unit_parse(selection.metric.info->unit, &unit) && !value_convert(arena, &converted, unit.dimension))
            return report_error(diagnostics, CODE_WRONG_UNIT, goal->place, "%s is %s, but the limit is %s",
                                selection_path(&selection), dimension_name(arena, unit.dimension),
                                dimension_name(arena, limit.dimension));
    }
    return true;
}

static Standing judge_metric(const Goal *goal, const Results *results, size_t slot, double limit)
{
    double value = results->values[slot], over = goal->is_ceiling ? value - limit : limit - value;
    Standing standing = {GOAL_MISSED,    .value = value,        .ci95 = results->ci95[slot],
                         .limit = limit, .shortfall = INFINITY, .unseen = results_unseen(results, slot)};
    if (isnan(over))
        return standing;
    if (isfinite(over))
        standing.shortfall = over == 0 ? 0 : over / fmax(fabs(value), fabs(limit));
    else
        standing.shortfall = over > 0 ? INFINITY : -1;
    standing.verdict = over < 0 || (over == 0 && !goal->is_strict) ? GOAL_MET : GOAL_MISSED;
    double doubt = results_doubt(results, slot);
    /* That nothing at all is lost can be seen, but never proved. */
    if (doubt > fabs(over) && !(value == 0 && limit == 0)) {
        standing.verdict = GOAL_UNSURE;
        standing.excess = doubt / fabs(over);
    }
    return standing;
}

static bool fares_worse(const Standing *a, const Standing *b)
{
    return a->verdict != b->verdict ? a->verdict < b->verdict : a->shortfall > b->shortfall;
}

Standing goal_judge(const Goal *goal, const Results *results, Arena *arena)
{
    Value limit = {.number = NAN};
    catalog_evaluate(results->catalog, results->values, goal->limit, arena, NULL, &limit);
    Standing worst = {GOAL_MISSED, goal->metric, NULL, NAN, NAN, limit.number, INFINITY};
    Metric at_worst = {0};
    for (Selection selection = metrics_of(goal, results->catalog, arena); selection_next(&selection);) {
        size_t slot = selection.metric.slot;
        /* An idle block has no waiting time to judge, whereas an overloaded one fails. */
        if (isnan(results->values[slot]) && results->accuracies[slot] != ORR_UNSTABLE)
            continue;
        Standing standing = judge_metric(goal, results, slot, limit.number);
        if (!at_worst.name || fares_worse(&standing, &worst)) {
            worst = standing;
            at_worst = selection.metric;
        }
    }
    if (at_worst.name) {
        worst.path = metric_path(&at_worst, &(Text){arena});
        worst.unit = at_worst.info->unit ? arena_string(arena, at_worst.info->unit) : NULL;
    }
    return worst;
}

void warn_if_bought_with_loss(const Goal *goal, Strings limited, const Results *results, Arena *arena,
                              Diagnostics *diagnostics)
{
    double worst = NOTABLE_LOSS;
    const char *path = NULL;
    for (Selection selection = {results->catalog, .text = {arena}}; selection_next(&selection);) {
        double value = results->values[selection.metric.slot];
        if (value > worst && !selection.metric.label && word_index("loss abandonment", selection.metric.name) >= 0 &&
            !some_glob_matches(limited, selection_path(&selection))) {
            worst = value;
            path = arena_string(arena, selection_path(&selection));
        }
    }
    if (path)
        report_warning(
            diagnostics, CODE_DOUBTFUL_ANSWER, goal->place,
            "this is met while losing jobs, whose time it leaves out: %s is %s; add " OPTION("goal") " '%s <= 1%%'",
            path, quantity_text(worst, "%", 3).text, path);
}
