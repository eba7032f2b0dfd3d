/* A typed integral at one working precision, on the real axis. */
#ifndef REFERENCE_INTEGRAND_H
#define REFERENCE_INTEGRAND_H

#include "formula/formula_mp.h"
#include "formula/integral.h"

typedef enum { PART_F, PART_G, PART_SLOPE, PART_COUNT } integrand_part;

typedef struct {
    const integral *typed;
    mpfr_prec_t precision;
    formula_mp *parts[PART_COUNT];
    mpfr_t w, low, high;
    bool reversed;
    mpfr_t *at, *alpha; /* of each factor */
    mpc_t point;
    mpfr_t scratch;
    char problem[160]; /* empty until something is not finite */
} integrand;

void integrand_init(integrand *self, const integral *typed, const formula *w,
                    mpfr_prec_t precision);
void integrand_clear(integrand *self);

/* One part at x. Where that is not finite, this gives the limit from the side of `towards`, or 0
 * if there is none. */
void integrand_part_at(integrand *self, integrand_part part, mpfr_srcptr x, mpfr_srcptr towards,
                       mpc_ptr out);

/* Multiplies `value` by the singular factors at x, but for those on `skipped` (may be NULL). */
void integrand_apply_factors(integrand *self, mpfr_srcptr x, mpfr_srcptr skipped, mpc_ptr value);

/* Multiplies `value` by exp(i w g). */
void integrand_rotate(integrand *self, mpfr_srcptr g, mpc_ptr value);

/* True if x is a singular point. Then `alpha` (may be NULL) and `logs` describe it. */
bool integrand_singularity(const integrand *self, mpfr_srcptr x, mpfr_ptr alpha, size_t *logs);

#endif
