/* A formula in MPC at any precision: the oracle that the balls are tested against. Decimals are
 * read from the text, so 0.1 is one tenth. */
#ifndef TESTS_FORMULA_MP_H
#define TESTS_FORMULA_MP_H

#include <mpc.h>

#include "formula/formula.h"

/* Holds registers, so each thread needs its own. The formula must outlive it. */
typedef struct formula_mp formula_mp;

formula_mp *formula_mp_create(const formula *expression, mpfr_prec_t precision);
void formula_mp_free(formula_mp *evaluator);

/* The result is valid until the next call. */
mpc_srcptr formula_mp_evaluate(formula_mp *evaluator, mpc_srcptr x);
mpc_srcptr formula_mp_evaluate_real(formula_mp *evaluator, mpfr_srcptr x);

#endif
