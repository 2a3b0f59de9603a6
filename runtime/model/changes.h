/* <change> and --change: reading them, finding a block's, and refusing those that no star would follow. Working out
 * what each makes of the parameters below it is part of model/settings.h. */
#ifndef MODEL_CHANGES_H
#define MODEL_CHANGES_H

#include "model/frame.h"
#include "model/overrides.h"

/* A --set that takes effect at a time. */
typedef struct {
    Override setting;
    double time;      /* seconds */
    const char *name; /* its path and parameter */
    const ScopeFrame *frame;
    size_t option; /* its place among the options, from 1; 0 for an element */
} Change;

typedef VECTOR(Change *) Changes;

void add_change_element(Loader *loader, const XmlElement *element, const ScopeFrame *frame);
void add_change_options(Loader *loader, const Instance *universe);

/* Those whose paths name the block, in order of time. Options come after the elements of their time. */
Changes changes_of(Loader *loader, const Block *block);
bool is_changed_inside(Loader *loader, const Block *block);
/* Its names have the values that they start with. */
bool evaluate_change(Loader *loader, Change *change, const OrrParam *param, Value *value);

/* Whether a star of this class would follow the changes of its parameter of that name. */
bool follows_changes(const OrrStarClass *star, const char *param);
/* Refuses the changes that reach a star's block in vain. */
void check_changes_of_star(Loader *loader, const Block *block);
/* Once all blocks are made. */
void report_unused_changes(Loader *loader);

#endif
