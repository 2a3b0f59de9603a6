#include "base/browser.h"
#include "load_scale.h"
#include "painters.h"

#include <ctype.h>

enum { TOOLTIP_VALUE_LENGTH = 60 };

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

static void learn_exports(DiagramSource *source)
{
    source->knows_exports = true;
    for (size_t i = 0; i < source->model->metrics.count; i++) {
        const MetricDefinition *metric = &source->model->metrics.items[i];
        if (!metric->from || !metric->block->parent)
            continue;
        const char *inner = arena_format(source->arena, "%s.%s", metric->block->path, metric->from);
        map_put(source->arena, &source->exports, inner,
                arena_format(source->arena, "%s.%s", metric->block->path, metric->name));
    }
}

double diagram_metric(DiagramSource *source, const Block *block, const char *name)
{
    const char *path = source->metric ? arena_format(source->arena, "%s.%s", block->path, name) : NULL;
    for (; path && block->parent; block = block->parent) {
        double value = source->metric(source->metric_context, path);
        if (!isnan(value) || !block->parent->parent)
            return value;
        if (!source->knows_exports)
            learn_exports(source);
        path = map_get(&source->exports, path);
    }
    return NAN;
}

const char *load_text(Arena *arena, double load)
{
    return arena_format(arena, "%.0f%%", 100 * load);
}

const char *block_tooltip(const Diagram *diagram, const Block *block)
{
    Text text = {diagram->source->arena};
    text_format(&text, "%s: %s", block->path, block->class_name);
    if (block->doc || block->class_doc)
        text_format(&text, "\n%s", block->doc ? block->doc : block->class_doc);
    double load = diagram_metric(diagram->source, block, "utilization");
    if (!isnan(load))
        text_format(&text, "\nutilization: %.1f%%", 100 * load);
    /* A page shows the parameters beside its diagrams. */
    for (size_t i = 0; !diagram->options.id_prefix && !diagram->options.is_class && i < block->setting_count; i++) {
        const char *line = setting_caption(text.arena, &block->settings[i], diagram->source->model->graph.time_unit,
                                           TOOLTIP_VALUE_LENGTH);
        if (line)
            text_format(&text, "\n%s", line);
    }
    return text_string(&text);
}

static void paint_legend(Drawing *drawing)
{
    enum { SWATCH = 24, GAP = 6 };
    Box bounds = drawing_bounds(drawing);
    DrawnElement *legend = draw_element(drawing, ELEMENT_NOTE, NULL, NULL);
    double width = text_width("Utilization", LETTERS_NAME);
    Spot at = {bounds.x, bounds.y + bounds.height + 26};
    draw_words(drawing, legend, lettering_around("Utilization", LETTERS_NAME, at), (Spot){width / 2, 0}, NULL);
    for (const LoadBand *band = load_bands; band < load_bands + LOAD_BANDS; band++) {
        at.x += width + 2 * GAP + SWATCH + GAP;
        width = text_width(band->name, LETTERS_CAPTION);
        draw_rectangle(drawing, legend, box_around((Spot){at.x - GAP - SWATCH / 2.0, at.y}, SWATCH, band->width + 1),
                       (Paint){band->colour});
        draw_words(drawing, legend, lettering_around(band->name, LETTERS_CAPTION, at), (Spot){width / 2, 0}, NULL);
    }
}

/* NULL after an error. */
static Draft *draft_of(DiagramSource *source, const Block *block, Diagnostics *diagnostics)
{
    Draft *draft = map_get(&source->drafts, block->path);
    if (draft)
        return draft;
    const Draft *outer = block->parent ? draft_of(source, block->parent, diagnostics) : NULL;
    const Block *own = outer ? block_child(&outer->instance->block, block->name) : NULL;
    if (outer && (!own || !((const Instance *)own)->class || !((const Instance *)own)->class->galaxy))
        report_error(diagnostics, CODE_UNKNOWN_BLOCK, block->place, "'%s' has no inside to draw", block->path);
    else if (outer || !block->parent)
        draft = outer ? draft_open(outer, own) : draft_load(source->arena, &source->model->options, "", diagnostics);
    if (draft)
        map_put(source->arena, &source->drafts, block->path, draft);
    return draft;
}

static bool paint(Diagram *diagram, Drawing *drawing, Diagnostics *diagnostics)
{
    const DiagramOptions *options = &diagram->options;
    diagram->is_network = options->depth == 1 &&
                          (block_is_network(options->root) || linked_routers(options->root) > MOST_ROUTERS_ON_A_SHEET);
    Draft *draft = diagram->is_network ? NULL : draft_of(diagram->source, options->root, diagnostics);
    if (diagram->is_network)
        paint_map(diagram, drawing);
    else if (draft)
        paint_scene(diagram, drawing,
                    scene_create(draft, &(SceneOptions){diagram->source->model, options->depth, options->is_class}));
    else
        return false;
    if (options->root->machine)
        paint_machine_title(diagram, drawing);
    if (diagram->has_loads && !options->id_prefix)
        paint_legend(drawing);
    return true;
}

bool diagram_draw(Diagram *diagram, PictureFormat format, Text *bytes, Diagnostics *diagnostics)
{
    Drawing drawing = {diagram->source->arena, diagram->options.id_prefix ? diagram->options.id_prefix : ""};
    if (!paint(diagram, &drawing, diagnostics))
        return false;
    if (format == PICTURE_PNG || format == PICTURE_PDF)
        return render_with_graphviz(&drawing, format, bytes, diagnostics);
    if (format == PICTURE_SVG)
        write_svg(&drawing, bytes);
    else
        write_dot(&drawing, true, bytes);
    return true;
}

#ifndef ORRERY_GRAPHVIZ
bool render_with_graphviz(const Drawing *drawing, PictureFormat format, Text *bytes, Diagnostics *diagnostics)
{
    (void)drawing, (void)format, (void)bytes;
    return report_error(diagnostics, CODE_MISSING_TOOL, (Place){0},
                        IS_IN_BROWSER
                            ? "a diagram as PNG or PDF, which Graphviz makes, " NEEDS_NATIVE_PROGRAM
                            : "a diagram as PNG or PDF needs Graphviz, and Orrery was built without it; write "
                              "SVG, or install libgraphviz-dev and graphviz, then run tools/quickstart");
}
#endif
