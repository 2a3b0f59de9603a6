/* What the files that elaborate a model share. Blocks are made from the top down: a galaxy's children first, then
 * the wires among them, which fix the widths of their buses, and only then what is inside each child. */
#ifndef MODEL_LOADER_H
#define MODEL_LOADER_H

#include "model/implementation.h"
#include "model/model.h"

/* A star class or a galaxy, seen through its interface. */
typedef struct {
    const char *name, *doc, *symbol;
    const OrrStarClass *star; /* exactly one of these two is set */
    const Galaxy *galaxy;
    const OrrParam *params;
    size_t param_count;
    const Port *ports;
    size_t port_count;
    Value *defaults; /* a star's, worked out once */
    Alternatives alternatives;
    bool *has_warned; /* of each of a star's bindings */
} Class;

typedef struct Instance {
    Block block; /* first, so that a Block of the model is an Instance */
    Port *ports;
    struct SlotSet *slots; /* one for each port, while its parent is being wired */
    bool *wired;           /* for each port, once its parent is wired */
    size_t serial;         /* rises with the path among one galaxy and its children */
    unsigned depth;
    OrrMethod method; /* as its `method` attribute asks, or 0 */
    bool is_faulty;   /* an error about it has been reported */
    /* Its class and that class's settings. They become the alternative's, if one stands in. */
    const Class *class;
    const Setting *settings;
    const bool *failed; /* the settings whose errors have been reported, if any */
} Instance;

/* One --set. */
typedef struct {
    char *path; /* may be a glob; "" for the universe */
    const char *param;
    XmlAttribute attribute;
    Place place;
    bool is_used;
} Override;

typedef struct {
    Model *model;
    Arena *arena;  /* the model's */
    Arena scratch; /* for what only loading needs */
    const LoadOptions *options;
    Diagnostics *diagnostics;
    Library library;
    Map classes;
    VECTOR(Override) overrides;
    VECTOR(struct Family) families;
    const Fields *fields;
    size_t blocks, wires, turns, steps, metrics, serial;
    Place place;       /* of the element in hand */
    bool has_given_up; /* at a limit */
} Loader;

/* Where an attribute is evaluated: in a block, inside any number of loops. `scope.context` points to the frame. */
typedef struct Frame {
    Scope scope;
    const Block *block;
    const OrrParam *params;
    const Setting *settings;
    const bool *failed;
    size_t setting_count;
    const struct Frame *outer;
    const char *variable;
    double value;
} Frame;

/* An attribute with its place: an element's own, or a --set in its stead. */
typedef struct {
    XmlAttribute *attribute; /* NULL if there is none */
    Place place;
} Source;

/* A name with an optional subscript: one part of "shop[2].desk[*].out". */
typedef struct {
    const char *name, *subscript;
    bool is_all; /* the subscript is a plain `*` */
} PathPart;

typedef struct {
    const PathPart *parts;
    size_t count;
} Path;

/* A <connect> whose ends have been evaluated. */
typedef struct {
    Path from, to;
    Place place;
} Wiring;

typedef VECTOR(Wiring) Wirings;

/* frame.c */
void frame_init(Frame *frame, Loader *loader, const Instance *instance);
void frame_extend(Frame *frame, const Frame *outer, const char *variable, double value);
/* A copy that lives as long as the model. */
const Scope *frame_keep(Loader *loader, const Frame *frame);
const Setting *frame_setting(const Frame *frame, const char *name);
Source source_of(const XmlElement *element, const char *name);
const Expression *source_parse(Loader *loader, Source source, bool as_template);
/* Evaluates an attribute of the language itself, such as `count`, as if it were this parameter. */
bool evaluate_as(Loader *loader, const OrrParam *param, Source source, const Scope *scope, Value *value);

/* path.c */
bool evaluate_path(Loader *loader, Source source, const Frame *frame, Path *path);
const char *path_text(Arena *arena, Path path);

/* conform.c */
/* Brings a value to a parameter's type and unit, and checks it. */
bool conform(Loader *loader, const OrrParam *param, Value *value, Place place);
/* Numbers the symbols that conform() has met. */
void number_symbols(Loader *loader);

/* fields.c */
void read_fields(Loader *loader, const XmlElement *universe);
bool conform_formula(Loader *loader, const OrrParam *param, Value *value, Place place);
bool conform_assignments(Loader *loader, const OrrParam *param, Value *value, Place place);

/* settings.c */
/* NULL after an error. */
const Class *find_class(Loader *loader, const char *name, Place place);
const Class *class_of_galaxy(Loader *loader, const Galaxy *galaxy);
/* Reports a name that is not among them. */
const OrrParam *find_param(Loader *loader, const OrrParam *params, size_t count, const char *name, const char *owner,
                           Place place);
/* VALUE_NONE if the descriptor gives none. */
bool star_default(Loader *loader, const OrrParam *param, Place place, Value *value);
/* Evaluates a new block's parameters. `element` and `outer` are NULL for the universe. */
void settle_parameters(Loader *loader, Instance *instance, const XmlElement *element, const Frame *outer);
/* Makes an alternative the instance's class, with the parameters that they have in common. */
void adopt_class(Loader *loader, Instance *instance, const Class *alternative);
bool is_at_default(Loader *loader, const Instance *instance, size_t param);

/* overrides.c */
void read_overrides(Loader *loader);
Source overridden(Loader *loader, const Instance *instance, const XmlElement *element, const char *name);
bool is_overridden_inside(Loader *loader, const Block *block);
void report_unused_overrides(Loader *loader);

/* elaborate.c */
void elaborate(Loader *loader, Instance *galaxy);
/* A replaced galaxy or star keeps its metrics' names. */
void define_replaced_star_metrics(Loader *loader, Instance *instance, const Class *alternative);
void define_replaced_metrics(Loader *loader, Instance *instance, const Class *alternative);
/* Adds to a count, and gives up at its limit. */
bool within_limit(Loader *loader, size_t *count, double more, int limit, const char *what, Place place);

/* alternatives.c */
/* Decides what a block runs as, now that its ports are wired. */
void choose_implementation(Loader *loader, Instance *instance);

/* connect.c and flatten.c */
void connect_children(Loader *loader, Instance *galaxy, const Wirings *wirings, const Map *arrays);
/* The order of a galaxy's connections, by their ends. */
int compare_endpoints(Endpoint a, Endpoint b);
void flatten(Loader *loader);

#endif
