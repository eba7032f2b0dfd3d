/* A formula in MPC at any precision. Decimals are read from the text, so 0.1 is one tenth. */
#ifndef FORMULA_MP_H
#define FORMULA_MP_H

#include <mpc.h>

#include "formula/formula.h"

/* Holds registers, so each thread needs its own. The formula must outlive it. */
typedef struct formula_mp formula_mp;

formula_mp *formula_mp_create(const formula *expression, mpfr_prec_t precision);
void formula_mp_free(formula_mp *evaluator);

/* The result is valid until the next call. */
mpc_srcptr formula_mp_evaluate(formula_mp *evaluator, mpc_srcptr x);

/* If x is a kink of the formula to double precision, moves it there to full precision. */
void formula_mp_polish_kink(formula_mp *evaluator, mpfr_ptr x);

/* formula_evaluate, but where a sum cancels the value comes from MPC. Next to a 0/0, as in
 * (1 - cos(x)) / x^2, doubles would give only noise. */
bool formula_evaluate_carefully(const formula *expression, size_t count, const double *x,
                                double complex *out);

/* The real part of a constant formula, to the precision of `out`. */
void formula_mp_constant(const formula *expression, mpfr_ptr out);

/* The same, rounded once to double. */
double formula_constant(const formula *expression);

/* Memory from GMP's allocator, which does not return on failure, like that of every number. */
void *mp_allocate(size_t bytes);
void mp_release(void *block, size_t bytes);

#endif
