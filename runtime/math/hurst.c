/* Abry and Veitch's estimator: a weighted line through the log-scale diagram (Below, appendix A). */
#include "math/special.h"
#include "math/wavelets.h"

#include <math.h>

#define LN_2 0.6931471805599453
#define Z_95 1.96
#define SIGNIFICANCE 0.05
/* A line and one degree of freedom to test it with. */
enum { LEAST_OCTAVES = 3 };

/* digamma(x) - log(x) and trigamma(x), by recurrence up to where their asymptotic series hold (Abramowitz and Stegun,
 * 6.3.18 and 6.4.12). */
static void log_chi_square_moments(double x, double *bias, double *variance)
{
    double shifted = x;
    *bias = *variance = 0;
    while (shifted < 12) {
        *bias -= 1 / shifted;
        *variance += 1 / (shifted * shifted);
        shifted += 1;
    }
    double r = 1 / (shifted * shifted);
    *bias += log(shifted / x) - 0.5 / shifted - r * (1. / 12 - r * (1. / 120 - r * (1. / 252 - r / 240)));
    *variance += r / 2 + (1 + r * (1. / 6 - r * (1. / 30 - r * (1. / 42 - r / 30)))) / shifted;
}

static unsigned octave_count(const Wavelets *wavelets)
{
    unsigned count = 0;
    while (count < WAVELET_OCTAVES && wavelets->octaves[count].details >= 2)
        count++;
    return count;
}

LogScalePoint log_scale_point(const Wavelets *wavelets, unsigned octave)
{
    if (octave < 1 || octave > octave_count(wavelets))
        return (LogScalePoint){NAN, NAN};
    const Octave *sums = &wavelets->octaves[octave - 1];
    /* Below this, details are what rounding leaves of a constant or a smooth trend. */
    if (!(sums->detail_energy > 1e-27 * sums->approximation_energy))
        return (LogScalePoint){NAN, NAN};
    double count = (double)sums->details;
    double bias = 0;
    double variance = 0;
    log_chi_square_moments(count / 2, &bias, &variance);
    return (LogScalePoint){log2(sums->detail_energy / count) - bias / LN_2, Z_95 * sqrt(variance) / LN_2};
}

static HurstEstimate no_estimate(const char *why)
{
    return (HurstEstimate){.hurst = NAN, .ci95 = NAN, .fit = NAN, .intercept = NAN, .note = why};
}

HurstEstimate hurst_over(const Wavelets *wavelets, unsigned first_octave, unsigned last_octave)
{
    if (first_octave < 1 || last_octave > octave_count(wavelets) || last_octave < first_octave ||
        last_octave - first_octave + 1 < LEAST_OCTAVES)
        return no_estimate("too few windows or samples for three octaves");
    /* West's running weighted means, and sums of products about them. */
    double weights = 0, mean_j = 0, mean_y = 0, jj = 0, jy = 0, yy = 0;
    for (unsigned octave = first_octave; octave <= last_octave; octave++) {
        LogScalePoint point = log_scale_point(wavelets, octave);
        if (isnan(point.value))
            return no_estimate("the series does not vary at these scales");
        double weight = pow(Z_95 / point.ci95, 2);
        double dj = octave - mean_j;
        double dy = point.value - mean_y;
        weights += weight;
        mean_j += dj * weight / weights;
        mean_y += dy * weight / weights;
        jj += weight * dj * (octave - mean_j);
        jy += weight * dj * (point.value - mean_y);
        yy += weight * dy * (point.value - mean_y);
    }
    double chi_square = fmax(0, yy - jy * jy / jj);
    HurstEstimate estimate = {.hurst = (jy / jj + 1) / 2,
                              .ci95 = Z_95 / 2 / sqrt(jj),
                              .fit = gamma_upper((last_octave - first_octave - 1) / 2.0, chi_square / 2),
                              .intercept = mean_y - jy / jj * mean_j,
                              .first_octave = first_octave,
                              .last_octave = last_octave};
    if (estimate.fit <= SIGNIFICANCE) {
        estimate.ci95 = NAN;
        estimate.note = "the log-scale diagram is not straight, so there is no interval";
    }
    return estimate;
}

/* Below's rule of thumb takes the octaves from a third of the way up to the last but two. On packet traffic that is
 * not enough, as round trips shape the fine scales, so the first octave is raised until the line fits. */
HurstEstimate hurst_from_scale(const Wavelets *wavelets, double least_scale)
{
    unsigned count = octave_count(wavelets);
    unsigned last = count > 2 ? count - 2 : 0;
    unsigned first = (count + 2) / 3;
    while (first < WAVELET_OCTAVES && ldexp(2, (int)first) <= least_scale)
        first++;
    HurstEstimate best = hurst_over(wavelets, first, last);
    for (first++; best.fit <= SIGNIFICANCE && first + LEAST_OCTAVES - 1 <= last; first++) {
        HurstEstimate estimate = hurst_over(wavelets, first, last);
        if (estimate.fit > best.fit)
            best = estimate;
    }
    return best;
}

double counting_window(double mean_gap)
{
    double power = pow(10, floor(log10(mean_gap)));
    double leading = mean_gap / power * (1 - 1e-9);
    if (leading > 2)
        return power * (leading > 5 ? 10 : 5);
    return power * (leading > 1 ? 2 : 1);
}
