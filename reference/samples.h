/* Samples of a formula from MPC, each checked against a ball. */
#ifndef REFERENCE_SAMPLES_H
#define REFERENCE_SAMPLES_H

#include "formula/formula_ball.h"
#include "formula/formula_mp.h"

enum { PRECISION_LEVELS = 32 };

typedef struct {
    formula_ball balls;
    slong bits;       /* a sample is within 2^-bits of its size, */
    log2_size enough; /* or within this */
    slong slack;      /* bits that the samples may lack for now */
    formula_mp *evaluators[PRECISION_LEVELS];
    slong precisions[PRECISION_LEVELS];
    acb_t difference;
    arf_t x;
} checked_formula;

void checked_formula_init(checked_formula *self, const formula *expression, slong bits,
                          log2_size enough);
void checked_formula_clear(checked_formula *self);

typedef enum { SAMPLE_CHECKED, SAMPLE_UNDEFINED, SAMPLE_OUTSIDE_BALL } sample_status;

/* The ball says what precision the formula needs at x, and MPC then gives the value. */
sample_status checked_sample(checked_formula *self, mpfr_srcptr x, mpc_ptr out);

#endif
