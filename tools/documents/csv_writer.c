/* A document's sheet as CSV. An undefined value is an empty field. */
#include "tables/table.h"
#include "utf8.h"
#include "writer.h"

#include <math.h>

static void write_text(Writer *writer, const char *text)
{
    csv_write_text(writer->stream, utf8_mended(writer->arena, text));
}

static void write_number(Writer *writer, double number)
{
    if (number == 0)
        putc('0', writer->stream);
    else if (!isnan(number))
        fputs(number_text(number).text, writer->stream);
}

static bool has_interval_field(const SheetColumn *column)
{
    return column->holds_estimates && !column->lacks_intervals;
}

static void end_line(Writer *writer)
{
    for (size_t i = 0; i < writer->bounds.count; i++) {
        putc(',', writer->stream);
        write_number(writer, writer->bounds.items[i]);
    }
    writer->bounds.count = 0;
    putc('\n', writer->stream);
}

static void write_headings_of_bounds(Writer *writer)
{
    for (size_t i = 0; i < writer->sheet.column_count; i++) {
        const SheetColumn *column = &writer->sheet.columns[i];
        for (Bound bound = BOUND_UPPER; bound <= BOUND_LOWER; bound++) {
            if (!(column->bounds & bound))
                continue;
            putc(',', writer->stream);
            write_text(writer, arena_format(writer->arena, "%s %s", column->name, bound_name(bound)));
        }
    }
}

static void write_headings(Writer *writer)
{
    for (size_t i = 0, shown = 0; i < writer->sheet.column_count; i++) {
        const SheetColumn *column = &writer->sheet.columns[i];
        if (!is_shown(writer, column->formats))
            continue;
        bool states_unit = column->unit && *column->unit && !same(column->unit, "%");
        fputs(shown++ ? "," : "", writer->stream);
        write_text(writer,
                   states_unit ? arena_format(writer->arena, "%s (%s)", column->name, column->unit) : column->name);
        if (has_interval_field(column)) {
            putc(',', writer->stream);
            write_text(writer, arena_format(writer->arena, "%s ci95", column->name));
        }
    }
    write_headings_of_bounds(writer);
    end_line(writer);
}

static void write_cell(Writer *writer, const SheetColumn *column, const Datum *datum)
{
    if (writer->cells)
        putc(',', writer->stream);
    if (datum->kind == DATUM_TEXT && datum->text)
        write_text(writer, datum->text);
    else
        write_number(writer, datum->number);
    if (has_interval_field(column)) {
        putc(',', writer->stream);
        write_number(writer, datum->estimate->ci95);
    }
    for (Bound bound = BOUND_UPPER; bound <= BOUND_LOWER; bound++)
        if (column->bounds & bound)
            PUSH(writer->arena, writer->bounds,
                 bound_of(datum->estimate) == bound ? bound_value(datum->estimate) : NAN);
}

const SheetSyntax csv_syntax = {write_headings, .cell = write_cell, .close_row = end_line};
