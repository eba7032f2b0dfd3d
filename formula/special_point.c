/* Special functions at a point, from Arb and the C library. */
#include "formula/special.h"

/* Arb's recurrence divides by z - 1. On a ball about 1, this shifts the series at 1 instead. Its
 * coefficients are at most 2, as agm(1, z) is on |z - 1| < 1. */
static void mean_taylor(acb_ptr out, const acb_t z, slong length, slong precision) {
    const slong count = length + 24;
    acb_ptr series = _acb_vec_init(count + 2), one = series + count, shift = one + 1;
    acb_one(one);
    acb_sub(shift, z, one, precision);
    const log2_size distance = ball_upper(shift);
    if (length > 1 && distance < -3 && ball_radius(z) > distance - 8) {
        acb_agm1_cpx(series, one, count, precision);
        _acb_poly_taylor_shift(series, shift, count, precision);
        for (slong k = 0; k < length; k++)
            ball_add_error(series + k, 2 + (double)count + (double)(count - k) * distance,
                           acb_is_real(z));
    } else {
        acb_agm1_cpx(series, z, length, precision);
    }
    _acb_vec_set(out, series, length);
    _acb_vec_clear(series, count + 2);
}

void special_taylor(acb_ptr out, opcode op, const acb_t z, const acb_t order, slong length,
                    slong precision) {
    const slong n = arf_get_si(arb_midref(acb_realref(order)), ARF_RND_NEAR), terms = n + length;
    acb_ptr series = _acb_vec_init(terms + 2);
    acb_set(series + terms, z);
    acb_one(series + terms + 1);
    if (op == OP_AGM)
        mean_taylor(series, z, terms, precision);
    else if (terms == 1)
        acb_rgamma(series, z, precision);
    else
        _acb_poly_rgamma_series(series, series + terms, 2, terms, precision);
    for (slong k = 0; k < n; k++)
        _acb_poly_derivative(series, series, terms - k, precision);
    _acb_vec_set(out, series, length);
    _acb_vec_clear(series, terms + 2);
}

/* The work of one value near 300 bits, fitted to measured times. For gamma and the mean, the order
 * counts derivatives. */
static double usual_cost(opcode op, const acb_t order) {
    const double v = exp2(ball_upper(order));
    if (op == OP_BESSEL_J || op == OP_BESSEL_I)
        return (acb_is_int(order) ? 16 : 22) + v / 6;
    if (op == OP_BESSEL_Y || op == OP_BESSEL_K || op == OP_HANKEL_SERIES)
        return acb_is_int(order) ? 55 + 0.8 * v : 60 + v / 5;
    if (op == OP_RGAMMA || op == OP_AGM)
        return (op == OP_AGM ? 12 : 10) * (1 + 3 * v);
    return op == OP_ENTIRE_Y ? 36 + v / 3 : 12;
}

/* A power series grows longer with |z|, until the asymptotic series takes over. */
static double length_of_series(opcode op, const acb_t z, const acb_t order, double bits) {
    const double size = exp2(is_amplitude(op) ? -ball_upper(z) : ball_upper(z));
    if (op == OP_ERF || op == OP_ERFC)
        return size * size < 0.7 * bits ? 0.5 + size * size / 25 : 0.6;
    if (op == OP_RGAMMA || op == OP_AGM)
        return 1;
    if (size < fmax(bits / 2, exp2(ball_upper(order))))
        return 0.4 + size / fmax(35, bits / 9);
    if (size > 0x1p24)
        return 0.15;
    return op == OP_BESSEL_J || op == OP_BESSEL_I || op == OP_ENTIRE_Y ? 2
           : is_amplitude(op)                                          ? 0.4
                                                                       : 0.7;
}

bool special_affords(double count, opcode op, const acb_t z, const acb_t order, slong precision) {
    const double bits = (double)precision, growth = 0.4 + bits / 300 + pow(bits / 450, 2.2);
    work_add(count * usual_cost(op, order) * length_of_series(op, z, order, bits) * growth *
             (acb_is_real(z) ? 1 : 1.7));
    return !work_is_spent();
}

/* The bits that the power series cancels, about I_v / J_v; or NaN where the asymptotic series is
 * the better. That is no help below |z| = v^2 / 2, or a third of the precision. */
static double direct_loss(opcode op, const acb_t z, const acb_t order, slong precision) {
    const double size = exp2(ball_upper(z)), v = exp2(ball_upper(order));
    const double near =
        op == OP_BESSEL_J && acb_is_real(z) ? HANKEL_Z_PER_BIT * (double)precision : 0;
    return size < fmax(near, fmin(v * v / 2, 2 * SPECIAL_MOST_ORDER))
               ? fmin(1.45 * size, 0.75 * size * size / v)
               : NAN;
}

