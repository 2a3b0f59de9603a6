/* orrery topology: a network's nodes and links, with a place on the page for each node. */
#include "graph/network_parts.h"
#include "operations/destination.h"
#include "operations/inside.h"
#include "pictures/film/change_log.h"
#include "pictures/scene/sites.h"
#include "study/owned.h"

#include <orrery/roles.h>

#include <math.h>

/* Easing nodes apart takes time in the square of their number. Lengths are in points. */
enum { MOST_NODES = 5000, ROOM_OF_A_NODE = 150, LEAST_GAP = 70 };

static const Option topology_options[] = {
    {"block", OPTION_TEXT, "PATH", "the network inside this block"},
    {0},
};

typedef struct {
    Sites sites;
    bool has_positions;
    const Graph *graph;
    const Block *galaxy;
} NetworkMap;

static void write_links(Writer *writer, const Sites *sites)
{
    open_list(writer, "links", 2);
    for (size_t i = 0; i < sites->links.count; i++) {
        const Block *link = sites->links.items[i];
        open_object(writer, NULL, 0);
        text_field(writer, "block", link->path);
        number_field(writer, "from", (double)sites->placement.spans[i].from);
        number_field(writer, "to", (double)sites->placement.spans[i].to);
        number_field(writer, "rate", number_setting(link, "rate"));
        number_field(writer, "delay", number_setting(link, "delay"));
        flag_field(writer, "is_down", link_is_down(link));
        close_nested(writer);
    }
    close_nested(writer);
}

static void write_map(Writer *writer, const void *content)
{
    static const SheetColumn columns[] = {{"name"}, {"block"}, {"x", ""}, {"y", ""}};
    const NetworkMap *map = content;
    flag_field(writer, "has_positions", map->has_positions);
    open_sheet(writer, &(Sheet){"nodes", columns, COUNT_OF(columns)});
    for (size_t i = 0; i < map->sites.nodes.count; i++) {
        const Block *node = map->sites.nodes.items[i];
        open_row(writer);
        text_cell(writer, site_name(writer_arena(writer), node));
        text_cell(writer, node->path);
        number_cell(writer, round(map->sites.placement.spots[i].x));
        number_cell(writer, round(map->sites.placement.spots[i].y));
        flag_field(writer, "only_routes", orr_has_role(node, ORR_ROLE_ROUTER));
        close_row(writer);
    }
    close_sheet(writer);
    write_links(writer, &map->sites);
    number_field(writer, "stop", map->graph->stop_seconds);
    write_change_log(writer, map->graph, map->galaxy);
}

static Status topology(Invocation *invocation)
{
    LoadOptions load;
    Destination destination;
    Status status = read_load_options(invocation, &load);
    if (status == STATUS_DONE)
        status = destination_read(invocation, &destination);
    if (status != STATUS_DONE)
        return status;
    const Model *model = model_load_into(invocation->arena, &load, invocation->diagnostics);
    const Block *galaxy = model ? choose_galaxy(invocation, model->graph.universe) : NULL;
    if (!galaxy)
        return STATUS_FAILED;
    if (!block_is_network(galaxy) && !linked_routers(galaxy)) {
        report_error(invocation->diagnostics, CODE_BAD_TOPOLOGY, galaxy->place,
                     "this is no network of routers that links join; `orrery dot` draws any model");
        return STATUS_FAILED;
    }
    NetworkMap *self = ARENA_NEW(invocation->arena, NetworkMap, 1);
    *self = (NetworkMap){sites_read(galaxy, invocation->arena), .graph = &model->graph, galaxy};
    if (self->sites.nodes.count > MOST_NODES) {
        report_error(invocation->diagnostics, CODE_OVER_LIMIT, galaxy->place,
                     "there are %zu nodes, and the limit for a map is %d", self->sites.nodes.count, MOST_NODES);
        return STATUS_FAILED;
    }
    Placement *placement = &self->sites.placement;
    self->has_positions = placement_is_known(placement);
    placement_find(placement, (MapScale){ROOM_OF_A_NODE * sqrt((double)placement->count), LEAST_GAP, LEAST_GAP},
                   invocation->arena);
    return deliver_document(invocation, destination, (Document){write_map, self}, STATUS_DONE);
}

const Command topology_command = {
    .name = "topology",
    .arguments = "MODEL",
    .summary = "list a network's nodes, each with its place on a map",
    .details = "Nodes stand at their x and y, eased apart, or else in their tiers or where springs put them. JSON has "
               "the links too.",
    .example = "orrery topology bwin/network.xml --format json",
    .option_groups = (const Option *const[]){topology_options, model_options, destination_options, NULL},
    .run = topology,
};
