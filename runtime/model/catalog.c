/* Builds the list of a model's metrics. */
#include "model/derive.h"
#include "model/percentile_calls.h"

enum { COPIES = 64 };

typedef struct {
    Catalog *catalog;
    const Run *run;
    Diagnostics *diagnostics;
    struct {
        const OrrMetric *original, *copy;
        size_t count;
    } copies[COPIES]; /* most groups share their class's declarations */
} CatalogBuilder;

static const char *kept(Arena *arena, const char *text)
{
    return text ? arena_string(arena, text) : NULL;
}

static MetricOwner *owner_of(Catalog *catalog, const char *path, const Block *block)
{
    MetricOwner *owner = map_get(&catalog->owners_by_path, path);
    if (!owner) {
        owner = ARENA_NEW(&catalog->arena, MetricOwner, 1);
        *owner = (MetricOwner){block ? path : arena_string(&catalog->arena, path), block};
        map_put(&catalog->arena, &catalog->owners_by_path, owner->path, owner);
        PUSH(&catalog->arena, catalog->owners, owner);
    }
    return owner;
}

static MetricListing *listing_named(const MetricOwner *owner, const char *name, const char *label)
{
    for (size_t i = 0; i < owner->listings.count; i++) {
        MetricListing *listing = &owner->listings.items[i];
        if (same(listing->info->name, name) && same(listing->label ? listing->label : "", label ? label : ""))
            return listing;
    }
    return NULL;
}

static size_t add_derivation(Catalog *catalog, Derivation derivation)
{
    PUSH(&catalog->arena, catalog->derivations, derivation);
    return catalog->reading_count + catalog->derivations.count - 1;
}

/* ---- The stars' readings ---- */

/* The catalog outlives the run, whose stars may have made their declarations as they went. */
static const OrrMetric *keep_declarations(CatalogBuilder *builder, const MetricGroup *group)
{
    Arena *arena = &builder->catalog->arena;
    size_t at = (uintptr_t)group->metrics * UINT64_C(0x9e3779b97f4a7c15) >> 58;
    if (builder->copies[at].original == group->metrics && builder->copies[at].count == group->count)
        return builder->copies[at].copy;
    OrrMetric *copy = arena_copy(arena, group->metrics, group->count, sizeof *copy);
    for (OrrMetric *metric = copy; metric < copy + group->count; metric++) {
        metric->name = kept(arena, metric->name);
        metric->unit = kept(arena, metric->unit);
        metric->doc = kept(arena, metric->doc);
    }
    builder->copies[at].original = group->metrics;
    builder->copies[at].count = group->count;
    return builder->copies[at].copy = copy;
}

/* Gives each group's owner, with room for all its listings: a network has too many flows to let them grow. */
static MetricOwner **make_owners(Catalog *catalog, const MetricGroup *groups, size_t count)
{
    MetricOwner **owners = ARENA_NEW(&catalog->arena, MetricOwner *, count);
    for (size_t i = 0; i < count; i++) {
        const MetricGroup *group = &groups[i];
        owners[i] =
            group->owner ? owner_of(catalog, group->owner, NULL) : owner_of(catalog, group->star->path, group->star);
        owners[i]->listings.capacity += group->count;
    }
    for (size_t i = 0; i < catalog->owners.count; i++) {
        MetricOwner *owner = catalog->owners.items[i];
        owner->listings.items = ARENA_NEW(&catalog->arena, MetricListing, owner->listings.capacity);
    }
    return owners;
}

/* A star that declares a mean as a ratio may add the histogram behind it. */
static bool refines(const OrrMetric *metric, const OrrMetric *earlier)
{
    return earlier->statistic == ORR_RATIO && metric->statistic == ORR_USUAL &&
           metric->field.type == ORR_TYPE_HISTOGRAM;
}

static void list_group(CatalogBuilder *builder, MetricOwner *owner, const MetricGroup *group)
{
    Catalog *catalog = builder->catalog;
    const OrrMetric *metrics = keep_declarations(builder, group);
    const char *label = kept(&catalog->arena, group->label);
    bool may_repeat = owner->listings.count > 0 && !label;
    for (size_t i = 0; i < group->count; i++) {
        MetricListing *earlier = may_repeat ? listing_named(owner, metrics[i].name, NULL) : NULL;
        if (earlier && group->owner)
            earlier->slot =
                add_derivation(catalog, (Derivation){.is_sum = true, .terms = {earlier->slot, group->first + i}});
        else if (earlier && refines(&metrics[i], earlier->info))
            *earlier = (MetricListing){&metrics[i], NULL, group->first + i};
        else if (earlier)
            report_error(builder->diagnostics, CODE_DUPLICATE_NAME, group->star->place, "%s has two metrics named '%s'",
                         owner->path, metrics[i].name);
        else
            PUSH(&catalog->arena, owner->listings, (MetricListing){&metrics[i], label, group->first + i});
    }
}

