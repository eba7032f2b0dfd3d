/* A breakpoint is a real x at which some step of a formula is not analytic: a zero of a divisor,
 * of the argument of log, sqrt, abs or sign, and the like. */
#ifndef FORMULA_BREAKPOINT_H
#define FORMULA_BREAKPOINT_H

#include "formula/formula_ball.h"

/* Points are kept to POINT_BITS. No computation can show that 3*0.1 is 0.3 or that sin(pi) is 0,
 * so this much is assumed: points that agree to SAME_BITS are one, and what vanishes to that
 * precision vanishes. */
enum { POINT_BITS = 2048, SAME_BITS = 1900 };

/* The precision at which what vanishes at x cannot be told from 0. The ball about 0 has no width,
 * so there the rounding must stand in for it. */
static inline slong vanishing_bits(const arf_t x) {
    return arf_is_zero(x) ? SAME_BITS : POINT_BITS;
}

/* The ball of all that count as x. */
void point_to_ball(arb_t out, const arf_t x);
bool points_agree(const arf_t a, const arf_t b);

/* Makes x the double that it agrees with, if there is one. */
void point_snap(arf_t x);

/* Whether x is a breakpoint of step `index`. No earlier step may have one there. */
bool is_breakpoint(formula_ball *point, size_t index, const arf_t x);

/* Looks for one strictly between low and high. It need not find one that is there. */
bool find_breakpoint(formula_ball *point, size_t index, const arf_t low, const arf_t high,
                     arf_t found);

#endif
