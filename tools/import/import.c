/* Telling the formats apart, and what their readers share. */
#include "import/import.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

typedef enum {
    FORMAT_TABLE,
    FORMAT_XML,
    FORMAT_SNDLIB,
    FORMAT_GML,
    FORMAT_DOT,
    FORMAT_JSON,
    FORMAT_REPETITA
} ImportFormat;

enum { LIMIT_LISTED_NODES = 2 * LIMIT_NETWORK_LINKS, LIMIT_LISTED_DEMANDS = 20000000 };

enum { LONGEST_LABEL = 64 };

static const char white_space[] = " \t\n";

static const char *skip_comments(const char *text)
{
    for (text += strspn(text, white_space);; text += strspn(text, white_space)) {
        if (*text == '#' || starts_with(text, "//"))
            text += strcspn(text, "\n");
        else if (starts_with(text, "/*") && strstr(text + 2, "*/"))
            text = strstr(text + 2, "*/") + 2;
        else
            return text;
    }
}

/* Whether some line starts with `word`, followed by `bracket`. */
static bool opens_section(const char *text, const char *word, char bracket)
{
    size_t length = strlen(word);
    for (text += strspn(text, white_space); *text; text += strspn(text, white_space)) {
        if (strncasecmp(text, word, length) == 0 && text[length + strspn(text + length, white_space)] == bracket)
            return true;
        text += strcspn(text, "\n");
    }
    return false;
}

static bool looks_like_dot(const char *text)
{
    size_t length = strcspn(text, " \t\n{\"");
    static const char *const keywords[] = {"graph", "digraph", "strict"};
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (length == strlen(keywords[i]) && strncasecmp(text, keywords[i], length) == 0)
            return text[strcspn(text, "{[")] == '{';
    return false;
}

/* By content, because downloads often lose their extensions. */
static ImportFormat format_of(const char *text)
{
    text = skip_comments(text);
    if (*text == '<')
        return FORMAT_XML;
    if (*text == '{' && strchr("\"}", text[1 + strspn(text + 1, white_space)]))
        return FORMAT_JSON;
    if (looks_like_repetita(text))
        return FORMAT_REPETITA;
    if (looks_like_dot(text))
        return FORMAT_DOT;
    if (opens_section(text, "graph", '['))
        return FORMAT_GML;
    if (starts_with(text, "?SNDlib") || opens_section(text, "NODES", '('))
        return FORMAT_SNDLIB;
    return FORMAT_TABLE;
}

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon && !starts_with(name, "xmlns:") ? colon + 1 : name;
}

/* A file may bind any prefix to its format's namespace. */
static void drop_prefixes(XmlElement *element)
{
    element->name = local_name(element->name);
    for (size_t i = 0; i < element->attribute_count; i++)
        element->attributes[i].name = local_name(element->attributes[i].name);
    for (XmlElement *child = element->children; child; child = child->next)
        drop_prefixes(child);
}

static bool read_xml(Import *import, const char *text)
{
    XmlElement *root = xml_parse(import->arena, text, import->path, import->diagnostics);
    if (!root)
        return false;
    drop_prefixes(root);
    if (same(root->name, "graphml"))
        return read_graphml(import, root);
    if (same(root->name, "network"))
        return read_sndlib_xml(import, root);
    return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, root->place,
                        "<%s> opens neither a GraphML file, <graphml>, nor an SNDlib one, <network>", root->name);
}

static bool read_any(Import *import, bool (*read_table)(Import *import, char *text))
{
    char *text = table_text(import->arena, import->path, (Place){0}, import->diagnostics);
    if (!text)
        return false;
    switch (format_of(text)) {
    case FORMAT_XML:
        return read_xml(import, text);
    case FORMAT_SNDLIB:
        return read_sndlib_native(import, text);
    case FORMAT_GML:
        return read_gml(import, text);
    case FORMAT_DOT:
        return read_dot(import, text);
    case FORMAT_JSON:
        return read_node_link(import, text);
    case FORMAT_REPETITA:
        return read_repetita(import, text);
    default:
        return read_table(import, text);
    }
}

