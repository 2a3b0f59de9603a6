/* The CSV file with a row for each transfer. */
#ifndef TRANSFERS_RECORDS_H
#define TRANSFERS_RECORDS_H

#include <stdio.h>

/* What is NaN is left empty. */
typedef struct {
    const char *from, *to, *tcp, *job_class;
    double start, size, completion_time, slowdown, goodput, retransmissions, timeouts, received;
} TransferRecord;

void records_begin(FILE *file);
void records_add(FILE *file, const TransferRecord *record);

#endif
