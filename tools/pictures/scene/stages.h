/* The stages by which a scene is made, in their order. */
#ifndef SCENE_STAGES_H
#define SCENE_STAGES_H

#include "scene.h"

/* What a diagram should fit in at full size. */
enum { PAGE_WIDTH = 1100, PAGE_HEIGHT = 720 };

/* Parts and lines, with the places and bends that are given. `hides_ports` leaves out the galaxy's own side ports that
 * are not in use. */
Scene *scene_plan(Draft *draft, const SceneOptions *options, bool hides_ports);
/* Makes the part a frame round this scene of its inside, which has been placed and drawn. */
void frame_part(Scene *scene, ScenePart *part, Scene *inside);
/* Finds the links that stand on a line between two routers, and the stubs. */
void find_lanes(Scene *scene);
/* Gives every part a place. */
void place_parts(Scene *scene);
void place_states(Scene *scene);
/* Moves the blocks out of each frame into the scene, and joins the wires that pass its ports. */
void dissolve_frames(Scene *scene);

/* These may be done again after parts have moved. draw_lines() does them all. Each gives a cost, in steps of the grid:
 * the length of its lines, and what it could not keep apart. */
double draw_lines(Scene *scene);
void draw_lanes(Scene *scene);
double route_wires(Scene *scene);
double label_wires(Scene *scene);
double draw_transitions(Scene *scene);

/* Those whose `is_placed` is false, beside one that they are wired to or else beneath all. */
void place_rest(Scene *scene);
/* The boxes of its parts, and the titles of its frames. */
Boxes scene_obstacles(const Scene *scene, Arena *arena);
size_t count_crossings(const SceneLine *one, const SceneLine *other);
/* Has each part's `number` count its place in the scene. */
void number_parts(const Scene *scene);
/* By how much it must shrink to fit the page; at least 1. */
double page_excess(double width, double height);

#endif
