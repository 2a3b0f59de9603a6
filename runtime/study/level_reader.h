/* Works out a rare event's level after each instant. Few states are ever met, so each one's value is remembered. */
#ifndef STUDY_LEVEL_READER_H
#define STUDY_LEVEL_READER_H

#include "study/rare_event.h"

typedef struct LevelReader LevelReader;

LevelReader *level_reader_create(const RareEvent *event, Arena *arena);
void level_reader_attach(LevelReader *self, const Run *run);
/* Within run_explore(). Where the level is undefined it is -inf. */
double level_reader_value(LevelReader *self);

#endif
