#include "model/derive.h"

#include "base/limits.h"
#include "expr/syntax.h"
#include "model/percentile_calls.h"

#include <math.h>

typedef enum { UNTOUCHED, UNDER_WAY, DERIVED } DerivationState;

/* What a path with a `*` matches. An owner that lacks the metric keeps its place, so that lists stay aligned. */
typedef struct {
    MetricListings listings; /* copies, to be read in one sweep; `info` is NULL where the metric is lacking */
    const OrrMetric *info;   /* of the first that is there */
} MetricMatches;

typedef struct {
    const Catalog *catalog;
    Catalog *under_construction; /* set in the trial evaluations that check the expressions */
    Arena *arena;
    Diagnostics *diagnostics;
    double *slots;
    unsigned char *progress; /* of each derivation; NULL once all are done */
    unsigned depth;
    const char *last_unit; /* a long list has one unit, which is parsed once */
    Quantity last_quantity;
    KnownCalls known;
    bool *touched; /* by slot, or NULL */
} Derivations;

/* The scope of one expression: its block's parameters, and the metrics as that block sees them. */
typedef struct {
    Scope scope;
    Derivations *all;
    const Scope *parameters;
    const Block *block;
    const Derivation *derivation; /* NULL for an expression that is no metric's */
} MetricScope;

static void derive(Derivations *all, size_t slot);

static Value value_of(Derivations *all, const MetricListing *listing, const OrrMetric *info)
{
    const PercentileCall *call = listing ? percentile_call_at(all->catalog, listing->slot) : NULL;
    if (listing)
        derive(all, call ? call->derived_slot : listing->slot);
    if (call)
        return value_number(all->slots[call->slot], call->dimension);
    const char *unit = info ? info->unit : NULL;
    if (unit != all->last_unit && !unit_parse(all->last_unit = unit, &all->last_quantity))
        all->last_quantity.dimension = DIMENSION_NONE;
    return value_number(listing ? all->slots[listing->slot] : NAN, all->last_quantity.dimension);
}

/* The number of dots outside brackets, and the last of them. */
static size_t count_levels(const char *path, const char **last)
{
    size_t levels = 0;
    for (int depth = 0; *path; path++) {
        depth += (*path == '[') - (*path == ']');
        if (*path == '.' && depth == 0) {
            levels++;
            *last = path;
        }
    }
    return levels;
}

/* Not read from its path, where a label may hold dots and stray brackets. */
static size_t levels_of(const MetricOwner *owner)
{
    size_t levels = !owner->block;
    for (const char *at = owner->path; !owner->block && *at && *at != '['; at++)
        levels += *at == '.';
    for (const Block *block = owner->block; block && block->parent; block = block->parent)
        levels++;
    return levels;
}

static void select_from(MetricMatches *selection, Arena *arena, const MetricOwner *owner, const char *pattern,
                        Text *text)
{
    size_t before = selection->listings.count;
    for (size_t i = 0; i < owner->listings.count; i++) {
        const MetricListing *listing = &owner->listings.items[i];
        if (glob_matches(pattern, listing->label ? metric_path(&(Metric){"", listing->info->name, listing->label}, text)
                                                 : listing->info->name)) {
            PUSH(arena, selection->listings, *listing);
            selection->info = selection->info ? selection->info : listing->info;
        }
    }
    if (selection->listings.count == before && !strchr(pattern, '*'))
        PUSH(arena, selection->listings, (MetricListing){0});
}

static const MetricMatches *select_metrics(Derivations *all, const char *path)
{
    const Catalog *catalog = all->catalog;
    MetricMatches *selection = map_get(&catalog->selections, path);
    if (selection)
        return selection;
    Arena *arena = all->under_construction ? &all->under_construction->arena : all->arena;
    const char *dot = NULL;
    size_t levels = count_levels(path, &dot);
    const char *pattern = arena_substring(all->arena, path, dot ? (size_t)(dot - path) : 0);
    Text text = {all->arena};
    selection = ARENA_NEW(arena, MetricMatches, 1);
    for (size_t i = 0; i < catalog->owners.count; i++) {
        const MetricOwner *owner = catalog->owners.items[i];
        if (levels_of(owner) == levels && glob_matches(pattern, owner->path))
            select_from(selection, arena, owner, dot ? dot + 1 : path, &text);
    }
    if (all->under_construction)
        map_put(arena, &all->under_construction->selections, arena_string(arena, path), selection);
    return selection;
}

