/* TransactionServer: answers Terminals at once, over the circuit that they came by. */
#include "methods/tfa/circuit.h"
#include "terminals.h"

#include <orrery/roles.h>
#include <orrery/tfa.h>

typedef struct {
    OrrOutput out;
    OrrSymbol address;
    OrrRandom packet_size;
    const OrrNetwork *network;
} TransactionServer;

static void setup(void *star)
{
    TransactionServer *self = star;
    self->network = orr_network(star);
}

static void send_reply(TransactionServer *self, OrrParticle *request)
{
    uint32_t count = transaction_of(request)->received;
    for (uint32_t number = 1; number <= count; number++) {
        OrrParticle *packet = number < count ? orr_copy(self, request) : request;
        packet->size = orr_draw(&self->packet_size);
        transaction_of(packet)->is_last = number == count;
        orr_send(&self->out, packet);
    }
}

static void receive(void *star, OrrParticle *particle)
{
    TransactionServer *self = star;
    bool is_unit = particle->kind == ORR_FLOW;
    bool is_transaction = particle->kind == ORR_PACKET && (particle->flags & ORR_PACKET_UDP);
    if (!(particle->flags & ORR_PACKET_TO_SERVER) ||
        !(is_unit || (is_transaction && transaction_of(particle)->is_last))) {
        orr_release(star, particle);
        return;
    }
    circuit_reverse(self->network, particle);
    orr_tfa_turn_back(particle);
    if (is_unit)
        orr_send_after(&self->out, particle, ORR_TFA_STEP);
    else
        send_reply(self, particle);
}

const OrrStarClass transaction_server_star = {
    .name = "TransactionServer",
    .doc = "Answers each transaction of Terminals as soon as its last packet has come.",
    .size = sizeof(TransactionServer),
    .params = ORR_PARAMS(
        {"address", ORR_FIELD(TransactionServer, address), .family = "address", .doc = "The node that it is at"},
        {"packet_size", ORR_FIELD(TransactionServer, packet_size), "B", NULL, "[0, inf)",
         "Size of a packet of a reply"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Requests, from the node's router"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(TransactionServer, out), .delayed = true, .doc = "Replies"}),
    .setup = setup,
    .methods = ORR_SIMULATION | ORR_TFA,
    .symbol = "server",
    .role = ORR_ROLE_TRANSACTION_SERVER,
};
