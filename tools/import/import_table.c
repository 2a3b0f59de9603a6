/* Links, nodes and matrices from tables. */
#include "base/folding.h"
#include "base/text.h"
#include "import/import.h"

#include <ctype.h>
#include <math.h>

#define FROM_NAMES                                                                                              \
    "from source src origin sender from_node source_node node_a node1 node_1 start src_node node_from from_id " \
    "source_id src_id from_site site_a from_router router_a a_end end_a endpoint_a endpoint1 near near_end orig"
#define TO_NAMES                                                                                                     \
    "to target destination dst dest receiver to_node target_node destination_node node_b node2 node_2 end dst_node " \
    "dest_node node_to to_id target_id dst_id dest_id to_site site_b site_z node_z to_router router_b b_end z_end "  \
    "end_b endpoint_b endpoint2 far far_end"
#define NODE_NAMES "node name site id router label"

static const BareUnit plain_number = {0};

bool has_link_header(const char *text)
{
    SCRATCH_ARENA(arena);
    SCRATCH_DIAGNOSTICS(unheard);
    Table table;
    bool has_header = table_parse(&table, &arena, text, "", FROM_NAMES " " TO_NAMES, &unheard) &&
                      table_find(&table, FROM_NAMES).found && table_find(&table, TO_NAMES).found;
    escape_if_out_of_memory(&unheard);
    return has_header;
}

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
    return !column.found || cell_is_missing(table_cell(table, row, column.index));
}

/* A missing value gives NaN. */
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

typedef struct {
    TableColumn from, to, rate, delay, buffer, cost, weight, length;
    double metres; /* in the unit of the lengths */
} LinkColumns;

/* Lengths serve only where delays are missing. */
static void find_lengths(const Table *table, LinkColumns *columns)
{
    bool lacks_delay = false;
    for (size_t row = 0; row < table->row_count && !lacks_delay; row++)
        lacks_delay = is_blank(table, row, columns->delay);
    for (size_t i = 0; lacks_delay && !columns->length.found && i < table->header.count; i++)
        if (names_length(table->arena, table->header.cells[i], &columns->metres))
            columns->length = table_column(table, i);
    columns->length.unit = NULL;
}

/* Weights and lengths only stand in for what is missing, so one that is no plain number is not an error. */
static bool is_plain_number(const char *cell)
{
    return *cell != '-' && strpbrk(cell, "0123456789") && !cell[strspn(cell, "0123456789.,' eE+-")];
}

static bool read_weight(const Import *import, const Table *table, size_t row, TableColumn column, double *weight)
{
    *weight = -1;
    bool is_usable =
        is_blank(table, row, column) || (!column.unit && is_plain_number(table_cell(table, row, column.index)));
    return !is_usable || read_cell(import, table, row, column, plain_number, weight);
}

static bool read_length(const Import *import, const Table *table, size_t row, const LinkColumns *columns,
                        ListedLink *link)
{
    if (!isnan(link->delay) || is_blank(table, row, columns->length))
        return true;
    const char *cell = table_cell(table, row, columns->length.index);
    double number = length_with_unit(cell);
    bool has_unit = !isnan(number);
    if (!has_unit && is_plain_number(cell) && !read_cell(import, table, row, columns->length, plain_number, &number))
        return false;
    set_link_length(link, number, has_unit ? 1 : columns->metres);
    return true;
}

static bool read_link_row(Import *import, const Table *table, size_t row, const LinkColumns *columns)
{
    const char *ends[2];
    if (!read_ends(table, row, columns->from, columns->to, ends))
        return false;
    ListedLink link = blank_link(ends[0], ends[1], table_place(table, row));
    return read_rate(import, table, row, columns->rate, &link.rate) &&
           read_cell(import, table, row, columns->delay, import->delay, &link.delay) &&
           read_cell(import, table, row, columns->buffer, plain_number, &link.buffer) &&
           read_cell(import, table, row, columns->cost, plain_number, &link.cost) &&
           read_weight(import, table, row, columns->weight, &link.weight) &&
           read_length(import, table, row, columns, &link) && add_listed_link(import, link);
}

bool read_link_table(Import *import, char *text)
{
    static const char example[] = "from,to,rate (Mbit/s),delay (ms)";
    Table table;
    size_t errors = import->diagnostics->errors;
    if (!table_parse(&table, import->arena, text, import->path, FROM_NAMES " " TO_NAMES, import->diagnostics))
        return false;
    LinkColumns columns = {.from = need_column(&table, FROM_NAMES, example)};
    columns.to = need_column(&table, TO_NAMES, example);
    columns.rate = table_find(&table, RATE_NAMES);
    columns.delay = table_find(&table, DELAY_NAMES);
    columns.buffer = counting(table_find(&table, BUFFER_NAMES));
    columns.cost = table_find(&table, COST_NAMES);
    if (import->diagnostics->errors > errors)
        return false;
    columns.weight = table_find(&table, WEIGHT_NAMES);
    find_lengths(&table, &columns);
    table_warn_of_unused(&table, "a link has from, to, rate, delay or length, buffer, and cost or weight");
    for (size_t row = 0; row < table.row_count; row++)
        if (!read_link_row(import, &table, row, &columns))
            return false;
    return import->diagnostics->errors == errors;
}

