/* The state of a running wavelet transform, which the Hurst estimator reads. */
#ifndef MATH_WAVELETS_H
#define MATH_WAVELETS_H

#include "math/hurst.h"

enum { WAVELET_TAPS = 6, WAVELET_OCTAVES = 62 };

typedef struct {
    double recent[WAVELET_TAPS]; /* its input, which is the octave below's approximation */
    unsigned held;
    uint64_t details;
    double detail_energy, approximation_energy; /* sums of squares */
} Octave;

struct Wavelets {
    Octave octaves[WAVELET_OCTAVES]; /* octave j is at j - 1 */
};

#endif
