/* The block diagram: symbols from left to right, opened galaxies as clusters, long arrays as stacks. */
#include "base/map.h"
#include "graph/machine.h"
#include "graph/resource_uses.h"
#include "symbols.h"

#include <math.h>

enum { MOST_PORT_NAMES = 3, LAST_START = 5 };

typedef struct Shape Shape;

/* All the wires from one shape to another. */
typedef struct {
    Shape *to;
    Strings names;
    bool is_plain;    /* one of them goes from `out` to `in` */
    bool feeds_in;    /* one of them ends at `in` */
    bool is_backward; /* it closes a loop */
    bool inhibits;    /* they are inhibitor arcs of a Petri net, which have a bundle of their own */
} Bundle;

struct Shape {
    Agnode_t *node;
    const char *id; /* NULL for a port of the root or of an opened machine */
    Anchors anchors;
    double load;
    bool is_stack, is_fed, is_source, is_router, is_marked, is_transition;
    enum { UNSEEN, ON_PATH, FINISHED } visit;
    VECTOR(Bundle *) bundles;
    const Shape *machine; /* of an opened machine's input: what lies between that and the outputs, and has no node */
};

typedef VECTOR(const Connection *) Connections;

typedef struct {
    Diagram *diagram;
    Arena *arena;
    VECTOR(Shape *) shapes;
    Map shapes_by_path;
    Map onward; /* from an endpoint's key to the Connections that leave it */
    Connections connections;
} Canvas;

static const char *endpoint_key(Arena *arena, Endpoint end)
{
    return arena_format(arena, "%u %u %s", end.port, end.slot, end.block->path);
}

static Shape *add_shape(Canvas *canvas, Agraph_t *graph, const char *name)
{
    Shape *shape = ARENA_NEW(canvas->arena, Shape, 1);
    *shape = (Shape){draw_node(canvas->diagram, graph, name), .anchors = {"", ""}, .load = NAN};
    PUSH(canvas->arena, canvas->shapes, shape);
    return shape;
}

/* A stack carries the load of its busiest member. */
static void add_blocks(Canvas *canvas, Agraph_t *graph, const Block *const *blocks, size_t count)
{
    Diagram *diagram = canvas->diagram;
    Shape *shape = add_shape(canvas, graph, blocks[0]->path);
    for (size_t i = 0; i < count; i++) {
        shape->load = fmax(shape->load, diagram_load(diagram, blocks[i]));
        map_put(canvas->arena, &canvas->shapes_by_path, blocks[i]->path, shape);
    }
    diagram->has_loads |= !isnan(shape->load);
    shape->is_stack = count > 1;
    shape->is_source = blocks[0]->symbol && same(blocks[0]->symbol, "source");
    shape->is_router = blocks[0]->symbol && same(blocks[0]->symbol, "router");
    shape->is_transition = blocks[0]->symbol && same(blocks[0]->symbol, "transition");
    shape->is_marked = initial_tokens(blocks[0]) > 0;
    shape->id = draw_identify(diagram, shape->node);
    shape->anchors = draw_symbol(diagram, shape->node, blocks, count, shape->load);
    draw_tooltip(diagram, shape->node, caption_tooltip(diagram, blocks[0]));
    PUSH(canvas->arena, diagram->parts, (DiagramPart){shape->id, blocks[0], count});
}

static Agraph_t *add_cluster(Canvas *canvas, Agraph_t *graph, const Block *galaxy)
{
    Arena *arena = canvas->arena;
    Agraph_t *cluster = agsubg(graph, arena_format(arena, "cluster_%zu", canvas->diagram->parts.count), true);
    draw_markup(cluster, "label",
                arena_format(arena, "<B>%s</B><FONT POINT-SIZE=\"10\" COLOR=\"" FAINT_INK "\">  %s</FONT>",
                             draw_escaped(arena, galaxy->name), draw_escaped(arena, galaxy->class_name)));
    draw_set(cluster, "labeljust", "l");
    draw_set(cluster, "labelloc", "t");
    draw_set(cluster, "style", "rounded");
    draw_set(cluster, "pencolor", "#9aa5b1");
    draw_set(cluster, "margin", "12");
    draw_tooltip(canvas->diagram, cluster, caption_tooltip(canvas->diagram, galaxy));
    PUSH(arena, canvas->diagram->parts, (DiagramPart){draw_identify(canvas->diagram, cluster), galaxy, 1});
    return cluster;
}

