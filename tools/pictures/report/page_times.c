/* What a model's web clients wait for their pages. */
#include "model/xml.h"
#include "sections.h"

#include <orrery/roles.h>

#include <math.h>

enum { MOST_NAMED = 5 };

static bool is_page_time(const Metric *metric)
{
    return same(metric->name, "page_time") && !metric->label && metric->block &&
           orr_has_role(metric->block, ORR_ROLE_WEB_CLIENTS);
}

/* Clients inside a node go by the node's name, if that exports their page time. */
static Metric outermost(const Catalog *catalog, Metric metric, Arena *arena)
{
    Metric outer;
    while (metric.block->parent->parent &&
           catalog_find(catalog, arena_format(arena, "%s.page_time", metric.block->parent->path), &outer) &&
           outer.slot == metric.slot)
        metric = outer;
    return metric;
}

static bool merges_page_times(const Catalog *catalog, size_t slot, const bool *is_page_slot)
{
    const MergedPercentile *merged = catalog_merged_at(catalog, slot);
    return merged && merged->sources.count && is_page_slot[merged->sources.items[0]];
}

PageTimes find_page_times(const Catalog *catalog, Arena *arena)
{
    PageTimes found = {0};
    SCRATCH_ARENA(scratch);
    bool *is_page_slot = ARENA_NEW(&scratch, bool, catalog_slot_count(catalog));
    for (size_t i = 0; i < catalog_count(catalog); i++) { /* the universe's own come last */
        Metric metric = catalog_metric(catalog, i);
        if (is_page_time(&metric)) {
            is_page_slot[metric.slot] = true;
            PUSH(arena, found.clients, (PageClients){metric.owner, outermost(catalog, metric, &scratch)});
        } else if (!*metric.owner && merges_page_times(catalog, metric.slot, is_page_slot)) {
            PUSH(arena, found.percentiles, metric);
        }
    }
    return found;
}

Strings plotted_page_times(const Catalog *catalog, Arena *arena)
{
    PageTimes found = find_page_times(catalog, arena);
    Strings paths = {0};
    for (size_t i = 0; i < found.percentiles.count && i < MOST_NAMED; i++)
        PUSH(arena, paths, metric_path(&found.percentiles.items[i], &(Text){arena}));
    for (size_t i = 0; i < found.clients.count && found.clients.count <= MOST_NAMED; i++)
        PUSH(arena, paths, metric_path(&found.clients.items[i].mean, &(Text){arena}));
    return paths;
}

/* Clients with something to tell, and what they are ranked by. */
typedef struct {
    PageClients clients;
    double page_time, failed, abandoned;
} PageRow;

static double count_of(const Report *report, const char *star, const char *name)
{
    Metric metric;
    return report_find(report, star, name, &metric) ? report->results->values[metric.slot] : 0;
}

static int slowest_first(const void *a, const void *b)
{
    const PageRow *first = a, *second = b;
    return first->page_time != second->page_time ? (first->page_time < second->page_time ? 1 : -1)
                                                 : natural_compare(first->clients.star, second->clients.star);
}

static void add_row(const Report *report, const PageRow *row, Text *html)
{
    const char *star = row->clients.star;
    Metric percentile;
    text_format(html, "<li><b>%s</b>: ", xml_escape(report->arena, row->clients.mean.owner));
    if (isfinite(row->page_time))
        text_format(html, "<b>%s</b> on average", report_estimate(report, &row->clients.mean));
    else
        text_add(html, "no page came");
    if (report_find(report, star, "page_time_p95", &percentile))
        text_format(html, ", and 95%% within %s", report_estimate(report, &percentile));
    double pages = count_of(report, star, "pages") + row->failed + row->abandoned;
    if (row->failed > 0)
        text_format(html, "; about <b>%s</b> failed", report_amount(report, row->failed / pages, "%"));
    if (row->abandoned > 0)
        text_format(html, "; about <b>%s</b> were abandoned", report_amount(report, row->abandoned / pages, "%"));
    text_add(html, ".</li>");
}

void report_add_page_times(const Report *report, Text *html)
{
    const Results *results = report->results;
    PageTimes found = find_page_times(results->catalog, report->arena);
    VECTOR(PageRow) rows = {0};
    bool has_lost_pages = false;
    for (size_t i = 0; i < found.clients.count; i++) {
        PageClients clients = found.clients.items[i];
        double mean = results->values[clients.mean.slot];
        PageRow row = {clients, isnan(mean) ? INFINITY : mean, count_of(report, clients.star, "failed_pages"),
                       count_of(report, clients.star, "abandoned_pages")};
        has_lost_pages |= row.failed + row.abandoned > 0;
        if (isfinite(mean) || row.failed + row.abandoned > 0)
            PUSH(report->arena, rows, row);
    }
    if (!rows.count)
        return;
    sort(rows.items, rows.count, sizeof *rows.items, slowest_first);
    text_add(html, "<dt>Page times</dt><dd><ul>");
    for (size_t i = 0; i < found.percentiles.count && i < MOST_NAMED; i++)
        report_add_figure(report, &found.percentiles.items[i], html);
    for (size_t i = 0; i < rows.count && i < MOST_NAMED; i++)
        add_row(report, &rows.items[i], html);
    if (rows.count > MOST_NAMED)
        text_format(html, "<li>These are the slowest of %zu.</li>", rows.count);
    text_format(html, "%s</ul></dd>\n", has_lost_pages ? "<li>The times are those of the pages that came.</li>" : "");
}
