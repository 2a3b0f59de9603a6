/* A read-only view of the model around a star, for use in setup: routers find their neighbours with it. */
#ifndef ORRERY_WIRING_H
#define ORRERY_WIRING_H

#include <orrery/descriptor.h>

/* A star, a galaxy or the universe. */
typedef struct OrrBlock OrrBlock;

ORR_API const OrrBlock *orr_block(const void *star);
/* Every star of the model, in order of path. */
ORR_API size_t orr_star_count(const void *star);
ORR_API const OrrBlock *orr_star_at(const void *star, size_t index);
ORR_API size_t orr_block_index(const OrrBlock *star);

ORR_API const OrrBlock *orr_block_parent(const OrrBlock *block); /* NULL for the universe */
ORR_API const char *orr_block_path(const OrrBlock *block);
/* The class as the model names it, even where an alternative stands in. */
ORR_API const char *orr_block_class(const OrrBlock *block);
/* The role that this class declares, such as "router"; "" if it has none. */
ORR_API const char *orr_block_role(const OrrBlock *block);
/* A parameter in its base unit: a number, a boolean, a distribution's mean or a symbol's number. NaN if it has none. */
ORR_API double orr_block_number(const OrrBlock *block, const char *param);
/* The same for each item of a list. */
ORR_API OrrList orr_block_list(void *star, const OrrBlock *block, const char *param);
/* A text, a choice or a symbol's name; NULL if it has none. */
ORR_API const char *orr_block_text(const OrrBlock *block, const char *param);

/* One wire that leaves a star, followed through galaxies' ports to the star that it enters. */
typedef struct {
    const char *output;
    size_t slot;
    const OrrBlock *to;
    const char *input;
} OrrConnection;

ORR_API size_t orr_connection_count(const OrrBlock *star);
ORR_API OrrConnection orr_connection(const OrrBlock *star, size_t index);

/* In setup: the run's one object of this name. The first star to ask builds it, and none may change it once the run
 * has started. */
ORR_API const void *orr_shared(void *star, const char *name, const void *(*build)(void *star));
/* In setup: the run's one object of this name that stars put together, such as a method's solver. It starts as `size`
 * zero bytes. Once every setup has succeeded, and before any `after_setup`, the first caller's `complete`, if any, is
 * called on it, and may do whatever setup may. None may change it from the run's start until `finish`. */
ORR_API void *orr_assembly(void *star, const char *name, size_t size, void (*complete)(void *assembly));
/* In setup: the two stars stay on one thread. They may then share what changes during the run, such as an assembly,
 * and set each other's timers and levels. So may all that are kept together through others. */
ORR_API void orr_keep_together(void *star, const OrrBlock *other);

/* In `finish`, when all stars are at rest: shows every particle that is left, in no fixed order, with the star that has
 * it or has sent it. False, with none shown, if the run never started or has failed. */
typedef void OrrParticleVisitor(void *context, const OrrParticle *particle, const OrrBlock *holder);
ORR_API bool orr_visit_particles(void *star, OrrParticleVisitor *visit, void *context);

#endif
