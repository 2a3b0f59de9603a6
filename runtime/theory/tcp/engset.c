/* Below's equations 3.1 to 3.15. In 3.5 the squared term is a positive part, and the sum in 3.11 starts at 0. */
#include "engset.h"

#include <math.h>
#include <stdint.h>

double engset_efficiency(double buffer_bits, double link_rate, double round_trip)
{
    double buffer = round_trip > 0 ? fmin(buffer_bits / (link_rate * round_trip), 1) : 1;
    return 1 - pow(1 - (buffer + 1) / 2, 2) / (buffer + 1);
}

EngsetAnswer engset_solve(const EngsetModel *model)
{
    double congested = engset_efficiency(model->buffer_bits, model->link_rate, model->round_trip) * model->link_rate;
    double unhindered = floor(model->link_rate / model->client_rate);
    /* The sums are relative to the largest weight so far, so nothing overflows. */
    double weight = 1, total = 1, active = 0, throughput = 0, congestion = 0;
    for (int64_t count = 1; count <= (int64_t)model->clients; count++) {
        double j = (double)count, rate = j <= unhindered ? j * model->client_rate : congested;
        weight *= (model->clients - j + 1) * model->page_bits / (model->off_time * rate);
        if (weight > 1) {
            total /= weight;
            active /= weight;
            throughput /= weight;
            congestion /= weight;
            weight = 1;
        }
        total += weight;
        active += weight * j;
        throughput += weight * rate;
        congestion += j > unhindered ? weight : 0;
        if (weight < 1e-250)
            break;
    }
    double page_time = model->page_bits * active / throughput;
    return (EngsetAnswer){throughput / total / model->link_rate, active / total, page_time,
                          model->page_bits / (page_time + model->off_time), congestion / total};
}
