/* Makes a network of the nodes and links that a file lists. */
#include "network/topology.h"

#include "base/text.h"
#include "network/pairing.h"

#include <math.h>

static const double earth_radius = 6371e3; /* m */
static const double fibre_speed = 200e6;   /* m/s */

typedef struct {
    ListedNode listed;
    const char *name;
    uint32_t index; /* among the nodes, if it is linked */
    bool linked;
} NodeSite;

typedef struct {
    Network *network;
    const Import *import;
    const TopologyOptions *options;
    VECTOR(NodeSite *) sites;
    Map ids;
    VECTOR(ListedArc) listed; /* one for each line of the file */
} NetworkBuilder;

static NodeSite *add_site(NetworkBuilder *builder, ListedNode listed)
{
    Arena *arena = builder->network->arena;
    NodeSite *site = ARENA_NEW(arena, NodeSite, 1);
    *site = (NodeSite){listed, listed.label ? listed.label : listed.id};
    PUSH(arena, builder->sites, site);
    map_put(arena, &builder->ids, listed.id, site);
    return site;
}

static bool collect_sites(NetworkBuilder *builder)
{
    const Import *import = builder->import;
    for (size_t i = 0; i < import->nodes.count; i++) {
        ListedNode node = import->nodes.items[i];
        if (map_get(&builder->ids, node.id))
            return report_error(import->diagnostics, CODE_DUPLICATE_NAME, node.place, "a second node has the id '%s'",
                                node.id);
        add_site(builder, node);
    }
    for (size_t i = 0; i < 2 * import->links.count; i++) {
        const ListedLink *link = &import->links.items[i / 2];
        const char *id = i % 2 ? link->to : link->from;
        NodeSite *site = map_get(&builder->ids, id);
        if (!site && import->lists_nodes)
            return report_error(import->diagnostics, CODE_UNKNOWN_NODE, link->place,
                                "this link ends at '%s', but no node has that id", id);
        if (!site)
            site = add_site(builder, (ListedNode){id, NULL, NAN, NAN, .place = link->place});
        if (!*site->name)
            return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, link->place,
                                "this link ends at a node with an empty name");
        site->linked |= !same(link->from, link->to);
    }
    return true;
}

/* Every holder of a repeated label gets its id added, so that none is taken for another. */
static void make_names_unique(NetworkBuilder *builder)
{
    Arena *arena = builder->network->arena;
    Map seen = {0}, repeated = {0};
    Cases renamed = {0};
    for (size_t i = 0; i < builder->sites.count; i++) {
        NodeSite *site = builder->sites.items[i];
        if (site->linked)
            map_put(arena, map_get(&seen, site->name) ? &repeated : &seen, site->name, site);
    }
    for (size_t i = 0; i < builder->sites.count; i++) {
        NodeSite *site = builder->sites.items[i];
        if (!site->linked || !map_get(&repeated, site->name))
            continue;
        while (map_get(&seen, site->name))
            site->name = arena_format(arena, "%s_%s", site->name, site->listed.id);
        map_put(arena, &seen, site->name, site);
        cases_add(&renamed, site->listed.place, site->name);
    }
    cases_warn(builder->network->diagnostics, &renamed, "nodes that share a label have their ids added to it");
}

static bool apply_node_rows(NetworkBuilder *builder, NodeSite **by_index)
{
    const Network *network = builder->network;
    bool *seen = ARENA_NEW(network->arena, bool, network->node_count);
    for (size_t i = 0; i < builder->options->node_row_count; i++) {
        const NodeRow *row = &builder->options->node_rows[i];
        uint32_t index = 0;
        if (!network_find_node(network, row->node.id, row->node.place, &index))
            return false;
        if (seen[index])
            return report_error(network->diagnostics, CODE_DUPLICATE_NAME, row->node.place, "'%s' has a second row",
                                row->node.id);
        if (row->servers < 1 || row->servers > 1e6 || row->servers > floor(row->servers))
            return report_error(network->diagnostics, CODE_OUT_OF_RANGE, row->node.place,
                                "servers must be a whole number from 1 to a million, or be left empty");
        seen[index] = true;
        network->nodes[index].servers = row->servers;
        if (!isnan(row->node.x) && !isnan(row->node.y))
            by_index[index]->listed = row->node;
    }
    return true;
}

