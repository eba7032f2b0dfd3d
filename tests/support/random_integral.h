/* Random typed integrals of every kind that `auto` claims to handle. */
#ifndef TESTS_RANDOM_INTEGRAL_H
#define TESTS_RANDOM_INTEGRAL_H

#include "formula/integral.h"
#include "tests/support/random.h"

enum { TEXT_SIZE = 400 };

typedef struct {
    char f[TEXT_SIZE], g[TEXT_SIZE], w[TEXT_SIZE], from[TEXT_SIZE], to[TEXT_SIZE];
    char log[TEXT_SIZE], power[TEXT_SIZE];
    bool needs_landmarks; /* it has a peak that no sampling of values could be sure to see */
} random_integral;

void random_integral_make(random_integral *out, uint64_t seed);

#endif
