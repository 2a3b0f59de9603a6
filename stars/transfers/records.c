#include "records.h"

#include <orrery/table.h>

#include <math.h>

void records_begin(FILE *file)
{
    fputs("from,to,start,size,completion_time,slowdown,goodput,retransmissions,timeouts,received,tcp,class\n", file);
}

static void add_number(FILE *file, double value, int digits)
{
    if (isnan(value))
        fputc(',', file);
    else
        fprintf(file, ",%.*g", digits, value);
}

static void add_text(FILE *file, const char *text)
{
    fputc(',', file);
    if (*text)
        orr_write_cell(file, text);
}

void records_add(FILE *file, const TransferRecord *record)
{
    enum { EXACT = 15, DERIVED = 9 };
    orr_write_cell(file, record->from);
    add_text(file, record->to);
    add_number(file, record->start, EXACT);
    add_number(file, record->size, EXACT);
    add_number(file, record->completion_time, EXACT);
    add_number(file, record->slowdown, DERIVED);
    add_number(file, record->goodput, DERIVED);
    add_number(file, record->retransmissions, EXACT);
    add_number(file, record->timeouts, EXACT);
    add_number(file, record->received, EXACT);
    add_text(file, record->tcp);
    add_text(file, record->job_class);
    fputc('\n', file);
}
