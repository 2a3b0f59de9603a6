#include "kernel/connecting.h"

#include "base/text.h"
#include "kernel/run_state.h"

static uint64_t hash_key(const Block *sender, const Block *receiver)
{
    const Block *from = outermost_twin(sender), *to = receiver ? outermost_twin(receiver) : NULL;
    if (to && from == to && to->has_twin)
        return 0;
    return text_hash(text_hash(TEXT_HASH_START, from->path), to ? to->path : "") | 1;
}

/* To the outside, the stars of a galaxy that has a twin are one sender, so that ties fall alike in both forms. */
static size_t sender_index(const Graph *graph, const Block *sender, const Block *receiver)
{
    const Block *twin = outermost_twin(sender);
    size_t index = sender->index;
    while (twin != outermost_twin(receiver) && index > 0 && outermost_twin(graph->stars.items[index - 1]) == twin)
        index--;
    return index;
}

static void lead_to(Wire *wire, const Run *run, const Connection *connection)
{
    const Block *to = connection->to.block;
    size_t input = star_input_index(to, connection->to.port);
    wire->connection = connection;
    wire->receive = to->star->inputs.items[input].receive;
    wire->receiver = run->stars[to->index].state;
    wire->receiver_index = (uint32_t)to->index;
    run->stars[to->index].incoming++;
    wire->is_inner = connection->is_inner;
    wire->order = wire->is_inner ? ORDER_OF_INNER_WIRES
                                 : delivery_order(run->graph->ranks[to->index], input,
                                                  sender_index(run->graph, connection->from.block, to));
    wire->hash_key = hash_key(connection->from.block, to);
}

/* What leaves by an output that should have been wired still counts in the fingerprint, so it is delivered. */
static void lead_nowhere(Wire *wire, const OrrOutputPort *port)
{
    const Block *block = wire->sender->block;
    if (port->optional)
        return;
    wire->receive = orr_release;
    wire->receiver = wire->sender->state;
    wire->receiver_index = (uint32_t)block->index;
    wire->order = UINT64_MAX;
    wire->hash_key = hash_key(block, NULL);
}

/* A star's wires are in order of port and slot; `next` walks through those of one port. */
static OrrOutput connect_slot(Run *run, Star *star, const OrrOutputPort *output, Endpoint from, const Connection **next)
{
    const Connection *end = star->block->wires + star->block->wire_count;
    Wire *first = &star->wires[star->wire_count],
         blank = {
             .is_delayed = output->delayed, .region = run->region, .tournament = &run->region->wires, .sender = star};
    size_t count = 0;
    for (; *next < end && (*next)->from.port == from.port && (*next)->from.slot == from.slot; ++*next, count++) {
        first[count] = blank;
        lead_to(&first[count], run, *next);
        if (count)
            first[count - 1].next = &first[count];
    }
    if (!count) {
        *first = blank;
        lead_nowhere(first, output);
    }
    for (Wire *wire = first; wire; wire = wire->next)
        wire->far = wire;
    first->is_plain = count == 1 && !run->options.trace;
    orr_promise_delay(&(OrrOutput){first}, 0);
    star->wire_count += count ? count : 1;
    return (OrrOutput){first};
}

static void connect_output(Run *run, Star *star, const OrrOutputPort *output)
{
    const Block *block = star->block;
    const Port *port = block_port(block, output->name);
    Endpoint from = {block, port ? (uint32_t)(port - block->ports) : UINT32_MAX};
    const Connection *next = block->wires;
    while (next < block->wires + block->wire_count && next->from.port != from.port)
        next++;
    void *field = (char *)star->state + output->field.offset;
    if (output->field.type == ORR_TYPE_OUTPUT) {
        *(OrrOutput *)field = connect_slot(run, star, output, from, &next);
        return;
    }
    OrrBus bus = {.count = port ? port->width : 0, .labels = port ? port->labels : NULL};
    bus.slots = ARENA_NEW(&run->region->arena, OrrOutput, bus.count);
    for (; from.slot < bus.count; from.slot++)
        bus.slots[from.slot] = connect_slot(run, star, output, from, &next);
    *(OrrBus *)field = bus;
}

void star_connect(Run *run, Star *star)
{
    const Block *block = star->block;
    const OrrOutputs *outputs = &block->star->outputs;
    size_t room = 0;
    for (size_t i = 0; i < outputs->count; i++) {
        const Port *port = block_port(block, outputs->items[i].name);
        room += port ? port->width : 1;
    }
    for (size_t i = 1; i < block->wire_count; i++)
        room += block->wires[i].from.port == block->wires[i - 1].from.port &&
                block->wires[i].from.slot == block->wires[i - 1].from.slot;
    star->wires = arena_alloc_aligned(&run->region->arena, room, sizeof(Wire), CACHE_LINE);
    for (size_t i = 0; i < outputs->count; i++)
        connect_output(run, star, &outputs->items[i]);
}
