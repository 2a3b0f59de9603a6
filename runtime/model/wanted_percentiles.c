#include "model/wanted_percentiles.h"

#include "base/limits.h"
#include "expr/evaluator_percentile.h"
#include "stats/percentile.h"

#include <ctype.h>
#include <stdlib.h>

static void add(Loader *loader, Percentile percentile, Place place)
{
    Graph *graph = &loader->model->graph;
    for (size_t i = 0; i < graph->percentiles.count; i++)
        if (graph->percentiles.items[i].percent == percentile.percent)
            return;
    if (graph->percentiles.count < LIMIT_PERCENTILES)
        PUSH(loader->arena, graph->percentiles, percentile);
    else
        report_error(loader->diagnostics, CODE_OVER_LIMIT, place, "a run can add at most %d percentiles",
                     LIMIT_PERCENTILES);
}

/* Blocks declare the usual three, which galaxies name all the time. */
static void add_if_named(Loader *loader, const char *name, size_t length, Place place)
{
    if (length < 2 || !isdigit((unsigned char)name[length - 1]))
        return;
    const char *last = length > 2 ? name + length - 3 : "";
    Percentile percentile;
    if (starts_with(last, "p50") || starts_with(last, "p95") || starts_with(last, "p99") ||
        percentile_stem(name, length, &percentile) == SIZE_MAX)
        return;
    percentile.is_implicit = true;
    add(loader, percentile, place);
}

/* A word before a dot is a block, as is a lone one such as p1, and one in brackets is a label. */
static void search_text(Loader *loader, const char *text, Place place)
{
    for (const char *word = text, *end = text; *word; word = end + (*end != '\0')) {
        for (end = word; isalnum((unsigned char)*end) || *end == '_';)
            end++;
        if (*end != '.' && *end != ']' && word > text)
            add_if_named(loader, word, (size_t)(end - word), place);
    }
}

/* Formulas keep no histograms, so percentile() needs theirs. The catalog reports a share that will not do. */
static void add_for_formulas(Loader *loader, const Expression *call, Scope scope)
{
    Value share;
    Percentile percentile;
    scope.arena = &loader->scratch;
    if (expression_evaluate(call->operands[1], &scope, &share) && share.kind == VALUE_NUMBER &&
        percentile_of(100 * share.number, &percentile))
        add_if_named(loader, percentile.ending, strlen(percentile.ending), call->place);
}

static void search_expression(Loader *loader, const Expression *expression, const Scope *scope)
{
    if (is_percentile_call(expression) && loader->model->graph.method != ORR_SIMULATION)
        add_for_formulas(loader, expression, *scope);
    if (expression->kind == SYNTAX_MEMBER)
        add_if_named(loader, expression->name, strlen(expression->name), expression->place);
    for (size_t i = 0; i < expression->count; i++)
        search_expression(loader, expression->operands[i], scope);
}

void gather_percentiles(Loader *loader)
{
    const LoadOptions *options = loader->options;
    Model *model = loader->model;
    Percentile percentile;
    for (size_t i = 0; i < options->percentiles.count; i++)
        if (percentile_of(strtod(options->percentiles.items[i], NULL), &percentile))
            add(loader, percentile, (Place){OPTION("percentiles")});
    for (size_t i = 0; i < options->metric_names.count; i++)
        search_text(loader, options->metric_names.items[i], (Place){0});
    for (size_t i = 0; i < model->metrics.count; i++) {
        const MetricDefinition *metric = &model->metrics.items[i];
        const char *dot = metric->from ? strrchr(metric->from, '.') : NULL;
        if (dot)
            add_if_named(loader, dot + 1, strcspn(dot + 1, "["), metric->place);
        else if (metric->value)
            search_expression(loader, metric->value, metric->scope);
    }
    sort(model->graph.percentiles.items, model->graph.percentiles.count, sizeof(Percentile), compare_numbers);
}
