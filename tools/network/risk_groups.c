#include "network/risk_groups.h"

#include "network/link_names.h"
#include "tables/rows.h"

#include <ctype.h>
#include <stdlib.h>

#define GROUP_HEADINGS \
    "group groups srlg srlgs srg srlg_id group_id group_name risk_group shared_risk_group risk duct conduit name id"
#define ITEM_HEADINGS LINK_HEADINGS " node nodes member members element elements"

typedef struct {
    const Network *network;
    Arena *arena;
    Table table;
    VECTOR(FailureCase *) groups;
    Map by_name;
    FailureCase *group; /* that items are added to */
    Place place;
} GroupReader;

static void open_group(GroupReader *self, const char *name)
{
    Arena *arena = self->network->arena;
    self->group = map_get(&self->by_name, name);
    if (self->group)
        return;
    self->group = ARENA_NEW(arena, FailureCase, 1);
    self->group->name = arena_format(arena, "group %s", name);
    map_put(self->arena, &self->by_name, arena_string(self->arena, name), self->group);
    PUSH(self->arena, self->groups, self->group);
}

/* The pieces between any of the separators, but for empty ones. */
static Strings pieces_of(Arena *arena, const char *text, const char *separators)
{
    Strings pieces = {0};
    for (size_t length = 0; *text; text += length + (text[length] != '\0')) {
        length = strcspn(text, separators);
        const char *piece = trimmed(arena, text, length);
        if (*piece)
            PUSH(arena, pieces, piece);
    }
    return pieces;
}

static bool add_member(GroupReader *self, const char *text, const char *word, const Place *place)
{
    const Network *network = self->network;
    size_t link = 0;
    if (!link_named(network, trimmed(self->arena, text, (size_t)(word - text)), place, &link))
        return false;
    char *end = NULL;
    unsigned long member = strtoul(word + strlen(" member "), &end, 10);
    if (*end || member < 1 || member > member_count(network, link))
        return place && report_error(network->diagnostics, CODE_OUT_OF_RANGE, *place,
                                     "there is no '%s': that link was merged from %zu parallel ones", text,
                                     member_count(network, link));
    outage_add_part(self->group, network, (LinkPart){link, member - 1});
    return true;
}

/* A node, a link or a member. With no `place` it reports nothing. */
static bool add_item(GroupReader *self, const char *text, const Place *place)
{
    const Network *network = self->network;
    uint32_t node = 0;
    size_t link = 0;
    if (is_node_name(network, text, &node) ||
        (starts_with(text, "node ") && is_node_name(network, text + strlen("node "), &node))) {
        outage_add_node(self->group, network, node);
        return true;
    }
    if (strstr(text, " member "))
        return add_member(self, text, strstr(text, " member "), place);
    if (!link_named(network, text, place, &link))
        return false;
    outage_add_part(self->group, network, (LinkPart){link, WHOLE_LINK});
    return true;
}

/* Spaces part a list only where its first word names something and no word is a mere joint. */
static bool add_spaced_items(GroupReader *self, const char *text)
{
    if (add_item(self, text, NULL))
        return true;
    Strings words = pieces_of(self->arena, text, " ");
    bool is_list = words.count > 1 && strlen(words.items[1]) > 2 &&
                   link_named(self->network, words.items[0], NULL, &(size_t){0}) && !same(words.items[1], "member");
    for (size_t i = 0; is_list && i < words.count; i++)
        if (!add_item(self, words.items[i], &self->place))
            return false;
    return is_list || add_item(self, text, &self->place);
}

static bool add_cell(GroupReader *self, const char *cell)
{
    if (add_item(self, cell, NULL) || cell_is_missing(cell))
        return true;
    Strings items = pieces_of(self->arena, cell, ",;|+\n");
    for (size_t i = 0; i < items.count; i++)
        if (!add_spaced_items(self, items.items[i]))
            return false;
    return true;
}

static bool add_ends(GroupReader *self, const char *from, const char *to)
{
    size_t link = 0;
    if (!*from || !*to)
        return add_cell(self, *from ? from : to);
    if (!link_between(self->network, from, to, &self->place, &link))
        return false;
    outage_add_part(self->group, self->network, (LinkPart){link, WHOLE_LINK});
    return true;
}

