#include "tables/unpacker.h"

#include "base/file.h"
#include "base/limits.h"

#define ZLIB_CONST
#include <zlib.h>

enum { BLOCK_BYTES = 1 << 16, GZIP_ONLY = 16 + MAX_WBITS };

struct Unpacker {
    TableSource source;
    Diagnostics *diagnostics;
    FILE *file;
    z_stream stream; /* its input is what was read and not yet used, in gzip or not */
    size_t taken, given;
    bool is_gzip, is_between_members, has_ended;
    unsigned char input[BLOCK_BYTES], output[BLOCK_BYTES];
};

static void *allocate(void *unused, unsigned count, unsigned size)
{
    (void)unused;
    return host_allocate((size_t)count * size);
}

static void release(void *unused, void *memory)
{
    (void)unused;
    host_release(memory);
}

static void close_unpacker(void *unpacker)
{
    Unpacker *self = unpacker;
    if (self->is_gzip)
        inflateEnd(&self->stream);
    if (self->file)
        fclose(self->file);
}

/* Leaves no input only at the end of the file. */
static bool take_input(Unpacker *self)
{
    if (self->stream.avail_in)
        return true;
    size_t left = self->source.size - self->taken;
    size_t count = self->file           ? fread(self->input, 1, BLOCK_BYTES, self->file)
                   : left < BLOCK_BYTES ? left
                                        : BLOCK_BYTES;
    self->stream.next_in = self->file ? self->input : (const unsigned char *)self->source.bytes + self->taken;
    self->stream.avail_in = (unsigned)count;
    self->taken += count;
    return !self->file || !ferror(self->file) ||
           report_unreadable(self->source.path, self->source.named_at, self->diagnostics);
}

static bool report_too_large(const Unpacker *self)
{
    return report_error(self->diagnostics, CODE_OVER_LIMIT, (Place){self->source.path},
                        "the file %s than the limit of %d MiB", self->is_gzip ? "expands to more" : "is larger",
                        LIMIT_TABLE_BYTES >> 20);
}

Unpacker *unpacker_open(Arena *arena, const TableSource *source, Diagnostics *diagnostics)
{
    Unpacker *self = arena_own(arena, close_unpacker, ARENA_NEW(arena, Unpacker, 1));
    self->source = *source;
    self->diagnostics = diagnostics;
    if (!source->bytes && !(self->file = host()->files->open_input(host()->files, source->path))) {
        report_unreadable(source->path, source->named_at, diagnostics);
        return NULL;
    }
    bool is_too_large = self->file && file_status(source->path).size > LIMIT_TABLE_BYTES;
    if (!(is_too_large ? report_too_large(self) : take_input(self)))
        return NULL;
    if (self->stream.avail_in < 2 || memcmp(self->stream.next_in, "\x1f\x8b", 2) != 0)
        return self;
    self->stream.zalloc = allocate;
    self->stream.zfree = release;
    if (inflateInit2(&self->stream, GZIP_ONLY) != Z_OK)
        escape(ESCAPE_OUT_OF_MEMORY);
    self->is_gzip = true;
    return self;
}

/* RFC 1952, 2.2: a file is a series of members. Tapes and some servers pad it with zeros. */
static bool inflate_block(Unpacker *self, Text *bytes)
{
    z_stream *stream = &self->stream;
    for (; self->is_between_members && stream->avail_in && !*stream->next_in; stream->avail_in--)
        stream->next_in++;
    if (self->is_between_members && !stream->avail_in)
        return true;
    stream->next_out = self->output;
    stream->avail_out = BLOCK_BYTES;
    int outcome = inflate(stream, Z_NO_FLUSH);
    if (outcome == Z_MEM_ERROR)
        escape(ESCAPE_OUT_OF_MEMORY);
    if (outcome != Z_OK && outcome != Z_STREAM_END)
        return report_error(self->diagnostics, CODE_CANNOT_READ, (Place){self->source.path},
                            "the compressed data are damaged: %s", stream->msg ? stream->msg : "they are cut short");
    text_append(bytes, (const char *)self->output, BLOCK_BYTES - stream->avail_out);
    self->is_between_members = outcome == Z_STREAM_END;
    if (self->is_between_members)
        inflateReset(stream);
    return true;
}

static bool add_block(Unpacker *self, Text *bytes)
{
    self->has_ended = !self->stream.avail_in && (!self->is_gzip || self->is_between_members);
    if (self->is_gzip)
        return inflate_block(self, bytes);
    text_append(bytes, (const char *)self->stream.next_in, self->stream.avail_in);
    self->stream.avail_in = 0;
    return true;
}

bool unpacker_fill(Unpacker *unpacker, Text *bytes, size_t count)
{
    while (!unpacker->has_ended && bytes->count < count) {
        size_t before = bytes->count;
        if (!take_input(unpacker) || !add_block(unpacker, bytes))
            return false;
        unpacker->given += bytes->count - before;
        if (unpacker->given > LIMIT_TABLE_BYTES || unpacker->taken > LIMIT_TABLE_BYTES)
            return report_too_large(unpacker);
    }
    return true;
}

bool unpacker_has_ended(const Unpacker *unpacker)
{
    return unpacker->has_ended;
}
