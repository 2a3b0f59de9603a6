/* Reads the matrix store. Lines may come in any order, so a file is first read into entries, then laid out. */
#include "model/store.h"

#include "base/file.h"
#include "base/format_version.h"
#include "base/limits.h"
#include "model/store_key.h"
#include "model/store_table.h"
#include "tables/table.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

enum { MOST_ERRORS = 20 };
static const char *const type_names[] = {"int", "double", "string"};

/* One line's cells. */
typedef struct {
    StoreKey *key;
    uint32_t row, column, count;
    unsigned line;
    Value *cells;
} StoreEntry;

typedef struct {
    Store *store;
    Diagnostics *diagnostics;
    bool overlay;
    Place place;
    const char *at;
    Text token;
    Map keys; /* of this file */
    VECTOR(StoreEntry) entries;
    VECTOR(Value) cells;
    size_t cells_read;
    bool by_semicolons;     /* this line's words are parted by them, as a spreadsheet saves it */
    bool has_decimal_comma; /* one that cannot be anything else */
    unsigned doubtful_line; /* the first with a comma that might part thousands or values, or 0 */
} StoreReader;

#define FAIL_AS(code, reader, ...) report_error((reader)->diagnostics, code, (reader)->place, __VA_ARGS__)
#define FAIL(reader, ...) FAIL_AS(CODE_BAD_STORE, reader, __VA_ARGS__)

Store *store_create(Arena *arena)
{
    Store *store = ARENA_NEW(arena, Store, 1);
    store->arena = arena;
    return store;
}

static const char token_ends[] = " \t\r\n\v\f#";

static const char *ends_of_token(const StoreReader *reader)
{
    return reader->by_semicolons ? " \t\r\n\v\f#;" : token_ends;
}

static bool has_token(StoreReader *reader)
{
    reader->at += strspn(reader->at, reader->by_semicolons ? " \t\r\v\f;" : " \t\r\v\f");
    return *reader->at && *reader->at != '\n' && *reader->at != '#';
}

static void start_line(StoreReader *reader)
{
    const char *first = reader->at + strspn(reader->at, " \t");
    const char *after = first + strcspn(first, " \t\n#;");
    reader->by_semicolons = after[strspn(after, " \t")] == ';';
}

static void next_line(StoreReader *reader)
{
    reader->at += strcspn(reader->at, "\n");
    reader->at += *reader->at == '\n';
    reader->place.line++;
}

/* Valid until the next token. */
static const char *bare_token(StoreReader *reader)
{
    size_t length = strcspn(reader->at, ends_of_token(reader));
    reader->token.count = 0;
    text_append(&reader->token, reader->at, length);
    reader->at += length;
    return text_string(&reader->token);
}

static bool read_quoted(StoreReader *reader, Value *cell)
{
    reader->token.count = 0;
    text_add(&reader->token, "");
    for (reader->at++; *reader->at != '"'; reader->at++) {
        bool escaped = *reader->at == '\\';
        reader->at += escaped;
        if (!*reader->at || *reader->at == '\n')
            return FAIL(reader, "the closing quote is missing");
        if (escaped && !strchr("\"\\n", *reader->at))
            return FAIL(reader, "in quotes, only \\\", \\\\ and \\n are escapes; write a backslash as \\\\");
        text_append(&reader->token, escaped && *reader->at == 'n' ? "\n" : reader->at, 1);
    }
    reader->at++;
    if (*reader->at && !strchr(ends_of_token(reader), *reader->at))
        return FAIL(reader, "a space must follow the closing quote; write a quote inside a string as \\\"");
    *cell = value_text(arena_string(reader->store->arena, text_string(&reader->token)));
    return true;
}

/* A comma is surely a decimal one where something else parts the values, unless three digits follow it. */
static void take_decimal_comma(StoreReader *reader, char *token)
{
    char *comma = strchr(token, ',');
    size_t decimals = comma ? strspn(comma + 1, "0123456789") : 0;
    if (!decimals || strpbrk(comma + 1, ",.") || strchr(token, '.'))
        return;
    *comma = '.';
    if (decimals != 3 && (reader->by_semicolons || reader->cells.count || has_token(reader)))
        reader->has_decimal_comma = true;
    else if (!reader->doubtful_line)
        reader->doubtful_line = reader->place.line;
}

static bool read_number(StoreReader *reader, StoreType type, Value *cell)
{
    const char *token = bare_token(reader);
    if (type == STORE_DOUBLE)
        take_decimal_comma(reader, reader->token.items);
    char *end;
    double number = strtod(token, &end);
    Quantity quantity;
    if (*end || isnan(number) || strpbrk(token, "xX")) {
        const char *hint = strchr(token, ',')                 ? "; use spaces between values, and a decimal point"
                           : quantity_parse(token, &quantity) ? "; cells have no units: multiply in the model, as in "
                                                                "cfg.key * 1ms"
                                                              : "; text needs the type 'string'";
        return FAIL(reader, "'%.60s' is not a number%s", token, hint);
    }
    if (isinf(number) && !strpbrk(token, "iI"))
        return FAIL(reader, "'%.60s' is too large", token);
    if (type == STORE_INT && number != floor(number))
        return FAIL(reader, "'%.60s' is not a whole number; use the type 'double'", token);
    if (type == STORE_INT && isfinite(number) && fabs(number) >= 0x1p53)
        return FAIL(reader, "'%.60s' is too large to hold exactly; use the type 'double' or 'string'", token);
    *cell = value_number(number, DIMENSION_NONE);
    return true;
}

