/* A sweep's finished point as a record of bytes, which can cross to another process or wait in a journal. */
#ifndef STUDY_SWEEP_POINTS_H
#define STUDY_SWEEP_POINTS_H

#include "study/sweep.h"

/* Keeps the metrics that the options' `show` selects, and the warnings. */
void point_pack(Text *record, uint64_t inputs, const Results *results, const StudyOptions *options,
                const Diagnostics *warnings);
/* Fills in the point and gives its warnings. `columns` maps the paths seen so far to their columns. */
void point_unpack(Sweep *sweep, size_t point, const char *record, Map *columns, Diagnostics *warnings);
/* The hash of its inputs that a point was packed with. */
uint64_t point_inputs(const char *record);
/* Passes on only the warnings of a kind that has not been told. */
void point_tell_news(const char *record, Diagnostics *warnings);

#endif