/* ---- Tables with headings ---- */

typedef struct {
    TableColumn group, from, to;
    VECTOR(size_t) items;
    bool lists_links; /* the groups come last, so a row is a link with its groups, if any */
} GroupColumns;

/* "Link 2" counts as "link". */
static bool heads_items(const Table *table, size_t column)
{
    if (column >= table->header.count)
        return true;
    char *name = arena_string(table->arena, heading_parse(table->arena, table->header.cells[column]).name);
    for (size_t end = strlen(name); end && (isdigit((unsigned char)name[end - 1]) || name[end - 1] == '_'); end--)
        name[end - 1] = '\0';
    return !*name || word_index(ITEM_HEADINGS, name) >= 0;
}

static GroupColumns find_columns(const Table *table)
{
    GroupColumns columns = {table_find(table, GROUP_HEADINGS), table_find(table, FROM_HEADINGS),
                            table_find(table, TO_HEADINGS)};
    bool has_ends = columns.from.found && columns.to.found;
    if (!columns.group.found && !heads_items(table, 0) && !(has_ends && columns.from.index == 0))
        columns.group = table_column(table, 0);
    for (size_t i = 0; !has_ends && i < table->column_count; i++)
        if (heads_items(table, i) && (i < table->header.count || columns.items.count))
            PUSH(table->arena, columns.items, table_column(table, i).index);
    columns.from.found = columns.to.found = has_ends;
    columns.lists_links = columns.group.index > (columns.items.count ? columns.items.items[0] : columns.from.index);
    return columns;
}

static bool read_row(GroupReader *self, const GroupColumns *columns, size_t row)
{
    const Table *table = &self->table;
    if (columns->from.found)
        return add_ends(self, table_cell(table, row, columns->from.index), table_cell(table, row, columns->to.index));
    for (size_t i = 0; i < columns->items.count; i++)
        if (!add_cell(self, table_cell(table, row, columns->items.items[i])))
            return false;
    return true;
}

static bool read_headed(GroupReader *self, const GroupColumns *columns)
{
    const Table *table = &self->table;
    if (!columns->group.found)
        return report_error(table->diagnostics, CODE_UNKNOWN_COLUMN, (Place){table->path, table->header.line},
                            "no column names the groups; head it 'group'");
    table_warn_of_unused(table, NULL);
    for (size_t row = 0; row < table->row_count; row++) {
        self->place = table_place(table, row);
        const char *cell = table_cell(table, row, columns->group.index);
        if (columns->lists_links && cell_is_missing(cell))
            continue;
        if (!*cell && !self->group)
            return report_error(table->diagnostics, CODE_BAD_TABLE, self->place, "this row names no group");
        if (!*cell && !read_row(self, columns, row))
            return false;
        Strings names = pieces_of(table->arena, cell, columns->lists_links ? ",;|" : "");
        for (size_t i = 0; i < names.count; i++) {
            open_group(self, names.items[i]);
            if (!read_row(self, columns, row))
                return false;
        }
    }
    return true;
}

/* ---- Tables with none: a group's name, and then what it holds ---- */

static bool is_heading(Arena *arena, const char *headings, const char *cell)
{
    return word_index(headings, heading_parse(arena, cell).name) >= 0;
}

/* The name may end in a colon, or in a space if the line has no other separator. */
static Strings name_and_items(Arena *arena, const TableRow *row)
{
    Strings cells = {0};
    const char *first = row->cells[0], *end = strstr(first, ": ");
    end = end || row->count > 1 ? end : strchr(first, ' ');
    PUSH(arena, cells, trimmed(arena, first, end ? (size_t)(end - first) : strlen(first)));
    if (end)
        PUSH(arena, cells, trimmed(arena, end + 1, strlen(end + 1)));
    for (size_t i = 1; i < row->count; i++)
        PUSH(arena, cells, row->cells[i]);
    return cells;
}

