#include "listing.h"

#include "grid.h"
#include "tables/table.h"
#include "writing.h"

#include <math.h>

void listing_text(Listing *listing, const char *text)
{
    PUSH(listing->arena, listing->cells, (ListingCell){text, NAN});
}

void listing_number(Listing *listing, double number)
{
    PUSH(listing->arena, listing->cells, (ListingCell){NULL, number});
}

void listing_print_table(const Listing *listing, FILE *stream)
{
    Grid grid = {listing->arena};
    size_t columns = listing->column_count;
    for (size_t i = 0; i < columns + listing->cells.count; i++) {
        const ListingColumn *column = &listing->columns[i % columns];
        const char *text = column->name;
        if (i >= columns) {
            ListingCell cell = listing->cells.items[i - columns];
            text = cell.text ? cell.text : readable_value(listing->arena, cell.number, column->unit);
        }
        if (i % columns == 0)
            grid_row(&grid);
        (column->unit ? grid_right : grid_left)(&grid, text);
    }
    grid_print(&grid, stream);
}

static void print_csv(const Listing *listing, FILE *stream)
{
    for (size_t i = 0; i < listing->column_count; i++) {
        const ListingColumn *column = &listing->columns[i];
        fprintf(stream, "%s%s", i ? "," : "", column->name);
        if (column->unit && *column->unit && !same(column->unit, "%"))
            fprintf(stream, " (%s)", column->unit);
    }
    for (size_t i = 0, column = 0; i < listing->cells.count; i++) {
        ListingCell cell = listing->cells.items[i];
        fputc(column ? ',' : '\n', stream);
        column = column + 1 < listing->column_count ? column + 1 : 0;
        if (cell.text)
            csv_write_text(stream, cell.text);
        else if (!isnan(cell.number))
            fputs(number_text(cell.number).text, stream);
    }
    fputc('\n', stream);
}

static void print_json(const Listing *listing, const Diagnostics *diagnostics, FILE *stream)
{
    write_json_start(stream);
    fprintf(stream, ",\n \"%s\": [", listing->name);
    for (size_t i = 0; i < listing->cells.count; i++) {
        size_t column = i % listing->column_count;
        ListingCell cell = listing->cells.items[i];
        fprintf(stream, "%s\"%s\": ", column ? ", " : i ? "},\n  {" : "\n  {", listing->columns[column].name);
        if (cell.text)
            write_json_text(stream, cell.text);
        else
            write_json_number(stream, cell.number);
    }
    fputs(listing->cells.count ? "}]" : "]", stream);
    write_json_end(stream, listing->arena, diagnostics);
}

Status listing_write(Invocation *invocation, Destination *destination, const Listing *listing, const char *if_empty,
                     Status status)
{
    FILE *stream = destination_open(invocation, destination);
    if (!stream)
        return STATUS_FAILED;
    if (destination->format == FORMAT_JSON)
        print_json(listing, invocation->diagnostics, stream);
    else if (destination->format == FORMAT_CSV)
        print_csv(listing, stream);
    else if (listing->cells.count)
        listing_print_table(listing, stream);
    else
        fprintf(stream, "%s\n", if_empty);
    return destination_close(invocation, destination, status);
}
