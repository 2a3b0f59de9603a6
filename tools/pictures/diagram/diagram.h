/* Diagrams of a model, built with cgraph and laid out with gvc. */
#ifndef DIAGRAM_DIAGRAM_H
#define DIAGRAM_DIAGRAM_H

#include "base/text.h"
#include "graph/graph.h"
#include "model/xml.h"

typedef enum { PICTURE_NONE, PICTURE_DOT, PICTURE_SVG, PICTURE_PNG, PICTURE_PDF } PictureFormat;

/* By the file's extension. */
PictureFormat picture_format(const char *path);

typedef struct {
    const Block *root; /* the universe or galaxy whose inside is drawn */
    size_t depth;      /* 1 draws its children, 2 opens those that are galaxies, and so on */
    /* Gives a metric by its path, or NaN. Without this function, no loads are drawn. */
    double (*metric)(void *context, const char *path);
    void *metric_context;
    /* To draw a class, not an instance: its <galaxy>, whose expressions then stand in place of values. */
    const XmlElement *definition;
    const char *id_prefix; /* for a page that holds several diagrams, and has a legend of its own; otherwise NULL */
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

/* Graphviz's context. Its text plug-in keeps pointers into the first one, so all of a process's diagrams share one. */
typedef struct GVC_s Graphviz;
Graphviz *graphviz_open(void);
void graphviz_close(Graphviz *graphviz);

typedef struct {
    Arena *arena;
    DiagramOptions options;
    struct Agraph_s *graph;
    Graphviz *context;
    bool is_network, has_loads;
    bool lacks_neato; /* the plug-in that holds every layout of a network map */
    VECTOR(DiagramPart) parts;
    VECTOR(DiagramWire) wires;
    VECTOR(struct Lead) leads;
} Diagram;

/* Its texts live in the arena, and outlast diagram_free(). */
Diagram diagram_create(Graphviz *graphviz, const DiagramOptions *options, Arena *arena);
/* Appends the picture's bytes. A diagram is rendered once. */
bool diagram_render(Diagram *diagram, PictureFormat format, Text *bytes, Diagnostics *diagnostics);
void diagram_free(Diagram *diagram);

/* Whether it holds just node[...] blocks joined by link[...] blocks, and so is drawn as a topology. */
bool block_is_network(const Block *block);
/* The block with this path, or NULL. */
const Block *block_at(const Block *universe, const char *path);
/* The block's utilization, or NaN. */
double diagram_load(const Diagram *diagram, const Block *block);

#endif