/* ---- <metric> elements ---- */

static OrrMetric *describe(Catalog *catalog, const MetricDefinition *definition, const OrrMetric *source)
{
    OrrMetric *info = ARENA_NEW(&catalog->arena, OrrMetric, 1);
    if (source)
        *info = *source;
    info->name = definition->name;
    info->unit = source ? source->unit : definition->unit;
    info->doc = definition->doc ? definition->doc : info->doc;
    info->detail = definition->detail;
    return info;
}

static void list_derived(Catalog *catalog, MetricOwner *owner, const MetricDefinition *definition)
{
    OrrMetric *info = describe(catalog, definition, NULL);
    size_t slot = add_derivation(catalog, (Derivation){definition->value ? definition : NULL, info});
    PUSH(&catalog->arena, owner->listings, (MetricListing){info, NULL, claim_percentile_calls(catalog, slot)});
}

static void report_missing_source(CatalogBuilder *builder, const MetricDefinition *definition, const char *path)
{
    Catalog *catalog = builder->catalog;
    Suggestion suggestion = {path};
    catalog_suggest(catalog, &catalog->arena, &suggestion);
    if (suggestion.best && starts_with(suggestion.best, definition->block->path) && definition->block->parent)
        suggestion.best += strlen(definition->block->path) + 1;
    builder->diagnostics->block = definition->block->path;
    report_error(builder->diagnostics, CODE_UNKNOWN_METRIC, definition->place, "no block here has the metric '%s'%s",
                 definition->from, suggestion_text(&catalog->arena, &suggestion));
    builder->diagnostics->block = NULL;
}

static const char *source_path(Catalog *catalog, const MetricOwner *owner, const char *from)
{
    return *owner->path ? arena_format(&catalog->arena, "%s.%s", owner->path, from) : from;
}

/* An export brings its labelled forms along. */
static void list_export(CatalogBuilder *builder, MetricOwner *owner, const MetricDefinition *definition)
{
    Catalog *catalog = builder->catalog;
    const char *path = source_path(catalog, owner, definition->from);
    const MetricOwner *inner = NULL;
    const MetricListing *source = catalog_listing(catalog, path, &inner);
    if (!source && !(inner && inner != owner && catalog->model->graph.method != ORR_SIMULATION))
        report_missing_source(builder, definition, path);
    if (!source) {
        list_derived(catalog, owner, definition);
        return;
    }
    MetricListing wanted = *source;
    const OrrMetric *info = describe(catalog, definition, wanted.info);
    for (size_t i = 0, count = inner->listings.count; i < count; i++) {
        MetricListing listing = inner->listings.items[i];
        if (wanted.label ? listing.slot == wanted.slot : same(listing.info->name, wanted.info->name))
            PUSH(&catalog->arena, owner->listings,
                 (MetricListing){info, wanted.label ? NULL : listing.label, listing.slot});
    }
}

/* Of the definitions that export percentiles under one stem, the one with the greatest; NULL for any other. */
static const MetricDefinition *last_sibling(const MetricOwner *owner, const MetricDefinition *definition, bool *is_main)
{
    const MetricDefinition *last = NULL;
    Percentile greatest = {0}, percentile;
    for (const MetricDefinition *other = owner->definitions; other < owner->definitions + owner->definition_count;
         other++) {
        if (other->value || !are_sibling_percentiles(definition->name, other->name))
            continue;
        *is_main |= !other->detail;
        percentile_stem(other->name, strlen(other->name), &percentile);
        last = percentile.percent > greatest.percent ? other : last;
        greatest = last == other ? percentile : greatest;
    }
    return last;
}

static bool is_defined(const MetricOwner *owner, const char *name)
{
    for (size_t i = 0; i < owner->definition_count; i++)
        if (same(owner->definitions[i].name, name))
            return true;
    return listing_named(owner, name, NULL) != NULL;
}

