/* SNDlib's networks and demand matrices, in its native format and in XML. Only installed capacity counts: the optional
 * modules, the costs and the admissible paths belong to the design problem. */
#include "base/text.h"
#include "import/import.h"

#include <math.h>

typedef struct {
    Import *import;
    const char *unit, *time; /* from the meta section; either may be NULL */
} Sndlib;

static void set_unit(Sndlib *file, const char *name, Place place)
{
    static const char *const units[] = {"bit/s", "kbit/s", "Mbit/s", "Gbit/s", "Tbit/s"};
    int index = word_index("BITPERSEC KBITPERSEC MBITPERSEC GBITPERSEC TBITPERSEC", name);
    if (index >= 0)
        file->unit = units[index];
    else if (*name)
        report_warning(file->import->diagnostics, CODE_NO_EFFECT, place,
                       "the unit '%s' is not a known bit rate, and is ignored", name);
}

static bool add_link(const Sndlib *file, const char *from, const char *to, const char *capacity, Place place)
{
    Import *import = file->import;
    ListedLink link = blank_link(from, to, place);
    bool wanted = capacity && (file->unit || !rate_is_dispensable(import, (Quantity){0}));
    if (wanted && !measure_text(import, import->rate, capacity, file->unit, place, &link.rate))
        return false;
    if (link.rate == 0) /* nothing is installed */
        link.rate = NAN;
    return add_listed_link(import, link);
}

/* The value counts routing units, each of which takes so much of a link's capacity. `routing_unit` may be NULL. */
static bool add_demand(const Sndlib *file, const char *from, const char *to, const char *routing_unit,
                       const char *value, Place place)
{
    Import *import = file->import;
    ListedDemand demand = {from, to, file->time, .place = place};
    if (import->skip_demands)
        return true;
    double factor = routing_unit ? coordinate(routing_unit) : 1;
    if (!(factor > 0))
        return report_error(import->diagnostics, CODE_OUT_OF_RANGE, place,
                            "the routing unit '%.60s' is not a number above 0", routing_unit);
    if (!measure_text(import, import->demand, value, file->unit, place, &demand.value))
        return false;
    demand.value *= factor;
    return add_listed_demand(import, demand);
}

static const XmlElement *child_of(const XmlElement *element, const char *name)
{
    return element ? xml_child(element, name) : NULL;
}

static const char *text_of(const XmlElement *element, const char *name)
{
    const XmlElement *child = child_of(element, name);
    return child ? child->text : NULL;
}

static const XmlElement *first_in(const XmlElement *list)
{
    return list ? list->children : NULL;
}

static bool read_xml_nodes(Import *import, const XmlElement *nodes)
{
    const char *type = nodes ? xml_value(nodes, "coordinatesType") : NULL;
    for (const XmlElement *node = first_in(nodes); node; node = node->next) {
        const XmlElement *at = xml_child(node, "coordinates");
        ListedNode listed = {xml_value(node, "id"),
                             NULL,
                             coordinate(text_of(at, "x")),
                             coordinate(text_of(at, "y")),
                             !type || same(type, "geographical"),
                             node->place};
        if (!listed.id)
            return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, node->place, "this node has no id");
        if (!add_listed_node(import, listed))
            return false;
    }
    return true;
}

