/* A model's changes during a run, as playback shows them. Times are in seconds, and none is after the stop. */
#ifndef FILM_CHANGE_LOG_H
#define FILM_CHANGE_LOG_H

#include "documents/document.h"
#include "graph/graph.h"

typedef struct {
    double time;
    const char *text; /* "link[A:B] fails", "link[*].rate = 5 Mbit/s" */
} ChangeNote;

typedef VECTOR(ChangeNote) ChangeNotes;

/* A stretch for which a block's `down` is set. */
typedef struct {
    double from, to; /* `to` is INFINITY if it does not return */
} DownTime;

typedef VECTOR(DownTime) DownTimes;

/* In order of time. A change that names many blocks has one. */
ChangeNotes change_notes(const Graph *graph, Arena *arena);
DownTimes down_times(const Graph *graph, const Block *block, Arena *arena);
/* The lists `changes`, and `outages` of the galaxy's children. */
void write_change_log(Writer *writer, const Graph *graph, const Block *galaxy);

#endif
