/* Gathers what a report needs, and fills in the page. */
#include "documents/utf8.h"
#include "pictures/diagram/diagram.h"
#include "pictures/film/recorder.h"
#include "sections.h"

enum { WINDOWS = 80, MOST_HISTOGRAMS = 4, METRIC_DIGITS = 5, TIME_DIGITS = 12 };
/* In a network of more nodes and links, only the links have their loads recorded over time. */
enum { SMALL_NETWORK = 200 };

/* The build turns each file of page/ into a list of bytes. */
static const unsigned char page_template[] = {
#include "page.html.inc"
};
static const unsigned char page_style[] = {
#include "page.css.inc"
};
static const unsigned char page_script[] = {
#include "page.js.inc"
};

static bool has_series(const Run *run, const Catalog *catalog, const char *glob, Arena *arena)
{
    for (Selection selection = {catalog, {&glob, 1}, {arena}}; selection_next(&selection);)
        if (selection.metric.slot >= run_reading_count(run) || !run_remark(run, selection.metric.slot, &(Remark){0}))
            return true;
    return false;
}

static void plan_series(const Model *model, const Run *run, const Catalog *catalog, StudyOptions *study, Arena *arena)
{
    static const char *const names[] = {"utilization", "wait", "loss", "in_system", "throughput", "latency", "rate"};
    bool is_network = block_is_network(model->graph.universe);
    Strings globs = plotted_page_times(catalog, arena);
    for (size_t i = 0; i < (is_network ? 3 : COUNT_OF(names)); i++)
        PUSH(arena, globs, arena_format(arena, "%s.%s", is_network ? "link[*]" : "*", names[i]));
    if (is_network && model->graph.universe->child_count <= SMALL_NETWORK)
        PUSH(arena, globs, "*.utilization");
    size_t asked_for = study->show.count;
    for (size_t i = 0; i < globs.count; i++)
        if (has_series(run, catalog, globs.items[i], arena))
            PUSH(arena, study->show, globs.items[i]);
    double seconds = (double)(model->stop - model->warmup) / model->graph.ticks_per_second;
    if (study->show.count > asked_for && study->window == 0 && model->stop - model->warmup > WINDOWS)
        study->window = seconds / WINDOWS;
}

static void plan_histograms(const Run *run, const Catalog *catalog, StudyOptions *study, Arena *arena)
{
    static const char *const names[] = {"response", "wait", "latency"};
    PageTimes pages = find_page_times(catalog, arena);
    for (size_t i = 0; i < (pages.clients.count < MOST_HISTOGRAMS ? pages.clients.count : 1); i++)
        if (run_histogram(run, pages.clients.items[i].mean.slot))
            PUSH(arena, study->histograms, metric_path(&pages.clients.items[i].mean, &(Text){arena}));
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *last_array = "";
        for (Selection selection = {catalog, .text = {arena}}; selection_next(&selection);) {
            const Metric *metric = &selection.metric;
            if (!same(metric->name, names[i]) || metric->label || !metric->block ||
                metric->slot >= run_reading_count(run) || !run_histogram(run, metric->slot))
                continue;
            /* One of an array stands for all. */
            if (study->histograms.count < MOST_HISTOGRAMS &&
                !(metric->block->array && same(metric->block->array, last_array)))
                PUSH(arena, study->histograms, arena_string(arena, selection_path(&selection)));
            last_array = metric->block->array ? metric->block->array : "";
        }
    }
}

bool report_plan(const Model *model, StudyOptions *study, Arena *arena, Diagnostics *diagnostics)
{
    if (model->graph.method != ORR_SIMULATION)
        return true;
    SCRATCH_ARENA(scratch);
    Run *run = run_create_in(&scratch, model, (RunOptions){0}, diagnostics);
    const Catalog *catalog = run ? catalog_create_in(&scratch, model, run, diagnostics) : NULL;
    if (!catalog)
        return false;
    plan_series(model, run, catalog, study, arena);
    plan_histograms(run, catalog, study, arena);
    return true;
}

/* Within a <script>, "<" could end the element. */
static const char *embedded(Arena *arena, const char *json)
{
    Text text = {arena};
    for (const char *at = json; *at; at++)
        text_append(&text, *at == '<' ? "\\u003c" : at, *at == '<' ? 6 : 1);
    return text_string(&text);
}

typedef struct {
    const char *mark, *html;
} Filling;

/* In one pass, so that no filling is searched for marks. */
static const char *fill_template(Arena *arena, const Filling *fillings, size_t count)
{
    Text page = {arena};
    for (const char *rest = (const char *)page_template; *rest;) {
        const Filling *filling = fillings;
        while (filling < fillings + count && !starts_with(rest, filling->mark))
            filling++;
        if (filling < fillings + count) {
            text_add(&page, filling->html);
            rest += strlen(filling->mark);
        } else {
            text_append(&page, rest++, 1);
        }
    }
    return text_string(&page);
}

/* The borders of the series' windows. */
static void add_times(const Results *results, json_t *structure)
{
    json_t *times = tree_add(structure, "times", json_array());
    for (size_t i = 0; results->times.count && i <= results->times.count; i++)
        tree_add_number(times, NULL, i ? results->times.items[i - 1] : results->warmup);
    tree_add_text(structure, "timeUnit", results->model->graph.time_unit);
}

static const char *compose(Report *report)
{
    Arena *arena = report->arena;
    const Model *model = report->results->model;
    json_t *data = tree_create(arena), *structure = tree_create(arena);
    report->files = report_find_files(report);
    const char *diagrams = report_diagrams(report, structure);
    if (!diagrams)
        return NULL;
    report_add_metrics(report, data);
    add_times(report->results, structure);
    const char *figures = report_figures(report), *films = report_films(report);
    const Filling fillings[] = {
        {"{{name}}", xml_escape(arena, model->name)},
        {"{{doc}}", xml_escape(arena, model->doc ? model->doc : "")},
        {"{{finding}}", report_finding(report)},
        {"{{summary}}", report_summary(report)},
        {"{{diagrams}}", diagrams},
        {"{{figures}}", figures},
        {"{{command}}", report_command_line(report)},
        {"{{seed}}", arena_format(arena, "%llu", (unsigned long long)model->seed)},
        {"{{fingerprint}}", arena_format(arena, "%016llx", (unsigned long long)report->results->fingerprint)},
        {"{{version}}", report->options.version},
        {"{{sources}}", report_sources(report)},
        {"{{data}}", embedded(arena, tree_text(arena, data, METRIC_DIGITS))},
        {"{{structure}}", embedded(arena, tree_text(arena, structure, TIME_DIGITS))},
        {"{{films}}", embedded(arena, films)},
        {"{{style}}", (const char *)page_style},
        {"{{script}}", (const char *)page_script},
    };
    return utf8_mended(arena, fill_template(arena, fillings, COUNT_OF(fillings)));
}

const char *report_page(const ReportOptions *options)
{
    LoadOptions load = *options->load;
    load.method = ORR_SIMULATION;
    load.as_drawn = true;
    /* Some models can be built only with their alternatives. Their galaxies stay closed. */
    SCRATCH_DIAGNOSTICS(ignored);
    const Model *drawn = model_load_into(options->arena, &load, &ignored);
    escape_if_out_of_memory(&ignored);
    return compose(&(Report){*options, options->arena, options->results, drawn ? drawn : options->results->model});
}
