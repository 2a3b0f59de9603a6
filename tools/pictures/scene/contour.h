/* What a pen draws: straight and cubic pieces, as in SVG's path data. */
#ifndef SCENE_CONTOUR_H
#define SCENE_CONTOUR_H

#include "base/text.h"
#include "plane.h"

typedef struct {
    char verb; /* 'M', 'L', 'C' or 'Z' */
    Spot to;
    Spot pull[2]; /* of a 'C' */
} Stroke;

typedef VECTOR(Stroke) Contour;

/* Each adds a piece of its own. */
void contour_line(Arena *arena, Contour *contour, Spot from, Spot to);
void contour_polygon(Arena *arena, Contour *contour, const Spot *corners, size_t count);
#define CONTOUR_POLYGON(arena, contour, ...) \
    contour_polygon(arena, contour, (Spot[]){__VA_ARGS__}, COUNT_OF(((Spot[]){__VA_ARGS__})))
/* Its corners are quarters of an ellipse with these radii, which may be 0. */
void contour_box(Arena *arena, Contour *contour, Box box, Spot radii);
void contour_ellipse(Arena *arena, Contour *contour, Box box);
/* A line through the points, with rounded corners. */
void contour_through(Arena *arena, Contour *contour, Spots points);

/* A copy whose x axis points along `across`, which is of length 1, and whose origin is at `shift`. A copy that points
 * left is a mirror image. */
Contour contour_placed(Arena *arena, Contour contour, Spot across, Spot shift);
/* The point on a cubic curve. */
Spot cubic_at(Spot from, const Spot pull[2], Spot to, double share);
/* How far a ray from `from` goes until it meets the contour; INFINITY if it never does. */
double contour_reach(Contour contour, Spot from, Spot heading);
/* SVG's path data. */
const char *contour_text(Arena *arena, Contour contour);
/* To a tenth. */
void add_coordinate(Text *text, double number);

#endif
