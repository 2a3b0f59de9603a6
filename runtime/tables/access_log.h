/* Web servers' access logs, in the common and the combined format of Apache and nginx. */
#ifndef TABLES_ACCESS_LOG_H
#define TABLES_ACCESS_LOG_H

#include "tables/table.h"

#include "base/text.h"

/* Cuts a line in place, and adds its cells. If it is no request, it gives false and changes nothing. */
bool access_log_cut(Arena *arena, char *line, Strings *cells);
/* For rows of so many cells. What follows the combined format's fields is called extra1, extra2 and so on. */
TableRow access_log_header(Arena *arena, unsigned width);

#endif
