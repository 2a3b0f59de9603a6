/* Gathers what a report needs, and fills in the page. */
#include "base/file.h"
#include "documents/utf8.h"
#include "pictures/diagram/diagram.h"
#include "pictures/film/recorder.h"
#include "sections.h"

#include <ctype.h>

enum { WINDOWS = 80, MOST_HISTOGRAMS = 4, LONGEST_SOURCE = 100000, METRIC_DIGITS = 5, TIME_DIGITS = 12 };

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

/* As a POSIX shell takes it. */
static const char *command_line(Arena *arena, Strings words)
{
    Text line = {arena};
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        bool is_plain = *word != '\0';
        for (const char *c = word; *c; c++)
            is_plain &= isalnum((unsigned char)*c) || strchr("-_./=:,%+", *c);
        text_format(&line, "%s%s", i ? " " : "", is_plain ? "" : "'");
        for (; *word; word++)
            text_append(&line, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
        text_add(&line, is_plain ? "" : "'");
    }
    return text_string(&line);
}

static const char *sources(const Report *report)
{
    Arena *arena = report->arena;
    Strings files = report->drawn->files;
    Text html = {arena};
    for (size_t i = 0; i < files.count; i++) {
        const char *text = i == 0 ? report->options.load->text : NULL;
        if (!text && !(text = read_text_file(arena, files.items[i], (Place){0}, NULL)))
            continue;
        size_t whole = strlen(text), length = whole < LONGEST_SOURCE ? whole : LONGEST_SOURCE;
        while (length < whole && length > 0 && text[length] != '\n')
            length--;
        text_format(&html, "<details%s><summary>%s</summary><pre>%s</pre>", i == 0 && whole < 4000 ? " open" : "",
                    xml_escape(arena, files.items[i]), xml_escape(arena, arena_substring(arena, text, length)));
        if (length < whole)
            text_format(&html, "<p class=\"note\">The first %zu of %zu bytes.</p>", length, whole);
        text_add(&html, "</details>\n");
    }
    return text_string(&html);
}

/* Within a <script>, "<" could end the element. */
static const char *embedded(Arena *arena, const json_t *json, size_t digits)
{
    SCRATCH_ARENA(scratch);
    Text text = {arena};
    for (const char *at = tree_text(&scratch, json, digits); *at; at++)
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

static const char *compose(Report *report)
{
    Arena *arena = report->arena;
    const Model *model = report->results->model;
    json_t *data = tree_create(arena);
    const char *diagrams = report_diagrams(report, data);
    if (!diagrams)
        return NULL;
    report_add_metrics(report, data);
    const char *figures = report_figures(report);
    const Filling fillings[] = {
        {"{{name}}", xml_escape(arena, model->name)},
        {"{{doc}}", xml_escape(arena, model->doc ? model->doc : "")},
        {"{{finding}}", report_finding(report)},
        {"{{summary}}", report_summary(report)},
        {"{{diagrams}}", diagrams},
        {"{{figures}}", figures},
        {"{{command}}", xml_escape(arena, command_line(arena, report->options.command))},
        {"{{seed}}", arena_format(arena, "%llu", (unsigned long long)model->seed)},
        {"{{fingerprint}}", arena_format(arena, "%016llx", (unsigned long long)report->results->fingerprint)},
        {"{{version}}", report->options.version},
        {"{{sources}}", sources(report)},
        {"{{data}}", embedded(arena, data, METRIC_DIGITS)},
        {"{{trace}}", embedded(arena, report_trace(report), TIME_DIGITS)},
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
