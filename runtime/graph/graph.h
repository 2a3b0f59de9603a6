/* An elaborated model: the tree of blocks, and the stars and wires that it flattens to. Runs only read it. */
#ifndef GRAPH_GRAPH_H
#define GRAPH_GRAPH_H

#include "base/diagnostics.h"
#include "expr/value.h"
#include "graph/registry.h"

#include <orrery/wiring.h>

typedef struct OrrBlock Block;

/* A parameter's value, which has been checked against its declaration. */
typedef struct {
    const char *name;
    Value value;
    Place place;       /* where it was written; for a default, the block's place */
    bool is_default;   /* the model does not set it */
    uint32_t timeline; /* among the graph's, from 1; 0 if it keeps its value all through a run */
} Setting;

typedef struct {
    const char *name;
    bool is_input, is_bus;
    bool optional;
    size_t width;              /* 1 unless it is a bus */
    const char *const *labels; /* of a bus, as in OrrBus */
    size_t wires_in;           /* of a star's input */
} Port;

typedef struct {
    const Block *block;
    uint32_t port; /* among the block's ports */
    uint32_t slot;
} Endpoint;

/* In a galaxy's own list, an end is a child's port or the galaxy's own. In the graph's, both are stars'. */
typedef struct {
    Endpoint from, to;
    bool is_inner; /* it never leaves a fused galaxy */
} Connection;

struct OrrBlock {
    const char *name;  /* "desk[3]" */
    const char *path;  /* "shop.desk[3]"; "" for the universe */
    const char *array; /* "desk" for an element of an array, otherwise NULL */
    const char *class_name;
    const char *doc, *class_doc; /* either may be NULL */
    const char *symbol, *role;   /* as in OrrStarClass */
    Place place;
    const Block *parent;

    /* As the model declares them; a replaced galaxy keeps its own. Inputs come first. */
    const Setting *settings;
    size_t setting_count;
    const Port *ports;
    size_t port_count;

    /* A galaxy as drawn. */
    const Block *const *children; /* in order of name */
    size_t child_count;
    const Connection *connections;
    size_t connection_count;

    /* A star, or a galaxy that a star stands in for. */
    const OrrStarClass *star;
    const Setting *star_settings;       /* one for each of star->params */
    const struct StateMachine *machine; /* if its class is one */
    const struct LoadedLog *log;        /* if it reads one */
    size_t index;                       /* among the graph's stars */
    const Connection *wires;            /* those that leave it, in order of port and slot */
    size_t wire_count;
    const struct ReadLevel *read_levels; /* a list of those of its own that formulas read */

    /* It has a simulation alternative, used or not. Fingerprints do not look inside it, so they agree either way. */
    bool has_twin;
    bool has_coarse_times; /* the loader has warned that the tick is too coarse for one of its parameters */
    /* It is drawn in place of its twin, or lies inside a galaxy that is: see kernel/fused.h. */
    bool is_fused;
};

typedef struct {
    const char *name;
    VECTOR(const char *) symbols; /* in order of name, after "" */
} SymbolFamily;

/* The words of a job in which one galaxy keeps its own fields. */
typedef struct {
    const Block *owner;
    size_t first, count;
    size_t turn; /* its number among the elements of a long array, which share them and one word more; or else 0 */
} FieldSet;

typedef struct {
    const char *name;
    const FieldSet *set;
    size_t index; /* within the set */
} LocalField;

typedef struct {
    const Block *universe;
    const OrrRegistry *registry;
    VECTOR(const Block *) stars; /* in order of path */
    const size_t *ranks;         /* each star's place in the order of delivery */
    VECTOR(SymbolFamily) families;
    VECTOR(LocalField) local_fields;
    size_t field_words;                    /* of a job: those of the family "field", and then the galaxies' own */
    VECTOR(struct Percentile) percentiles; /* that each block with some is to add, in ascending order */
    VECTOR(struct Timeline *) timelines;   /* see graph/timeline.h */
    OrrMethod method;
    bool has_resolution; /* the model sets the tick; otherwise the stop does */
    double ticks_per_second;
    const char *time_unit;   /* in which tables and pictures give times; NULL if the model names none */
    double slot;             /* TFA's, in seconds; NaN if the model gives none */
    double measured_seconds; /* from the warm-up to the stop */
    double stop_seconds;     /* NaN if the model gives none */
} Graph;

/* Works out `ranks`. A loop with no delay in it is an error. */
bool graph_order(Graph *graph, Arena *arena, Diagnostics *diagnostics);
/* The number of a symbol; 0 if there is none of that name. */
uint32_t graph_symbol(const Graph *graph, const char *family, const char *name);
const SymbolFamily *graph_family(const Graph *graph, const char *family);
OrrTime graph_ticks(const Graph *graph, double seconds);
/* For a message: "%g s", or the same in the model's unit of time. */
QuantityText graph_time_text(const Graph *graph, double seconds);

/* They are numbered from 1. */
static inline const LocalField *graph_local_field(const Graph *graph, size_t number)
{
    return &graph->local_fields.items[number - 1];
}

/* The nearest whole tick, or ORR_NEVER with its sign. */
static inline OrrTime ticks_from(double exact)
{
    if (exact < 0)
        return exact > -0x1p63 ? (OrrTime)(exact - 0.5) : -ORR_NEVER;
    return exact < 0x1p63 ? (OrrTime)(exact + 0.5) : ORR_NEVER;
}

/* Each gives NULL if there is none. */
const Setting *block_setting(const Block *block, const char *name);
const Port *block_port(const Block *block, const char *name);
const Block *block_child(const Block *block, const char *name);
const Block *block_at(const Block *galaxy, const char *path); /* from inside the galaxy */
/* How many children, from this one on, a diagram shows as one symbol: all of a long array, or else 1. */
size_t stack_height(const Block *galaxy, size_t first);
/* Where one of a star's block's ports stands among its class's inputs or outputs; SIZE_MAX if the class lacks it. */
size_t star_input_index(const Block *star, size_t port);
size_t star_output_index(const Block *star, size_t port);

#endif
