/* Arrays of MPFR and MPC numbers, and their rough sizes. */
#ifndef REFERENCE_NUMBERS_H
#define REFERENCE_NUMBERS_H

#include <complex.h>
#include <mpc.h>
#include <stddef.h>

#include "formula/formula_ball.h"

/* Lets this thread's numbers range over 2^(+-2^62), and not only MPFR's default 2^(+-2^30). */
void use_widest_exponents(void);

/* Filled with zeros. */
mpfr_t *reals_create(size_t count, mpfr_prec_t precision);
mpc_t *complexes_create(size_t count, mpfr_prec_t precision);
void reals_free(mpfr_t *array, size_t count);
void complexes_free(mpc_t *array, size_t count);

/* Magnitudes for decisions. That of NaN is infinite. */
log2_size real_size(mpfr_srcptr x);
log2_size complex_size(mpc_srcptr z);

/* These two choose out's precision: enough for x; and enough to keep `bits` bits of the offset in
 * x + offset, however small it is. `out` must not be an operand. */
void set_exactly(mpfr_ptr out, const arf_t x);
void add_offset(mpfr_ptr out, mpfr_srcptr x, mpfr_srcptr offset, mpfr_prec_t bits);

/* The real part of a constant formula, to the precision of `out` however it cancels. */
void set_to_constant(const formula *expression, mpfr_ptr out);

/* The ball's midpoint. False if that is beyond MPFR's range. */
bool set_to_midpoint(mpc_ptr out, const acb_t ball);

/* The share of an interval's mass that the rounding of its ends to POINT_BITS may move. */
log2_size rounding_of_ends(const arf_t a, const arf_t b);

/* sum += z x */
void add_scaled(mpc_ptr sum, mpc_srcptr z, mpfr_srcptr x);

#endif