/* 0F1(v + 1, -+z^2 / 4) / Gamma(v + 1) */
static void entire_bessel(acb_t out, opcode op, const acb_t z, const acb_t order, slong precision) {
    const double loss = direct_loss(op, z, order, precision);
    acb_t b, square;
    acb_init(b);
    acb_init(square);
    if (op == OP_BESSEL_J && hankel_far_out(out, z, order, precision)) {
        acb_mul_2exp_si(b, z, -1);
        acb_pow(b, b, order, precision);
        acb_div(out, out, b, precision);
    } else {
        precision += isnan(loss) ? 0 : (slong)loss;
        acb_add_ui(b, order, 1, precision);
        acb_mul(square, z, z, 2 * precision);
        acb_mul_si(square, square, -bessel_sign(op), 2 * precision);
        acb_mul_2exp_si(square, square, -2);
        (isnan(loss) ? acb_hypgeom_0f1 : acb_hypgeom_0f1_direct)(out, b, square, 1, precision);
    }
    acb_clear(b);
    acb_clear(square);
}

/* Arb's asymptotic series takes over where |z| is half of the bits. */
static void second_kind(acb_t out, opcode op, const acb_t z, const acb_t order, slong precision) {
    const double size = exp2(ball_upper(z));
    if (op == OP_BESSEL_Y && hankel_far_out(out, z, order, precision))
        acb_div_onei(out, out);
    else if (size < (double)precision / 2)
        second_kind_by_series(out, op, z, order,
                              precision + (slong)((op == OP_BESSEL_K ? 3 : 1.5) * size));
    else
        (op == OP_BESSEL_Y ? acb_hypgeom_bessel_y : acb_hypgeom_bessel_k)(out, order, z, precision);
}

static void try_once(acb_t out, opcode op, const acb_t z, const acb_t order, slong precision) {
    const bool is_first_kind = op == OP_BESSEL_J || op == OP_BESSEL_I;
    const slong extra = is_first_kind ? (slong)fmax(direct_loss(op, z, order, precision), 0) : 0;
    if (!special_affords(1, op, z, order, precision + extra))
        acb_indeterminate(out);
    else if (is_first_kind)
        entire_bessel(out, op, z, order, precision);
    else if (op == OP_BESSEL_Y || op == OP_BESSEL_K)
        second_kind(out, op, z, order, precision);
    else if (op == OP_HANKEL_SERIES)
        hankel_series_at_point(out, z, order, precision);
    else if (is_amplitude(op))
        amplitude_at_point(out, op, z, order, precision);
    else if (op == OP_ENTIRE_Y)
        entire_second_kind_taylor(out, z, order, 1, precision);
    else if (op == OP_ERF || op == OP_ERFC)
        (op == OP_ERF ? acb_hypgeom_erf : acb_hypgeom_erfc)(out, z, precision);
    else
        special_taylor(out, op, z, order, 1, precision);
    if (acb_is_real(z) && acb_is_finite(out) && (!has_cut(op) || arb_is_positive(acb_realref(z))))
        arb_zero(acb_imagref(out));
}

/* Arb's series cancel, by up to about 1.5 |z| bits and more at high order. */
void special_at_point(acb_t out, opcode op, const acb_t z, const acb_t order, slong precision) {
    const slong most = 2 * precision + 4 * (slong)SPECIAL_MOST_ORDER;
    log2_size before = INFINITY;
    for (slong bits = precision + 16; bits <= most; bits *= 2) {
        try_once(out, op, z, order, bits);
        const log2_size radius = ball_radius(out);
        if (acb_rel_accuracy_bits(out) >= precision - 16 || work_is_spent() ||
            (radius > before - 8 && before < INFINITY) ||
            (radius == INFINITY && (acb_contains_zero(z) || ball_upper(z) > 16)))
            return;
        before = radius;
    }
}

/* NaN where the C library has no such function. */
static double from_libm(opcode op, double x, double order) {
    const bool whole = order == floor(order) && order >= 0 && order <= 20;
    if (op == OP_ERF || op == OP_ERFC)
        return op == OP_ERF ? erf(x) : erfc(x);
    if (op == OP_RGAMMA && order == 0)
        return 1 / tgamma(x);
    if (op == OP_BESSEL_J && whole && fabs(x) > 1e-10 && fabs(x) < 1e10)
        return jn((int)order, x) / pow(x / 2, order);
    return op == OP_BESSEL_Y && whole && x >= 0 ? yn((int)order, x) : NAN;
}

double complex special_in_doubles(opcode op, double complex z, double order) {
    const double real = cimag(z) == 0 ? from_libm(op, creal(z), order) : NAN;
    work_add(0.1);
    if (!isnan(real) || !isfinite(creal(z) + cimag(z)) || !(fabs(order) <= 2 * SPECIAL_MOST_ORDER))
        return real;
    acb_ptr balls = _acb_vec_init(3);
    acb_set_d_d(balls + 1, creal(z), cimag(z));
    acb_set_d(balls + 2, order);
    special_at_point(balls, op, balls + 1, balls + 2, 70);
    const double complex value =
        acb_is_finite(balls) ? CMPLX(arf_get_d(arb_midref(acb_realref(balls)), ARF_RND_NEAR),
                                     arf_get_d(arb_midref(acb_imagref(balls)), ARF_RND_NEAR))
                             : NAN;
    _acb_vec_clear(balls, 3);
    return value;
}
