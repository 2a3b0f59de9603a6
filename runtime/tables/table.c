/* Cutting text into rows and cells, and finding the header among them. */
#include "tables/table.h"

#include "base/file.h"
#include "base/limits.h"
#include "base/text.h"
#include "tables/table_cells.h"

#include <ctype.h>
#include <limits.h>

/* How many lines show the separator and the usual width, and how far down a header may stand. */
enum { SAMPLE_LINES = 200 };

/* What a spreadsheet takes for a formula, and what would be taken for such text behind its guard. */
static bool needs_guard(const char *text)
{
    text += strspn(text, "'");
    return *text && strchr("=+-@\t\r", *text);
}

static bool line_holds(const char *line, char separator)
{
    bool quoted = false;
    for (; *line && *line != '\n'; line++) {
        quoted ^= *line == '"';
        if (!quoted && *line == separator)
            return true;
    }
    return false;
}

static const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return *line ? line + 1 : line;
}

/* "# text" and a code fence are not part of the table; "#,name" and "#N/A" are. */
static bool is_comment(const char *line)
{
    line += strspn(line, " ");
    return starts_with(line, "```") || (line[0] == '#' && !strchr(",;\t", line[1]) && !starts_with(line, "#N/A") &&
                                        !(isupper((unsigned char)line[1]) && line[strcspn(line, "!?\n")] > '\n'));
}

/* Commas come last, because they also stand in numbers. A title may lack the separator or hold another, so the
 * last line sampled counts double. */
static char find_separator(const char *text)
{
    for (const char *separator = "\t;|,"; *separator; separator++) {
        size_t lines = 0, holding = 0;
        bool last = false;
        for (const char *line = text; *line && lines < SAMPLE_LINES; line = next_line(line)) {
            const char *start = line + strspn(line, " \t");
            if (!*start || *start == '\n' || is_comment(line))
                continue;
            last = line_holds(start, *separator);
            holding += last;
            lines++;
        }
        if (2 * (holding + last) > lines)
            return *separator;
    }
    return ' ';
}

typedef struct {
    Table *table;
    char *at;
    unsigned line;
    VECTOR(const char *) cells; /* of the row at hand */
    unsigned filled;            /* how many there are up to the last that is not empty */
} Cutter;

static bool is_padding(const Cutter *cutter, char c)
{
    return c == ' ' || (c == '\t' && cutter->table->separator != '\t');
}

static void skip_padding(Cutter *cutter)
{
    while (is_padding(cutter, *cutter->at))
        cutter->at++;
}

/* Copies what stands between quotes to `to`, and gives its end; NULL if the quote is never closed. */
static char *cut_quoted(Cutter *cutter, char *to)
{
    for (cutter->at++; *cutter->at; cutter->at++) {
        if (*cutter->at == '"' && *++cutter->at != '"')
            return to;
        cutter->line += *cutter->at == '\n';
        *to++ = *cutter->at;
    }
    return NULL;
}

/* Between spaces, "delay (ms)" is still one cell. */
static bool ends_cell(const Cutter *cutter)
{
    const char *at = cutter->at;
    if (!*at || *at == '\n')
        return true;
    if (cutter->table->separator == ' ')
        return is_padding(cutter, *at) && at[1] != '(' && at[1] != '[';
    return *at == cutter->table->separator;
}

/* Adds one cell, and says in `more` whether the row goes on. */
static bool cut_cell(Cutter *cutter, bool *more)
{
    Table *table = cutter->table;
    skip_padding(cutter);
    Place place = {table->path, cutter->line};
    char *cell = cutter->at;
    char *end = *cell == '"' ? cut_quoted(cutter, cell) : cell;
    if (!end)
        return report_error(table->diagnostics, CODE_BAD_TABLE, place, "a quotation mark is never closed");
    while (!ends_cell(cutter))
        *end++ = *cutter->at++;
    *more = *cutter->at && *cutter->at != '\n';
    cutter->line += *cutter->at == '\n';
    cutter->at += *cutter->at != '\0';
    while (end > cell && isspace((unsigned char)end[-1]))
        end--;
    *end = '\0';
    cell += strspn(cell, " ");
    cell += cell[0] == '\'' && needs_guard(cell);
    PUSH(table->arena, cutter->cells, cell);
    if (*cell)
        cutter->filled = (unsigned)cutter->cells.count;
    return true;
}

