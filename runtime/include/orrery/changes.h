/* Parameters that change during a run. All changes are known before it starts, so a star looks a value up by the time,
 * and no thread has to tell another. A star lists the parameters that it follows in OrrStarClass.changeable. */
#ifndef ORRERY_CHANGES_H
#define ORRERY_CHANGES_H

#include <orrery/wiring.h>

/* Before every change, even one at time 0. */
#define ORR_BEFORE_CHANGES ((OrrTime)(-1))

/* As orr_block_number(), at any time, past or future. A change holds from the start of its instant. If the next one
 * comes before `*until`, that is lowered to its time. */
ORR_API double orr_block_number_at(const void *star, const OrrBlock *block, const char *param, OrrTime time,
                                   OrrTime *until);
/* The least value that it ever has, as orr_promise_delay() needs. */
ORR_API double orr_block_least(const void *star, const OrrBlock *block, const char *param);
/* When it first changes, or ORR_NEVER. A `param` of NULL stands for any, and if `block` is NULL too, of any block. */
ORR_API OrrTime orr_first_change(const void *star, const OrrBlock *block, const char *param);

#endif
