#include "json_syntax.h"

#include "base/text.h"
#include "base64.h"
#include "utf8.h"

#include <math.h>

/* How many bytes at the start need no escape. */
static size_t plain_span(const char *bytes, size_t size)
{
    size_t span = 0;
    for (size_t length = 1; length && span < size; span += length) {
        unsigned char byte = (unsigned char)bytes[span];
        length = byte >= 0x80 ? utf8_length(bytes + span, size - span) : byte >= ' ' && byte != '"' && byte != '\\';
    }
    return span;
}

static void write_escape(FILE *stream, unsigned char byte)
{
    static const char special[] = "\"\\\b\f\n\r\t", letters[] = "\"\\bfnrt";
    const char *found = byte ? strchr(special, byte) : NULL;
    if (found)
        fprintf(stream, "\\%c", letters[found - special]);
    else if (byte < ' ')
        fprintf(stream, "\\u%04X", byte);
    else
        putc('?', stream);
}

void json_write_bytes(FILE *stream, const char *bytes, size_t size)
{
    if (!bytes) {
        fputs("null", stream);
        return;
    }
    putc('"', stream);
    for (const char *end = bytes + size; bytes < end;) {
        size_t span = plain_span(bytes, (size_t)(end - bytes));
        fwrite(bytes, 1, span, stream);
        bytes += span;
        if (bytes < end)
            write_escape(stream, (unsigned char)*bytes++);
    }
    putc('"', stream);
}

void json_write_text(FILE *stream, const char *text)
{
    json_write_bytes(stream, text, text ? strlen(text) : 0);
}

void json_write_number(FILE *stream, double value)
{
    if (value == 0)
        putc('0', stream);
    else
        fputs(isfinite(value) ? number_text(value).text : "null", stream);
}

void json_write_file(FILE *stream, const MemoryFile *file)
{
    json_write_text(stream, file->path);
    if (is_utf8_text(file->bytes, file->size)) {
        fputs(": ", stream);
        json_write_bytes(stream, file->bytes, file->size);
    } else {
        fputs(": {\"base64\": \"", stream);
        base64_write(stream, file->bytes, file->size);
        fputs("\"}", stream);
    }
}
