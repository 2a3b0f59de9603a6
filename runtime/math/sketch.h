/* The few points that show a distribution's shape. */
#ifndef MATH_SKETCH_H
#define MATH_SKETCH_H

#include "math/distribution.h"

typedef struct {
    double x, y;
} SketchPoint;

typedef VECTOR(SketchPoint) SketchPoints;

/* The atoms, the area under the density, `below` and `above` add up to 1. */
typedef struct {
    double from, to;      /* the bulk of the law, with its mean */
    double below, above;  /* the probabilities of what is left out */
    SketchPoints atoms;   /* values with their probabilities */
    SketchPoints density; /* the middles of equal bins between `from` and `to`, with the mean density in each */
} Sketch;

/* A law with more values than can be told apart is given as a density. One that is never finite has no points. */
Sketch sketch_of(Arena *arena, const Distribution *law);

#endif
