/* A formula in doubles that carry their own rounding errors, with a running bound on what is left.
 * It costs a few times the plain evaluation, and says at which points balls are needed. */
#ifndef FORMULA_COMPENSATED_H
#define FORMULA_COMPENSATED_H

#include "formula/formula.h"

/* re + low + i im, to within `error`. `low` is kept for real values only. */
typedef struct {
    double re, low, im, error;
} compensated;

/* Never changed once made, so threads may share one. The formula must outlive it. */
typedef struct compensated_formula compensated_formula;

/* NULL if memory ran out. */
compensated_formula *compensated_create(const formula *expression);
void compensated_free(compensated_formula *self);

/* Replaces the real point *x by the formula's value there. The error is infinite or NaN where
 * doubles can say nothing. */
void compensated_evaluate(const compensated_formula *self, size_t count, compensated *x);

#endif
