/* Terminals: Poisson transactions, packet by packet. Nothing is sent again, so the lines should lose nothing. */
#include "terminals.h"

#include <orrery/roles.h>

#include <math.h>

typedef struct {
    TerminalGroup group;
    OrrRandom random;
    OrrTimer timer;
    uint32_t connections;
    OrrCount started;
    OrrHistogram response_time;
} Terminals;

double for_type(OrrList list, size_t type)
{
    return list.items[list.count == 1 ? 0 : type];
}

static void check_packets(TerminalGroup *group, const char *param, OrrList list)
{
    if (list.count != 1 && list.count != group->rates.count)
        orr_fail(group, param, "'%s' has %zu values for %zu rates; give one for each, or one for all", param,
                 list.count, group->rates.count);
    for (size_t i = 0; i < list.count; i++)
        if (list.items[i] != floor(list.items[i]))
            orr_fail(group, param, "'%s' holds %g; it takes whole numbers", param, list.items[i]);
}

static const OrrBlock *find_server(TerminalGroup *group)
{
    for (size_t i = 0; i < orr_star_count(group); i++) {
        const OrrBlock *star = orr_star_at(group, i);
        if (orr_has_role(star, ORR_ROLE_TRANSACTION_SERVER) &&
            orr_block_number(star, "address") == group->server.number)
            return star;
    }
    orr_fail_as(group, "unknown-node", "server", "no TransactionServer has the address '%s'; add one",
                orr_symbol_name(group, "address", group->server.number));
}

void terminal_group_setup(TerminalGroup *group)
{
    check_packets(group, "sent_packets", group->sent_packets);
    check_packets(group, "received_packets", group->received_packets);
    if (orr_is_wired(&group->call) != (orr_input_width(group, "route") > 0))
        orr_fail(group, NULL, "wire both `call` and `route` to a CallControl, or neither");
    group->reply_size = orr_block_number(find_server(group), "packet_size");
    for (size_t type = 0; type < group->rates.count; type++)
        group->terminal_rate += group->rates.items[type];
}

void check_own_call(TerminalGroup *group, const OrrParticle *call)
{
    if (!(call->flags & ORR_PACKET_CIRCUIT) || call->source != group->address.number)
        orr_fail(group, NULL,
                 "`route` got what this star did not ask for; use the same slot of the CallControl both ways");
}

static void setup(void *star)
{
    Terminals *self = star;
    terminal_group_setup(&self->group);
    self->random = orr_stream(star, "transactions");
}

static void await_transaction(void *star)
{
    Terminals *self = star;
    const TerminalGroup *group = &self->group;
    double rate = group->terminals * group->activity * group->terminal_rate;
    if (rate > 0)
        orr_wake_after(&self->timer, orr_ticks(star, orr_exponential(&self->random) / rate), ORR_NO_TAG);
}

static void send_request(Terminals *self, OrrParticle *call)
{
    TerminalGroup *group = &self->group;
    int64_t sent = transaction_of(call)->sent;
    for (int64_t number = 1 - group->setup_packets; number <= sent; number++) {
        OrrParticle *packet = number < sent ? orr_copy(self, call) : call;
        packet->size = number > 0 ? orr_draw(&group->packet_size) : 0;
        transaction_of(packet)->is_last = number == sent;
        orr_send(&group->out, packet);
    }
}

static size_t draw_type(Terminals *self)
{
    const OrrList *rates = &self->group.rates;
    double point = orr_uniform(&self->random) * self->group.terminal_rate;
    size_t type = 0;
    for (; type + 1 < rates->count && point > rates->items[type]; type++)
        point -= rates->items[type];
    return type;
}

