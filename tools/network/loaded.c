/* Reads a generated network back from its model. */
#include "network/loaded.h"

#include "base/file.h"
#include "graph/timeline.h"
#include "net/topology.h"
#include "network/transfers.h"

/* NULL unless the store has a text there. */
static const char *text_cell(const Value *matrix, size_t row, size_t column)
{
    const Value *cells = matrix && row < matrix->count ? &matrix->items[row] : NULL;
    if (!cells || cells->kind != VALUE_LIST || column >= cells->count || cells->items[column].kind != VALUE_TEXT)
        return NULL;
    return cells->items[column].text;
}

static const Block *find_block(const Model *model, Arena *arena, const char *array, const char *label)
{
    return block_child(model->graph.universe, arena_format(arena, "%s[%s]", array, label));
}

/* NaN unless the store has a number at the start of that row. */
static double number_cell(const Value *matrix, size_t row)
{
    const Value *cells = matrix && row < matrix->count ? &matrix->items[row] : NULL;
    return cells && cells->kind == VALUE_LIST && cells->count && cells->items[0].kind == VALUE_NUMBER
               ? cells->items[0].number
               : NAN;
}

static bool read_nodes(Network *network, const Value *names, const Value *positions)
{
    if (names->count > LIMIT_NETWORK_NODES)
        return false;
    Node *nodes = ARENA_NEW(network->arena, Node, names->count);
    for (size_t i = 0; i < names->count; i++) {
        if (!text_cell(names, i, 0))
            return false;
        nodes[i] = (Node){arena_string(network->arena, text_cell(names, i, 0)), NAN, NAN, NAN, NAN};
        double position = number_cell(positions, i);
        nodes[i].position = position >= 1 && position <= UINT32_MAX ? (size_t)position : 0;
    }
    network_set_nodes(network, nodes, names->count);
    return true;
}

static bool find_node(const Network *network, const char *name, uint32_t *index)
{
    return name && network_find_node(network, name, (Place){network->path}, index);
}

/* The hop from the router `from` that goes through `link`, or NULL. */
static const OrrHop *find_hop(const Topology *topology, uint32_t from, const Block *link)
{
    OrrNextHops leaving = topology->leaving[from];
    for (size_t i = 0; i < leaving.count; i++) {
        const OrrHop *hop = &topology->hops.items[leaving.links[i]];
        for (size_t k = 0; k < hop->star_count; k++)
            for (const Block *block = hop->stars[k]; block; block = block->parent)
                if (block == link)
                    return hop;
    }
    return NULL;
}

static bool read_members(Arena *arena, Arc *arc, const Value *members, size_t row)
{
    for (size_t i = 0; !isnan(number_cell(members, row)) && i < members->items[row].count; i++) {
        const Value *cell = &members->items[row].items[i];
        if (cell->kind != VALUE_NUMBER || !(cell->number > 0))
            return false;
        PUSH(arena, arc->members, isfinite(cell->number) ? cell->number : 1e300);
    }
    return true;
}

/* The store gives the arcs their order and names. What decides routes is taken from the routers' own topology. */
static bool read_arcs(Network *network, const Model *model, const Value *links)
{
    const Graph *graph = &model->graph;
    const SymbolFamily *addresses = graph_family(graph, "address");
    if (!addresses)
        return false;
    SCRATCH_ARENA(scratch);
    Topology topology =
        topology_find(graph->stars.items, graph->stars.count, addresses->symbols.count, net_memory_of(&scratch));
    network->arcs = ARENA_NEW(network->arena, Arc, links->count);
    network->arc_count = links->count;
    for (size_t i = 0; i < links->count; i++) {
        Arc *arc = &network->arcs[i];
        if (!find_node(network, text_cell(links, i, 0), &arc->from) ||
            !find_node(network, text_cell(links, i, 1), &arc->to))
            return false;
        const Block *block = find_block(model, network->arena, "link", arc_label(network, i));
        const OrrHop *hop = find_hop(&topology, graph_symbol(graph, "address", network->nodes[arc->from].name), block);
        bool is_absent = !block && i % 2 && number_cell(store_matrix(model->store, "rate"), i) == 0;
        if ((!hop && !is_absent) || (i % 2 && (arc[-1].from != arc->to || arc[-1].to != arc->from)))
            return false;
        if (is_absent) {
            *arc = absent_reverse(arc[-1]);
            continue;
        }
        *arc = (Arc){arc->from,
                     arc->to,
                     .rate = setting_mean(block, "rate", INFINITY),
                     .delay = hop->delay,
                     .buffer = setting_mean(block, "buffer", NAN),
                     .cost = hop->cost,
                     .framing = (OrrFraming)setting_choice(block, "framing", ORR_FRAMING_CHOICES),
                     .down = hop->down,
                     .place = {network->path}};
        if (!read_members(network->arena, arc, store_matrix(model->store, "members"), i))
            return false;
    }
    return links->count % 2 == 0;
}

