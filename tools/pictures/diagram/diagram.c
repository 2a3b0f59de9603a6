/* What can be said of a diagram without Graphviz. */
#include "diagram.h"

#include "base/browser.h"

#include <ctype.h>
#include <math.h>

const char *const picture_extensions[] = {
    [PICTURE_DOT] = "dot", [PICTURE_SVG] = "svg", [PICTURE_PNG] = "png", [PICTURE_PDF] = "pdf"};

bool has_extension(const char *path, const char *extension)
{
    const char *at = strrchr(path, '.');
    while (at && *++at && tolower((unsigned char)*at) == *extension)
        extension++;
    return at && !*at && !*extension;
}

PictureFormat picture_format(const char *path)
{
    for (PictureFormat format = PICTURE_DOT; format <= PICTURE_PDF; format++)
        if (has_extension(path, picture_extensions[format]))
            return format;
    return has_extension(path, "gv") ? PICTURE_DOT : PICTURE_NONE;
}

static bool is_server(const Block *block)
{
    return block->symbol && same(block->symbol, "server");
}

double diagram_load(const Diagram *diagram, const Block *block)
{
    const DiagramOptions *options = &diagram->options;
    if (!options->metric)
        return NAN;
    double load = options->metric(options->metric_context, arena_format(diagram->arena, "%s.utilization", block->path));
    if (!isnan(load) || !is_server(block) || !block->parent->parent)
        return load;
    /* Results seldom reach inside a galaxy, but its utilization is that of its only server. */
    for (size_t i = 0; i < block->parent->child_count; i++)
        if (block->parent->children[i] != block && is_server(block->parent->children[i]))
            return NAN;
    return diagram_load(diagram, block->parent);
}

bool block_is_in(const Block *block, const char *array)
{
    return block->array && same(block->array, array);
}

bool block_is_network(const Block *block)
{
    size_t departures = 0, arrivals = 0, links = 0;
    for (size_t i = 0; i < block->connection_count; i++) {
        const Block *from = block->connections[i].from.block, *to = block->connections[i].to.block;
        departures += block_is_in(from, "node") && block_is_in(to, "link");
        arrivals += block_is_in(from, "link") && block_is_in(to, "node");
    }
    for (size_t i = 0; i < block->child_count; i++)
        links += block_is_in(block->children[i], "link");
    return links > 0 && departures == links && arrivals == links && block->connection_count == 2 * links;
}

const char *shortened(Arena *arena, const char *text, size_t most)
{
    size_t characters = 0, cut = 0;
    for (size_t i = 0; text[i]; i++) {
        if (((unsigned char)text[i] & 0xC0) == 0x80)
            continue;
        if (++characters == most)
            cut = i;
        if (characters > most)
            return arena_format(arena, "%.*s…", (int)cut, text);
    }
    return text;
}

bool graphviz_is_built_in(Diagnostics *diagnostics)
{
#ifdef ORRERY_GRAPHVIZ
    (void)diagnostics;
    return true;
#else
    return report_error(diagnostics, CODE_MISSING_TOOL, (Place){0},
                        IS_IN_BROWSER
                            ? "drawing with Graphviz " NEEDS_NATIVE_PROGRAM
                            : "diagrams need Graphviz, and Orrery was built without it; install libgraphviz-dev and "
                              "graphviz, then run tools/quickstart");
#endif
}

#ifndef ORRERY_GRAPHVIZ
bool diagram_draw(Diagram *diagram, PictureFormat format, Text *bytes, Diagnostics *diagnostics)
{
    (void)diagram, (void)format, (void)bytes;
    return graphviz_is_built_in(diagnostics);
}
#endif
