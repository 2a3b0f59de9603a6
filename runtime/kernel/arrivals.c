/* Stars' way to the logs that were read with the model. */
#include "kernel/program.h"
#include "kernel/region.h"
#include "kernel/reporting.h"
#include "logs/arrival_log.h"

#include <orrery/roles.h>

static const LoadedLog *log_of(void *star, const char *role)
{
    const LoadedLog *log = orr_block(star)->log;
    if (!log)
        orr_fail(star, NULL, "there is no log to read: that takes the role '%s' and a 'file'", role);
    for (size_t i = 0; i < log->messages->list.count; i++) {
        Diagnostic message = log->messages->list.items[i];
        message.block = orr_path(star);
        diagnostics_add(&header_of(star)->region->diagnostics, message);
    }
    if (log->messages->errors)
        escape(ESCAPE_REPORTED);
    return log;
}

const OrrArrivals *orr_arrivals(void *star)
{
    return &log_of(star, ORR_ROLE_LOG_READER)->arrivals;
}

const OrrTransferTable *orr_transfer_table(void *star)
{
    return &log_of(star, ORR_ROLE_TRANSFER_TABLE)->transfers;
}

void orr_transfer_fail(void *star, const OrrTransferRow *row, const char *code, const char *problem)
{
    star_fail_at(star, code_named(code, CODE_BLOCK_FAILED), (Place){orr_block(star)->log->transfers.path, row->line},
                 problem);
}

void orr_assign_columns(OrrAssignments *columns, const OrrArrivals *arrivals, size_t row, OrrParticle *job)
{
    for (size_t i = 0; i < columns->count; i++)
        columns->programs[i].result = arrivals->fields[i][row];
    assignments_store(columns, job);
}
