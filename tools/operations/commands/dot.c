/* orrery dot: draws a universe, a block in it or a galaxy of the library. */
#include "operations/destination.h"
#include "operations/inside.h"

#include "base/format_version.h"
#include "documents/json_tree.h"
#include "documents/utf8.h"
#include "pictures/diagram/diagram.h"
#include "pictures/diagram/specimen.h"

#include <math.h>

enum { DEEPEST = 100 };

static const Option dot_options[] = {
    {"output", OPTION_PATH, "FILE", "write a picture: .svg, .png, .pdf or .dot (default: DOT on standard output)",
     .letter = "-o"},
    {"depth", OPTION_WHOLE, "N",
     "1 draws the outermost blocks (the default), 2 opens their galaxies and machines, and so on"},
    {"block", OPTION_TEXT, "PATH", "draw the inside of this block: 'node[K]'"},
    {"results", OPTION_PATH, "FILE", "show the loads and shares in a JSON file that `orrery run` wrote"},
    {0},
};

static double metric_in_json(void *metrics, const char *path)
{
    const json_t *value = json_object_get(json_object_get(metrics, path), "value");
    return json_is_number(value) ? json_number_value(value) : NAN;
}

/* NULL after an error. */
static json_t *read_results(Invocation *invocation, const char *path)
{
    const char *text = read_text_file(invocation->arena, path, (Place){OPTION("results")}, invocation->diagnostics);
    if (!text)
        return NULL;
    json_error_t error = {0};
    json_t *results = tree_parse(invocation->arena, text, strlen(text), JSON_DECODE_INT_AS_REAL, &error);
    const json_t *version = json_object_get(results, "format_version");
    bool is_readable = !version || check_format_version(json_number_value(version), RESULTS_VERSION, (Place){path},
                                                        invocation->diagnostics);
    if (is_readable && json_is_object(json_object_get(results, "metrics")))
        return results;
    if (is_readable)
        report_error(invocation->diagnostics, CODE_BAD_RESULTS,
                     (Place){path, results || error.line < 0 ? 0 : (unsigned)error.line},
                     "%s; write this file with `orrery run MODEL -o FILE.json`",
                     results ? "no metrics here" : error.text);
    return NULL;
}

static bool check_results(Invocation *invocation, const Diagram *diagram, json_t *results)
{
    const Place place = {option_value(invocation, "results")};
    if (diagram->has_loads || diagram->has_shares)
        return true;
    const char *name = json_string_value(json_object_get(results, "model"));
    if (!name || !same(name, diagram->source->model->name))
        return report_error(
            invocation->diagnostics, CODE_BAD_OPTION, place,
            "no block of this diagram has a utilization or states here; are these the results of another model?");
    report_warning(invocation->diagnostics, CODE_BAD_OPTION, place,
                   "no block of this diagram has a utilization or states here, so it shows none; for blocks inside "
                   "galaxies, run with " OPTION("show") " '*'");
    return true;
}

static bool draw(Invocation *invocation, const Specimen *specimen, size_t depth, const char *path)
{
    const Block *root = choose_galaxy(invocation, specimen->root);
    const char *results_path = option_value(invocation, "results");
    json_t *results = results_path ? read_results(invocation, results_path) : NULL;
    if (!root || (results_path && !results))
        return false;
    DiagramSource source = {invocation->arena, specimen->model, results ? metric_in_json : NULL,
                            json_object_get(results, "metrics")};
    Diagram diagram = {&source, {root, depth, specimen->definition && root == specimen->root}};
    Text bytes = {invocation->arena};
    if (!diagram_draw(&diagram, path ? picture_format(path) : PICTURE_DOT, &bytes, invocation->diagnostics) ||
        (results && !check_results(invocation, &diagram, results)))
        return false;
    if (path)
        return write_output(invocation, path, bytes.items, bytes.count);
    fputs(utf8_mended(invocation->arena, text_string(&bytes)), console_out(invocation));
    return true;
}

static Status dot(Invocation *invocation)
{
    LoadOptions load;
    uint64_t depth = 1;
    Status status = read_load_options(invocation, &load);
    if (status != STATUS_DONE)
        return status;
    if (!option_whole(invocation, "depth", 1, DEEPEST, &depth))
        return STATUS_USAGE;
    const char *path = option_value(invocation, "output");
    if (path && same(path, "-"))
        path = NULL;
    if (path && picture_format(path) == PICTURE_NONE)
        return usage_error(invocation, "'%s' names no kind of picture; end it in .svg, .png, .pdf or .dot", path);
    if (path && !reserve_output(invocation, path))
        return STATUS_FAILED;
    load.as_drawn |= depth > 1 || option_value(invocation, "block");
    Specimen specimen = specimen_load(&load, invocation->arena, invocation->diagnostics);
    return specimen.model && draw(invocation, &specimen, (size_t)depth, path) ? STATUS_DONE : STATUS_FAILED;
}

const Command dot_command = {
    .name = "dot",
    .arguments = "MODEL",
    .summary = "draw a universe, a galaxy or a machine",
    .details = "MODEL is a file, or the name of a galaxy such as routerPort. Blocks stand where its <layout> puts "
               "them, and a network is drawn as its topology.",
    .example = "orrery dot universes/mm1.xml --depth 2 -o mm1.svg",
    .option_groups = (const Option *const[]){dot_options, model_options, NULL},
    .run = dot,
};
