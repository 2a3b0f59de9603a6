#include "model/layout.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>

/* Moves past the number and the spaces after it. */
static bool read_coordinate(const char **text, double *number)
{
    char *end = NULL;
    *number = strtod(*text, &end);
    bool is_read = end != *text && fabs(*number) <= FARTHEST_COORDINATE;
    *text = end + strspn(end, " ");
    return is_read;
}

static bool read_points(Arena *arena, const char *text, LayoutPoints *points)
{
    for (text += strspn(text, " "); *text;) {
        LayoutPoint point;
        if (!read_coordinate(&text, &point.x) || *text++ != ',' || !read_coordinate(&text, &point.y))
            return false;
        PUSH(arena, *points, point);
    }
    return true;
}

static bool check_coordinate(const XmlAttribute *attribute, Diagnostics *diagnostics)
{
    const char *text = attribute->value;
    return (read_coordinate(&text, &(double){0}) && !*text) ||
           report_error(diagnostics, CODE_WRONG_TYPE, attribute->place,
                        "'%s' of <place> must be a plain number such as 160, not '%.40s'", attribute->name,
                        attribute->value);
}

bool check_layout_entry(const XmlElement *element, Diagnostics *diagnostics)
{
    if (same(element->name, "place"))
        return check_coordinate(xml_attribute(element, "x"), diagnostics) &&
               check_coordinate(xml_attribute(element, "y"), diagnostics);
    SCRATCH_ARENA(scratch);
    const XmlAttribute *at = xml_attribute(element, "at");
    return read_points(&scratch, at->value, &(LayoutPoints){0}) ||
           report_error(diagnostics, CODE_WRONG_TYPE, at->place,
                        "'at' of <bends> must list corners as in \"120,40 120,80\", not '%.40s'", at->value);
}

LayoutPoint layout_place(const XmlElement *place)
{
    return (LayoutPoint){strtod(xml_value(place, "x"), NULL), strtod(xml_value(place, "y"), NULL)};
}

LayoutPoints layout_bends(Arena *arena, const XmlElement *bends)
{
    LayoutPoints points = {0};
    read_points(arena, xml_value(bends, "at"), &points);
    return points;
}
