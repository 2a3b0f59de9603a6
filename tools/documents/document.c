/* Passes each sheet on to the writer of the chosen format. */
#include "base/format_version.h"
#include "base/invariant.h"
#include "html_writer.h"
#include "writer.h"

#include <math.h>

static void write_warnings(Writer *writer, const Diagnostics *diagnostics)
{
    break_line(writer, 1);
    open_list(writer, "warnings", 0);
    for (size_t i = 0, written = 0; i < diagnostics->list.count; i++) {
        if (diagnostics->list.items[i].is_error)
            continue;
        break_line(writer, written++ ? 2 : 0);
        text_field(writer, NULL, diagnostic_text(writer->arena, &diagnostics->list.items[i]));
    }
    close_nested(writer);
}

void document_write(Document document, Format format, FILE *stream, const Diagnostics *diagnostics)
{
    SCRATCH_ARENA(arena);
    const SheetSyntax *syntax = format == FORMAT_JSON  ? &json_syntax
                                : format == FORMAT_CSV ? &csv_syntax
                                                       : &table_syntax;
    Writer writer = {format, syntax, stream, &arena, document.keeps_infinities, document.is_annotated};
    open_object(&writer, NULL, 0);
    number_field(&writer, "format_version", RESULTS_VERSION);
    document.write(&writer, document.content);
    write_warnings(&writer, diagnostics);
    close_nested(&writer);
}

const char *document_html(Document document, Arena *arena)
{
    HtmlWriter html = {{arena}, {arena}};
    document.write(&(Writer){FORMAT_TABLE, &table_syntax, .arena = arena, .html = &html}, document.content);
    html_add_sentence(&html, "\n");
    return text_string(&html.html);
}

bool writer_is_page(const Writer *writer)
{
    return writer->html != NULL;
}

bool writer_is(const Writer *writer, Format formats)
{
    return writer->format & formats;
}

bool writer_annotates(const Writer *writer)
{
    return writer->is_annotated && writer->format == FORMAT_JSON;
}

Arena *writer_arena(Writer *writer)
{
    return writer->arena;
}

bool open_sheet(Writer *writer, const Sheet *sheet)
{
    if (!is_shown(writer, sheet->formats))
        return false;
    writer->sheet = *sheet;
    writer->syntax->open(writer);
    return true;
}

void close_sheet(Writer *writer)
{
    if (writer->syntax->close)
        writer->syntax->close(writer);
}

void open_row(Writer *writer)
{
    writer->column = writer->cells = 0;
    if (writer->syntax->open_row)
        writer->syntax->open_row(writer);
}

void close_row(Writer *writer)
{
    if (writer->syntax->close_row)
        writer->syntax->close_row(writer);
}

static void write_cell(Writer *writer, Datum datum)
{
    ASSERT(writer->column < writer->sheet.column_count);
    const SheetColumn *column = &writer->sheet.columns[writer->column++];
    if (!is_shown(writer, column->formats))
        return;
    writer->syntax->cell(writer, column, &datum);
    writer->cells++;
}

void text_cell(Writer *writer, const char *text)
{
    write_cell(writer, (Datum){DATUM_TEXT, text, NAN});
}

void number_cell(Writer *writer, double number)
{
    write_cell(writer, (Datum){DATUM_NUMBER, NULL, number});
}

void setting_cell(Writer *writer, const char *text, double number)
{
    write_cell(writer, (Datum){isnan(number) ? DATUM_TEXT : DATUM_NUMBER, text, number});
}

void estimate_cell(Writer *writer, MetricValue estimate)
{
    write_cell(writer, (Datum){DATUM_ESTIMATE, NULL, estimate.value, &estimate});
}

void absent_cell(Writer *writer)
{
    write_cell(writer, (Datum){DATUM_ABSENT, NULL, NAN, &(MetricValue){NAN, NAN}});
}

void leave_row_empty(Writer *writer)
{
    while (writer->column < writer->sheet.column_count)
        absent_cell(writer);
}
