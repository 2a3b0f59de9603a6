/* The parameters by which a source names a log and its times. The loader reads it: see <orrery/arrivals.h>. */
#ifndef SOURCES_LOG_READER_H
#define SOURCES_LOG_READER_H

#include <orrery/arrivals.h>
#include <orrery/roles.h>

typedef struct {
    const char *time_column, *time_unit, *filter;
    unsigned other_columns;
} LogChoices;

/* clang-format off */
#define LOG_TIME_PARAMS(Star) \
    {"time_column", ORR_FIELD(Star, log.time_column), .optional = true, \
     .doc = "Heading or number of the times; 'time' or the like, or the first of a file without headings, if left out"}, \
    {"time_unit", ORR_FIELD(Star, log.time_unit), .optional = true, \
     .doc = "Unit of the times where the file states none; seconds, with a warning, if left out"}

#define LOG_SELECTION_PARAMS(Star) \
    {"other_columns", ORR_FIELD(Star, log.other_columns), .value = "report", .choices = "report ignore", \
     .doc = "Whether a warning names the file's columns that are not used"}, \
    {"filter", ORR_FIELD(Star, log.filter), .optional = true, \
     .doc = "Which of a capture's packets count, in tcpdump's language"}
/* clang-format on */

#endif
