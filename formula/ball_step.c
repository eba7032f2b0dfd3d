#include "formula/ball_step.h"

#include "formula/special.h"

bool has_whole_exponent(const formula *tape, const step *now, const acb_t exponent, slong *n) {
    if (now->op != OP_POWER || tape->steps[now->right].varies || !acb_is_int(exponent) ||
        arf_cmpabs_2exp_si(arb_midref(acb_realref(exponent)), 60) > 0)
        return false;
    *n = arf_get_si(arb_midref(acb_realref(exponent)), ARF_RND_NEAR);
    return true;
}

branch_points branch_points_of(const formula *tape, const step *now, const acb_t exponent) {
    slong n;
    switch (now->op) {
    case OP_POWER:
        return has_whole_exponent(tape, now, exponent, &n) ? NO_BRANCH_POINT : BRANCH_AT_ZERO;
    case OP_LOG:
    case OP_SQRT:
    case OP_ABS:
    case OP_SIGN:
        return BRANCH_AT_ZERO;
    case OP_ASIN:
    case OP_ACOS:
    case OP_ACOSH:
    case OP_ATANH:
        return BRANCH_AT_ONES;
    case OP_ASINH:
    case OP_ATAN:
        return BRANCH_AT_IS;
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_NEGATE:
    case OP_REAL:
    case OP_IMAG:
    case OP_CONJ:
    case OP_EXP:
    case OP_SIN:
    case OP_COS:
    case OP_TAN:
    case OP_SINH:
    case OP_COSH:
    case OP_TANH:
        return NO_BRANCH_POINT;
    case ANY_SPECIAL_OR_LEAF:
        break;
    }
    return special_of(now->op)->domain == ENTIRE ? NO_BRANCH_POINT : BRANCH_AT_ZERO;
}

operand_side side_of_range(branch_points points, const arf_t low, const arf_t high) {
    const slong edge = points == BRANCH_AT_ZERO ? 0 : 1;
    if (arf_is_nan(low) || arf_is_nan(high))
        return ASTRIDE;
    if (arf_cmp_si(low, edge) > 0)
        return ABOVE;
    if (arf_cmp_si(high, -edge) < 0)
        return BELOW;
    return arf_cmp_si(low, -edge) > 0 && arf_cmp_si(high, edge) < 0 ? BETWEEN : ASTRIDE;
}

operand_side side_of_ball(branch_points points, const acb_t operand) {
    const bool imaginary = points == BRANCH_AT_IS;
    arb_srcptr along = imaginary ? acb_imagref(operand) : acb_realref(operand);
    if (points == NO_BRANCH_POINT ||
        !arb_is_zero(imaginary ? acb_realref(operand) : acb_imagref(operand)))
        return OFF_AXIS;
    if (points == BRANCH_AT_ZERO)
        return arb_is_positive(along) ? ABOVE : arb_is_negative(along) ? BELOW : ASTRIDE;
    arf_t low, high;
    arf_init(low);
    arf_init(high);
    arb_get_interval_arf(low, high, along, arb_bits(along) + 64);
    const operand_side side = side_of_range(points, low, high);
    arf_clear(low);
    arf_clear(high);
    return side;
}

void ball_leaf(acb_t out, const formula *tape, const step *leaf, slong precision) {
    work_add(step_cost(precision) * (leaf->op == OP_DECIMAL ? 8 : 1));
    acb_set_d_d(out, creal(leaf->value), cimag(leaf->value));
    if (leaf->op == OP_PI) {
        arb_const_pi(acb_realref(out), precision);
    } else if (leaf->op == OP_E) {
        arb_const_e(acb_realref(out), precision);
    } else if (leaf->op == OP_DECIMAL) {
        const char *text = tape->text + leaf->position;
        /* MPFR's reader says whether the number is exact, and takes every spelling of ours. */
        mpfr_t value;
        mpfr_init2(value, precision);
        const int inexact = mpfr_strtofr(value, text, NULL, 10, MPFR_RNDA);
        arf_set_mpfr(arb_midref(acb_realref(out)), value);
        if (inexact) /* an underflow is rounded up to MPFR's least number */
            mag_set_ui_2exp_si(arb_radref(acb_realref(out)), 1,
                               mpfr_get_exp(value) -
                                   (mpfr_get_exp(value) > mpfr_get_emin() ? precision : 0));
        mpfr_clear(value);
    }
}

