#include "listing.h"

#include <math.h>

Listing *listing_create(Arena *arena, const char *key, const SheetColumn *columns, size_t count)
{
    Listing listing = {arena, {key, arena_copy(arena, columns, count, sizeof *columns), count}};
    return arena_copy(arena, &listing, 1, sizeof listing);
}

void listing_text(Listing *listing, const char *text)
{
    PUSH(listing->arena, listing->cells, (ListingCell){text, NAN});
}

void listing_number(Listing *listing, double number)
{
    PUSH(listing->arena, listing->cells, (ListingCell){NULL, number});
}

void write_listing(Writer *writer, const void *listing)
{
    const Listing *self = listing;
    if (!open_sheet(writer, &self->sheet))
        return;
    for (size_t next = 0; next < self->cells.count;) {
        open_row(writer);
        for (size_t end = next + self->sheet.column_count; next < end; next++)
            setting_cell(writer, self->cells.items[next].text, self->cells.items[next].number);
        close_row(writer);
    }
    close_sheet(writer);
}
