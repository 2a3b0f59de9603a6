#include "network/outages.h"

#include "network/risk_groups.h"

void outage_add_part(FailureCase *outage, const Network *network, LinkPart part)
{
    for (size_t i = 0; i < outage->parts.count; i++)
        if (outage->parts.items[i].link == part.link && outage->parts.items[i].member == part.member)
            return;
    PUSH(network->arena, outage->parts, part);
}

void outage_add_node(FailureCase *outage, const Network *network, uint32_t node)
{
    for (size_t i = 0; i < outage->nodes.count; i++)
        if (outage->nodes.items[i] == node)
            return;
    PUSH(network->arena, outage->nodes, node);
    for (size_t arc = 0; arc < network->arc_count; arc++)
        if (network->arcs[arc].from == node)
            outage_add_part(outage, network, (LinkPart){arc / 2, WHOLE_LINK});
}

size_t member_count(const Network *network, size_t link)
{
    size_t there = network->arcs[2 * link].members.count, back = network->arcs[2 * link + 1].members.count;
    return there > back ? there : back;
}

static double member_share(const Arc *arc, size_t member)
{
    double total = 0;
    for (size_t i = 0; i < arc->members.count; i++)
        total += arc->members.items[i];
    return member < arc->members.count ? arc->members.items[member] / total : 0;
}

/* Members of one rate fail alike, so the first stands for all. */
static bool is_like_the_last(const Arc *pair, size_t member)
{
    return member > 0 && member_share(&pair[0], member) == member_share(&pair[0], member - 1) &&
           member_share(&pair[1], member) == member_share(&pair[1], member - 1);
}

static void add_part(Outages *outages, const Network *network, LinkPart part)
{
    const char *label = arc_label(network, 2 * part.link);
    FailureCase outage = {
        part.member == WHOLE_LINK ? label : arena_format(network->arena, "%s member %zu", label, part.member + 1)};
    outage_add_part(&outage, network, part);
    PUSH(network->arena, *outages, outage);
}

bool outages_list(Outages *outages, const Network *network, OutageKinds kinds)
{
    *outages = (Outages){0};
    PUSH(network->arena, *outages, (FailureCase){0});
    for (size_t link = 0; kinds.links && link < network->arc_count / 2; link++) {
        const Arc *pair = &network->arcs[2 * link];
        if (pair[0].down && pair[1].down)
            continue;
        add_part(outages, network, (LinkPart){link, WHOLE_LINK});
        for (size_t member = 0; kinds.members && member < member_count(network, link); member++)
            if (!is_like_the_last(pair, member))
                add_part(outages, network, (LinkPart){link, member});
    }
    for (uint32_t node = 0; kinds.nodes && node < network->node_count; node++) {
        FailureCase outage = {arena_format(network->arena, "node %s", network->nodes[node].name)};
        outage_add_node(&outage, network, node);
        PUSH(network->arena, *outages, outage);
    }
    return !kinds.groups || risk_groups_read(outages, network, kinds.groups);
}

void outage_shares(const FailureCase *outage, const Network *network, double *shares)
{
    for (size_t arc = 0; arc < network->arc_count; arc++)
        shares[arc] = 1;
    for (size_t i = 0; i < outage->parts.count; i++) {
        LinkPart part = outage->parts.items[i];
        for (size_t arc = 2 * part.link; arc < 2 * part.link + 2; arc++) {
            shares[arc] -= part.member == WHOLE_LINK ? 1 : member_share(&network->arcs[arc], part.member);
            shares[arc] = shares[arc] < 1e-12 ? 0 : shares[arc];
        }
    }
}

void set_arc_rate(LoadOptions *options, const Network *network, size_t arc, double rate)
{
    PUSH(network->arena, options->sets,
         arena_format(network->arena, "link[%s].rate=%s", arc_label(network, arc), number_text(rate).text));
}

LoadOptions outage_options(const FailureCase *outage, const Network *network, LoadOptions options)
{
    SCRATCH_ARENA(scratch);
    double *shares = ARENA_NEW(&scratch, double, network->arc_count);
    outage_shares(outage, network, shares);
    options.sets = strings_copy(network->arena, options.sets);
    Text row = {network->arena};
    text_add(&row, "int down");
    for (size_t arc = 0; arc < network->arc_count; arc++) {
        text_add(&row, network->arcs[arc].down || shares[arc] == 0 ? " 1" : " 0");
        if (shares[arc] > 0 && shares[arc] < 1)
            set_arc_rate(&options, network, arc, shares[arc] * network->arcs[arc].rate);
    }
    text_add(&row, "\n");
    options.overlay = text_string(&row);
    return options;
}
