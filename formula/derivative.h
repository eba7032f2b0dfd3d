/* The steps that derivatives are written in. Each appends to the tape t, and returns an index. */
#ifndef FORMULA_DERIVATIVE_H
#define FORMULA_DERIVATIVE_H

#include <stdint.h>

#include "formula/tape.h"

/* Stands for a derivative that is 0 by structure, so that 0 * infinity never arises from it. */
#define ZERO_SLOPE SIZE_MAX

static inline size_t step_integer(formula *t, int value) {
    return tape_leaf(t, OP_INTEGER, value, 0);
}
static inline size_t step_call(formula *t, opcode op, size_t a) {
    return tape_unary(t, op, a, 0);
}

static inline size_t step_add(formula *t, size_t a, size_t b) {
    if (a == ZERO_SLOPE || b == ZERO_SLOPE)
        return a == ZERO_SLOPE ? b : a;
    return tape_binary(t, OP_ADD, a, b, 0);
}

static inline size_t step_negate(formula *t, size_t a) {
    return a == ZERO_SLOPE ? ZERO_SLOPE : step_call(t, OP_NEGATE, a);
}
static inline size_t step_subtract(formula *t, size_t a, size_t b) {
    return step_add(t, a, step_negate(t, b));
}

static inline size_t step_multiply(formula *t, size_t a, size_t b) {
    return a == ZERO_SLOPE || b == ZERO_SLOPE ? ZERO_SLOPE : tape_binary(t, OP_MULTIPLY, a, b, 0);
}

static inline size_t step_divide(formula *t, size_t a, size_t b) {
    return a == ZERO_SLOPE ? ZERO_SLOPE : tape_binary(t, OP_DIVIDE, a, b, 0);
}

static inline size_t step_square(formula *t, size_t a) {
    return step_multiply(t, a, a);
}

/* The special function of step y, with its order changed by `shift`. */
static inline size_t step_neighbour(formula *t, size_t y, int shift) {
    const step now = t->steps[y];
    return tape_binary(t, now.op, now.left, step_add(t, now.right, step_integer(t, shift)), 0);
}

static inline size_t step_next_derivative(formula *t, size_t y) {
    return step_neighbour(t, y, 1);
}

#endif
