#ifndef OQ_FCC_MOMENTS_H
#define OQ_FCC_MOMENTS_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

/* For n <= degree, integrals over [-1, 1]:
 *     plain[n] of T_n(t) exp(i k t),   logged[n] of T_n(t) log (t - alpha)^2 exp(i k t),
 * where alpha lies `below` above -1 and `above` below 1. Stable for every degree and k.
 * False if memory ran out. */
bool oq_fcc_moments(size_t degree, double k, double below, double above, double complex *plain,
                    double complex *logged);

#endif
