/* Diagrams of a model, built with cgraph and laid out with gvc. */
#ifndef DIAGRAM_DIAGRAM_H
#define DIAGRAM_DIAGRAM_H

#include "base/text.h"
#include "graph/graph.h"
#include "model/xml.h"

typedef enum { PICTURE_NONE, PICTURE_DOT, PICTURE_SVG, PICTURE_PNG, PICTURE_PDF } PictureFormat;

extern const char *const picture_extensions[];

/* In any case of its letters; `extension` is in lower case, without its dot. */
bool has_extension(const char *path, const char *extension);
/* By the file's extension. */
PictureFormat picture_format(const char *path);

typedef struct {
    const Block *root; /* the universe, galaxy or machine whose inside is drawn */
    size_t depth;      /* 1 draws its children, 2 opens those that are galaxies or machines, and so on */
    /* Gives a metric by its path, or NaN. Without this function, no loads are drawn. */
    double (*metric)(void *context, const char *path);
    void *metric_context;
    /* To draw a class, not an instance: its <galaxy>, whose expressions then stand in place of values. */
    const XmlElement *definition;
    const char *id_prefix; /* for a page that holds several diagrams, and has a legend of its own; otherwise NULL */
    const char *time_unit; /* the model's; may be NULL */
} DiagramOptions;

/* What one element of the SVG shows: a block, or the first of a stack of `count`. */
typedef struct {
    const char *id;
    const Block *block;
    size_t count;
} DiagramPart;

/* An end is the id of a part, or NULL for a port of the root. */
typedef struct {
    const char *id;
    const char *from, *to;
    bool is_reversed; /* its curve runs from `to` to `from` */
} DiagramWire;

/* Start with (Diagram){arena, options}. */
typedef struct {
    Arena *arena;
    DiagramOptions options;
    struct Agraph_s *graph; /* this and the context are set only while it is drawn */
    struct GVC_s *context;
    bool is_network, has_loads, has_shares;
    bool lacks_neato; /* the plug-in that holds every layout of a network map */
    VECTOR(DiagramPart) parts;
    VECTOR(DiagramWire) wires;
    VECTOR(struct Lead) leads;
} Diagram;

/* Appends the picture's bytes, and fills in the parts and wires. Threads take turns in it. */
bool diagram_draw(Diagram *diagram, PictureFormat format, Text *bytes, Diagnostics *diagnostics);
/* Says what to install if it is not. */
bool graphviz_is_built_in(Diagnostics *diagnostics);

/* Whether it is an item of an array of this name. */
bool block_is_in(const Block *block, const char *array);
/* Whether it holds just node[...] blocks joined by link[...] blocks, and so is drawn as a topology. */
bool block_is_network(const Block *block);
/* The block's utilization, or NaN. */
double diagram_load(const Diagram *diagram, const Block *block);
/* The few parameters that say most about a block, or about each of a stack, as "name = value". */
Strings caption_lines(const Diagram *diagram, const Block *const *blocks, size_t count);
/* Its path, class, doc, load and parameters. */
const char *caption_tooltip(const Diagram *diagram, const Block *block);
/* As a user would write it, but with long fractions rounded, inside lists and distributions too. */
const char *brief_value(Arena *arena, const Value *value, const char *time_unit);
/* value_string(), with its times and rates in that unit unless it is NULL. */
const char *value_in_time_unit(Arena *arena, const Value *value, const char *time_unit);
/* Whether the blocks of a stack differ in this setting of the first. */
bool setting_varies(const Block *const *blocks, size_t count, const Setting *setting);
/* At most `most` characters, ending in an ellipsis if some are left out. */
const char *shortened(Arena *arena, const char *text, size_t most);

#endif
