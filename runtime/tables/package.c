#include "tables/package.h"

#include "base/limits.h"

#include <expat.h>
#include <unzip.h>

enum { PARSED_AT_ONCE = 1 << 20, ANY_CASE = 2 };

struct Package {
    const Text *bytes;
    size_t position, expanded;
    unzFile archive;
    const char *path;
    Diagnostics *diagnostics;
};

/* ---- The bytes as minizip's file ---- */

static void *open_bytes(void *package, const void *name, int mode)
{
    (void)name, (void)mode;
    return package;
}

static uLong read_bytes(void *package, void *stream, void *to, uLong size)
{
    (void)stream;
    Package *self = package;
    size_t left = self->bytes->count - self->position, count = size < left ? size : left;
    memcpy(to, self->bytes->items + self->position, count);
    self->position += count;
    return count;
}

static ZPOS64_T tell_position(void *package, void *stream)
{
    (void)stream;
    return ((Package *)package)->position;
}

static long seek_position(void *package, void *stream, ZPOS64_T offset, int origin)
{
    (void)stream;
    Package *self = package;
    size_t from = origin == ZLIB_FILEFUNC_SEEK_END   ? self->bytes->count
                  : origin == ZLIB_FILEFUNC_SEEK_CUR ? self->position
                                                     : 0;
    if (offset > self->bytes->count - from)
        return -1;
    self->position = from + (size_t)offset;
    return 0;
}

static int succeed(void *package, void *stream)
{
    (void)package, (void)stream;
    return 0;
}

static void close_archive(void *archive)
{
    unzClose(archive);
}

Package *package_open(Arena *arena, const Text *bytes, const char *path, Diagnostics *diagnostics)
{
    Package *self = ARENA_NEW(arena, Package, 1);
    *self = (Package){bytes, .path = path, .diagnostics = diagnostics};
    zlib_filefunc64_def functions = {open_bytes,    read_bytes, NULL,    tell_position,
                                     seek_position, succeed,    succeed, self};
    self->archive = arena_own(arena, close_archive, unzOpen2_64(path, &functions));
    if (!self->archive)
        report_error(diagnostics, CODE_CANNOT_READ, (Place){path}, "the workbook is damaged or cut short");
    return self->archive ? self : NULL;
}

bool package_has(Package *package, const char *part)
{
    return unzLocateFile(package->archive, part, ANY_CASE) == UNZ_OK;
}

/* ---- A part ---- */

typedef struct {
    Package *package;
    const char *part;
    PartVisitor visitor;
    XML_Parser parser;
    Text text;
    unsigned depth;
    size_t since_tag; /* bytes given to Expat, which reads an unfinished tag anew each time */
    Escape escape;
    /* What Expat has just found. */
    const char *found, **attributes;
    size_t length;
} PartReader;

