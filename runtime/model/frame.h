/* The names that an attribute sees: a block's parameters and its loops' variables. */
#ifndef MODEL_FRAME_H
#define MODEL_FRAME_H

#include "model/instance.h"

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
} ScopeFrame;

void frame_init(ScopeFrame *frame, Loader *loader, const Instance *instance);
void frame_extend(ScopeFrame *frame, const ScopeFrame *outer, const char *variable, double value);
/* A copy that lives as long as the model. */
const Scope *frame_keep(Loader *loader, const ScopeFrame *frame);
const Setting *frame_setting(const ScopeFrame *frame, const char *name);

#endif
