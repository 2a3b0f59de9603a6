/* Tables: reading CSV or plain columns as people save them, and writing CSV. */
#ifndef ORRERY_TABLE_H
#define ORRERY_TABLE_H

#include <orrery/descriptor.h>

#include <stdio.h>

typedef struct OrrTable OrrTable;

/* In setup: reads the file that a text parameter names, which is looked for beside the model. */
ORR_API const OrrTable *orr_read_table(void *star, const char *param);
/* Where that file is: a name for orr_shared(), so that stars which name one file read it once. */
ORR_API const char *orr_table_path(void *star, const char *param);
/* The number, from 1, of the column that the user chose by heading or number. If `choice` is NULL, that of the earliest
 * of the headings `usual`, as in "time timestamp"; in a table without headings, `otherwise`. 0 if there is none. */
ORR_API size_t orr_table_find(const OrrTable *table, const char *choice, const char *usual, size_t otherwise);
/* A column in `base_unit`, which may be NULL. Numbers with no unit in their cell or heading are in `unit`, or, if that
 * is NULL, in the base unit. */
ORR_API OrrList orr_table_numbers(const OrrTable *table, size_t column, const char *unit, const char *base_unit);
/* Ends the setup with an error at the file's line for this row, counted from 0. */
ORR_API _Noreturn void orr_table_fail(const OrrTable *table, size_t row, const char *problem);

/* Writes a text as one cell of CSV, quoted so that it stays text. */
ORR_API void orr_write_cell(FILE *file, const char *text);

#endif
