/* Reads a table of shared-risk groups: links and nodes that fail together. doc/what-if.md gives its forms. */
#ifndef NETWORK_RISK_GROUPS_H
#define NETWORK_RISK_GROUPS_H

#include "network/outages.h"

/* Adds an outage for each group. False after an error. */
bool risk_groups_read(Outages *outages, const Network *network, const char *path);

#endif