static const char *unprefixed(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *attribute_named(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (same(unprefixed(*attributes), name))
            return attributes[1];
    return "";
}

static bool report_damage(const PartReader *self, const char *fault)
{
    return report_error(self->package->diagnostics, CODE_CANNOT_READ, (Place){self->package->path},
                        "the workbook is damaged in its part %.100s: %s", self->part, fault);
}

/* An escape may not pass through Expat. */
static void handle(PartReader *self, void (*action)(void *reader))
{
    if (self->escape == ESCAPE_NONE && (self->escape = guard(action, self)) != ESCAPE_NONE)
        XML_StopParser(self->parser, XML_FALSE);
}

static void start_element(void *reader)
{
    PartReader *self = reader;
    self->text.count = self->since_tag = 0;
    if (++self->depth > LIMIT_XML_DEPTH && !report_damage(self, "its elements are nested too deeply"))
        escape(ESCAPE_REPORTED);
    self->visitor.start(self->visitor.context, unprefixed(self->found), self->attributes);
}

static void end_element(void *reader)
{
    PartReader *self = reader;
    self->depth--;
    if (self->visitor.end)
        self->visitor.end(self->visitor.context, unprefixed(self->found), self->text.count ? self->text.items : "");
}

static void add_text(void *reader)
{
    PartReader *self = reader;
    text_append(&self->text, self->found, self->length);
}

static void refuse_doctype(void *reader)
{
    report_damage(reader, "it has a <!DOCTYPE>");
    escape(ESCAPE_REPORTED);
}

static void XMLCALL on_start(void *reader, const XML_Char *name, const XML_Char **attributes)
{
    ((PartReader *)reader)->found = name;
    ((PartReader *)reader)->attributes = attributes;
    handle(reader, start_element);
}

static void XMLCALL on_end(void *reader, const XML_Char *name)
{
    ((PartReader *)reader)->found = name;
    handle(reader, end_element);
}

static void XMLCALL on_text(void *reader, const XML_Char *text, int length)
{
    ((PartReader *)reader)->found = text;
    ((PartReader *)reader)->length = (size_t)length;
    handle(reader, add_text);
}

static void XMLCALL on_doctype(void *reader, const XML_Char *name, const XML_Char *system_id, const XML_Char *public_id,
                               int has_declarations)
{
    (void)name, (void)system_id, (void)public_id, (void)has_declarations;
    handle(reader, refuse_doctype);
}

static void free_parser(void *parser)
{
    XML_ParserFree(parser);
}

static bool parse_blocks(PartReader *self, char *block)
{
    Package *package = self->package;
    for (int count = 1; count > 0;) {
        if ((count = unzReadCurrentFile(package->archive, block, PARSED_AT_ONCE)) < 0)
            return report_damage(self, "it cannot be unpacked");
        if ((package->expanded += (size_t)count) > LIMIT_TABLE_BYTES)
            return report_error(package->diagnostics, CODE_OVER_LIMIT, (Place){package->path},
                                "the workbook expands to more than the limit of %d MiB", LIMIT_TABLE_BYTES >> 20);
        if ((self->since_tag += (size_t)count) > LIMIT_TABLE_ROW_BYTES)
            return report_error(package->diagnostics, CODE_OVER_LIMIT, (Place){package->path},
                                "the workbook has a cell of more than the limit of %d MiB",
                                LIMIT_TABLE_ROW_BYTES >> 20);
        if (XML_Parse(self->parser, block, count, count == 0) == XML_STATUS_OK)
            continue;
        if (self->escape == ESCAPE_OUT_OF_MEMORY || XML_GetErrorCode(self->parser) == XML_ERROR_NO_MEMORY)
            escape(ESCAPE_OUT_OF_MEMORY);
        return self->escape == ESCAPE_NONE && report_damage(self, XML_ErrorString(XML_GetErrorCode(self->parser)));
    }
    return unzCloseCurrentFile(package->archive) == UNZ_OK || report_damage(self, "its checksum is wrong");
}

bool package_visit(Package *package, const char *part, PartVisitor visitor)
{
    static const XML_Memory_Handling_Suite memory = {host_allocate, host_resize, host_release};
    SCRATCH_ARENA(scratch);
    PartReader self = {package, part, visitor, .text = {&scratch}};
    if (!package_has(package, part) || unzOpenCurrentFile(package->archive) != UNZ_OK)
        return report_damage(&self, "it is missing, or packed in an unknown way");
    if (!(self.parser = arena_own(&scratch, free_parser, XML_ParserCreate_MM(NULL, &memory, NULL))))
        escape(ESCAPE_OUT_OF_MEMORY);
    XML_SetUserData(self.parser, &self);
    XML_SetElementHandler(self.parser, on_start, on_end);
    XML_SetCharacterDataHandler(self.parser, on_text);
    XML_SetStartDoctypeDeclHandler(self.parser, on_doctype);
    return parse_blocks(&self, arena_alloc(&scratch, PARSED_AT_ONCE, 1));
}
