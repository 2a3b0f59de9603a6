/* Discriminatory processor sharing at one server with exponential service (Fayolle, Mitrani and Iasnogorodski). With
 * c[k][j] = rate[j] g[j] / (g[j] / mean[j] + g[k] / mean[k]) for the weights g, the mean sojourns T solve
 * T[k] - sum over j of c[k][j] (T[k] + T[j]) = mean[k]. */
#include "station_model.h"

#include "math/linear_system.h"

#include <math.h>

void weights_apply(Scratch *scratch, const StationModel *model, StationAnswer *answer)
{
    answer->wait_probability = NAN;
    if (answer->accuracy == ORR_UNSTABLE) {
        answer->has_rough_rates = true;
        return;
    }
    size_t count = model->demand_count;
    double *matrix = scratch_numbers(scratch, count * count), *sojourns = scratch_numbers(scratch, count);
    for (size_t k = 0; k < count; k++) {
        const StationDemand *own = &model->demands[k];
        sojourns[k] = own->service.mean;
        matrix[k * count + k] = 1;
        for (size_t j = 0; j < count; j++) {
            const StationDemand *other = &model->demands[j];
            double term =
                other->rate * other->weight / (other->weight / other->service.mean + own->weight / own->service.mean);
            matrix[k * count + k] -= term;
            matrix[k * count + j] -= term;
        }
    }
    bool is_solved = linear_system_solve(matrix, count, sojourns, 1);
    for (size_t k = 0; k < count; k++)
        answer->fates[k].wait = answer->fates[k].queue_time =
            is_solved ? fmax(sojourns[k] - model->demands[k].service.mean, 0) : INFINITY;
    bool is_exact = model->arrivals.shape == ORR_POISSON;
    answer->accuracy = is_exact ? ORR_EXACT : ORR_APPROXIMATE;
    answer->method = is_exact ? "discriminatory processor sharing (Fayolle, Mitrani and Iasnogorodski)"
                              : "discriminatory processor sharing, as if arrivals were Poisson";
}
