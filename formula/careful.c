#include "formula/formula_mp.h"
#include "formula/tape.h"

enum { MOST_LOSS = 4, CAREFUL_BITS = 256 };

static bool is_rounded(const step *operand) {
    return operand->varies && operand->op != OP_X;
}

/* Whether a sum of rounded terms is far smaller than they are, or a logarithm is taken of a
 * rounded number near 1. In x - c nothing is rounded. */
static bool cancels_at(const formula *tape, double x) {
    for (size_t k = 0; k < tape->count; k++) {
        const step *now = &tape->steps[k];
        double complex term = 0, total = 0;
        if ((now->op == OP_ADD || now->op == OP_SUBTRACT || now->op == OP_LOG) &&
            (is_rounded(&tape->steps[now->left]) || is_rounded(&tape->steps[now->right])) &&
            tape_evaluate(tape, now->left, 1, &x, &term) && tape_evaluate(tape, k, 1, &x, &total) &&
            (now->op == OP_LOG ? 1 : cabs(term)) > MOST_LOSS * cabs(total))
            return true;
    }
    return false;
}

bool formula_evaluate_carefully(const formula *expression, size_t count, const double *x,
                                double complex *out) {
    if (!formula_evaluate(expression, count, x, out))
        return false;
    formula_mp *evaluator = NULL;
    mpc_t point;
    for (size_t j = 0; j < count; j++) {
        if (!cancels_at(expression, x[j]))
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
    return true;
}
