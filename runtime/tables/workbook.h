/* Workbooks in .xlsx (ECMA-376, part 1, clause 18). */
#ifndef TABLES_WORKBOOK_H
#define TABLES_WORKBOOK_H

#include "base/diagnostics.h"
#include "base/text.h"
#include "tables/choices.h"

bool is_zip(const char *start);
/* The chosen sheet, or the first that is shown and not empty, as lines with tabs. A line has its row's number, and
 * dates are in ISO 8601. NULL after an error. */
char *workbook_text(Arena *arena, const Text *bytes, const TableChoices *choices, Diagnostics *diagnostics);

#endif
