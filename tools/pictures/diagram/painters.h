/* What makes a diagram's drawing, and its bitmaps. */
#ifndef DIAGRAM_PAINTERS_H
#define DIAGRAM_PAINTERS_H

#include "diagram.h"
#include "drawing.h"
#include "pictures/scene/scene.h"

void paint_scene(Diagram *diagram, Drawing *drawing, const Scene *scene);
void paint_map(Diagram *diagram, Drawing *drawing);
/* Above a machine's states: its name, and what the names on its arrows stand for. */
void paint_machine_title(const Diagram *diagram, Drawing *drawing);
/* Its path, class, doc, load and parameters. */
const char *block_tooltip(const Diagram *diagram, const Block *block);
/* "85%". */
const char *load_text(Arena *arena, double load);

/* As PNG or PDF. Threads take turns in it. */
bool render_with_graphviz(const Drawing *drawing, PictureFormat format, Text *bytes, Diagnostics *diagnostics);

#endif
