/* Forward differentiation: a copy of the tape gains, for each step, the steps of its derivative.
 * The result is a formula like any other, so doubles and MPC both get an exact g'. */
#include <math.h>
#include <stdint.h>
#include <stdlib.h>

#include "formula/tape.h"

/* Stands for a derivative that is 0 by structure, so that 0 * infinity never arises from it. */
static const size_t zero = SIZE_MAX;

static size_t integer(formula *t, int value) {
    return tape_leaf(t, OP_INTEGER, value, 0);
}
static size_t call(formula *t, opcode op, size_t a) {
    return tape_unary(t, op, a, 0);
}

static size_t add(formula *t, size_t a, size_t b) {
    if (a == zero || b == zero)
        return a == zero ? b : a;
    return tape_binary(t, OP_ADD, a, b, 0);
}

static size_t negate(formula *t, size_t a) {
    return a == zero ? zero : call(t, OP_NEGATE, a);
}
static size_t subtract(formula *t, size_t a, size_t b) {
    return add(t, a, negate(t, b));
}

static size_t multiply(formula *t, size_t a, size_t b) {
    return a == zero || b == zero ? zero : tape_binary(t, OP_MULTIPLY, a, b, 0);
}

static size_t divide(formula *t, size_t a, size_t b) {
    return a == zero ? zero : tape_binary(t, OP_DIVIDE, a, b, 0);
}

static size_t square(formula *t, size_t a) {
    return multiply(t, a, a);
}

/* (1 - u)(1 + u), which does not cancel near u = 1 as 1 - u^2 does. */
static size_t one_minus_square(formula *t, size_t u) {
    const size_t one = integer(t, 1), below = subtract(t, one, u);
    return multiply(t, below, add(t, one, u));
}

/* sqrt(1 - u) sqrt(1 + u). A real u beyond 1 counts as above the cut, so 1 - u is below it. */
static size_t arcsine_root(formula *t, size_t u) {
    const size_t one = integer(t, 1);
    const size_t below = call(t, OP_CONJ, call(t, OP_SQRT, call(t, OP_CONJ, subtract(t, one, u))));
    return multiply(t, below, call(t, OP_SQRT, add(t, one, u)));
}

static size_t one_plus_square(formula *t, size_t u) {
    const size_t one = integer(t, 1);
    return add(t, one, square(t, u));
}

/* d u^v = v u^(v-1) du + u^v log(u) dv */
static size_t power_rule(formula *t, size_t y, size_t u, size_t v, size_t du, size_t dv) {
    size_t sum = zero;
    if (du != zero && (t->steps[v].varies || t->steps[v].value != 0)) {
        const size_t lowered = tape_binary(t, OP_POWER, u, add(t, v, integer(t, -1)), 0);
        sum = multiply(t, multiply(t, v, lowered), du);
    }
    return dv == zero ? sum : add(t, sum, multiply(t, multiply(t, y, call(t, OP_LOG, u)), dv));
}

/* d|u| = Re(conj(u) du) / |u|. It is NaN at a kink, where no one slope is right. */
static size_t modulus_rule(formula *t, size_t u, size_t du) {
    const size_t direction = divide(t, u, call(t, OP_ABS, u));
    return call(t, OP_REAL, multiply(t, call(t, OP_CONJ, direction), du));
}

/* d sign(u) = i sign(u) Im(du / u) */
static size_t sign_rule(formula *t, size_t y, size_t u, size_t du) {
    const size_t turned = multiply(t, y, tape_leaf(t, OP_I, CMPLX(0, 1), 0));
    return multiply(t, turned, call(t, OP_IMAG, divide(t, du, u)));
}

static size_t acosh_rule(formula *t, size_t u, size_t du) {
    const size_t below = call(t, OP_SQRT, add(t, u, integer(t, -1)));
    return divide(t, du, multiply(t, below, call(t, OP_SQRT, add(t, u, integer(t, 1)))));
}

