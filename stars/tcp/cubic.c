/* CUBIC, RFC 9438: the window follows a cubic in the time since the last loss, and never trails Reno's. */
#include "variants.h"

#include <math.h>

/* Windows are in segments here, as in the RFC. */
typedef struct {
    double plateau;     /* W_max; 0 lets the next epoch begin on its plateau */
    double before_loss; /* cwnd_prior */
    double reno_window; /* W_est */
    double plateau_at;  /* t_epoch + K */
    bool in_epoch;
} CubicCurve;

static double curve_at(const Cubic *cubic, const CubicCurve *curve, double time)
{
    double offset = time - curve->plateau_at;
    return cubic->c * offset * offset * offset + curve->plateau;
}

static void begin_epoch(const Cubic *cubic, CubicCurve *curve, double window, double now)
{
    if (curve->plateau == 0) /* 4.8 and 4.10 */
        curve->plateau = window;
    curve->plateau_at = now + cbrt((curve->plateau - window) / cubic->c);
    curve->reno_window = window;
    curve->in_epoch = true;
}

static void grow(void *module, OrrCongestion *sender, double acked, double now)
{
    const Cubic *cubic = module;
    CubicCurve *curve = sender->state;
    if (sender->window < sender->threshold) {
        curve->in_epoch = false;
        orr_slow_start(sender, acked);
        return;
    }
    double window = sender->window / sender->mss;
    /* An ACK that ends a repair covers far more than has just left the network. */
    double share = fmin(acked, 2 * sender->mss) / sender->window;
    if (!curve->in_epoch)
        begin_epoch(cubic, curve, window, now);

    double alpha = curve->reno_window < curve->before_loss ? 3 * (1 - cubic->beta) / (1 + cubic->beta) : 1; /* 4.3 */
    curve->reno_window += alpha * share;
    if (curve_at(cubic, curve, now) < curve->reno_window) {
        sender->window = fmax(window, curve->reno_window) * sender->mss;
    } else { /* 4.2, 4.4 and 4.5 */
        double target = fmin(fmax(curve_at(cubic, curve, now + sender->smoothed_rtt), window), 1.5 * window);
        sender->window += (target - window) * share * sender->mss;
    }
}

/* 4.6 to 4.8. */
static double reduce(void *module, OrrCongestion *sender, OrrCongestionSignal signal, double flight)
{
    const Cubic *cubic = module;
    CubicCurve *curve = sender->state;
    double window = sender->window / sender->mss;
    if (signal == ORR_SIGNAL_TIMEOUT)
        curve->plateau = 0;
    else if (cubic->fast_convergence && window < curve->plateau)
        curve->plateau = window * (1 + cubic->beta) / 2;
    else
        curve->plateau = window;
    curve->before_loss = window;
    curve->in_epoch = false;
    return flight * cubic->beta;
}

const OrrModuleClass cubic_variant = {
    .family = ORR_CONGESTION_FAMILY,
    .name = "cubic",
    .doc = "Grows the window as a cubic in time, for long and fast paths (RFC 9438).",
    .size = sizeof(Cubic),
    .params = ORR_PARAMS({"c", ORR_FIELD(Cubic, c), .value = "0.4", .range = "(0, inf)",
                          .doc = "The curve's steepness, in segments per second cubed"},
                         {"beta", ORR_FIELD(Cubic, beta), .value = "0.7", .range = "(0, 1)",
                          .doc = "The share of the window kept at a loss"},
                         {"fast_convergence", ORR_FIELD(Cubic, fast_convergence), .value = "true",
                          .doc = "Aims lower while losses come at ever smaller windows, to make room for new flows"}),
    .operations = &(const OrrCongestionControl){.size = sizeof(OrrCongestionControl),
                                                .state_size = sizeof(CubicCurve),
                                                .recovery = ORR_RECOVER_ALL,
                                                .grow = grow,
                                                .reduce = reduce},
};
