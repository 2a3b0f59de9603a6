/* The TCP parameters that the stand-ins for both pools take. TFA loses nothing, so those for repair have no bearing. */
#ifndef TFA_WEB_H
#define TFA_WEB_H

#include "tcp/variants.h"
#include "theory/tcp/server_model.h"

#include <orrery/tfa.h>
#include <orrery/wiring.h>

/* A star's first member. */
typedef struct {
    OrrOutput out;
    OrrSymbol address;
    double mss, window, initial_window, ack_delay, jitter;
    bool delayed_ack, byte_counting;
    OrrModules variants;
    double objects;            /* of clients: in a mean page */
    const OrrTfaMix *page_mix; /* and the mix of their pages, as against their endless transfers */
    RequestPath request_path;  /* of servers with several cores; otherwise zero */
} TfaWebHost;

typedef struct {
    const TfaWebHost **servers, **clients; /* by address */
    bool has_warned;
} WebDirectory;

/* In the setup of a TfaWebHost. The run has one. */
static inline WebDirectory *web_directory(void *star)
{
    tcp_require_slow_start(star, ((const TfaWebHost *)star)->variants);
    WebDirectory *directory = orr_assembly(star, "tfa web servers", sizeof *directory, NULL);
    if (!directory->servers) {
        directory->servers = orr_alloc(star, orr_symbol_count(star, "address"), sizeof(TfaWebHost *));
        directory->clients = orr_alloc(star, orr_symbol_count(star, "address"), sizeof(TfaWebHost *));
    }
    return directory;
}

/* clang-format off */
#define WEB_HOST_BINDINGS \
    {"address", ORR_FIELD(TfaWebHost, address)}, \
    {"mss", ORR_FIELD(TfaWebHost, mss)}, \
    {"window", ORR_FIELD(TfaWebHost, window), .range = "[1, inf)"}, \
    {"initial_window", ORR_FIELD(TfaWebHost, initial_window), .range = "[1, inf)"}, \
    {"delayed_ack", ORR_FIELD(TfaWebHost, delayed_ack)}, \
    {"ack_delay", ORR_FIELD(TfaWebHost, ack_delay), .range = "(0, inf)"}, \
    {"byte_counting", ORR_FIELD(TfaWebHost, byte_counting)}, \
    {"jitter", ORR_FIELD(TfaWebHost, jitter)}, \
    {"tcp", ORR_FIELD(TfaWebHost, variants), .note = "has no bearing on the answer, but one without slow start is refused"}, \
    ORR_IRRELEVANT("hystart"), \
    ORR_IRRELEVANT("prr"), \
    ORR_IRRELEVANT("rack"), \
    ORR_IRRELEVANT("rto_initial", .range = "(0, inf)"), \
    ORR_IRRELEVANT("rto_min", .range = "(0, inf)"), \
    ORR_IRRELEVANT("sack"), \
    ORR_IRRELEVANT("limited_transmit")
/* clang-format on */

#endif
