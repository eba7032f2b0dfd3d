/* Arb, and magnitudes that can neither overflow nor underflow. */
#ifndef FORMULA_BALLS_H
#define FORMULA_BALLS_H

#include <math.h>
#include <stdbool.h>
#include <stdlib.h> /* FLINT 2 includes it, and FLINT 3 does not */

#include <mpfr.h> /* first, so that Arb declares its conversions */

#if __has_include(<flint/acb_poly.h>) /* FLINT 3 contains Arb */
#include <flint/acb_poly.h>
#else
#include <acb_poly.h>
#endif

/* Zeroed memory from GMP's allocator, which does not return on failure, like that of every number.
 */
void *mp_allocate(size_t bytes);
void mp_release(void *block, size_t bytes);

/* The log2 of a magnitude. It is -infinity only for an exact 0. */
typedef double log2_size;

static inline log2_size log2_sum(log2_size a, log2_size b) {
    const double most = fmax(a, b), least = fmin(a, b);
    return isfinite(most) && isfinite(least) ? most + log2(1 + exp2(least - most)) : most;
}

/* 0 times anything is 0. */
static inline log2_size log2_product(log2_size a, log2_size b) {
    return a == -INFINITY || b == -INFINITY ? -INFINITY : a + b;
}

/* The magnitude as a double, which is 0 only if the magnitude is. */
static inline double from_log2(log2_size size) {
    return size == -INFINITY ? 0 : fmax(exp2(size), 0x1p-1074);
}

log2_size log2_of_mag(const mag_t size);
log2_size log2_of_arf(const arf_t x);

/* Bounds of |z| over a ball, and of the distance from its midpoint. */
log2_size ball_upper(const acb_t z);
log2_size ball_lower(const acb_t z);
log2_size ball_radius(const acb_t z);

/* Adds a bound that was worked out in logarithms, with a margin for their rounding. */
void ball_add_error(acb_t out, log2_size error, bool is_real);

/* x as the sum of two doubles, the first of them its rounding. */
void split_arf(const arf_t x, double *high, double *low);
void join_arf(arf_t x, double high, double low);

#endif
