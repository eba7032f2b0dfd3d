/* The error from the rounding of the numbers that state the problem. */
#ifndef OQ_AUTO_INPUT_ERROR_H
#define OQ_AUTO_INPUT_ERROR_H

#include "numerics/span.h"

/* How far x may lie from the number that was meant. */
static inline double oq_input_error(const oq_problem *problem, oq_split x) {
    return oq_has_exact_inputs(problem) || isinf(x.high) ? DBL_EPSILON / 2 * fabs(x.low)
                                                         : oq_likely_rounding(x.high);
}

/* The relative change of the integral over a span, when the limits, the singular points and the
 * exponents move by their input errors, and f by f_rtol. */
double oq_relative_input_error(const oq_problem *problem, const oq_span *span);

/* How far plain callbacks may lie shifted in x without any noise to show it: by the rounding of
 * constants of the size `length`, of the limits and singular points, and by shift_error. */
double oq_unseen_shift(const oq_problem *problem, double length);

#endif