static void begin_transaction(void *star, OrrTag tag)
{
    (void)tag;
    Terminals *self = star;
    TerminalGroup *group = &self->group;
    size_t type = draw_type(self);
    OrrParticle *call = orr_particle(star);
    call->kind = ORR_PACKET;
    call->flags = ORR_PACKET_UDP | ORR_PACKET_TO_SERVER;
    call->source = group->address.number;
    call->destination = group->server.number;
    call->size = 1;
    orr_packet_header(call)->connection = self->connections++;
    *transaction_of(call) = (TransactionHeader){(uint32_t)for_type(group->sent_packets, type),
                                                (uint32_t)for_type(group->received_packets, type)};
    orr_count(&self->started, 1);
    if (orr_is_wired(&group->call))
        orr_send(&group->call, call);
    else
        send_request(self, call);
    await_transaction(star);
}

static void receive_route(void *star, OrrParticle *call)
{
    check_own_call(star, call);
    send_request(star, call);
}

static void receive(void *star, OrrParticle *packet)
{
    Terminals *self = star;
    bool ends = packet->kind == ORR_PACKET && (packet->flags & ORR_PACKET_UDP) && transaction_of(packet)->is_last;
    if (ends)
        orr_observe(&self->response_time, orr_seconds(star, orr_now(star) - packet->created));
    if (ends && (packet->flags & ORR_PACKET_CIRCUIT)) {
        packet->size = 1;
        orr_send(&self->group.call, packet);
    } else {
        orr_release(star, packet);
    }
}

const OrrStarClass terminals_star = {
    .name = "Terminals",
    .doc = "Terminals that make Poisson transactions with a server: Lencse's general application model.",
    .size = sizeof(Terminals),
    .params = ORR_PARAMS(
        {"address", ORR_FIELD(Terminals, group.address), .family = "address",
         .doc = "The node that the terminals are at"},
        {"server", ORR_FIELD(Terminals, group.server), .family = "address",
         .doc = "The address of their TransactionServer"},
        {"terminals", ORR_FIELD(Terminals, group.terminals), NULL, "1", "[0, inf)", "How many there are"},
        {"activity", ORR_FIELD(Terminals, group.activity), NULL, "1", "[0, 1]", "The share of them that are active"},
        {"rate", ORR_FIELD(Terminals, group.rates), "1/s", NULL, "[0, inf)",
         "Poisson transactions of an active terminal; a list gives several types"},
        {"sent_packets", ORR_FIELD(Terminals, group.sent_packets), NULL, "1", "[1, 1e6]",
         "Packets to the server in a transaction of each type"},
        {"received_packets", ORR_FIELD(Terminals, group.received_packets), NULL, "1", "[1, 1e6]",
         "Packets in its reply"},
        {"packet_size", ORR_FIELD(Terminals, group.packet_size), "B", NULL, "[0, inf)",
         "Size of a packet to the server"},
        {"setup_packets", ORR_FIELD(Terminals, group.setup_packets), NULL, "0", "[0, 1e6]",
         "What setting up a connection costs a switch, as packets of no size"},
        {"routing_unit", ORR_FIELD(Terminals, group.routing_unit), NULL, "1", "(0, inf]",
         "Under TFA: the most active terminals whose traffic is routed together"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Replies, from the node's router"},
                         {"route", receive_route, .doc = "The CallControl's answers"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Terminals, group.out), .delayed = true, .doc = "To the node's router"},
                           {"call", ORR_FIELD(Terminals, group.call), .delayed = true, .optional = true,
                            .doc = "For adaptive routing: asks a CallControl for routes, and clears them"}),
    .timers = ORR_TIMERS({ORR_FIELD(Terminals, timer), begin_transaction}),
    .metrics = ORR_METRICS(
        {"rate", ORR_FIELD(Terminals, started), ORR_RATE, .unit = "1/s", .doc = "Transactions begun per second"},
        {"completed", ORR_FIELD(Terminals, response_time), ORR_NUMBER, .detail = true,
         .doc = "Transactions whose last packet came back"},
        {"response_time", ORR_FIELD(Terminals, response_time), .unit = "s",
         .doc = "Mean time until the end of the reply"},
        {"response_time_p95", ORR_FIELD(Terminals, response_time), ORR_QUANTILE, .quantile = 0.95, .unit = "s",
         .detail = true, .doc = "Its 95th percentile"}),
    .setup = setup,
    .start = await_transaction,
    .symbol = "source",
};
