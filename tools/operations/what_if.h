/* What the commands on generated networks share. */
#ifndef ORRERY_OPERATIONS_WHAT_IF_H
#define ORRERY_OPERATIONS_WHAT_IF_H

#include "destination.h"
#include "documents/listing.h"
#include "network/peaks.h"

extern const Option what_if_options[]; /* --set, --config, --scale, --matrix-unit, --failures */

/* The model that the first argument names, and its links' peaks over the matrices that the others name. */
typedef struct {
    LoadedNetwork loaded;
    Destination destination;
    const Peak *peaks;
    const size_t *order; /* of the arcs, the fullest first */
} WhatIf;

/* Anything but STATUS_DONE has been reported. */
Status what_if_read(Invocation *invocation, WhatIf *what_if);
/* Adds the cells of PEAK_COLUMNS. */
void list_peak(Listing *listing, const WhatIf *what_if, size_t arc);
/* clang-format off */
#define PEAK_COLUMNS {"link"}, {"rate", "bit/s"}, {"peak", "bit/s"}, {"utilization", "%"}, {"period"}, {"failure"}
/* clang-format on */

/* Reports bad usage unless the option is absent or names a unit of this dimension. */
bool check_unit_option(Invocation *invocation, const char *name, Dimension dimension);
void warn_of_endless_transfers(const Network *network);

#endif
