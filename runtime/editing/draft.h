/* The inside of a universe, a galaxy or a machine, as a diagram shows it and with the elements that made each part.
 * Unlike a model, it can be had of any text that is well-formed. */
#ifndef EDITING_DRAFT_H
#define EDITING_DRAFT_H

#include "editing/elements.h"
#include "model/instance.h"
#include "model/layout.h"

/* One symbol: a block, a stack of an array's blocks, one of the galaxy's own ports, or a state. */
typedef struct {
    const char *name;
    const XmlElement *element; /* of the first block, or the <input>, <output> or <state> */
    const Block *const *blocks;
    size_t count;     /* 0 for a port or a state */
    const Port *port; /* or NULL */
    bool is_placed;
    LayoutPoint place;
} DraftBlock;

typedef struct {
    const DraftBlock *block;
    const char *member; /* "desk[2]" of a stack, or "desk[*]" for several; otherwise the symbol's name */
    const char *port;   /* NULL at the galaxy's own */
    const char *slot;   /* NULL, or "*" for several */
} DraftEnd;

/* All that one <connect> lays between a stack and another symbol is one wire. A transition is a wire too. */
typedef struct {
    const char *id;
    DraftEnd from, to;
    const XmlElement *element;
    bool is_shared;          /* its element lays others */
    const XmlElement *bends; /* or NULL */
} DraftWire;

typedef struct {
    Arena *arena;
    Loader *loader; /* its diagnostics tell of the galaxies from the universe down to this one */
    const Instance *instance;
    const Galaxy *galaxy;
    const char *text; /* of the galaxy's file; NULL from draft_open() */
    bool is_built_in, is_machine;
    VECTOR(DraftBlock *) blocks;
    VECTOR(DraftWire *) wires;
    Map blocks_by_name; /* by its own, and by that of each block in it */
    Map wires_by_id;
    Map places, bends; /* from a name or id to its entry of the layout, whether or not there is such a block or wire */
} Draft;

/* `path` is that of a galaxy's instance, or "" for the file's root, which may be a class. It reports only why there
 * is no draft, and then gives NULL. */
Draft *draft_load(Arena *arena, const LoadOptions *options, const char *path, Diagnostics *diagnostics);
/* The inside of one of a draft's blocks, a galaxy or a machine, without loading the model again. Once for each block.
 */
Draft *draft_open(const Draft *outer, const Block *block);

/* As a <connect> has it, without the usual `out` or `in`. */
const char *draft_end_text(Arena *arena, const DraftEnd *end, bool is_origin);
const char *draft_wire_id(Arena *arena, const char *from, const char *to);

#endif
