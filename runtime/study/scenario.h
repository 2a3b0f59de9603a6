/* A model with some parameters changed, as sweeps and searches study it. */
#ifndef STUDY_SCENARIO_H
#define STUDY_SCENARIO_H

#include "study/study.h"

typedef struct {
    const Model *model; /* NULL if it could not be loaded */
    Results *results;   /* NULL after an error */
} Scenario;

/* `changes` are "NAME=EXPR", laid over the options' own. The arena owns the model. NULL after an error. */
const Model *scenario_load(const LoadOptions *load, Strings changes, Arena *arena, Diagnostics *diagnostics);
/* Loads it now, and schedules its study. Its messages say which scenario they are about. The arena owns it. */
void scenario_schedule(Scheduler *scheduler, const LoadOptions *load, Strings changes, const StudyOptions *options,
                       Arena *arena, Diagnostics *diagnostics, Scenario *scenario);
/* Whether the ends of a parameter's range are whole, and the model or one of its stars refuses a fraction in it. */
bool takes_whole_numbers(const LoadOptions *load, const char *name, const char *unit, double low, double high);
/* A number as --set takes it: "82", "2.5ms". `unit` is a base unit, or "". */
const char *setting_text(Arena *arena, double value, const char *unit);
/* A setting's value for people: a time or a rate in the unit of time, if that is not NULL, and any other as it is. */
const char *shown_setting(Arena *arena, const char *text, const char *time_unit);

#endif
