#include <stdlib.h>

#include "formula/formula_mp.h"
#include "formula/tape.h"

enum { MOST_LOSS = 4, CAREFUL_BITS = 256 };

static bool is_rounded(const step *operand) {
    return operand->varies && operand->op != OP_X;
}

/* Whether a sum of rounded terms is far smaller than they are, or a logarithm is taken of a
 * rounded number near 1. In x - c nothing is rounded. */
static bool cancels(const formula *tape, const double complex *values) {
    for (size_t k = 0; k < tape->count; k++) {
        const step *now = &tape->steps[k];
        if ((now->op == OP_ADD || now->op == OP_SUBTRACT || now->op == OP_LOG) &&
            (is_rounded(&tape->steps[now->left]) || is_rounded(&tape->steps[now->right])) &&
            (now->op == OP_LOG ? 1 : cabs(values[now->left])) > MOST_LOSS * cabs(values[k]))
            return true;
    }
    return false;
}

bool formula_evaluate_carefully(const formula *expression, size_t count, const double *x,
                                double complex *out) {
    double complex *values = calloc(expression->count, sizeof *values);
    if (!values)
        return false;
    formula_mp *evaluator = NULL;
    mpc_t point;
    for (size_t j = 0; j < count; j++) {
        tape_run(expression, expression->count - 1, 1, &x[j], values);
        out[j] = values[expression->result];
        if (!cancels(expression, values))
            continue;
        if (!evaluator) {
            evaluator = formula_mp_create(expression, CAREFUL_BITS);
            mpc_init2(point, CAREFUL_BITS);
        }
        mpc_set_d(point, x[j], MPC_RNDNN);
        mpc_srcptr value = formula_mp_evaluate(evaluator, point);
        out[j] = CMPLX(mpfr_get_d(mpc_realref(value), MPFR_RNDN),
                       mpfr_get_d(mpc_imagref(value), MPFR_RNDN));
    }
    if (evaluator)
        mpc_clear(point);
    formula_mp_free(evaluator);
    free(values);
    return true;
}
