/* A circuit as a list of the network's links. */
#ifndef METHODS_TFA_CIRCUIT_H
#define METHODS_TFA_CIRCUIT_H

#include <orrery/network.h>

typedef struct {
    uint32_t links[ORR_CIRCUIT_LINKS];
    size_t count;
} CircuitPath;

/* The circuit of a particle, from its source. */
CircuitPath circuit_path(const OrrNetwork *network, OrrParticle *particle);
void circuit_set(const OrrNetwork *network, OrrParticle *particle, const CircuitPath *path);
/* Makes the circuit lead back, before the addresses are swapped. Does nothing to a particle without one. */
void circuit_reverse(const OrrNetwork *network, OrrParticle *particle);

#endif
