/* Parameters that are worked out for each particle, such as test="job.age > 2s". Units are checked at load time.
 * A formula may also read any block's levels, as they were when the microstep began. */
#ifndef ORRERY_FORMULA_H
#define ORRERY_FORMULA_H

#include <orrery/wiring.h>

/* In the parameter's unit; true and false are 1 and 0. What is undefined or out of range ends the run with an error.
 * `particle` may be NULL if the formula reads no job. Levels can be read from `start` on. */
ORR_API double orr_evaluate(OrrFormula *formula, const OrrParticle *particle);
/* The base unit of its values, or NULL. A formula whose parameter declares no unit may have any. */
ORR_API const char *orr_formula_unit(const OrrFormula *formula);
/* In setup: what the formula reads as input[0], input[1] and so on. The values must not move. */
ORR_API void orr_formula_inputs(OrrFormula *formula, const double *values, size_t count);
/* The formula that a `per_particle` parameter holds; NULL for a constant or a distribution. */
ORR_API OrrFormula *orr_formula_of(OrrRandom *random);
/* In setup: the law of another star's random parameter, with a stream of the caller's own. Its `sampler` is NULL if
 * there is no such parameter. */
ORR_API OrrRandom orr_block_random(void *star, const OrrBlock *other, const char *param);
/* Whether its values come from replay(), so that a draw which is thrown away shifts all the rest. */
ORR_API bool orr_replays(const OrrRandom *random);
ORR_API bool orr_formula_reads_job(const OrrFormula *formula);
/* Whether it draws or reads `now`, so that its value can change while the levels and the job stay the same. */
ORR_API bool orr_formula_drifts(const OrrFormula *formula);

/* In setup: the timer expires, once and with no tag, in the microstep after any level that the formula reads has
 * changed. False if it reads none. Several formulas may share a timer, which should serve nothing else. */
ORR_API bool orr_watch(OrrFormula *formula, OrrTimer *timer);
/* Whether a formula reads this metric of the star under any label, or with NULL any of its metrics. A level that costs
 * time to keep can so be added in setup only where it is wanted; list it in `.added_metrics`. */
ORR_API bool orr_block_is_read(const OrrBlock *star, const char *metric);

/* In `settle`: whether it is called for a formula, in mid-run, when stars on other threads are not at rest. */
ORR_API bool orr_settles_for_formula(const void *star);

/* A wait whose length is a formula that reads no job. After a level has changed, the second gives what is left of it:
 * the same share of the new length, worked out with the same draws. If the formula now needs other draws, the wait
 * begins anew. So an exponential wait always ends at the rate that the formula gives at the time. */
ORR_API OrrTime orr_begin_wait(OrrFormula *formula);
ORR_API OrrTime orr_revise_wait(OrrFormula *formula);

/* Works out every right-hand side, and then sets the fields. */
ORR_API void orr_assign(OrrAssignments *assignments, OrrParticle *particle);

#endif
