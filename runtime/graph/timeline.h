/* The values that a parameter takes in the course of a run, by <change> and --change. */
#ifndef GRAPH_TIMELINE_H
#define GRAPH_TIMELINE_H

#include "graph/graph.h"

typedef struct {
    double time; /* seconds */
    Value value;
    const char *cause; /* the parameter that the change names: "link[*].rate" */
    Place place;       /* of that change */
    bool is_stated;    /* it names this parameter, and not one that this is worked out from */
} TimedValue;

typedef struct Timeline {
    const Block *block;
    const char *param;
    VECTOR(TimedValue) steps; /* at least one, in order of time; each differs from the value before it */
} Timeline;

/* NULL if the setting never changes, or is NULL itself. */
const Timeline *setting_timeline(const Graph *graph, const Setting *setting);
/* How many of its steps have been taken at a time in seconds, those at that time included. */
size_t steps_until(const Timeline *timeline, double time);
/* The same in a run, which rounds each step's time to a tick. */
size_t steps_until_tick(const Graph *graph, const Timeline *timeline, OrrTime time);
/* The time of the first change at or after one, in seconds; INFINITY if there is none. */
double graph_next_change(const Graph *graph, double time);
/* Whether the model changes within that stretch, or routes follow an earlier change there. One that is complete at
 * time 0 only sets how the run starts. */
bool graph_changes_within(const Graph *graph, double from, double to);
/* Reports that the change behind a timeline cannot be made, and which can. `reason` goes on from "as". Gives false. */
bool refuse_timeline(const Graph *graph, const Timeline *timeline, const char *reason, Diagnostics *diagnostics);

#endif
