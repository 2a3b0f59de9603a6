/* GML (Himsolt): lists of keys and values, where a value is a number, a quoted string or a list in brackets. */
#include "base/limits.h"
#include "base/text.h"
#include "import/import.h"

#include <ctype.h>

typedef struct {
    Import *import;
    const char *at;
    Place place;
    size_t graphs;
    LinkDirection direction;
} Gml;

/* A node or an edge, while it is being read. */
typedef struct {
    const char *id, *source, *target;
    GraphAttributes attributes;
} Record;

typedef enum { IN_FILE, IN_GRAPH, IN_RECORD, IN_GRAPHICS, IN_OTHER } Context;

static void skip_space(Gml *gml)
{
    for (;; gml->at++) {
        if (*gml->at == '#')
            gml->at += strcspn(gml->at, "\n");
        if (!isspace((unsigned char)*gml->at))
            return;
        gml->place.line += *gml->at == '\n';
    }
}

static const char *read_word(Gml *gml)
{
    size_t length = strcspn(gml->at, " \t\n[]\"");
    gml->at += length;
    return arena_substring(gml->import->arena, gml->at - length, length);
}

/* The character of an entity of ISO 8859-1, which GML prescribes, or of a few more of HTML's; 0 for any other name. */
static unsigned entity_code(const char *name)
{
    static const char latin[] =
        "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute "
        "micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring "
        "AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml "
        "times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil "
        "egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash "
        "ugrave uacute ucirc uuml yacute thorn yuml";
    static const char others[] = "quot amp apos lt gt OElig oelig Scaron scaron Yuml ndash mdash lsquo rsquo euro";
    static const unsigned codes[] = {34, 38, 39, 60, 62, 338, 339, 352, 353, 376, 8211, 8212, 8216, 8217, 8364};
    if (word_index(latin, name) >= 0)
        return 160 + (unsigned)word_index(latin, name);
    return word_index(others, name) >= 0 ? codes[word_index(others, name)] : 0;
}

/* Entities become XML's numbers, for its reader to decode. An `&` that starts none, as in "AT&T", is literal. */
static const char *unescaped(Arena *arena, const char *text)
{
    if (!strchr(text, '&'))
        return text;
    SCRATCH_ARENA(scratch);
    Text xml = {&scratch};
    text_add(&xml, "<s>");
    for (const char *at = text; *at; at++) {
        char name[sizeof "#x10FFFF"] = {0};
        size_t length = 0;
        for (; *at == '&' && length + 1 < sizeof name &&
               (isalnum((unsigned char)at[length + 1]) || at[length + 1] == '#');
             length++)
            name[length] = at[length + 1];
        bool is_entity = length && at[length + 1] == ';';
        if (is_entity && entity_code(name)) {
            text_format(&xml, "&#%u;", entity_code(name));
            at += length + 1;
        } else if (strchr("&<>", *at) && !(is_entity && name[0] == '#')) {
            text_format(&xml, "&#%d;", *at);
        } else {
            text_append(&xml, at, 1);
        }
    }
    text_add(&xml, "</s>");
    const XmlElement *element = xml_parse(&scratch, text_string(&xml), "", NULL);
    return element ? arena_string(arena, element->text) : text;
}

/* NULL after an error. */
static const char *read_scalar(Gml *gml, const char *key)
{
    if (*gml->at != '"') {
        const char *word = read_word(gml);
        if (!*word)
            report_error(gml->import->diagnostics, CODE_BAD_TOPOLOGY, gml->place, "'%s' has no value", key);
        return *word ? word : NULL;
    }
    const char *start = gml->at + 1, *end = strchr(start, '"');
    if (!end) {
        report_error(gml->import->diagnostics, CODE_BAD_TOPOLOGY, gml->place, "a quotation mark is never closed");
        return NULL;
    }
    for (; gml->at <= end; gml->at++)
        gml->place.line += *gml->at == '\n';
    return unescaped(gml->import->arena, arena_substring(gml->import->arena, start, (size_t)(end - start)));
}