static bool read_link_list(Import *import, char *text)
{
    if (looks_like_ns3(text))
        return read_ns3(import, text);
    if (looks_like_rocketfuel(text))
        return read_rocketfuel(import, text);
    if (!read_link_table(import, text))
        return false;
    mend_node_spellings(import);
    return true;
}

bool import_topology(Import *import)
{
    if (names_fabric(import->path))
        return read_fabric(import, import->path);
    if (!read_any(import, read_link_list))
        return false;
    if (!import->links.count)
        return report_error(
            import->diagnostics, CODE_BAD_TOPOLOGY, (Place){import->path}, "there are no links here%s",
            import->demands.count ? "; give a file of demands as " OPTION("matrix") ", beside its network" : "");
    take_weights_as_costs(import);
    return true;
}

bool import_demands(Import *import)
{
    import->rates_optional = true;
    return read_any(import, read_demand_table);
}

ListedLink blank_link(const char *from, const char *to, Place place)
{
    return (ListedLink){from, to, NAN, NAN, NAN, NAN, NAN, NAN, .place = place};
}

static bool has_room(const Import *import, size_t count, size_t limit, const char *what, Place place)
{
    return count < limit || report_error(import->diagnostics, CODE_OVER_LIMIT, place,
                                         "there are more than the limit of %zu %s", limit, what);
}

bool add_listed_node(Import *import, ListedNode node)
{
    if (!has_room(import, import->nodes.count, LIMIT_LISTED_NODES, "nodes, linked or not", node.place))
        return false;
    PUSH(import->arena, import->nodes, node);
    return true;
}

bool add_listed_link(Import *import, ListedLink link)
{
    if (!has_room(import, import->links.count, LIMIT_NETWORK_LINKS, "links", link.place))
        return false;
    PUSH(import->arena, import->links, link);
    return true;
}

bool add_listed_demand(Import *import, ListedDemand demand)
{
    if (!has_room(import, import->demands.count, LIMIT_LISTED_DEMANDS, "demands", demand.place))
        return false;
    PUSH(import->arena, import->demands, demand);
    return true;
}

bool measure_value(const Import *import, BareUnit measure, Quantity quantity, const char *text, Place place,
                   double *value)
{
    Quantity unit;
    if (dimension_equal(quantity.dimension, DIMENSION_NONE)) {
        if (measure.unit && unit_parse(measure.unit, &unit))
            quantity = (Quantity){quantity.value * unit.value, unit.dimension};
        else if (quantity.value == 0 || isinf(quantity.value))
            quantity.dimension = measure.dimension;
        else if (measure.option)
            return report_error(import->diagnostics, CODE_WRONG_UNIT, place,
                                "'%s' has no unit, and units are never guessed; state it in the file, or give %s %s",
                                text, measure.option,
                                measure.dimension.data ? "Mbit/s (or another)" : "ms (or another)");
    }
    if (!dimension_equal(quantity.dimension, measure.dimension))
        return report_error(import->diagnostics, CODE_WRONG_UNIT, place, "'%s' is %s, where %s is needed", text,
                            dimension_name(import->arena, quantity.dimension),
                            dimension_name(import->arena, measure.dimension));
    if (!(quantity.value >= 0))
        return report_error(import->diagnostics, CODE_OUT_OF_RANGE, place, "'%s' is negative", text);
    *value = quantity.value;
    return true;
}

bool measure_text(const Import *import, BareUnit measure, const char *text, const char *unit, Place place,
                  double *value)
{
    Quantity quantity;
    if (!quantity_parse(text, &quantity))
        return report_error(import->diagnostics, CODE_BAD_TABLE, place,
                            "'%.60s' is not a number, or has an unknown unit", text);
    if (unit)
        measure.unit = unit;
    return measure_value(import, measure, quantity, text, place, value);
}

