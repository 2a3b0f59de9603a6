/* What the descriptors of this folder share. No particle is sent under the analytic method, so orr_release() is the
 * handler of most inputs. */
#ifndef ANALYTIC_STAND_IN_H
#define ANALYTIC_STAND_IN_H

#include "methods/analytic/node_memory.h"
#include "methods/analytic/traits.h"
#include "methods/analytic/visit_sums.h"
#include "stars.h"

/* clang-format off */
#define PERCENTILE_METRICS(Struct, member, prefix, what, is_detail) \
    {prefix "_p50", ORR_FIELD(Struct, member[0]), .unit = "s", .doc = "Median " what, .detail = is_detail}, \
    {prefix "_p95", ORR_FIELD(Struct, member[1]), .unit = "s", .doc = "95th percentile of the " what, .detail = is_detail}, \
    {prefix "_p99", ORR_FIELD(Struct, member[2]), .unit = "s", .doc = "99th percentile of the " what, .detail = is_detail}

#define STANDS_IN_FOR(class_name) .methods = ORR_ANALYTIC, .implements = class_name
/* clang-format on */

#endif
