/* What the wiring shows, before the run, of where a sender's packets end up. For use in `after_setup`.
 * It looks only through blocks that pass every particle on as it is, and says nothing where it cannot be sure. */
#ifndef NET_FORESIGHT_H
#define NET_FORESIGHT_H

#include <orrery/star.h>
#include <orrery/wiring.h>

/* The first star on a particle's way that does more than hold it for a while. */
typedef struct {
    const OrrBlock *block; /* NULL if that is not known */
    uint32_t address;      /* 0 if it has none */
    enum { STOP_OTHER, STOP_ROUTER, STOP_ADAPTIVE_ROUTER, STOP_CLIENTS, STOP_SERVERS, STOP_REASSEMBLER } kind;
    OrrList peers; /* of clients */
} NextStop;

typedef struct {
    NextStop first; /* after the sender */
    uint32_t destination;
    bool is_for_servers;
} Journey;

NextStop next_stop(void *star, const OrrBlock *sender);

/* Warns if a router will lose the journey's particles, and fails if they reach a star that must refuse them. The
 * messages point at `param`. Gives the star that takes them. */
NextStop check_journey(void *star, const char *param, Journey journey);
/* The same for the jobs of each Source whose first stop is this router. */
void check_sources_of(void *router);

typedef struct Foresight Foresight;
const Foresight *foresight_of(void *star);
/* For a router in mid-run: whether check_journey() has warned of it already. */
bool foresaw_loss(const Foresight *foresight, uint32_t node, uint32_t destination);
void warn_of_no_route(void *star, const char *param, uint32_t node, uint32_t destination, bool is_for_servers);

enum { MOST_ROUTE_WARNINGS = 3 }; /* for each router */

#endif
