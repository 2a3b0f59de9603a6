#include "annotations.h"

#include "analysis/comparison.h"
#include "digest.h"

#include <math.h>

enum { MOST_INNER_METRICS = 20000 };

typedef struct {
    const char *doc;
    bool detail, has_histogram;
    size_t index;
} Description;

/* Thousands of blocks share a few, so each is written once. */
typedef struct {
    Arena *arena;
    VECTOR(Description *) list;
    Map by_key;
    Text key;
} Descriptions;

static size_t description_of(Descriptions *known, const OrrMetric *info)
{
    bool has_histogram = info->field.type == ORR_TYPE_HISTOGRAM && info->statistic == ORR_USUAL;
    known->key.count = 0;
    text_format(&known->key, "%d%d%s", info->detail, has_histogram, info->doc ? info->doc : "");
    Description *found = map_get(&known->by_key, text_string(&known->key));
    if (!found) {
        found = ARENA_NEW(known->arena, Description, 1);
        *found = (Description){info->doc, info->detail, has_histogram, known->list.count};
        map_put(known->arena, &known->by_key, arena_string(known->arena, text_string(&known->key)), found);
        PUSH(known->arena, known->list, found);
    }
    return found->index;
}

static void write_descriptions(Writer *writer, const Descriptions *known)
{
    break_line(writer, 1);
    open_list(writer, "descriptions", 2);
    for (size_t i = 0; i < known->list.count; i++) {
        open_object(writer, NULL, 0);
        text_field(writer, "doc", known->list.items[i]->doc);
        flag_field(writer, "detail", known->list.items[i]->detail);
        flag_field(writer, "has_histogram", known->list.items[i]->has_histogram);
        close_nested(writer);
    }
    close_nested(writer);
}

static void write_metric(Writer *writer, const Results *results, Selection *selection, Descriptions *known)
{
    const Metric *metric = &selection->metric;
    MetricValue estimate = estimate_in(results, metric);
    open_object(writer, selection_path(selection), 0);
    estimate_fields(writer, &estimate);
    text_field(writer, "block", metric->owner);
    number_field(writer, "description", (double)description_of(known, metric->info));
    if (metric->hidden)
        flag_field(writer, "inner", true);
    double doubt = explained_gap(results, metric->slot);
    if (!isnan(doubt))
        number_field(writer, "doubt", doubt);
    close_nested(writer);
}

static void write_family(Writer *writer, const Family *family, bool has_rows)
{
    open_object(writer, NULL, 0);
    text_field(writer, "glob", family->glob);
    open_list(writer, "blocks", 0);
    for (size_t i = 0; i < family->members.count; i++)
        text_field(writer, NULL, family->members.items[i]);
    close_nested(writer);
    open_list(writer, "shown", 0);
    for (size_t i = 0; has_rows && i < family->shown.count; i++)
        text_field(writer, NULL, family->shown.items[i].name);
    close_nested(writer);
    close_nested(writer);
}

static void write_families(Writer *writer, const Results *results)
{
    Digest digest = digest_create(results, (Strings){0}, writer_arena(writer));
    break_line(writer, 1);
    open_list(writer, "families", 2);
    for (size_t i = 0; i < digest.families.count; i++)
        write_family(writer, digest.families.items[i], true);
    for (size_t i = 0; i < digest.omitted.count; i++)
        write_family(writer, digest.omitted.items[i], false);
    close_nested(writer);
}

static size_t count_inner_metrics(const Catalog *catalog)
{
    size_t count = 0;
    for (size_t i = 0; i < catalog_count(catalog); i++)
        count += catalog_metric(catalog, i).hidden;
    return count;
}

void write_annotated_metrics(Writer *writer, const Results *results, Strings show)
{
    Arena *arena = writer_arena(writer);
    if (!show.count && count_inner_metrics(results->catalog) <= MOST_INNER_METRICS) {
        show = (Strings){0};
        PUSH(arena, show, "*");
    }
    Descriptions known = {arena, .key = {arena}};
    break_line(writer, 1);
    open_object(writer, "metrics", 2);
    for (Selection selection = {results->catalog, show, {arena}}; selection_next(&selection);)
        write_metric(writer, results, &selection, &known);
    close_nested(writer);
    write_descriptions(writer, &known);
    write_families(writer, results);
}
