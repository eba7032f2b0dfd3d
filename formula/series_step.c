/* Each function y(u) obeys y' = h u' or y' = u' / d, for a series h or d that is known as far as y
 * is. So only coefficient 0 has to choose a branch. */
#include "formula/series_step.h"

#include "formula/special.h"

typedef struct {
    slong length, precision;
} extent;

/* Coefficient k of the y with y' = h u'. */
static void from_product(acb_t out, acb_srcptr h, acb_srcptr u, slong k, slong precision) {
    acb_t term;
    acb_init(term);
    acb_zero(out);
    for (slong j = 1; j <= k; j++) {
        acb_mul_si(term, u + j, j, precision);
        acb_addmul(out, term, h + k - j, precision);
    }
    acb_div_si(out, out, k, precision);
    acb_clear(term);
}

/* The rest of y = a / b, given y[0]. */
static void finish_quotient(acb_ptr y, acb_srcptr a, acb_srcptr b, extent size) {
    acb_t inverse;
    acb_init(inverse);
    acb_inv(inverse, b, size.precision);
    for (slong k = 1; k < size.length; k++) {
        acb_dot(y + k, a + k, 1, b + 1, 1, y + k - 1, -1, k, size.precision);
        acb_mul(y + k, y + k, inverse, size.precision);
    }
    acb_clear(inverse);
}

/* The rest of the y with y' = u' / d. */
static void finish_integral(acb_ptr y, acb_srcptr u, acb_srcptr d, extent size) {
    acb_ptr slope = _acb_vec_init(size.length);
    _acb_poly_derivative(slope, u, size.length, size.precision);
    acb_inv(y + 1, d, size.precision);
    acb_mul(y + 1, y + 1, slope, size.precision);
    finish_quotient(y + 1, slope, d, (extent){size.length - 1, size.precision});
    for (slong k = 2; k < size.length; k++)
        acb_div_si(y + k, y + k, k, size.precision);
    _acb_vec_clear(slope, size.length);
}

/* The rest of the y with y^2 = s, given y[0]. */
static void finish_root(acb_ptr y, acb_srcptr s, extent size) {
    acb_t inverse;
    acb_init(inverse);
    acb_inv(inverse, y, size.precision);
    acb_mul_2exp_si(inverse, inverse, -1);
    for (slong k = 1; k < size.length; k++) {
        acb_dot(y + k, s + k, 1, y + 1, 1, y + k - 1, -1, k - 1, size.precision);
        acb_mul(y + k, y + k, inverse, size.precision);
    }
    acb_clear(inverse);
}

static void multiply(acb_ptr out, acb_srcptr a, acb_srcptr b, extent size) {
    _acb_poly_mullow_classical(out, a, size.length, b, size.length, size.length, size.precision);
}

/* constant + sign u^2 */
static void shifted_square(acb_ptr out, acb_srcptr u, slong constant, slong sign, extent size) {
    multiply(out, u, u, size);
    if (sign < 0)
        _acb_vec_neg(out, out, size.length);
    arb_add_si(acb_realref(out), acb_realref(out), constant, size.precision);
}

static void whole_power(acb_ptr y, acb_srcptr u, slong n, acb_ptr scratch, extent size) {
    acb_ptr raised = scratch, one = scratch + size.length;
    const long exponent = labs(n);
    _acb_poly_pow_ui_trunc_binexp(raised, u, size.length, (unsigned long)exponent,
                                  n == 0 ? 1 : size.length, size.precision);
    acb_one(one);
    if (n < 0)
        finish_quotient(y, one, raised, size);
    else
        _acb_vec_set(y + 1, raised + 1, size.length - 1);
}

