/* Theory and TFA answer for sources that have always been sending. These find the ones for which that is untrue. */
#ifndef METHODS_LATE_START_H
#define METHODS_LATE_START_H

#include <orrery/star.h>

/* A transient that moves a count by less than this share of it draws no warning. */
#define NEGLIGIBLE_TRANSIENT 1e-3

/* NaN if the model gives no stop, and so asks for the steady state alone. */
double warmup_seconds(const void *star);

/* The mean share of the measured time that passes before `lag` seconds after `start`, which is 0 if it is NULL. */
double share_before(const void *star, const OrrRandom *start, double lag);

/* Whether a sender that first sends at the time `param`, and then once in `usual_gap`, misses part of the measured
 * time. It warns if so. */
bool warn_if_late(void *star, const char *param, const OrrRandom *start, double usual_gap);
/* The same for web clients, once in a run. */
void warn_if_clients_are_late(void *star, const OrrRandom *first_off_time, const OrrRandom *off_time);
/* For a source that sends in one spell and then falls silent, as `param` is inf. */
void warn_of_single_spell(void *star, const char *param);

#endif
