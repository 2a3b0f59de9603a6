#include "kernel/tracing.h"

#include "kernel/run_state.h"

__attribute__((noinline)) void trace(const Star *star, TraceRecord record)
{
    const Region *region = region_of(star);
    const RunOptions *options = &region->run->options;
    if (!options->trace)
        return;
    record.time = region->now;
    record.star = star->block;
    options->trace(options->trace_context, &record);
}