/* See special.h for what each is. */
static size_t special_slope(formula *t, size_t y) {
    const size_t u = t->steps[y].left, order = t->steps[y].right;
    const opcode op = t->steps[y].op;
    const bool lowers = op == OP_BESSEL_Y || op == OP_BESSEL_K || op == OP_HANKEL_SERIES;
    if (op >= OP_ENTIRE_Y) /* these never stand in a phase */
        return tape_leaf(t, OP_INTEGER, NAN, 0);
    if (op == OP_ERF || op == OP_ERFC) {
        const size_t bell = call(t, OP_EXP, negate(t, square(t, u)));
        const size_t root = call(t, OP_SQRT, tape_leaf(t, OP_PI, M_PI, 0));
        return multiply(t, bell, divide(t, integer(t, op == OP_ERF ? 2 : -2), root));
    }
    const size_t next = tape_binary(t, op, u, add(t, order, integer(t, lowers ? -1 : 1)), 0);
    if (op == OP_HANKEL_SERIES) {
        const size_t shift = subtract(t, divide(t, integer(t, 1), integer(t, 2)), order);
        const size_t factor = add(t, integer(t, 1), multiply(t, shift, u));
        return divide(t, subtract(t, next, multiply(t, factor, y)), square(t, u));
    }
    if (lowers) {
        const size_t neighbour = op == OP_BESSEL_Y ? next : negate(t, next);
        return subtract(t, neighbour, divide(t, multiply(t, order, y), u));
    }
    if (op == OP_BESSEL_J || op == OP_BESSEL_I)
        return multiply(t, next, divide(t, u, integer(t, op == OP_BESSEL_J ? -2 : 2)));
    return next;
}

/* The derivative of step y, from its operands' derivatives. */
static size_t chain_rule(formula *t, size_t y, size_t du, size_t dv) {
    const size_t u = t->steps[y].left, v = t->steps[y].right;
    const opcode op = t->steps[y].op;
    switch (op) {
    case OP_ADD:
        return add(t, du, dv);
    case OP_SUBTRACT:
        return subtract(t, du, dv);
    case OP_MULTIPLY:
        return add(t, multiply(t, du, v), multiply(t, u, dv));
    case OP_DIVIDE:
        return divide(t, subtract(t, du, multiply(t, y, dv)), v);
    case OP_POWER:
        return power_rule(t, y, u, v, du, dv);
    case OP_ABS:
        return modulus_rule(t, u, du);
    case OP_SIGN:
        return sign_rule(t, y, u, du);
    case OP_EXP:
        return multiply(t, y, du);
    case OP_LOG:
        return divide(t, du, u);
    case OP_SQRT:
        return divide(t, du, add(t, y, y));
    case OP_SIN:
        return multiply(t, call(t, OP_COS, u), du);
    case OP_COS:
        return negate(t, multiply(t, call(t, OP_SIN, u), du));
    case OP_TAN:
        return divide(t, du, square(t, call(t, OP_COS, u)));
    case OP_SINH:
        return multiply(t, call(t, OP_COSH, u), du);
    case OP_COSH:
        return multiply(t, call(t, OP_SINH, u), du);
    case OP_TANH:
        return divide(t, du, square(t, call(t, OP_COSH, u)));
    case OP_ASIN:
        return divide(t, du, arcsine_root(t, u));
    case OP_ACOS:
        return negate(t, divide(t, du, arcsine_root(t, u)));
    case OP_ATAN:
        return divide(t, du, one_plus_square(t, u));
    case OP_ASINH:
        return divide(t, du, call(t, OP_COSH, y));
    case OP_ACOSH:
        return acosh_rule(t, u, du);
    case OP_ATANH:
        return divide(t, du, one_minus_square(t, u));
    case OP_NEGATE:
    case OP_REAL:
    case OP_IMAG:
    case OP_CONJ: /* these commute with d/dx */
        return call(t, op, du);
    case ANY_SPECIAL_OR_LEAF:
        break;
    }
    return multiply(t, special_slope(t, y), du);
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
                slope[k] = integer(t, 1);
            else if (!now.varies || (slope[now.left] == zero && slope[now.right] == zero))
                slope[k] = zero;
            else
                slope[k] = chain_rule(t, k, slope[now.left], slope[now.right]);
        }
        const size_t result = slope[t->result] == zero ? integer(t, 0) : slope[t->result];
        derivative = tape_extract(t, result);
    }
    formula_free(t);
    free(slope);
    return derivative;
}
