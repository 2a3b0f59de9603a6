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

void terminal_group_setup(TerminalGroup *group);
/* A list has an item for each type of transaction, or one for all. */
double for_type(OrrList list, size_t type);
/* In the handler of `route`: fails unless the call is this star's own. */
void check_own_call(TerminalGroup *group, const OrrParticle *call);

#endif
