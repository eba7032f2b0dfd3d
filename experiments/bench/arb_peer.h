/* Arb's acb_calc_integrate on the real axis, used with care: the integrand is compiled, a singular
 * end is removed by a change of variable, and a Bessel function has a bound for wide balls. */
#ifndef EXPERIMENTS_ARB_PEER_H
#define EXPERIMENTS_ARB_PEER_H

#include "formula/balls.h"

typedef enum {
    ARB_RATIONAL,
    ARB_CURVED,
    ARB_PEAKED,
    ARB_ROOT,
    ARB_LOGARITHM,
    ARB_GAUSSIAN,
    ARB_BESSEL,
    ARB_INTEGRAL_COUNT
} arb_integral;

/* Each as we are given it. It runs from 0 to 1. */
const char *arb_integral_text(arb_integral which);

typedef struct {
    arb_integral which;
    acb_t w, value;
    slong goal, most_degree, evaluations;
} arb_call;

/* Finds the least precision that proves so many digits, and the better limit of the degree. That is
 * not timed. Clear it afterwards. */
void arb_call_tune(arb_call *self, arb_integral which, double w, size_t digits);
void arb_call_run(arb_call *self);
void arb_call_clear(arb_call *self);

#endif