static void add_i_pi(acb_t z, slong halves, slong precision) {
    arb_t pi;
    arb_init(pi);
    arb_const_pi(pi, precision);
    arb_mul_2exp_si(pi, pi, -1);
    arb_addmul_si(acb_imagref(z), pi, halves, precision);
    arb_clear(pi);
}

static void logarithm(acb_t out, const acb_t a, operand_side side, bool analytic, slong precision) {
    if (side != BELOW) {
        acb_log_analytic(out, a, analytic, precision);
        return;
    }
    acb_neg(out, a);
    acb_log_analytic(out, out, analytic, precision);
    add_i_pi(out, 2, precision);
}

static void square_root(acb_t out, const acb_t a, operand_side side, bool analytic,
                        slong precision) {
    if (side != BELOW) {
        acb_sqrt_analytic(out, a, analytic, precision);
        return;
    }
    acb_neg(out, a);
    acb_sqrt_analytic(out, out, analytic, precision);
    acb_mul_onei(out, out);
}

/* |a^b| <= |a|^Re(b) exp(pi |Im b|), which for Re b > 0 is largest at the largest |a|. */
static void power_near_zero(acb_t out, const acb_t a, const acb_t b, slong precision) {
    arb_t bound, turn;
    arb_init(bound);
    arb_init(turn);
    acb_get_abs_ubound_arf(arb_midref(bound), a, MAG_BITS);
    arb_pow(bound, bound, acb_realref(b), precision);
    arb_const_pi(turn, MAG_BITS);
    arb_mul(turn, turn, acb_imagref(b), MAG_BITS);
    arb_abs(turn, turn);
    arb_exp(turn, turn, MAG_BITS);
    arb_mul(bound, bound, turn, MAG_BITS);
    acb_zero(out);
    acb_add_error_arb(out, bound);
    arb_clear(bound);
    arb_clear(turn);
}

static void power(acb_t out, const acb_t a, const acb_t b, operand_side side, bool analytic,
                  slong precision) {
    if (!analytic && acb_contains_zero(a) && arb_is_positive(acb_realref(b))) {
        if (acb_is_zero(a))
            acb_zero(out);
        else
            power_near_zero(out, a, b, precision);
        return;
    }
    if (side != BELOW) {
        acb_pow_analytic(out, a, b, analytic, precision);
        return;
    }
    acb_t turn; /* exp(i pi b), exactly for a whole or half-whole b */
    acb_init(turn);
    acb_exp_pi_i(turn, b, precision);
    acb_neg(out, a);
    acb_pow_analytic(out, out, b, analytic, precision);
    acb_mul(out, out, turn, precision);
    acb_clear(turn);
}

/* Arb's powers of a wide ball are far too wide, but its logarithm and exponential are tight. */
static void whole_power(acb_t out, const acb_t a, slong n, slong precision) {
    if (n == 2) {
        acb_sqr(out, a, precision);
    } else if (labs(n) > 2 && !acb_is_real(a) && acb_rel_accuracy_bits(a) < 8 &&
               !arb_contains_zero(acb_realref(a))) {
        const bool negative = arb_is_negative(acb_realref(a));
        acb_mul_si(out, a, negative ? -1 : 1, precision);
        acb_log(out, out, precision);
        acb_mul_si(out, out, n, precision);
        acb_exp(out, out, precision);
        acb_mul_si(out, out, negative && n % 2 ? -1 : 1, precision);
    } else if (n < 0) {
        acb_inv(out, a, precision);
        acb_pow_si(out, out, -n, precision);
    } else {
        acb_pow_si(out, a, n, precision);
    }
}

/* Off the real axis, conj(u(x)) continues as conj(u(conj z)), which on a symmetric region lies in
 * the conjugate of u's enclosure. So (u + conj u) / 2 keeps the radius of the other part. */
static void take_part(acb_t out, const arb_t part, const arb_t other, bool analytic) {
    acb_set_arb(out, part);
    if (analytic)
        mag_set(arb_radref(acb_imagref(out)), arb_radref(other));
}

static void modulus(acb_t out, const acb_t a, operand_side side, bool analytic, slong precision) {
    if (side == ABOVE || side == BELOW) {
        acb_mul_si(out, a, side == ABOVE ? 1 : -1, precision);
    } else if (analytic) {
        acb_conj(out, a);
        acb_mul(out, out, a, precision);
        acb_sqrt_analytic(out, out, true, precision);
    } else {
        acb_abs(acb_realref(out), a, precision);
        arb_zero(acb_imagref(out));
    }
}

