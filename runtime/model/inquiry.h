/* A question about expressions that is asked at one place of a model, while it loads. The names of that place exist
 * only then, and the rest of the model may well be faulty. */
#ifndef MODEL_INQUIRY_H
#define MODEL_INQUIRY_H

#include "model/frame.h"

typedef struct Inquiry {
    const char *block; /* whose attribute an expression is taken for; "" for the universe */
    const char *param; /* of that block, whose type, unit and range it is held to; may be NULL */
    /* Called once the block is made. Loading then stops, and its values are gone. */
    void (*ask)(const struct Inquiry *inquiry, void *context);
    void *context;
    const char *text; /* what `ask` will evaluate: if it reads levels, the whole model is surveyed first */

    bool is_reached;
    Loader *loader;
    const Instance *instance;
    const Scope *scope;
} Inquiry;

/* For the loader, once a block has its parameters. `outer` is NULL for the universe. */
void offer_to_inquiry(Loader *loader, const Instance *instance, const ScopeFrame *outer);
/* For `ask`. `none` gives the parameter's default, if the model leaves it at that. */
bool inquiry_evaluate(const Inquiry *inquiry, const char *text, Diagnostics *diagnostics, Value *value);

#endif
