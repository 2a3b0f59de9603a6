/* The levels that formulas read. A formula sees one as it was when the microstep began. Stars set their levels inline,
 * so the kernel copies them before a star's first event of the microstep, and compares them at its end. */
#ifndef KERNEL_LEVELS_H
#define KERNEL_LEVELS_H

#include "expr/formula.h"
#include "kernel/region.h"

typedef struct LevelCopy LevelCopy;

/* A star whose levels are read, and those that are kept together with it, as their handlers may change them too. */
typedef struct LevelGroup {
    VECTOR(LevelCopy *) levels;
    bool is_copied;                 /* in this microstep */
    struct LevelGroup *next_copied; /* in its region's list */
} LevelGroup;

/* In setup: notes that a parameter of the star reads the level. */
LevelCopy *level_bind(Star *reader, const OrrParam *param, const ReadLevel *level);
/* In setup: the alarm is to ring in the microstep after each change. */
void level_watch(LevelCopy *level, Alarm *alarm);
/* After setup: finds each level among the run's metrics. */
void levels_connect(Run *run);
/* Calls each star's `start`, after those of the stars that it reads. */
void levels_start_stars(Run *run);

/* One of a star's levels as it stands, whether or not a formula reads it. */
double level_now(const Star *star, const OrrMetric *metric, void *record);
double level_read(const LevelCopy *level);
void levels_copy(Region *region, LevelGroup *group);
void levels_end_microstep(Region *region);

/* Before each of a star's events. */
static inline void levels_preserve(Region *region, const void *star)
{
    LevelGroup *group = header_of(star)->star->level_group;
    if (group && !group->is_copied)
        levels_copy(region, group);
}

#endif
