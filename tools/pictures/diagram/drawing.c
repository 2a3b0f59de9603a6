#include "drawing.h"

enum { MARGIN = 14, ARROW_LENGTH = 8 };

const ElementKind drawing_order[] = {ELEMENT_CLUSTER, ELEMENT_EDGE, ELEMENT_NODE, ELEMENT_NOTE};

DrawnElement *draw_element(Drawing *drawing, ElementKind kind, const char *name, const char *tooltip)
{
    static const char *const stems[] = {"block", "wire", "galaxy", "note"};
    DrawnElement *element = ARENA_NEW(drawing->arena, DrawnElement, 1);
    PUSH(drawing->arena, drawing->elements, element);
    *element = (DrawnElement){
        kind, arena_format(drawing->arena, "%s%s%zu", drawing->id_prefix, stems[kind], drawing->elements.count), name,
        tooltip};
    return element;
}

void draw_contour(const Drawing *drawing, DrawnElement *element, Contour contour, Paint paint)
{
    if (contour.count)
        PUSH(drawing->arena, element->marks, (Mark){paint, contour});
}

void draw_polygon(const Drawing *drawing, DrawnElement *element, Contour corners, Paint paint)
{
    PUSH(drawing->arena, element->marks, (Mark){paint, corners, .is_polygon = true});
}

void draw_rectangle(const Drawing *drawing, DrawnElement *element, Box box, Paint paint)
{
    Contour corners = {0};
    contour_box(drawing->arena, &corners, box, (Spot){0, 0});
    draw_polygon(drawing, element, corners, paint);
}

void draw_disc(const Drawing *drawing, DrawnElement *element, Box box, Paint paint)
{
    Contour rim = {0};
    contour_ellipse(drawing->arena, &rim, box);
    draw_contour(drawing, element, rim, paint);
}

void draw_words(const Drawing *drawing, DrawnElement *element, Lettering lettering, Spot shift, const char *colour)
{
    lettering.at = plus(lettering.at, shift);
    colour = colour ? colour : typefaces[lettering.style].is_faint ? FAINT_INK : INK;
    if (*lettering.text)
        PUSH(drawing->arena, element->marks, (Mark){{colour}, .lettering = lettering});
}

void draw_line(const Drawing *drawing, DrawnElement *element, Spots points, Paint paint)
{
    Contour line = {0};
    contour_through(drawing->arena, &line, points);
    draw_contour(drawing, element, line, paint);
}

void draw_arrow(const Drawing *drawing, DrawnElement *element, Spots points, Paint paint)
{
    Spot tip = points.items[points.count - 1], before = points.items[points.count - 2];
    double growth = fmax(0, paint.width - 1.6), length = ARROW_LENGTH + growth;
    Spot base = towards(tip, before, length), aside = scaled(left_of(heading_of(base, tip)), 3.2 + 0.7 * growth);
    points.items = arena_copy(drawing->arena, points.items, points.count, sizeof *points.items);
    points.items[points.count - 1] = towards(tip, before, fmin(length - 1, distance_between(tip, before)));
    draw_line(drawing, element, points, paint);
    Contour head = {0};
    CONTOUR_POLYGON(drawing->arena, &head, tip, plus(base, aside), minus(base, aside));
    draw_polygon(drawing, element, head, (Paint){paint.stroke});
}

Box drawing_bounds(const Drawing *drawing)
{
    Box bounds = NO_BOX;
    for (size_t i = 0; i < drawing->elements.count; i++) {
        const DrawnElement *element = drawing->elements.items[i];
        for (size_t k = 0; k < element->marks.count; k++) {
            const Mark *mark = &element->marks.items[k];
            if (mark->lettering.text)
                bounds = box_union(bounds, lettering_box(mark->lettering));
            for (size_t stroke = 0; stroke < mark->contour.count; stroke++)
                bounds = box_union(bounds, box_around(mark->contour.items[stroke].to, 0, 0));
        }
    }
    return bounds.width < 0 ? (Box){0} : bounds;
}

Box drawing_page(const Drawing *drawing)
{
    Box page = box_grown(drawing_bounds(drawing), MARGIN);
    return (Box){floor(page.x), floor(page.y), ceil(page.width), ceil(page.height)};
}
