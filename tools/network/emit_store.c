/* Writing network.cfg. */
#include "network/emit.h"

StoreKeys store_keys(const Network *network)
{
    StoreKeys keys = {0};
    for (size_t i = 0; i < network->node_count; i++)
        keys.coordinates |= !isnan(network->nodes[i].x);
    for (size_t i = 0; i < network->arc_count; i++) {
        keys.buffers |= !isnan(network->arcs[i].buffer);
        keys.one_way |= network->arcs[i].is_absent;
        keys.costs |= !isnan(network->arcs[i].cost);
    }
    for (size_t i = 0; i < flow_count(network); i++) {
        keys.bulk |= network->flows[i].bulk > 0;
        keys.flows |= flow_is_used(&network->flows[i]);
    }
    return keys;
}

/* Traffic one way brings ACKs the other, so peers are mutual. */
static bool are_peers(const Network *network, size_t node, size_t other)
{
    size_t flow = flow_index(network, node, other);
    return flow_is_used(&network->flows[flow]) || flow_is_used(&network->flows[reverse_flow(network, flow)]);
}

static void write_number(Text *cfg, const char *type_and_key, size_t row, double value, double if_absent)
{
    text_format(cfg, "%s.%zu %.12g\n", type_and_key, row, isnan(value) ? if_absent : value);
}

static void write_members(Text *cfg, const Arc *arc, size_t row)
{
    text_format(cfg, "double members.%zu", row);
    for (size_t i = 0; i < arc->members.count; i++)
        text_format(cfg, " %.12g", arc->members.items[i]);
    text_add(cfg, " # parallel lines, which share the rate in this proportion\n");
}

static void write_links(Text *cfg, const Network *network, const char *const *names, StoreKeys keys)
{
    text_format(cfg, "\n# Each direction of each link: its ends, its rate in bit/s and its delay in s.%s%s\n",
                keys.buffers ? " A buffer of -1 leaves it to the parameter." : "",
                keys.one_way ? "\n# A rate of 0 stands for the way back that a one-way link lacks." : "");
    for (size_t i = 0; i < network->arc_count; i++) {
        const Arc *arc = &network->arcs[i];
        text_format(cfg, "string link.%zu %s %s\n", i, names[arc->from], names[arc->to]);
        write_number(cfg, "double rate", i, arc->is_absent ? 0 : arc->rate, NAN);
        write_number(cfg, "double delay", i, arc->delay, NAN);
        if (keys.buffers)
            write_number(cfg, "double buffer", i, arc->buffer, -1);
        if (keys.costs)
            write_number(cfg, "double cost", i, arc->cost, NAN);
        if (arc->members.count && !arc->is_absent)
            write_members(cfg, arc, i);
    }
    text_add(cfg, "\n# 1 for each of them that has failed.\nint down");
    for (size_t i = 0; i < network->arc_count; i++)
        text_add(cfg, " 0");
    text_add(cfg, "\n");
}

typedef enum { ROW_TARGETS, ROW_SENDS, ROW_CLIENTS, ROW_BULK } FlowRow;

static void write_flows(Text *cfg, const Network *network, size_t node, FlowRow row)
{
    static const char *const keys[] = {"double targets", "double sends", "int clients", "int bulk"};
    text_format(cfg, "%s.%zu", keys[row], node);
    for (size_t peer = 0; peer < network->node_count; peer++) {
        const MatrixFlow *in = &network->flows[flow_index(network, peer, node)];
        double values[] = {in->target, network->flows[flow_index(network, node, peer)].target, in->clients, in->bulk};
        if (are_peers(network, node, peer))
            text_format(cfg, " %.10g", values[row]);
    }
    text_add(cfg, "\n");
}

static void write_node(Text *cfg, const Network *network, size_t index, const char *const *names, StoreKeys keys)
{
    const Node *node = &network->nodes[index];
    bool has_hosts = false;
    for (size_t peer = 0; peer < network->node_count; peer++)
        has_hosts |= are_peers(network, index, peer);
    text_format(cfg, "\nstring node.%zu %s\n", index, names[index]);
    if (node->position)
        write_number(cfg, "int position", index, (double)node->position, 0);
    if (keys.coordinates) {
        write_number(cfg, "double x", index, node->x, INFINITY);
        write_number(cfg, "double y", index, node->y, INFINITY);
    }
    write_number(cfg, "int servers", index, has_hosts ? node->servers : 0, 0);
    if (!has_hosts)
        return;
    write_number(cfg, "double lan_rate", index, node->lan_rate, NAN);
    text_format(cfg, "string peers.%zu", index);
    for (size_t peer = 0; peer < network->node_count; peer++)
        if (are_peers(network, index, peer))
            text_format(cfg, " %s", names[peer]);
    text_add(cfg, "\n");
    for (FlowRow row = ROW_TARGETS; row <= (keys.bulk ? ROW_BULK : ROW_CLIENTS); row++)
        write_flows(cfg, network, index, row);
}

const char *emit_store(const Network *network, bool prescribed, const TransferPlan *transfers)
{
    Text cfg = {network->arena};
    StoreKeys keys = store_keys(network);
    const char **names = ARENA_NEW(network->arena, const char *, network->node_count);
    for (size_t i = 0; i < network->node_count; i++)
        names[i] = store_quote(network->arena, network->nodes[i].name);
    text_format(&cfg,
                "# The numbers of network.xml, written by orrery generate.\n"
                "int format_version 1\n\n"
                "# 1 if the targets come from a matrix, 0 if they are what the given clients should cause.\n"
                "int prescribed %d\n",
                prescribed);
    write_links(&cfg, network, names, keys);
    text_format(
        &cfg,
        "\n# Each node. One with no servers only routes.%s For each of its peers:\n"
        "# the bit/s to come from it (targets) and to go to it (sends), and the clients that download from it.\n",
        keys.coordinates ? " A coordinate of inf is unknown." : "");
    for (size_t i = 0; i < network->node_count; i++)
        write_node(&cfg, network, i, names, keys);
    if (transfers->is_host)
        write_transfer_keys(&cfg, network, transfers);
    return text_string(&cfg);
}
