/* What others need to know of a module of congestion control. */
#include "variants.h"

#include <orrery/star.h>

#include <string.h>

OrrCongestionControl tcp_control_of(const OrrModule *variant)
{
    const OrrCongestionControl *given = variant->operations;
    OrrCongestionControl control = {0};
    if (given)
        memcpy(&control, given, given->size < sizeof control ? given->size : sizeof control);
    return control;
}

void tcp_require_slow_start(void *star, OrrModules variants)
{
    for (size_t i = 0; i < variants.count; i++)
        if (!tcp_control_of(&variants.items[i]).grow)
            orr_fail_as(star, "wrong-method", "tcp",
                        "this method has no formula for tcp=%s, which knows neither slow start nor the square-root "
                        "law; use simulation",
                        variants.items[i].name);
}