bool read_sndlib_xml(Import *import, const XmlElement *root)
{
    const XmlElement *meta = xml_child(root, "meta"), *structure = xml_child(root, "networkStructure");
    Sndlib file = {import, .time = text_of(meta, "time")};
    import->lists_nodes = true;
    if (text_of(meta, "unit"))
        set_unit(&file, text_of(meta, "unit"), meta->place);
    if (!read_xml_nodes(import, child_of(structure, "nodes")))
        return false;
    for (const XmlElement *link = first_in(child_of(structure, "links")); link; link = link->next) {
        const char *from = text_of(link, "source"), *to = text_of(link, "target");
        if (!from || !to)
            return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, link->place,
                                "a link needs a <source> and a <target>");
        if (!add_link(&file, from, to, text_of(xml_child(link, "preInstalledModule"), "capacity"), link->place))
            return false;
    }
    for (const XmlElement *demand = first_in(xml_child(root, "demands")); demand; demand = demand->next) {
        const char *from = text_of(demand, "source"), *to = text_of(demand, "target");
        const char *value = text_of(demand, "demandValue");
        if (!from || !to || !value)
            return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, demand->place,
                                "a demand needs a <source>, a <target> and a <demandValue>");
        if (!add_demand(&file, from, to, text_of(demand, "routingUnit"), value, demand->place))
            return false;
    }
    return true;
}

/* The first words of a line. Brackets and "=" are words of their own, and `depth` counts the brackets still open. */
enum { MOST_WORDS = 8 };
typedef struct {
    const char *words[MOST_WORDS];
    size_t count;
    long depth;
} SndlibLine;

static SndlibLine split_line(Arena *arena, const char *text, long depth)
{
    SndlibLine line = {.depth = depth};
    for (text += strspn(text, " \t"); *text && *text != '#'; text += strspn(text, " \t")) {
        size_t length = strchr("()=", *text) ? 1 : strcspn(text, " \t()=#");
        line.depth += (*text == '(') - (*text == ')');
        if (line.count < MOST_WORDS)
            line.words[line.count++] = arena_substring(arena, text, length);
        text += length;
    }
    return line;
}

/* "name ( first second )", and so many words in all. */
static bool has_pair(const SndlibLine *line, size_t count)
{
    return line->count >= count && same(line->words[1], "(") && same(line->words[4], ")");
}

static bool read_native_entry(Sndlib *file, const char *section, const SndlibLine *line, Place place)
{
    Import *import = file->import;
    const char *const *word = line->words;
    if (same(section, "META") && line->count >= 3) {
        if (same(word[0], "time"))
            file->time = word[2];
        if (same(word[0], "unit"))
            set_unit(file, word[2], place);
    } else if (same(section, "NODES")) {
        bool placed = has_pair(line, 5);
        if (!placed && line->count > 1 && !(line->count == 3 && same(word[2], ")")))
            return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, place,
                                "a node should read: name ( longitude latitude )");
        return add_listed_node(import, (ListedNode){word[0], NULL, placed ? coordinate(word[2]) : NAN,
                                                    placed ? coordinate(word[3]) : NAN, true, place});
    } else if (same(section, "LINKS")) {
        if (!has_pair(line, 6))
            return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, place,
                                "a link should read: name ( source target ) capacity ...");
        return add_link(file, word[2], word[3], word[5], place);
    } else if (same(section, "DEMANDS")) {
        if (!has_pair(line, 7))
            return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, place,
                                "a demand should read: name ( source target ) routing_unit value ...");
        return add_demand(file, word[2], word[3], word[5], word[6], place);
    }
    return true;
}

bool read_sndlib_native(Import *import, char *text)
{
    Sndlib file = {import};
    Place place = {import->path};
    const char *section = "";
    long depth = 0;
    import->lists_nodes = true;
    for (const char *raw; (raw = strsep(&text, "\n"));) {
        place.line++;
        SndlibLine line = split_line(import->arena, raw, depth);
        if (!line.count || line.words[0][0] == '?')
            continue;
        if (depth <= 0 && (line.count < 2 || !same(line.words[1], "(")))
            return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, place,
                                "a section should open here, as in NODES (");
        if (depth <= 0)
            section = line.words[0];
        else if (depth == 1 && !same(line.words[0], ")") && !read_native_entry(&file, section, &line, place))
            return false;
        depth = line.depth;
    }
    if (depth > 0)
        return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, (Place){import->path},
                            "the section %s is never closed; is the file cut short?", section);
    return true;
}