/* A node's parameter for its peer in `column`: an item of a list, or one number for all. */
static double number_for_peer(const Block *node, const char *name, size_t column)
{
    const Setting *setting = block_setting(node, name);
    if (setting && setting->value.kind == VALUE_LIST)
        return column < setting->value.count ? setting->value.items[column].number : 0;
    return setting_mean(node, name, 0);
}

static bool read_flows(LoadedNetwork *loaded, const Model *model, const Value *names)
{
    Network *network = &loaded->network;
    const Value *peers = store_matrix(model->store, "peers");
    loaded->rows = ARENA_NEW(network->arena, StoreRow, names->count);
    for (size_t row = 0; row < names->count; row++) {
        const Block *block = find_block(model, network->arena, "node", text_cell(names, row, 0));
        uint32_t node = 0, peer = 0;
        if (!block || !find_node(network, text_cell(names, row, 0), &node))
            return false;
        for (size_t column = 0; text_cell(peers, row, column); column++) {
            if (!find_node(network, text_cell(peers, row, column), &peer))
                return false;
            size_t flow = flow_index(network, peer, node);
            network->flows[flow] =
                (MatrixFlow){number_for_peer(block, "targets", column), number_for_peer(block, "clients", column),
                             number_for_peer(block, "bulk", column)};
            PUSH(network->arena, loaded->rows[row], flow);
        }
    }
    return true;
}

/* A matrix says nothing of transfers, so any answer from it would leave their traffic out. */
static bool check_no_transfers(const Model *model, Diagnostics *diagnostics)
{
    const Block *host = first_transfer_host(&model->graph);
    return !host || report_error(diagnostics, CODE_WRONG_NETWORK, host->place,
                                 "this command works from a traffic matrix, which leaves out this network's transfers; "
                                 "use run or sweep, where " OPTION("set") " 'link[A:B].down=true' fails a link");
}

static void release_model(void *model)
{
    model_free(model);
}

bool network_load(LoadedNetwork *loaded, const LoadOptions *options, Arena *arena, Diagnostics *diagnostics)
{
    Model *model = model_load(options, diagnostics);
    if (!model)
        return false;
    DEFER(release_model, model);
    if (!check_no_transfers(model, diagnostics))
        return false;
    if (model->graph.timelines.count)
        report_warning(diagnostics, CODE_NOT_MODELLED, model->graph.timelines.items[0]->steps.items->place,
                       "offered loads are those of the network as it starts, before this change and any other");
    *loaded = (LoadedNetwork){
        {arena, diagnostics, options->path}, workload_read(model->graph.universe), *options, .seed = model->seed};
    const Value *names = store_matrix(model->store, "node"), *links = store_matrix(model->store, "link");
    const Value *prescribed = store_matrix(model->store, "prescribed");
    bool read = names && links && read_nodes(&loaded->network, names, store_matrix(model->store, "position")) &&
                read_arcs(&loaded->network, model, links) && read_flows(loaded, model, names);
    loaded->prescribed = prescribed && prescribed->items[0].count && prescribed->items[0].items[0].number != 0;
    return read || report_error(diagnostics, CODE_WRONG_NETWORK, (Place){options->path},
                                "this command needs a network as orrery generate writes it, with its network.cfg");
}