/* Under another method a block may lack a metric that simulation gives: it is then null, not unknown. */
static Lookup look_up_path(Derivations *all, const char *path, Value *value)
{
    bool may_lack = all->catalog->model->graph.method != ORR_SIMULATION;
    const MetricOwner *owner = NULL;
    const MetricListing *listing = catalog_listing(all->catalog, path, &owner);
    if (listing || !strchr(path, '*')) {
        *value = value_of(all, listing, listing ? listing->info : NULL);
        return listing ? LOOKUP_FOUND : owner && may_lack ? LOOKUP_FAILED : LOOKUP_UNKNOWN;
    }
    const MetricMatches *selection = select_metrics(all, path);
    if (!selection->info)
        return selection->listings.count && may_lack ? LOOKUP_FAILED : LOOKUP_UNKNOWN;
    all->known.lists++;
    Value *items = ARENA_NEW(all->arena, Value, selection->listings.count);
    for (size_t i = 0; i < selection->listings.count; i++) {
        listing = &selection->listings.items[i];
        items[i] = listing->info ? value_of(all, listing, listing->info) : value_of(all, NULL, selection->info);
    }
    *value = (Value){.kind = VALUE_LIST, .count = (uint32_t)selection->listings.count, .items = items};
    return LOOKUP_FOUND;
}

static Lookup look_up_metric(const Scope *scope, const char *path, Value *value)
{
    const MetricScope *view = scope->context;
    Lookup lookup = view->block->parent
                        ? look_up_path(view->all, arena_format(scope->arena, "%s.%s", view->block->path, path), value)
                        : LOOKUP_UNKNOWN;
    return lookup == LOOKUP_FOUND || (lookup == LOOKUP_FAILED && strchr(path, '.'))
               ? lookup
               : look_up_path(view->all, path, value);
}

static Lookup look_up_parameter(const Scope *scope, const char *name, Value *value)
{
    const MetricScope *view = scope->context;
    if (view->parameters) {
        Scope parameters = *view->parameters;
        parameters.diagnostics = scope->diagnostics;
        return parameters.name(&parameters, name, value);
    }
    const Setting *setting = block_setting(view->block, name);
    if (setting)
        *value = setting->value;
    return setting ? LOOKUP_FOUND : LOOKUP_UNKNOWN;
}

static Lookup look_up_name(const Scope *scope, const char *name, Value *value)
{
    const MetricScope *view = scope->context;
    Lookup lookup = look_up_parameter(scope, name, value);
    view->all->known.names += lookup != LOOKUP_UNKNOWN;
    return lookup;
}

static void suggest(const Scope *scope, Suggestion *suggestion)
{
    const MetricScope *view = scope->context;
    const char *prefix = view->block->parent ? arena_format(scope->arena, "%s.", view->block->path) : "";
    Suggestion inside = {arena_format(scope->arena, "%s%s", prefix, suggestion->word)};
    catalog_suggest(view->all->catalog, scope->arena, &inside);
    if (inside.best && starts_with(inside.best, prefix))
        suggestion_offer(suggestion, inside.best + strlen(prefix));
    for (size_t i = 0; i < view->block->setting_count; i++)
        suggestion_offer(suggestion, view->block->settings[i].name);
}

/* ---- percentile() ---- */

static MetricListings listings_at(Derivations *all, const char *path)
{
    MetricListings found = {0};
    const MetricOwner *owner = NULL;
    const MetricListing *listing = catalog_listing(all->catalog, path, &owner);
    if (listing)
        PUSH(all->arena, found, *listing);
    const MetricMatches *matches = !listing && strchr(path, '*') ? select_metrics(all, path) : NULL;
    for (size_t i = 0; matches && i < matches->listings.count; i++)
        if (matches->listings.items[i].info)
            PUSH(all->arena, found, matches->listings.items[i]);
    return found;
}

/* "desk.wait_p95[gold]" for "desk.wait[gold]". */
static const char *path_of_percentile(Arena *arena, const char *path, const Percentile *percentile)
{
    const char *name = path;
    count_levels(path, &name);
    const char *label = name + strcspn(name, "[");
    return arena_format(arena, "%.*s_%s%s", (int)(label - path), path, percentile->ending, label);
}

