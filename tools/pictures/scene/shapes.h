/* The symbols of doc/pictures.md, each about its centre and facing right. */
#ifndef SCENE_SHAPES_H
#define SCENE_SHAPES_H

#include "contour.h"

typedef enum {
    SHAPE_BLOCK,
    SHAPE_SOURCE,
    SHAPE_SINK,
    SHAPE_SERVER,
    SHAPE_QUEUE,
    SHAPE_STATION,
    SHAPE_ROUTER,
    SHAPE_SWITCH,
    SHAPE_DELAY,
    SHAPE_PLACE,
    SHAPE_TRANSITION,
    SHAPE_RESOURCE,
    SHAPE_ACTIVITY,
    SHAPE_MACHINE,
    /* No class can ask for the rest. */
    SHAPE_GALAXY,
    SHAPE_UNKNOWN,
    SHAPE_BAR, /* a transition that takes no time */
    SHAPE_PORT,
    SHAPE_STATE,
    SHAPE_LINK,  /* on the line between two routers */
    SHAPE_FRAME, /* round an opened galaxy or machine */
    SHAPE_KINDS
} ShapeKind;

extern const char *const shape_names[SHAPE_KINDS];

enum { SHAPE_HEIGHT = 40, TALL_HEIGHT = 60, SLOT_WIDTH = 10, CARD_STEP = 4 };

typedef struct {
    ShapeKind kind;
    Box box;         /* its sides lie on the grid */
    Contour outline; /* of all but the slots */
    Contour detail;  /* drawn over that, and not coloured by a load */
    Box slots;       /* of width 0 if it has none */
    Spots seats;     /* the centres of its servers; its load stands on the first */
    bool is_tall;    /* three wires meet each of its sides */
} Shape;

/* What a shape makes room for, if its kind can. */
typedef struct {
    double width;
    double servers;
    bool is_tall;
} ShapeNeeds;

/* `symbol` is a class's, and may be NULL. */
ShapeKind shape_of_symbol(const char *symbol, bool is_galaxy);
Shape shape_create(Arena *arena, ShapeKind kind, ShapeNeeds needs);
/* Where a line that comes from outside, against `outward`, and through `through` meets it. */
Spot shape_rim(const Shape *shape, Spot through, Spot outward);

#endif
