/* Keeping what names a block, a port or a class in step with it, in every file of the model. */
#ifndef EDITING_REFERENCES_H
#define EDITING_REFERENCES_H

#include "editing/editor.h"

/* `names` maps old stems to new ones. This changes a sheet's blocks, ports, wires and layout, or its states. */
void rename_within(SourceFile *file, const XmlElement *galaxy, const Map *names);
/* The same for its metrics, its formulas and its lists of resources. */
void rename_in_own_formulas(Editor *editor, SourceFile *file, const XmlElement *galaxy, const Map *names);
/* That for the draft's sheet, for the galaxies that reach into it, and for those within that see its blocks. A new
 * stem may be a path, which no list of resources takes. */
void rename_in_formulas(Editor *editor, const Map *names);

/* A <change> whose path leads into the draft's sheet. */
typedef struct {
    SourceFile *file;
    const XmlElement *element;
    const char *rest; /* of its `set`, from there on */
} ChangeOfSheet;

typedef VECTOR(ChangeOfSheet) ChangesOfSheet;

ChangesOfSheet changes_of_sheet(Editor *editor);
/* For a block that becomes an array, or the reverse: those that name it get this subscript, which may be "". */
void resubscript_changes(Editor *editor, const char *stem, const char *subscript);

/* For a <state> or <var> of the draft's machine: its formulas and metrics follow, and those that reach into it. */
void rename_machine_part(Editor *editor, const XmlElement *part, const char *name);
/* For the `input` or `send` of its states and transitions. */
void rename_port_in_machine(Editor *editor, const XmlElement *port, const char *name);
/* For the wires outside the sheet's galaxy. Without a new name they are removed. */
void rename_port_outside(Editor *editor, const Port *port, const char *name);
/* For each block of the sheet's galaxy. */
void rename_class(Editor *editor, const char *name);

#endif
