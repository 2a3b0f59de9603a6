/* Everything needed to write a star. `star` is always the pointer that the star's handlers are given.
 * Stars may run on different threads: they share no mutable state, and talk only over wires. */
#ifndef ORRERY_STAR_H
#define ORRERY_STAR_H

#include <orrery/descriptor.h>

#include <stdio.h>

/* ---- Time ---- */

ORR_API OrrTime orr_now(const void *star);
/* The nearest tick; ORR_NEVER for `inf` and for whatever is too large. */
ORR_API OrrTime orr_ticks(const void *star, double seconds);
/* `inf` for ORR_NEVER. */
ORR_API double orr_seconds(const void *star, OrrTime ticks);
/* From the warm-up to the stop, as the model gives them: what a formula's rate is multiplied by to give a count. */
ORR_API double orr_measured_seconds(const void *star);
/* A pace of so many bit/s, which may be `inf`. */
ORR_API OrrPace orr_pace(const void *star, double rate);

/* ---- Particles ---- */

ORR_API OrrParticle *orr_particle(void *star);
/* The copy has an id of its own. */
ORR_API OrrParticle *orr_copy(void *star, const OrrParticle *particle);
/* Ends a particle that has served its purpose. */
ORR_API void orr_release(void *star, OrrParticle *particle);
/* Loses a particle, which a trace shows as a drop. It leaves by `dropped`, unless that is NULL or unwired. */
ORR_API void orr_drop(void *star, OrrOutput *dropped, OrrParticle *particle);

/* Sends take effect after the handler returns. Only a `delayed` output takes a delay. An unwired output releases
 * the particle, and one with several wires copies it. */
ORR_API void orr_send(OrrOutput *output, OrrParticle *particle);
ORR_API void orr_send_after(OrrOutput *output, OrrParticle *particle, OrrTime delay);
/* With no copies: along one of the output's wires, counted from 0 in the order of orr_connection(). */
ORR_API void orr_send_along(OrrOutput *output, size_t index, OrrParticle *particle);
ORR_API bool orr_is_wired(const OrrOutput *output);
/* In setup: promises that nothing will leave with a shorter delay. A run can be cut into threads at such wires. */
ORR_API void orr_promise_delay(OrrOutput *output, OrrTime least);

/* In a bus input's handler: the slot by which the particle came. */
ORR_API size_t orr_input_slot(const void *star);
/* How many slots a bus input has; for a plain input, how many wires enter it. */
ORR_API size_t orr_input_width(const void *star, const char *input);
/* Asks for one call of `after_inputs`, once the star has had its last input of this microstep. */
ORR_API void orr_call_after_inputs(void *star);

/* ---- Timers. A delay of 0 means the next microstep; one star's simultaneous timers expire in the order set. ---- */

ORR_API void orr_wake_after(OrrTimer *timer, OrrTime delay, OrrTag tag);
/* Cancels all of a timer's wake-ups. To move one among many, store its deadline and check that when it expires. */
ORR_API void orr_cancel(OrrTimer *timer);
#define ORR_NO_TAG ((OrrTag){0})

/* ---- Randomness. Streams are keyed by seed, replication, star path and purpose. ---- */

/* A value in the parameter's unit. One outside the parameter's range ends the run with an error. */
ORR_API double orr_draw(OrrRandom *random);
ORR_API OrrTime orr_draw_time(OrrRandom *random);
/* For a `per_particle` parameter, which no other calls may draw. If it is a formula, its mean is NaN. The second gives
 * seconds, which tell apart times that are beyond the clock's range. */
ORR_API OrrTime orr_draw_time_for(OrrRandom *random, const OrrParticle *particle);
ORR_API double orr_draw_for(OrrRandom *random, const OrrParticle *particle);
/* For the gaps of one sequence: carries what rounding leaves of a constant, so its rate stays exact. */
ORR_API OrrTime orr_draw_gap(OrrRandom *random);
/* A whole number with the distribution's mean: 2.25 comes out as 3 one time in four, and otherwise as 2. */
ORR_API int64_t orr_draw_count(OrrRandom *random);

