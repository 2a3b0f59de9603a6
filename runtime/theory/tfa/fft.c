/* Cooley and Tukey's radix-2 transform. */
#include "theory/tfa/fft.h"

#include <math.h>

size_t fft_size(size_t count)
{
    size_t size = 1;
    while (size < count)
        size *= 2;
    return size;
}

static void reverse_bits(double complex *values, size_t size)
{
    for (size_t i = 1, mirror = 0; i < size; i++) {
        size_t bit = size / 2;
        for (; mirror & bit; bit /= 2)
            mirror ^= bit;
        mirror |= bit;
        if (i < mirror) {
            double complex held = values[i];
            values[i] = values[mirror];
            values[mirror] = held;
        }
    }
}

static void transform(double complex *values, size_t size, double sign)
{
    reverse_bits(values, size);
    for (size_t half = 1; half < size; half *= 2) {
        for (size_t k = 0; k < half; k++) {
            double angle = sign * M_PI * (double)k / (double)half;
            double complex root = cos(angle) + sin(angle) * I;
            for (size_t i = k; i < size; i += 2 * half) {
                double complex turned = root * values[i + half];
                values[i + half] = values[i] - turned;
                values[i] += turned;
            }
        }
    }
}

void fft_forward(double complex *values, size_t size)
{
    transform(values, size, -1);
}

void fft_inverse(double complex *values, size_t size)
{
    transform(values, size, 1);
    for (size_t i = 0; i < size; i++)
        values[i] /= (double)size;
}
