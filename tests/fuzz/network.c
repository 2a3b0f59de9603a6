/* The input as a topology and as demands. Its content decides the format, so the seeds decide what is fuzzed. */
#include "base/text.h"
#include "network/demands.h"
#include "network/topology.h"
#include "targets.h"

#include <sys/mman.h>
#include <unistd.h>

static bool read_network(const Import *blank)
{
    Import demands = *blank, topology = *blank;
    bool accepted = import_demands(&demands);
    Network network = {blank->arena, blank->diagnostics, blank->path};
    TopologyOptions gaps = {.link_rate = 1e6, .link_delay = 1e-3};
    if (!import_topology(&topology) || !topology_build(&network, &topology, &gaps))
        return accepted;
    Import numbered = *blank;
    numbered.network = &network;
    if (import_demands(&numbered))
        demands_gather(&network, blank->arena, numbered.demands.items, numbered.demands.count);
    demands_gather(&network, blank->arena, topology.demands.items, topology.demands.count);
    return true;
}

bool fuzz_network(const FuzzInput *input)
{
    int file = memfd_create("input", 0);
    promise(file >= 0 && write(file, input->bytes, input->size) == (ssize_t)input->size);
    bool has_units = input->size % 2;
    bool accepted = read_network(
        &(Import){input->arena, input->diagnostics, arena_format(input->arena, "/proc/self/fd/%d", file),
                  .rate = {has_units ? "Mbit/s" : NULL, "--rate-unit", DIMENSION_BIT_RATE},
                  .delay = {has_units ? "ms" : NULL, "--delay-unit", DIMENSION_TIME},
                  .demand = {"Mbit/s", "--matrix-unit", DIMENSION_BIT_RATE}, .demand_column = DEMAND_NAMES});
    close(file);
    return accepted;
}