/* A stream with no distribution, for orr_uniform() and orr_exponential(). */
ORR_API OrrRandom orr_stream(void *star, const char *purpose);
ORR_API double orr_uniform(OrrRandom *random);     /* on (0, 1) */
ORR_API double orr_exponential(OrrRandom *random); /* with mean 1 */

/* What is left of a lifetime that is seen at a random instant, on a stream of its own. A renewal process whose first
 * gap comes from this is stationary from the start. */
ORR_API OrrRandom orr_residual(void *star, const OrrRandom *lifetime, const char *purpose);

ORR_API double orr_mean(const OrrRandom *random);
ORR_API double orr_variance(const OrrRandom *random);
ORR_API double orr_least(const OrrRandom *random); /* the lower end of its values */
ORR_API double orr_cdf(const OrrRandom *random, double x);

/* ---- Memory: zeroed, never NULL, and freed with the run. ---- */

ORR_API void *orr_alloc(void *star, size_t count, size_t size);
/* `memory` is NULL or came from orr_alloc() or orr_resize(). What is added is zeroed. */
ORR_API void *orr_resize(void *star, void *memory, size_t count, size_t size);
ORR_API const char *orr_format(void *star, const char *format, ...) ORR_PRINTF(2, 3);
/* For a message: "90 s", or "1.5 min" if the model has that `time_unit`. */
ORR_API const char *orr_time_text(const void *star, double seconds);

/* ---- Parameters and names ---- */

ORR_API const char *orr_path(const void *star);
/* Whether an optional parameter has a value. If not, a double is NaN and any other field is zero. */
ORR_API bool orr_given(const void *star, const char *param);
/* The method of the run. A star of another method's making then knows that its neighbours are simulated. */
ORR_API OrrMethod orr_method(const void *star);
/* The length of TFA's time slot in seconds; NaN if the model leaves it open. */
ORR_API double orr_slot(const void *star);
/* A family's symbols are numbered from 1 in order of name. The count includes 0, whose name is "". */
ORR_API size_t orr_symbol_count(const void *star, const char *family);
ORR_API const char *orr_symbol_name(const void *star, const char *family, size_t number);
/* 0 if the family has no such name. */
ORR_API size_t orr_symbol_number(const void *star, const char *family, const char *name);
/* In setup, for a parameter that is `on_demand`: a new instance of its module, whose metrics bear the label unless that
 * is NULL. Of a list it takes the item with that label, or else `default`. It is zeroed if there is none. */
ORR_API OrrModule orr_module(void *star, const char *param, const char *label);

/* ---- Metrics that depend on the model, added in setup. `record` holds their fields, and must not move. ---- */

/* Reports them as PATH.NAME[label], or as PATH.NAME if the label is NULL. */
ORR_API void orr_add_metrics(void *star, const OrrMetrics *metrics, void *record, const char *label);
/* Reports them as OWNER.NAME, as in "flow[A:B].pages". What several stars report under one name is added up. */
ORR_API void orr_share_metrics(void *star, const OrrMetrics *metrics, void *record, const char *owner);

/* ---- Messages and files. `param` names the parameter at fault, for its file and line, or is NULL. ---- */

/* Ends the setup or the run with an error, and does not return. */
ORR_API _Noreturn void orr_fail(const void *star, const char *param, const char *format, ...) ORR_PRINTF(3, 4);
ORR_API void orr_warn(const void *star, const char *param, const char *format, ...) ORR_PRINTF(3, 4);
/* The same with one of the manual's codes, such as "never-settles". Any other gives the code that those two do. */
ORR_API _Noreturn void orr_fail_as(const void *star, const char *code, const char *param, const char *format, ...)
    ORR_PRINTF(4, 5);
ORR_API void orr_warn_as(const void *star, const char *code, const char *param, const char *format, ...)
    ORR_PRINTF(4, 5);
/* Writes a line to the run's log if the star's verbosity is at least `level`, from 1 to 3. */
ORR_API void orr_log(const void *star, int level, const char *format, ...) ORR_PRINTF(3, 4);
/* In `start`: creates a file under the output folder. The engine closes it, and it replaces an earlier file only if
 * the run succeeds. Gives NULL in a run that writes no files, such as a second replication. */
ORR_API FILE *orr_create_file(void *star, const char *param, const char *name);

#endif
