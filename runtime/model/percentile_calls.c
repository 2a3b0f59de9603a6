#include "model/percentile_calls.h"

#include "expr/evaluator_percentile.h"

static size_t count_calls(const Expression *expression)
{
    size_t count = is_percentile_call(expression);
    for (size_t i = 0; i < expression->count; i++)
        count += count_calls(expression->operands[i]);
    return count;
}

/* Their names are those of any sibling, for percentile_metric(). */
static const OrrMetric of_observations = {"p50", ORR_FIELD(MergedRecord, histogram), ORR_QUANTILE};
static const OrrMetric of_formulas = {"p50", ORR_FIELD(MergedRecord, answer)};

void reserve_percentile_calls(Catalog *catalog)
{
    const Model *model = catalog->model;
    size_t count = 0;
    for (size_t i = 0; i < model->metrics.count; i++)
        count += model->metrics.items[i].value ? count_calls(model->metrics.items[i].value) : 0;
    for (size_t i = 0; i < count; i++)
        PUSH(&catalog->arena, catalog->merged, (MergedPercentile){of_formulas});
    catalog->reading_count += count;
}

static size_t first_call_slot(const Catalog *catalog)
{
    return catalog->reading_count - catalog->merged.count;
}

static void claim_within(Catalog *catalog, const Expression *expression, size_t derived_slot)
{
    if (is_percentile_call(expression)) {
        PercentileCall call = {expression, first_call_slot(catalog) + catalog->calls.count, derived_slot};
        PUSH(&catalog->arena, catalog->calls, call);
    }
    for (size_t i = 0; i < expression->count; i++)
        claim_within(catalog, expression->operands[i], derived_slot);
}

size_t claim_percentile_calls(Catalog *catalog, size_t derived_slot)
{
    Derivation *derivation = &catalog->derivations.items[derived_slot - catalog->reading_count];
    if (!catalog->merged.count || !derivation->definition)
        return derived_slot;
    const Expression *expression = derivation->definition->value;
    derivation->first_call = catalog->calls.count;
    claim_within(catalog, expression, derived_slot);
    derivation->call_count = catalog->calls.count - derivation->first_call;
    return is_percentile_call(expression) ? catalog->calls.items[derivation->first_call].slot : derived_slot;
}

PercentileCall *percentile_call_at(const Catalog *catalog, size_t slot)
{
    size_t index = slot - first_call_slot(catalog);
    return index < catalog->calls.count ? &catalog->calls.items[index] : NULL;
}

/* ---- Resolving ---- */

static bool is_reading_of(const Catalog *catalog, const MetricListing *listing, OrrType type)
{
    return listing->slot < first_call_slot(catalog) && listing->info->field.type == type;
}

static bool keeps_histogram(const Catalog *catalog, const MetricListing *listing)
{
    return is_reading_of(catalog, listing, ORR_TYPE_HISTOGRAM) && listing->info->statistic == ORR_USUAL;
}

/* What a stand-in gives, or lacks, may be a distribution's mean for all that can be told here. */
static bool may_have_distribution(const Catalog *catalog, const MetricListing *listing)
{
    const char *name = listing->info->name;
    if (catalog->model->graph.method == ORR_SIMULATION && !is_reading_of(catalog, listing, ORR_TYPE_ANSWER))
        return keeps_histogram(catalog, listing);
    return percentile_stem(name, strlen(name), NULL) == SIZE_MAX;
}

void percentile_sources_add(PercentileSources *sources, const Catalog *catalog, const char *path, MetricListings found,
                            Arena *arena)
{
    for (size_t i = 0; i < found.count; i++) {
        PUSH(arena, sources->means, found.items[i]);
        if (!sources->unfit && !may_have_distribution(catalog, &found.items[i]))
            sources->unfit = path;
    }
}

static Dimension dimension_of(const MetricListing *listing)
{
    Quantity unit;
    return unit_parse(listing->info->unit, &unit) ? unit.dimension : DIMENSION_NONE;
}

static bool check_sources(Catalog *catalog, const PercentileSources *sources, Place place, Diagnostics *diagnostics)
{
    if (sources->unfit)
        return report_error(diagnostics, CODE_WRONG_TYPE, place,
                            "'%s' keeps no distribution; percentile() takes the means that have percentiles beside "
                            "them, such as a Sink's latency or the clients' page_time",
                            sources->unfit);
    const MetricListing *means = sources->means.items;
    for (size_t i = 1; i < sources->means.count; i++)
        if (!dimension_equal(dimension_of(&means[0]), dimension_of(&means[i])))
            return report_error(diagnostics, CODE_WRONG_UNIT, place, "percentile() cannot mix %s, %s, with %s, %s",
                                means[0].info->name, dimension_name(&catalog->arena, dimension_of(&means[0])),
                                means[i].info->name, dimension_name(&catalog->arena, dimension_of(&means[i])));
    return true;
}

static int by_size(const void *a, const void *b)
{
    size_t first = *(const size_t *)a, second = *(const size_t *)b;
    return (first > second) - (first < second);
}

/* What two paths name counts once. */
static void take_sources(MergedPercentile *merged, MetricListings listings, Arena *arena)
{
    for (size_t i = 0; i < listings.count; i++)
        PUSH(arena, merged->sources, listings.items[i].slot);
    size_t *slots = merged->sources.items, count = 0;
    sort(slots, listings.count, sizeof *slots, by_size);
    for (size_t i = 0; i < listings.count; i++)
        if (i == 0 || slots[i] != slots[i - 1])
            slots[count++] = slots[i];
    merged->sources.count = count;
}

bool resolve_percentile_call(Catalog *catalog, PercentileCall *call, const PercentileSources *sources,
                             const Percentile *percentile, Diagnostics *diagnostics)
{
    if (!check_sources(catalog, sources, call->node->place, diagnostics))
        return false;
    MetricListings means = sources->means, formulas = sources->percentiles;
    bool is_observed = means.count > 0, is_whole = true, has_formulas = formulas.count == means.count;
    for (size_t i = 0; i < means.count; i++) {
        is_observed &= keeps_histogram(catalog, &means.items[i]);
        is_whole &= means.items[i].info->whole;
        has_formulas = has_formulas && is_reading_of(catalog, &formulas.items[i], ORR_TYPE_ANSWER);
    }
    MergedPercentile *merged = &catalog->merged.items[call - catalog->calls.items];
    OrrMetric like = is_observed ? of_observations : of_formulas;
    like.whole = is_whole;
    like.unit = means.count ? means.items[0].info->unit : NULL;
    merged->metric = percentile_metric(&catalog->arena, &like, percentile, true);
    if (is_usual_percentile(percentile))
        merged->metric.least_count = 0;
    if (is_observed || has_formulas)
        take_sources(merged, is_observed ? means : formulas, &catalog->arena);
    call->dimension = means.count ? dimension_of(&means.items[0]) : DIMENSION_NONE;
    call->is_resolved = true;
    return true;
}

void settle_percentile_units(Catalog *catalog)
{
    for (size_t i = 0; catalog->calls.count && i < catalog->owners.count; i++) {
        const MetricListings *listings = &catalog->owners.items[i]->listings;
        for (MetricListing *listing = listings->items; listing && listing < listings->items + listings->count;
             listing++) {
            const PercentileCall *call = percentile_call_at(catalog, listing->slot);
            if (!call)
                continue;
            OrrMetric *info = arena_copy(&catalog->arena, listing->info, 1, sizeof *info);
            info->unit = catalog->derivations.items[call->derived_slot - catalog->reading_count].info->unit;
            listing->info = info;
        }
    }
}
