/* Random whole integrands: products of waves and singular factors. */
#ifndef TESTS_RANDOM_WRITTEN_H
#define TESTS_RANDOM_WRITTEN_H

#include "tests/support/random_integral.h"

/* f is the whole integrand. |w| is below 50 for an odd seed, and from 100 to 1e8 for an even one.
 */
void random_written_make(random_integral *out, uint64_t seed);

#endif