static bool read_cell(StoreReader *reader, StoreType type, Value *cell)
{
    if (type != STORE_STRING)
        return read_number(reader, type, cell);
    if (*reader->at == '"')
        return read_quoted(reader, cell);
    *cell = value_text(arena_string(reader->store->arena, bare_token(reader)));
    return true;
}

static bool type_named(const char *word, StoreType *type)
{
    *type = STORE_INT;
    while (*type < STORE_STRING && strcasecmp(word, type_names[*type]) != 0)
        ++*type;
    return strcasecmp(word, type_names[*type]) == 0;
}

static bool read_type(StoreReader *reader, StoreType *type)
{
    const char *token = bare_token(reader);
    if (type_named(token, type))
        return true;
    Suggestion suggestion = {token};
    for (size_t i = 0; i < COUNT_OF(type_names); i++)
        suggestion_offer(&suggestion, type_names[i]);
    const char *hint = isdigit((unsigned char)*token) ? "; a row's values stand on one line"
                                                      : suggestion_text(reader->store->arena, &suggestion);
    return FAIL(reader, "a line starts with int, double or string, not '%.60s'%s", token,
                *hint ? hint : "; a title or a comment starts with #");
}

static bool read_indices(StoreReader *reader, const char *token, StoreEntry *entry)
{
    const char *at = token + strcspn(token, ".");
    uint32_t *indices[] = {&entry->row, &entry->column};
    for (size_t i = 0; i < COUNT_OF(indices) && *at == '.' && isdigit((unsigned char)at[1]); i++) {
        char *end;
        unsigned long long index = strtoull(at + 1, &end, 10);
        if (index >= LIMIT_STORE_INDEX)
            return FAIL_AS(CODE_OVER_LIMIT, reader, "an index of '%.60s' is too large; the limit is %d", token,
                           LIMIT_STORE_INDEX - 1);
        *indices[i] = (uint32_t)index;
        at = end;
    }
    return !*at || FAIL(reader, "'%.60s' should be key, key.row or key.row.column, with numbers from 0", token);
}

static bool read_key(StoreReader *reader, StoreType type, StoreEntry *entry)
{
    Arena *arena = reader->store->arena;
    if (!has_token(reader))
        return FAIL(reader, "a key must follow the type, as in '%s delay.0 1 2'", type_names[type]);
    const char *token = bare_token(reader);
    if (!read_indices(reader, token, entry))
        return false;
    const char *name = arena_substring(arena, token, strcspn(token, "."));
    if (!is_identifier(name))
        return FAIL(reader, "'%.60s' cannot be a key; use letters, digits and underscores, starting with a letter",
                    name);
    entry->key = map_get(&reader->keys, name);
    if (entry->key)
        return entry->key->type == type || FAIL(reader, "'%s' is %s here, but %s on line %u; a key has one type", name,
                                                type_names[type], type_names[entry->key->type], entry->key->place.line);
    if (!store_admits(reader->store, name, reader->overlay, reader->place, reader->diagnostics))
        return false;
    if (reader->overlay && reader->keys.count < MOST_ERRORS)
        store_warn_if_misspelt(reader->store, name, reader->place, reader->diagnostics);
    entry->key = ARENA_NEW(arena, StoreKey, 1);
    *entry->key = (StoreKey){{.kind = VALUE_LIST}, name, type, reader->place};
    map_put(arena, &reader->keys, name, entry->key);
    return true;
}

static bool read_line(StoreReader *reader)
{
    Arena *arena = reader->store->arena;
    StoreEntry entry = {.line = reader->place.line};
    StoreType type;
    if (!read_type(reader, &type) || !read_key(reader, type, &entry))
        return false;
    for (reader->cells.count = 0;;) {
        const char *before = reader->at;
        if (!has_token(reader))
            break;
        Value cell;
        if (memchr(before, ';', (size_t)(reader->at - before)) != memrchr(before, ';', (size_t)(reader->at - before)))
            return FAIL(reader, "a cell is empty; leave a gap by starting a new line with key.row.column");
        if (entry.column + reader->cells.count >= LIMIT_STORE_INDEX)
            return FAIL_AS(CODE_OVER_LIMIT, reader, "a row may have at most %d cells", LIMIT_STORE_INDEX);
        if (++reader->cells_read > LIMIT_STORE_CELLS)
            return report_full_store(reader->place, reader->diagnostics);
        if (!read_cell(reader, type, &cell))
            return false;
        PUSH(arena, reader->cells, cell);
    }
    entry.count = (uint32_t)reader->cells.count;
    entry.cells = arena_copy(arena, reader->cells.items, entry.count, sizeof(Value));
    PUSH(arena, reader->entries, entry);
    return true;
}

