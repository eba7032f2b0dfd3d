#include "formula/algebra.h"

#include <stdlib.h>
#include <string.h>

#include "formula/breakpoint.h"
#include "formula/token.h"

bool algebra_init(algebra *self) {
    *self = (algebra){tape_create("")};
    if (!self->tape)
        return false;
    tape_leaf(self->tape, OP_INTEGER, 0, 0);
    tape_leaf(self->tape, OP_INTEGER, 1, 0);
    tape_leaf(self->tape, OP_X, 0, 0);
    return true;
}

void algebra_clear(algebra *self) {
    formula_free(self->tape);
}

static bool has_room(algebra *self) {
    work_add(0.0005 * (double)self->tape->count); /* to search them */
    self->overflowed |= self->tape->out_of_memory || self->tape->count >= ALGEBRA_MOST_STEPS;
    return !self->overflowed;
}

static bool same_digits(const char *a, const char *b) {
    const size_t length = token_at(a, 0).length;
    return length == token_at(b, 0).length && strncmp(a, b, length) == 0;
}

/* `digits` begins with those of a decimal. Only they go into the text, or it would double with each
 * formula that is taken out and imported again. */
static node leaf(algebra *self, opcode op, double complex value, const char *digits) {
    const formula *tape = self->tape;
    if (!has_room(self))
        return NODE_ONE;
    for (node k = 0; k < tape->count; k++)
        if (tape->steps[k].op == op && tape->steps[k].value == value &&
            (op != OP_DECIMAL || same_digits(digits, tape->text + tape->steps[k].position)))
            return k;
    const size_t position =
        op == OP_DECIMAL ? tape_add_text(self->tape, digits, token_at(digits, 0).length) : 0;
    return tape_leaf(self->tape, op, value, position);
}

static node combine(algebra *self, opcode op, node a, node b, bool is_w) {
    const formula *tape = self->tape;
    if (!has_room(self))
        return NODE_ONE;
    const bool uses_w = is_w || tape->steps[a].uses_w || tape->steps[b].uses_w;
    for (node k = FLINT_MAX(a, b) + 1; k < tape->count; k++) {
        const step *old = &tape->steps[k];
        const bool is_swapped = op == OP_MULTIPLY && old->left == b && old->right == a &&
                                tape->steps[a].varies && tape->steps[b].varies;
        if (old->op == op && old->uses_w == uses_w &&
            (is_swapped || (old->left == a && old->right == b)))
            return k;
    }
    const node added = tape_binary(self->tape, op, a, b, 0);
    tape->steps[added].uses_w = uses_w && has_room(self);
    return added;
}

node node_import(algebra *self, const formula *expression) {
    node *moved = calloc(expression->count, sizeof *moved);
    self->overflowed |= !moved;
    for (size_t k = 0; moved && k < expression->count; k++) {
        const step *now = &expression->steps[k];
        moved[k] = !has_operands(now->op)
                       ? leaf(self, now->op, now->value, expression->text + now->position)
                       : combine(self, now->op, moved[now->left], moved[now->right], now->uses_w);
    }
    const node result = moved ? moved[expression->result] : NODE_ONE;
    free(moved);
    return result;
}

node node_number(algebra *self, double value) {
    return leaf(self, OP_INTEGER, value + 0.0, NULL);
}

node node_i(algebra *self) {
    return leaf(self, OP_I, CMPLX(0, 1), NULL);
}

node node_pi(algebra *self) {
    return leaf(self, OP_PI, M_PI, NULL);
}

node node_step(algebra *self, opcode op, node a, node b) {
    return combine(self, op, a, b, false);
}

node node_point(algebra *self, const arf_t x) {
    const double rounded = arf_get_d(x, ARF_RND_NEAR);
    if (arf_equal_d(x, rounded))
        return node_number(self, rounded);
    char digits[700];
    MPFR_DECL_INIT(exact, POINT_BITS);
    arf_get_mpfr(exact, x, MPFR_RNDN);
    mpfr_abs(exact, exact, MPFR_RNDN);
    mpfr_snprintf(digits, sizeof digits, "%.610Rg", exact);
    const node size = leaf(self, OP_DECIMAL, fabs(rounded), digits);
    return node_scale(self, arf_sgn(x), size);
}

static bool is_number(const algebra *self, node a) {
    return step_of(self, a)->op == OP_INTEGER;
}

/* a = factor times rest, with a constant factor. */
typedef struct {
    node factor, rest;
} product;

static product factored(algebra *self, node a) {
    const step now = *step_of(self, a);
    if (now.op == OP_NEGATE)
        return (product){node_number(self, -1), now.left};
    if (!now.varies)
        return now.op == OP_MULTIPLY && is_number(self, now.left) ? (product){now.left, now.right}
               : is_number(self, a)                               ? (product){a, NODE_ONE}
                                                                  : (product){NODE_ONE, a};
    return now.op == OP_MULTIPLY && !step_of(self, now.left)->varies
               ? (product){now.left, now.right}
               : (product){NODE_ONE, a};
}

static node times(algebra *self, node a, node b) {
    if (a == NODE_ZERO || b == NODE_ZERO)
        return NODE_ZERO;
    if (a == NODE_ONE || b == NODE_ONE)
        return a == NODE_ONE ? b : a;
    const double u = node_value(self, a), v = node_value(self, b);
    if (is_number(self, a) && is_number(self, b) && fabs(u * v) > 0x1p-900 &&
        fma(u, v, -(u * v)) == 0)
        return node_number(self, u * v);
    if (step_of(self, a)->op == OP_I && a == b)
        return node_number(self, -1);
    if (is_number(self, a) && u == -1)
        return combine(self, OP_NEGATE, b, b, false);
    return combine(self, OP_MULTIPLY, a, b, false);
}