static void index_connections(Canvas *canvas, const Block *galaxy)
{
    for (size_t i = 0; i < galaxy->connection_count; i++) {
        const Connection *connection = &galaxy->connections[i];
        const char *key = endpoint_key(canvas->arena, connection->from);
        Connections *onward = map_get(&canvas->onward, key);
        if (!onward)
            map_put(canvas->arena, &canvas->onward, key, onward = ARENA_NEW(canvas->arena, Connections, 1));
        PUSH(canvas->arena, *onward, connection);
        PUSH(canvas->arena, canvas->connections, connection);
    }
}

static Bundle *bundle_between(Arena *arena, Shape *from, Shape *to, bool inhibits)
{
    for (size_t i = 0; i < from->bundles.count; i++)
        if (from->bundles.items[i]->to == to && from->bundles.items[i]->inhibits == inhibits)
            return from->bundles.items[i];
    Bundle *bundle = ARENA_NEW(arena, Bundle, 1);
    bundle->to = to;
    bundle->inhibits = inhibits;
    to->is_fed = true;
    PUSH(arena, from->bundles, bundle);
    return bundle;
}

static const char *port_key(Arena *arena, const Block *block, const Port *port)
{
    return arena_format(arena, "port %s%s%s", block->machine ? block->path : "", block->machine ? "." : "", port->name);
}

static Shape *add_port(Canvas *canvas, Agraph_t *graph, const Block *block, const Port *port)
{
    const char *key = port_key(canvas->arena, block, port);
    Shape *shape = add_shape(canvas, graph, key);
    map_put(canvas->arena, &canvas->shapes_by_path, key, shape);
    draw_set(shape->node, "shape", "plain");
    draw_markup(shape->node, "label",
                arena_format(canvas->arena, "<I> %s </I>", draw_escaped(canvas->arena, port->name)));
    draw_identify(canvas->diagram, shape->node);
    return shape;
}

static void keep_before(Agraph_t *graph, Agnode_t *left, Agnode_t *right)
{
    Agedge_t *edge = agedge(graph, left, right, NULL, true);
    draw_set(edge, "style", "invis");
    draw_set(edge, "weight", "0");
}

/* Its states stand between its inputs and its outputs. */
static void open_machine(Canvas *canvas, Agraph_t *cluster, const Block *block)
{
    Agnode_t **states = draw_states(canvas->diagram, cluster, block);
    Shape *inside = ARENA_NEW(canvas->arena, Shape, 1);
    for (const Port *port = block->ports; port && port < block->ports + block->port_count; port++) {
        Shape *shape = add_port(canvas, cluster, block, port);
        bundle_between(canvas->arena, port->is_input ? shape : inside, port->is_input ? inside : shape, false);
        if (port->is_input) {
            shape->machine = inside;
            keep_before(cluster, shape->node, states[block->machine->start]);
        }
        for (size_t i = 0; !port->is_input && i < block->machine->states.count; i++)
            keep_before(cluster, states[i], shape->node);
    }
    draw_set(canvas->diagram->graph, "nodesep", STATE_GAP);
}

static void add_children(Canvas *canvas, Agraph_t *graph, const Block *galaxy, size_t depth)
{
    index_connections(canvas, galaxy);
    for (size_t i = 0, count = 0; i < galaxy->child_count; i += count) {
        const Block *child = galaxy->children[i];
        count = stack_height(galaxy, i);
        if (count == 1 && depth > 1 && child->child_count > 0)
            add_children(canvas, add_cluster(canvas, graph, child), child, depth - 1);
        else if (count == 1 && depth > 1 && child->machine)
            open_machine(canvas, add_cluster(canvas, graph, child), child);
        else
            add_blocks(canvas, graph, &galaxy->children[i], count);
    }
}

/* NULL at the border of an opened galaxy, which wires pass through. */
static Shape *shape_at(Canvas *canvas, Endpoint end)
{
    bool is_root = end.block == canvas->diagram->options.root;
    Shape *shape = is_root ? NULL : map_get(&canvas->shapes_by_path, end.block->path);
    if (shape || !(is_root || end.block->machine))
        return shape;
    const Port *port = &end.block->ports[end.port];
    shape = map_get(&canvas->shapes_by_path, port_key(canvas->arena, end.block, port));
    if (!shape) {
        shape = add_port(canvas, canvas->diagram->graph, end.block, port);
        shape->is_source = port->is_input;
    }
    return shape;
}

/* NULL for the usual `in` and `out`, and for a port of the root, which has a shape of its own. */
static const char *port_name(Arena *arena, Endpoint end, const Shape *shape, const Shape *other)
{
    const Port *port = &end.block->ports[end.port];
    if (!shape->id)
        return NULL;
    if (!port->is_bus)
        return same(port->name, "in") || same(port->name, "out") ? NULL : port->name;
    if (other->is_stack || shape->is_stack || !other->id)
        return arena_format(arena, "%s[*]", port->name);
    if (port->labels && port->labels[end.slot])
        return arena_format(arena, "%s[%s]", port->name, port->labels[end.slot]);
    return arena_format(arena, "%s[%u]", port->name, end.slot);
}