/* y' = y (b log a)' */
static void general_power(acb_ptr y, acb_srcptr a, acb_srcptr b, const formula *tape,
                          operand_side side, bool analytic, acb_ptr scratch, extent size) {
    acb_ptr logarithm = scratch, exponent = scratch + size.length;
    series_step(logarithm, tape, &(const step){.op = OP_LOG}, a, a, size.length, side, analytic,
                size.precision);
    multiply(exponent, logarithm, b, size);
    for (slong k = 1; k < size.length; k++)
        from_product(y + k, y, exponent, k, size.precision);
}

/* y and its derivative h together: h' = -y u' for sin and cos, and y u' for sinh and cosh. */
static void finish_wave(acb_ptr y, opcode op, acb_ptr h, acb_srcptr u, extent size) {
    const bool circular = op == OP_SIN || op == OP_COS;
    if (circular)
        (op == OP_SIN ? acb_cos : acb_sin)(h, u, size.precision);
    else
        (op == OP_SINH ? acb_cosh : acb_sinh)(h, u, size.precision);
    if (op == OP_COS)
        acb_neg(h, h);
    for (slong k = 1; k < size.length; k++) {
        from_product(y + k, h, u, k, size.precision);
        from_product(h + k, y, u, k, size.precision);
        if (circular)
            acb_neg(h + k, h + k);
    }
}

/* y' = (1 + sign y^2) u' */
static void finish_tangent(acb_ptr y, acb_ptr h, acb_srcptr u, slong sign, extent size) {
    for (slong k = 1; k < size.length; k++) {
        acb_dot(h + k - 1, NULL, sign < 0, y, 1, y + k - 1, -1, k, size.precision);
        if (k == 1)
            acb_add_ui(h, h, 1, size.precision);
        from_product(y + k, h, u, k, size.precision);
    }
}

/* For u = phi(y), y' = u' / phi'(y). phi'(y) is a root of 1 - u^2, 1 + u^2 or u^2 - 1, or is that.
 */
static void finish_inverse(acb_ptr y, opcode op, acb_srcptr u, acb_ptr scratch, extent size) {
    acb_ptr square = scratch, d = scratch + size.length;
    const bool circular = op == OP_ASIN || op == OP_ACOS || op == OP_ATANH;
    shifted_square(square, u, op == OP_ACOSH ? -1 : 1, circular ? -1 : 1, size);
    if (op == OP_ATAN || op == OP_ATANH) {
        finish_integral(y, u, square, size);
        return;
    }
    if (op == OP_ASIN || op == OP_ACOS)
        (op == OP_ASIN ? acb_cos : acb_sin)(d, y, size.precision);
    else
        (op == OP_ASINH ? acb_cosh : acb_sinh)(d, y, size.precision);
    if (op == OP_ACOS)
        acb_neg(d, d);
    finish_root(d, square, size);
    finish_integral(y, u, d, size);
}

/* |u| is a root of u conj(u), and sign u = u / |u|. */
static void finish_modulus(acb_ptr y, const formula *tape, opcode op, acb_srcptr u,
                           operand_side side, bool analytic, acb_ptr scratch, extent size) {
    if (side != OFF_AXIS) {
        for (slong k = 1; k < size.length; k++)
            acb_mul_si(y + k, u + k, op == OP_SIGN ? 0 : side == ABOVE ? 1 : -1, size.precision);
    } else if (op == OP_SIGN) {
        series_step(scratch, tape, &(const step){.op = OP_ABS}, u, u, size.length, side, analytic,
                    size.precision);
        finish_quotient(y, u, scratch, size);
    } else {
        for (slong k = 0; k < size.length; k++)
            acb_conj(scratch + k, u + k);
        multiply(scratch + size.length, u, scratch, size);
        finish_root(y, scratch + size.length, size);
    }
}

/* A ball that is not real on the real axis, and may cross a branch cut, has no Taylor series. */
static bool may_be_rough(const formula *tape, const step *now, acb_srcptr a, acb_srcptr b,
                         operand_side side, acb_t scratch, slong precision) {
    if (side != OFF_AXIS || branch_points_of(tape, now, b) == NO_BRANCH_POINT ||
        now->op == OP_ABS || now->op == OP_SIGN || acb_is_real(a))
        return side == ASTRIDE;
    ball_step(scratch, tape, now, a, b, side, true, precision);
    return !acb_is_finite(scratch);
}

