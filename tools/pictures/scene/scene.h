/* A draft as it stands on the page: parts with their symbols and words, and lines between them. `orrery dot`, the
 * report and the Studio all show this one geometry. It depends only on the draft and on the places and bends that are
 * given, so a diagram stays as it is when the places that were chosen for it are stored. */
#ifndef SCENE_SCENE_H
#define SCENE_SCENE_H

#include "editing/draft.h"
#include "lettering.h"
#include "shapes.h"

typedef struct Scene Scene;

/* A port of a part. */
typedef struct {
    const char *port; /* NULL for the one pin of a galaxy's own port, and for those of a state */
    bool is_input, is_bus, is_optional;
    bool is_main; /* it is on the line of the flow; the others are on the underside */
    double x;     /* where a wire meets it, other things being equal */
    size_t wires;
} Pin;

/* A block, a stack, one of the galaxy's own ports, or a state. Its shape and words are about its centre. */
typedef struct ScenePart {
    const char *name;
    const DraftBlock *symbol;
    const char *title, *subtitle;
    Strings captions;
    Shape shape;
    VECTOR(Pin) pins;
    Letterings heading, footing; /* its words: those with its name, and those beneath it */
    Lettering load;              /* where its utilization stands; it has no text */
    double tokens;               /* of a Petri net's place, at the start */
    bool has_top_exit;           /* it is a branching whose words stand aside for a wire */
    bool is_start;               /* it is the state in which its machine starts */

    Spot at;
    Spot facing; /* a unit step in the direction in which jobs pass it */
    bool is_placed;
    bool has_lanes;                   /* it is a router with links that stand on straight lines */
    bool is_attached;                 /* it is wired to one such router, and to nothing else */
    struct SceneLine *lane[2];        /* of such a link: into it, and out of it. It goes where its routers take it */
    Scene *inside;                    /* of a frame: its states, about its centre; or its blocks, until they move out */
    const struct ScenePart *enclosed; /* the frame that it stands in, or NULL */
    size_t number;                    /* its place in whatever list is being worked on */
} ScenePart;

/* Where a wire meets a symbol. */
typedef struct {
    Spot at;
    Spot outward; /* a unit step away from the symbol */
    Spot lead;    /* the first point of the grid that is clear of it */
    int cost;     /* in steps of the grid: how much longer a wire would rather be than come here */
} Anchor;

typedef struct {
    ScenePart *part;
    const Pin *pin;
    const char *slot;  /* NULL, or "*" for several */
    const char *label; /* what is written on the wire at this end, or NULL */
    Anchor anchor;
} LineEnd;

typedef enum {
    LINE_WIRE,       /* right-angled */
    LINE_LANE,       /* straight, between a router and a link */
    LINE_STUB,       /* only its one end, where a block serves a whole network; its label names that block */
    LINE_TRANSITION, /* a curve, in many short segments */
} LineKind;

typedef struct SceneLine {
    const char *id;
    LineKind kind;
    LineEnd from, to;
    const XmlElement *element;
    bool is_signal;    /* it joins no main port, as from `idle` to `demand`; or it is a transition that stays */
    bool is_inhibitor; /* it keeps a Petri net's transition from firing, and ends in a ring */
    Strings words;     /* of a transition */
    Spots bends;       /* as given; the wire has them only if they still fit */
    Spots points;
    Letterings labels;
} SceneLine;

typedef VECTOR(ScenePart *) SceneParts;
typedef VECTOR(SceneLine *) SceneLines;

/* Parts and lines are in the order of the text. */
struct Scene {
    Arena *arena;
    const Draft *draft;
    SceneParts parts;
    SceneLines lines;
    SceneParts frames; /* of opened galaxies, outermost first; their blocks are among the parts */
};

typedef struct {
    const Model *model; /* which tells what the insides of galaxies need; may be NULL */
    size_t depth;       /* 2 opens the blocks that are galaxies or machines, 3 theirs, and so on */
    bool is_class;      /* expressions stand in place of values */
    bool is_afresh;     /* the <layout> is ignored */
    Map places, bends;  /* laid over the <layout>: a Spot by a part's name, Spots by a line's id */
} SceneOptions;

Scene *scene_create(Draft *draft, const SceneOptions *options);

enum { MOST_BOXES = 3, START_MARK = 34 };

/* What wires avoid, on the page: its symbol, and then its words. Gives their number. */
size_t part_boxes(const ScenePart *part, Box boxes[MOST_BOXES]);
Box part_extent(const ScenePart *part);
Box scene_extent(const Scene *scene);

static inline bool part_is_stack(const ScenePart *part)
{
    return part->symbol->count > 1;
}

/* It stands for an array without blocks. */
static inline bool part_is_absent(const ScenePart *part)
{
    return part->symbol->count && !part->symbol->blocks[0]->array && xml_attribute(part->symbol->element, "count");
}

/* Wires meet it on any side, and its words go wherever there is room. */
static inline bool part_stands_free(const ScenePart *part)
{
    return part->has_lanes || part->is_attached;
}

/* The end at which a stub is drawn. */
static inline LineEnd *stub_end(SceneLine *line)
{
    return line->from.label ? &line->from : &line->to;
}

static inline bool part_is_carried(const ScenePart *part)
{
    return part->lane[0] != NULL;
}

#endif