/* Gives whether the coordinates are longitudes and latitudes. Pixels serve only for drawing, and only if all are. */
static bool place_nodes(const Network *network, NodeSite *const *by_index)
{
    bool on_globe = false, beyond = false;
    for (size_t i = 0; i < network->node_count; i++) {
        const ListedNode *node = &by_index[i]->listed;
        on_globe |= node->on_globe && !isnan(node->x + node->y);
        beyond |= node->on_globe && (fabs(node->x) > 180 || fabs(node->y) > 90);
    }
    for (size_t i = 0; i < network->node_count; i++) {
        const ListedNode *node = &by_index[i]->listed;
        if (node->on_globe == on_globe && !isnan(node->x + node->y)) {
            network->nodes[i].x = node->x;
            network->nodes[i].y = node->y;
        }
    }
    return on_globe && !beyond;
}

static bool make_nodes(NetworkBuilder *builder, bool *on_globe)
{
    Network *network = builder->network;
    VECTOR(Node) nodes = {0};
    Cases isolated = {0};
    for (size_t i = 0; i < builder->sites.count; i++) {
        const NodeSite *site = builder->sites.items[i];
        if (site->linked)
            PUSH(network->arena, nodes,
                 (Node){site->name, NAN, NAN, NAN, NAN, site->listed.place, builder->import->numbers_nodes ? i + 1 : 0,
                        site->listed.is_switch});
        else
            cases_add(&isolated, site->listed.place, site->name);
    }
    cases_warn(network->diagnostics, &isolated, "nodes with no link are left out");
    if (!nodes.count || nodes.count > LIMIT_NETWORK_NODES)
        return report_error(network->diagnostics, CODE_OVER_LIMIT, (Place){network->path},
                            "%zu nodes are linked, but a network has from 2 to a limit of %d", nodes.count,
                            LIMIT_NETWORK_NODES);
    network_set_nodes(network, nodes.items, nodes.count);
    NodeSite **by_index = ARENA_NEW(network->arena, NodeSite *, nodes.count);
    for (size_t i = 0; i < builder->sites.count; i++) {
        NodeSite *site = builder->sites.items[i];
        if (site->linked && network_find_node(network, site->name, site->listed.place, &site->index))
            by_index[site->index] = site;
    }
    if (!apply_node_rows(builder, by_index))
        return false;
    *on_globe = place_nodes(network, by_index);
    return true;
}

/* To the nanosecond. */
static double delay_in_fibre(double metres)
{
    return round(metres / fibre_speed * 1e9) / 1e9;
}

/* Along the great circle, by the haversine formula; NaN if either has no coordinates. */
static double delay_between(const Node *a, const Node *b)
{
    double radians = M_PI / 180;
    double north = sin((b->y - a->y) * radians / 2), east = sin((b->x - a->x) * radians / 2);
    double chord = sqrt(north * north + cos(a->y * radians) * cos(b->y * radians) * east * east);
    return delay_in_fibre(2 * earth_radius * asin(chord > 1 ? 1 : chord));
}

typedef struct {
    Cases loops, filled_rates, filled_delays, lengths, bare_lengths, measured, touching, no_rate, no_delay, no_cost,
        invalid;
    bool has_costs;
} Gaps;

static void fill_gaps(const NetworkBuilder *builder, Arc *arc, const ListedLink *link, bool on_globe, Gaps *gaps)
{
    const Network *network = builder->network;
    const TopologyOptions *options = builder->options;
    const char *name = pair_label(network, arc->from, arc->to);
    if (isnan(arc->rate) && !options->will_dimension) {
        arc->rate = options->link_rate;
        cases_add(isnan(arc->rate) ? &gaps->no_rate : &gaps->filled_rates, arc->place,
                  link->speed_label ? arena_format(network->arena, "%s ('%s')", name, link->speed_label) : name);
    }
    if (isnan(arc->delay) && !isnan(options->link_delay)) {
        arc->delay = options->link_delay;
        cases_add(&gaps->filled_delays, arc->place, name);
    } else if (isnan(arc->delay) && !isnan(link->length)) {
        arc->delay = delay_in_fibre(link->length);
        cases_add(link->length_is_bare ? &gaps->bare_lengths : &gaps->lengths, arc->place, name);
    } else if (isnan(arc->delay)) {
        arc->delay = on_globe ? delay_between(&network->nodes[arc->from], &network->nodes[arc->to]) : NAN;
        cases_add(isnan(arc->delay) ? &gaps->no_delay : &gaps->measured, arc->place, name);
        if (arc->delay == 0)
            cases_add(&gaps->touching, arc->place, name);
    }
    if (isnan(arc->cost))
        cases_add(&gaps->no_cost, arc->place, name);
    if (isinf(arc->delay) || isinf(arc->cost) || arc->buffer > floor(arc->buffer))
        cases_add(&gaps->invalid, arc->place, name);
    gaps->has_costs |= !isnan(arc->cost);
}

