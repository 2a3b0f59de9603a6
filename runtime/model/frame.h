/* The names that an attribute sees: a block's parameters and its loops' variables. */
#ifndef MODEL_FRAME_H
#define MODEL_FRAME_H

#include "graph/timeline.h"
#include "model/instance.h"

#include <math.h>

#define BEFORE_CHANGES (-1.0)

/* The time in a run, in seconds, for which parameters are read. Each one that is read lowers `until` to its next
 * change, so an expression need only be evaluated again then. */
typedef struct {
    double now, until;
    const Timeline *timeline; /* that changes then */
    const TimedValue *step;
} Moment;

static inline Moment moment_at(double now)
{
    return (Moment){now, INFINITY};
}

/* Where an attribute is evaluated: in a block, inside any number of loops. `scope.context` points to the frame. */
typedef struct ScopeFrame {
    Scope scope;
    const Block *block;
    const OrrParam *params;
    const Setting *settings;
    const bool *failed;
    size_t setting_count;
    const bool *wired; /* for each of the block's ports */
    const struct ScopeFrame *outer;
    const char *variable;
    double value;
    const Graph *graph;
    Moment *moment; /* NULL where a value holds for the whole run, so that a parameter which changes is refused */
    Loader *loader; /* only with a moment */
    bool is_test;   /* of an <if>, which also sees `has_changes` */
} ScopeFrame;

void frame_init(ScopeFrame *frame, Loader *loader, const Instance *instance);
void frame_extend(ScopeFrame *frame, const ScopeFrame *outer, const char *variable, double value);
/* A copy that reads parameters as they are at that moment. */
void frame_at(ScopeFrame *frame, const ScopeFrame *original, Loader *loader, Moment *moment);
/* A copy that lives as long as the model. */
const Scope *frame_keep(Loader *loader, const ScopeFrame *frame);
const Setting *frame_setting(const ScopeFrame *frame, const char *name);
/* Whether any of its block's parameters changes during a run. */
bool frame_has_changes(const ScopeFrame *frame);
Value value_at(Loader *loader, const Setting *setting, Moment *moment);

#endif
