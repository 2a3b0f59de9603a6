/* Stars' way to the logs that were read with the model. */
#include "kernel/program.h"
#include "kernel/region.h"
#include "logs/arrival_log.h"

#include <orrery/wiring.h>

const OrrArrivals *orr_arrivals(void *star)
{
    const LoadedLog *log = orr_block(star)->log;
    if (!log)
        orr_fail(star, NULL, "there is no log to read: that takes the role 'log_reader' and a 'file'");
    for (size_t i = 0; i < log->messages->list.count; i++) {
        Diagnostic message = log->messages->list.items[i];
        message.block = orr_path(star);
        diagnostics_add(&header_of(star)->region->diagnostics, message);
    }
    if (log->messages->errors)
        escape(ESCAPE_REPORTED);
    return &log->arrivals;
}

void orr_assign_columns(OrrAssignments *columns, const OrrArrivals *arrivals, size_t row, OrrParticle *job)
{
    for (size_t i = 0; i < columns->count; i++)
        columns->programs[i].result = arrivals->fields[i][row];
    assignments_store(columns, job);
}
