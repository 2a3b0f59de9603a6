/* Small things that several logic stars need. */
#ifndef LOGIC_COMMON_H
#define LOGIC_COMMON_H

#include "audit/audit.h"

static inline void require_outputs(const void *star, const OrrBus *out)
{
    if (out->count == 0)
        orr_fail_as(star, "bad-wire", NULL, "no output is wired; connect out[0], out[1] and so on");
}

#endif