/* A path is looked for as look_up_metric() does. */
static bool find_sources(const Scope *scope, const char *written, const Percentile *percentile, Place place,
                         PercentileSources *sources)
{
    const MetricScope *view = scope->context;
    Derivations *all = view->all;
    const char *path = view->block->parent ? arena_format(all->arena, "%s.%s", view->block->path, written) : written;
    MetricListings means = listings_at(all, path);
    if (!means.count)
        means = listings_at(all, path = written);
    if (!means.count) {
        Value ignored;
        if (look_up_metric(scope, written, &ignored) != LOOKUP_UNKNOWN || !scope->diagnostics)
            return false;
        Suggestion suggestion = {written};
        suggest(scope, &suggestion);
        if (suggestion.best && same(suggestion.best, written)) /* a parameter */
            suggestion.best = NULL;
        return report_error(scope->diagnostics, CODE_UNKNOWN_METRIC, place, "unknown metric '%s'%s", written,
                            suggestion_text(all->arena, &suggestion));
    }
    percentile_sources_add(sources, all->catalog, written, means, all->arena);
    MetricListings percentiles = listings_at(all, path_of_percentile(all->arena, path, percentile));
    for (size_t i = 0; i < percentiles.count; i++)
        PUSH(all->arena, sources->percentiles, percentiles.items[i]);
    return true;
}

static bool resolve(const Scope *scope, PercentileCall *call, Strings paths, double share)
{
    const MetricScope *view = scope->context;
    Percentile percentile;
    if (!percentile_of(100 * share, &percentile))
        return report_error(scope->diagnostics, CODE_OUT_OF_RANGE, call->node->place,
                            "percentile() takes a share from %g%% to %g%%, such as 95%%, not %g", LEAST_PERCENTILE,
                            GREATEST_PERCENTILE, share);
    PercentileSources sources = {0};
    for (size_t i = 0; i < paths.count; i++)
        if (!find_sources(scope, paths.items[i], &percentile, call->node->place, &sources))
            return false;
    return resolve_percentile_call(view->all->under_construction, call, &sources, &percentile, scope->diagnostics);
}

static bool look_up_percentile(const Scope *scope, const Expression *node, Strings paths, double share, Value *value)
{
    const MetricScope *view = scope->context;
    PercentileCall *call = &view->all->catalog->calls.items[view->derivation->first_call];
    while (call->node != node)
        call++;
    if (!call->is_resolved && !(view->all->under_construction && resolve(scope, call, paths, share)))
        return false;
    *value = value_number(view->all->slots[call->slot], call->dimension);
    return true;
}

/* ---- Deriving ---- */

static bool evaluate(MetricScope view, const Expression *expression, Diagnostics *diagnostics, Value *value)
{
    view.scope = (Scope){view.all->arena, diagnostics,    view.all->catalog->model->store, &view,
                         look_up_name,    look_up_metric, diagnostics ? suggest : NULL};
    view.scope.percentile = view.derivation ? look_up_percentile : NULL;
    KnownCalls *known = &view.all->known;
    const void *outer = known->owner;
    known->owner = view.block;
    view.scope.known_calls = view.derivation && !view.derivation->call_count ? known : NULL;
    bool is_sound = expression_evaluate(expression, &view.scope, value);
    known->owner = outer;
    return is_sound;
}

static void settle_unit(Derivations *all, const Derivation *derivation, Value value)
{
    const MetricDefinition *definition = derivation->definition;
    Quantity unit;
    if (value.kind != VALUE_NUMBER && value.kind != VALUE_BOOLEAN)
        report_error(all->diagnostics, CODE_WRONG_TYPE, definition->place,
                     "a metric is one number, not %s; try sum(), mean() or max()",
                     value_description(all->arena, &value));
    else if (!unit_parse(definition->unit, &unit))
        report_error(all->diagnostics, CODE_UNKNOWN_UNIT, definition->place, "unknown unit '%s'", definition->unit);
    else if (definition->unit && value.kind == VALUE_NUMBER && !value_convert(all->arena, &value, unit.dimension))
        report_error(all->diagnostics, CODE_WRONG_UNIT, definition->place, "'%s' is %s, which does not fit the unit %s",
                     definition->name, value_description(all->arena, &value), definition->unit);
    else if (!dimension_equal(value.dimension, DIMENSION_NONE)) /* results are always in base units */
        derivation->info->unit = dimension_unit(&all->under_construction->arena, value.dimension);
}

static double evaluate_derivation(Derivations *all, const Derivation *derivation)
{
    if (derivation->is_sum) {
        derive(all, derivation->terms[0]);
        double a = all->slots[derivation->terms[0]], b = all->slots[derivation->terms[1]];
        return isnan(a) ? b : isnan(b) ? a : a + b;
    }
    const MetricDefinition *definition = derivation->definition;
    if (!definition)
        return NAN;
    MetricScope view = {.all = all, definition->scope, definition->block, derivation};
    Value value;
    /* A condition may keep the trials from a call that a run reaches. */
    for (size_t i = 0; all->under_construction && i < derivation->call_count; i++)
        evaluate(view, all->catalog->calls.items[derivation->first_call + i].node, NULL, &value);
    /* What a replaced galaxy derives from its inner stars cannot be had, and is null. */
    if (!evaluate(view, definition->value, definition->is_replaced ? NULL : all->diagnostics, &value))
        return NAN;
    if (all->under_construction)
        settle_unit(all, derivation, value);
    return value.kind == VALUE_NUMBER || value.kind == VALUE_BOOLEAN ? value.number : NAN;
}

