/* Forward differentiation: a copy of the tape gains, for each step, the steps of its derivative.
 * The result is a formula like any other, so doubles and MPC both get an exact g'. */
#include "formula/derivative.h"

#include <stdlib.h>

#include "formula/special.h"

/* (1 - u)(1 + u), which does not cancel near u = 1 as 1 - u^2 does. */
static size_t one_minus_square(formula *t, size_t u) {
    const size_t one = step_integer(t, 1), below = step_subtract(t, one, u);
    return step_multiply(t, below, step_add(t, one, u));
}

/* sqrt(1 - u) sqrt(1 + u). A real u beyond 1 counts as above the cut, so 1 - u is below it. */
static size_t arcsine_root(formula *t, size_t u) {
    const size_t one = step_integer(t, 1);
    const size_t below = step_call(
        t, OP_CONJ, step_call(t, OP_SQRT, step_call(t, OP_CONJ, step_subtract(t, one, u))));
    return step_multiply(t, below, step_call(t, OP_SQRT, step_add(t, one, u)));
}

static size_t one_plus_square(formula *t, size_t u) {
    const size_t one = step_integer(t, 1);
    return step_add(t, one, step_square(t, u));
}

/* d u^v = v u^(v-1) du + u^v log(u) dv */
static size_t power_rule(formula *t, size_t y, size_t u, size_t v, size_t du, size_t dv) {
    size_t sum = ZERO_SLOPE;
    if (du != ZERO_SLOPE && (t->steps[v].varies || t->steps[v].value != 0)) {
        const size_t lowered = tape_binary(t, OP_POWER, u, step_add(t, v, step_integer(t, -1)), 0);
        sum = step_multiply(t, step_multiply(t, v, lowered), du);
    }
    return dv == ZERO_SLOPE
               ? sum
               : step_add(t, sum,
                          step_multiply(t, step_multiply(t, y, step_call(t, OP_LOG, u)), dv));
}

/* d|u| = Re(conj(u) du) / |u|. It is NaN at a kink, where no one slope is right. */
static size_t modulus_rule(formula *t, size_t u, size_t du) {
    const size_t direction = step_divide(t, u, step_call(t, OP_ABS, u));
    return step_call(t, OP_REAL, step_multiply(t, step_call(t, OP_CONJ, direction), du));
}

/* d sign(u) = i sign(u) Im(du / u) */
static size_t sign_rule(formula *t, size_t y, size_t u, size_t du) {
    const size_t turned = step_multiply(t, y, tape_leaf(t, OP_I, CMPLX(0, 1), 0));
    return step_multiply(t, turned, step_call(t, OP_IMAG, step_divide(t, du, u)));
}

static size_t acosh_rule(formula *t, size_t u, size_t du) {
    const size_t below = step_call(t, OP_SQRT, step_add(t, u, step_integer(t, -1)));
    return step_divide(
        t, du, step_multiply(t, below, step_call(t, OP_SQRT, step_add(t, u, step_integer(t, 1)))));
}

/* The derivative of step y, from its operands' derivatives. */
static size_t chain_rule(formula *t, size_t y, size_t du, size_t dv) {
    const size_t u = t->steps[y].left, v = t->steps[y].right;
    const opcode op = t->steps[y].op;
    switch (op) {
    case OP_ADD:
        return step_add(t, du, dv);
    case OP_SUBTRACT:
        return step_subtract(t, du, dv);
    case OP_MULTIPLY:
        return step_add(t, step_multiply(t, du, v), step_multiply(t, u, dv));
    case OP_DIVIDE:
        return step_divide(t, step_subtract(t, du, step_multiply(t, y, dv)), v);
    case OP_POWER:
        return power_rule(t, y, u, v, du, dv);
    case OP_ABS:
        return modulus_rule(t, u, du);
    case OP_SIGN:
        return sign_rule(t, y, u, du);
    case OP_EXP:
        return step_multiply(t, y, du);
    case OP_LOG:
        return step_divide(t, du, u);
    case OP_SQRT:
        return step_divide(t, du, step_add(t, y, y));
    case OP_SIN:
        return step_multiply(t, step_call(t, OP_COS, u), du);
    case OP_COS:
        return step_negate(t, step_multiply(t, step_call(t, OP_SIN, u), du));
    case OP_TAN:
        return step_divide(t, du, step_square(t, step_call(t, OP_COS, u)));
    case OP_SINH:
        return step_multiply(t, step_call(t, OP_COSH, u), du);
    case OP_COSH:
        return step_multiply(t, step_call(t, OP_SINH, u), du);
    case OP_TANH:
        return step_divide(t, du, step_square(t, step_call(t, OP_COSH, u)));
    case OP_ASIN:
        return step_divide(t, du, arcsine_root(t, u));
    case OP_ACOS:
        return step_negate(t, step_divide(t, du, arcsine_root(t, u)));
    case OP_ATAN:
        return step_divide(t, du, one_plus_square(t, u));
    case OP_ASINH:
        return step_divide(t, du, step_call(t, OP_COSH, y));
    case OP_ACOSH:
        return acosh_rule(t, u, du);
    case OP_ATANH:
        return step_divide(t, du, one_minus_square(t, u));
    case OP_NEGATE:
    case OP_REAL:
    case OP_IMAG:
    case OP_CONJ: /* these commute with d/dx */
        return step_call(t, op, du);
    case ANY_SPECIAL_OR_LEAF:
        break;
    }
    return step_multiply(t, special_of(op)->slope(t, y), du);
}

formula *formula_derivative(const formula *expression) {
    size_t *slope = calloc(expression->count, sizeof *slope);
    formula *t = slope ? formula_copy(expression) : NULL;
    formula *derivative = NULL;
    if (t) {
        const size_t count = t->count;
        for (size_t k = 0; k < count; k++) {
            const step now = t->steps[k];
            if (now.op == OP_X)
                slope[k] = step_integer(t, 1);
            else if (!now.varies ||
                     (slope[now.left] == ZERO_SLOPE && slope[now.right] == ZERO_SLOPE))
                slope[k] = ZERO_SLOPE;
            else
                slope[k] = chain_rule(t, k, slope[now.left], slope[now.right]);
        }
        const size_t result =
            slope[t->result] == ZERO_SLOPE ? step_integer(t, 0) : slope[t->result];
        derivative = tape_extract(t, result);
    }
    formula_free(t);
    free(slope);
    return derivative;
}
