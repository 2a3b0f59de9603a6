/* A drawing as DOT. Its marks are operations of xdot, in which y grows upwards. */
#include "base/map.h"
#include "documents/utf8.h"
#include "drawing.h"

enum { POINTS_PER_INCH = 72 };

typedef struct {
    Text *dot;
    Box page;
    Map names; /* by id */
} DotWriter;

static void add_spot(const DotWriter *writer, Spot spot, const char *separator)
{
    add_coordinate(writer->dot, spot.x - writer->page.x);
    text_add(writer->dot, separator);
    add_coordinate(writer->dot, writer->page.y + writer->page.height - spot.y);
}

/* ---- The background ---- */

static void add_counted(Text *dot, const char *operation, const char *text)
{
    text_format(dot, "%s %zu -%s ", operation, strlen(text), text);
}

/* DOT reads \" as a quote and leaves other backslashes alone, so one before a quote gets a space after it. */
static void add_words(const DotWriter *writer, const Mark *mark)
{
    const Typeface *face = &typefaces[mark->lettering.style];
    Text quoted = {writer->dot->arena};
    size_t length = 0;
    for (const char *at = utf8_printable(quoted.arena, mark->lettering.text); *at; at++) {
        bool needs_space = *at == '\\' && at[1] == '"';
        text_format(&quoted, "%s%c%s", *at == '"' ? "\\" : "", *at, needs_space ? " " : "");
        length += needs_space ? 2 : 1;
    }
    add_counted(writer->dot, arena_format(quoted.arena, "F %.0f", face->size),
                face->is_bold     ? "Arial Bold"
                : face->is_italic ? "Arial Italic"
                                  : "Arial");
    add_counted(writer->dot, "c", mark->paint.fill);
    text_add(writer->dot, "T ");
    add_spot(writer, mark->lettering.at, " ");
    text_format(writer->dot, " 0 %.0f %zu -%s ", lettering_box(mark->lettering).width, length, text_string(&quoted));
}

/* As one curve, in which a straight piece has its ends for its pulls. */
static void add_piece(const DotWriter *writer, const Stroke *strokes, size_t count, bool is_filled)
{
    text_format(writer->dot, "%c %zu ", is_filled ? 'b' : 'B', 3 * count - 2);
    add_spot(writer, strokes[0].to, " ");
    for (const Stroke *stroke = strokes + 1; stroke < strokes + count; stroke++) {
        bool is_curved = stroke->verb == 'C';
        const Spot spots[] = {is_curved ? stroke->pull[0] : stroke[-1].to, is_curved ? stroke->pull[1] : stroke->to,
                              stroke->to};
        for (size_t i = 0; i < COUNT_OF(spots); i++) {
            text_add(writer->dot, " ");
            add_spot(writer, spots[i], " ");
        }
    }
    text_add(writer->dot, " ");
}

static void add_shape(const DotWriter *writer, const Mark *mark)
{
    const Paint *paint = &mark->paint;
    Contour contour = mark->contour;
    if (!paint->fill && !paint->stroke)
        return;
    add_counted(writer->dot, "c", paint->stroke ? paint->stroke : "#ffffff00");
    if (paint->fill)
        add_counted(writer->dot, "C", paint->fill);
    add_counted(writer->dot, "S", arena_format(writer->dot->arena, "setlinewidth(%.1f)", paint->width));
    add_counted(writer->dot, "S", paint->is_dashed ? "dashed" : "solid");
    for (size_t first = 0, end = 1; first < contour.count; first = end++) {
        while (end < contour.count && contour.items[end].verb != 'M')
            end++;
        add_piece(writer, &contour.items[first], end - first, paint->fill != NULL);
    }
}

