/* The arrivals in a log or a capture, for a star with the role ORR_ROLE_LOG_READER. The file is read once, with the
 * model, so all replications share it and its classes are classes of the model. */
#ifndef ORRERY_ARRIVALS_H
#define ORRERY_ARRIVALS_H

#include <orrery/descriptor.h>

/* In order of time, and rows of one time in the file's order. A column that is not read is NULL. */
typedef struct {
    size_t count;        /* at least 1, unless the star has a `bin` */
    double origin;       /* the first time, if the file has plain times or gaps; otherwise 0 */
    const double *times; /* seconds after the earliest row, or after a capture's earliest packet, filtered or not */
    const double *sizes, *priorities;
    const double *const *fields;    /* one column for each of `columns` */
    const uint16_t *classes;        /* places in `class_names` */
    const char *const *class_names; /* in order of name, after "" for the rows that give none */
    size_t class_count;
    /* In place of all the above, if the star has a `bin`: the arrivals a second in each, and the time that the log
     * covers. */
    OrrList rates;
    double from, to;
} OrrArrivals;

/* In setup. It gives the file's warnings, and ends the setup at its errors. */
ORR_API const OrrArrivals *orr_arrivals(void *star);
/* Sets a job's fields from one row. */
ORR_API void orr_assign_columns(OrrAssignments *columns, const OrrArrivals *arrivals, size_t row, OrrParticle *job);

#endif