static bool cut_rows(Table *table, char *text, unsigned line)
{
    Cutter cutter = {table, text, line};
    VECTOR(TableRow) rows = {0};
    for (size_t cells = 0; *cutter.at;) {
        TableRow row = {.line = cutter.line};
        if (is_comment(cutter.at)) {
            cutter.at += next_line(cutter.at) - cutter.at;
            cutter.line++;
            continue;
        }
        cutter.cells.count = cutter.filled = 0;
        for (bool more = true; more;) {
            if (!cut_cell(&cutter, &more))
                return false;
            if (cells + cutter.cells.count > LIMIT_STORE_CELLS)
                return report_error(table->diagnostics, CODE_OVER_LIMIT, (Place){table->path, row.line},
                                    "the table has more than the limit of %d cells", LIMIT_STORE_CELLS);
        }
        row.count = cutter.filled;
        if (!row.count)
            continue;
        cells += row.count;
        row.cells = arena_copy(table->arena, (const void *)cutter.cells.items, row.count, sizeof *row.cells);
        PUSH(table->arena, rows, row);
    }
    table->rows = rows.items;
    table->row_count = rows.count;
    return true;
}

/* A sheet often starts in its second or third column. Rows of one cell may be titles, which start anywhere. */
static void drop_margin(Table *table)
{
    unsigned margin = UINT_MAX;
    for (const TableRow *row = table->rows; row < table->rows + table->row_count; row++) {
        unsigned first = 0;
        while (!*row->cells[first])
            first++;
        if (first + 1 < row->count && first < margin)
            margin = first;
    }
    for (TableRow *row = table->rows; margin < UINT_MAX && row < table->rows + table->row_count; row++)
        for (unsigned i = 0; i < margin && !*row->cells[0]; i++) {
            row->cells++;
            row->count--;
        }
}

static size_t count_cells(const TableRow *row, bool (*test)(const char *))
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += test(row->cells[i]);
    return count;
}

static bool is_empty(const char *cell)
{
    return !*cell || same(cell, "-");
}

static size_t sampled_rows(const Table *table)
{
    return table->row_count < SAMPLE_LINES ? table->row_count : SAMPLE_LINES;
}

/* The first row with two of the expected names, or the only one; `row_count` if there is none. */
static size_t find_named_header(const Table *table, const char *expected)
{
    size_t needed = strchr(expected, ' ') ? 2 : 1;
    for (size_t i = 0; i < sampled_rows(table); i++) {
        size_t found = 0;
        for (size_t k = 0; k < table->rows[i].count; k++)
            found += word_index(expected, heading_parse(table->arena, table->rows[i].cells[k]).name) >= 0;
        if (found >= needed)
            return i;
    }
    return table->row_count;
}

/* The commonest width; of equally common ones, that of the later rows. */
static size_t usual_width(const Table *table)
{
    size_t width = 0, most = 0;
    for (size_t i = 0; i < sampled_rows(table); i++) {
        size_t alike = 0;
        for (size_t k = 0; k < sampled_rows(table); k++)
            alike += table->rows[k].count == table->rows[i].count;
        if (alike >= most) {
            most = alike;
            width = table->rows[i].count;
        }
    }
    return width;
}

static bool is_units_row(const TableRow *row)
{
    return count_cells(row, cell_is_unit) + count_cells(row, is_empty) == row->count;
}

/* A value that is missing or broken still marks its row as data, to be refused when it is read. */
static bool holds_value(const char *cell)
{
    return cell_is_numeric(cell) || word_index("NaN nan NA N/A n/a null NULL None", cell) >= 0 ||
           (cell[0] == '#' && isupper((unsigned char)cell[1]));
}

static bool has_numbers(const TableRow *row)
{
    return count_cells(row, holds_value) > 0;
}

/* As a square table's header has, in a form too long to be mistaken for a name. */
static bool has_unit_in_corner(const TableRow *row)
{
    return strlen(row->cells[0]) > strlen("min") && cell_is_unit(row->cells[0]);
}

/* A header has no numbers, or a word where the row below has a number, or an empty corner. */
static bool heads(const TableRow *row, const TableRow *below)
{
    if (!has_numbers(row) || !*row->cells[0] || has_unit_in_corner(row))
        return true;
    for (size_t i = 0; below && i < row->count && i < below->count; i++)
        if (isalpha((unsigned char)*row->cells[i]) && !holds_value(row->cells[i]) && cell_is_numeric(below->cells[i]))
            return true;
    return false;
}

/* The header, or else the first row of data. Titles are narrower than the table, or stand above another row of words
 * that has numbers below it. */
