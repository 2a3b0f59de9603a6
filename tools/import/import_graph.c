/* Nodes and links with free attributes: what they mean, and how GraphML holds them. */
#include "base/text.h"
#include "import/import.h"

#include <math.h>

void attributes_add(Import *import, GraphAttributes *attributes, const char *name, const char *value)
{
    char *line = arena_string(import->arena, trimmed(import->arena, value, strlen(value)));
    for (char *at = line; (at = strpbrk(at, "\n\t")); at++) /* drawing tools break long labels */
        *at = ' ';
    GraphAttribute attribute = {heading_parse(import->arena, name), line};
    attribute.is_length = names_length(import->arena, name, &attribute.metres);
    if (*line)
        PUSH(import->arena, *attributes, attribute);
}

/* The one with the earliest of the names; of several alike, the last. Its value is NULL if there is none. */
static GraphAttribute find_attribute(const GraphAttributes *attributes, const char *names)
{
    GraphAttribute found = {0};
    int best = 0;
    for (size_t i = 0; i < attributes->count; i++) {
        int rank = word_index(names, attributes->items[i].heading.name);
        if (rank >= 0 && (!found.value || rank <= best)) {
            found = attributes->items[i];
            best = rank;
        }
    }
    return found;
}

static double find_coordinate(const GraphAttributes *attributes, const char *names)
{
    return coordinate(find_attribute(attributes, names).value);
}

bool add_graph_node(Import *import, const char *id, const GraphAttributes *attributes, Place place)
{
    ListedNode node = {id, find_attribute(attributes, "label name").value, .on_globe = true, .place = place};
    node.x = find_coordinate(attributes, "longitude lon long lng");
    node.y = find_coordinate(attributes, "latitude lat");
    if (isnan(node.x) || isnan(node.y)) {
        node.x = find_coordinate(attributes, "x");
        node.y = find_coordinate(attributes, "y");
        node.on_globe = false;
    }
    import->lists_nodes = true;
    return add_listed_node(import, node);
}

/* The Topology Zoo gives LinkSpeedRaw in bit/s, or LinkSpeed with a prefix in LinkSpeedUnits, or only a label. */
static bool read_rate(Import *import, const GraphAttributes *attributes, ListedLink *link)
{
    GraphAttribute rate = find_attribute(attributes, RATE_NAMES " linkspeed");
    const char *prefix = find_attribute(attributes, "linkspeedunits").value, *unit = rate.heading.unit;
    Quantity quantity;
    if (rate.value && quantity_parse(rate.value, &quantity)) {
        if (same(rate.heading.name, "linkspeedraw"))
            unit = "bit/s";
        else if (prefix && word_index("k K M G T", prefix) >= 0)
            unit = arena_format(import->arena, "%sbit/s", same(prefix, "K") ? "k" : prefix);
        if (!unit && rate_is_dispensable(import, quantity))
            return true;
        if (!measure_text(import, import->rate, rate.value, unit, link->place, &link->rate))
            return false;
        if (link->rate > 0)
            return true;
        link->rate = NAN;
    }
    const char *labels[] = {rate.value, find_attribute(attributes, "linklabel").value,
                            find_attribute(attributes, "linktype").value, find_attribute(attributes, "label").value};
    for (size_t i = 0; i < COUNT_OF(labels) && isnan(link->rate); i++) {
        double speed = labels[i] ? speed_of_label(labels[i]) : NAN;
        link->rate = speed > 0 ? speed : NAN;
        link->speed_label = link->speed_label ? link->speed_label : labels[i];
    }
    return true;
}

static bool read_attribute(const Import *import, const GraphAttributes *attributes, const char *names, BareUnit measure,
                           Place place, double *value)
{
    GraphAttribute found = find_attribute(attributes, names);
    return !found.value || measure_text(import, measure, found.value, found.heading.unit, place, value);
}

static void read_length(const GraphAttributes *attributes, ListedLink *link)
{
    for (size_t i = 0; i < attributes->count; i++) {
        const GraphAttribute *attribute = &attributes->items[i];
        if (attribute->is_length && !isnan(length_with_unit(attribute->value)))
            set_link_length(link, length_with_unit(attribute->value), 1);
        else if (attribute->is_length)
            set_link_length(link, coordinate(attribute->value), attribute->metres);
    }
}

/* A directed graph may draw a link backwards, or with an arrow at both ends or at neither. */
static void read_arrows(const GraphAttributes *attributes, ListedLink *link)
{
    const char *arrows = find_attribute(attributes, "dir").value;
    if (link->direction != LINK_ONE_WAY || !arrows)
        return;
    if (word_index("both none", arrows) >= 0)
        link->direction = LINK_DUPLEX;
    if (same(arrows, "back")) {
        const char *tail = link->from;
        link->from = link->to;
        link->to = tail;
    }
}

