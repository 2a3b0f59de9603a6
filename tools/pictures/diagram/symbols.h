/* The look of one block: its name above, its symbol on the line of the wires, its key parameters below. */
#ifndef DIAGRAM_SYMBOLS_H
#define DIAGRAM_SYMBOLS_H

#include "drawing.h"

/* Where wires meet a symbol. */
typedef struct {
    const char *in, *out; /* the node's ports; "" is its outline */
    bool has_pins;
    double left, right;             /* points from the node's centre */
    double left_inset, right_inset; /* how much narrower it is on the line of the wires that run back */
} Anchors;

typedef struct Lead {
    Agedge_t *edge; /* from left to right */
    Anchors left, right;
    bool is_backward;
    bool goes_round; /* backward, beneath both symbols: it leaves on the right and enters on the left like any wire */
    bool inhibits;   /* it ends in a ring */
} Lead;

/* 0 unless it is drawn as the place of a Petri net. */
double initial_tokens(const Block *block);

/* More than one block make a stack. `load` may be NaN. */
Anchors draw_symbol(const Diagram *diagram, Agnode_t *node, const Block *const *blocks, size_t count, double load);

/* Before the layout, and after it. */
void leads_prepare(const Diagram *diagram);
void leads_extend(const Diagram *diagram);

#endif
