/* What TfaLink and TfaStation declare alike. */
#ifndef TFA_ELEMENT_PORTS_H
#define TFA_ELEMENT_PORTS_H

#include <orrery/tfa.h>

#include <math.h>

/* clang-format off */
#define ELEMENT_OUTPUTS(Star) ORR_OUTPUTS( \
    {"out", ORR_FIELD(Star, out), .delayed = true, .doc = "What it carries"}, \
    {"dropped", ORR_FIELD(Star, dropped), .optional = true, .doc = "What it drops, among simulated neighbours"})
/* clang-format on */

static inline double packet_limit(int64_t buffer)
{
    return buffer == INT64_MAX ? INFINITY : (double)buffer;
}

#endif