static bool refuse_gaps(const Network *network, const Cases *cases, const char *lack, const char *fix)
{
    return !cases->count ||
           report_error(network->diagnostics, CODE_BAD_TOPOLOGY, cases->place, "links %s (%zu): %s; %s", lack,
                        cases->count, cases_text(network->arena, cases), fix);
}

static bool report_gaps(const Network *network, const Gaps *gaps, bool on_globe)
{
    bool sound = refuse_gaps(
        network, &gaps->no_rate, "have no rate",
        "give them one with " OPTION("link-rate") ", or size all links for their load with " OPTION("dimension"));
    sound &= refuse_gaps(
        network, &gaps->no_delay,
        on_globe ? "have no delay, and an end with no coordinates"
                 : "have no delay, and the nodes have no longitudes and latitudes",
        on_globe ? "give coordinates with " OPTION("nodes") ", or give " OPTION(
                       "link-delay") ", which then replaces all delays from coordinates"
                 : "give them one with " OPTION("link-delay") ", or give coordinates with " OPTION("nodes"));
    sound &= refuse_gaps(network, &gaps->invalid, "have an infinite delay or cost, or a part of a packet as buffer",
                         "correct them");
    if (gaps->has_costs)
        sound &= refuse_gaps(network, &gaps->no_cost, "have no cost, though others do", "give all or none a cost");
    if (!sound)
        return false;
    cases_warn(network->diagnostics, &gaps->loops, "links from a node to itself are left out");
    cases_warn(network->diagnostics, &gaps->filled_rates, "links with no rate take " OPTION("link-rate"));
    cases_warn(network->diagnostics, &gaps->filled_delays, "links with no delay take " OPTION("link-delay"));
    cases_warn(network->diagnostics, &gaps->lengths, "links with no delay get it from their length, at 200 km/ms");
    cases_warn(
        network->diagnostics, &gaps->bare_lengths,
        "links with no delay get it from their length, which has no unit and is assumed to be in km, at 200 km/ms");
    cases_warn(network->diagnostics, &gaps->measured,
               "links with no delay get it from longitude and latitude, at 200 km/ms");
    cases_warn(network->diagnostics, &gaps->touching, "links whose ends are at one place have a delay of 0");
    return true;
}

static bool list_arcs(NetworkBuilder *builder, bool on_globe)
{
    Gaps gaps = {0};
    for (size_t i = 0; i < builder->import->links.count; i++) {
        const ListedLink *link = &builder->import->links.items[i];
        const NodeSite *from = map_get(&builder->ids, link->from), *to = map_get(&builder->ids, link->to);
        if (from == to) {
            cases_add(&gaps.loops, link->place, from->name);
            continue;
        }
        Arc arc = {from->index, to->index, link->rate, link->delay, link->buffer, link->cost, .place = link->place};
        fill_gaps(builder, &arc, link, on_globe, &gaps);
        PUSH(builder->network->arena, builder->listed, (ListedArc){arc, link->direction});
    }
    return report_gaps(builder->network, &gaps, on_globe);
}

bool topology_build(Network *network, const Import *import, const TopologyOptions *options)
{
    NetworkBuilder builder = {network, import, options};
    bool on_globe = false;
    network->path = import->path;
    if (!collect_sites(&builder))
        return false;
    make_names_unique(&builder);
    if (!make_nodes(&builder, &on_globe) || !list_arcs(&builder, on_globe))
        return false;
    pair_arcs(network, builder.listed.items, builder.listed.count, options->all_duplex);
    return true;
}