static void finish_series(acb_ptr y, const formula *tape, const step *now, acb_srcptr a,
                          acb_srcptr b, operand_side side, bool analytic, extent size) {
    acb_ptr scratch = _acb_vec_init(2 * size.length);
    const opcode op = now->op;
    work_add((double)(size.length * size.length) * step_cost(size.precision) *
             (kind_of(op) == KIND_PRODUCT ? 0.15 : 0.4));
    slong n;
    switch (op) {
    case OP_MULTIPLY:
        multiply(y, a, b, size);
        break;
    case OP_DIVIDE:
        finish_quotient(y, a, b, size);
        break;
    case OP_POWER:
        if (has_whole_exponent(tape, now, b, &n))
            whole_power(y, a, n, scratch, size);
        else
            general_power(y, a, b, tape, side, analytic, scratch, size);
        break;
    case OP_ABS:
    case OP_SIGN:
        finish_modulus(y, tape, op, a, side, analytic, scratch, size);
        break;
    case OP_EXP:
        for (slong k = 1; k < size.length; k++)
            from_product(y + k, y, a, k, size.precision);
        break;
    case OP_LOG:
        finish_integral(y, a, a, size);
        break;
    case OP_SQRT:
        finish_root(y, a, size);
        break;
    case OP_SIN:
    case OP_COS:
    case OP_SINH:
    case OP_COSH:
        finish_wave(y, op, scratch, a, size);
        break;
    case OP_TAN:
    case OP_TANH:
        finish_tangent(y, scratch, a, op == OP_TAN ? 1 : -1, size);
        break;
    case ANY_INVERSE:
        finish_inverse(y, op, a, scratch, size);
        break;
    case ANY_SPECIAL_OR_LEAF:
        special_series(y, op, a, b, size.length, side, size.precision);
        break;
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_NEGATE:
    case OP_REAL:
    case OP_IMAG:
    case OP_CONJ:
        break; /* series_step has done the linear ones */
    }
    _acb_vec_clear(scratch, 2 * size.length);
}

void series_step(acb_ptr out, const formula *tape, const step *now, acb_srcptr a, acb_srcptr b,
                 slong length, operand_side side, bool analytic, slong precision) {
    const bool is_linear = is_of_kind(now->op, KINDS_LINEAR);
    for (slong k = 0; k < (is_linear ? length : 1); k++)
        ball_step(out + k, tape, now, a + k, b + k, side, analytic, precision);
    if (length == 1 || is_linear)
        return;
    if (!acb_is_finite(out) ||
        (!analytic && may_be_rough(tape, now, a, b, side, out + 1, precision)))
        _acb_vec_indeterminate(out + 1, length - 1);
    else
        finish_series(out, tape, now, a, b, side, analytic, (extent){length, precision});
}

bool series_of_obstruction(acb_ptr out, const formula *tape, const step *now, acb_srcptr a,
                           acb_srcptr b, slong length, slong precision) {
    const branch_points points = branch_points_of(tape, now, b);
    slong n;
    if (now->op == OP_DIVIDE)
        _acb_vec_set(out, b, length);
    else if (points == BRANCH_AT_ZERO || (has_whole_exponent(tape, now, b, &n) && n < 0))
        _acb_vec_set(out, a, length);
    else if (points != NO_BRANCH_POINT)
        shifted_square(out, a, 1, points == BRANCH_AT_ONES ? -1 : 1, (extent){length, precision});
    else if (now->op == OP_TAN || now->op == OP_TANH)
        series_step(out, tape, &(const step){.op = now->op == OP_TAN ? OP_COS : OP_COSH}, a, a,
                    length, OFF_AXIS, false, precision);
    else
        return false;
    return true;
}
