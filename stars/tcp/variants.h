/* The built-in modules of congestion control. */
#ifndef TCP_VARIANTS_H
#define TCP_VARIANTS_H

#include <orrery/congestion.h>
#include <orrery/descriptor.h>

typedef struct {
    double c, beta;
    bool fast_convergence;
} Cubic;

typedef struct {
    double g, initial_alpha;
} Dctcp;

typedef struct {
    double window_gain, probe_interval, probe_time;
    OrrRandom first_phase;
} Bbr;

extern const OrrModuleClass tahoe_variant, reno_variant, newreno_variant, cubic_variant, dctcp_variant, bbr_variant;

/* A module's operations, with zero for those that came after it was compiled. */
OrrCongestionControl tcp_control_of(const OrrModule *variant);
/* For the methods that work by the page model: refuses a module that owns the window. */
void tcp_require_slow_start(void *star, OrrModules variants);

/* RFC 5681, 3.1. */
void reno_grow(void *module, OrrCongestion *sender, double acked, double now);

#endif
