/* Rows of names and numbers, as a table, CSV or JSON. */
#ifndef ORRERY_DOCUMENTS_LISTING_H
#define ORRERY_DOCUMENTS_LISTING_H

#include "operations/destination.h"

typedef struct {
    const char *name;
    const char *unit; /* as a metric's; NULL for a column of text */
} ListingColumn;

/* NULL and NaN are empty cells. */
typedef struct {
    const char *text;
    double number;
} ListingCell;

typedef struct {
    Arena *arena;
    const char *name; /* of the JSON member that holds the rows */
    const ListingColumn *columns;
    size_t column_count;
    VECTOR(ListingCell) cells; /* row by row */
} Listing;

/* Each adds the next cell. The text is not copied. */
void listing_text(Listing *listing, const char *text);
void listing_number(Listing *listing, double number);
void listing_print_table(const Listing *listing, FILE *stream);
/* Opens the destination, writes and closes it. A table with no rows is `if_empty`. Gives `status`, unless it fails. */
Status listing_write(Invocation *invocation, Destination *destination, const Listing *listing, const char *if_empty,
                     Status status);

#endif
