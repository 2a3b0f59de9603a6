/* A network and its traffic, as the generator makes it and as the what-if commands read it back. */
#ifndef NETWORK_NETWORK_H
#define NETWORK_NETWORK_H

#include "base/diagnostics.h"
#include "base/map.h"

#include "net/framing.h"
#include <stdint.h>

enum { LIMIT_NETWORK_NODES = 2000, LIMIT_NETWORK_LINKS = 100000, LIMIT_NETWORK_CLIENTS = 50000000 };

/* Flows of fewer clients are too coarse and too noisy to be held to a limit of error. */
enum { FEWEST_CLIENTS_TO_JUDGE = 10 };

/* Throughout, NaN stands for a number that is not given. */
typedef struct {
    const char *name;
    double x, y;
    double servers, lan_rate;
    Place place;
    size_t position; /* in its file's list, from 1, where demands name nodes so; else 0 */
    bool is_switch;  /* invented traffic leaves it out */
} Node;

/* One direction of a link: the port of `from` that sends to `to`. */
typedef struct {
    uint32_t from, to;
    double rate, delay, buffer, cost;
    OrrFraming framing;
    bool down;
    bool is_absent; /* the way back of a one-way link: it counts as down, and the model has no port for it */
    Place place;
    VECTOR(double) members; /* if it was merged from parallel lines: their rates, or numbers in that proportion */
} Arc;

/* What goes from one node to another. The clients are at the receiver. */
typedef struct {
    double target; /* IP bit/s */
    double clients, bulk;
} MatrixFlow;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const char *path; /* the file that it came from */
    Node *nodes;      /* in strcmp order of name, as routers number them */
    size_t node_count;
    Map node_names;
    Arc *arcs; /* the two directions of link k are 2k and 2k + 1 */
    size_t arc_count;
    MatrixFlow *flows; /* by flow_index() */
} Network;

static inline size_t flow_index(const Network *network, size_t from, size_t to)
{
    return from * network->node_count + to;
}

static inline size_t reverse_flow(const Network *network, size_t flow)
{
    return flow_index(network, flow % network->node_count, flow / network->node_count);
}

static inline size_t flow_count(const Network *network)
{
    return network->node_count * network->node_count;
}

static inline bool flow_is_used(const MatrixFlow *flow)
{
    return flow->target > 0 || flow->clients > 0 || flow->bulk > 0;
}

/* What stands second in the pair of a one-way link. */
Arc absent_reverse(Arc arc);
/* Puts the nodes in order, indexes them by name, and gives the network an empty matrix. */
void network_set_nodes(Network *network, Node *nodes, size_t count);
/* Letter case counts only where it tells nodes apart. An unknown name is reported at `place`. */
bool network_find_node(const Network *network, const char *name, Place place, uint32_t *index);
/* "A:B" */
const char *pair_label(const Network *network, size_t from, size_t to);
const char *arc_label(const Network *network, size_t arc);
const char *flow_label(const Network *network, size_t flow);
double total_clients(const Network *network);
/* The place of the first of the largest numbers. */
size_t largest_index(const double *values, size_t count);
/* The places of the numbers from the largest down; equal ones keep their order. */
size_t *descending_order(Arena *arena, const double *values, size_t count);

/* Cases of one kind, for one message that names the first few. Start with it zeroed. */
typedef struct {
    size_t count;
    const char *examples[4];
    Place place; /* of the first */
} Cases;

void cases_add(Cases *cases, Place place, const char *name);
void cases_add_flow(Cases *cases, const Network *network, Place place, size_t flow);
/* "A, B, C, D and 7 more" */
const char *cases_text(Arena *arena, const Cases *cases);
/* Warns "`what` (2): A, B", unless there are none. */
void cases_warn(Diagnostics *diagnostics, const Cases *cases, const char *what);

#endif
