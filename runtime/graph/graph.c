/* Looking things up in a graph. */
#include "graph/graph.h"

#include "base/limits.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>

const SymbolFamily *graph_family(const Graph *graph, const char *family)
{
    for (size_t i = 0; i < graph->families.count; i++)
        if (same(graph->families.items[i].name, family))
            return &graph->families.items[i];
    return NULL;
}

static int name_to_symbol(const void *name, const void *symbol)
{
    return natural_compare(name, *(const char *const *)symbol);
}

uint32_t graph_symbol(const Graph *graph, const char *family, const char *name)
{
    const SymbolFamily *found = graph_family(graph, family);
    const char *const *symbol =
        found ? bsearch(name, found->symbols.items, found->symbols.count, sizeof *symbol, name_to_symbol) : NULL;
    return symbol ? (uint32_t)(symbol - found->symbols.items) : 0;
}

OrrTime graph_ticks(const Graph *graph, double seconds)
{
    return ticks_from(seconds * graph->ticks_per_second);
}

QuantityText graph_time_text(const Graph *graph, double seconds)
{
    QuantityText result;
    snprintf(result.text, sizeof result.text, "%g %s", seconds / shown_unit_size("s", graph->time_unit),
             graph->time_unit ? graph->time_unit : "s");
    return result;
}

const Setting *block_setting(const Block *block, const char *name)
{
    for (size_t i = 0; i < block->setting_count; i++)
        if (same(block->settings[i].name, name))
            return &block->settings[i];
    return NULL;
}

const Port *block_port(const Block *block, const char *name)
{
    for (size_t i = 0; i < block->port_count; i++)
        if (same(block->ports[i].name, name))
            return &block->ports[i];
    return NULL;
}

static int name_to_block(const void *name, const void *block)
{
    return natural_compare(name, (*(const Block *const *)block)->name);
}

const Block *block_child(const Block *block, const char *name)
{
    const Block *const *child =
        block->child_count ? bsearch(name, block->children, block->child_count, sizeof *child, name_to_block) : NULL;
    return child ? *child : NULL;
}

/* A label may hold dots, so each is tried as the end of a name. */
const Block *block_at(const Block *galaxy, const char *path)
{
    char name[LIMIT_PATH_BYTES + sizeof "[4294967295]"];
    for (size_t length = 0; length < sizeof name; length++) {
        name[length] = '\0';
        const Block *child = !path[length] || path[length] == '.' ? block_child(galaxy, name) : NULL;
        if (!path[length])
            return child;
        if (child)
            return block_at(child, path + length + 1);
        name[length] = path[length];
    }
    return NULL;
}

size_t stack_height(const Block *galaxy, size_t first)
{
    enum { MOST_UNSTACKED = 3 };
    const char *array = galaxy->children[first]->array;
    size_t end = first + 1;
    while (array && end < galaxy->child_count && galaxy->children[end]->array &&
           same(galaxy->children[end]->array, array))
        end++;
    return end - first > MOST_UNSTACKED ? end - first : 1;
}

size_t star_input_index(const Block *star, size_t port)
{
    for (size_t i = 0; i < star->star->inputs.count; i++)
        if (same(star->star->inputs.items[i].name, star->ports[port].name))
            return i;
    return SIZE_MAX;
}

size_t star_output_index(const Block *star, size_t port)
{
    for (size_t i = 0; i < star->star->outputs.count; i++)
        if (same(star->star->outputs.items[i].name, star->ports[port].name))
            return i;
    return SIZE_MAX;
}
