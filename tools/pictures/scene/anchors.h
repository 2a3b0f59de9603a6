/* Where a wire may meet a part. */
#ifndef SCENE_ANCHORS_H
#define SCENE_ANCHORS_H

#include "scene.h"

typedef enum { EAST, SOUTH, WEST, NORTH, HEADINGS } Heading;

/* A unit step for each. */
extern const Spot heading_steps[HEADINGS];

enum { MOST_ANCHORS = 24 };

typedef struct {
    Anchor items[MOST_ANCHORS]; /* the first is where the pin itself stands */
    size_t count;
} Anchors;

static inline Heading heading_along(Spot step)
{
    return step.x > 0 ? EAST : step.x < 0 ? WEST : step.y > 0 ? SOUTH : NORTH;
}

static inline Heading opposite(Heading heading)
{
    return (Heading)(heading ^ 2U);
}

void anchors_of(const LineEnd *end, Anchors *anchors);
/* Whether the end may leave by either side or the underside, whichever way its part faces. */
bool end_is_free(const LineEnd *end);
/* Whether it is a slot of a main bus, which may also use the underside. */
bool end_forks(const LineEnd *end);
/* Whether it is such an output of a diamond, which may use the top as well. */
bool end_branches(const LineEnd *end);
/* Whether it faces left when its flow runs that way. */
bool part_can_turn(const ScenePart *part);

#endif
