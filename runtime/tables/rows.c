#include "tables/rows.h"

#include "base/limits.h"
#include "tables/access_log.h"
#include "tables/cells.h"
#include "tables/dates.h"

#include <ctype.h>

RowKind kind_of_line(const char *line)
{
    while (*line == ' ')
        line++;
    if (*line != '#' || (line[1] && strchr(",;\t", line[1])) || is_spreadsheet_error(line))
        return ROW_PLAIN;
    return !line[1] || line[1] == ' ' || line[1] == '#' ? ROW_COMMENT : ROW_HASHED;
}

bool is_blank_line(const char *line)
{
    if (isalnum((unsigned char)*line))
        return false;
    line += strspn(line, " \t");
    bool is_rule = !line[strspn(line, "-=+|: \t")] && (strstr(line, "---") || strstr(line, "===")) && line[3];
    return !*line || is_rule || starts_with(line, "```");
}

RowCutter rows_open(Arena *arena, const TableSource *source, Dialect dialect, unsigned line, Diagnostics *diagnostics)
{
    RowCutter cutter = {lines_open(arena, source, diagnostics), dialect, {arena}};
    while (cutter.lines.number + 1 < line && lines_next(&cutter.lines, &cutter.text))
        cutter.text.count = 0;
    return cutter;
}

static bool is_padding(const RowCutter *cutter, char c)
{
    return c == ' ' || (c == '\t' && cutter->dialect.separator != '\t');
}

static bool report_open_quote(RowCutter *cutter, unsigned line)
{
    if (!cutter->lines.has_failed)
        report_error(cutter->lines.diagnostics, CODE_BAD_TABLE, (Place){cutter->lines.path, line},
                     "a quotation mark is never closed");
    cutter->lines.has_failed = true;
    return false;
}

/* Moves what stands between quotes to `*end`, through as many lines as it takes. A comment ends with its line. */
static bool cut_quoted(RowCutter *cutter, size_t *end, bool is_comment)
{
    Text *text = &cutter->text;
    unsigned line = cutter->lines.number;
    for (cutter->at++;; text->items[(*end)++] = text->items[cutter->at++]) {
        if (cutter->at == text->count) {
            if (is_comment)
                return true;
            text_add(text, "\n");
            if (text->count > LIMIT_TABLE_ROW_BYTES || !lines_next(&cutter->lines, text))
                return report_open_quote(cutter, line);
        }
        if (text->items[cutter->at] == '"' && text->items[++cutter->at] != '"')
            break;
    }
    /* Otherwise two stray marks would swallow the rows between them. */
    char next = text->items[cutter->at];
    return line == cutter->lines.number || !next || next == cutter->dialect.separator || is_padding(cutter, next) ||
           report_open_quote(cutter, line);
}

/* Whether the word after the space at `end` is the clock time, the AM or PM, or the zone of what stands before it. */
static bool continues_time(char *cell, char *end)
{
    enum { LONGEST_TIME = 48 };
    char *word = end + 1, *after = word + strcspn(word, " \t"), kept = *after;
    if (!isdigit((unsigned char)*cell) || after - cell > LONGEST_TIME || after - word < 2)
        return false;
    bool is_zone =
        isalpha((unsigned char)*word) || *word == '+' || (*word == '-' && word[1] == '0' && after - word > 4);
    if (memchr(cell, ':', (size_t)(end - cell)) ? !is_zone : !memchr(word, ':', (size_t)(after - word)))
        return false;
    *after = '\0';
    bool continues = stamp_parse(cell, &(Stamp){0});
    *after = kept;
    return continues;
}

/* Between spaces, "delay (ms)" is still one cell. */
static char *end_of_cell(const RowCutter *cutter, char *at)
{
    if (cutter->dialect.separator != ' ')
        return strchrnul(at, cutter->dialect.separator);
    char *cell = at;
    while (*at && (!is_padding(cutter, *at) || at[1] == '(' || at[1] == '[' ||
                   (cutter->dialect.joins_dates && continues_time(cell, at))))
        at++;
    return at;
}

/* Notes where one cell starts, and says in `more` whether the row goes on. */
static bool cut_cell(RowCutter *cutter, bool is_comment, bool *more)
{
    while (is_padding(cutter, cutter->text.items[cutter->at]))
        cutter->at++;
    size_t start = cutter->at, end = start;
    if (cutter->text.items[start] == '"' && !cut_quoted(cutter, &end, is_comment))
        return false;
    char *text = cutter->text.items;
    size_t rest = (size_t)(end_of_cell(cutter, text + cutter->at) - text) - cutter->at;
    if (end != cutter->at)
        memmove(text + end, text + cutter->at, rest);
    end += rest;
    cutter->at += rest;
    *more = text[cutter->at++] != '\0';
    while (end > start && isspace((unsigned char)text[end - 1]))
        end--;
    text[end] = '\0';
    while (text[start] == ' ')
        start++;
    PUSH(cutter->text.arena, cutter->starts, start + (text[start] == '\'' && needs_guard(text + start)));
    return true;
}

static bool cut_cells(RowCutter *cutter, CutRow *row)
{
    cutter->starts.count = 0;
    cutter->at = row->kind == ROW_COMMENT ? strspn(cutter->text.items, " #") : 0;
    for (bool more = true; more;) {
        if (!cut_cell(cutter, row->kind != ROW_PLAIN, &more))
            return false;
        cutter->lines.has_failed = cutter->starts.count > LIMIT_TABLE_COLUMNS;
        if (cutter->lines.has_failed)
            return report_error(cutter->lines.diagnostics, CODE_OVER_LIMIT, (Place){cutter->lines.path, row->row.line},
                                "this row has more than the limit of %d cells", LIMIT_TABLE_COLUMNS);
    }
    for (size_t i = 0; i < cutter->starts.count; i++)
        PUSH(cutter->text.arena, cutter->cells, cutter->text.items + cutter->starts.items[i]);
    return true;
}

static void cut_request(RowCutter *cutter, CutRow *row)
{
    if (access_log_cut(cutter->text.arena, cutter->text.items, &cutter->cells))
        return;
    row->kind = row->kind == ROW_PLAIN ? ROW_FOREIGN : ROW_COMMENT;
    PUSH(cutter->text.arena, cutter->cells, cutter->text.items);
}

bool rows_next(RowCutter *cutter, CutRow *row)
{
    for (bool follows_gap = false;; follows_gap = true) {
        cutter->text.count = cutter->cells.count = 0;
        if (!lines_next(&cutter->lines, &cutter->text))
            return false;
        const char *line = text_string(&cutter->text);
        if (!cutter->text.count || is_blank_line(line))
            continue;
        *row = (CutRow){{.line = cutter->lines.number}, kind_of_line(line), follows_gap};
        if (cutter->dialect.is_access_log)
            cut_request(cutter, row);
        else if (!cut_cells(cutter, row))
            return false;
        row->row.cells = cutter->cells.items;
        row->row.count = (unsigned)cutter->cells.count;
        while (row->row.count && !*row->row.cells[row->row.count - 1])
            row->row.count--;
        if (row->row.count)
            return true;
    }
}
