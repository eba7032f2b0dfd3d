/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} rng;

static inline double uniform(rng *r, double low, double high) {
    uint64_t z = r->state += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
    return low + (high - low) * (double)((z ^ (z >> 31U)) >> 11U) * 0x1p-53;
}

static inline size_t pick(rng *r, size_t count) {
    return (size_t)uniform(r, 0, (double)count);
}

/* Between 10^low and 10^high. */
static inline double magnitude(rng *r, double low, double high) {
    return pow(10, uniform(r, low, high));
}

#endif
