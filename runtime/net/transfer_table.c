#include "net/transfer_table.h"

#include "base/map.h"
#include "base/text.h"
#include "tables/table.h"

#include <math.h>

#define SENDER_HEADINGS "from source src sender"
#define RECEIVER_HEADINGS "to destination dst dest receiver target"
#define START_HEADINGS "start start_time time arrival arrival_time"
#define STOP_HEADINGS "stop stop_time"

static const double largest_size = 1e18; /* bytes; TCP's numbers have room for it */

typedef struct {
    Table table;
    Arena *kept;
    Map names;
    TableColumn from, to, start, stop, size, tcp, job_class;
} TransferReader;

static bool need_column(const Table *table, const char *names, TableColumn *column)
{
    *column = table_find(table, names);
    return column->found ||
           report_error(table->diagnostics, CODE_UNKNOWN_COLUMN, (Place){table->path, table->header.line},
                        "there is no column '%.*s'; the header should read like from,to,start,size",
                        (int)strcspn(names, " "), names);
}

static bool find_columns(TransferReader *reader)
{
    const Table *table = &reader->table;
    size_t errors = table->diagnostics->errors;
    if (!need_column(table, SENDER_HEADINGS, &reader->from) || !need_column(table, RECEIVER_HEADINGS, &reader->to) ||
        !need_column(table, START_HEADINGS, &reader->start) || !need_column(table, SIZE_HEADINGS, &reader->size))
        return false;
    reader->stop = table_find(table, STOP_HEADINGS);
    reader->tcp = table_find(table, "tcp congestion_control cc");
    reader->job_class = table_find(table, "class job_class traffic_class");
    table_warn_of_unused(table, "a transfer has from, to, start, size, stop, tcp and class");
    return table->diagnostics->errors == errors;
}

static const char *name_in(TransferReader *reader, size_t row, TableColumn column)
{
    const char *cell = column.found ? table_cell(&reader->table, row, column.index) : "";
    char *name = map_get(&reader->names, cell);
    if (!name) {
        name = arena_string(reader->kept, cell);
        map_put(reader->table.arena, &reader->names, name, name);
    }
    return name;
}

static const char *optional_name_in(TransferReader *reader, size_t row, TableColumn column)
{
    const char *name = name_in(reader, row, column);
    return cell_is_missing(name) ? "" : name;
}

/* A number with no unit here or in its heading is in seconds or bytes. */
static bool read_number(const Table *table, size_t row, TableColumn column, Dimension wanted, double *value)
{
    Quantity quantity;
    if (!table_quantity(table, row, column, &quantity))
        return false;
    const char *cell = table_cell(table, row, column.index);
    bool is_plain = dimension_equal(quantity.dimension, DIMENSION_NONE) && !strchr(cell, '%');
    if (!is_plain && !dimension_equal(quantity.dimension, wanted))
        return report_error(table->diagnostics, CODE_WRONG_UNIT, table_place(table, row),
                            "'%.60s' in column %zu is %s, where %s is needed", cell, column.index + 1,
                            dimension_name(table->arena, quantity.dimension), dimension_name(table->arena, wanted));
    *value = quantity.value;
    return true;
}

/* NULL if there is none. */
static const char *fault_of(const OrrTransferRow *transfer)
{
    if (!(transfer->start >= 0 && isfinite(transfer->start)))
        return "a transfer's start must be a finite time, from 0s";
    if (!(transfer->size >= 1) || (isfinite(transfer->size) && transfer->size > largest_size))
        return "a transfer's size must be from 1B to 1e18B, or inf for an endless one";
    if (!(transfer->stop > transfer->start))
        return "a transfer's stop must come after its start; both are counted from the start of the run";
    return transfer->from == transfer->to ? "this transfer goes from a node to itself; remove it" : NULL;
}

static bool read_row(TransferReader *reader, size_t row, OrrTransferRow *transfer)
{
    const Table *table = &reader->table;
    Place place = table_place(table, row);
    *transfer = (OrrTransferRow){name_in(reader, row, reader->from),
                                 name_in(reader, row, reader->to),
                                 optional_name_in(reader, row, reader->tcp),
                                 optional_name_in(reader, row, reader->job_class),
                                 .stop = INFINITY,
                                 .line = place.line};
    if (!*transfer->from || !*transfer->to)
        return report_error(table->diagnostics, CODE_BAD_TABLE, place,
                            "this row does not name two nodes; if it holds totals or a note, remove it");
    bool has_stop = reader->stop.found && !cell_is_missing(table_cell(table, row, reader->stop.index));
    if (!read_number(table, row, reader->start, DIMENSION_TIME, &transfer->start) ||
        !read_number(table, row, reader->size, DIMENSION_SIZE, &transfer->size) ||
        (has_stop && !read_number(table, row, reader->stop, DIMENSION_TIME, &transfer->stop)))
        return false;
    transfer->size = round(transfer->size);
    const char *fault = fault_of(transfer);
    return !fault || report_error(table->diagnostics, CODE_OUT_OF_RANGE, place, "%s", fault);
}

static int by_start(const void *first, const void *second)
{
    const OrrTransferRow *a = first, *b = second;
    return a->start != b->start ? (a->start > b->start) - (a->start < b->start)
                                : (a->line > b->line) - (a->line < b->line);
}

bool transfer_table_read(OrrTransferTable *transfers, Arena *arena, const char *path, Place named_at,
                         Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    TransferReader reader = {.kept = arena};
    const Table *table = &reader.table;
    if (!table_read(&reader.table, &scratch, path, SENDER_HEADINGS " " RECEIVER_HEADINGS " start size", named_at,
                    diagnostics) ||
        !find_columns(&reader))
        return false;
    if (table->row_count > LIMIT_TRANSFER_ROWS)
        return report_error(diagnostics, CODE_OVER_LIMIT, table_place(table, LIMIT_TRANSFER_ROWS),
                            "there are more transfers than the limit of %d; draw them from a law of sizes",
                            LIMIT_TRANSFER_ROWS);
    OrrTransferRow *rows = ARENA_NEW(arena, OrrTransferRow, table->row_count);
    for (size_t i = 0; i < table->row_count; i++)
        if (!read_row(&reader, i, &rows[i]))
            return false;
    sort(rows, table->row_count, sizeof *rows, by_start);
    *transfers = (OrrTransferTable){path, rows, table->row_count};
    return true;
}
