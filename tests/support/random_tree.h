/* Random integrals whose f and g are expression trees, and so have no shape that the code could be
 * looking for. */
#ifndef TESTS_RANDOM_TREE_H
#define TESTS_RANDOM_TREE_H

#include "tests/support/random_integral.h"

/* The same integral, written another way. */
typedef enum {
    AS_DRAWN,
    RESPELLED, /* each operation by a random identity */
    SHIFTED,
    SCALED,
    REFLECTED,
    LOWER_PART, /* these two add up to it */
    UPPER_PART,
    DISGUISE_COUNT
} disguise;

void random_tree_make(random_integral *out, uint64_t seed, disguise as);

/* An integrand that is the derivative of a tree times exp(i w g). It sets out->antiderivative. */
void random_derivative_make(random_integral *out, uint64_t seed);

#endif
