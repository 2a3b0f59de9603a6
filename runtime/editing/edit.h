/* Edits of a model's text, as a canvas makes them. doc/editing.md describes each. */
#ifndef EDITING_EDIT_H
#define EDITING_EDIT_H

#include "editing/source_file.h"
#include "model/layout.h"
#include "model/model.h"

typedef enum {
    EDIT_ADD,
    EDIT_ADD_PORT,
    EDIT_REMOVE,
    EDIT_CONNECT,
    EDIT_SET,
    EDIT_RENAME,
    EDIT_DECLARE,
    EDIT_PLACE,
    EDIT_BEND,
    EDIT_GROUP,
    EDIT_COPY,
    EDIT_PASTE,
    EDIT_OWN,
    EDIT_ADD_MACHINE,
    EDIT_ADD_STATE,
} EditKind;

typedef struct {
    const char *block, *port, *slot; /* the last two may be NULL */
} EditEnd;

typedef struct {
    const char *name, *value; /* a NULL value removes it */
} EditAttribute;

/* Each kind uses only some members. Those that it may do without are then NULL. */
typedef struct {
    EditKind kind;
    const char *block, *wire, *name, *class_name, *value, *text, *element;
    Strings blocks, wires;
    EditEnd from, to;
    LayoutPoint point; /* a place, or how far to shift */
    LayoutPoints bends;
    VECTOR(EditAttribute) attributes;
    bool is_input;
    bool removes; /* the place, the bends or the declaration */
} Edit;

typedef VECTOR(Edit) Edits;

typedef struct {
    VECTOR(SourceFile *) files; /* the model's own comes first; not all have changed */
    Strings added;
    const char *clipboard; /* or NULL */
} Edited;

/* Edits the galaxy at a path, or at "" the file's root. It writes no file. NULL if any edit is refused.
 * With no edits, the model's own file counts as changed, and need not be well-formed. */
Edited *edit_model(Arena *arena, const LoadOptions *options, const char *path, Edits edits, Diagnostics *diagnostics);

#endif
