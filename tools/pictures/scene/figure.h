/* What a part looks like wherever it stands: its shape, its pins and its words. */
#ifndef SCENE_FIGURE_H
#define SCENE_FIGURE_H

#include "scene.h"

/* Gives it a pin for each port of its block. */
void figure_add_pins(Arena *arena, ScenePart *part);
/* NULL if there is none. */
Pin *figure_pin(const ScenePart *part, const char *port, bool is_input);
/* Once its pins know whether they are wired, and it has its captions. */
void figure_draw(Arena *arena, ScenePart *part);
void figure_draw_state(Arena *arena, ScenePart *part);
/* Its class, its name and, if `has_captions`, those, in lines above the symbol. */
Letterings figure_heading(Arena *arena, const ScenePart *part, bool has_captions);

#endif