/* The same path to another percentile; NULL if it leads to none. */
static const char *sibling_path(Arena *arena, const char *from, const Percentile *percentile)
{
    const char *name = strrchr(from, '.');
    name = name ? name + 1 : from;
    size_t length = strcspn(name, "["), stem = percentile_stem(name, length, NULL);
    return stem == SIZE_MAX ? NULL
                            : arena_format(arena, "%.*s%s%s", (int)((size_t)(name - from) + stem), from,
                                           percentile->ending, name + length);
}

/* An export of a percentile brings the added ones along. Where a stand-in lacks them, they are null. */
static void list_added_percentiles(CatalogBuilder *builder, MetricOwner *owner, const MetricDefinition *definition)
{
    Catalog *catalog = builder->catalog;
    const Graph *graph = &catalog->model->graph;
    bool is_main = false;
    if (percentile_stem(definition->name, strlen(definition->name), NULL) == SIZE_MAX ||
        last_sibling(owner, definition, &is_main) != definition)
        return;
    for (size_t i = 0; i < graph->percentiles.count; i++) {
        const Percentile *percentile = &graph->percentiles.items[i];
        OrrMetric like = percentile_metric(&catalog->arena, &(OrrMetric){definition->name}, percentile, is_main);
        MetricDefinition added = {definition->block,        like.name,
                                  .unit = definition->unit, .doc = like.doc,
                                  .detail = like.detail,    .place = definition->place};
        added.from = definition->from ? sibling_path(&catalog->arena, definition->from, percentile) : NULL;
        const MetricOwner *inner = NULL;
        if (is_defined(owner, added.name))
            continue;
        if (added.from && catalog_listing(catalog, source_path(catalog, owner, added.from), &inner))
            list_export(builder, owner, &added);
        else if (!definition->from || (added.from && graph->method != ORR_SIMULATION))
            list_derived(catalog, owner, &added);
    }
}

static void list_definitions(CatalogBuilder *builder, MetricOwner *owner, bool replaced)
{
    SCRATCH_ARENA(scratch);
    Map names = {0};
    for (size_t i = 0; i < owner->listings.count; i++)
        map_put(&scratch, &names, owner->listings.items[i].info->name, owner);
    for (size_t i = 0; i < owner->definition_count; i++) {
        const MetricDefinition *definition = &owner->definitions[i];
        bool is_taken = map_get(&names, definition->name) != NULL;
        if (definition->is_replaced != replaced)
            continue;
        map_put(&scratch, &names, definition->name, owner);
        if (is_taken && !replaced)
            report_error(builder->diagnostics, CODE_DUPLICATE_NAME, definition->place,
                         "there are two metrics named '%s'", definition->name);
        else if (!is_taken && definition->from)
            list_export(builder, owner, definition);
        else if (!is_taken)
            list_derived(builder->catalog, owner, definition);
        if (builder->catalog->model->graph.percentiles.count)
            list_added_percentiles(builder, owner, definition);
    }
}

static void export_metrics_of(Catalog *catalog, MetricOwner *owner, const MetricOwner *inner, const char *family,
                              const Value *module)
{
    const OrrMetrics *metrics = &registry_module(catalog->model->graph.registry, family, module->text)->metrics;
    for (size_t i = 0; i < metrics->count; i++)
        for (const MetricListing *own = inner->listings.items; own < inner->listings.items + inner->listings.count;
             own++)
            if (same(own->info->name, metrics->items[i].name) && !listing_named(owner, own->info->name, own->label))
                PUSH(&catalog->arena, owner->listings, *own);
}

/* A twin has the metrics of its modules, such as a queue discipline's, so its galaxy exports those of its stars. */
static void export_module_metrics(Catalog *catalog, const Block *galaxy, const Block *star)
{
    const MetricOwner *inner = map_get(&catalog->owners_by_path, star->path);
    for (size_t i = 0; inner && star->star && i < star->star->params.count; i++) {
        const OrrParam *param = &star->star->params.items[i];
        const Value *value = &star->star_settings[i].value;
        bool is_list = param->field.type == ORR_TYPE_MODULES && param->on_demand;
        if ((param->field.type != ORR_TYPE_MODULE && !is_list) || value->kind == VALUE_NONE)
            continue;
        for (size_t k = 0; k < (is_list ? value->count : 1); k++)
            export_metrics_of(catalog, owner_of(catalog, galaxy->path, galaxy), inner, param->family,
                              is_list ? &value->items[k] : value);
    }
}