bool rate_is_dispensable(const Import *import, Quantity quantity)
{
    return import->rates_optional && !import->rate.unit && dimension_equal(quantity.dimension, DIMENSION_NONE);
}

double coordinate(const char *text)
{
    char *end = NULL;
    double value = text ? strtod(text, &end) : NAN;
    return end != text && isfinite(value) && !*end ? value : NAN;
}

/* SONET (ANSI T1.105), SDH (ITU-T G.707), the plesiochronous lines (G.702) and Ethernet. */
static double speed_of_name(const char *name)
{
    static const struct {
        const char *before, *after; /* the number */
        double rate;
    } multiples[] = {
        {"oc", "c", 51.84e6},
        {"sts", "c", 51.84e6},
        {"stm", "c", 155.52e6},
        {"", "g ge gbe gige gbps gbitps gbit gbaset gbase-t", 1e9},
        {"", "m mbps mbitps mbit baset base-t base-tx", 1e6},
        {"", "k kbps kbitps kbit", 1e3},
    };
    static const struct {
        const char *names;
        double rate;
    } lines[] = {
        {"t1 t-1 ds1 ds-1", 1.544e6}, {"t3 t-3 ds3 ds-3", 44.736e6}, {"e1 e-1", 2.048e6},
        {"e3 e-3", 34.368e6},         {"fe fastethernet", 1e8},      {"ge gbe gige gigabitethernet", 1e9},
    };
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        if (word_index(lines[i].names, name) >= 0)
            return lines[i].rate;
    for (size_t i = 0; i < COUNT_OF(multiples); i++) {
        if (!starts_with(name, multiples[i].before))
            continue;
        const char *number = name + strlen(multiples[i].before);
        number += number > name && *number == '-';
        const char *after = number + strspn(number, "0123456789.");
        if (after > number && (*after ? word_index(multiples[i].after, after) >= 0 : *multiples[i].before != '\0'))
            return strtod(number, NULL) * multiples[i].rate;
    }
    return NAN;
}

/* The words of a label that say nothing of its speed. */
static const char media[] = "ethernet eth pos atm sdh sonet wdm dwdm lambda link line circuit fibre fiber";

/* One way to say a speed, in lower case: "2 x 10g ethernet". */
static double speed_of_phrase(char *phrase)
{
    char name[LONGEST_LABEL] = {0};
    size_t length = 0;
    for (const char *word; (word = strsep(&phrase, " "));)
        if (word_index(media, word) < 0 || word_index("fast gigabit", name) >= 0)
            length += (size_t)snprintf(name + length, sizeof name - length, "%s", word);
    size_t count = strspn(name, "0123456789");
    if (count && (name[count] == 'x' || name[count] == '*'))
        return (double)strtol(name, NULL, 10) * speed_of_name(name + count + 1);
    return speed_of_name(name);
}

/* A label may give one speed in several ways, as "STM-16 (2.5 Gbps)" and "OC-192/STM-64" do. The first counts. */
double speed_of_label(const char *label)
{
    Quantity quantity;
    if (quantity_parse(label, &quantity) && dimension_equal(quantity.dimension, DIMENSION_BIT_RATE))
        return quantity.value;
    char text[LONGEST_LABEL] = {0}, *rest = text;
    if (strlen(label) >= sizeof text || strstr(label, "B/s"))
        return NAN;
    for (size_t i = 0; label[i]; i++) {
        bool ends_unit = i > 0 && label[i] == '/' && tolower((unsigned char)label[i + 1]) == 's' &&
                         !isalnum((unsigned char)label[i + 2]);
        text[i] = (char)(ends_unit ? 'p' : tolower((unsigned char)label[i]));
    }
    double first = speed_of_phrase(strsep(&rest, "/()"));
    for (char *phrase; (phrase = strsep(&rest, "/()"));)
        if (phrase[strspn(phrase, " ")] && !(fabs(speed_of_phrase(phrase) / first - 1) < 0.02))
            return NAN;
    return first;
}
