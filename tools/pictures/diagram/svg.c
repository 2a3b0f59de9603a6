/* A drawing as SVG. It has attributes and no styles, which more programs understand. */
#include "documents/utf8.h"
#include "drawing.h"

static void add_escaped(Text *svg, const char *text)
{
    static const char special[] = "&<>\"", *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;"};
    for (text = utf8_printable(svg->arena, text); *text; text++) {
        const char *found = strchr(special, *text);
        if (found)
            text_add(svg, entities[found - special]);
        else
            text_append(svg, text, 1);
    }
}

static void add_number(Text *svg, const char *name, double number)
{
    text_format(svg, " %s=\"", name);
    add_coordinate(svg, number);
    text_add(svg, "\"");
}

static void add_words(Text *svg, const Mark *mark)
{
    const Typeface *face = &typefaces[mark->lettering.style];
    text_add(svg, "<text");
    add_number(svg, "x", mark->lettering.at.x);
    add_number(svg, "y", mark->lettering.at.y);
    add_number(svg, "font-size", face->size);
    text_format(svg, "%s%s fill=\"%s\">", face->is_bold ? " font-weight=\"bold\"" : "",
                face->is_italic ? " font-style=\"italic\"" : "", mark->paint.fill);
    add_escaped(svg, mark->lettering.text);
    text_add(svg, "</text>\n");
}

static void add_shape(Text *svg, const Mark *mark)
{
    const Paint *paint = &mark->paint;
    text_format(svg, "<%s fill=\"%s\" stroke=\"%s\"%s", mark->is_polygon ? "polygon" : "path",
                paint->fill ? paint->fill : "none", paint->stroke ? paint->stroke : "none",
                paint->is_dashed ? " stroke-dasharray=\"5 3\"" : "");
    if (paint->stroke)
        add_number(svg, "stroke-width", paint->width);
    text_add(svg, mark->is_polygon ? " points=\"" : " d=\"");
    for (size_t i = 0; mark->is_polygon && i + 1 < mark->contour.count; i++) {
        text_add(svg, i ? " " : "");
        add_coordinate(svg, mark->contour.items[i].to.x);
        text_add(svg, ",");
        add_coordinate(svg, mark->contour.items[i].to.y);
    }
    text_format(svg, "%s\"/>\n", mark->is_polygon ? "" : contour_text(svg->arena, mark->contour));
}

static void add_element(Text *svg, const DrawnElement *element)
{
    static const char *const classes[] = {"node", "edge", "cluster", "note"};
    text_format(svg, "<g id=\"%s\" class=\"%s\">", element->id, classes[element->kind]);
    if (element->tooltip) {
        text_add(svg, "<a xlink:title=\"");
        for (const char *line = element->tooltip; *line;) {
            size_t length = strcspn(line, "\n");
            add_escaped(svg, arena_substring(svg->arena, line, length));
            text_add(svg, line[length] ? "&#10;" : "");
            line += length + (line[length] != '\0');
        }
        text_add(svg, "\">");
    }
    text_add(svg, "\n");
    for (size_t i = 0; i < element->marks.count; i++)
        (element->marks.items[i].lettering.text ? add_words : add_shape)(svg, &element->marks.items[i]);
    text_add(svg, element->tooltip ? "</a></g>\n" : "</g>\n");
}

void write_svg(const Drawing *drawing, Text *svg)
{
    Box page = drawing_page(drawing);
    text_format(
        svg,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg width=\"%.0fpt\" height=\"%.0fpt\" viewBox=\"0 0 %.0f "
        "%.0f\" xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\">\n",
        page.width, page.height, page.width, page.height);
    text_format(svg,
                "<g id=\"%sgalaxy0\" class=\"graph\" transform=\"translate(%.0f %.0f)\" text-anchor=\"middle\" "
                "font-family=\"Arial,Helvetica,sans-serif\" stroke-linejoin=\"round\">\n"
                "<rect x=\"%.0f\" y=\"%.0f\" width=\"%.0f\" height=\"%.0f\" fill=\"white\"/>\n",
                drawing->id_prefix, 0 - page.x, 0 - page.y, page.x, page.y, page.width, page.height);
    for (size_t layer = 0; layer < COUNT_OF(drawing_order); layer++)
        for (size_t i = 0; i < drawing->elements.count; i++)
            if (drawing->elements.items[i]->kind == drawing_order[layer])
                add_element(svg, drawing->elements.items[i]);
    text_add(svg, "</g>\n</svg>\n");
}
