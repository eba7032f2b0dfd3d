#include "formula/interval.h"

/* Arb gives up on the exponential of a number far beyond 2^this. */
enum { LARGEST_ARGUMENT_BITS = 100 };

void interval_init(interval *self) {
    arf_init(self->low);
    arf_init(self->high);
}

void interval_clear(interval *self) {
    arf_clear(self->low);
    arf_clear(self->high);
}

static void set_doubles(interval *out, double low, double high) {
    arf_set_d(out->low, low);
    arf_set_d(out->high, high);
}

void interval_from_ball(interval *out, const arb_t ball, slong precision) {
    if (arb_is_finite(ball))
        arb_get_interval_arf(out->low, out->high, ball, precision);
    else
        set_doubles(out, -INFINITY, INFINITY);
}

void interval_to_ball(acb_t out, const interval *range, slong precision) {
    arb_zero(acb_imagref(out));
    if (arf_is_finite(range->low) && arf_is_finite(range->high))
        arb_set_interval_arf(acb_realref(out), range->low, range->high, precision);
    else
        arb_zero_pm_inf(acb_realref(out));
}

static void negate(interval *out, const interval *a) {
    arf_neg(out->low, a->low);
    arf_neg(out->high, a->high);
    arf_swap(out->low, out->high);
}

static void absolute(interval *out, const interval *a) {
    const bool has_zero = interval_contains_zero(a);
    arf_abs(out->low, a->low);
    arf_abs(out->high, a->high);
    if (arf_cmp(out->low, out->high) > 0)
        arf_swap(out->low, out->high);
    if (has_zero)
        arf_zero(out->low);
}

static void add(interval *out, const interval *a, const interval *b, slong precision) {
    arf_add(out->low, a->low, b->low, precision, ARF_RND_FLOOR);
    arf_add(out->high, a->high, b->high, precision, ARF_RND_CEIL);
}

/* An infinite end stands for large finite values, so 0 times it is 0. */
static void multiply(interval *out, const interval *a, const interval *b, slong precision) {
    arf_t product;
    arf_init(product);
    set_doubles(out, INFINITY, -INFINITY);
    for (int corner = 0; corner < 4; corner++) {
        arf_srcptr x = corner % 2 ? a->high : a->low, y = corner / 2 ? b->high : b->low;
        for (int up = 0; up < 2; up++) {
            const arf_rnd_t rounding = up ? ARF_RND_CEIL : ARF_RND_FLOOR;
            if (arf_is_zero(x) || arf_is_zero(y))
                arf_zero(product);
            else
                arf_mul(product, x, y, precision, rounding);
            if (up)
                arf_max(out->high, out->high, product);
            else
                arf_min(out->low, out->low, product);
        }
    }
    arf_clear(product);
}

static void invert(interval *out, const interval *a, slong precision) {
    set_doubles(out, -INFINITY, INFINITY);
    if (arf_sgn(a->low) < 0 && arf_sgn(a->high) > 0)
        return;
    if (!arf_is_zero(a->high))
        arf_ui_div(out->low, 1, a->high, precision, ARF_RND_FLOOR);
    if (!arf_is_zero(a->low))
        arf_ui_div(out->high, 1, a->low, precision, ARF_RND_CEIL);
}

typedef void real_function(arb_t out, const arb_t x, slong precision);

/* An increasing function, with its domain and bounds of its range. */
typedef struct {
    bool exponential;
    real_function *value;
    double from, to, least, most;
} increasing;

static const increasing increasing_functions[] = {
    [OP_EXP] = {true, arb_exp, -INFINITY, INFINITY, 0, INFINITY},
    [OP_LOG] = {false, arb_log, 0, INFINITY, -INFINITY, INFINITY},
    [OP_SQRT] = {false, arb_sqrt, 0, INFINITY, 0, INFINITY},
    [OP_SINH] = {true, arb_sinh, -INFINITY, INFINITY, -INFINITY, INFINITY},
    [OP_COSH] = {true, arb_cosh, 0, INFINITY, 1, INFINITY},
    [OP_TANH] = {true, arb_tanh, -INFINITY, INFINITY, -1, 1},
    [OP_ASIN] = {false, arb_asin, -1, 1, -2, 2},
    [OP_ATAN] = {false, arb_atan, -INFINITY, INFINITY, -2, 2},
    [OP_ASINH] = {false, arb_asinh, -INFINITY, INFINITY, -INFINITY, INFINITY},
    [OP_ACOSH] = {false, arb_acosh, 1, INFINITY, 0, INFINITY},
    [OP_ATANH] = {false, arb_atanh, -1, 1, -INFINITY, INFINITY},
};

/* A bound of the function at x, from above or from below. */
static void bound_at(arf_t out, const increasing *function, const arf_t x, bool above,
                     slong precision) {
    arb_t value;
    arb_init(value);
    arb_set_arf(value, x);
    const bool huge = arf_cmpabs_2exp_si(x, LARGEST_ARGUMENT_BITS) > 0;
    /* A huge argument may be moved inward only where that loosens the bound. */
    if (function->exponential && huge && above == (arf_sgn(x) < 0))
        arf_set_si_2exp_si(arb_midref(value), arf_sgn(x), LARGEST_ARGUMENT_BITS);
    else if (arf_is_inf(x) || (function->exponential && huge))
        arb_indeterminate(value);
    function->value(value, value, precision);
    arf_set_d(out, above ? function->most : function->least);
    if (arb_is_finite(value)) {
        arf_ptr bound = arb_midref(value);
        (above ? arb_get_ubound_arf : arb_get_lbound_arf)(bound, value, precision);
        (above ? arf_min : arf_max)(out, out, bound);
    }
    arb_clear(value);
}