static void add_background(const DotWriter *writer, const Drawing *drawing)
{
    text_add(writer->dot, "\t_background=\"");
    for (size_t layer = 0; layer < COUNT_OF(drawing_order); layer++) {
        for (size_t i = 0; i < drawing->elements.count; i++) {
            const DrawnElement *element = drawing->elements.items[i];
            for (size_t k = 0; element->kind == drawing_order[layer] && k < element->marks.count; k++) {
                (element->marks.items[k].lettering.text ? add_words : add_shape)(writer, &element->marks.items[k]);
                text_add(writer->dot, "\\\n");
            }
        }
    }
    text_add(writer->dot, "\";\n");
}

/* ---- Nodes and edges ---- */

static void add_plain(Text *dot, const char *text)
{
    for (text = utf8_printable(dot->arena, text); *text; text++)
        text_format(dot, "%s%c%s", strchr("\\\"", *text) ? "\\" : "", *text, *text == '&' ? "amp;" : "");
}

static void add_label(Text *dot, const DrawnElement *element)
{
    text_add(dot, "label=\"");
    for (size_t i = 0, lines = 0; i < element->marks.count; i++) {
        if (element->marks.items[i].lettering.text) {
            text_add(dot, lines++ ? "\\n" : "");
            add_plain(dot, element->marks.items[i].lettering.text);
        }
    }
    text_add(dot, "\", tooltip=\"");
    add_plain(dot, element->tooltip ? element->tooltip : "");
    text_add(dot, "\"");
}

/* It is named after its block if DOT can hold that as it is. */
static void add_node(DotWriter *writer, const DrawnElement *node)
{
    Arena *arena = writer->dot->arena;
    const char *name = strpbrk(node->name, "\\\"&<>%#\n") ? arena_format(arena, "#%s", node->id) : node->name;
    map_put(arena, &writer->names, node->id, (void *)name);
    text_format(writer->dot, "\t\"%s\" [pos=\"", name);
    add_spot(writer, box_centre(node->box), ",");
    text_format(writer->dot, "\", width=%.3f, height=%.3f, ", node->box.width / POINTS_PER_INCH,
                node->box.height / POINTS_PER_INCH);
    add_label(writer->dot, node);
    text_add(writer->dot, "];\n");
}

static void add_edge(const DotWriter *writer, const DrawnElement *edge)
{
    text_format(writer->dot, "\t\"%s\" -> \"%s\" [pos=\"", (const char *)map_get(&writer->names, edge->from->id),
                (const char *)map_get(&writer->names, edge->to->id));
    for (size_t i = 1; i + 1 < 3 * edge->points.count; i++) {
        text_add(writer->dot, i > 1 ? " " : "");
        add_spot(writer, edge->points.items[i / 3], ",");
    }
    text_add(writer->dot, "\", lp=\"");
    add_spot(writer, box_centre(bounds_of_spots(edge->points)), ",");
    text_add(writer->dot, "\", ");
    add_label(writer->dot, edge);
    text_add(writer->dot, "];\n");
}

void write_dot(const Drawing *drawing, bool has_structure, Text *dot)
{
    DotWriter writer = {dot, drawing_page(drawing)};
    text_format(dot,
                "digraph model {\n\tlayout=nop2;\n\toverlap=true;\n\tpad=%s;\n\tbb=\"0,0,%.0f,%.0f\";\n"
                "\tnode [shape=box, style=invis, fixedsize=shape];\n\tedge [style=invis];\n",
                has_structure ? "0.2" : "0", writer.page.width, writer.page.height);
    if (!has_structure)
        text_format(dot, "\tpage [label=\"\", pos=\"%.1f,%.1f\", width=%.4f, height=%.4f];\n", writer.page.width / 2,
                    writer.page.height / 2, writer.page.width / POINTS_PER_INCH, writer.page.height / POINTS_PER_INCH);
    for (size_t i = 0; has_structure && i < drawing->elements.count; i++)
        if (drawing->elements.items[i]->box.width > 0)
            add_node(&writer, drawing->elements.items[i]);
    for (size_t i = 0; has_structure && i < drawing->elements.count; i++)
        if (drawing->elements.items[i]->from)
            add_edge(&writer, drawing->elements.items[i]);
    add_background(&writer, drawing);
    text_add(dot, "}\n");
}
