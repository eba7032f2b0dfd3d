/* Proves how well a polynomial matches a formula on an interval.
 *
 * If f is analytic inside the Bernstein ellipse rho of the interval, and within M of a constant
 * there, its interpolant at n + 1 Chebyshev points errs by at most 4 M rho^-n / (rho - 1)
 * (Trefethen, ATAP, theorem 8.2). The same then holds on every part of the interval. */
#ifndef PROBLEM_APPROXIMATION_H
#define PROBLEM_APPROXIMATION_H

#include "formula/expansion.h"

/* Holds registers, so each thread needs its own. It points into itself. */
typedef struct {
    formula_ball point;
    enclosure plain;
    expansion taylor;
} approximator;

void approximator_init(approximator *self, const formula *expression);
void approximator_clear(approximator *self);

typedef struct {
    arf_srcptr low, high;
    int breakpoint; /* 1 if low is a breakpoint worth expanding about, -1 if high is, else 0 */
    bool thorough;  /* spend ten times as much to save a division */
    size_t degree;
    slong precision;
    log2_size smooth_aim; /* an error up to this is fine if it is analytic, */
    log2_size rough_aim;  /* and one up to this is, whatever it is like */
} approximation_request;

typedef struct {
    log2_size bound;        /* of |f| */
    log2_size smooth_error; /* at most smooth_aim */
    log2_size rough_error;  /* the rest */
    bool analytic;          /* near the whole interval, with nothing held constant */
    size_t obstruction;     /* as enclosure_obstruction, if the aims were missed */
    bool cancels;           /* as enclosure_overestimates, likewise */
    bool singular;          /* at the breakpoint, so a narrower interval need not try again */
} approximation;

/* self->point must last have been evaluated inside the interval. */
approximation approximate(approximator *self, const approximation_request *request);

#endif
