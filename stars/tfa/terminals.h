/* Lencse's general application model (section 5): all the terminals of one type at one node. Terminals simulates it,
 * and TfaTerminals sends it as routing units. */
#ifndef TFA_TERMINALS_H
#define TFA_TERMINALS_H

#include <orrery/packet.h>
#include <orrery/star.h>

/* A star's first member. */
typedef struct {
    OrrOutput out, call;
    OrrSymbol address, server;
    double terminals, activity, routing_unit;
    OrrList rates, sent_packets, received_packets; /* one item for each type of transaction */
    OrrRandom packet_size;
    int64_t setup_packets;

    double terminal_rate; /* of one active terminal, over all types */
    double reply_size;    /* the mean of the server's packets */
} TerminalGroup;

/* In a simulated transaction's packets, over the header's sequence numbers. */
typedef struct __attribute__((may_alias)) {
    uint32_t sent, received; /* packets */
    bool is_last;
} TransactionHeader;

static inline TransactionHeader *transaction_of(OrrParticle *packet)
{
    return (TransactionHeader *)(void *)packet->payload;
}

/* clang-format off */
#define TERMINAL_PARAMS ORR_PARAMS( \
    {"address", ORR_FIELD(TerminalGroup, address), .family = "address", .doc = "The node that the terminals are at"}, \
    {"server", ORR_FIELD(TerminalGroup, server), .family = "address", .doc = "The address of their TransactionServer"}, \
    {"terminals", ORR_FIELD(TerminalGroup, terminals), NULL, "1", "[0, inf)", "How many there are"}, \
    {"activity", ORR_FIELD(TerminalGroup, activity), NULL, "1", "[0, 1]", "The share of them that are active"}, \
    {"rate", ORR_FIELD(TerminalGroup, rates), "1/s", NULL, "[0, inf)", \
     "Poisson transactions of an active terminal; a list gives several types"}, \
    {"sent_packets", ORR_FIELD(TerminalGroup, sent_packets), NULL, "1", "[1, 1e6]", \
     "Packets to the server in a transaction of each type"}, \
    {"received_packets", ORR_FIELD(TerminalGroup, received_packets), NULL, "1", "[1, 1e6]", "Packets in its reply"}, \
    {"packet_size", ORR_FIELD(TerminalGroup, packet_size), "B", NULL, "[0, inf)", "Size of a packet to the server"}, \
    {"setup_packets", ORR_FIELD(TerminalGroup, setup_packets), NULL, "0", "[0, 1e6]", \
     "What setting up a connection costs a switch, as packets of no size"}, \
    {"routing_unit", ORR_FIELD(TerminalGroup, routing_unit), NULL, "1", "(0, inf]", \
     "Under TFA: the most active terminals whose traffic is routed together"})

#define TERMINAL_OUTPUTS ORR_OUTPUTS( \
    {"out", ORR_FIELD(TerminalGroup, out), .delayed = true, .doc = "To the node's router"}, \
    {"call", ORR_FIELD(TerminalGroup, call), .delayed = true, .optional = true, \
     .doc = "For adaptive routing: asks a CallControl for routes, and clears them"})
/* clang-format on */

void terminal_group_setup(TerminalGroup *group);
/* A list has an item for each type of transaction, or one for all. */
double for_type(OrrList list, size_t type);
/* In the handler of `route`: fails unless the call is this star's own. */
void check_own_call(TerminalGroup *group, const OrrParticle *call);

#endif
