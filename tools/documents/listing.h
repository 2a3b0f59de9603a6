/* A sheet that is filled before it is written. */
#ifndef ORRERY_DOCUMENTS_LISTING_H
#define ORRERY_DOCUMENTS_LISTING_H

#include "document.h"

/* NULL and NaN are undefined values. */
typedef struct {
    const char *text;
    double number;
} ListingCell;

typedef struct {
    Arena *arena;
    Sheet sheet;
    VECTOR(ListingCell) cells; /* row by row */
} Listing;

/* `key` names the rows in JSON. The columns are copied. */
Listing *listing_create(Arena *arena, const char *key, const SheetColumn *columns, size_t count);
/* Each adds the next cell. The text is not copied. */
void listing_text(Listing *listing, const char *text);
void listing_number(Listing *listing, double number);
/* For a Document. */
void write_listing(Writer *writer, const void *listing);

#endif
