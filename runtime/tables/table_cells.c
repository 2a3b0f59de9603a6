/* Reading a table's headings, numbers and units. */
#include "tables/table_cells.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

enum { LONGEST_NUMBER = 96 };

static const char digits[] = "0123456789";

/* The sign, digits and marks with which a cell starts. */
static size_t numeral_length(const char *cell)
{
    size_t sign = *cell == '-' || *cell == '+';
    return sign + strspn(cell + sign, "0123456789.,");
}

/* Whether `mark` parts the start of the numeral into thousands, as in 12,345,678. */
static bool groups_thousands(const char *cell, char mark)
{
    cell += *cell == '-' || *cell == '+';
    size_t lead = strspn(cell, digits);
    if (lead < 1 || lead > 3 || *cell == '0' || cell[lead] != mark)
        return false;
    for (cell += lead; *cell == mark; cell += 4)
        if (strspn(cell + 1, digits) != 3)
            return false;
    return *cell != 'e' && *cell != 'E';
}

static char other_mark(char mark)
{
    return mark == '.' ? ',' : '.';
}

/* The decimal mark that this numeral proves, or 0 if it has none or could be read both ways. */
static char proven_mark(const char *cell)
{
    size_t length = numeral_length(cell), first = strcspn(cell, ".,");
    if (first >= length)
        return 0;
    if (!groups_thousands(cell, cell[first]))
        return cell[first];
    if (first + 4 < length)
        return other_mark(cell[first]);
    return 0;
}

typedef struct {
    char text[LONGEST_NUMBER];
} Numeral;

/* Without the no-break spaces or apostrophes that some countries put between thousands, and with a plain minus sign.
 * Empty if it is too long. */
static Numeral closed_up(const char *cell)
{
    static const char *const spacers[] = {"'", "\u00a0", "\u202f"};
    Numeral numeral = {{0}};
    if (strlen(cell) >= sizeof numeral.text)
        return numeral;
    static const char minus[] = "\u2212";
    bool is_negative = starts_with(cell, minus);
    numeral.text[0] = is_negative ? '-' : '\0';
    cell += is_negative ? strlen(minus) : 0;
    for (size_t count = is_negative; *cell; numeral.text[count++] = *cell++)
        for (size_t i = 0; count && isdigit((unsigned char)cell[-1]) && i < COUNT_OF(spacers); i++)
            if (starts_with(cell, spacers[i]) && strspn(cell + strlen(spacers[i]), digits) == 3)
                cell += strlen(spacers[i]);
    return numeral;
}

/* `cell` is the text of a Numeral. */
static bool parse_with_mark(const char *cell, char mark, Quantity *quantity)
{
    char plain[LONGEST_NUMBER];
    size_t length = numeral_length(cell), count = 0;
    bool grouping = groups_thousands(cell, other_mark(mark));
    for (size_t i = *cell == '+'; cell[i]; i++) {
        if (i < length && cell[i] == mark) {
            plain[count++] = '.';
            grouping = false;
        } else if (i >= length || cell[i] != other_mark(mark)) {
            plain[count++] = cell[i];
        } else if (!grouping) {
            return false;
        }
    }
    plain[count] = '\0';
    return quantity_parse(plain, quantity) && !isnan(quantity->value);
}

bool cell_is_numeric(const char *cell)
{
    Quantity ignored;
    Numeral numeral = closed_up(cell);
    return parse_with_mark(numeral.text, '.', &ignored) || parse_with_mark(numeral.text, ',', &ignored);
}

bool cell_is_unit(const char *cell)
{
    char bare[LONGEST_NUMBER];
    size_t length = strlen(cell), brackets = *cell == '(' || *cell == '[';
    if (length <= 2 * brackets || length >= sizeof bare || cell_is_numeric(cell))
        return false;
    snprintf(bare, sizeof bare, "%.*s", (int)(length - 2 * brackets), cell + brackets);
    Quantity ignored;
    return unit_parse(bare, &ignored);
}

char find_decimal_mark(const Table *table)
{
    bool point = false, comma = false;
    for (size_t i = 0; i < table->row_count; i++)
        for (size_t k = 0; k < table->rows[i].count; k++) {
            char mark = proven_mark(table->rows[i].cells[k]);
            bool *seen = mark == '.' ? &point : &comma;
            if (mark && !*seen)
                *seen = cell_is_numeric(table->rows[i].cells[k]);
        }
    if (point == comma)
        return 0;
    return point ? '.' : ',';
}