static void direction(acb_t out, const acb_t a, operand_side side, bool analytic, slong precision) {
    if (side == ABOVE || side == BELOW) {
        acb_set_si(out, side == ABOVE ? 1 : -1);
    } else if (analytic) {
        modulus(out, a, side, true, precision);
        acb_div(out, a, out, precision);
    } else {
        acb_sgn(out, a, precision);
    }
}

/* Whether a ball may meet the real axis at or beyond -1 or 1. */
static bool meets_outer_cuts(const acb_t a) {
    arb_t size;
    arb_init(size);
    arb_abs(size, acb_realref(a));
    arb_sub_ui(size, size, 1, arb_bits(size) + 64);
    const bool meets = arb_contains_zero(acb_imagref(a)) && !arb_is_negative(size);
    arb_clear(size);
    return meets;
}

/* asin, acos, acosh or atanh of u = +-t, t > 1, on the upper side of the cut. */
static void beyond_one(acb_t out, opcode op, const acb_t u, bool negative, bool analytic,
                       slong precision) {
    const slong sign = negative ? -1 : 1;
    acb_mul_si(out, u, sign, precision);
    acb_sub_ui(out, out, 1, precision);
    if (analytic && !arb_is_positive(acb_realref(out)) && arb_contains_zero(acb_imagref(out))) {
        acb_indeterminate(out);
    } else if (op == OP_ATANH) { /* +-log(1 + 2 / (t - 1)) / 2 + i pi / 2 */
        acb_inv(out, out, precision);
        acb_mul_2exp_si(out, out, 1);
        acb_add_ui(out, out, 1, precision);
        acb_log_analytic(out, out, analytic, precision);
        acb_mul_si(out, out, sign, precision);
        acb_mul_2exp_si(out, out, -1);
        add_i_pi(out, 1, precision);
    } else { /* acosh u, and from it acos u = -i acosh u and asin u = pi / 2 - acos u */
        acb_mul_si(out, u, sign, precision);
        acb_acosh(out, out, precision);
        add_i_pi(out, (negative ? 2 : 0) - (op == OP_ASIN), precision);
        if (op != OP_ACOSH)
            (op == OP_ASIN ? acb_mul_onei : acb_div_onei)(out, out);
    }
}

static void inverse_function(acb_t out, opcode op, const acb_t u, operand_side side, bool analytic,
                             slong precision) {
    if (side == ABOVE || side == BELOW) {
        beyond_one(out, op, u, side == BELOW, analytic, precision);
        return;
    }
    if (op == OP_ACOSH && side != BETWEEN) { /* its cut runs from -infinity to 1 */
        acb_sub_ui(out, u, 1, precision);
        if (analytic && arb_contains_zero(acb_imagref(u)) && !arb_is_positive(acb_realref(out)))
            acb_indeterminate(out);
        else
            acb_acosh(out, u, precision);
        return;
    }
    if (analytic && meets_outer_cuts(u)) {
        acb_indeterminate(out);
        return;
    }
    (op == OP_ASIN ? acb_asin : op == OP_ATANH ? acb_atanh : acb_acos)(out, u, precision);
    if (op == OP_ACOSH)
        acb_mul_onei(out, out);
    if (side == ASTRIDE) { /* Arb may take the other side of the cut */
        arb_get_mag(arb_radref(acb_imagref(out)), acb_imagref(out));
        arf_zero(arb_midref(acb_imagref(out)));
    }
}

/* log u + log(1 + sqrt(1 + u^-2)) for Re u > 0, which stays tight on a wide ball. */
static void large_asinh(acb_t out, const acb_t u, slong precision) {
    const slong sign = arb_is_positive(acb_realref(u)) ? 1 : -1;
    acb_t rest;
    acb_init(rest);
    whole_power(rest, u, -2, precision);
    acb_add_ui(rest, rest, 1, precision);
    acb_sqrt_analytic(rest, rest, true, precision);
    acb_add_ui(rest, rest, 1, precision);
    acb_log(rest, rest, precision);
    acb_mul_si(out, u, sign, precision);
    acb_log(out, out, precision);
    acb_add(out, out, rest, precision);
    acb_mul_si(out, out, sign, precision);
    acb_clear(rest);
}

