/* Where a command's document goes, and in which format. */
#ifndef ORRERY_OPERATIONS_DESTINATION_H
#define ORRERY_OPERATIONS_DESTINATION_H

#include "base/file.h"
#include "options.h"

typedef struct {
    Format format;
    const char *path; /* NULL for the console */
} Destination;

extern const Option destination_options[]; /* format, output */
extern const Option show_options[];        /* show */

/* Also makes sure that the file can be written, before any time is spent on results. */
Status destination_read(Invocation *invocation, Destination *destination);
/* For a command that prints a table or JSON, and writes neither to a file. */
Status destination_read_without_csv(Invocation *invocation, Destination *destination);
/* Makes the document the invocation's result, and writes it. Its content must last as long as the invocation. Gives
 * `status`, or STATUS_FAILED if the file could not be written. */
Status deliver_document(Invocation *invocation, Destination destination, Document document, Status status);
/* The same for a command that has only a table, which goes to the console if `is_printed`. */
void deliver_summary(Invocation *invocation, Document document, bool is_printed);

/* Tries whether the file that the option `output` names can be written, and keeps it from all other use until then. */
bool reserve_output(Invocation *invocation, const char *path);
/* output_open() and write_file() for that file, which a request may want back. */
bool open_output(Invocation *invocation, OutputFile *file, const char *path);
bool write_output(Invocation *invocation, const char *path, const void *bytes, size_t length);
/* The path of the journal for that file. A device, a pipe and a file that goes into the answer get none. */
const char *journal_beside(const Invocation *invocation, const char *path);

#endif
