/* For --rare, which lets many copies of a run go on from one instant. Each has fresh random streams, but a time that
 * was drawn earlier is the same in all, and the copies differ too little. A star may let them draw such times afresh.
 */
#ifndef ORRERY_REDRAWING_H
#define ORRERY_REDRAWING_H

#include <orrery/star.h>

/* Gives the time until a wake-up, in place of `left`, and updates what the star has noted of it. It sends nothing and
 * sets no timer. Unless nothing in the model has yet depended on `left`, it must give that back. */
typedef OrrTime OrrRedraw(void *star, OrrTag tag, OrrTime left);
/* In setup: each new copy calls `redraw` for each of the timer's wake-ups. */
ORR_API void orr_allow_redrawing(OrrTimer *timer, OrrRedraw *redraw);

#define ORR_UNKNOWN_AGE ((OrrTime)(-1))
/* What remains of a time from this law, given that it is longer than `age`. It gives `left` for a constant, a formula
 * or a replay, and with an unknown age for any law but the exponential. */
ORR_API OrrTime orr_draw_rest(OrrRandom *random, OrrTime age, OrrTime left);

#endif
