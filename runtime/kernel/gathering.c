#include "kernel/gathering.h"

#include "kernel/checkup.h"
#include "kernel/reporting.h"
#include "kernel/run_state.h"

#include <orrery/gathering.h>

#include <math.h>

static const double gathering_interval = 0.1; /* seconds of wall clock */

void orr_gather(void *star, void (*gather)(void *star))
{
    require_setup(star, "orr_gather");
    Run *run = run_of(star);
    PUSH(&run->arena, run->gatherers, (Gatherer){star, gather});
}

void advance_and_gather(Run *run, void (*advance)(void *run))
{
    OrrTime limit = run->time;
    double deadline = run->deadline;
    do {
        run->time = limit;
        run->deadline = run->gatherers.count ? fmin(deadline, wall_seconds() + gathering_interval) : deadline;
        advance(run);
        run->deadline = deadline;
        for (size_t i = 0; i < run->gatherers.count; i++)
            run->gatherers.items[i].gather(run->gatherers.items[i].star);
    } while (run->gatherers.count && run->time < limit && !must_pause(run));
}
