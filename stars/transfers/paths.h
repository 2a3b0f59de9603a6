/* The lines between hosts, and how fast a transfer could be if it had them to itself. */
#ifndef TRANSFERS_PATHS_H
#define TRANSFERS_PATHS_H

#include "transfers.h"

/* In setup. */
const struct TransferPaths *paths_find(const TransferNetwork *network);
/* In bit/s: the host's own line, or else all that leave its router. NaN if one of those has no fixed rate. */
double paths_line_rate(const TransferNetwork *network, uint32_t host);
/* Seconds from the SYN to the last byte, if no window held the data back. NaN if the transfer is endless, there is no
 * route, or a line on it has no fixed rate. */
double paths_least_time(const TransferNetwork *network, const Transfer *transfer, const TcpConfig *config);

#endif