static bool read_demand_list(Import *import, const Table *table, TableColumn from, TableColumn to)
{
    const char *example =
        arena_format(import->arena, "from,to,%.*s", (int)strcspn(import->demand_column, " "), import->demand_column);
    size_t errors = import->diagnostics->errors;
    TableColumn value = counting(need_column(table, import->demand_column, example));
    TableColumn period = table_find(table, "time hour period timestamp");
    if (value.found)
        table_warn_of_unused(table, NULL);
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
        else if (!add_listed_demand(import, demand))
            return false;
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

typedef enum { NO_END, SENDER, RECEIVER } End;

/* Of the first word that names one. */
static End first_end(Arena *arena, const char *corner)
{
    char *words = arena_string(arena, corner);
    for (char *at = words; *at; at++)
        *at = isalpha((unsigned char)*at) ? (char)tolower((unsigned char)*at) : ' ';
    for (const char *word; (word = strsep(&words, " "));) {
        if (word_index("from source sources src origin origins sender senders", word) >= 0)
            return SENDER;
        if (word_index("to target targets destination destinations dst dest receiver receivers", word) >= 0)
            return RECEIVER;
    }
    return NO_END;
}

/* A corner names the rows first, as in "to\from", unless arrows say otherwise, as in "to → from ↓". */
static bool rows_receive(const Import *import, const Table *table)
{
    const char *corner = table->header.cells[0];
    const char *right = strstr(corner, "→"), *down = strstr(corner, "↓");
    End first = first_end(import->arena, corner);
    bool receive = first == (right && down && right < down ? SENDER : RECEIVER);
    if (receive && !down && !strchr(corner, '\\'))
        report_warning(import->diagnostics, CODE_ASSUMED, (Place){import->path, table->header.line},
                       "the corner '%s' is taken to say that the columns send and the rows receive; write to\\from or "
                       "from\\to, with the rows first",
                       corner);
    return receive;
}

/* Whether a row or column sums up the others, and is not a node that happens to be called so. */
static bool is_margin(const Import *import, const char *heading)
{
    static const char words[] = "total totals grand_total row_total column_total total_out total_in sum row_sum "
                                "column_sum all summe gesamt Σ ∑";
    return word_index(words, heading_parse(import->arena, heading).name) >= 0 &&
           !(import->network && map_get(&import->network->node_names, heading));
}

/* Whatever is no number marks the diagonal: x, a dash, a slash. */
static bool is_diagonal_mark(ListedDemand demand, const char *cell)
{
    return !strpbrk(cell, "0123456789") && same_when_folded(demand.from, demand.to);
}

typedef struct {
    const char *unit;
    bool rows_receive;
    bool *margins; /* by column */
    Cases blank;
} Square;

static bool read_square_row(Import *import, const Table *table, size_t row, Square *square)
{
    for (size_t column = 1; column < table->header.count; column++) {
        const char *ends[] = {table_cell(table, row, 0), table->header.cells[column]};
        ListedDemand demand = {ends[square->rows_receive], ends[!square->rows_receive],
                               .place = table_place(table, row)};
        const char *cell = table_cell(table, row, column);
        if (square->margins[column] || is_diagonal_mark(demand, cell) || (!*ends[1] && !*cell))
            continue;
        if (word_index("x X ×", cell) >= 0)
            return report_error(import->diagnostics, CODE_BAD_TABLE, demand.place,
                                "'%s' marks the diagonal, but this is the row '%s' and the column '%s'; spell them "
                                "alike, or write 0 for no traffic",
                                cell, ends[0], ends[1]);
        if (cell_is_missing(cell))
            cases_add(&square->blank, demand.place, arena_format(import->arena, "%s:%s", demand.from, demand.to));
        else if (!read_cell(import, table, row, (TableColumn){true, column, square->unit}, import->demand,
                            &demand.value) ||
                 !add_listed_demand(import, demand))
            return false;
    }
    return true;
}

static bool read_square_table(Import *import, const Table *table)
{
    Place header = {import->path, table->header.line};
    if (table->header.count < 2)
        return report_error(import->diagnostics, CODE_BAD_TABLE, header,
                            "this is neither a list, whose header starts from,to, nor a square table, whose first "
                            "row and column name the nodes");
    Square square = {corner_unit(import, table->header.cells[0]), rows_receive(import, table),
                     ARENA_NEW(import->arena, bool, table->header.count)};
    Cases totals = {0};
    for (size_t column = 0; column < table->header.count; column++) {
        square.margins[column] = column && is_margin(import, table->header.cells[column]);
        if (square.margins[column])
            cases_add(&totals, header, arena_format(import->arena, "column '%s'", table->header.cells[column]));
        else
            table_column(table, column);
    }
    for (size_t row = 0; row < table->row_count; row++)
        if (is_margin(import, table_cell(table, row, 0)))
            cases_add(&totals, table_place(table, row),
                      arena_format(import->arena, "row '%s'", table_cell(table, row, 0)));
        else if (!read_square_row(import, table, row, &square))
            return false;
    cases_warn(import->diagnostics, &totals, "totals are skipped");
    cases_warn(import->diagnostics, &square.blank, "empty cells count as 0");
    return true;
}

/* Its nodes may have names that are also headings, such as "Site A" and "Site B". */
static bool looks_square(const Import *import, const Table *table)
{
    for (size_t i = 1; i < table->header.count; i++)
        if (same(table->header.cells[i], table_cell(table, 0, 0)))
            return true;
    return corner_unit(import, table->header.cells[0]) != NULL;
}

bool read_demand_table(Import *import, char *text)
{
    Table table;
    if (!table_parse(&table, import->arena, text, import->path, FROM_NAMES " " TO_NAMES, import->diagnostics))
        return false;
    TableColumn from = table_find(&table, FROM_NAMES), to = table_find(&table, TO_NAMES);
    bool has_values = table_find(&table, import->demand_column).found;
    if (from.found && to.found && (has_values || !looks_square(import, &table)))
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
    table_warn_of_unused(&table, "a node has servers, and longitude and latitude or x and y");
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
