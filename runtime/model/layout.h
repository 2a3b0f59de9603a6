/* What <layout> holds: where a diagram puts blocks and wires. Nothing that is run reads it. */
#ifndef MODEL_LAYOUT_H
#define MODEL_LAYOUT_H

#include "model/xml.h"

enum { FARTHEST_COORDINATE = 1000000000 };

typedef struct {
    double x, y;
} LayoutPoint;

typedef VECTOR(LayoutPoint) LayoutPoints;

/* Checks the numbers of a <place> or <bends> that has its attributes. */
bool check_layout_entry(const XmlElement *element, Diagnostics *diagnostics);
/* Each takes an element that has passed that check. */
LayoutPoint layout_place(const XmlElement *place);
LayoutPoints layout_bends(Arena *arena, const XmlElement *bends);

#endif
