/* Builds the list of a model's metrics. */
#include "model/derive.h"
#include "model/listings.h"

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
    PUSH(&catalog->arena, owner->listings, (MetricListing){info, NULL, slot});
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

/* An export brings its labelled forms along. */
static void list_export(CatalogBuilder *builder, MetricOwner *owner, const MetricDefinition *definition)
{
    Catalog *catalog = builder->catalog;
    const char *path =
        *owner->path ? arena_format(&catalog->arena, "%s.%s", owner->path, definition->from) : definition->from;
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

static void list_definitions(CatalogBuilder *builder, MetricOwner *owner, bool replaced)
{
    SCRATCH_ARENA(scratch);
    Map names = {0};
    for (size_t i = 0; i < owner->listings.count; i++)
        map_put(&scratch, &names, owner->listings.items[i].info->name, owner);
    for (size_t i = 0; i < owner->definition_count; i++) {
        const MetricDefinition *definition = &owner->definitions[i];
        bool is_taken = map_get(&names, definition->name) != NULL;
        if (definition->is_replaced != replaced || (is_taken && replaced))
            continue;
        map_put(&scratch, &names, definition->name, owner);
        if (is_taken)
            report_error(builder->diagnostics, CODE_DUPLICATE_NAME, definition->place,
                         "there are two metrics named '%s'", definition->name);
        else if (definition->from)
            list_export(builder, owner, definition);
        else
            list_derived(builder->catalog, owner, definition);
    }
}

/* A twin has the metrics of its modules, such as a queue discipline's, so its galaxy exports those of its stars. */
static void export_module_metrics(Catalog *catalog, const Block *galaxy, const Block *star)
{
    const MetricOwner *inner = map_get(&catalog->owners_by_path, star->path);
    for (size_t i = 0; inner && star->star && i < star->star->params.count; i++) {
        const OrrParam *param = &star->star->params.items[i];
        const Value *value = &star->star_settings[i].value;
        if (param->field.type != ORR_TYPE_MODULE || value->kind == VALUE_NONE)
            continue;
        const OrrMetrics *metrics =
            &registry_module(catalog->model->graph.registry, param->family, value->text)->metrics;
        MetricOwner *owner = owner_of(catalog, galaxy->path, galaxy);
        for (size_t k = 0; k < metrics->count; k++)
            if (!listing_named(owner, metrics->items[k].name, NULL))
                PUSH(&catalog->arena, owner->listings, *listing_named(inner, metrics->items[k].name, NULL));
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
    sort(catalog->owners.items, catalog->owners.count, sizeof(MetricOwner *), by_path);
    number_metrics(catalog);
    catalog_check_derivations(catalog, builder->diagnostics);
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
