/* Where a command's results go, and in which format. */
#ifndef ORRERY_OPERATIONS_DESTINATION_H
#define ORRERY_OPERATIONS_DESTINATION_H

#include "base/file.h"
#include "command.h"

typedef enum { FORMAT_TABLE, FORMAT_JSON, FORMAT_CSV } Format;

typedef struct {
    Format format;
    const char *path; /* NULL for standard output */
    OutputFile file;
} Destination;

extern const Option destination_options[]; /* --format, -o */
extern const Option show_options[];        /* --show */

/* Also makes sure that the file can be written, before any time is spent on results. */
Status destination_read(Invocation *invocation, Destination *destination);
/* NULL after an error. */
FILE *destination_open(Invocation *invocation, Destination *destination);
/* Puts the file in place. Gives `status`, or STATUS_FAILED if the file could not be written. */
Status destination_close(Invocation *invocation, Destination *destination, Status status);
/* Refuses an output that is one of the command's operands or --config files, and tries whether it can be written. */
bool check_output_path(Invocation *invocation, const char *path);

#endif
