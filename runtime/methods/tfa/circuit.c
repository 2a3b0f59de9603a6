/* Reading, writing and reversing circuits. */
#include "methods/tfa/circuit.h"

#include <orrery/packet.h>

CircuitPath circuit_path(const OrrNetwork *network, OrrParticle *particle)
{
    const OrrCircuit *circuit = orr_circuit(particle);
    CircuitPath path = {.count = circuit->length};
    uint32_t node = particle->source;
    for (size_t i = 0; i < path.count; i++) {
        path.links[i] = orr_network_leaving(network, node).links[circuit->turns[i]];
        node = orr_network_hop(network, path.links[i])->to;
    }
    return path;
}

void circuit_set(const OrrNetwork *network, OrrParticle *particle, const CircuitPath *path)
{
    OrrCircuit *circuit = orr_circuit(particle);
    *circuit = (OrrCircuit){.length = (uint8_t)path->count};
    for (size_t i = 0; i < path->count; i++) {
        OrrNextHops leaving = orr_network_leaving(network, orr_network_hop(network, path->links[i])->from);
        while (leaving.links[circuit->turns[i]] != path->links[i])
            circuit->turns[i]++;
    }
    particle->flags |= ORR_PACKET_CIRCUIT;
}

void circuit_reverse(const OrrNetwork *network, OrrParticle *particle)
{
    if (!(particle->flags & ORR_PACKET_CIRCUIT))
        return;
    CircuitPath out = circuit_path(network, particle), back = {.count = out.count};
    for (size_t i = 0; i < out.count; i++)
        back.links[i] = orr_network_hop(network, out.links[out.count - 1 - i])->reverse;
    circuit_set(network, particle, &back);
}
