/* Documents for people: sentences, and sheets in aligned columns with footnotes. */
#include "base/units.h"
#include "html_writer.h"
#include "utf8.h"
#include "writer.h"

void write_sentence(Writer *writer, const char *format, ...)
{
    if (writer->format != FORMAT_TABLE)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *sentence = arena_vformat(writer->arena, format, arguments);
    va_end(arguments);
    if (writer->html)
        html_add_sentence(writer->html, sentence);
    else
        fputs(utf8_mended(writer->arena, sentence), writer->stream);
}

void write_grid(Writer *writer, const Grid *grid)
{
    if (writer->html)
        html_add_grid(writer->html, grid);
    else if (writer->format == FORMAT_TABLE)
        grid_print(grid, writer->stream);
}

const char *footnote_mark(Writer *writer, const char *note)
{
    if (!note)
        return "";
    char *mark = map_get(&writer->footnote_marks, note);
    if (!mark) {
        PUSH(writer->arena, writer->footnotes, note);
        mark = arena_format(writer->arena, "[%zu]", writer->footnotes.count);
        map_put(writer->arena, &writer->footnote_marks, note, mark);
    }
    return mark;
}

void write_footnotes(Writer *writer)
{
    for (size_t i = 0; i < writer->footnotes.count; i++)
        write_sentence(writer, "%s[%zu] %s\n", i ? "" : "\n", i + 1, writer->footnotes.items[i]);
    writer->footnotes = (Strings){0};
    writer->footnote_marks = (Map){0};
}

/* ---- Sheets. An estimate takes two columns: its value, and its interval or note. ---- */

static void add_text(Writer *writer, const SheetColumn *column, const char *text)
{
    (column->unit ? grid_right : grid_left)(&writer->grid, text);
}

static void add_row(Writer *writer)
{
    grid_row(&writer->grid);
}

static void add_headings(Writer *writer)
{
    writer->grid = (Grid){writer->arena};
    add_row(writer);
    for (size_t i = 0; i < writer->sheet.column_count; i++) {
        const SheetColumn *column = &writer->sheet.columns[i];
        if (!is_shown(writer, column->formats))
            continue;
        add_text(writer, column, column->name);
        if (column->holds_estimates)
            grid_left(&writer->grid, "");
    }
}

static void add_cell(Writer *writer, const SheetColumn *column, const Datum *datum)
{
    const MetricValue *estimate = column->holds_estimates ? datum->estimate : NULL;
    const char *unit = estimate ? shown_unit(estimate->unit, estimate->time_unit) : column->unit;
    add_text(writer, column, datum->text ? datum->text : readable_value(writer->arena, datum->number, unit));
    if (!estimate)
        return;
    const char *error = readable_error(writer->arena, estimate);
    grid_left(&writer->grid, *error ? error : footnote_mark(writer, estimate->note));
}

static void print_sheet(Writer *writer)
{
    if (writer->grid.rows.count == 1 && writer->sheet.if_empty)
        write_sentence(writer, "%s\n", writer->sheet.if_empty);
    else
        write_grid(writer, &writer->grid);
    write_footnotes(writer);
}

const SheetSyntax table_syntax = {add_headings, add_row, add_cell, .close = print_sheet};
