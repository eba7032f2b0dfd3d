/* Real intervals, kept by their two ends. Unlike a ball, one can say that exp(x) on [1, 1000] is
 * positive, and that exp(-1 / x) on [0, 1] is bounded. */
#ifndef FORMULA_INTERVAL_H
#define FORMULA_INTERVAL_H

#include "formula/ball_step.h"

/* Either end may be infinite. */
typedef struct {
    arf_t low, high;
} interval;

void interval_init(interval *self);
void interval_clear(interval *self);

void interval_from_ball(interval *out, const arb_t ball, slong precision);
void interval_to_ball(acb_t out, const interval *range, slong precision);

static inline bool interval_contains_zero(const interval *range) {
    return arf_sgn(range->low) <= 0 && arf_sgn(range->high) >= 0;
}

/* The range of a step over real operands, at the points where it is defined. False if it may not
 * be real, or is a special function. `exponent` is the ball of b. `out` must not be an operand. */
bool interval_step(interval *out, const formula *tape, const step *now, const interval *a,
                   const interval *b, const acb_t exponent, slong precision);

#endif
