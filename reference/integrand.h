/* A typed integral at one working precision, on the real axis. */
#ifndef REFERENCE_INTEGRAND_H
#define REFERENCE_INTEGRAND_H

#include "problem/survey.h"
#include "reference/numbers.h"

typedef enum { PART_F, PART_G, PART_SLOPE, PART_COUNT } integrand_part;

enum { PROBLEM_TEXT_SIZE = 360 };

typedef struct {
    const integral *typed;
    mpfr_prec_t precision;
    formula_ball parts[PART_COUNT];
    log2_size enough[PART_COUNT]; /* an absolute error of a sample that does not matter */
    slong slack;                  /* bits that the samples may lack for now */
    mpfr_t w;
    mpfr_t *at, *alpha; /* of each factor */
    mpc_t turn;
    mpfr_t scratch;
    arb_ptr balls; /* scratch: three */
    bool saw_complex_f;
    char problem[PROBLEM_TEXT_SIZE]; /* empty until a sample fails */
} integrand;

void integrand_init(integrand *self, const integral *typed, const survey *cells, const formula *w,
                    mpfr_prec_t precision);
void integrand_clear(integrand *self);

/* One part at x. At a breakpoint, or where it is not defined, this gives the limit from the side
 * that `inward` points to. */
void integrand_part_at(integrand *self, integrand_part part, mpfr_srcptr x, mpfr_srcptr inward,
                       bool breakpoint, mpc_ptr out);

/* Multiplies `value` by the singular factors at x, but for those on `skipped` (may be NULL). */
void integrand_apply_factors(integrand *self, mpfr_srcptr x, mpfr_srcptr skipped, mpc_ptr value);

/* Multiplies `value` by exp(i w g). */
void integrand_rotate(integrand *self, mpfr_srcptr g, mpc_ptr value);

/* True if x is a singular point. Then `alpha` (may be NULL) and `logs` describe it. */
bool integrand_singularity(const integrand *self, mpfr_srcptr x, mpfr_ptr alpha, size_t *logs);

/* From x to the nearest singular point. */
log2_size integrand_clearance(integrand *self, mpfr_srcptr x);

#endif
