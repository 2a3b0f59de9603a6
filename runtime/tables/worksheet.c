#include "tables/worksheet.h"

#include "base/limits.h"
#include "tables/dates.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_ROWS = 1 << 20, MOST_COLUMNS = 1 << 14, DAY_OF_1904 = 1462, DAY_OF_10000 = 2958466 };

typedef struct {
    const WorkbookParts *workbook;
    Text *lines;
    unsigned long row, column;                 /* of the cell at hand, from 1 */
    unsigned long written_row, written_column; /* where the text has got to */
    char type;                                 /* 'n' for a number, 's' for a shared text, 'b', or 't' for any other */
    NumberStyle style;
    RichText value;
} SheetWriter;

void rich_text_start(RichText *rich, const char *element)
{
    rich->is_phonetic |= same(element, "rPh");
}

void rich_text_end(RichText *rich, const char *element, const char *text)
{
    rich->is_phonetic &= !same(element, "rPh");
    if (!rich->is_phonetic && (same(element, "t") || same(element, "v")))
        text_add(&rich->text, text);
}

static _Noreturn void fail(const SheetWriter *self, Code code, const char *fault)
{
    report_error(self->workbook->diagnostics, code, (Place){self->workbook->path, (unsigned)self->row}, "%s", fault);
    escape(ESCAPE_REPORTED);
}

/* ---- Values ---- */

/* A line break would put the lines out of step with the rows. */
static void write_text(Text *lines, const char *text)
{
    text_add(lines, "\"");
    for (size_t length = 0; *text; text += length + (text[length] != '\0')) {
        length = strcspn(text, "\"\r\n");
        text_append(lines, text, length);
        text_add(lines, text[length] == '"' ? "\"\"" : text[length] ? " " : "");
    }
    text_add(lines, "\"");
}

/* Day 0 is 1899-12-30, but for the first two months. */
static void write_day(const SheetWriter *self, long long day)
{
    long long seconds = (day + (self->workbook->counts_from_1904 ? DAY_OF_1904 : 0) - DAY_OF_1970) * SECONDS_IN_DAY;
    time_t instant = (time_t)seconds;
    struct tm date;
    if (instant != seconds || !gmtime_r(&instant, &date)) /* a fault only if its column is used */
        text_format(self->lines, "day %lld%s ", day, DATE_RANGE_NOTE);
    else
        text_format(self->lines, "%04d-%02d-%02d ", 1900 + date.tm_year, date.tm_mon + 1, date.tm_mday);
}

/* A date that is shown as a time is still one, and a time that is shown with day 0 is none. */
static void write_time(const SheetWriter *self, double days)
{
    const long long day = 1000LL * SECONDS_IN_DAY;
    long long milliseconds = llround(fabs(days) * (double)day);
    if (days >= (self->style == SHOWN_AS_DATE ? 61 : 10000)) {
        write_day(self, milliseconds / day);
        milliseconds %= day;
    }
    text_format(self->lines, "%s%02lld:%02lld:%02lld", days < 0 ? "-" : "", milliseconds / 3600000,
                milliseconds / 60000 % 60, milliseconds / 1000 % 60);
    if (milliseconds % 1000)
        text_format(self->lines, ".%03lld", milliseconds % 1000);
}

static void write_number(const SheetWriter *self, const char *text)
{
    if (text[strspn(text, "0123456789.+-eE")])
        fail(self, CODE_CANNOT_READ, "the workbook is damaged: a cell for a number holds none");
    double number = self->style == SHOWN_AS_NUMBER ? 0 : strtod(text, NULL);
    if (self->style == SHOWN_AS_PERCENT) {
        text_format(self->lines, "%.15g%%", 100 * number);
    } else if (self->style != SHOWN_AS_NUMBER && fabs(number) < DAY_OF_10000) {
        write_time(self, number);
    } else {
        const char *point = strchr(text, '.');
        text_add(self->lines, text);
        if (point && strlen(point) == 4 && !strpbrk(point, "eE")) /* so that 1.234 cannot have thousands */
            text_add(self->lines, "0");
    }
}

/* ---- Cells ---- */

/* Each line ends in a tab, so that one column alone shows the separator too. */
static void move_to_cell(SheetWriter *self)
{
    if (self->row > MOST_ROWS || self->column > MOST_COLUMNS || self->row < self->written_row ||
        (self->row == self->written_row && self->column < self->written_column))
        fail(self, CODE_CANNOT_READ, "the workbook is damaged: its cells are out of order, or beyond the last");
    for (; self->written_row < self->row; self->written_row++) {
        text_add(self->lines, "\n");
        self->written_column = 1;
    }
    for (; self->written_column < self->column; self->written_column++)
        text_add(self->lines, "\t");
}

static void write_cell(SheetWriter *self, const char *value)
{
    if (self->type == 's') {
        unsigned long index = strtoul(value, NULL, 10);
        if (index >= self->workbook->strings.count)
            fail(self, CODE_CANNOT_READ, "the workbook is damaged: a cell's text is missing");
        value = self->workbook->strings.items[index];
    }
    if (!*value)
        return;
    move_to_cell(self);
    if (self->type == 'n')
        write_number(self, value);
    else
        write_text(self->lines, self->type != 'b' ? value : same(value, "0") ? "FALSE" : "TRUE");
    text_add(self->lines, "\t");
    self->written_column++;
    if (self->lines->count > LIMIT_FILE_BYTES)
        fail(self, CODE_OVER_LIMIT,
             arena_format(self->value.text.arena, "the sheet's text is larger than the limit of %d MiB",
                          LIMIT_FILE_BYTES >> 20));
}

static void start_cell(SheetWriter *self, const char **attributes)
{
    unsigned long column = 0, style = strtoul(attribute_named(attributes, "s"), NULL, 10);
    for (const char *at = attribute_named(attributes, "r"); isupper((unsigned char)*at) && column <= MOST_COLUMNS; at++)
        column = 26 * column + (unsigned long)(*at - 'A' + 1);
    self->column = column ? column : self->column + 1;
    self->style = style < self->workbook->styles.count ? self->workbook->styles.items[style] : SHOWN_AS_NUMBER;
    const char *type = attribute_named(attributes, "t");
    self->type = (char)(!*type ? 'n' : type[1] ? 't' : *type);
    self->value.text.count = 0;
}

static void start_element(void *writer, const char *name, const char **attributes)
{
    SheetWriter *self = writer;
    if (same(name, "c")) {
        start_cell(self, attributes);
    } else if (same(name, "row")) {
        unsigned long row = strtoul(attribute_named(attributes, "r"), NULL, 10);
        self->row = row ? row : self->row + 1;
        self->column = 0;
    } else {
        rich_text_start(&self->value, name);
    }
}

static void end_element(void *writer, const char *name, const char *text)
{
    SheetWriter *self = writer;
    if (!same(name, "c"))
        rich_text_end(&self->value, name, text);
    else if (self->value.text.count)
        write_cell(self, text_string(&self->value.text));
}

bool worksheet_write(Text *lines, const WorkbookParts *workbook, const char *part)
{
    SCRATCH_ARENA(scratch);
    SheetWriter self = {workbook, lines, .written_row = 1, .written_column = 1, .value = {{&scratch}}};
    return package_visit(workbook->package, part, (PartVisitor){start_element, end_element, &self});
}
