/* Documents as JSON. */
#include "json_syntax.h"
#include "study/results.h"
#include "writer.h"

#include <math.h>

static void start_line(Writer *writer, int indent)
{
    putc('\n', writer->stream);
    while (indent--)
        putc(' ', writer->stream);
}

/* Writes what comes before a value. False in another format. */
static bool start_item(Writer *writer, const char *key)
{
    if (writer->format != FORMAT_JSON || !writer->nestings.count)
        return writer->format == FORMAT_JSON;
    Nesting *nesting = &writer->nestings.items[writer->nestings.count - 1];
    int indent = writer->next_indent ? writer->next_indent : nesting->indent;
    if (nesting->has_items)
        putc(',', writer->stream);
    if (indent)
        start_line(writer, indent);
    else if (nesting->has_items)
        putc(' ', writer->stream);
    nesting->has_items = true;
    writer->next_indent = 0;
    if (key) {
        json_write_text(writer->stream, key);
        fputs(": ", writer->stream);
    }
    return true;
}

static void open_nested(Writer *writer, const char *key, int indent, const char brackets[2])
{
    if (!start_item(writer, key))
        return;
    putc(brackets[0], writer->stream);
    PUSH(writer->arena, writer->nestings, (Nesting){brackets[1], indent});
}

void open_object(Writer *writer, const char *key, int indent)
{
    open_nested(writer, key, indent, "{}");
}

void open_list(Writer *writer, const char *key, int indent)
{
    open_nested(writer, key, indent, "[]");
}

void close_nested(Writer *writer)
{
    if (writer->format != FORMAT_JSON)
        return;
    if (writer->next_indent)
        start_line(writer, writer->next_indent);
    writer->next_indent = 0;
    putc(writer->nestings.items[--writer->nestings.count].closing, writer->stream);
    if (!writer->nestings.count)
        putc('\n', writer->stream);
}

void break_line(Writer *writer, int indent)
{
    writer->next_indent = indent;
}

void text_field(Writer *writer, const char *key, const char *text)
{
    if (start_item(writer, key))
        json_write_text(writer->stream, text);
}

void number_field(Writer *writer, const char *key, double number)
{
    if (!start_item(writer, key))
        return;
    if (isinf(number) && writer->keeps_infinities)
        fputs(number > 0 ? "1e999" : "-1e999", writer->stream);
    else
        json_write_number(writer->stream, number);
}

void numbers_field(Writer *writer, const char *key, const double *numbers, size_t count)
{
    open_list(writer, key, 0);
    for (size_t i = 0; i < count; i++)
        number_field(writer, NULL, numbers[i]);
    close_nested(writer);
}

void each_field(Writer *writer, const MetricValue *estimate)
{
    if (estimate->each.count)
        numbers_field(writer, "each", estimate->each.items, estimate->each.count);
}

void bound_field(Writer *writer, const MetricValue *estimate)
{
    if (bound_of(estimate))
        number_field(writer, bound_name(bound_of(estimate)), bound_value(estimate));
}

void estimate_fields(Writer *writer, const MetricValue *estimate)
{
    number_field(writer, "value", estimate->value);
    number_field(writer, "ci95", estimate->ci95);
    text_field(writer, "unit", exported_unit(estimate->unit));
    if (estimate->note)
        text_field(writer, "note", estimate->note);
    bound_field(writer, estimate);
    each_field(writer, estimate);
    if (estimate->too_short && writer->is_annotated)
        flag_field(writer, "too_short", true);
}

void flag_field(Writer *writer, const char *key, bool flag)
{
    if (start_item(writer, key))
        fputs(flag ? "true" : "false", writer->stream);
}

void numeral_field(Writer *writer, const char *key, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (start_item(writer, key))
        vfprintf(writer->stream, format, arguments);
    va_end(arguments);
}

/* ---- Sheets: an object for each row ---- */

static void open_rows(Writer *writer)
{
    break_line(writer, 1);
    (writer->sheet.is_keyed ? open_object : open_list)(writer, writer->sheet.key, 2);
}

static void open_listed_row(Writer *writer)
{
    if (!writer->sheet.is_keyed)
        open_object(writer, NULL, 0);
}

static void write_estimate(Writer *writer, const char *key, const MetricValue *estimate)
{
    open_object(writer, key, 0);
    estimate_fields(writer, estimate);
    close_nested(writer);
}

static void write_cell(Writer *writer, const SheetColumn *column, const Datum *datum)
{
    const char *key = column->key ? column->key : column->name;
    if (writer->sheet.is_keyed && !writer->cells)
        open_object(writer, datum->text, 0);
    else if (datum->kind == DATUM_TEXT)
        text_field(writer, key, datum->text);
    else if (datum->kind == DATUM_NUMBER)
        number_field(writer, key, datum->number);
    else if (datum->kind == DATUM_ESTIMATE)
        write_estimate(writer, key, datum->estimate);
}

static void close_rows(Writer *writer)
{
    break_line(writer, writer->sheet.ends_on_new_line);
    close_nested(writer);
}

const SheetSyntax json_syntax = {open_rows, open_listed_row, write_cell, close_nested, close_rows};
