/* Mallat's pyramid with Daubechies' wavelet of three vanishing moments, one sample at a time and with no padding. */
#include "math/wavelets.h"

#include <string.h>

static const double low_pass[WAVELET_TAPS] = {0.33267055295008263,  0.8068915093110925,   0.45987750211849154,
                                              -0.13501102001025458, -0.08544127388202666, 0.03522629188570953};

size_t wavelets_size(void)
{
    return sizeof(Wavelets);
}

/* Filters a full octave, moves it on by two samples, and gives the approximation. */
static double filter(Octave *octave)
{
    double approximation = 0;
    double detail = 0;
    for (unsigned tap = 0; tap < WAVELET_TAPS; tap++) {
        approximation += low_pass[tap] * octave->recent[tap];
        detail += (tap % 2 ? -1 : 1) * low_pass[WAVELET_TAPS - 1 - tap] * octave->recent[tap];
    }
    octave->details++;
    octave->detail_energy += detail * detail;
    octave->approximation_energy += approximation * approximation;
    octave->held -= 2;
    memmove(octave->recent, octave->recent + 2, (WAVELET_TAPS - 2) * sizeof(double));
    return approximation;
}

static void add_at(Wavelets *wavelets, unsigned level, double sample)
{
    for (; level < WAVELET_OCTAVES; level++) {
        Octave *octave = &wavelets->octaves[level];
        octave->recent[octave->held++] = sample;
        if (octave->held < WAVELET_TAPS)
            return;
        sample = filter(octave);
    }
}

void wavelets_add(Wavelets *wavelets, double sample)
{
    add_at(wavelets, 0, sample);
}

/* Once an octave holds nothing but zeros, each further pair gives a zero detail and a zero for the next octave. */
void wavelets_add_zeros(Wavelets *wavelets, uint64_t count)
{
    for (unsigned level = 0; level < WAVELET_OCTAVES && count > 0; level++) {
        for (unsigned added = 0; count > 0 && (added < WAVELET_TAPS || count % 2 == 1); added++, count--)
            add_at(wavelets, level, 0);
        count /= 2;
        wavelets->octaves[level].details += count;
    }
}