/* A later format may have lines that this one lacks, so the version is looked for first. */
static bool check_version(StoreReader reader)
{
    for (; *reader.at; next_line(&reader)) {
        start_line(&reader);
        if (!has_token(&reader))
            continue;
        bare_token(&reader);
        if (has_token(&reader) && same(bare_token(&reader), "format_version") &&
            !check_format_version(has_token(&reader) ? strtod(bare_token(&reader), NULL) : NAN, STORE_VERSION,
                                  reader.place, reader.diagnostics))
            return false;
    }
    return true;
}

static bool lengthen(StoreReader *reader, const StoreEntry *entry, Value *list, uint32_t count)
{
    reader->place.line = entry->line;
    if (count > list->count) {
        reader->store->cells += count - list->count;
        list->count = count;
    }
    return reader->store->cells <= LIMIT_STORE_CELLS || report_full_store(reader->place, reader->diagnostics);
}

static bool place_cells(StoreReader *reader, const StoreEntry *entry)
{
    Value *row = &entry->key->rows[entry->row];
    if (!row->items && entry->count == row->count) {
        row->items = entry->cells;
        return true;
    }
    Value *cells = row->items ? (Value *)row->items : ARENA_NEW(reader->store->arena, Value, row->count);
    row->items = cells;
    reader->place.line = entry->line;
    for (uint32_t i = 0; i < entry->count; i++) {
        if (cells[entry->column + i].kind != VALUE_NONE)
            return FAIL_AS(CODE_DUPLICATE_NAME, reader, "%s.%u.%u is given twice; number the rows, or remove one line",
                           entry->key->name, entry->row, entry->column + i);
        cells[entry->column + i] = entry->cells[i];
    }
    return true;
}

static bool lay_out(StoreReader *reader)
{
    const StoreEntry *entries = reader->entries.items;
    for (size_t i = 0; i < reader->entries.count; i++)
        if (!lengthen(reader, &entries[i], &entries[i].key->matrix, entries[i].row + 1))
            return false;
    for (size_t i = 0; i < reader->entries.count; i++) {
        StoreKey *key = entries[i].key;
        if (!key->rows) {
            key->matrix.items = key->rows = ARENA_NEW(reader->store->arena, Value, key->matrix.count);
            for (size_t row = 0; row < key->matrix.count; row++)
                key->rows[row].kind = VALUE_LIST;
        }
        if (!lengthen(reader, &entries[i], &key->rows[entries[i].row], entries[i].column + entries[i].count))
            return false;
    }
    for (size_t i = 0; i < reader->entries.count; i++)
        if (!place_cells(reader, &entries[i]))
            return false;
    for (size_t i = 0; i < reader->entries.count; i++)
        if (entries[i].line == entries[i].key->place.line)
            store_put(reader->store, entries[i].key, reader->diagnostics);
    return true;
}

bool store_parse(Store *store, const char *text, const char *name, bool overlay, Diagnostics *diagnostics)
{
    StoreReader reader = {store, diagnostics, overlay, {arena_string(store->arena, name), 1}, text, {store->arena}};
    if (!check_version(reader))
        return false;
    int errors = 0;
    for (; *reader.at && errors < MOST_ERRORS; next_line(&reader)) {
        start_line(&reader);
        errors += has_token(&reader) && !read_line(&reader);
    }
    if (reader.doubtful_line && !reader.has_decimal_comma)
        return report_error(diagnostics, CODE_BAD_STORE, (Place){name, reader.doubtful_line},
                            "a comma here may be a decimal comma, or part thousands or values; use spaces between "
                            "values, and a decimal point");
    return errors == 0 && lay_out(&reader);
}

/* Every line of a sound store starts with a type, and most lines of a faulty one do. In a tie the first decides. */
static bool is_table(const char *text, const char *path, Arena *arena)
{
    size_t typed = 0, others = 0;
    bool starts_typed = false;
    for (StoreReader reader = {.at = text, .token = {arena}}; *reader.at; next_line(&reader)) {
        start_line(&reader);
        if (has_token(&reader))
            ++*(type_named(bare_token(&reader), &(StoreType){0}) ? &typed : &others);
        starts_typed |= typed && !others;
    }
    return others && others >= typed + starts_typed && !ends_with(path, ".cfg");
}

bool store_load(Store *store, const char *text, const char *path, bool overlay, Diagnostics *diagnostics)
{
    return (is_table(text, path, store->arena) ? store_parse_table : store_parse)(store, text, path, overlay,
                                                                                  diagnostics);
}

const char *store_quote(Arena *arena, const char *text)
{
    if (*text && !strpbrk(text, token_ends) && !strpbrk(text, "\"\\"))
        return text;
    Text quoted = {arena};
    text_add(&quoted, "\"");
    for (const char *at = text; *at; at++) {
        text_add(&quoted, strchr("\"\\\n", *at) ? "\\" : "");
        text_append(&quoted, *at == '\n' ? "n" : at, 1);
    }
    text_add(&quoted, "\"");
    return text_string(&quoted);
}
