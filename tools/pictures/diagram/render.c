/* Has Graphviz turn a drawing into PNG or PDF. */
#include "documents/memory_stream.h"
#include "import/graphviz_lock.h"
#include "painters.h"

#include <gvc.h>

/* In points. Cairo aborts on coordinates of some millions. */
enum { LARGEST_PAGE = 1000000 };

/* Graphviz's text plug-in keeps pointers into the first context, so a process has one and never frees it. The caller
 * holds the lock. */
static GVC_t *shared_context(void)
{
    static GVC_t *context;
    if (!context)
        context = gvContext();
    return context;
}

static void close_graph(void *graph)
{
    agclose(graph);
}

static void free_layout(void *graph)
{
    gvFreeLayout(shared_context(), graph);
}

static void restore_error_level(void *level)
{
    agseterr(*(agerrlevel_t *)level);
}

static bool render(const char *dot, PictureFormat format, FILE *stream)
{
    LOCK_GRAPHVIZ();
    agerrlevel_t level = agseterr(AGMAX); /* at which it prints nothing */
    DEFER(restore_error_level, &level);
    GVC_t *context = shared_context();
    Agraph_t *graph = agmemread(dot);
    if (!graph)
        return false;
    DEFER(close_graph, graph);
    /* Twice the screen's resolution, for slides, within what a bitmap can hold. */
    if (format == PICTURE_PNG) {
        agsafeset(graph, "dpi", "144", "");
        agsafeset(graph, "size", "40,40", "");
    }
    if (gvLayout(context, graph, "nop2") != 0)
        return false;
    DEFER(free_layout, graph);
    return gvRender(context, graph, picture_extensions[format], stream) == 0;
}

bool render_with_graphviz(const Drawing *drawing, PictureFormat format, Text *bytes, Diagnostics *diagnostics)
{
    Box page = drawing_page(drawing);
    if (fmax(page.width, page.height) > LARGEST_PAGE)
        return report_error(diagnostics, CODE_OVER_LIMIT, (Place){0},
                            "the diagram is %.0f by %.0f points, and the limit for PNG and PDF is %d; write SVG",
                            page.width, page.height, LARGEST_PAGE);
    SCRATCH_ARENA(scratch);
    Text dot = {&scratch};
    write_dot(drawing, false, &dot);
    MemoryStream *picture = memory_stream_open(&scratch);
    if (!render(text_string(&dot), format, picture->stream))
        return report_error(diagnostics, CODE_MISSING_TOOL, (Place){0},
                            "Graphviz could not draw the diagram as %s; write SVG, or install its plug-ins, neato "
                            "among them (libgvplugin-neato-layout8 where that is offered, and graphviz)",
                            picture_extensions[format]);
    const MemoryFile *content = memory_stream_content(picture);
    text_append(bytes, content->bytes, content->size);
    return true;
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
