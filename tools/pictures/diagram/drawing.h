/* What the block diagram, the state diagram and the network map share: attributes and escaping. */
#ifndef DIAGRAM_DRAWING_H
#define DIAGRAM_DRAWING_H

#include "diagram.h"
#include "load_scale.h"
#include "model/model.h"

#include <cgraph.h>
#include <stdio.h>

#define INK "#1f2933"
#define FAINT_INK "#616e7c"
#define PAPER "#eef3f8"
#define STATE_GAP "0.35" /* inches between states, and between their arrows */

/* For DEFER(): closes a graph. */
void draw_release(void *graph);
/* Each takes a graph, a node or an edge. */
void draw_set(void *object, const char *name, const char *value);
void draw_number(void *object, const char *name, double value);
/* An HTML-like label. */
void draw_markup(void *object, const char *name, const char *markup);
void draw_tooltip(const Diagram *diagram, void *object, const char *text);
/* Gives it an id that no other element has. */
const char *draw_identify(const Diagram *diagram, void *object);
/* A new node, named after `name` if DOT can hold that as it is. */
Agnode_t *draw_node(const Diagram *diagram, Agraph_t *graph, const char *name);
/* The user's text, for use within an HTML-like label. Never empty. */
const char *draw_escaped(Arena *arena, const char *text);

/* Gives a node for each of the machine's states. */
Agnode_t **draw_states(Diagram *diagram, Agraph_t *graph, const Block *block);
void draw_machine(Diagram *diagram);
void draw_blocks(Diagram *diagram);
void draw_network(Diagram *diagram);

#endif
