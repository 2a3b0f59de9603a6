/* Names and orders of a network's nodes, arcs and flows, and messages about them. */
#include "network/network.h"

#include "base/folding.h"
#include "base/text.h"

static int compare_nodes(const void *a, const void *b)
{
    return strcmp(((const Node *)a)->name, ((const Node *)b)->name);
}

Arc absent_reverse(Arc arc)
{
    Arc reverse = arc;
    reverse.from = arc.to;
    reverse.to = arc.from;
    reverse.down = reverse.is_absent = true;
    return reverse;
}

void network_set_nodes(Network *network, Node *nodes, size_t count)
{
    sort(nodes, count, sizeof *nodes, compare_nodes);
    network->nodes = nodes;
    network->node_count = count;
    for (size_t i = 0; i < count; i++)
        map_put(network->arena, &network->node_names, nodes[i].name, &nodes[i]);
    network->flows = ARENA_NEW(network->arena, MatrixFlow, flow_count(network));
}

bool network_find_node(const Network *network, const char *name, Place place, uint32_t *index)
{
    const Node *node = map_get(&network->node_names, name);
    if (node) {
        *index = (uint32_t)(node - network->nodes);
        return true;
    }
    size_t alike = 0;
    for (uint32_t i = 0; i < network->node_count; i++)
        if (same_when_folded(network->nodes[i].name, name) && alike++ == 0)
            *index = i;
    if (alike == 1 || !network->diagnostics)
        return alike == 1;
    Suggestion suggestion = {name};
    for (size_t i = 0; i < network->node_count; i++)
        suggestion_offer(&suggestion, network->nodes[i].name);
    return report_error(network->diagnostics, CODE_UNKNOWN_NODE, place, "no link of %s reaches a node called '%s'%s",
                        network->path, name, suggestion_text(network->arena, &suggestion));
}

const char *pair_label(const Network *network, size_t from, size_t to)
{
    return arena_format(network->arena, "%s:%s", network->nodes[from].name, network->nodes[to].name);
}

const char *arc_label(const Network *network, size_t arc)
{
    return pair_label(network, network->arcs[arc].from, network->arcs[arc].to);
}

const char *flow_label(const Network *network, size_t flow)
{
    return pair_label(network, flow / network->node_count, flow % network->node_count);
}

double total_clients(const Network *network)
{
    double total = 0;
    for (size_t i = 0; i < flow_count(network); i++)
        total += network->flows[i].clients;
    return total;
}

size_t largest_index(const double *values, size_t count)
{
    size_t largest = 0;
    for (size_t i = 1; i < count; i++)
        if (values[i] > values[largest] || isnan(values[largest]))
            largest = i;
    return largest;
}

static int compare_descending(const void *first, const void *second)
{
    const double *a = *(const double *const *)first, *b = *(const double *const *)second;
    if (*a != *b)
        return *a > *b ? -1 : 1;
    return (a > b) - (a < b);
}

size_t *descending_order(Arena *arena, const double *values, size_t count)
{
    const double **sorted = ARENA_NEW(arena, const double *, count);
    size_t *order = ARENA_NEW(arena, size_t, count);
    for (size_t i = 0; i < count; i++)
        sorted[i] = &values[i];
    sort((void *)sorted, count, sizeof *sorted, compare_descending);
    for (size_t i = 0; i < count; i++)
        order[i] = (size_t)(sorted[i] - values);
    return order;
}

void cases_add(Cases *cases, Place place, const char *name)
{
    if (!cases->count)
        cases->place = place;
    if (cases->count < COUNT_OF(cases->examples))
        cases->examples[cases->count] = name;
    cases->count++;
}

const char *cases_text(Arena *arena, const Cases *cases)
{
    Text text = {arena};
    for (size_t i = 0; i < cases->count && i < COUNT_OF(cases->examples); i++)
        text_format(&text, "%s%s", i ? ", " : "", cases->examples[i]);
    if (cases->count > COUNT_OF(cases->examples))
        text_format(&text, " and %zu more", cases->count - COUNT_OF(cases->examples));
    return text_string(&text);
}

void cases_warn(Diagnostics *diagnostics, const Cases *cases, const char *what)
{
    SCRATCH_ARENA(arena);
    if (cases->count)
        report_warning(diagnostics, CODE_DOUBTFUL_NETWORK, cases->place, "%s (%zu): %s", what, cases->count,
                       cases_text(&arena, cases));
}

void cases_add_flow(Cases *cases, const Network *network, Place place, size_t flow)
{
    cases_add(cases, place, cases->count < COUNT_OF(cases->examples) ? flow_label(network, flow) : NULL);
}
