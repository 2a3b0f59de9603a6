/* Links, nodes and matrices from tables. */
#include "base/text.h"
#include "import/import.h"

#include <math.h>

#define FROM_NAMES "from source src origin sender from_node source_node node_a node1 node_1 start"
#define TO_NAMES "to target destination dst dest receiver to_node target_node destination_node node_b node2 node_2 end"
#define NODE_NAMES "node name site id router label"

static const BareUnit plain_number = {0};

static TableColumn need_column(const Table *table, const char *names, const char *example)
{
    TableColumn column = table_find(table, names);
    if (!column.found)
        report_error(table->diagnostics, CODE_UNKNOWN_COLUMN, (Place){table->path, table->header.line},
                     "there is no column '%.*s'; the header should read like %s", (int)strcspn(names, " "), names,
                     example);
    return column;
}

static bool is_blank(const Table *table, size_t row, TableColumn column)
{
    return !column.found || !*table_cell(table, row, column.index);
}

/* A blank cell gives NaN. */
static bool read_cell(const Import *import, const Table *table, size_t row, TableColumn column, BareUnit measure,
                      double *value)
{
    Quantity quantity;
    *value = NAN;
    return is_blank(table, row, column) ||
           (table_quantity(table, row, column, &quantity) &&
            measure_value(import, measure, quantity, table_cell(table, row, column.index), table_place(table, row),
                          value));
}

static bool read_ends(const Table *table, size_t row, TableColumn from, TableColumn to, const char *ends[2])
{
    ends[0] = table_cell(table, row, from.index);
    ends[1] = table_cell(table, row, to.index);
    if (*ends[0] && *ends[1])
        return true;
    return report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, row),
                        "this row does not name two nodes; if it holds totals or a note, remove it");
}

static bool read_rate(const Import *import, const Table *table, size_t row, TableColumn column, double *rate)
{
    const char *cell = column.found ? table_cell(table, row, column.index) : "";
    Quantity quantity;
    bool is_number = quantity_parse(cell, &quantity);
    *rate = is_number ? NAN : speed_of_label(cell);
    if (!isnan(*rate) || (is_number && !column.unit && rate_is_dispensable(import, quantity)))
        return true;
    if (!read_cell(import, table, row, column, import->rate, rate))
        return false;
    return *rate != 0 || report_error(table->diagnostics, CODE_OUT_OF_RANGE, table_place(table, row),
                                      "a link cannot have a rate of 0; remove it, or leave the cell empty");
}

/* Counts may name what they count: "buffer (packets)". */
static TableColumn counting(TableColumn column)
{
    if (column.unit && word_index("packets Packets PACKETS pkts clients connections", column.unit) >= 0)
        column.unit = NULL;
    return column;
}

/* A misspelt heading would otherwise lose its column without a word. */
static void warn_of_unread_columns(const Table *table, const TableColumn *read, size_t count)
{
    Cases unread = {0};
    for (size_t index = 0; index < table->header.count; index++) {
        bool is_read = !*table->header.cells[index];
        for (size_t i = 0; i < count; i++)
            is_read |= read[i].found && read[i].index == index;
        if (!is_read)
            cases_add(&unread, (Place){table->path, table->header.line}, table->header.cells[index]);
    }
    cases_warn(table->diagnostics, &unread, "columns other than from, to, rate, delay, buffer and cost are ignored");
}

bool read_link_table(Import *import, char *text)
{
    static const char example[] = "from,to,rate (Mbit/s),delay (ms)";
    Table table;
    size_t errors = import->diagnostics->errors;
    if (!table_parse(&table, import->arena, text, import->path, FROM_NAMES " " TO_NAMES, import->diagnostics))
        return false;
    TableColumn from = need_column(&table, FROM_NAMES, example), to = need_column(&table, TO_NAMES, example);
    TableColumn rate = table_find(&table, RATE_NAMES), delay = table_find(&table, DELAY_NAMES);
    TableColumn buffer = counting(table_find(&table, BUFFER_NAMES)), cost = table_find(&table, COST_NAMES);
    const TableColumn read[] = {from, to, rate, delay, buffer, cost};
    if (from.found && to.found)
        warn_of_unread_columns(&table, read, COUNT_OF(read));
    for (size_t row = 0; import->diagnostics->errors == errors && row < table.row_count; row++) {
        const char *ends[2];
        ListedLink link = {.place = table_place(&table, row)};
        if (!read_ends(&table, row, from, to, ends) || !read_rate(import, &table, row, rate, &link.rate) ||
            !read_cell(import, &table, row, delay, import->delay, &link.delay) ||
            !read_cell(import, &table, row, buffer, plain_number, &link.buffer) ||
            !read_cell(import, &table, row, cost, plain_number, &link.cost))
            return false;
        link.from = ends[0];
        link.to = ends[1];
        PUSH(import->arena, import->links, link);
    }
    return import->diagnostics->errors == errors;
}