static bool read_bare_row(GroupReader *self, Strings row)
{
    const Network *network = self->network;
    const char **cells = row.items;
    if (row.count < 2 || (!*cells[0] && !self->group) || link_named(network, cells[0], NULL, &(size_t){0}))
        return report_error(network->diagnostics, CODE_BAD_TABLE, self->place,
                            "a row gives a group's name and then its links, as in 'duct,%s'; or head the columns "
                            "'group,from,to'",
                            arc_label(network, 0));
    if (!self->group && is_heading(self->arena, GROUP_HEADINGS, cells[0]) &&
        is_heading(self->arena, ITEM_HEADINGS, cells[1]))
        return true;
    if (*cells[0])
        open_group(self, cells[0]);
    if (row.count == 3 && is_node_name(network, cells[1], &(uint32_t){0}) &&
        is_node_name(network, cells[2], &(uint32_t){0}))
        return add_ends(self, cells[1], cells[2]);
    for (size_t i = 1; i < row.count; i++)
        if (!add_cell(self, cells[i]))
            return false;
    return true;
}

/* Such rows differ in length and hold no numbers, so table_parse() would take some for titles. */
static bool read_bare(GroupReader *self, const char *text, const char *path)
{
    TableSource source = {path, .bytes = text, .size = strlen(text), .is_decoded = true};
    RowCutter lines = rows_open(self->arena, &source, (Dialect){'\n'}, 1, self->network->diagnostics);
    Dialect dialect = {'\n'};
    for (CutRow line; dialect.separator == '\n' && rows_next(&lines, &line);) {
        const char *separator = line.kind == ROW_PLAIN ? strpbrk(line.row.cells[0], "\t;,") : NULL;
        dialect.separator = (char)(separator ? *separator : '\n');
    }
    RowCutter cutter = rows_open(self->arena, &source, dialect, 1, self->network->diagnostics);
    for (CutRow row; !lines.lines.has_failed && rows_next(&cutter, &row);) {
        self->place = (Place){path, row.row.line};
        if (row.kind == ROW_PLAIN && !read_bare_row(self, name_and_items(self->arena, &row.row)))
            return false;
    }
    return !lines.lines.has_failed && !cutter.lines.has_failed;
}

/* Nodes may be called "a" and "b", as columns may. */
static bool starts_with_data(const GroupReader *self)
{
    const TableRow *header = &self->table.header;
    return header->count == 3 && link_between(self->network, header->cells[1], header->cells[2], NULL, &(size_t){0}) &&
           !is_heading(self->arena, "group srlg", header->cells[0]);
}

static bool read_groups(GroupReader *self, const char *text, const char *path)
{
    static const char expected[] = "group srlg from to link links node nodes members";
    SCRATCH_DIAGNOSTICS(doubts);
    bool is_table = table_parse(&self->table, self->arena, text, path, expected, &doubts);
    GroupColumns columns = is_table && !starts_with_data(self) ? find_columns(&self->table) : (GroupColumns){0};
    escape_if_out_of_memory(&doubts);
    if (!columns.from.found && !columns.items.count)
        return read_bare(self, text, path);
    diagnostics_merge(self->network->diagnostics, &doubts);
    self->table.diagnostics = self->network->diagnostics;
    return read_headed(self, &columns);
}

bool risk_groups_read(Outages *outages, const Network *network, const char *path)
{
    SCRATCH_ARENA(scratch);
    GroupReader self = {network, &scratch};
    const char *text = table_text(&scratch, path, (Place){OPTION("groups")}, network->diagnostics);
    if (!text || !read_groups(&self, text, path))
        return false;
    for (size_t i = 0; i < self.groups.count; i++) {
        if (!self.groups.items[i]->parts.count)
            return report_error(network->diagnostics, CODE_BAD_TABLE, (Place){path}, "%s holds no link and no node",
                                self.groups.items[i]->name);
        PUSH(network->arena, *outages, *self.groups.items[i]);
    }
    return self.groups.count ? !network->diagnostics->errors
                             : report_error(network->diagnostics, CODE_BAD_TABLE, (Place){path}, "this names no group");
}
