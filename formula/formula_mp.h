/* A formula in MPC at any precision. Decimals are read from the text, so 0.1 is one tenth. */
#ifndef FORMULA_MP_H
#define FORMULA_MP_H

#include <mpc.h>

#include "formula/formula.h"

/* Holds registers, so each thread needs its own. The formula must outlive it. */
typedef struct formula_mp formula_mp;

formula_mp *formula_mp_create(const formula *expression, mpfr_prec_t precision);
/* The same, but a step k that varies and has no magnified[k] works at the `modest` precision. */
formula_mp *formula_mp_create_mixed(const formula *expression, mpfr_prec_t precision,
                                    const bool *magnified, mpfr_prec_t modest);
void formula_mp_free(formula_mp *evaluator);

/* The result is valid until the next call. */
mpc_srcptr formula_mp_evaluate(formula_mp *evaluator, mpc_srcptr x);
mpc_srcptr formula_mp_evaluate_real(formula_mp *evaluator, mpfr_srcptr x);

/* The real part of a constant formula, to the precision of `out` however it cancels. */
void formula_mp_constant(const formula *expression, mpfr_ptr out);

/* Memory from GMP's allocator, which does not return on failure, like that of every number. */
void *mp_allocate(size_t bytes);
void mp_release(void *block, size_t bytes);

#endif
