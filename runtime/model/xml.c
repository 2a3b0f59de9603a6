#include "model/xml.h"

#include "base/file.h"
#include "base/limits.h"
#include "base/text.h"

#include <expat.h>

typedef struct {
    XmlElement *element;
    XmlElement **tail; /* where its next child goes */
    Text text;
} OpenElement;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const char *name, *source;
    XML_Parser parser;
    OpenElement open[LIMIT_XML_DEPTH + 1];
    size_t depth, elements;
    size_t skipped; /* bytes before those that Expat sees */
    Place start;    /* of the first that it sees */
    bool has_stopped;
    Escape escape; /* what stopped it, if not an error in the text */
} XmlReader;

/* What Expat has found. */
typedef struct {
    XmlReader *reader;
    const char *text; /* an element's name, or characters */
    size_t length;
    const char **attributes;
} XmlEvent;

/* ---- Places ---- */

static Place here(const XmlReader *reader)
{
    unsigned lines = (unsigned)XML_GetCurrentLineNumber(reader->parser) - 1;
    return (Place){reader->name, reader->start.line + lines,
                   (lines ? 1 : reader->start.column) + (unsigned)XML_GetCurrentColumnNumber(reader->parser)};
}

static XmlSpan span_here(const XmlReader *reader)
{
    uint32_t start = (uint32_t)(reader->skipped + (size_t)XML_GetCurrentByteIndex(reader->parser));
    return (XmlSpan){start, start + (uint32_t)XML_GetCurrentByteCount(reader->parser)};
}

Place place_after(Place place, const char *text, size_t length)
{
    for (const char *at = text; at < text + length; at++) {
        place.line += *at == '\n';
        place.column = *at == '\n' ? 1 : place.column + ((*at & 0xc0) != 0x80);
    }
    return place;
}

/* Expat gives the place of a tag alone. It has checked the tag, so its attributes are easily found in the source. */
static void locate_attributes(const char *source, XmlElement *element)
{
    const char *placed = source + element->span.start, *at = placed + 1 + strlen(element->name);
    Place place = element->place;
    for (size_t i = 0; i < element->attribute_count; i++) {
        XmlAttribute *attribute = &element->attributes[i];
        const char *name = at + strspn(at, " \t\r\n"), *opening = strpbrk(name, "\"'");
        at = strchr(opening + 1, *opening) + 1;
        attribute->place = place = place_after(place, placed, (size_t)(name - placed));
        attribute->span = (XmlSpan){(uint32_t)(name - source), (uint32_t)(at - source)};
        attribute->value_span = (XmlSpan){(uint32_t)(opening + 1 - source), attribute->span.end - 1};
        placed = name;
    }
}

/* ---- Building the tree ---- */

static void stop(XmlReader *reader)
{
    reader->has_stopped = true;
    XML_StopParser(reader->parser, XML_FALSE);
}

static bool has_room(XmlReader *reader)
{
    if (reader->depth == LIMIT_XML_DEPTH)
        return report_error(reader->diagnostics, CODE_OVER_LIMIT, here(reader),
                            "elements are nested deeper than the limit of %d", LIMIT_XML_DEPTH);
    return ++reader->elements <= LIMIT_XML_ELEMENTS ||
           report_error(reader->diagnostics, CODE_OVER_LIMIT, here(reader),
                        "the file has more elements than the limit of %d", LIMIT_XML_ELEMENTS);
}

static void begin_element(void *context)
{
    const XmlEvent *event = context;
    XmlReader *reader = event->reader;
    Arena *arena = reader->arena;
    if (!has_room(reader)) {
        stop(reader);
        return;
    }
    XmlElement *element = ARENA_NEW(arena, XmlElement, 1);
    *element = (XmlElement){arena_string(arena, event->text), "", here(reader), span_here(reader), span_here(reader)};
    while (event->attributes[2 * element->attribute_count])
        element->attribute_count++;
    element->attributes = ARENA_NEW(arena, XmlAttribute, element->attribute_count);
    for (size_t i = 0; i < element->attribute_count; i++)
        element->attributes[i] = (XmlAttribute){arena_string(arena, event->attributes[2 * i]),
                                                arena_string(arena, event->attributes[2 * i + 1])};
    locate_attributes(reader->source, element);

    OpenElement *parent = &reader->open[reader->depth], *open = &reader->open[++reader->depth];
    element->parent = parent->element;
    *parent->tail = element;
    parent->tail = &element->next;
    open->element = element;
    open->tail = &element->children;
    open->text.arena = arena;
    open->text.count = 0;
}

static void end_element(void *context)
{
    XmlReader *reader = ((const XmlEvent *)context)->reader;
    OpenElement *open = &reader->open[reader->depth--];
    open->element->span.end = span_here(reader).end;
    if (open->text.count)
        open->element->text = trimmed(reader->arena, open->text.items, open->text.count);
}

static void add_characters(void *context)
{
    const XmlEvent *event = context;
    text_append(&event->reader->open[event->reader->depth].text, event->text, event->length);
}

/* ---- Expat ---- */

