/* Chebyshev series on [0, 1]: sum over k <= degree of c[k] T_k(2 tau - 1). */
#ifndef OQ_CHEBYSHEV_H
#define OQ_CHEBYSHEV_H

#include <stddef.h>

/* The degree + 1 Lobatto points, ascending. */
void oq_lobatto_points(size_t degree, double *tau);

/* Coefficients of the interpolant of values[0], values[stride], ... at those points. */
void oq_chebyshev_fit(size_t degree, const double *tau, const double *values, size_t stride,
                      double *c);

/* d/dtau; fills out[0..degree], the last with 0. */
void oq_chebyshev_derivative(size_t degree, const double *c, double *out);

/* The integral from 0; fills out[0..degree + 1]. */
void oq_chebyshev_integral(size_t degree, const double *c, double *out);

double oq_chebyshev_value(size_t degree, const double *c, double tau);

/* The values at tau = 0 and 1. */
void oq_chebyshev_ends(size_t degree, const double *c, double ends[2]);

/* Returns the value at `root`. What is left, over tau - root, goes to quotient[0..degree), unless
 * that is NULL. */
double oq_chebyshev_divide(size_t degree, const double *c, double root, double *quotient);

#endif
