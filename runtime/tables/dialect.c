#include "tables/dialect.h"

#include "base/limits.h"
#include "tables/access_log.h"
#include "tables/cells.h"
#include "tables/dates.h"

#include <ctype.h>

static const char separators[] = "\t;|,";

/* A bit for each separator that stands outside quotes. `quoted` carries over from the line before. */
static unsigned separators_in(const char *line, bool *quoted)
{
    unsigned held = 0;
    for (const char *at = line; *at; at++) {
        if (*at == '"' && (*quoted || at == line || strchr("\t;|, \"", at[-1])))
            *quoted = !*quoted;
        else if (!*quoted && strchr(separators, *at))
            held |= 1U << (strchr(separators, *at) - separators);
    }
    return held;
}

typedef struct {
    size_t rows, requests, singles, holding[sizeof separators - 1];
    unsigned last; /* the separators of the last row */
    bool quoted;
} DialectSigns;

/* "5 ms", "5 Jan 2024 10:00" and "Jan 5, 2024" are one cell, but "2024-01-05,10:00" and "10:00 -5" are two. */
static bool is_one_value(const char *line, unsigned held)
{
    const char *comma = strchr(line, ','), *last = strrchr(line, ' ');
    if (held && !(comma && comma[1] == ' ' && isalpha((unsigned char)*line)))
        return false;
    if (last && last[1] == '-' && (last[2] != '0' || strlen(last) < strlen(" -0500")))
        return false;
    if (last && isalpha((unsigned char)last[1]) && last == strchr(line, ' ') && cell_is_numeric(line))
        return true;
    return cell_is_time(line) && (strchr(line, ':') || stamp_parse(line, &(Stamp){0}));
}

static void note_line(DialectSigns *signs, Text *line)
{
    const char *start = text_string(line) + strspn(text_string(line), " \t");
    bool continues = signs->quoted;
    if (!continues && (is_blank_line(start) || kind_of_line(start) == ROW_COMMENT))
        return;
    unsigned held = separators_in(start, &signs->quoted), added = continues ? held & ~signs->last : held;
    if (!continues && kind_of_line(start) == ROW_HASHED && !(held && isdigit((unsigned char)start[1]))) {
        signs->quoted = false;
        return;
    }
    for (size_t i = 0; i < COUNT_OF(signs->holding); i++)
        signs->holding[i] += added >> i & 1;
    signs->last = continues ? signs->last | held : held;
    signs->rows += !continues;
    signs->singles += is_one_value(start, held);
    signs->requests += access_log_cut(line->arena, line->items, &(Strings){0});
}

/* Commas come last, because they also stand in numbers. A title may lack the separator or hold another, so the last
 * row sampled counts double. */
static Dialect likeliest(const DialectSigns *signs)
{
    if (signs->requests && 2 * signs->requests >= signs->rows)
        return (Dialect){' ', .is_access_log = true};
    if (signs->singles && (signs->singles + 1 >= signs->rows || 2 * signs->singles > signs->rows))
        return (Dialect){'\n'};
    for (size_t i = 0; i < COUNT_OF(signs->holding); i++)
        if (2 * (signs->holding[i] + (signs->last >> i & 1)) > signs->rows)
            return (Dialect){separators[i]};
    return (Dialect){' ', .joins_dates = true};
}

bool find_dialect(Dialect *dialect, const TableSource *source, unsigned *line, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    LineReader lines = lines_open(&scratch, source, diagnostics);
    DialectSigns signs = {0};
    size_t bytes = 0;
    for (Text text = {&scratch}; signs.rows < SAMPLE_ROWS && bytes < LIMIT_TABLE_ROW_BYTES && lines_next(&lines, &text);
         text.count = 0) {
        if (lines.number == 1 && text.count == strlen("sep=;") && starts_with(text.items, "sep=")) {
            *dialect = (Dialect){text.items[strlen("sep=")]};
            *line += *line == 1;
            return true;
        }
        if (lines.number >= *line) {
            bytes += text.count + 1;
            note_line(&signs, &text);
        }
    }
    *dialect = likeliest(&signs);
    return !lines.has_failed;
}
