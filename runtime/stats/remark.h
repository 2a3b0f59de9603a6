/* What a gauge or an answer says besides its value, and the note that readers see of it. */
#ifndef STATS_REMARK_H
#define STATS_REMARK_H

#include "base/map.h"

#include <orrery/statistics.h>

typedef struct {
    double ci95;
    OrrAccuracy accuracy;
    OrrBasis wording; /* a gauge's note stands as it is written, so its accuracy here is unstated */
} Remark;

Remark remark_on_gauge(const OrrGauge *gauge);
Remark remark_on_answer(const OrrAnswer *answer);

/* Keeps one copy of each note. Start with (Notebook){arena, scratch}: the notes last as long as the first. */
typedef struct {
    Arena *arena, *scratch;
    Map notes[ORR_UNSTABLE + 1];
} Notebook;

/* Such as "exact: Erlang B"; NULL if there is nothing to say. */
const char *remark_note(Notebook *notebook, const Remark *remark);

/* For what has a note and no OrrAccuracy: the gauges of plug-ins, and files that release 0.1 stored. Nothing else
 * reads a note. */
OrrAccuracy accuracy_of_note(const char *note);

#endif
