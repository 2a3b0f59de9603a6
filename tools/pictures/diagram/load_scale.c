#include "load_scale.h"

const LoadBand load_bands[LOAD_BANDS] = {
    {0, "under 25%", "#e9c665", "#1f2933", 1.6}, {0.25, "25–50%", "#f0944d", "#1f2933", 2.6},
    {0.5, "50–70%", "#d24f58", "#ffffff", 3.8},  {0.7, "70–90%", "#8e2878", "#ffffff", 5.2},
    {0.9, "90% up", "#2e0e5e", "#ffffff", 7},
};

const LoadBand *load_band(double utilization)
{
    const LoadBand *band = &load_bands[LOAD_BANDS - 1];
    /* The bands go by the whole percentage that is printed beside them. */
    while (band > load_bands && !(utilization >= band->from - 0.005))
        band--;
    return band;
}
