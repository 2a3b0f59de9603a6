/* Demultiplexer: lets transfers share an address with web clients and servers. */
#include "transfers.h"

typedef struct {
    OrrOutput transfers, clients, servers;
} Demultiplexer;

static void receive(void *star, OrrParticle *particle)
{
    Demultiplexer *self = star;
    if (particle->kind == ORR_PACKET && (particle->flags & ORR_PACKET_TRANSFER))
        orr_send(&self->transfers, particle);
    else
        orr_send(particle->flags & ORR_PACKET_TO_SERVER ? &self->servers : &self->clients, particle);
}

const OrrStarClass demultiplexer_star = {
    .name = "Demultiplexer",
    .doc = "Parts the packets of one-way transfers from the rest of what a router delivers to its own address.",
    .size = sizeof(Demultiplexer),
    .inputs = ORR_INPUTS({"in", receive, "Packets from the router's outputs `clients` and `servers`"}),
    .outputs = ORR_OUTPUTS(
        {"transfers", ORR_FIELD(Demultiplexer, transfers), .doc = "Packets for a TransferHost"},
        {"clients", ORR_FIELD(Demultiplexer, clients), .optional = true,
         .doc = "The others, unless they are for a server"},
        {"servers", ORR_FIELD(Demultiplexer, servers), .optional = true, .doc = "Packets for the web servers"}),
    .symbol = "switch",
};
