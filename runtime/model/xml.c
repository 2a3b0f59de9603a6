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
    XML_Parser parser;
    const char *name, *source;
    OpenElement open[LIMIT_XML_DEPTH + 1];
    size_t depth, elements;
    unsigned skipped_lines;
    bool refused;
} Reader;

static Place here(const Reader *reader)
{
    return (Place){reader->name, reader->skipped_lines + (unsigned)XML_GetCurrentLineNumber(reader->parser)};
}

static void refuse(Reader *reader, const char *reason)
{
    report_error(reader->diagnostics, CODE_BAD_XML, here(reader), "%s", reason);
    reader->refused = true;
    XML_StopParser(reader->parser, XML_FALSE);
}

/* Expat gives the line of a tag alone, so each attribute's is found in the source: its value is the next quote. */
static void locate_attributes(const Reader *reader, XmlElement *element)
{
    const char *at = reader->source + XML_GetCurrentByteIndex(reader->parser);
    const char *end = at + XML_GetCurrentByteCount(reader->parser);
    unsigned line = element->place.line;
    char quote = '\0';
    for (size_t next = 0; at < end && next < element->attribute_count; at++) {
        line += *at == '\n';
        if (!quote && (*at == '"' || *at == '\'')) {
            quote = *at;
            element->attributes[next++].line = line;
        } else if (*at == quote) {
            quote = '\0';
        }
    }
}

static void XMLCALL begin_element(void *data, const XML_Char *name, const XML_Char **pairs)
{
    Reader *reader = data;
    Arena *arena = reader->arena;
    if (reader->depth == LIMIT_XML_DEPTH) {
        refuse(reader, arena_format(arena, "elements are nested deeper than the limit of %d", LIMIT_XML_DEPTH));
        return;
    }
    if (++reader->elements > LIMIT_XML_ELEMENTS) {
        refuse(reader, arena_format(arena, "the file has more elements than the limit of %d", LIMIT_XML_ELEMENTS));
        return;
    }
    XmlElement *element = ARENA_NEW(arena, XmlElement, 1);
    *element = (XmlElement){.name = arena_string(arena, name), .text = "", .place = here(reader)};
    while (pairs[2 * element->attribute_count])
        element->attribute_count++;
    element->attributes = ARENA_NEW(arena, XmlAttribute, element->attribute_count);
    for (size_t i = 0; i < element->attribute_count; i++)
        element->attributes[i] = (XmlAttribute){arena_string(arena, pairs[2 * i]),
                                                arena_string(arena, pairs[2 * i + 1]), element->place.line};
    locate_attributes(reader, element);

    OpenElement *parent = &reader->open[reader->depth], *open = &reader->open[++reader->depth];
    *parent->tail = element;
    parent->tail = &element->next;
    open->element = element;
    open->tail = &element->children;
    open->text.arena = arena;
    open->text.count = 0;
}

static void XMLCALL end_element(void *data, const XML_Char *name)
{
    (void)name;
    Reader *reader = data;
    if (reader->refused)
        return;
    OpenElement *open = &reader->open[reader->depth--];
    if (open->text.count)
        open->element->text = trimmed(reader->arena, open->text.items, open->text.count);
}

static void XMLCALL add_characters(void *data, const XML_Char *characters, int length)
{
    Reader *reader = data;
    Text *text = &reader->open[reader->depth].text;
    for (; !text->count && length > 0 && strchr(" \t\n", *characters); length--)
        characters++;
    if (length > 0)
        text_append(text, characters, (size_t)length);
}

static void XMLCALL begin_doctype(void *data, const XML_Char *name, const XML_Char *system_id,
                                  const XML_Char *public_id, int has_declarations)
{
    (void)name, (void)system_id, (void)public_id;
    if (has_declarations)
        refuse(data, "entities and other declarations in <!DOCTYPE> are not allowed; write the text in place");
}

XmlElement *xml_parse(Arena *arena, const char *text, const char *name, Diagnostics *diagnostics)
{
    XmlElement *root = NULL;
    Reader reader = {arena, diagnostics, XML_ParserCreate("UTF-8"), arena_string(arena, name)};
    /* Expat allows nothing before an XML declaration. */
    for (; *text && strchr(" \t\n", *text); text++)
        reader.skipped_lines += *text == '\n';
    reader.source = text;
    if (!reader.parser)
        escape(ESCAPE_OUT_OF_MEMORY);
    reader.open[0].tail = &root;
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, begin_element, end_element);
    XML_SetCharacterDataHandler(reader.parser, add_characters);
    XML_SetStartDoctypeDeclHandler(reader.parser, begin_doctype);
    if (XML_Parse(reader.parser, text, (int)strlen(text), XML_TRUE) != XML_STATUS_OK) {
        enum XML_Error error = XML_GetErrorCode(reader.parser);
        const char *fix = "";
        if (error == XML_ERROR_INVALID_TOKEN)
            fix = "; values need quotes, and inside them < is written &lt; and & is written &amp;";
        else if ((error == XML_ERROR_TAG_MISMATCH || error == XML_ERROR_NO_ELEMENTS) && reader.depth)
            fix = arena_format(arena, "; <%s> on line %u is still open: end it with />, or close it",
                               reader.open[reader.depth].element->name, reader.open[reader.depth].element->place.line);
        if (!reader.refused)
            report_error(diagnostics, CODE_BAD_XML, here(&reader), "bad XML: %s%s", XML_ErrorString(error), fix);
        root = NULL;
    }
    XML_ParserFree(reader.parser);
    return root;
}

XmlElement *xml_read(Arena *arena, const char *path, Place named_at, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    const char *text = read_text_file(&scratch, path, named_at, diagnostics);
    XmlElement *root = text ? xml_parse(arena, text, path, diagnostics) : NULL;
    return root;
}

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
