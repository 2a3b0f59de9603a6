/* Blackman and Vigna's xoshiro256++, keyed through SplitMix64's mixing function. */
#include "math/random.h"

#include "math/ziggurat.h"

#include <math.h>

static uint64_t mix(uint64_t bits)
{
    bits += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

Stream stream_create(uint64_t seed, uint64_t replication, uint64_t purpose)
{
    /* Each step can be undone, so different keys give different states; after two rounds every word depends on the
     * whole key. */
    Stream stream = {{seed, replication, purpose, 0}};
    for (unsigned i = 0; i < 8; i++)
        stream.state[i % 4] = mix(stream.state[i % 4] ^ mix(stream.state[(i + 3) % 4] + i));
    return stream;
}

void stream_diverge(Stream *stream, uint64_t key)
{
    key = mix(key);
    for (unsigned i = 0; i < 4; i++)
        stream->state[i] = mix(stream->state[i] ^ key);
}

static uint64_t rotate(uint64_t bits, int by)
{
    return (bits << by) | (bits >> (64 - by));
}

uint64_t stream_bits(Stream *stream)
{
    uint64_t *state = stream->state;
    uint64_t result = rotate(state[0] + state[3], 23) + state[0];
    uint64_t shifted = state[1] << 17;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 45);
    return result;
}

/* Uses the upper 52 bits, which leaves the lowest to pick a layer and a sign. */
static double fraction(uint64_t bits)
{
    return (double)(int64_t)((bits >> 11) | 1) * 0x1p-53;
}

double stream_uniform(Stream *stream)
{
    return fraction(stream_bits(stream));
}

/* The rare draws that fall outside a layer's rectangle. Kept apart, so that the rest cost a few instructions. */
__attribute__((noinline)) static double exponential_at_edge(Stream *stream, const double *edge, double x)
{
    if (edge == ziggurat_exponential)
        return edge[1] - log(stream_uniform(stream));
    double bottom = exp(-edge[0]), top = exp(-edge[1]);
    return bottom + stream_uniform(stream) * (top - bottom) < exp(-x) ? x : stream_exponential(stream);
}

double stream_exponential(Stream *stream)
{
    uint64_t bits = stream_bits(stream);
    const double *edge = &ziggurat_exponential[bits % ZIGGURAT_LAYERS];
    double x = fraction(bits) * edge[0];
    return x < edge[1] ? x : exponential_at_edge(stream, edge, x);
}

/* Marsaglia (1964). */
static double normal_beyond(Stream *stream, double start)
{
    for (;;) {
        double x = stream_exponential(stream) / start;
        if (2 * stream_exponential(stream) > x * x)
            return start + x;
    }
}

double stream_normal(Stream *stream)
{
    for (;;) {
        uint64_t bits = stream_bits(stream);
        const double *edge = &ziggurat_normal[bits % ZIGGURAT_LAYERS];
        double sign = 1 - 2 * (double)(bits / ZIGGURAT_LAYERS % 2);
        double x = fraction(bits) * edge[0];
        if (x < edge[1])
            return sign * x;
        if (edge == ziggurat_normal)
            return sign * normal_beyond(stream, edge[1]);
        double bottom = exp(-edge[0] * edge[0] / 2), top = exp(-edge[1] * edge[1] / 2);
        if (bottom + stream_uniform(stream) * (top - bottom) < exp(-x * x / 2))
            return sign * x;
    }
}
