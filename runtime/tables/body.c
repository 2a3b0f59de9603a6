/* Telling a table's data from the comments, totals, notes and further tables among and below them. */
#include "tables/access_log.h"
#include "tables/cells.h"
#include "tables/content.h"
#include "tables/shapes.h"

#include <ctype.h>
#include <strings.h>

typedef struct {
    Table *table;
    const TableLayout *layout;
    SkippedRows comments, totals, notes, headers, foreign;
    SkippedRows summaries; /* the last rows so far, if all have a summary's label */
    bool has_such_data;    /* a row with such a label was followed by data, so it was data too */
    unsigned title_line;   /* of the last row, if it may be the next table's title */
    unsigned next_table;
    bool follows_gap;
    DecimalMarks marks;
} BodyScan;

/* These may as well name data, so they count only at the end of a table. Max may even be a person. */
static void note_summary(BodyScan *self, const TableRow *row)
{
    static const char *const plain[] = {"sum", "average", "avg", "mean", "median", "minimum", "maximum", NULL};
    static const char *const doubtful[] = {"min", "max", "count", "stdev", "std dev", NULL};
    const char *label = label_of(row);
    if (isalpha((unsigned char)*label) && !self->has_such_data &&
        (is_any_label(label, plain) || strncasecmp(label, "total ", strlen("total ")) == 0 ||
         (is_any_label(label, doubtful) &&
          (self->summaries.count || self->totals.count || holds_value(self->layout->first.cells[0]))))) {
        skipped_add(&self->summaries, row);
    } else if (self->summaries.count) {
        self->has_such_data = true;
        self->summaries.count = 0;
    }
}

static bool add_data(BodyScan *self, const TableRow *row)
{
    Table *table = self->table;
    Place place = {table->path, row->line};
    if (table->header.count && !table->has_loose_header && row->count > table->header.count)
        return report_error(table->diagnostics, CODE_BAD_TABLE, place,
                            "this row has %u cells, but the header on line %u has %u; quote any cell that holds '%c'",
                            row->count, table->header.line, table->header.count, table->separator);
    PUSH(table->arena, table->content->lines, row->line);
    if (row->count > table->column_count)
        table->column_count = row->count;
    for (size_t i = 0; !self->layout->dialect.is_access_log && i < row->count; i++)
        marks_note(&self->marks, row->cells[i]);
    note_summary(self, row);
    return true;
}

static void scan_comment(BodyScan *self, const CutRow *cut)
{
    const TableRow *row = &cut->row;
    if (cut->kind == ROW_FOREIGN)
        skipped_add(&self->foreign, row);
    else if (row->line == self->table->header.line || rows_equal(row, &self->layout->header))
        return;
    else if (is_shaped_as_data(self->layout, row))
        skipped_add(&self->comments, row);
    else if (cut->follows_gap && self->table->has_loose_header && row->line > self->layout->first.line &&
             cut->kind == ROW_COMMENT && count_likely_headings(row) == row->count)
        self->next_table = row->line;
}

/* For a row of words after a gap. One word alone is data, until a header follows it. */
static bool is_outside_table(BodyScan *self, const TableRow *row, unsigned title_line)
{
    unsigned width = self->layout->width;
    if (row->count == 1 && width > 1) {
        self->title_line = row->line;
        self->follows_gap = true;
        if (strchr(row->cells[0], ' '))
            skipped_add(&self->notes, row);
        return strchr(row->cells[0], ' ') != NULL;
    }
    if (!title_line && row->count <= width && !count_likely_headings(row))
        return false;
    struct TableContent *content = self->table->content;
    content->lines.count -= content->lines.count && content->lines.items[content->lines.count - 1] == title_line;
    self->notes.count -= self->notes.count && self->notes.line == title_line;
    self->next_table = row->line;
    return true;
}

static bool scan_row(BodyScan *self, CutRow *cut)
{
    const TableLayout *layout = self->layout;
    TableRow *row = &cut->row;
    bool follows_gap = self->follows_gap || cut->follows_gap;
    self->follows_gap = !is_candidate_row(layout, cut);
    if (self->follows_gap)
        scan_comment(self, cut);
    if (self->follows_gap || row->line < layout->first.line)
        return true;
    if (layout->dialect.is_access_log)
        return add_data(self, row);
    unsigned title_line = self->title_line;
    self->title_line = 0;
    bool is_aligned = drop_margin(row, layout->margin) || row->count == 1;
    if (rows_equal(row, &layout->header) && layout->has_values)
        skipped_add(&self->headers, row);
    else if (!layout->has_totals_for_data && is_total(row))
        skipped_add(&self->totals, row);
    else if (follows_gap && row->line > layout->first.line && layout->has_values && !has_values(row) &&
             is_outside_table(self, row, title_line))
        return true;
    else if (!is_aligned)
        return report_error(self->table->diagnostics, CODE_BAD_TABLE, (Place){self->table->path, row->line},
                            "this row starts to the left of the table's first column");
    else
        return add_data(self, row);
    return true;
}

static void warn_of_skipped(const BodyScan *self)
{
    const Table *table = self->table;
    skipped_warn(&self->comments, table, "as a comment, for its '#'; to use such a row, quote its first cell");
    skipped_warn(&self->headers, table, "as a repeat of the header");
    skipped_warn(&self->totals, table, "as a total");
    skipped_warn(&self->summaries, table, "as a summary of the rows above");
    skipped_warn(&self->notes, table, "as a note");
    skipped_warn(&self->foreign, table, "as no request in the common or combined log format");
}

bool find_body(Table *table, unsigned *line)
{
    SCRATCH_ARENA(scratch);
    struct TableContent *content = table->content;
    BodyScan self = {table, &content->layout};
    RowCutter cutter = rows_open(&scratch, &content->source, self.layout->dialect, *line, table->diagnostics);
    content->lines.count = 0;
    table->column_count = table->header.count;
    for (CutRow row; !self.next_table && rows_next(&cutter, &row);)
        if (!scan_row(&self, &row))
            return false;
    if (cutter.lines.has_failed)
        return false;
    if (self.summaries.count == content->lines.count)
        self.summaries.count = 0;
    table->row_count = content->lines.count - self.summaries.count;
    table->decimal_mark = (char)(self.marks.has_point == self.marks.has_comma ? 0 : self.marks.has_point ? '.' : ',');
    if (self.layout->dialect.is_access_log)
        table->header = access_log_header(table->arena, (unsigned)table->column_count);
    warn_of_skipped(&self);
    *line = self.next_table;
    return table->row_count > 0 || report_error(table->diagnostics, CODE_BAD_TABLE,
                                                (Place){table->path, table->header.line}, "the table has no data");
}