static bool apply_increasing(interval *out, opcode op, const interval *a, slong precision) {
    const increasing *function = &increasing_functions[op];
    if (arf_cmp_d(a->low, function->from) < 0 || arf_cmp_d(a->high, function->to) > 0)
        return false;
    bound_at(out->low, function, a->low, false, precision);
    bound_at(out->high, function, a->high, true, precision);
    return true;
}

static void power_at(arf_t out, const arf_t x, slong n, bool above, slong precision) {
    arb_t value;
    arb_init(value);
    arf_set(out, x);
    if (arf_is_finite(x)) {
        arb_set_arf(value, x);
        arb_pow_ui(value, value, (ulong)n, precision + 64);
        (above ? arb_get_ubound_arf : arb_get_lbound_arf)(out, value, precision);
    }
    arb_clear(value);
}

static void whole_power(interval *out, const interval *a, slong n, interval *scratch,
                        slong precision) {
    if (n == 0) {
        set_doubles(out, 1, 1);
        return;
    }
    if (n % 2 == 0) {
        absolute(scratch, a);
        a = scratch;
    }
    power_at(scratch->low, a->low, labs(n), false, precision);
    power_at(scratch->high, a->high, labs(n), true, precision);
    if (n < 0) {
        invert(out, scratch, precision);
    } else {
        arf_swap(out->low, scratch->low);
        arf_swap(out->high, scratch->high);
    }
}

static void trigonometric(interval *out, opcode op, const interval *a, slong precision) {
    acb_t x, ball;
    acb_init(x);
    acb_init(ball);
    interval_to_ball(x, a, precision);
    ball_step(ball, NULL, &(const step){.op = op}, x, x, OFF_AXIS, false, precision);
    interval_from_ball(out, acb_realref(ball), precision);
    acb_clear(x);
    if (op != OP_TAN && arf_cmp_si(out->low, -1) < 0)
        arf_set_si(out->low, -1);
    if (op != OP_TAN && arf_cmp_si(out->high, 1) > 0)
        arf_one(out->high);
    acb_clear(ball);
}

static bool arccosine(interval *out, const interval *a, interval *scratch, slong precision) {
    if (!apply_increasing(out, OP_ASIN, a, precision))
        return false;
    arb_t right_angle;
    arb_init(right_angle);
    arb_const_pi(right_angle, precision);
    arb_mul_2exp_si(right_angle, right_angle, -1);
    interval_from_ball(scratch, right_angle, precision);
    arb_clear(right_angle);
    negate(out, out);
    add(out, out, scratch, precision);
    if (arf_sgn(out->low) < 0)
        arf_zero(out->low);
    return true;
}

static bool apply(interval *out, opcode op, const interval *a, const interval *b, interval *scratch,
                  slong precision) {
    switch (op) {
    case OP_ADD:
        add(out, a, b, precision);
        return true;
    case OP_SUBTRACT:
        negate(scratch, b);
        add(out, a, scratch, precision);
        return true;
    case OP_MULTIPLY:
        multiply(out, a, b, precision);
        return true;
    case OP_DIVIDE:
        invert(scratch, b, precision);
        multiply(out, a, scratch, precision);
        return true;
    case OP_POWER: /* exp(b log a) */
        if (!apply_increasing(out, OP_LOG, a, precision))
            return false;
        multiply(scratch, out, b, precision);
        return apply_increasing(out, OP_EXP, scratch, precision);
    case OP_NEGATE:
        negate(out, a);
        return true;
    case OP_ABS:
        absolute(out, a);
        return true;
    case OP_SIGN:
        set_doubles(out, arf_sgn(a->low), arf_sgn(a->high));
        return true;
    case OP_IMAG:
        set_doubles(out, 0, 0);
        return true;
    case OP_REAL:
    case OP_CONJ:
        arf_set(out->low, a->low);
        arf_set(out->high, a->high);
        return true;
    case OP_SIN:
    case OP_COS:
    case OP_TAN:
        trigonometric(out, op, a, precision);
        return true;
    case OP_COSH:
        absolute(scratch, a);
        return apply_increasing(out, op, scratch, precision);
    case OP_ACOS:
        return arccosine(out, a, scratch, precision);
    case OP_EXP:
    case OP_LOG:
    case OP_SQRT:
    case OP_SINH:
    case OP_TANH:
    case OP_ASIN:
    case OP_ATAN:
    case OP_ASINH:
    case OP_ACOSH:
    case OP_ATANH:
        return apply_increasing(out, op, a, precision);
    case ANY_SPECIAL_OR_LEAF:
        break;
    }
    return false;
}

bool interval_step(interval *out, const formula *tape, const step *now, const interval *a,
                   const interval *b, const acb_t exponent, slong precision) {
    interval scratch;
    interval_init(&scratch);
    slong n;
    bool real = true;
    if (has_whole_exponent(tape, now, exponent, &n))
        whole_power(out, a, n, &scratch, precision);
    else
        real = apply(out, now->op, a, b, &scratch, precision);
    interval_clear(&scratch);
    if (arf_is_nan(out->low) || arf_is_nan(out->high))
        set_doubles(out, -INFINITY, INFINITY);
    return real;
}
