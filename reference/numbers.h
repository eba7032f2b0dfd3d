/* Arrays of MPFR and MPC numbers, and their rough sizes. */
#ifndef REFERENCE_NUMBERS_H
#define REFERENCE_NUMBERS_H

#include <complex.h>
#include <mpc.h>
#include <stddef.h>

/* Filled with zeros. */
mpfr_t *reals_create(size_t count, mpfr_prec_t precision);
mpc_t *complexes_create(size_t count, mpfr_prec_t precision);
void reals_free(mpfr_t *array, size_t count);
void complexes_free(mpc_t *array, size_t count);

/* Magnitudes for decisions. A nonzero number never has size 0. */
long double real_size(mpfr_srcptr x);
long double complex_size(mpc_srcptr z);

/* sum += z x */
void add_scaled(mpc_ptr sum, mpc_srcptr z, mpfr_srcptr x);

#endif
