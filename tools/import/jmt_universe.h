/* Building the universe of a JMT model: plan, measures, blocks, wires, and then the text. */
#ifndef IMPORT_JMT_UNIVERSE_H
#define IMPORT_JMT_UNIVERSE_H

#include "jmt_model.h"

/* One element on one line, which knows what in JMT's file it stands for. */
typedef struct {
    Text text;
    Place origin;
    size_t rank, serial; /* lines are written by the rank of their node, and then as they were made */
} JmtLine;
typedef VECTOR(JmtLine *) JmtLines;

/* A wire whose end is known only when every node has its blocks. */
typedef struct {
    const char *port;
    JmtNode *from, *to; /* `from` is NULL for jobs that are there at the start */
} JmtLink;

typedef struct {
    JmtModel *model;
    JmtLines declarations, stars, wires, metrics, places;
    VECTOR(JmtLink) links;
    Map known; /* wires, measures and exits of regions that have been made */
    bool has_classes, has_priorities, can_change_class;
    size_t size; /* of all attributes so far */
} JmtUniverse;

/* ---- jmt_universe.c ---- */

JmtLine *jmt_line(JmtUniverse *self, JmtLines *lines, const char *tag, const XmlElement *origin);
/* Does nothing if the value is NULL. */
void jmt_set(JmtUniverse *self, JmtLine *line, const char *name, const char *value);
/* The same for a number, which is left out if it is the usual one. */
void jmt_set_number(JmtUniverse *self, JmtLine *line, const char *name, double value, double usual);
/* A block that stands for the node, or that serves it. The one with its name takes its place in the layout. */
JmtLine *jmt_star(JmtUniverse *self, const JmtNode *node, const char *name, const char *class_name);
/* Lays each wire once. */
void jmt_wire(JmtUniverse *self, const JmtNode *node, const char *from, const char *to);
/* Makes the block the last of those that the node's jobs pass. */
void jmt_append(JmtUniverse *self, JmtNode *node, const char *name);
bool jmt_is_too_large(const JmtUniverse *self);

typedef struct {
    const char *text;
    VECTOR(Place) origins; /* by line */
} JmtText;

/* `attributes` are those of <universe>. */
JmtText jmt_text(const JmtUniverse *self, const JmtLine *attributes);

/* ---- The steps, in their order ---- */

void jmt_plan(JmtUniverse *self);
/* It also marks the nodes that must count their jobs. */
void jmt_add_metrics(JmtUniverse *self);
void jmt_add_blocks(JmtUniverse *self, JmtNode *node);
void jmt_add_routing(JmtUniverse *self, JmtNode *node);
void jmt_add_wires(JmtUniverse *self);

/* jmt_plan.c: gives the node a `meter`, or the fork a `permit` and a `gate`, if it has none. */
const char *jmt_meter(JmtModel *model, JmtNode *node);
void jmt_need_permit(JmtModel *model, JmtNode *fork);
/* jmt_wires.c: the block at which jobs from one node come to another. `from` may be NULL. */
const char *jmt_way_in(JmtUniverse *self, const JmtNode *from, JmtNode *to);
/* jmt_transitions.c: its block and its arcs. */
void jmt_add_transition(JmtUniverse *self, const JmtNode *node);

#endif
