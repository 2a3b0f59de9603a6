/* A bus is as wide as its wiring, so all the slots that are named are gathered and numbered first, whatever the order
 * of the elements. */
#include "model/connect.h"

#include "base/limits.h"

#include <math.h>
#include <stdlib.h>

struct SlotSet {
    Strings keys; /* numerals and labels */
    Map numbers;  /* from a key to its uint32_t slot */
};

/* One end of a <connect>: a port of one block or of each of an array's. */
typedef struct {
    Instance *const *blocks;
    size_t count;
    const char *port, *slot;
    bool is_array, is_whole_bus;
} ConnectionEnd;

typedef struct {
    ConnectionEnd from, to;
    Place place;
} WirePlan;

typedef struct {
    Connection connection; /* first, for sorting */
    Place place;
} LaidWire;

typedef struct {
    Loader *loader;
    Instance *galaxy;
    const Map *arrays;
    VECTOR(WirePlan) plans;
    VECTOR(LaidWire) laid;
} Connector;

/* ---- Finding the ends ---- */

static size_t first_child_from(const Block *galaxy, const char *name)
{
    size_t low = 0;
    for (size_t high = galaxy->child_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (natural_compare(galaxy->children[middle]->name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool report_missing_block(const Connector *connector, const PathPart *part, const char *name, Place place)
{
    Loader *loader = connector->loader;
    const Block *galaxy = &connector->galaxy->block;
    Suggestion suggestion = {name};
    for (size_t i = 0; i < galaxy->child_count && i < 10000; i++)
        suggestion_offer(&suggestion, galaxy->children[i]->name);
    for (size_t i = 0; i < galaxy->port_count; i++)
        suggestion_offer(&suggestion, galaxy->ports[i].name);
    if (!part->subscript && map_get(connector->arrays, name))
        suggestion.best = arena_format(&loader->scratch, "%s[*]", name);
    return report_error(loader->diagnostics, CODE_UNKNOWN_BLOCK, place, "there is no block '%s'%s", name,
                        suggestion_text(&loader->scratch, &suggestion));
}

static bool find_blocks(const Connector *connector, const PathPart *part, Place place, ConnectionEnd *end)
{
    const Block *galaxy = &connector->galaxy->block;
    Arena *arena = &connector->loader->scratch;
    const char *name = path_text(arena, (BlockPath){part, 1});
    size_t first = first_child_from(galaxy, part->is_all ? arena_format(arena, "%s[", part->name) : name), last = first;
    while (part->is_all && last < galaxy->child_count && galaxy->children[last]->array &&
           same(galaxy->children[last]->array, part->name))
        last++;
    if (part->is_all ? !map_get(connector->arrays, part->name)
                     : first == galaxy->child_count || !same(galaxy->children[last++]->name, name))
        return report_missing_block(connector, part, name, place);
    end->blocks = last > first ? (Instance *const *)galaxy->children + first : NULL;
    end->count = last - first;
    end->is_array = part->is_all;
    return true;
}

static bool check_port(const Connector *connector, const Instance *instance, const ConnectionEnd *end, bool is_origin,
                       Place place)
{
    Loader *loader = connector->loader;
    const Block *block = &instance->block;
    const Port *port = block_port(block, end->port);
    bool is_own = instance == connector->galaxy, wants_input = is_origin == is_own;
    const char *owner = is_own ? block->class_name : block->name;
    if (!port || port->is_input != wants_input) {
        Text names = {&loader->scratch};
        for (size_t i = 0; i < block->port_count; i++)
            if (block->ports[i].is_input == wants_input)
                text_format(&names, "%s%s", names.count ? ", " : "", block->ports[i].name);
        return report_error(loader->diagnostics, CODE_UNKNOWN_PORT, place, "%s has no %s '%s'; it has %s", owner,
                            wants_input ? "input" : "output", end->port, names.count ? text_string(&names) : "none");
    }
    if (port->is_bus && !end->slot)
        return report_error(loader->diagnostics, CODE_BAD_WIRE, place,
                            "'%s' of %s is a bus; name a slot, as in %s[0], or all of them, as in %s[*]", port->name,
                            owner, port->name, port->name);
    return port->is_bus || !end->slot ||
           report_error(loader->diagnostics, CODE_BAD_WIRE, place, "'%s' of %s is not a bus, so it takes no subscript",
                        port->name, owner);
}

static bool find_end(Connector *connector, BlockPath path, bool is_origin, Place place, ConnectionEnd *end)
{
    if (path.count > 2)
        return report_error(connector->loader->diagnostics, CODE_BAD_WIRE, place,
                            "a wire cannot reach inside a galaxy, as '%s' does; give the galaxy a port",
                            path_text(&connector->loader->scratch, path));
    const PathPart usual = {is_origin ? "out" : "in"}, *port = path.count == 2 ? &path.parts[1] : &usual;
    *end = (ConnectionEnd){&connector->galaxy, 1};
    if (path.count == 1 && block_port(&connector->galaxy->block, path.parts[0].name))
        port = &path.parts[0];
    else if (!find_blocks(connector, &path.parts[0], place, end))
        return false;
    end->port = port->name;
    end->slot = port->subscript;
    end->is_whole_bus = port->is_all;
    if (end->is_array && end->is_whole_bus)
        return report_error(connector->loader->diagnostics, CODE_BAD_WIRE, place,
                            "one end of a wire takes one [*]; use <for> for the other");
    bool fits = true;
    for (size_t i = 0; fits && i < end->count; i++) {
        connector->loader->diagnostics->block = end->blocks[i]->block.path;
        fits = end->blocks[i]->class && check_port(connector, end->blocks[i], end, is_origin, place);
    }
    connector->loader->diagnostics->block = connector->galaxy->block.path;
    return fits;
}

/* ---- Gathering and numbering the slots of buses ---- */

static uint32_t port_index(const Instance *instance, const char *name)
{
    return (uint32_t)(block_port(&instance->block, name) - instance->block.ports);
}

static struct SlotSet *slots_of(const Connector *connector, Instance *instance, const char *port)
{
    if (!instance->slots)
        instance->slots = ARENA_NEW(&connector->loader->scratch, struct SlotSet, instance->block.port_count);
    return &instance->slots[port_index(instance, port)];
}

/* The galaxy's own buses got their widths from outside. */
static bool add_key(const Connector *connector, Instance *instance, const char *port, const char *key)
{
    Arena *arena = &connector->loader->scratch;
    struct SlotSet *slots = slots_of(connector, instance, port);
    if (instance == connector->galaxy || map_get(&slots->numbers, key))
        return false;
    PUSH(arena, slots->keys, key);
    map_put(arena, &slots->numbers, key, ARENA_NEW(arena, uint32_t, 1));
    return true;
}

static const char *label_of(const Connector *connector, const Block *element)
{
    size_t stem = strlen(element->array) + 1;
    return arena_substring(connector->loader->arena, element->name + stem, strlen(element->name) - stem - 1);
}

/* A whole bus takes its slots from the array or the bus at the other end. Gives whether it gained any. */
static bool gather(const Connector *connector, const ConnectionEnd *end, const ConnectionEnd *other)
{
    bool gained = false;
    for (size_t i = 0; end->slot && !end->is_whole_bus && i < end->count; i++)
        gained |= add_key(connector, end->blocks[i], end->port, end->slot);
    for (size_t i = 0; end->is_whole_bus && other->is_array && i < other->count; i++)
        gained |= add_key(connector, end->blocks[0], end->port, label_of(connector, &other->blocks[i]->block));
    const Strings *keys =
        end->is_whole_bus && other->is_whole_bus ? &slots_of(connector, other->blocks[0], other->port)->keys : NULL;
    for (size_t i = 0; keys && i < keys->count; i++)
        gained |= add_key(connector, end->blocks[0], end->port, keys->items[i]);
    return gained;
}

static bool is_numeral(const char *key)
{
    return *key && !key[strspn(key, "0123456789")] && (key[0] != '0' || !key[1]) && strlen(key) < 7;
}

static void number_slots(const Connector *connector, Port *port, struct SlotSet *slots)
{
    sort(slots->keys.items, slots->keys.count, sizeof *slots->keys.items, by_natural_order);
    size_t numbered = 0;
    for (size_t i = 0; i < slots->keys.count; i++)
        if (is_numeral(slots->keys.items[i]))
            numbered = strtoul(slots->keys.items[i], NULL, 10) + 1;
    if (!within_limit(connector->loader, &connector->loader->wires, (double)numbered, LIMIT_WIRES, "wires",
                      connector->galaxy->block.place))
        return;
    const char **labels = ARENA_NEW(connector->loader->arena, const char *, numbered + slots->keys.count);
    port->labels = labels;
    port->width = numbered;
    for (size_t i = 0; i < slots->keys.count; i++) {
        const char *key = slots->keys.items[i];
        size_t slot = is_numeral(key) ? strtoul(key, NULL, 10) : port->width++;
        labels[slot] = is_numeral(key) ? NULL : key;
        *(uint32_t *)map_get(&slots->numbers, key) = (uint32_t)slot;
    }
}

static void size_buses(const Connector *connector)
{
    for (bool gained = true, is_first = true; gained; is_first = false) {
        gained = false;
        for (const WirePlan *plan = connector->plans.items;
             plan && plan < connector->plans.items + connector->plans.count; plan++) {
            if (is_first || (plan->from.is_whole_bus && plan->to.is_whole_bus)) {
                gained |= gather(connector, &plan->from, &plan->to);
                gained |= gather(connector, &plan->to, &plan->from);
            }
        }
    }
    for (size_t i = 0; i < connector->galaxy->block.child_count; i++) {
        Instance *child = (Instance *)connector->galaxy->block.children[i];
        for (size_t port = 0; child->slots && port < child->block.port_count; port++)
            if (child->ports[port].is_bus)
                number_slots(connector, &child->ports[port], &child->slots[port]);
    }
}

/* ---- Laying the wires ---- */

/* A slot of the galaxy's own bus that is not wired outside leads nowhere: the block is then NULL. */
static Endpoint endpoint(const Connector *connector, const ConnectionEnd *end, size_t element, const char *key)
{
    Instance *instance = end->blocks[end->is_array ? element : 0];
    uint32_t port = port_index(instance, end->port);
    const uint32_t *slot =
        end->slot ? map_get(&slots_of(connector, instance, end->port)->numbers, end->is_whole_bus ? key : end->slot)
                  : &(uint32_t){0};
    if (instance != connector->galaxy)
        instance->wired[port] = true;
    return slot ? (Endpoint){&instance->block, port, *slot} : (Endpoint){0};
}

static void lay(Connector *connector, const WirePlan *plan)
{
    Loader *loader = connector->loader;
    const ConnectionEnd *from = &plan->from, *to = &plan->to;
    const ConnectionEnd *array = from->is_array ? from : to->is_array ? to : NULL;
    const ConnectionEnd *bus = from->is_whole_bus && (!to->is_whole_bus || to->blocks[0] != connector->galaxy) ? from
                               : to->is_whole_bus                                                              ? to
                                                                                                               : NULL;
    Strings keys = bus ? slots_of(connector, bus->blocks[0], bus->port)->keys : (Strings){0};
    size_t count = array ? array->count : bus ? keys.count : 1;
    if (from->is_array && to->is_array && from->count != to->count) {
        report_error(loader->diagnostics, CODE_BAD_WIRE, plan->place,
                     "arrays are wired one to one, but these have %zu and %zu blocks", from->count, to->count);
        return;
    }
    if (bus && !array && !count && from->blocks[0] != connector->galaxy && to->blocks[0] != connector->galaxy)
        report_error(loader->diagnostics, CODE_BAD_WIRE, plan->place,
                     "nothing gives the bus '%s' of %s a width; name its slots, as in %s[0]", bus->port,
                     bus->blocks[0]->block.name, bus->port);
    if (!within_limit(loader, &loader->wires, count ? (double)(count - 1) : 0, LIMIT_WIRES, "wires", plan->place))
        return;
    for (size_t i = 0; i < count; i++) {
        const char *key = !bus ? NULL : array ? label_of(connector, &array->blocks[i]->block) : keys.items[i];
        Connection connection = {endpoint(connector, from, i, key), endpoint(connector, to, i, key)};
        if (connection.from.block && connection.to.block)
            PUSH(&loader->scratch, connector->laid, (LaidWire){connection, plan->place});
    }
    for (size_t i = 0; !count && bus && !array && i < 2; i++) /* an empty bus that is handed on counts as wired */
        endpoint(connector, i ? to : from, 0, "");
}

int compare_endpoints(Endpoint a, Endpoint b)
{
    size_t first = ((const Instance *)a.block)->serial, second = ((const Instance *)b.block)->serial;
    if (first != second)
        return first < second ? -1 : 1;
    return a.port != b.port ? (a.port < b.port ? -1 : 1) : (a.slot > b.slot) - (a.slot < b.slot);
}

static int by_ends(const void *a, const void *b)
{
    const Connection *first = a, *second = b;
    int order = compare_endpoints(first->from, second->from);
    return order ? order : compare_endpoints(first->to, second->to);
}

static void keep_connections(Connector *connector)
{
    Loader *loader = connector->loader;
    sort(connector->laid.items, connector->laid.count, sizeof(LaidWire), by_ends);
    Connection *connections = ARENA_NEW(loader->arena, Connection, connector->laid.count);
    for (size_t i = 0; i < connector->laid.count; i++) {
        const LaidWire *laid = &connector->laid.items[i];
        connections[i] = laid->connection;
        if (i && by_ends(laid, laid - 1) == 0)
            report_error(loader->diagnostics, CODE_BAD_WIRE,
                         laid->place.line > laid[-1].place.line ? laid->place : laid[-1].place,
                         "%s is wired to %s twice, which would double its particles", connections[i].from.block->name,
                         connections[i].to.block->name);
    }
    connector->galaxy->block.connections = connections;
    connector->galaxy->block.connection_count = connector->laid.count;
}

static void warn_of_loose_outputs(const Connector *connector, const Instance *child)
{
    connector->loader->diagnostics->block = child->block.path;
    for (size_t i = 0; i < child->block.port_count; i++) {
        const Port *port = &child->ports[i];
        if (!port->is_input && !port->optional && !child->wired[i])
            report_warning(connector->loader->diagnostics, CODE_UNWIRED_OUTPUT, child->block.place,
                           "%s.%s is not wired, so what leaves there is lost; connect it, to a Sink if nothing else",
                           child->block.path, port->name);
    }
}

void connect_children(Loader *loader, Instance *galaxy, const WireRequests *wires, const Map *arrays)
{
    Connector connector = {loader, galaxy, arrays};
    size_t errors = loader->diagnostics->errors, planned = 0;
    for (size_t i = 0; i < wires->count; i++) {
        WirePlan plan = {.place = wires->items[i].element->place};
        bool has_origin = find_end(&connector, wires->items[i].from, true, plan.place, &plan.from);
        if (find_end(&connector, wires->items[i].to, false, plan.place, &plan.to) && has_origin)
            PUSH(&loader->scratch, connector.plans, plan);
        if (!within_limit(loader, &planned, fmax((double)plan.from.count, (double)plan.to.count), LIMIT_WIRES, "wires",
                          plan.place) ||
            loader->diagnostics->errors > errors + 100)
            return;
    }
    size_buses(&connector);
    for (size_t i = 0; i < connector.plans.count && !loader->has_given_up; i++)
        lay(&connector, &connector.plans.items[i]);
    keep_connections(&connector);
    for (size_t i = 0; !loader->diagnostics->errors && i < galaxy->block.child_count; i++)
        warn_of_loose_outputs(&connector, (const Instance *)galaxy->block.children[i]);
}
