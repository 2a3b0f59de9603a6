#include "tables/layout.h"

#include "base/limits.h"
#include "tables/cells.h"
#include "tables/dates.h"
#include "tables/dialect.h"
#include "tables/shapes.h"

#include <ctype.h>
#include <limits.h>
#include <strings.h>

typedef VECTOR(CutRow) CutRows;

typedef struct {
    Table *table;
    TableLayout *layout;
    Arena *arena;
    const char *expected;
    CutRows rows, comments;
    size_t header, data; /* among the rows; equal if none of them is the header */
} TableSample;

static const TableRow *row_at(const TableSample *self, size_t index)
{
    return &self->rows.items[index].row;
}

/* ---- Taking the sample ---- */

bool is_candidate_row(const TableLayout *layout, const CutRow *row)
{
    return row->kind == ROW_PLAIN || (row->kind == ROW_HASHED && layout->has_hashed_data && row->row.count > 1);
}

static bool take_rows(TableSample *self, const TableSource *source, unsigned line)
{
    RowCutter cutter = rows_open(self->arena, source, self->layout->dialect, line, self->table->diagnostics);
    self->rows.count = self->comments.count = 0;
    size_t bytes = 0;
    for (CutRow row; self->rows.count < SAMPLE_ROWS && bytes < LIMIT_TABLE_ROW_BYTES && rows_next(&cutter, &row);) {
        bool is_comment = !is_candidate_row(self->layout, &row);
        bytes += cutter.text.count;
        if (is_comment && self->comments.count == SAMPLE_ROWS) /* the last above the data may be the header */
            self->comments.count -= !self->rows.count;
        if (is_comment && self->comments.count == SAMPLE_ROWS)
            continue;
        row.row = row_copy(self->arena, &row.row);
        if (is_comment)
            PUSH(self->arena, self->comments, row);
        else
            PUSH(self->arena, self->rows, row);
    }
    return !cutter.lines.has_failed;
}

/* "#101,5" is a row among those of tickets, but one that was put aside among those of numbers. */
static bool finds_hashed_data(const TableSample *self)
{
    size_t numbered = 0, shaped = 0;
    for (size_t i = 0; i < self->rows.count; i++)
        if (holds_value(row_at(self, i)->cells[0]))
            return false;
    for (const CutRow *row = self->comments.items; row < self->comments.items + self->comments.count; row++)
        if (row->kind == ROW_HASHED && self->rows.count && row->row.count > 1 &&
            row->row.count == row_at(self, self->rows.count - 1)->count && has_values(&row->row)) {
            shaped++;
            numbered += !row->row.cells[0][strspn(row->row.cells[0], "#0123456789")];
        }
    return numbered > 0 || (shaped > 0 && self->rows.count == 1 && !has_values(row_at(self, 0)));
}

/* A sheet often starts in its second or third column. Rows of one cell may be titles, which start anywhere. */
static void find_margin(TableSample *self)
{
    unsigned of_wide = UINT_MAX, of_values = UINT_MAX;
    for (size_t i = 0; i < self->rows.count; i++) {
        const TableRow *row = row_at(self, i);
        unsigned first = 0;
        while (!*row->cells[first])
            first++;
        unsigned *margin = first + 1 < row->count ? &of_wide : &of_values;
        if (first < *margin && (margin == &of_wide || holds_value(row->cells[first])))
            *margin = first;
    }
    self->layout->margin = of_wide < UINT_MAX ? of_wide : of_values < UINT_MAX ? of_values : 0;
    for (size_t i = 0; i < self->rows.count; i++)
        drop_margin(&self->rows.items[i].row, self->layout->margin);
}

/* Whether the row is plainly a header with data below it. Two columns of names and values may be a report's preamble.
 */
static bool begins_table(const TableSample *self, size_t index)
{
    if (index + 2 >= self->rows.count)
        return false;
    const TableRow *row = row_at(self, index), *below = row_at(self, index + 1);
    if (row->count != below->count || !has_values(below))
        return false;
    if (has_values(row))
        return holds_value(row->cells[0]) && holds_value(below->cells[0]);
    return row->count > 2 || holds_value(below->cells[0]) || count_likely_headings(row);
}

/* So that a later table does not decide where this one starts. */
static void drop_later_tables(TableSample *self)
{
    bool has_begun = false;
    for (size_t i = 0; i < self->rows.count; i++) {
        if (has_begun && self->rows.items[i].follows_gap && !has_values(row_at(self, i)))
            self->rows.count = i;
        has_begun = has_begun || begins_table(self, i);
    }
}

