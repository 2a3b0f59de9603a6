/* The weights of the states are summed as they come, and scaled down whenever one passes 1. They are kept as
 * logarithms, as a stretch of high speeds may take them below the least double before low ones bring them back. */
#include "speeds.h"

typedef struct {
    double open, delayed; /* the states with room; those of them with every server busy */
    double busy, waiting;
} StateSums;

static void add_states(StateSums *sums, double weight, double jobs, double servers, bool has_room)
{
    sums->open += has_room ? weight : 0;
    sums->delayed += has_room && jobs >= servers ? weight : 0;
    sums->busy += weight * fmin(jobs, servers);
    sums->waiting += weight * fmax(jobs - servers, 0);
}

SpeedAnswer speeds_solve(OrrList speeds, double servers, double buffer, double load)
{
    size_t last = isinf(buffer) ? steady_from(speeds, servers) : (size_t)(servers + buffer);
    StateSums sums = {1};
    double log_weight = 0, ratio = 0;
    for (size_t jobs = 1; jobs <= last; jobs++) {
        ratio = load / work_rate_with(speeds, servers, jobs);
        log_weight += log(ratio);
        if (log_weight > 0) {
            double scale = exp(-log_weight);
            sums = (StateSums){sums.open * scale, sums.delayed * scale, sums.busy * scale, sums.waiting * scale};
            log_weight = 0;
        }
        add_states(&sums, exp(log_weight), (double)jobs, servers, jobs < last || isinf(buffer));
    }
    double tail = isinf(buffer) ? exp(log_weight) * ratio / (1 - ratio) : 0;
    if (isinf(buffer)) /* it is geometric, and stands at its mean */
        add_states(&sums, tail, (double)last + 1 / (1 - ratio), servers, true);
    double full = isinf(buffer) ? 0 : exp(log_weight), total = sums.open + full;
    return (SpeedAnswer){full / total, sums.delayed / sums.open, sums.busy / total, sums.waiting / total, tail / total};
}