node node_multiply(algebra *self, node a, node b) {
    const bool a_varies = step_of(self, a)->varies, b_varies = step_of(self, b)->varies;
    const product u = a_varies || !b_varies ? factored(self, a) : (product){a, NODE_ONE};
    const product v = b_varies || !a_varies ? factored(self, b) : (product){b, NODE_ONE};
    const node rest = times(self, u.rest, v.rest);
    if (a_varies || b_varies)
        return times(self, node_multiply(self, u.factor, v.factor), rest);
    return times(self, times(self, u.factor, v.factor), rest);
}

node node_scale(algebra *self, double factor, node a) {
    return factor == 1 ? a : node_multiply(self, node_number(self, factor), a);
}

node node_times_i(algebra *self, double sign, node a) {
    return node_multiply(self, node_scale(self, sign, node_i(self)), a);
}

/* Whether a constant made from numbers of about this size is 0. One that is so only at this w is
 * not. */
static bool is_nil(algebra *self, node a, double size) {
    const step *now = step_of(self, a);
    return !now->varies && !now->uses_w && cabs(now->value) <= 1e-9 * size &&
           node_size(self, a) == -INFINITY;
}

static node add_constants(algebra *self, node a, node b) {
    const double u = node_value(self, a), v = node_value(self, b), sum = u + v;
    if (is_number(self, a) && is_number(self, b) && sum - u == v && sum - v == u)
        return node_number(self, sum);
    const node added = combine(self, OP_ADD, a, b, false);
    return is_nil(self, added, cabs(step_of(self, a)->value)) ? NODE_ZERO : added;
}

node node_add(algebra *self, node a, node b) {
    if (a == NODE_ZERO || b == NODE_ZERO)
        return a == NODE_ZERO ? b : a;
    const product u = factored(self, a), v = factored(self, b);
    if (u.rest == v.rest && u.rest != NODE_ONE)
        return node_multiply(self, node_add(self, u.factor, v.factor), u.rest);
    if (!step_of(self, a)->varies && !step_of(self, b)->varies)
        return add_constants(self, a, b);
    return combine(self, OP_ADD, a, b, false);
}

node node_subtract(algebra *self, node a, node b) {
    return node_add(self, a, node_scale(self, -1, b));
}

node node_divide(algebra *self, node a, node b) {
    int exponent;
    if (is_number(self, b) && fabs(frexp(node_value(self, b), &exponent)) == 0.5 &&
        abs(exponent) < 900)
        return node_scale(self, 1 / node_value(self, b), a);
    const product u = factored(self, a);
    if (u.rest == b)
        return u.factor;
    return a == b ? NODE_ONE : times(self, u.factor, combine(self, OP_DIVIDE, u.rest, b, false));
}

node node_power(algebra *self, node a, node b) {
    if (a == NODE_ONE || b == NODE_ZERO)
        return NODE_ONE;
    if (is_number(self, b) && node_value(self, b) == 0.5)
        return combine(self, OP_SQRT, a, a, false);
    return b == NODE_ONE ? a : combine(self, OP_POWER, a, b, false);
}

node node_apply(algebra *self, opcode op, node a) {
    const double complex value = is_number(self, a) ? tape_apply(op, node_value(self, a), 0) : NAN;
    const bool is_exact = op == OP_ABS || op == OP_REAL || op == OP_IMAG || op == OP_CONJ ||
                          (op == OP_LOG ? a == NODE_ONE : a == NODE_ZERO);
    if (is_exact && is_number(self, a))
        return node_number(self, creal(value));
    const node applied = combine(self, op, a, a, false);
    return is_nil(self, applied, 1) ? NODE_ZERO : applied;
}

formula *node_formula(algebra *self, node a) {
    formula *extracted = tape_extract(self->tape, a);
    self->overflowed |= !extracted;
    return extracted;
}

/* False if it has no value. */
static bool evaluate(algebra *self, node a, slong bits, acb_t out) {
    formula *extracted = node_formula(self, a);
    const bool known = extracted && formula_ball_constant(extracted, bits, out);
    formula_free(extracted);
    return known;
}

bool node_is_real(algebra *self, node a) {
    if (!has_operands(step_of(self, a)->op) || cimag(step_of(self, a)->value) != 0)
        return cimag(step_of(self, a)->value) == 0;
    acb_t value;
    acb_init(value);
    const bool is_real = evaluate(self, a, 30, value) && acb_is_real(value);
    acb_clear(value);
    return is_real;
}

log2_size node_size(algebra *self, node a) {
    acb_t value;
    acb_init(value);
    const log2_size size = !evaluate(self, a, 30, value) ? INFINITY
                           : acb_contains_zero(value)    ? -INFINITY
                                                         : ball_upper(value);
    acb_clear(value);
    return size;
}

bool node_is_whole(algebra *self, node a, double *value) {
    *value = round(node_value(self, a));
    if (is_number(self, a) || !(cabs(step_of(self, a)->value - *value) < 1e-9))
        return step_of(self, a)->value == *value;
    /* It must be so at every w. */
    return !step_of(self, a)->uses_w &&
           node_size(self, combine(self, OP_SUBTRACT, a, node_number(self, *value), false)) ==
               -INFINITY;
}

bool *nodes_under(algebra *self, node root) {
    bool *used = calloc(root + 1, sizeof *used);
    self->overflowed |= !used;
    for (node k = root + 1; used && k-- > 0;) {
        const step *now = step_of(self, k);
        used[k] |= k == root;
        if (used[k] && has_operands(now->op))
            used[now->left] = used[now->right] = true;
    }
    return used;
}
