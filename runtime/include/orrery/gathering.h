/* Figures that stars on different threads keep together. Each notes what happens to it, and one of them collects the
 * notes while all are at rest. */
#ifndef ORRERY_GATHERING_H
#define ORRERY_GATHERING_H

#include <orrery/descriptor.h>

/* In setup: `gather` is called before each reading, and a few times a second between them. All stars have then reached
 * the same time, and it may read and change any, but not send or set a timer. The times of the calls differ from run to
 * run, so no result may depend on them. */
ORR_API void orr_gather(void *star, void (*gather)(void *star));
/* In setup: reports metrics as OWNER.NAME[label]. Only one star may report each. */
ORR_API void orr_share_labelled_metrics(void *star, const OrrMetrics *metrics, void *record, const char *owner,
                                        const char *label);

#endif
