/* What blocks know each other by, whatever their classes are called. A star declares its role in OrrStarClass.role, and
 * a galaxy in its attribute `role`. A role is a promise to have the parameters and ports that are named here. */
#ifndef ORRERY_ROLES_H
#define ORRERY_ROLES_H

#include <orrery/wiring.h>

#include <string.h>

/* Where a block passes on what it has dealt with, as opposed to what it drops, signals or keeps for its own node. It is
 * the output that a model means if it names none. */
#define ORR_MAIN_OUTPUT "out"

/* A node of <orrery/network.h> at the symbol `address`, with a slot of its main output for each link. One that has
 * `convergence` follows changes of the routes so many seconds late, and has failed while its `down` is set. */
#define ORR_ROLE_ROUTER "router"
/* Part of the way between routers, with the propagation time `delay`. */
#define ORR_ROLE_LINK "link"
/* Holds each particle for `time`, whose mean counts as propagation time between routers. */
#define ORR_ROLE_DELAY "delay"

/* A pair that talks as <orrery/notice.h> says: the queue's main output feeds the server, and the server's output
 * `status` feeds the queue's input `status`. The queue may have `discipline`, `preemptive` and `service`. */
#define ORR_ROLE_QUEUE "queue"
#define ORR_ROLE_SERVER "server"

/* What a list of OrrResources may name. Only <resource> has it. */
#define ORR_ROLE_RESOURCE "resource"

/* Its `users` count towards the limit for the whole model. */
#define ORR_ROLE_POPULATION "population"

/* The ends of TCP connections, each at an `address`. Clients have the symbols `peers`, the counts `clients` and `bulk`
 * for each peer or for all, and `sack`. */
#define ORR_ROLE_WEB_CLIENTS "web_clients"
#define ORR_ROLE_WEB_SERVERS "web_servers"
/* Answers terminals from its `address`, in packets of `packet_size`. */
#define ORR_ROLE_TRANSACTION_SERVER "transaction_server"

/* Has the loader read the log or capture `file` for orr_arrivals(), by whichever of the parameters of TraceSource and
 * ProfileSource it shares. With `missing` it gets the jobs' own columns too, and with `bin` rates in place of rows. */
#define ORR_ROLE_LOG_READER "log_reader"

/* Every <machine> has it, and it promises nothing. */
#define ORR_ROLE_MACHINE "machine"

static inline bool orr_has_role(const OrrBlock *block, const char *role)
{
    return strcmp(orr_block_role(block), role) == 0;
}

/* False for a machine, which may bear the name of a built-in class and do anything. */
static inline bool orr_has_class(const OrrBlock *block, const char *name)
{
    return strcmp(orr_block_class(block), name) == 0 && !orr_has_role(block, ORR_ROLE_MACHINE);
}

#endif