/* A side port of the root, such as `dropped`, that this instance's surroundings leave unwired. */
static bool is_unused_port(const Canvas *canvas, Endpoint end)
{
    const DiagramOptions *options = &canvas->diagram->options;
    if (end.block != options->root || options->definition || word_index("in out", end.block->ports[end.port].name) >= 0)
        return false;
    const Block *parent = end.block->parent;
    for (const Connection *wire = parent->connections; wire < parent->connections + parent->connection_count; wire++)
        if ((wire->from.block == end.block && wire->from.port == end.port) ||
            (wire->to.block == end.block && wire->to.port == end.port))
            return false;
    return true;
}

static void add_wire(Canvas *canvas, Endpoint start, Endpoint end)
{
    Arena *arena = canvas->arena;
    if (is_unused_port(canvas, end))
        return;
    Shape *from = shape_at(canvas, start), *to = shape_at(canvas, end);
    if (!to) {
        const Connections *onward = map_get(&canvas->onward, endpoint_key(arena, end));
        for (size_t i = 0; onward && i < onward->count; i++)
            add_wire(canvas, start, onward->items[i]->to);
        return;
    }
    bool inhibits = to->is_transition && same(end.block->ports[end.port].name, "inhibit");
    Bundle *bundle = bundle_between(arena, from, to, inhibits);
    if (inhibits)
        return;
    const char *output = port_name(arena, start, from, to), *input = port_name(arena, end, to, from);
    const char *output_port = start.block->ports[start.port].name, *input_port = end.block->ports[end.port].name;
    bundle->feeds_in |= same(input_port, "in");
    bundle->is_plain |= same(output_port, "out") || same(input_port, "in") || same(output_port, "in");
    if ((!to->id && output && same(output, input_port)) || (!from->id && input && same(input, output_port)))
        return;
    const char *name = !input || (output && same(input, output))
                           ? output
                           : arena_format(arena, "%s%s→ %s", output ? output : "", output ? " " : "", input);
    for (size_t i = 0; name && i < bundle->names.count; i++)
        if (same(bundle->names.items[i], name))
            return;
    if (name)
        PUSH(arena, bundle->names, name);
}

/* Graphviz would break loops anywhere; a search from the sources keeps the main flow running to the right. */
static void find_loops(Shape *shape)
{
    if (shape->visit != UNSEEN)
        return;
    shape->visit = ON_PATH;
    for (int plain = 1; plain >= 0; plain--) {
        for (size_t i = 0; i < shape->bundles.count; i++) {
            Bundle *bundle = shape->bundles.items[i];
            if (bundle->is_plain != plain)
                continue;
            const Shape *to = bundle->to->machine ? bundle->to->machine : bundle->to;
            bundle->is_backward = to->visit == ON_PATH && to != shape;
            find_loops(bundle->to);
        }
    }
    shape->visit = FINISHED;
}

/* The lower, the better a place for the search to start. */
static int start_rank(const Shape *shape)
{
    if (shape->is_source)
        return shape->is_fed ? 1 : 0;
    return !shape->is_fed ? 2 : shape->is_router ? 3 : shape->is_marked ? 4 : LAST_START;
}

static void label_wire(const Canvas *canvas, Agedge_t *edge, Strings names)
{
    Text label = {canvas->arena};
    for (size_t i = 0; i < names.count && i <= MOST_PORT_NAMES; i++)
        text_format(&label, "%s %s ", i ? "<BR/>" : "",
                    i < MOST_PORT_NAMES ? draw_escaped(canvas->arena, shortened(canvas->arena, names.items[i], 30))
                                        : "…");
    if (names.count)
        draw_markup(edge, "label", text_string(&label));
}

static void anchor(Arena *arena, Agedge_t *edge, const char *end, const char *port, const char *side)
{
    draw_set(edge, end, *port ? arena_format(arena, "%s:%s", port, side) : side);
}

/* A place and a transition that each feed the other. */
static bool is_arc_of_pair(const Shape *from, const Bundle *bundle)
{
    for (size_t i = 0; (from->is_transition || bundle->to->is_transition) && i < bundle->to->bundles.count; i++)
        if (bundle->to->bundles.items[i]->to == from)
            return true;
    return false;
}

