/* Finding a table's columns, and telling of those that nobody asked for. */
#include "tables/content.h"

#include <stdlib.h>
#include <strings.h>

enum { MOST_LISTED = 30 };

const char *column_label(const Table *table, size_t index)
{
    if (index < table->header.count && *table->header.cells[index])
        return arena_format(table->arena, "column '%.80s'", table->header.cells[index]);
    return arena_format(table->arena, "column %zu", index + 1);
}

TableColumn table_column(const Table *table, size_t index)
{
    if (index >= table->column_count)
        return (TableColumn){false, index};
    StoredColumn *column = &table->content->columns[index];
    if (!column->is_used && column->heading.doubtful)
        report_warning(table->diagnostics, CODE_ASSUMED, (Place){table->path, table->header.line},
                       "'%s' in %s was taken for %s; write %cB or %cbit to say which", column->heading.doubtful,
                       column_label(table, index), strchr(column->heading.unit, 'B') ? "bytes" : "bits",
                       *column->heading.unit, *column->heading.unit);
    column->is_used = true;
    return (TableColumn){true, index, column->heading.unit};
}

/* As word_index(), but "packetsize" is "packet_size". */
static int rank_among(const char *names, const char *name)
{
    for (int rank = 0; *name && *names; rank++) {
        const char *at = name;
        for (;; at++, names++) {
            at += *at == '_';
            names += *names == '_';
            if (!*at || *at != *names)
                break;
        }
        if (!*at && (!*names || *names == ' '))
            return rank;
        names += strcspn(names, " ");
        names += *names == ' ';
    }
    return -1;
}

TableColumn table_find(const Table *table, const char *names)
{
    const StoredColumn *columns = table->content->columns;
    size_t found = 0, twin = 0;
    int best = -1;
    for (size_t i = 0; i < table->header.count; i++) {
        int rank = rank_among(names, columns[i].heading.name);
        if (rank >= 0 && rank == best && !twin)
            twin = i;
        if (rank >= 0 && (best < 0 || rank < best)) {
            found = i;
            twin = 0;
            best = rank;
        }
    }
    if (twin)
        report_error(table->diagnostics, CODE_DUPLICATE_NAME, (Place){table->path, table->header.line},
                     "columns %zu and %zu are both called '%s'; rename one", found + 1, twin + 1,
                     columns[twin].heading.name);
    return best < 0 ? (TableColumn){0} : table_column(table, found);
}

TableColumn table_find_or(const Table *table, const char *names, size_t otherwise)
{
    TableColumn column = table_find(table, names);
    if (column.found || !otherwise || otherwise > table->column_count)
        return column;
    bool is_free = table->has_loose_header && !table->content->columns[otherwise - 1].is_used;
    return !table->header.count || is_free ? table_column(table, otherwise - 1) : column;
}

/* The one column that has just this heading, which tells "size_kb" from "size_mb". */
static TableColumn find_exactly(const Table *table, const char *heading)
{
    size_t found = 0, count = 0;
    for (size_t i = 0; *heading && i < table->header.count; i++)
        if (strcasecmp(table->header.cells[i], heading) == 0) {
            found = i;
            count++;
        }
    return count == 1 ? table_column(table, found) : (TableColumn){0};
}

TableColumn column_chosen(const Table *table, const char *choice)
{
    TableColumn column = find_exactly(table, choice);
    if (!column.found)
        column = table_find(table, heading_parse(table->arena, choice).name);
    if (!column.found && *choice && !choice[strspn(choice, "0123456789")])
        column = table_column(table, strtoul(choice, NULL, 10) - 1);
    return column;
}

TableColumn table_choose(const Table *table, const char *choice)
{
    TableColumn column = column_chosen(table, choice);
    if (column.found)
        return column;
    Text known = {table->arena};
    for (size_t i = 0; i < table->header.count && i < MOST_LISTED; i++)
        text_format(&known, "'%s', ", table->header.cells[i]);
    report_error(table->diagnostics, CODE_UNKNOWN_COLUMN, (Place){table->path, table->header.line},
                 "there is no column '%s'; choose %s%sa number from 1 to %zu", choice, text_string(&known),
                 known.count ? "or " : "", table->column_count);
    return column;
}

/* An access log's columns are the server's choice, so none of them is there by mistake. */
void table_warn_of_unused(const Table *table, const char *remedy)
{
    Text unused = {table->arena};
    size_t count = 0;
    const TableRow *first = &table->content->layout.first;
    for (size_t i = 0; !table->content->layout.dialect.is_access_log && i < table->column_count; i++) {
        bool is_headed = i < table->header.count && *table->header.cells[i];
        bool is_spacer = table->header.count && !is_headed && (i >= first->count || !*first->cells[i]);
        if (table->content->columns[i].is_used || is_spacer || ++count > MOST_LISTED)
            continue;
        text_format(&unused, "%s%s", count > 1 ? ", " : "", column_label(table, i) + strlen("column "));
    }
    if (count > MOST_LISTED)
        text_format(&unused, " and %zu more", count - MOST_LISTED);
    if (count)
        report_warning(table->diagnostics, CODE_SKIPPED_INPUT, (Place){table->path, table->header.line},
                       "the column%s %s %s not used%s%s", count > 1 ? "s" : "", text_string(&unused),
                       count > 1 ? "are" : "is", remedy ? "; " : "", remedy ? remedy : "");
}