/* The commonest width; of equally common ones, that of the later rows. */
static unsigned usual_width(const TableSample *self)
{
    unsigned width = 0, most = 0;
    for (size_t i = 0; i < self->rows.count; i++) {
        unsigned alike = 0;
        for (size_t k = 0; k < self->rows.count; k++)
            alike += row_at(self, k)->count == row_at(self, i)->count;
        if (alike >= most) {
            most = alike;
            width = row_at(self, i)->count;
        }
    }
    return width;
}

/* ---- Finding the header ---- */

/* Two of the expected names, or the only one. */
static bool is_named_header(const TableSample *self, const TableRow *row)
{
    size_t found = 0;
    for (size_t i = 0; self->expected && i < row->count; i++) {
        SCRATCH_ARENA(scratch);
        found += !isdigit((unsigned char)*row->cells[i]) &&
                 word_index(self->expected, heading_parse(&scratch, row->cells[i]).name) >= 0;
    }
    return self->expected && found >= (strchr(self->expected, ' ') ? 2 : 1);
}

static bool is_empty(const char *cell)
{
    return !*cell || same(cell, "-");
}

/* A table of links may give their lengths. */
static bool names_unit(const char *cell)
{
    return cell_is_unit(cell) || word_index("km m mi (km) (m) (mi) [km] [m] [mi]", cell) >= 0;
}

/* Dashes alone say that there are no units, but one alone is a missing value. */
static bool is_units_row(const TableRow *row)
{
    size_t units = count_cells(row, names_unit);
    return (units || row->count > 1) && units + count_cells(row, is_empty) == row->count;
}

/* As a square table's header has, in a form too long to be mistaken for a name. */
static bool has_unit_in_corner(const TableRow *row)
{
    return strlen(row->cells[0]) > strlen("min") && unit_parse(row->cells[0], &(Quantity){0});
}

/* A header has no values, or a word or a date where the row below has a number, or an empty corner. */
static bool heads(const TableSample *self, size_t index)
{
    const TableRow *row = row_at(self, index), *below = index + 1 < self->rows.count ? row_at(self, index + 1) : NULL;
    if (!has_values(row) || !*row->cells[0] || has_unit_in_corner(row))
        return true;
    for (size_t i = 0; below && i < row->count && i < below->count; i++) {
        const char *cell = row->cells[i];
        if (((isalpha((unsigned char)*cell) && !holds_value(cell)) || cell_is_time(cell)) &&
            cell_is_numeric(below->cells[i]))
            return true;
    }
    return false;
}

/* Of several rows of words above the values, the last may be data that is broken, and the first a title. */
static size_t choose_header(const TableSample *self, size_t first, size_t last)
{
    while (last > first && count_cells(row_at(self, last), cell_is_missing) == row_at(self, last)->count)
        last--;
    for (size_t i = last + 1; i-- > first;)
        if (row_at(self, i)->count == row_at(self, last)->count && count_likely_headings(row_at(self, i)))
            return i;
    return last;
}

/* Past lines such as "Exported,2024", if a plain header follows them. */
static size_t skip_preamble(const TableSample *self, size_t start)
{
    bool has_passed_values = false;
    for (size_t i = start; i + 1 < self->rows.count && !holds_value(row_at(self, i)->cells[0]); i++) {
        const TableRow *row = row_at(self, i);
        if ((row->count == self->layout->width ||
             (row->count > self->layout->width && self->layout->dialect.separator != ' ')) &&
            count_likely_headings(row))
            return has_passed_values ? i : start;
        has_passed_values = has_passed_values || has_values(row);
    }
    return start;
}

/* The header, or else the first row of data. Titles are narrower than the table, or stand above another row of words
 * that has values below it. */
static size_t find_start(const TableSample *self)
{
    size_t start = 0;
    while (row_at(self, start)->count < self->layout->width && !cell_is_numeric(row_at(self, start)->cells[0]))
        start++;
    size_t values = start = skip_preamble(self, start);
    while (values < self->rows.count && !has_values(row_at(self, values)))
        values++;
    if (values == start || values == self->rows.count)
        return start;
    if (has_unit_in_corner(row_at(self, values)) && !has_unit_in_corner(row_at(self, start)))
        return values;
    return choose_header(self, start,
                         values - 1 > start && is_units_row(row_at(self, values - 1)) ? values - 2 : values - 1);
}

static bool has_units_below(const TableSample *self, size_t header)
{
    if (header + 2 >= self->rows.count)
        return false;
    const TableRow *units = row_at(self, header + 1);
    /* Names may look like units, such as "s,d". */
    return is_units_row(units) && units->count <= row_at(self, header)->count &&
           (units->count == 1 || count_cells(units, is_empty) || has_values(row_at(self, header + 2)));
}

