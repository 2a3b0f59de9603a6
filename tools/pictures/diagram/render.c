/* A diagram from start to finish: its defaults, its legend and its rendering. */
#include "documents/memory_stream.h"
#include "import/graphviz_lock.h"
#include "symbols.h"

#include <gvc.h>
#include <math.h>

/* Arial, Helvetica and Liberation Sans are equally wide, so an SVG keeps its layout wherever it is shown. */
#define FONT "Arial,Helvetica,sans-serif"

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

/* Graphviz's text plug-in keeps pointers into the first context, so a process has one and never frees it. The caller
 * holds the lock. */
static GVC_t *shared_context(void)
{
    static GVC_t *context;
    if (!context)
        context = gvContext();
    return context;
}

static void build_graph(Diagram *diagram)
{
    const DiagramOptions *options = &diagram->options;
    set_defaults(diagram->graph);
    draw_identify(diagram, diagram->graph);
    diagram->is_network = options->depth == 1 && block_is_network(options->root);
    (diagram->is_network ? draw_network : options->root->machine ? draw_machine : draw_blocks)(diagram);
    if (diagram->has_loads && !options->id_prefix)
        add_legend(diagram);
}

static void free_layout(void *diagram)
{
    gvFreeLayout(((Diagram *)diagram)->context, ((Diagram *)diagram)->graph);
}

static void restore_error_level(void *level)
{
    agseterr(*(agerrlevel_t *)level);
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
    DEFER(free_layout, diagram);
    leads_extend(diagram);
    return gvRender(diagram->context, diagram->graph, picture_extensions[format], stream) == 0;
}

static bool draw_under_lock(Diagram *diagram, PictureFormat format, FILE *stream)
{
    LOCK_GRAPHVIZ();
    agerrlevel_t level = agseterr(AGMAX); /* at which it prints nothing */
    DEFER(restore_error_level, &level);
    diagram->context = shared_context();
    diagram->graph = agopen("model", Agdirected, NULL);
    DEFER(draw_release, diagram->graph);
    build_graph(diagram);
    return format == PICTURE_DOT ? agwrite(diagram->graph, stream) == 0 : lay_out_and_render(diagram, format, stream);
}

bool diagram_draw(Diagram *diagram, PictureFormat format, Text *bytes, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    MemoryStream *picture = memory_stream_open(&scratch);
    bool done = draw_under_lock(diagram, format, picture->stream);
    diagram->graph = NULL;
    const MemoryFile *content = memory_stream_content(picture);
    if (done)
        text_append(bytes, content->bytes, content->size);
    const char *remedy = diagram->lacks_neato
                             ? "its neato plug-in (libgvplugin-neato-layout8 where that is offered, or else graphviz)"
                             : "its plug-ins (Debian: graphviz)";
    if (done && diagram->lacks_neato)
        report_warning(diagnostics, CODE_MISSING_TOOL, (Place){0}, "Graphviz could not place the nodes; install %s",
                       remedy);
    return done ||
           report_error(diagnostics, CODE_MISSING_TOOL, (Place){0},
                        "Graphviz could not draw the diagram as %s; install %s", picture_extensions[format], remedy);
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
