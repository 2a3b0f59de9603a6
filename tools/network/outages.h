/* The things that can fail at once: a link, a member of parallel links, a node, or a group that shares a risk. */
#ifndef NETWORK_OUTAGES_H
#define NETWORK_OUTAGES_H

#include "model/model.h"
#include "network/network.h"

#define WHOLE_LINK SIZE_MAX

typedef struct {
    size_t link;   /* its arcs are 2 link and 2 link + 1 */
    size_t member; /* from 0, or WHOLE_LINK */
} LinkPart;

typedef struct {
    const char *name;       /* "A:B", "A:B member 1", "node A" or "group duct"; NULL for the intact network */
    VECTOR(LinkPart) parts; /* no two are the same; they include the links of its nodes */
    VECTOR(uint32_t) nodes;
} FailureCase;
typedef VECTOR(FailureCase) Outages;

typedef struct {
    bool links, members, nodes;
    const char *groups; /* the path of a table, or NULL */
} OutageKinds;

/* The intact network comes first. False after an error in the groups. */
bool outages_list(Outages *outages, const Network *network, OutageKinds kinds);
void outage_add_part(FailureCase *outage, const Network *network, LinkPart part);
void outage_add_node(FailureCase *outage, const Network *network, uint32_t node);
/* Of the direction that has more; 0 unless the link was merged from parallel ones. */
size_t member_count(const Network *network, size_t link);

/* Fills in, by arc, the share of its rate that is left: 0 if the outage takes it down. */
void outage_shares(const FailureCase *outage, const Network *network, double *shares);
/* The options that load the network as it is during the outage. */
LoadOptions outage_options(const FailureCase *outage, const Network *network, LoadOptions options);
/* Adds to the options what gives an arc another rate. Their list of sets must be their own. */
void set_arc_rate(LoadOptions *options, const Network *network, size_t arc, double rate);

#endif
