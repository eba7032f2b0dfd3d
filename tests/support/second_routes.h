/* High-precision values by routes that share nothing with reference/. */
#ifndef TESTS_SECOND_ROUTES_H
#define TESTS_SECOND_ROUTES_H

#include <complex.h>
#include <mpc.h>

#include "problem/integral.h"

enum { ROUTE_BITS = 256 };

/* Ein(z), by its power series or its asymptotic series. */
void exact_ein(mpc_ptr out, mpc_srcptr z);

/* A paper's integral along a contour in the upper half plane, by tanh-sinh. Needs w > 0, a rising
 * g, integer limits, a log factor at 0 if any, and no singularity below Im x = 1/2. */
void by_contour(mpc_ptr out, const integral *problem, double w);

#endif