/* asinh u = -i asin(i u), and atan u = -i atanh(i u). */
static void turned_inverse(acb_t out, opcode op, const acb_t u, operand_side side, bool analytic,
                           slong precision) {
    if (!analytic && acb_is_real(u)) {
        (op == OP_ASINH ? arb_asinh : arb_atan)(acb_realref(out), acb_realref(u), precision);
        arb_zero(acb_imagref(out));
        return;
    }
    if (op == OP_ASINH && !arb_contains_zero(acb_realref(u)) && ball_lower(u) > 1) {
        large_asinh(out, u, precision);
        return;
    }
    acb_t turned;
    acb_init(turned);
    acb_mul_onei(turned, u);
    const operand_side flipped = side == ABOVE ? BELOW : side == BELOW ? ABOVE : side;
    inverse_function(out, op == OP_ASINH ? OP_ASIN : OP_ATANH, turned, flipped, analytic,
                     precision);
    acb_div_onei(out, out);
    acb_clear(turned);
}

/* Arb's radius for these is of first order even where the slope vanishes, which would drown
 * 1 - cos(x). The mean value form is of second order there. */
static void wave(acb_t out, opcode op, const acb_t a, slong precision) {
    void (*const function)(acb_t, const acb_t, slong) = op == OP_SIN    ? acb_sin
                                                        : op == OP_COS  ? acb_cos
                                                        : op == OP_SINH ? acb_sinh
                                                                        : acb_cosh;
    function(out, a, precision);
    const log2_size radius = ball_radius(a);
    if (radius > -4 || radius < 16 - (double)precision || fabs(ball_upper(out)) > 0.1)
        return;
    acb_t middle, change;
    acb_init(middle);
    acb_init(change);
    (op == OP_SIN    ? acb_cos
     : op == OP_COS  ? acb_sin
     : op == OP_SINH ? acb_cosh
                     : acb_sinh)(out, a, precision);
    acb_get_mid(middle, a);
    acb_sub(change, a, middle, precision); /* symmetric about 0, so the slope's sign is no matter */
    function(middle, middle, precision);
    acb_addmul(middle, out, change, precision);
    acb_swap(out, middle);
    acb_clear(middle);
    acb_clear(change);
}

void ball_step(acb_t out, const formula *tape, const step *now, const acb_t a, const acb_t b,
               operand_side side, bool analytic, slong precision) {
    const bool is_arithmetic = is_of_kind(now->op, KIND_SUM | KIND_PRODUCT | KINDS_HOMOGENEOUS);
    work_add(step_cost(precision) * (is_arithmetic ? 1.25 : 2 + (double)precision / 1024));
    if (!acb_is_finite(a) || !acb_is_finite(b) || (analytic && side == ASTRIDE)) {
        acb_indeterminate(out);
        return;
    }
    slong n;
    switch (now->op) {
    case OP_ADD:
        acb_add(out, a, b, precision);
        break;
    case OP_SUBTRACT:
        acb_sub(out, a, b, precision);
        break;
    case OP_MULTIPLY:
        acb_mul(out, a, b, precision);
        break;
    case OP_DIVIDE:
        acb_div(out, a, b, precision);
        break;
    case OP_POWER:
        if (has_whole_exponent(tape, now, b, &n))
            whole_power(out, a, n, precision);
        else
            power(out, a, b, side, analytic, precision);
        break;
    case OP_NEGATE:
        acb_neg(out, a);
        break;
    case OP_ABS:
        modulus(out, a, side, analytic, precision);
        break;
    case OP_SIGN:
        direction(out, a, side, analytic, precision);
        break;
    case OP_REAL:
        take_part(out, acb_realref(a), acb_imagref(a), analytic);
        break;
    case OP_IMAG:
        take_part(out, acb_imagref(a), acb_realref(a), analytic);
        break;
    case OP_CONJ:
        acb_conj(out, a);
        break;
    case OP_LOG:
        logarithm(out, a, side, analytic, precision);
        break;
    case OP_SQRT:
        square_root(out, a, side, analytic, precision);
        break;
    case OP_EXP:
        acb_exp(out, a, precision);
        break;
    case OP_TAN:
        acb_tan(out, a, precision);
        break;
    case OP_TANH:
        acb_tanh(out, a, precision);
        break;
    case OP_SIN:
    case OP_COS:
    case OP_SINH:
    case OP_COSH:
        wave(out, now->op, a, precision);
        break;
    case OP_ASINH:
    case OP_ATAN:
        turned_inverse(out, now->op, a, side, analytic, precision);
        break;
    case OP_ASIN:
    case OP_ACOS:
    case OP_ACOSH:
    case OP_ATANH:
        inverse_function(out, now->op, a, side, analytic, precision);
        break;
    case ANY_SPECIAL_OR_LEAF:
        special_ball(out, now->op, a, b, side, precision);
    }
}
