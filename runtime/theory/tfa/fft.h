/* The fast Fourier transform. */
#ifndef THEORY_TFA_FFT_H
#define THEORY_TFA_FFT_H

#include <complex.h>
#include <stddef.h>

/* The least power of two that is not below `count`. */
size_t fft_size(size_t count);
/* In place, for a power of two: X[k] = sum over n of x[n] exp(-2 pi i k n / size). */
void fft_forward(double complex *values, size_t size);
/* Undoes fft_forward(). */
void fft_inverse(double complex *values, size_t size);

#endif
