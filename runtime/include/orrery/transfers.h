/* One-way transfers: the table that lists them, and the file for their records. */
#ifndef ORRERY_TRANSFERS_H
#define ORRERY_TRANSFERS_H

#include <orrery/descriptor.h>

#include <stdio.h>

/* Has the loader read the table `file`, so that all replications share it and its classes are the model's. */
#define ORR_ROLE_TRANSFER_TABLE "transfer_table"
/* Sends and receives transfers at its `address`. */
#define ORR_ROLE_TRANSFER_HOST "transfer_host"

typedef struct {
    const char *from, *to;
    const char *tcp, *job_class; /* "" where the row gives none */
    double start, stop;          /* seconds; `stop` may be inf */
    double size;                 /* whole bytes, or inf */
    unsigned line;
} OrrTransferRow;

/* In order of start, and rows of one start in the file's order. */
typedef struct {
    const char *path;
    const OrrTransferRow *rows;
    size_t count;
} OrrTransferTable;

/* In setup. It gives the file's warnings, and ends the setup at its errors. */
ORR_API const OrrTransferTable *orr_transfer_table(void *star);
/* Ends the setup with an error at a row of the star's table. `code` is as for orr_fail_as(). */
ORR_API _Noreturn void orr_transfer_fail(void *star, const OrrTransferRow *row, const char *code, const char *problem);

/* In `start`, for one star of a run: the file that the user has named for records, or NULL. It is kept or discarded as
 * those of orr_create_file() are. */
ORR_API FILE *orr_transfer_records(void *star);

#endif