static void draw_bundle(Canvas *canvas, const Shape *from, const Bundle *bundle)
{
    Diagram *diagram = canvas->diagram;
    const Shape *left = bundle->is_backward ? bundle->to : from, *right = bundle->is_backward ? from : bundle->to;
    Agedge_t *edge = agedge(diagram->graph, left->node, right->node, NULL, true);
    if (left != right) {
        anchor(canvas->arena, edge, "tailport", left->anchors.out, bundle->is_backward ? "se" : "e");
        anchor(canvas->arena, edge, "headport", right->anchors.in, bundle->is_backward ? "sw" : "w");
    } else {
        draw_set(edge, "tailport", "right:e");
        draw_set(edge, "headport", "left:w");
    }
    label_wire(canvas, edge, bundle->names);
    /* Replies and signals, such as `idle`, go straight back; the flow itself goes round to the input. */
    bool goes_round = bundle->is_backward && bundle->feeds_in && !is_arc_of_pair(from, bundle) &&
                      left->anchors.has_pins && right->anchors.has_pins;
    if (left != right)
        PUSH(canvas->arena, diagram->leads,
             (Lead){edge, left->anchors, right->anchors, bundle->is_backward, goes_round, bundle->inhibits});
    draw_tooltip(diagram, edge,
                 arena_format(canvas->arena, "%s → %s", agnameof(from->node), agnameof(bundle->to->node)));
    if (bundle->is_backward)
        draw_set(edge, "dir", "back");
    if (bundle->inhibits) {
        draw_set(edge, bundle->is_backward ? "arrowtail" : "arrowhead", "odot");
    } else if (!bundle->is_plain) {
        draw_set(edge, "style", "dashed");
        draw_set(edge, "color", FAINT_INK);
        draw_set(edge, "penwidth", "1");
    } else if (!bundle->is_backward) {
        draw_set(edge, "weight", bundle->names.count ? "2" : "8");
    }
    if (bundle->is_plain && !bundle->names.count && !isnan(from->load)) {
        draw_set(edge, "color", load_band(from->load)->colour);
        draw_number(edge, "penwidth", 1 + load_band(from->load)->width / 2);
    }
    PUSH(canvas->arena, diagram->wires,
         (DiagramWire){draw_identify(diagram, edge), from->id, bundle->to->id, bundle->is_backward});
}

/* A dotted line from each resource that is drawn to each shape that names it. */
static void draw_resource_uses(Canvas *canvas)
{
    Map drawn = {0};
    ResourceUses uses = resources_used(canvas->arena, canvas->diagram->options.root);
    for (const ResourceUse *use = uses.items; use && use < uses.items + uses.count; use++) {
        const Shape *resource = map_get(&canvas->shapes_by_path, use->path), *user = NULL;
        for (const Block *block = use->user; block && !user; block = block->parent)
            user = map_get(&canvas->shapes_by_path, block->path);
        const char *pair = resource && user
                               ? arena_format(canvas->arena, "%s – %s", agnameof(resource->node), agnameof(user->node))
                               : NULL;
        if (!pair || map_get(&drawn, pair))
            continue;
        map_put(canvas->arena, &drawn, pair, canvas);
        Agedge_t *edge = agedge(canvas->diagram->graph, resource->node, user->node, NULL, true);
        draw_set(edge, "tailport", "e");
        draw_set(edge, "headport", "middle:n");
        draw_set(edge, "style", "dotted");
        draw_set(edge, "dir", "none");
        draw_set(edge, "color", FAINT_INK);
        draw_tooltip(canvas->diagram, edge, pair);
    }
}

void draw_blocks(Diagram *diagram)
{
    Canvas canvas = {diagram, diagram->arena};
    draw_set(diagram->graph, "rankdir", "LR");
    draw_set(diagram->graph, "ranksep", "0.45");
    draw_set(diagram->graph, "nodesep", "0.15");
    add_children(&canvas, diagram->graph, diagram->options.root, diagram->options.depth);
    for (size_t i = 0; i < canvas.connections.count; i++)
        if (!is_unused_port(&canvas, canvas.connections.items[i]->from) &&
            shape_at(&canvas, canvas.connections.items[i]->from))
            add_wire(&canvas, canvas.connections.items[i]->from, canvas.connections.items[i]->to);

    Shape **shapes = canvas.shapes.items;
    for (int rank = 0; rank <= LAST_START; rank++)
        for (size_t i = 0; i < canvas.shapes.count; i++)
            if (start_rank(shapes[i]) == rank)
                find_loops(shapes[i]);
    for (size_t i = 0; i < canvas.shapes.count; i++)
        for (size_t j = 0; j < shapes[i]->bundles.count; j++)
            if (!shapes[i]->machine)
                draw_bundle(&canvas, shapes[i], shapes[i]->bundles.items[j]);
    draw_resource_uses(&canvas);
}
