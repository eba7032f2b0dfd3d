#ifndef REFERENCE_ANTIDERIVATIVE_H
#define REFERENCE_ANTIDERIVATIVE_H

#include "reference/rules.h"

/* p(0) for the slowly varying solution of dp/dtau + i frequency p = amplitude, both given at
 * the Lobatto points. Needs |frequency| of several times the degree. Returns an error estimate. */
log2_size slow_solution_at_zero(const rules *grid, mpc_t *amplitude, mpc_t *frequency, mpc_ptr p);

#endif