/* "#time", and the "#Fields:" of W3C's and Zeek's logs. */
static TableRow without_hash(Arena *arena, const CutRow *comment, bool *declares_fields)
{
    TableRow row = row_copy(arena, &comment->row);
    row.cells[0] += comment->kind == ROW_HASHED;
    *declares_fields = row.count > 1 && (!strcasecmp(row.cells[0], "fields") || !strcasecmp(row.cells[0], "fields:"));
    row.cells += *declares_fields;
    row.count -= *declares_fields;
    return row;
}

/* The comment above the first row that names its columns, or no cells. Among rows of words, only the expected does. */
static TableRow commented_header(const TableSample *self, size_t start, bool is_headed)
{
    TableRow best = {0};
    size_t best_rank = 0;
    for (size_t i = 0; i < self->comments.count && self->comments.items[i].row.line < row_at(self, start)->line; i++) {
        bool is_declared = false;
        TableRow row = without_hash(self->arena, &self->comments.items[i], &is_declared);
        bool is_spaced = self->layout->width == 1 && self->layout->dialect.separator == ' ';
        bool fits = (row.count == self->layout->width || is_spaced) && !has_values(&row);
        size_t rank = is_declared || (fits && is_named_header(self, &row)) ? 3
                      : !fits || is_headed                                 ? 0
                      : count_likely_headings(&row)                        ? 2
                                                                           : !is_spaced;
        if (rank && rank >= best_rank) {
            best = row;
            best_rank = rank;
        }
    }
    return best;
}

static void find_header(TableSample *self)
{
    size_t start = 0;
    while (start < self->rows.count && !is_named_header(self, row_at(self, start)))
        start++;
    bool is_named = start < self->rows.count;
    if (!is_named)
        drop_later_tables(self);
    self->layout->width = usual_width(self);
    if (!is_named)
        start = find_start(self);
    bool is_headed = is_named || heads(self, start);
    TableRow comment = is_named ? (TableRow){0} : commented_header(self, start, is_headed);
    is_headed = is_headed && !comment.count;
    self->table->has_loose_header = comment.count > 0;
    self->layout->header = is_headed ? *row_at(self, start) : comment;
    self->header = start;
    self->data = is_headed ? start + 1 + has_units_below(self, start) : start;
}

/* ---- What follows from it ---- */

/* "size" above "1,5" is one column with decimal commas, or a title above two columns. */
static bool might_be_decimal_commas(const TableSample *self)
{
    if (self->layout->dialect.separator != ',' || !self->header || row_at(self, self->header - 1)->count != 1)
        return false;
    for (size_t i = self->header; i < self->rows.count; i++) {
        const TableRow *row = row_at(self, i);
        if (row->count > 2 || strchr(row->cells[0], '.') || !cell_is_numeric(row->cells[0]) ||
            (row->count == 2 && row->cells[1][strspn(row->cells[1], "0123456789")]))
            return false;
    }
    return true;
}

static bool has_one_column(const TableSample *self)
{
    for (size_t i = self->data; i < self->rows.count; i++)
        if (row_at(self, i)->count > 1 && holds_value(row_at(self, i)->cells[0]))
            return false;
    return row_at(self, self->data)->count == 1 && holds_value(row_at(self, self->data)->cells[0]);
}

static void describe_data(const TableSample *self)
{
    TableLayout *layout = self->layout;
    size_t totals = 0;
    layout->first = row_copy(self->table->arena, row_at(self, self->data));
    for (size_t i = self->data; i < self->rows.count; i++) {
        layout->has_values = layout->has_values || has_values(row_at(self, i));
        totals += is_total(row_at(self, i));
    }
    layout->has_totals_for_data = 2 * totals > self->rows.count - self->data;
}

static void set_header(const TableSample *self)
{
    Table *table = self->table;
    TableRow *header = &table->header;
    *header = row_copy(table->arena, &self->layout->header);
    self->layout->header = row_copy(table->arena, header);
    if (self->layout->dialect.separator == ' ' && header->count > 1 && has_one_column(self)) {
        Text words = {table->arena};
        for (size_t i = 0; i < header->count; i++)
            text_format(&words, "%s%s", i ? " " : "", header->cells[i]);
        header->cells[0] = text_string(&words);
        header->count = 1;
        table->has_loose_header = true;
    }
    const TableRow *units = self->data == self->header + 2 ? row_at(self, self->header + 1) : &(TableRow){0};
    for (size_t i = 0; i < units->count && i < header->count; i++)
        if (!is_empty(units->cells[i]))
            header->cells[i] = arena_format(table->arena, strchr("([", *units->cells[i]) ? "%s %s" : "%s (%s)",
                                            header->cells[i], units->cells[i]);
    if (header->count)
        self->layout->width = header->count;
}

