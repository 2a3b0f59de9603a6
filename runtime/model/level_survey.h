/* Formulas that read levels. What desk.in_system is, and whether it exists, shows only when the whole model has been
 * made, but a formula is checked as soon as its own block is. So such a model is loaded again, with what the last pass
 * found, until a pass finds nothing new: mostly twice. Until then a level is a FORMULA_PENDING. */
#ifndef MODEL_LEVEL_SURVEY_H
#define MODEL_LEVEL_SURVEY_H

#include "model/loader.h"

/* What the passes so far have found. It starts zeroed. */
typedef struct LevelSurvey {
    Arena arena;
    Map findings;
    Map drawn;              /* the paths of the galaxies whose twins stand aside */
    const char *piped_text; /* of the universe */
    Map piped_configs;      /* their texts, by path */
    unsigned passes;
    bool wants_pass;          /* after this one */
    bool is_complete;         /* before this one */
    bool has_put_off_inquiry; /* until it is complete */
} LevelSurvey;

LevelScope level_scope(Loader *loader, const Block *galaxy, const Block *self);
/* Whether the galaxy's levels are read, so that it runs as drawn. */
bool is_read_inside(const Loader *loader, const Block *galaxy);
/* Once the blocks are made: looks for all that this pass has read. Either it wants another pass, or it leads each
 * formula to its star. */
void survey_levels(Loader *loader);

#endif