static void keep_value(Gml *gml, Context context, Record *record, const char *key, const char *value)
{
    if (context == IN_GRAPH && same(key, "directed"))
        gml->direction = word_index("1 true True", value) >= 0 ? LINK_ONE_WAY : LINK_DUPLEX;
    else if (context == IN_GRAPH && same(key, "multigraph") && same(value, "1") && gml->direction == LINK_UNSTATED)
        gml->direction = LINK_DUPLEX;
    else if (context == IN_RECORD && same(key, "id"))
        record->id = value;
    else if (context == IN_RECORD && same(key, "source"))
        record->source = value;
    else if (context == IN_RECORD && same(key, "target"))
        record->target = value;
    else if (context == IN_RECORD || (context == IN_GRAPHICS && word_index("x y", key) >= 0))
        attributes_add(gml->import, &record->attributes, key, value);
}

static bool read_list(Gml *gml, Context context, Record *record, unsigned depth);

static bool read_record(Gml *gml, bool is_edge, unsigned depth)
{
    Record record = {0};
    Place place = gml->place;
    if (!read_list(gml, IN_RECORD, &record, depth))
        return false;
    if (is_edge)
        return add_graph_link(gml->import, blank_link(record.source, record.target, place), &record.attributes);
    if (!record.id)
        return report_error(gml->import->diagnostics, CODE_BAD_TOPOLOGY, place, "this node has no id");
    return add_graph_node(gml->import, record.id, &record.attributes, place);
}

static bool read_inner_list(Gml *gml, Context context, Record *record, const char *key, unsigned depth)
{
    if (depth > LIMIT_XML_DEPTH)
        return report_error(gml->import->diagnostics, CODE_OVER_LIMIT, gml->place,
                            "lists are nested deeper than the limit of %d", LIMIT_XML_DEPTH);
    gml->at++;
    if (context == IN_GRAPH && word_index("node edge", key) >= 0)
        return read_record(gml, same(key, "edge"), depth);
    if (context != IN_FILE || !same(key, "graph"))
        return read_list(gml, context == IN_RECORD && same(key, "graphics") ? IN_GRAPHICS : IN_OTHER, record, depth);
    if (gml->graphs++)
        return report_error(gml->import->diagnostics, CODE_BAD_TOPOLOGY, gml->place,
                            "this is a second graph; keep one in the file");
    return read_list(gml, IN_GRAPH, record, depth);
}

/* Reads up to and including the closing bracket, or to the end of the file. */
static bool read_list(Gml *gml, Context context, Record *record, unsigned depth)
{
    Place opened = gml->place;
    for (skip_space(gml); *gml->at && (*gml->at != ']' || context == IN_FILE); skip_space(gml)) {
        const char *key = read_word(gml);
        if (!*key)
            return report_error(gml->import->diagnostics, CODE_BAD_TOPOLOGY, gml->place,
                                "a key should stand here, not '%c'", *gml->at);
        skip_space(gml);
        if (*gml->at == '[') {
            if (!read_inner_list(gml, context, record, key, depth + 1))
                return false;
            continue;
        }
        const char *value = read_scalar(gml, key);
        if (!value)
            return false;
        keep_value(gml, context, record, key, value);
    }
    if (context == IN_FILE)
        return true;
    if (!*gml->at)
        return report_error(gml->import->diagnostics, CODE_BAD_TOPOLOGY, opened,
                            "this list is never closed; is the file cut short?");
    gml->at++;
    return true;
}

bool read_gml(Import *import, const char *text)
{
    Gml gml = {import, text, {import->path, 1}};
    Record outside = {0};
    bool read = read_list(&gml, IN_FILE, &outside, 0);
    for (size_t i = 0; i < import->links.count; i++) /* `directed` may follow the edges */
        import->links.items[i].direction = gml.direction;
    return read;
}
