/* Random streams, each made from a key. */
#ifndef MATH_RANDOM_H
#define MATH_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state[4];
    uint64_t replayed; /* the values that a replayed law has given */
} Stream;

/* `purpose` is the hash of a star's path and of what the numbers are for. */
Stream stream_create(uint64_t seed, uint64_t replication, uint64_t purpose);
/* Leaps to an unrelated place, which depends on the key and on where it stood. A replay goes on as it was. */
void stream_diverge(Stream *stream, uint64_t key);
uint64_t stream_bits(Stream *stream);
double stream_uniform(Stream *stream);     /* on (0, 1) */
double stream_exponential(Stream *stream); /* with mean 1 */
double stream_normal(Stream *stream);      /* with mean 0 and deviation 1 */

#endif
