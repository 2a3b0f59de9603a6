#include "tables/source.h"

#include "base/file.h"
#include "base/limits.h"
#include "tables/workbook.h"

enum { DECODED_AT_ONCE = 1 << 17, MOST_LINES = LIMIT_TABLE_CELLS };

/* What to do about a form that is known, but not read. */
static const char *refusal_of(const char *start)
{
    static const char *const forms[][2] = {
        {"\xd0\xcf\x11\xe0",
         "this is an old .xls workbook, or one with a password; save it as a plain .xlsx or as CSV"},
        {"BZh91AY", "this is packed by bzip2; unpack it, or pack it by gzip"},
        {"\xfd\x37zXZ", "this is packed by xz; unpack it, or pack it by gzip"},
        {"\x28\xb5\x2f\xfd", "this is packed by zstd; unpack it, or pack it by gzip"},
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (starts_with(start, forms[i][0]))
            return forms[i][1];
    return NULL;
}

static bool decode_whole(TableSource *source, Arena *arena, const Text *bytes, const TableChoices *choices,
                         Diagnostics *diagnostics)
{
    if (bytes->count > LIMIT_FILE_BYTES)
        return report_error(diagnostics, CODE_OVER_LIMIT, (Place){source->path},
                            "the file is, or expands to, more than the limit of %d MiB", LIMIT_FILE_BYTES >> 20);
    source->bytes = is_zip(text_string(bytes))
                        ? workbook_text(arena, bytes, choices, diagnostics)
                        : decode_text(arena, text_string(bytes), bytes->count, source->path, diagnostics);
    source->size = source->bytes ? strlen(source->bytes) : 0;
    source->is_decoded = true;
    return source->bytes != NULL;
}

bool table_source_open(TableSource *source, Arena *arena, const TableChoices *choices, size_t eager_bytes,
                       Place named_at, Diagnostics *diagnostics)
{
    *source = (TableSource){choices->file, named_at};
    if (file_status(source->path).kind == FILE_SPECIAL) { /* a pipe gives its bytes only once */
        Text kept = {arena};
        if (!read_file(&kept, source->path, named_at, diagnostics))
            return false;
        source->bytes = text_string(&kept);
        source->size = kept.count;
    }
    SCRATCH_ARENA(scratch);
    Text bytes = {&scratch};
    Unpacker *unpacker = unpacker_open(&scratch, source, diagnostics);
    if (!unpacker || !unpacker_fill(unpacker, &bytes, eager_bytes))
        return false;
    const char *start = text_string(&bytes);
    if (refusal_of(start))
        return report_error(diagnostics, CODE_NOT_TEXT, (Place){source->path}, "%s", refusal_of(start));
    if (choices->sheet && !is_zip(start))
        return report_error(diagnostics, CODE_BAD_TABLE, (Place){source->path},
                            "this is no workbook, so it has no sheet '%s'; after '#' may stand day-first, month-first, "
                            "year-first, hh:mm, mm:ss or table-2",
                            choices->sheet);
    if (!unpacker_has_ended(unpacker) && bytes.count <= LIMIT_FILE_BYTES && !is_zip(start) &&
        !is_utf16(start, bytes.count))
        return true;
    return unpacker_fill(unpacker, &bytes, LIMIT_FILE_BYTES + 1) &&
           decode_whole(source, arena, &bytes, choices, diagnostics);
}

LineReader lines_open(Arena *arena, const TableSource *source, Diagnostics *diagnostics)
{
    if (source->is_decoded)
        return (LineReader){source->path, diagnostics, .at = source->bytes};
    Unpacker *unpacker = unpacker_open(arena, source, diagnostics);
    return (LineReader){source->path, diagnostics, unpacker, {arena}, arena_child(arena), "", .has_failed = !unpacker};
}

/* A "\r" at the very end may be half of a line end. */
static size_t length_of_whole_lines(const Text *bytes)
{
    size_t length = bytes->count;
    while (length && bytes->items[length - 1] != '\n' && (bytes->items[length - 1] != '\r' || length == bytes->count))
        length--;
    return length;
}

static bool report_long_line(LineReader *lines)
{
    lines->has_failed = true;
    return report_error(lines->diagnostics, CODE_OVER_LIMIT, (Place){lines->path, lines->number + 1},
                        "this line is longer than the limit of %d MiB", LIMIT_TABLE_ROW_BYTES >> 20);
}

static bool decode_block(LineReader *lines)
{
    Text *bytes = &lines->undecoded;
    size_t length = 0;
    for (bool has_ended = false; !length && !has_ended;) {
        if (bytes->count > LIMIT_TABLE_ROW_BYTES)
            return report_long_line(lines);
        if (!unpacker_fill(lines->unpacker, bytes, 2 * bytes->count + DECODED_AT_ONCE))
            return false;
        has_ended = unpacker_has_ended(lines->unpacker);
        length = has_ended ? bytes->count : length_of_whole_lines(bytes);
    }
    if (!length)
        return true;
    arena_free(lines->block);
    SCRATCH_DIAGNOSTICS(faults);
    lines->at = decode_text(lines->block, bytes->items, length, lines->path, &faults);
    if (!lines->at) {
        escape_if_out_of_memory(&faults);
        Diagnostic fault = *first_error(&faults);
        fault.place.line += lines->number;
        diagnostics_add(lines->diagnostics, fault);
        return false;
    }
    bytes->count -= length;
    memmove(bytes->items, bytes->items + length, bytes->count);
    return true;
}

bool lines_next(LineReader *lines, Text *text)
{
    if (!lines->has_failed && !*lines->at && lines->unpacker)
        lines->has_failed = !decode_block(lines);
    if (lines->has_failed || !*lines->at)
        return false;
    if (lines->number == MOST_LINES) {
        lines->has_failed = true;
        return report_error(lines->diagnostics, CODE_OVER_LIMIT, (Place){lines->path, MOST_LINES},
                            "the file has more than the limit of %d lines", MOST_LINES);
    }
    const char *end = strchrnul(lines->at, '\n');
    if (end - lines->at > LIMIT_TABLE_ROW_BYTES)
        return report_long_line(lines);
    text_append(text, lines->at, (size_t)(end - lines->at));
    lines->at = *end ? end + 1 : end;
    lines->number++;
    return true;
}
