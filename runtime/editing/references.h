/* Keeping what names a block, a port or a class in step with it, in every file of the model. */
#ifndef EDITING_REFERENCES_H
#define EDITING_REFERENCES_H

#include "editing/editor.h"

/* `names` maps old stems to new ones. This changes a galaxy's <star> elements, ports, wires and layout. */
void rename_within(SourceFile *file, const XmlElement *galaxy, const Map *names);
/* The same for the metrics of the sheet, and of the galaxies that reach into it. A new stem may be a path. */
void rename_in_metrics(Editor *editor, const Map *names);
/* For the wires outside the sheet's galaxy. Without a new name they are removed. */
void rename_port_outside(Editor *editor, const Port *port, const char *name);
/* For each block of the sheet's galaxy. */
void rename_class(Editor *editor, const char *name);

#endif
