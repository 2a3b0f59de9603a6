/* What a user may add to a table's path, as in "book.xlsx#Calls#day-first". So every command and star offers it. */
#ifndef TABLES_CHOICES_H
#define TABLES_CHOICES_H

#include "base/arena.h"

typedef enum { ORDER_OPEN, ORDER_DAY_FIRST, ORDER_MONTH_FIRST, ORDER_YEAR_FIRST } DateOrder;
/* What 03:20 means. */
typedef enum { SHORT_CLOCK_OPEN, SHORT_CLOCK_HOURS, SHORT_CLOCK_MINUTES } ShortClock;

typedef struct {
    const char *file;
    const char *sheet; /* a name or a number, or NULL */
    unsigned table;    /* from 1; 0 if none is chosen */
    DateOrder order;
    ShortClock short_clock;
} TableChoices;

/* A file that has the whole of `path` for its name is taken as it is. */
TableChoices table_choices(Arena *arena, const char *path);

#endif