/* An escape may not pass through Expat, so it is held until Expat has returned. */
static void handle(void (*action)(void *event), XmlEvent event)
{
    if (!event.reader->has_stopped && (event.reader->escape = guard(action, &event)) != ESCAPE_NONE)
        stop(event.reader);
}

static void XMLCALL on_start_tag(void *reader, const XML_Char *name, const XML_Char **attributes)
{
    handle(begin_element, (XmlEvent){reader, name, .attributes = attributes});
}

static void XMLCALL on_end_tag(void *reader, const XML_Char *name)
{
    handle(end_element, (XmlEvent){reader, name});
}

static void XMLCALL on_characters(void *data, const XML_Char *characters, int length)
{
    XmlReader *reader = data;
    for (; !reader->open[reader->depth].text.count && length > 0 && strchr(" \t\n", *characters); length--)
        characters++;
    if (length > 0)
        handle(add_characters, (XmlEvent){reader, characters, (size_t)length});
}

static void XMLCALL on_doctype(void *data, const XML_Char *name, const XML_Char *system_id, const XML_Char *public_id,
                               int has_declarations)
{
    (void)name, (void)system_id, (void)public_id;
    XmlReader *reader = data;
    if (!has_declarations)
        return;
    report_error(reader->diagnostics, CODE_BAD_XML, here(reader),
                 "entities and other declarations in <!DOCTYPE> are not allowed; write the text in place");
    stop(reader);
}

static void release_parser(void *parser)
{
    XML_ParserFree(parser);
}

static void report_bad_xml(const XmlReader *reader)
{
    enum XML_Error error = XML_GetErrorCode(reader->parser);
    const XmlElement *open = reader->open[reader->depth].element;
    const char *fix = "";
    if (error == XML_ERROR_NO_MEMORY)
        escape(ESCAPE_OUT_OF_MEMORY);
    if (error == XML_ERROR_INVALID_TOKEN)
        fix = "; values need quotes, and inside them < is written &lt; and & is written &amp;";
    else if ((error == XML_ERROR_TAG_MISMATCH || error == XML_ERROR_NO_ELEMENTS) && reader->depth)
        fix = arena_format(reader->arena, "; <%s> on line %u is still open: end it with />, or close it", open->name,
                           open->place.line);
    report_error(reader->diagnostics, CODE_BAD_XML, here(reader), "bad XML: %s%s", XML_ErrorString(error), fix);
}

XmlElement *xml_parse(Arena *arena, const char *text, const char *name, Diagnostics *diagnostics)
{
    static const XML_Memory_Handling_Suite memory = {host_allocate, host_resize, host_release};
    XmlElement *root = NULL;
    XmlReader reader = {arena, diagnostics, arena_string(arena, name), text, .open[0].tail = &root};
    reader.skipped = strspn(text, " \t\n"); /* Expat allows nothing before an XML declaration */
    reader.start = place_after((Place){reader.name, 1, 1}, text, reader.skipped);
    if (!(reader.parser = XML_ParserCreate_MM("UTF-8", &memory, NULL)))
        escape(ESCAPE_OUT_OF_MEMORY);
    DEFER(release_parser, reader.parser);
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, on_start_tag, on_end_tag);
    XML_SetCharacterDataHandler(reader.parser, on_characters);
    XML_SetStartDoctypeDeclHandler(reader.parser, on_doctype);
    text += reader.skipped;
    bool is_parsed = XML_Parse(reader.parser, text, (int)strlen(text), XML_TRUE) == XML_STATUS_OK;
    if (reader.escape != ESCAPE_NONE)
        escape(reader.escape);
    if (!is_parsed && !reader.has_stopped)
        report_bad_xml(&reader);
    return is_parsed ? root : NULL;
}

XmlElement *xml_read(Arena *arena, const char *path, Place named_at, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    const char *text = read_text_file(&scratch, path, named_at, diagnostics);
    return text ? xml_parse(arena, text, path, diagnostics) : NULL;
}

/* ---- Reading the tree ---- */

XmlAttribute *xml_attribute(const XmlElement *element, const char *name)
{
    for (size_t i = 0; i < element->attribute_count; i++)
        if (same(element->attributes[i].name, name))
            return &element->attributes[i];
    return NULL;
}

const char *xml_value(const XmlElement *element, const char *name)
{
    const XmlAttribute *attribute = xml_attribute(element, name);
    return attribute ? attribute->value : NULL;
}

XmlElement *xml_child(const XmlElement *element, const char *name)
{
    XmlElement *child = element->children;
    while (child && !same(child->name, name))
        child = child->next;
    return child;
}

const char *xml_escape(Arena *arena, const char *text)
{
    static const char special[] = "&<>\"'";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    Text escaped = {arena};
    for (; *text; text++) {
        const char *found = strchr(special, *text);
        if (found)
            text_add(&escaped, entities[found - special]);
        else if ((unsigned char)*text < ' ' && *text != '\n' && *text != '\t')
            text_add(&escaped, "\xef\xbf\xbd"); /* XML has no way to write control characters */
        else
            text_append(&escaped, text, 1);
    }
    return text_string(&escaped);
}
