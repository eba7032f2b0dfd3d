/* Functions of a transseries. */
#ifndef ENDS_SERIES_FUNCTIONS_H
#define ENDS_SERIES_FUNCTIONS_H

#include "formula/tape.h"
#include "problem/ends/transseries.h"

/* A step of a tape, and its constant exponent or order. */
typedef struct {
    const formula *tape;
    step now;
    acb_srcptr parameter;
} operation;

/* By Taylor's theorem, or as a ball if `a` has no limit. Unknown unless `a` is bounded, and the
 * operation is analytic there. */
const transseries *series_smooth(series_ring *self, const operation *of, const transseries *a);

/* Only a ball, for any bounded `a`. */
const transseries *series_enclose(series_ring *self, const operation *of, const transseries *a);

const transseries *series_exp(series_ring *self, const transseries *a);
const transseries *series_log(series_ring *self, const transseries *a);
const transseries *series_inverse(series_ring *self, const transseries *a);
const transseries *series_power(series_ring *self, const operation *of, const transseries *a);

/* ABS or SIGN, of a real `a`. */
const transseries *series_modulus(series_ring *self, opcode op, const transseries *a);

/* These two are for an operand that tends to 0. The second is agm(1, z), or its derivative. */
const transseries *series_amplitude(series_ring *self, const operation *of, const transseries *y);
const transseries *series_mean(series_ring *self, const transseries *z, bool is_slope);

/* `size` times anything of modulus at most 2^bound. */
const transseries *series_at_most(series_ring *self, log2_size bound, gauge size, bool is_real);

#endif