bool add_graph_link(Import *import, ListedLink link, const GraphAttributes *attributes)
{
    if (!link.from || !link.to)
        return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, link.place, "an edge needs a source and a target");
    GraphAttribute weight = find_attribute(attributes, WEIGHT_NAMES);
    if (weight.value)
        link.weight = weight.heading.unit || isnan(coordinate(weight.value)) ? -1 : coordinate(weight.value);
    read_length(attributes, &link);
    read_arrows(attributes, &link);
    return read_rate(import, attributes, &link) &&
           read_attribute(import, attributes, DELAY_NAMES, import->delay, link.place, &link.delay) &&
           read_attribute(import, attributes, BUFFER_NAMES, (BareUnit){0}, link.place, &link.buffer) &&
           read_attribute(import, attributes, COST_NAMES, (BareUnit){0}, link.place, &link.cost) &&
           add_listed_link(import, link);
}

typedef struct {
    Import *import;
    Map keys;                    /* from a key's id to its element */
    GraphAttributes defaults[2]; /* of nodes, and of edges */
} Graphml;

static const char *key_name(const XmlElement *key)
{
    return xml_value(key, "attr.name") ? xml_value(key, "attr.name") : xml_value(key, "id");
}

static void read_key(Graphml *file, XmlElement *key)
{
    const char *scope = xml_value(key, "for");
    const XmlElement *fallback = xml_child(key, "default");
    map_put(file->import->arena, &file->keys, xml_value(key, "id"), key);
    for (size_t edge = 0; fallback && edge < 2; edge++)
        if (!scope || same(scope, "all") || same(scope, edge ? "edge" : "node"))
            attributes_add(file->import, &file->defaults[edge], key_name(key), fallback->text);
}

static bool has_arrow(const XmlElement *arrows, const char *end)
{
    return xml_value(arrows, end) && !same(xml_value(arrows, end), "none");
}

/* yEd keeps labels, arrows and positions in elements of its own. */
static void read_yed_data(Import *import, const XmlElement *parent, GraphAttributes *attributes)
{
    for (const XmlElement *element = parent->children; element; element = element->next) {
        if (same(element->name, "NodeLabel") || same(element->name, "EdgeLabel")) {
            attributes_add(import, attributes, "label", element->text);
        } else if (same(element->name, "Arrows")) {
            bool back = has_arrow(element, "source"), forward = has_arrow(element, "target");
            attributes_add(import, attributes, "dir", back == forward ? "both" : back ? "back" : "forward");
        } else if (same(element->name, "Geometry")) {
            for (size_t i = 0; i < element->attribute_count; i++)
                attributes_add(import, attributes, element->attributes[i].name, element->attributes[i].value);
        } else {
            read_yed_data(import, element, attributes);
        }
    }
}

static GraphAttributes read_data(Graphml *file, const XmlElement *owner, const GraphAttributes *defaults)
{
    GraphAttributes attributes = {0};
    for (size_t i = 0; i < defaults->count; i++)
        PUSH(file->import->arena, attributes, defaults->items[i]);
    for (const XmlElement *data = owner->children; data; data = data->next) {
        const char *id = same(data->name, "data") ? xml_value(data, "key") : NULL;
        if (!id)
            continue;
        const XmlElement *key = map_get(&file->keys, id);
        attributes_add(file->import, &attributes, key ? key_name(key) : id, data->text);
        read_yed_data(file->import, data, &attributes);
    }
    return attributes;
}

static bool read_edge(Import *import, const XmlElement *edge, const GraphAttributes *attributes)
{
    const char *own = xml_value(edge, "directed"), *usual = xml_value(edge->parent, "edgedefault");
    ListedLink link = blank_link(xml_value(edge, "source"), xml_value(edge, "target"), edge->place);
    if (own)
        link.direction = word_index("true 1", own) >= 0 ? LINK_ONE_WAY : LINK_DUPLEX;
    else if (usual)
        link.direction = same(usual, "directed") ? LINK_ONE_WAY : LINK_DUPLEX;
    return add_graph_link(import, link, attributes);
}

static bool read_graphml_graph(Graphml *file, const XmlElement *graph)
{
    Import *import = file->import;
    for (const XmlElement *item = graph->children; item; item = item->next) {
        bool is_edge = same(item->name, "edge"), is_node = same(item->name, "node");
        if (same(item->name, "hyperedge"))
            return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, item->place,
                                "a hyperedge is no link; join its nodes by edges");
        if (is_node && !xml_value(item, "id"))
            return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, item->place, "this node has no id");
        GraphAttributes attributes = read_data(file, item, &file->defaults[is_edge]);
        if (is_node && !add_graph_node(import, xml_value(item, "id"), &attributes, item->place))
            return false;
        if (is_node && xml_child(item, "graph") && !read_graphml_graph(file, xml_child(item, "graph")))
            return false;
        if (is_edge && !read_edge(import, item, &attributes))
            return false;
    }
    return true;
}

bool read_graphml(Import *import, const XmlElement *root)
{
    Graphml file = {import};
    const XmlElement *graph = xml_child(root, "graph");
    for (XmlElement *item = root->children; item; item = item->next) {
        if (same(item->name, "key") && xml_value(item, "id"))
            read_key(&file, item);
        if (same(item->name, "graph") && item != graph)
            return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, item->place,
                                "this is a second graph; keep one in the file");
    }
    return !graph || read_graphml_graph(&file, graph);
}
