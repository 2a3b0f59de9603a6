#include "tables/cells.h"

#include "base/text.h"
#include "tables/dates.h"
#include "tables/spelling.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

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
        return (char)(first + 1 + strspn(cell + first + 1, digits) == length ? cell[first] : 0);
    if (first + 4 < length)
        return other_mark(cell[first]);
    return 0;
}

typedef struct {
    char text[LONGEST_NUMBER];
} Numeral;

/* Without the spaces or apostrophes that some countries put between thousands, and with a plain minus sign.
 * Empty if it is too long. */
static Numeral closed_up(const char *cell)
{
    static const char *const spacers[] = {"'", " ", "\u00a0", "\u202f"};
    Numeral numeral = {{0}};
    if (strlen(cell) >= sizeof numeral.text)
        return numeral;
    static const char minus[] = "\u2212";
    bool is_negative = starts_with(cell, minus);
    numeral.text[0] = is_negative ? '-' : '\0';
    cell += is_negative ? strlen(minus) : 0;
    for (size_t count = is_negative; *cell; numeral.text[count++] = *cell++)
        for (size_t i = 0; count && isdigit((unsigned char)cell[-1]) && i < COUNT_OF(spacers); i++)
            if (*cell == *spacers[i] && starts_with(cell, spacers[i]) && strspn(cell + strlen(spacers[i]), digits) == 3)
                cell += strlen(spacers[i]);
    return numeral;
}

/* `text` has a decimal point, and room for a longer unit. */
static CellReading parse_with_unit(char text[2 * LONGEST_NUMBER], Quantity *quantity)
{
    char *unit = NULL;
    strtod(text, &unit);
    if (unit == text)
        return CELL_NO_NUMBER;
    unit += strspn(unit, " ");
    SpelledUnit spelled = *unit ? unit_spelled(unit, strlen(unit)) : (SpelledUnit){{0}};
    if (*spelled.text)
        snprintf(unit, LONGEST_NUMBER, " %s", spelled.text);
    if (!quantity_parse(text, quantity))
        return CELL_NO_NUMBER;
    return spelled.is_doubtful ? CELL_DOUBTFUL_UNIT : CELL_NUMBER;
}

/* `cell` is the text of a Numeral. */
static CellReading parse_with_mark(const char *cell, char mark, Quantity *quantity)
{
    char plain[2 * LONGEST_NUMBER];
    size_t length = numeral_length(cell), count = 0;
    bool grouping = groups_thousands(cell, other_mark(mark));
    for (size_t i = *cell == '+'; cell[i]; i++) {
        if (i < length && cell[i] == mark) {
            plain[count++] = '.';
            grouping = false;
        } else if (i >= length || cell[i] != other_mark(mark)) {
            plain[count++] = cell[i];
        } else if (!grouping) {
            return CELL_NO_NUMBER;
        }
    }
    plain[count] = '\0';
    return parse_with_unit(plain, quantity);
}

/* Digits, and perhaps a point among them. Up to 15 are a whole double, so one division rounds as strtod() does. */
static bool parse_plain(const char *cell, bool allows_point, double *value)
{
    double number = 0, scale = 1;
    const char *at = cell;
    for (; *at >= '0' && *at <= '9'; at++)
        number = 10 * number + (*at - '0');
    if (at == cell)
        return false;
    if (*at == '.' && allows_point)
        for (at++; *at >= '0' && *at <= '9'; at++) {
            number = 10 * number + (*at - '0');
            scale *= 10;
        }
    if (*at || at - cell >= LONGEST_NUMBER)
        return false;
    *value = at - cell <= 15 ? number / scale : strtod(cell, NULL);
    return true;
}

/* The mark to read a cell with, or 0 if nothing tells 1,500 from 1.500. */
static char choose_mark(const Table *table, const char *cell)
{
    size_t first = strcspn(cell, ".,");
    char usual = table->separator == ';' ? ',' : '.';
    if (proven_mark(cell))
        return proven_mark(cell);
    if (first >= numeral_length(cell) || !groups_thousands(cell, cell[first]))
        return '.';
    if (table->decimal_mark)
        return table->decimal_mark;
    if (cell[first] == usual)
        return usual;
    return 0;
}

CellReading cell_read(const Table *table, const char *cell, Quantity *quantity)
{
    *quantity = (Quantity){0};
    if (parse_plain(cell, table->decimal_mark ? table->decimal_mark == '.' : table->separator != ';', &quantity->value))
        return CELL_NUMBER;
    if (strchr(cell, ':'))
        return CELL_NO_NUMBER;
    Numeral numeral = closed_up(cell);
    char mark = choose_mark(table, numeral.text);
    return mark ? parse_with_mark(numeral.text, mark, quantity) : CELL_DOUBTFUL_MARK;
}

bool cell_is_numeric(const char *cell)
{
    Quantity ignored;
    if (parse_plain(cell, true, &ignored.value))
        return true;
    Numeral numeral = closed_up(cell);
    return parse_with_mark(numeral.text, '.', &ignored) != CELL_NO_NUMBER ||
           parse_with_mark(numeral.text, ',', &ignored) != CELL_NO_NUMBER;
}

bool cell_is_time(const char *cell)
{
    return !cell_is_numeric(cell) && (stamp_parse(cell, &(Stamp){0}) || duration_parse(cell, &(ClockTime){0}));
}

bool cell_is_unit(const char *cell)
{
    size_t length = strlen(cell), brackets = *cell == '(' || *cell == '[';
    return length > 2 * brackets && !cell_is_numeric(cell) &&
           *unit_spelled(cell + brackets, length - 2 * brackets).text;
}

bool is_spreadsheet_error(const char *text)
{
    static const char *const errors[] = {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"};
    for (size_t i = 0; *text == '#' && i < COUNT_OF(errors); i++)
        if (starts_with(text, errors[i]))
            return true;
    return false;
}

bool cell_is_missing(const char *cell)
{
    static const char *const words[] = {"",    "-",    "--",      "---", "\u2013", "\u2014", "?",
                                        ".",   "NA",   "N/A",     "NaN", "NaT",    "null",   "None",
                                        "nil", "#N/A", "missing", "\\N", "<NA>",   "n.a."};
    for (size_t i = 0; !isdigit((unsigned char)*cell) && i < COUNT_OF(words); i++)
        if (strcasecmp(cell, words[i]) == 0)
            return true;
    return false;
}

void marks_note(DecimalMarks *marks, const char *cell)
{
    const char *at = cell + (*cell == '-' || *cell == '+');
    while (*at >= '0' && *at <= '9')
        at++;
    if (*at != '.' && *at != ',')
        return;
    if ((*at == '.' ? marks->has_point : marks->has_comma) && !strpbrk(at + 1, ".,"))
        return;
    char mark = proven_mark(cell);
    bool *seen = mark == '.' ? &marks->has_point : &marks->has_comma;
    if (mark && !*seen)
        *seen = cell_is_numeric(cell);
}

bool needs_guard(const char *text)
{
    text += strspn(text, "'");
    return *text && strchr("=+-@\t\r", *text);
}

const char *csv_opening(const char *text)
{
    return needs_guard(text) ? "\"'" : *text == '#' || strpbrk(text, ",;|\"\t\r\n") ? "\"" : "";
}

void csv_write_text(FILE *stream, const char *text)
{
    const char *opening = csv_opening(text);
    fputs(opening, stream);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', stream);
        fputc(*text, stream);
    }
    if (*opening)
        fputc('"', stream);
}