static size_t find_start(const Table *table)
{
    const TableRow *rows = table->rows;
    size_t width = usual_width(table), start = 0;
    while (rows[start].count < width && !cell_is_numeric(rows[start].cells[0]))
        start++;
    size_t numbers = start;
    while (numbers < sampled_rows(table) && !has_numbers(&rows[numbers]))
        numbers++;
    if (numbers == start || numbers >= sampled_rows(table))
        return start;
    if (has_unit_in_corner(&rows[numbers]) && !has_unit_in_corner(&rows[start]))
        return numbers;
    return numbers - 1 > start && is_units_row(&rows[numbers - 1]) ? numbers - 2 : numbers - 1;
}

static void drop_rows(Table *table, size_t count)
{
    table->rows += count;
    table->row_count -= count;
}

static void take_header(Table *table)
{
    table->header = table->rows[0];
    drop_rows(table, 1);
    const TableRow *units = table->rows;
    if (table->row_count < 2 || !is_units_row(units) || units->count > table->header.count)
        return;
    if (units->count > 1 && !count_cells(units, is_empty) && !has_numbers(&units[1]))
        return; /* names that only look like units, such as "s,d" */
    for (size_t i = 0; i < units->count; i++)
        if (!is_empty(units->cells[i])) {
            const char *pattern = strchr("([", *units->cells[i]) ? "%s %s" : "%s (%s)";
            table->header.cells[i] = arena_format(table->arena, pattern, table->header.cells[i], units->cells[i]);
        }
    drop_rows(table, 1);
}

/* "size" above "1,5" is one column with decimal commas, or a title above two columns. */
static bool might_be_decimal_commas(const Table *table, size_t start)
{
    if (table->separator != ',' || !start || table->rows[start - 1].count != 1)
        return false;
    for (size_t i = start; i < sampled_rows(table); i++) {
        const TableRow *row = &table->rows[i];
        if (row->count > 2 || strchr(row->cells[0], '.') || !cell_is_numeric(row->cells[0]) ||
            (row->count == 2 && row->cells[1][strspn(row->cells[1], "0123456789")]))
            return false;
    }
    return true;
}

static bool find_header(Table *table, const char *expected)
{
    size_t start = expected ? find_named_header(table, expected) : table->row_count;
    bool named = start < table->row_count;
    if (!named)
        start = find_start(table);
    if (might_be_decimal_commas(table, start))
        return report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, start),
                            "the commas may be decimal commas or may part two columns; use decimal points, or give "
                            "each column a heading");
    drop_rows(table, start);
    if (named || heads(table->rows, table->row_count > 1 ? &table->rows[1] : NULL))
        take_header(table);
    return true;
}

static bool check_widths(Table *table)
{
    table->column_count = table->header.count;
    for (size_t i = 0; i < table->row_count; i++) {
        unsigned count = table->rows[i].count;
        if (table->header.count && count > table->header.count)
            return report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, i),
                                "this row has %u cells, but the header on line %u has %u; quote any cell that holds "
                                "'%c'",
                                count, table->header.line, table->header.count, table->separator);
        if (count > table->column_count)
            table->column_count = count;
    }
    return true;
}

bool table_parse(Table *table, Arena *arena, char *text, const char *path, const char *expected,
                 Diagnostics *diagnostics)
{
    *table = (Table){arena, diagnostics, path};
    bool declared = starts_with(text, "sep=") && text[4] && text[4] != '\n' && text[5] == '\n';
    if (declared)
        table->separator = text[4];
    else
        table->separator = find_separator(text);
    if (!cut_rows(table, declared ? text + 6 : text, declared ? 2 : 1))
        return false;
    if (!table->row_count)
        return report_error(diagnostics, CODE_BAD_TABLE, (Place){path}, "the table is empty");
    drop_margin(table);
    if (!find_header(table, expected))
        return false;
    if (!table->row_count)
        return report_error(diagnostics, CODE_BAD_TABLE, (Place){path, table->header.line},
                            "the table has a header but no data");
    table->decimal_mark = find_decimal_mark(table);
    return check_widths(table);
}

bool table_read(Table *table, Arena *arena, const char *path, const char *expected, Place named_at,
                Diagnostics *diagnostics)
{
    char *text = read_text_file(arena, path, named_at, diagnostics);
    return text && table_parse(table, arena, text, path, expected, diagnostics);
}

void csv_write_text(FILE *stream, const char *text)
{
    bool guarded = needs_guard(text);
    bool quoted = guarded || *text == '#' || strpbrk(text, ",;|\"\t\r\n");
    if (quoted)
        fputs(guarded ? "\"'" : "\"", stream);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', stream);
        fputc(*text, stream);
    }
    if (quoted)
        fputc('"', stream);
}
