/* Random typed integrals of every kind that `auto` claims to handle. */
#ifndef TESTS_RANDOM_INTEGRAL_H
#define TESTS_RANDOM_INTEGRAL_H

#include "problem/integral.h"
#include "tests/support/random.h"

enum { TEXT_SIZE = 4000 };

typedef struct {
    char f[TEXT_SIZE], g[TEXT_SIZE], w[TEXT_SIZE], from[TEXT_SIZE], to[TEXT_SIZE];
    char log[TEXT_SIZE], power[TEXT_SIZE];
    char antiderivative[TEXT_SIZE]; /* of the whole integrand, or empty */
    bool hides; /* a peak, or a cancellation, that no sampling in doubles could be sure to see */
} random_integral;

/* From a list of shapes, easy and hard, with every kind of factor and interval. */
void random_integral_make(random_integral *out, uint64_t seed);

/* An everyday amplitude and phase, with w from 10 to 1e6: the kind of data/ordinary.csv. */
void random_ordinary_make(random_integral *out, uint64_t seed);

/* A phase that one panel holds, monotone or with one stationary point: for the Gauss and the
 * asymptotic forms. The amplitude may vanish there to a high order. */
void random_saddle_make(random_integral *out, uint64_t seed);

#endif