const char *table_cell(const Table *table, size_t row, size_t column)
{
    return column < table->rows[row].count ? table->rows[row].cells[column] : "";
}

Place table_place(const Table *table, size_t row)
{
    return (Place){table->path, table->rows[row].line};
}

/* Lower case, with one underscore for each run of spaces and punctuation. */
static const char *plain_name(Arena *arena, const char *text, size_t length)
{
    char *name = ARENA_NEW(arena, char, length + 1);
    size_t count = 0;
    for (size_t i = 0; i < length; i++) {
        unsigned char c = (unsigned char)text[i];
        if (isalnum(c) || c >= 0x80)
            name[count++] = (char)tolower(c);
        else if (count && name[count - 1] != '_')
            name[count++] = '_';
    }
    name[count - (count && name[count - 1] == '_')] = '\0';
    return name;
}

/* Headings are often typed in one letter case. Bit rates and short times mean the same in any; "mb/s" does not. */
static const char *respell_unit(const char *unit, const char *plain)
{
    static const char *const spellings[][2] = {
        {"bit_s", "bit/s"}, {"kbit_s", "kbit/s"}, {"mbit_s", "Mbit/s"}, {"gbit_s", "Gbit/s"}, {"tbit_s", "Tbit/s"},
        {"bps", "bit/s"},   {"kbps", "kbit/s"},   {"mbps", "Mbit/s"},   {"gbps", "Gbit/s"},   {"tbps", "Tbit/s"},
        {"s", "s"},         {"sec", "s"},         {"seconds", "s"},     {"ms", "ms"},         {"msec", "ms"},
        {"us", "us"},       {"min", "min"},       {"minutes", "min"},   {"bytes", "B"},       {"byte", "B"},
    };
    Quantity ignored;
    if (unit_parse(unit, &ignored) || (strstr(unit, "Bps") && *unit != 'B'))
        return unit;
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (same(plain, spellings[i][0]))
            return spellings[i][1];
    return unit;
}

static const char *heading_unit(Arena *arena, const char *text, size_t length)
{
    return respell_unit(trimmed(arena, text, length), plain_name(arena, text, length));
}

/* East Asian keyboards type U+FF01 to U+FF5E for ASCII's signs, brackets among them. */
static const char *narrowed(Arena *arena, const char *text)
{
    if (!strchr(text, '\xef'))
        return text;
    Text narrow = {arena};
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        int code = at[0] == 0xef && at[1] >= 0xbc && at[1] <= 0xbd && at[2] ? (at[1] & 1) << 6 | (at[2] & 0x3f) : 0;
        bool is_wide = code >= 1 && code <= 0x5e;
        text_append(&narrow, &(char){(char)(is_wide ? ' ' + code : *at)}, 1);
        at += is_wide ? 2 : 0;
    }
    return text_string(&narrow);
}

Heading heading_parse(Arena *arena, const char *text)
{
    text = narrowed(arena, text);
    size_t open = strcspn(text, "([");
    if (text[open]) {
        const char *unit = heading_unit(arena, text + open + 1, strcspn(text + open + 1, ")]"));
        return (Heading){plain_name(arena, text, open), *unit ? unit : NULL};
    }
    /* A last word is a unit only if it is plainly one: "node B" is not in bytes. */
    for (size_t end = 1; end < open; end++) {
        if (!strchr(" _", text[end]) || open - end > LONGEST_NUMBER)
            continue;
        const char *unit = heading_unit(arena, text + end + 1, open - end - 1);
        if (!cell_is_unit(unit) || (open - end == 2 && text[end + 1] != 's'))
            continue;
        if (end > 3 && starts_with(text + end - 3, " in"))
            end -= 3;
        return (Heading){plain_name(arena, text, end), unit};
    }
    return (Heading){plain_name(arena, text, open)};
}

static Heading heading_at(const Table *table, size_t index)
{
    return heading_parse(table->arena, index < table->header.count ? table->header.cells[index] : "");
}

