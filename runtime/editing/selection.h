/* The elements that some symbols stand for, and how each wire lies to them. */
#ifndef EDITING_SELECTION_H
#define EDITING_SELECTION_H

#include "editing/editor.h"

typedef struct {
    Editor *editor;
    Map names; /* the stems that are selected whole, and single blocks such as link[A:B] */
    Map sides; /* of the <connect> elements that lay wires now */
    bool has_blocks;
} BlockSelection;

typedef enum { SIDE_OUTSIDE = 1, SIDE_INSIDE = 2, SIDE_BOTH = 3 } SelectionSide;

/* A symbol brings along all that its element makes. If it is to be moved or copied, it brings its whole array, and
 * ports are left out. False after refusing the edit. */
bool selection_create(Editor *editor, Strings symbols, bool is_to_move, BlockSelection *selection);
/* Whether a block's name or a path, as written, starts with something that is selected. */
bool selection_holds(const BlockSelection *selection, const char *text);
/* Of one end of a <connect> or <bends>. */
SelectionSide selection_side(const BlockSelection *selection, const XmlElement *wire, bool is_origin);

/* The selected blocks and the wires among them, as texts, within copies of their loops and conditions. */
typedef struct Excerpt {
    const BlockSelection *selection;
    /* What stands for a wire that has one end inside, or NULL. The function may be NULL too. */
    const char *(*crossing)(struct Excerpt *excerpt, const XmlElement *wire);
    void *context;
    Strings body, layout;
    VECTOR(const XmlElement *) elements; /* the stars, wires and entries of the layout that it has whole */
    Map used_names;                      /* in their expressions */
    bool has_failed;
} Excerpt;

/* Fills in all but the first three members. */
void excerpt_create(Excerpt *excerpt);
/* Notes the names in the brackets and braces of a path. */
void excerpt_use_path(Excerpt *excerpt, const char *path);
/* A <param> that takes the same values. One that needs others has no default. */
const char *param_tag(Arena *arena, const Galaxy *galaxy, const OrrParam *param);

#endif