bool is_shaped_as_data(const TableLayout *layout, const TableRow *row)
{
    if (layout->dialect.is_access_log || (row->count != layout->width && row->count != layout->first.count))
        return false;
    for (size_t i = 0; i < row->count && i < layout->first.count; i++) {
        const char *cell = row->cells[i] + (i == 0 && *row->cells[0] == '#');
        if (holds_value(layout->first.cells[i]) && holds_value(cell))
            return true;
    }
    return !layout->has_values && row->count > 1 && layout->dialect.separator != ' ';
}

/* A few narrow rows of words above a header can only be titles. */
static void warn_of_rows_above(const TableSample *self)
{
    const TableLayout *layout = self->layout;
    SkippedRows titles = {0};
    bool is_doubtful = layout->width == 1 || self->data == self->header;
    for (size_t i = 0; i < self->header; i++) {
        const TableRow *row = row_at(self, i);
        skipped_add(&titles, row);
        is_doubtful |= row->count == layout->width || holds_value(row->cells[0]) ||
                       (row->count > 1 && layout->dialect.separator != ' ' && has_values(row)) ||
                       (row->count > 1 && i > 0 && row->count == row_at(self, i - 1)->count);
    }
    if (!is_doubtful)
        return;
    skipped_warn(
        &titles, self->table,
        arena_format(self->arena, "above the table, which starts on line %u", row_at(self, self->header)->line));
}

static bool lay_out_text(TableSample *self, const TableSource *source, unsigned line)
{
    TableLayout *layout = self->layout;
    if (!take_rows(self, source, line))
        return false;
    layout->has_hashed_data = finds_hashed_data(self);
    if (layout->has_hashed_data && !take_rows(self, source, line))
        return false;
    if (!self->rows.count)
        return report_error(self->table->diagnostics, CODE_BAD_TABLE, (Place){self->table->path},
                            self->comments.count ? "the table holds only comments, which start with '#'"
                                                 : "the table is empty");
    find_margin(self);
    find_header(self);
    return true;
}

/* A date and the clock time after it are two cells after all, if each has a heading. */
static bool heads_date_and_time(const TableSample *self)
{
    if (!self->layout->dialect.joins_dates || self->data == self->rows.count)
        return false;
    const TableRow *first = row_at(self, self->data);
    for (size_t i = 0; first->count < self->layout->header.count && i < first->count; i++) {
        Stamp stamp;
        if (strchr(first->cells[i], ' ') && stamp_parse(first->cells[i], &stamp) && stamp.has_date)
            return true;
    }
    return false;
}

static bool lay_out_access_log(TableSample *self, const TableSource *source, unsigned line)
{
    if (!take_rows(self, source, line))
        return false;
    if (!self->rows.count)
        return report_error(self->table->diagnostics, CODE_BAD_TABLE, (Place){self->table->path}, "the log is empty");
    self->layout->first = row_copy(self->table->arena, row_at(self, 0));
    return true;
}

bool find_layout(TableLayout *layout, Table *table, const TableSource *source, unsigned line, const char *expected)
{
    SCRATCH_ARENA(scratch);
    TableSample self = {table, layout, &scratch, expected};
    *layout = (TableLayout){0};
    if (!find_dialect(&layout->dialect, source, &line, table->diagnostics))
        return false;
    table->separator = layout->dialect.separator;
    if (layout->dialect.is_access_log)
        return lay_out_access_log(&self, source, line);
    if (!lay_out_text(&self, source, line))
        return false;
    if (heads_date_and_time(&self)) {
        layout->dialect.joins_dates = false;
        if (!lay_out_text(&self, source, line))
            return false;
    }
    if (might_be_decimal_commas(&self))
        return report_error(table->diagnostics, CODE_BAD_TABLE, (Place){table->path, row_at(&self, self.header)->line},
                            "the commas may be decimal commas or may part two columns; use decimal points, or give "
                            "each column a heading");
    if (self.data == self.rows.count)
        return report_error(table->diagnostics, CODE_BAD_TABLE, (Place){table->path, layout->header.line},
                            "the table has a header but no data");
    describe_data(&self);
    set_header(&self);
    warn_of_rows_above(&self);
    return true;
}
