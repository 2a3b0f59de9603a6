/* A picture as a list of marks, which is written as SVG, or as DOT for Graphviz to render. Lengths are in points. */
#ifndef DIAGRAM_DRAWING_H
#define DIAGRAM_DRAWING_H

#include "pictures/scene/contour.h"
#include "pictures/scene/lettering.h"

#define INK "#1f2933"
#define FAINT_INK "#616e7c"
#define PAPER "#eef3f8"
#define WHITE "white"

/* A colour may be NULL. */
typedef struct {
    const char *fill, *stroke;
    double width;
    bool is_dashed;
} Paint;

/* A contour, or else words in the colour of the fill. */
typedef struct {
    Paint paint;
    Contour contour;
    bool is_polygon;
    Lettering lettering;
} Mark;

/* The report's script knows an element by its id, and by these as its class. */
typedef enum { ELEMENT_NODE, ELEMENT_EDGE, ELEMENT_CLUSTER, ELEMENT_NOTE } ElementKind;

typedef struct DrawnElement {
    ElementKind kind;
    const char *id, *name, *tooltip; /* the last two may be NULL */
    VECTOR(Mark) marks;
    Box box;                              /* of a node's symbol */
    const struct DrawnElement *from, *to; /* of an edge between two nodes */
    Spots points;                         /* the same */
} DrawnElement;

/* Start with (Drawing){arena, prefix}. */
typedef struct {
    Arena *arena;
    const char *id_prefix;
    VECTOR(DrawnElement *) elements;
} Drawing;

/* Later ones of a kind lie on top. Edges lie beneath nodes. */
DrawnElement *draw_element(Drawing *drawing, ElementKind kind, const char *name, const char *tooltip);
void draw_contour(const Drawing *drawing, DrawnElement *element, Contour contour, Paint paint);
void draw_polygon(const Drawing *drawing, DrawnElement *element, Contour corners, Paint paint);
void draw_rectangle(const Drawing *drawing, DrawnElement *element, Box box, Paint paint);
void draw_disc(const Drawing *drawing, DrawnElement *element, Box box, Paint paint);
/* With a NULL colour, in that of their style. */
void draw_words(const Drawing *drawing, DrawnElement *element, Lettering lettering, Spot shift, const char *colour);
/* A line with rounded corners that ends in an arrow's head, which grows with its width. */
void draw_arrow(const Drawing *drawing, DrawnElement *element, Spots points, Paint paint);
void draw_line(const Drawing *drawing, DrawnElement *element, Spots points, Paint paint);
/* Of all its marks. */
Box drawing_bounds(const Drawing *drawing);
/* Those with a margin, in whole points. */
Box drawing_page(const Drawing *drawing);

/* The kinds from the bottom to the top. */
extern const ElementKind drawing_order[4];

void write_svg(const Drawing *drawing, Text *svg);
/* The picture is the graph's background. With `has_structure` its nodes and edges stand invisibly at their places;
 * otherwise one node fills the page, which is quicker to render. */
void write_dot(const Drawing *drawing, bool has_structure, Text *dot);

#endif