TableColumn table_column(const Table *table, size_t index)
{
    return (TableColumn){index < table->column_count, index, heading_at(table, index).unit};
}

TableColumn table_find(const Table *table, const char *names)
{
    TableColumn column = {0};
    int best = 0;
    for (size_t i = 0; i < table->header.count; i++) {
        const char *name = heading_at(table, i).name;
        int rank = *name ? word_index(names, name) : -1;
        if (rank >= 0 && column.found && rank == best)
            report_error(table->diagnostics, CODE_DUPLICATE_NAME, (Place){table->path, table->header.line},
                         "columns %zu and %zu are both called '%s'; rename one", column.index + 1, i + 1, name);
        if (rank >= 0 && (!column.found || rank < best)) {
            column = table_column(table, i);
            best = rank;
        }
    }
    return column;
}

TableColumn table_choose(const Table *table, const char *choice)
{
    TableColumn column = table_find(table, heading_parse(table->arena, choice).name);
    if (!column.found && *choice && !choice[strspn(choice, digits)])
        column = table_column(table, strtoul(choice, NULL, 10) - 1);
    if (column.found)
        return column;
    Text known = {table->arena};
    for (size_t i = 0; i < table->header.count; i++)
        text_format(&known, "'%s', ", table->header.cells[i]);
    report_error(table->diagnostics, CODE_UNKNOWN_COLUMN, (Place){table->path, table->header.line},
                 "there is no column '%s'; choose %s%sa number from 1 to %zu", choice, text_string(&known),
                 known.count ? "or " : "", table->column_count);
    return column;
}

/* The mark to read a cell with, or 0 if nothing tells 1,500 from 1.500. */
static char choose_mark(const Table *table, const char *cell)
{
    size_t first = strcspn(cell, ".,");
    char usual = table->separator == ';' ? ',' : '.';
    if (proven_mark(cell))
        return proven_mark(cell);
    if (first >= numeral_length(cell))
        return '.';
    if (table->decimal_mark)
        return table->decimal_mark;
    if (cell[first] == usual)
        return usual;
    return 0;
}

bool table_quantity(const Table *table, size_t row, TableColumn column, Quantity *quantity)
{
    const char *cell = table_cell(table, row, column.index);
    Place place = table_place(table, row);
    Numeral numeral = closed_up(cell);
    char mark = choose_mark(table, numeral.text);
    if (!mark)
        return report_error(table->diagnostics, CODE_BAD_TABLE, place,
                            "'%s' may have decimals or thousands; write it with no thousands separator, or with "
                            "one more decimal",
                            cell);
    if (!*cell)
        return report_error(table->diagnostics, CODE_BAD_TABLE, place, "column %zu is empty, where a number is needed",
                            column.index + 1);
    if (!parse_with_mark(numeral.text, mark, quantity))
        return report_error(table->diagnostics, CODE_BAD_TABLE, place,
                            "'%.60s' in column %zu is not a number, or has an unknown unit", cell, column.index + 1);
    if (!column.unit || !dimension_equal(quantity->dimension, DIMENSION_NONE) || ends_with(cell, "%"))
        return true;
    Quantity unit;
    if (!unit_parse(column.unit, &unit))
        return report_error(table->diagnostics, CODE_UNKNOWN_UNIT, (Place){table->path, table->header.line},
                            "unknown unit '%s' for column %zu; units look like ms, kB or Mbit/s", column.unit,
                            column.index + 1);
    *quantity = (Quantity){quantity->value * unit.value, unit.dimension};
    return true;
}

double *table_numbers(const Table *table, TableColumn column, Dimension *dimension)
{
    double *values = ARENA_NEW(table->arena, double, table->row_count);
    for (size_t i = 0; i < table->row_count; i++) {
        Quantity quantity = {0};
        if (!table_quantity(table, i, column, &quantity))
            return NULL;
        if (i == 0)
            *dimension = quantity.dimension;
        if (!isfinite(quantity.value) || !dimension_equal(quantity.dimension, *dimension)) {
            report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, i), "'%s' is not %s",
                         table_cell(table, i, column.index),
                         isfinite(quantity.value) ? dimension_name(table->arena, *dimension) : "finite");
            return NULL;
        }
        values[i] = quantity.value;
    }
    return values;
}