static bool read_demand_list(Import *import, const Table *table, TableColumn from, TableColumn to)
{
    const char *example =
        arena_format(import->arena, "from,to,%.*s", (int)strcspn(import->demand_column, " "), import->demand_column);
    size_t errors = import->diagnostics->errors;
    TableColumn value = counting(need_column(table, import->demand_column, example));
    TableColumn period = table_find(table, "time hour period timestamp");
    Cases blank = {0};
    for (size_t row = 0; import->diagnostics->errors == errors && row < table->row_count; row++) {
        const char *ends[2];
        ListedDemand demand = {.place = table_place(table, row)};
        if (!read_ends(table, row, from, to, ends) ||
            !read_cell(import, table, row, value, import->demand, &demand.value))
            return false;
        demand.from = ends[0];
        demand.to = ends[1];
        demand.period = period.found ? table_cell(table, row, period.index) : NULL;
        if (isnan(demand.value))
            cases_add(&blank, demand.place, arena_format(import->arena, "%s:%s", ends[0], ends[1]));
        else
            PUSH(import->arena, import->demands, demand);
    }
    cases_warn(import->diagnostics, &blank, "rows with no value count as 0");
    return import->diagnostics->errors == errors;
}

/* "Mbit/s", "from/to (Mbit/s)" or "rate_mbps". */
static const char *corner_unit(const Import *import, const char *corner)
{
    const char *unit = heading_parse(import->arena, corner).unit;
    if (!unit)
        unit = heading_parse(import->arena, arena_format(import->arena, "(%s)", corner)).unit;
    Quantity quantity;
    return unit && unit_parse(unit, &quantity) ? unit : NULL;
}

static bool read_square_table(Import *import, const Table *table)
{
    if (table->header.count < 2)
        return report_error(import->diagnostics, CODE_BAD_TABLE, (Place){import->path, table->header.line},
                            "this is neither a list, whose header starts from,to, nor a square table, whose first "
                            "row and column name the nodes");
    const char *unit = corner_unit(import, table->header.cells[0]);
    Cases blank = {0};
    for (size_t row = 0; row < table->row_count; row++)
        for (size_t column = 1; column < table->header.count; column++) {
            ListedDemand demand = {table_cell(table, row, 0), table->header.cells[column],
                                   .place = table_place(table, row)};
            const char *cell = table_cell(table, row, column);
            if (!*cell || same(cell, "-")) {
                if (!same(demand.from, demand.to))
                    cases_add(&blank, demand.place, arena_format(import->arena, "%s:%s", demand.from, demand.to));
                continue;
            }
            if (!read_cell(import, table, row, (TableColumn){true, column, unit}, import->demand, &demand.value))
                return false;
            PUSH(import->arena, import->demands, demand);
        }
    cases_warn(import->diagnostics, &blank, "empty cells count as 0");
    return true;
}

bool read_demand_table(Import *import, char *text)
{
    Table table;
    if (!table_parse(&table, import->arena, text, import->path, FROM_NAMES " " TO_NAMES, import->diagnostics))
        return false;
    TableColumn from = table_find(&table, FROM_NAMES), to = table_find(&table, TO_NAMES);
    bool has_values = table_find(&table, import->demand_column).found;
    if (from.found && to.found && (has_values || !corner_unit(import, table.header.cells[0])))
        return read_demand_list(import, &table, from, to);
    return read_square_table(import, &table);
}

static bool read_coordinate(const Table *table, size_t row, TableColumn column, double *value)
{
    Quantity quantity = {NAN};
    column.unit = NULL; /* degrees or pixels */
    bool read = is_blank(table, row, column) || table_quantity(table, row, column, &quantity);
    *value = quantity.value;
    return read;
}

NodeRow *import_node_table(Import *import, size_t *count)
{
    Table table;
    if (!table_read(&table, import->arena, import->path, NODE_NAMES " servers longitude latitude lon lat x y",
                    (Place){0}, import->diagnostics))
        return NULL;
    TableColumn name = need_column(&table, NODE_NAMES, "node,servers,longitude,latitude");
    TableColumn servers = table_find(&table, "servers web_servers webservers");
    TableColumn x = table_find(&table, "longitude lon long lng"), y = table_find(&table, "latitude lat");
    bool on_globe = x.found && y.found;
    if (!on_globe) {
        x = table_find(&table, "x");
        y = table_find(&table, "y");
    }
    if (!name.found)
        return NULL;
    if (!servers.found && !(x.found && y.found)) {
        report_error(import->diagnostics, CODE_BAD_TABLE, (Place){import->path, table.header.line},
                     "the table says nothing of its nodes; add a column servers, or longitude and latitude");
        return NULL;
    }
    NodeRow *rows = ARENA_NEW(import->arena, NodeRow, table.row_count);
    for (size_t i = 0; i < table.row_count; i++) {
        rows[i].node =
            (ListedNode){table_cell(&table, i, name.index), .on_globe = on_globe, .place = table_place(&table, i)};
        if (!read_cell(import, &table, i, servers, plain_number, &rows[i].servers) ||
            !read_coordinate(&table, i, x, &rows[i].node.x) || !read_coordinate(&table, i, y, &rows[i].node.y))
            return NULL;
    }
    *count = table.row_count;
    return rows;
}
