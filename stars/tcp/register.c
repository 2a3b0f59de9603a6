/* The built-in modules of congestion control. */
#include "variants.h"

void register_tcp_stars(OrrRegistry *registry)
{
    orr_register_module(registry, &tahoe_variant);
    orr_register_module(registry, &reno_variant);
    orr_register_module(registry, &newreno_variant);
    orr_register_module(registry, &cubic_variant);
    orr_register_module(registry, &dctcp_variant);
    orr_register_module(registry, &bbr_variant);
}
