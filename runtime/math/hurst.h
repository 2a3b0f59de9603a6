/* Abry and Veitch's wavelet estimator of the Hurst parameter. It takes a series of any length in fixed memory. */
#ifndef MATH_HURST_H
#define MATH_HURST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The wavelet transform of a series so far. So many zeroed bytes are that of an empty series. */
typedef struct Wavelets Wavelets;
size_t wavelets_size(void);

void wavelets_add(Wavelets *wavelets, double sample);
/* Takes time in the logarithm of `count`, so a long silence costs little. */
void wavelets_add_zeros(Wavelets *wavelets, uint64_t count);

/* A point of the log-scale diagram: log2 of the details' mean square, less its bias, at a scale of 2^octave samples.
 * Octaves count from 1. Both are NaN where the series is too short or does not vary. */
typedef struct {
    double value, ci95;
} LogScalePoint;
LogScalePoint log_scale_point(const Wavelets *wavelets, unsigned octave);

typedef struct {
    double hurst;     /* NaN if there is no estimate */
    double ci95;      /* NaN too if the test of fit rejects the line */
    double fit;       /* that test's p-value */
    double intercept; /* the line is intercept + (2 * hurst - 1) * octave */
    unsigned first_octave, last_octave;
    const char *note; /* what is wrong with the estimate, or NULL */
} HurstEstimate;

/* Fits a line over these octaves. */
HurstEstimate hurst_over(const Wavelets *wavelets, unsigned first_octave, unsigned last_octave);
/* Chooses the octaves, starting at a scale of about `least_scale` samples or more. */
HurstEstimate hurst_from_scale(const Wavelets *wavelets, double least_scale);

/* A window to count arrivals in: the least of 1, 2 or 5 times a power of ten that holds the mean gap. */
double counting_window(double mean_gap);

#endif
