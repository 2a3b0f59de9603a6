/* Topologies in DOT, through Graphviz's cgraph. */
#include "import/import.h"

#include "base/browser.h"

#ifdef ORRERY_GRAPHVIZ

#include "base/text.h"
#include "import/graphviz_lock.h"

#include <cgraph.h>
#include <stdlib.h>

static GraphAttributes dot_attributes(Import *import, Agraph_t *graph, int kind, void *object)
{
    GraphAttributes attributes = {0};
    for (Agsym_t *symbol = agnxtattr(graph, kind, NULL); symbol; symbol = agnxtattr(graph, kind, symbol)) {
        const char *value = agxget(object, symbol), *comma = strchr(value, ',');
        if (same(symbol->name, "pos") && comma) {
            attributes_add(import, &attributes, "x", arena_substring(import->arena, value, (size_t)(comma - value)));
            attributes_add(import, &attributes, "y",
                           arena_substring(import->arena, comma + 1, strcspn(comma + 1, ",!")));
        } else if (kind == AGEDGE || !same(symbol->name, "label")) { /* a node goes by its name; its label is decor */
            attributes_add(import, &attributes, symbol->name, value);
        }
    }
    return attributes;
}

static bool report_dot_error(const Import *import)
{
    char *message = aglasterr();
    DEFER(free, message);
    const char *text = message ? trimmed(import->arena, message, strlen(message)) : "it holds no graph";
    const char *line = strstr(text, "line ");
    return report_error(import->diagnostics, CODE_BAD_TOPOLOGY,
                        (Place){import->path, line ? (unsigned)strtoul(line + 5, NULL, 10) : 0},
                        "this is not valid DOT: %s", text);
}

static void close_graph(void *graph)
{
    agclose(graph);
}

bool read_dot(Import *import, const char *text)
{
    LOCK_GRAPHVIZ();
    agerrlevel_t level = agseterr(AGMAX); /* cgraph then keeps its messages, and prints none */
    Agraph_t *graph = agmemread(text);
    agseterr(level);
    if (!graph)
        return report_dot_error(import);
    DEFER(close_graph, graph);
    Place place = {import->path};
    bool read = true;
    for (Agnode_t *node = agfstnode(graph); node && read; node = agnxtnode(graph, node)) {
        const char *name = arena_string(import->arena, agnameof(node));
        GraphAttributes attributes = dot_attributes(import, graph, AGNODE, node);
        read = add_graph_node(import, name, &attributes, place);
        for (Agedge_t *edge = agfstout(graph, node); edge && read; edge = agnxtout(graph, edge)) {
            attributes = dot_attributes(import, graph, AGEDGE, edge);
            ListedLink link = blank_link(name, arena_string(import->arena, agnameof(aghead(edge))), place);
            link.direction = agisdirected(graph) ? LINK_ONE_WAY : LINK_DUPLEX;
            read = add_graph_link(import, link, &attributes);
        }
    }
    if (read)
        mend_node_spellings(import);
    return read;
}

#else

bool read_dot(Import *import, const char *text)
{
    (void)text;
    return report_error(
        import->diagnostics, CODE_MISSING_TOOL, (Place){import->path},
        IS_IN_BROWSER ? "reading a topology in DOT " NEEDS_NATIVE_PROGRAM ", but it reads GraphML, GML and tables"
                      : "this is DOT, and Orrery was built without Graphviz; install libgraphviz-dev and build again, "
                        "or give the topology as GraphML, GML or a table");
}

#endif