static void derive(Derivations *all, size_t slot)
{
    const Catalog *catalog = all->catalog;
    size_t index = slot - catalog->reading_count;
    if (all->touched)
        all->touched[slot] = true;
    if (slot < catalog->reading_count || !all->progress || all->progress[index] == DERIVED)
        return;
    const Derivation *derivation = &catalog->derivations.items[index];
    all->slots[slot] = NAN;
    if (derivation->definition && (all->progress[index] == UNDER_WAY || all->depth > LIMIT_GALAXY_DEPTH * 2)) {
        report_error(all->diagnostics, CODE_CIRCULAR_DEFINITION, derivation->definition->place,
                     "the metric '%s' depends on itself, or on too long a chain of others",
                     derivation->definition->name);
        return;
    }
    all->progress[index] = UNDER_WAY;
    all->depth++;
    const char *outer = all->diagnostics ? all->diagnostics->block : NULL;
    if (all->diagnostics && derivation->definition)
        all->diagnostics->block = derivation->definition->block->path;
    all->slots[slot] = evaluate_derivation(all, derivation);
    if (all->diagnostics)
        all->diagnostics->block = outer;
    all->depth--;
    all->progress[index] = DERIVED;
}

static void derive_all(Derivations all)
{
    SCRATCH_ARENA(states);
    SCRATCH_ARENA(scratch);
    all.arena = &scratch;
    all.known.arena = &states;
    all.progress = arena_alloc(&states, all.catalog->derivations.count, 1);
    for (size_t slot = all.catalog->reading_count; slot < catalog_slot_count(all.catalog); slot++) {
        derive(&all, slot);
        arena_free(&scratch);
    }
}

void catalog_derive(const Catalog *catalog, double *slots)
{
    derive_all((Derivations){catalog, .slots = slots});
}

/* Readings that are all small and then all large reach both sides of a usual condition. */
static const double trials[] = {0, 1e12};

bool catalog_check_derivations(Catalog *catalog, Diagnostics *diagnostics)
{
    size_t errors = diagnostics->errors;
    SCRATCH_ARENA(scratch);
    double *slots = ARENA_NEW(&scratch, double, catalog_slot_count(catalog));
    for (size_t trial = 0; trial < COUNT_OF(trials) && catalog->derivations.count; trial++) {
        for (size_t slot = 0; slot < catalog->reading_count; slot++)
            slots[slot] = trials[trial];
        derive_all((Derivations){catalog, catalog, .diagnostics = diagnostics, .slots = slots});
    }
    return diagnostics->errors == errors;
}

bool catalog_evaluate(const Catalog *catalog, const double *slots, const Expression *expression, Arena *arena,
                      Diagnostics *diagnostics, Value *value)
{
    Derivations all = {catalog, .arena = arena, .slots = (double *)slots};
    return evaluate((MetricScope){.all = &all, .block = catalog->model->graph.universe}, expression, diagnostics,
                    value);
}

Lookup catalog_look_up(const Catalog *catalog, const double *slots, const char *path, Arena *arena, Value *value)
{
    return look_up_path(&(Derivations){catalog, .arena = arena, .slots = (double *)slots}, path, value);
}

bool *catalog_sources(const Catalog *catalog, const Expression *expression, Arena *arena, Diagnostics *diagnostics)
{
    bool *touched = ARENA_NEW(arena, bool, catalog_slot_count(catalog));
    SCRATCH_ARENA(scratch);
    double *slots = ARENA_NEW(&scratch, double, catalog_slot_count(catalog));
    for (size_t trial = 0; trial < COUNT_OF(trials); trial++) {
        for (size_t slot = 0; slot < catalog->reading_count; slot++)
            slots[slot] = trials[trial];
        Derivations all = {catalog, .arena = &scratch, .slots = slots, .known.arena = &scratch, .touched = touched};
        all.progress = arena_alloc(&scratch, catalog->derivations.count, 1);
        MetricScope view = {.all = &all, .block = catalog->model->graph.universe};
        if (!evaluate(view, expression, diagnostics, &(Value){0}))
            return NULL;
    }
    return touched;
}
