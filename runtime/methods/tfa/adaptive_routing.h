/* Lencse's adaptive routing (section 6). Each new connection takes the path that is then cheapest, at a fixed cost for
 * each switch and a cost for each connection that a line already has. */
#ifndef METHODS_TFA_ADAPTIVE_ROUTING_H
#define METHODS_TFA_ADAPTIVE_ROUTING_H

#include "methods/tfa/circuit.h"

typedef struct AdaptiveRouting AdaptiveRouting;

typedef enum { CIRCUIT_FOUND, CIRCUIT_UNREACHABLE, CIRCUIT_TOO_LONG } CircuitOutcome;

/* In setup. */
AdaptiveRouting *adaptive_routing_new(void *star, double switch_cost, double connection_cost);
/* Over links that work in both directions. Ties are broken at random. */
CircuitOutcome adaptive_routing_choose(AdaptiveRouting *routing, uint32_t from, uint32_t to, CircuitPath *path);
/* A negative count clears connections. */
void adaptive_routing_connect(AdaptiveRouting *routing, const CircuitPath *path, double count);

#endif
