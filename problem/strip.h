/* Proves a formula analytic, and not much larger, in a strip about an interval. */
#ifndef PROBLEM_STRIP_H
#define PROBLEM_STRIP_H

#include "problem/approximation.h"

typedef struct {
    bool holds;
    log2_size bound;     /* on the interval */
    log2_size deviation; /* there, from the function that is analytic */
} strip_bound;

/* `size` is that of a sample on the interval. A deviation up to `allowed` is fine. */
strip_bound bound_on_strip(approximator *self, const arf_t low, const arf_t high, log2_size height,
                           log2_size size, log2_size allowed, slong precision);

#endif
