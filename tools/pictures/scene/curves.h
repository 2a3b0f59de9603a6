/* The curves of a state diagram, as many short segments from the rim of one state to that of the next. */
#ifndef SCENE_CURVES_H
#define SCENE_CURVES_H

#include "plane.h"

enum { CURVE_SEGMENTS = 24 };

typedef struct {
    Spot points[CURVE_SEGMENTS + 1];
    size_t count;
} WireCurve;

/* It bows to the left by about three quarters of `bow`. */
WireCurve curve_between(Box from, Box to, double bow);
/* It points away from the state, by eighths of a turn clockwise from the right, and runs clockwise. */
WireCurve curve_round(Box state, int eighths, double reach);

#endif