/* Inner blocks come first, as galaxies export from them. */
static void list_block(CatalogBuilder *builder, const Block *block)
{
    for (size_t i = 0; i < block->child_count; i++)
        list_block(builder, block->children[i]);
    MetricOwner *owner = map_get(&builder->catalog->owners_by_path, block->path);
    if (owner && owner->definition_count) {
        list_definitions(builder, owner, false);
        list_definitions(builder, owner, true);
    }
    for (size_t i = 0; block->is_fused && i < block->child_count; i++)
        export_module_metrics(builder->catalog, block, block->children[i]);
}

static double percent_of(const MetricListing *listing)
{
    Percentile percentile = {0};
    percentile_stem(listing->info->name, strlen(listing->info->name), &percentile);
    return percentile.percent;
}

/* Each percentile joins the siblings that are listed before it, in ascending order. */
static void order_percentiles(MetricOwner *owner)
{
    MetricListing *items = owner->listings.items;
    for (size_t i = 0; i < owner->listings.count; i++) {
        MetricListing moved = items[i];
        double percent = percent_of(&moved);
        size_t place = i;
        for (size_t k = i; percent > 0 && k-- > 0;) {
            if (!same(items[k].label ? items[k].label : "", moved.label ? moved.label : "") ||
                !are_sibling_percentiles(moved.info->name, items[k].info->name))
                continue;
            place = percent_of(&items[k]) < percent ? k + 1 : k;
            if (place > k)
                break;
        }
        memmove(&items[place + 1], &items[place], (i - place) * sizeof *items);
        items[place] = moved;
    }
}

/* The universe's own metrics sum the rest up, so they come last. */
static int by_path(const void *a, const void *b)
{
    const MetricOwner *first = *(MetricOwner *const *)a, *second = *(MetricOwner *const *)b;
    return !*first->path || !*second->path ? !*first->path - !*second->path
                                           : natural_compare(first->path, second->path);
}

static void number_metrics(Catalog *catalog)
{
    for (size_t i = 0; i < catalog->owners.count; i++) {
        catalog->owners.items[i]->first = catalog->metric_count;
        catalog->metric_count += catalog->owners.items[i]->listings.count;
        while (catalog->signposts.count * METRICS_A_SIGNPOST < catalog->metric_count)
            PUSH(&catalog->arena, catalog->signposts, i);
    }
}

static void build(void *context)
{
    CatalogBuilder *builder = context;
    Catalog *catalog = builder->catalog;
    const Model *model = catalog->model;
    size_t group_count = 0;
    const MetricGroup *groups = run_metric_groups(builder->run, &group_count);
    catalog->reading_count = run_reading_count(builder->run);
    reserve_percentile_calls(catalog);
    MetricOwner **owners = make_owners(catalog, groups, group_count);
    for (size_t i = 0; i < group_count; i++)
        list_group(builder, owners[i], &groups[i]);
    for (size_t i = 0; i < model->metrics.count; i++) {
        const MetricDefinition *definition = &model->metrics.items[i];
        MetricOwner *owner = owner_of(catalog, definition->block->path, definition->block);
        if (!owner->definition_count++) /* one block's definitions stand together */
            owner->definitions = definition;
    }
    list_block(builder, model->graph.universe);
    for (size_t i = 0; model->graph.percentiles.count && i < catalog->owners.count; i++)
        order_percentiles(catalog->owners.items[i]);
    sort(catalog->owners.items, catalog->owners.count, sizeof(MetricOwner *), by_path);
    number_metrics(catalog);
    catalog_check_derivations(catalog, builder->diagnostics);
    settle_percentile_units(catalog);
}

Catalog *catalog_create(const Model *model, const Run *run, Diagnostics *diagnostics)
{
    Catalog *catalog = host_allocate(sizeof *catalog);
    if (!catalog) {
        report_out_of_memory(diagnostics);
        return NULL;
    }
    catalog->model = model;
    size_t errors = diagnostics->errors;
    if (guard_reporting(diagnostics, build, &(CatalogBuilder){catalog, run, diagnostics}) &&
        diagnostics->errors == errors)
        return catalog;
    catalog_free(catalog);
    return NULL;
}

void catalog_free(Catalog *catalog)
{
    if (catalog)
        arena_free(&catalog->arena);
    host_release(catalog);
}
