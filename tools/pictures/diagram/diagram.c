/* A diagram from start to finish: its defaults, its legend and its rendering. */
#include "symbols.h"

#include <gvc.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

/* Arial, Helvetica and Liberation Sans are equally wide, so an SVG keeps its layout wherever it is shown. */
#define FONT "Arial,Helvetica,sans-serif"

static const char *const extensions[] = {
    [PICTURE_DOT] = "dot", [PICTURE_SVG] = "svg", [PICTURE_PNG] = "png", [PICTURE_PDF] = "pdf"};

PictureFormat picture_format(const char *path)
{
    const char *dot = strrchr(path, '.');
    for (PictureFormat format = PICTURE_DOT; dot && format <= PICTURE_PDF; format++)
        if (strcasecmp(dot + 1, extensions[format]) == 0)
            return format;
    return dot && strcasecmp(dot, ".gv") == 0 ? PICTURE_DOT : PICTURE_NONE;
}

const Block *block_at(const Block *universe, const char *path)
{
    for (size_t i = 0; i < universe->child_count; i++) {
        const Block *child = universe->children[i];
        if (same(child->path, path))
            return child;
        if (starts_with(path, child->path) && path[strlen(child->path)] == '.')
            return block_at(child, path);
    }
    return NULL;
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

static void set_defaults(Agraph_t *graph)
{
    static const struct {
        int kind;
        char *name, *value;
    } defaults[] = {
        {AGRAPH, "fontname", FONT},       {AGRAPH, "fontcolor", INK}, {AGRAPH, "pad", "0.2"},
        {AGRAPH, "tooltip", " "},         {AGNODE, "fontname", FONT}, {AGNODE, "fontsize", "13"},
        {AGNODE, "fontcolor", INK},       {AGNODE, "color", INK},     {AGNODE, "penwidth", "1.3"},
        {AGNODE, "margin", "0"},          {AGEDGE, "fontname", FONT}, {AGEDGE, "fontsize", "10"},
        {AGEDGE, "fontcolor", FAINT_INK}, {AGEDGE, "color", INK},     {AGEDGE, "penwidth", "1.3"},
        {AGEDGE, "arrowsize", "0.7"},
    };
    for (size_t i = 0; i < COUNT_OF(defaults); i++)
        agattr(graph, defaults[i].kind, defaults[i].name, defaults[i].value);
}

static void add_legend(const Diagram *diagram)
{
    Text legend = {diagram->arena};
    text_add(&legend, "<TABLE BORDER=\"0\" CELLSPACING=\"2\"><TR><TD HEIGHT=\"8\"></TD></TR>"
                      "<TR><TD><B>Utilization  </B></TD>");
    for (const LoadBand *band = load_bands; band < load_bands + LOAD_BANDS; band++)
        text_format(&legend,
                    "<TD FIXEDSIZE=\"TRUE\" WIDTH=\"24\" HEIGHT=\"%.0f\" CELLPADDING=\"0\" BGCOLOR=\"%s\"></TD>"
                    "<TD>%s   </TD>",
                    band->width + 1, band->colour, band->name);
    text_add(&legend, "</TR></TABLE>");
    /* Declaring it anew would hand the legend on to the clusters. */
    draw_markup(diagram->graph, "label", text_string(&legend));
    draw_set(diagram->graph, "labelloc", "b");
    draw_number(diagram->graph, "fontsize", fmax(12, sqrt((double)agnnodes(diagram->graph)) * 0.8));
}

Graphviz *graphviz_open(void)
{
    return gvContext();
}

void graphviz_close(Graphviz *graphviz)
{
    gvFreeContext(graphviz);
}

Diagram diagram_create(Graphviz *graphviz, const DiagramOptions *options, Arena *arena)
{
    Diagram diagram = {arena, *options, .context = graphviz};
    diagram.graph = agopen("model", Agdirected, NULL);
    set_defaults(diagram.graph);
    draw_identify(&diagram, diagram.graph);
    diagram.is_network = options->depth == 1 && block_is_network(options->root);
    (diagram.is_network ? draw_network : draw_blocks)(&diagram);
    if (diagram.has_loads && !options->id_prefix)
        add_legend(&diagram);
    return diagram;
}

static bool lay_out_and_render(Diagram *diagram, PictureFormat format, FILE *stream)
{
    /* Twice the screen's resolution, for slides, within what a bitmap can hold. */
    if (format == PICTURE_PNG) {
        draw_set(diagram->graph, "dpi", "144");
        draw_set(diagram->graph, "size", "40,40");
    }
    leads_prepare(diagram);
    if (gvLayout(diagram->context, diagram->graph, diagram->is_network ? "nop2" : "dot") != 0) {
        diagram->lacks_neato = diagram->is_network;
        return false;
    }
    leads_extend(diagram);
    bool rendered = gvRender(diagram->context, diagram->graph, extensions[format], stream) == 0;
    gvFreeLayout(diagram->context, diagram->graph);
    return rendered;
}

bool diagram_render(Diagram *diagram, PictureFormat format, Text *bytes, Diagnostics *diagnostics)
{
    char *buffer = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&buffer, &length);
    if (!stream)
        escape(ESCAPE_OUT_OF_MEMORY);
    agerrlevel_t level = agseterr(AGMAX);
    bool done =
        format == PICTURE_DOT ? agwrite(diagram->graph, stream) == 0 : lay_out_and_render(diagram, format, stream);
    agseterr(level);
    done = fclose(stream) == 0 && done;
    if (done)
        text_append(bytes, buffer, length);
    free(buffer);
    const char *remedy = diagram->lacks_neato
                             ? "its neato plug-in (libgvplugin-neato-layout8 where that is offered, or else graphviz)"
                             : "its plug-ins (Debian: graphviz)";
    if (done && diagram->lacks_neato)
        report_warning(diagnostics, CODE_MISSING_TOOL, (Place){0}, "Graphviz could not place the nodes; install %s",
                       remedy);
    return done || report_error(diagnostics, CODE_MISSING_TOOL, (Place){0},
                                "Graphviz could not draw the diagram as %s; install %s", extensions[format], remedy);
}

void diagram_free(Diagram *diagram)
{
    agclose(diagram->graph);
}

#ifdef __SANITIZE_ADDRESS__
/* Graphviz and the font libraries beneath it keep some memory until the program ends. */
ORR_API const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libgvc.so\nleak:libgvplugin\nleak:libfontconfig.so\nleak:libglib-2.0.so\n";
}

ORR_API const char *__lsan_default_options(void);
const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
#endif
