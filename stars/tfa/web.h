/* The TCP parameters that the stand-ins for both pools take. TFA loses nothing, so those for repair have no bearing. */
#ifndef TFA_WEB_H
#define TFA_WEB_H

#include <orrery/tfa.h>

/* A star's first member. */
typedef struct {
    OrrOutput out;
    OrrSymbol address;
    double mss, window, initial_window;
    bool delayed_ack;

    OrrModules variants;
    double rto_initial, rto_min, ack_delay;
    bool sack, limited_transmit;
} TfaWebHost;

#define NO_BEARING "Has no bearing, as TFA's first phase loses nothing"

/* clang-format off */
#define WEB_HOST_PARAMS \
    {"address", ORR_FIELD(TfaWebHost, address), .family = "address", .doc = "The node that it is at"}, \
    {"mss", ORR_FIELD(TfaWebHost, mss), "B", "1460B", "[1, 65495]", "Data in a full segment"}, \
    {"window", ORR_FIELD(TfaWebHost, window), "B", "65535B", "[1, inf)", "Data in the largest flight"}, \
    {"initial_window", ORR_FIELD(TfaWebHost, initial_window), NULL, "1", "[1, inf)", "Segments in the first flight"}, \
    {"delayed_ack", ORR_FIELD(TfaWebHost, delayed_ack), .value = "false", .doc = "One ACK for two segments"}, \
    {"ack_delay", ORR_FIELD(TfaWebHost, ack_delay), "s", "40ms", "(0, inf)", "What a lone segment then waits"}, \
    {"tcp", ORR_FIELD(TfaWebHost, variants), .value = "newreno", .family = "tcp", .doc = NO_BEARING}, \
    {"rto_initial", ORR_FIELD(TfaWebHost, rto_initial), "s", "1s", "(0, inf)", NO_BEARING}, \
    {"rto_min", ORR_FIELD(TfaWebHost, rto_min), "s", "200ms", "(0, inf)", NO_BEARING}, \
    {"sack", ORR_FIELD(TfaWebHost, sack), .value = "false", .doc = NO_BEARING}, \
    {"limited_transmit", ORR_FIELD(TfaWebHost, limited_transmit), .value = "false", .doc = NO_BEARING}
/* clang-format on */

#endif
