/* The error from the rounding of the numbers that state the problem. */
#ifndef OQ_AUTO_TYPING_H
#define OQ_AUTO_TYPING_H

#include "numerics/sides.h"

/* A number with a long mantissa, such as 0.1 or pi, is taken to be rounded. 1e12 is not. */
static inline double oq_typing_error(double x) {
    const double scaled = x * (0x1p21 + 1); /* Veltkamp's split, to 32 bits */
    return scaled - (scaled - x) == x ? 0 : DBL_EPSILON / 2 * fabs(x);
}

/* The relative change of the integral over a panel, when the limits, the singular points and the
 * exponents move by their typing errors. */
double oq_shift_of_points(const oq_problem *problem, const oq_side *panel);

/* How far f and g may lie shifted in x without any noise to show it: by the rounding of constants
 * of the interval's size, of the points that were typed, and by what the caller declares. */
double oq_silent_shift(const oq_problem *problem);

#endif
