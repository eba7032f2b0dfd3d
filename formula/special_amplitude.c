/* What is left of a special function of z when its growth is taken out, as a function of y = 1 / z:
 *     HANKEL_SERIES   sqrt(2z / pi) exp(z) K_v(z)                      DLMF 10.40.2
 *     I_SERIES        sqrt(2 pi z) exp(-z) I_v(z)                      DLMF 10.40.1
 *     ERFC_SERIES     sqrt(pi) z exp(z^2) erfc(z)                      DLMF 7.12.1
 *     GAMMA_SERIES    log Gamma(z) - (z - 1/2) log z + z - log(2 pi) / 2    DLMF 5.11.1
 * Each has an asymptotic series in y, with a known remainder in a sector. The first is needed at
 * high orders too, and special_hankel.c evaluates it. */
#include "formula/special.h"

enum { MOST_TERMS = 32 };

void amplitude_coefficients(acb_ptr a, opcode op, const acb_t order, slong count, slong precision) {
    acb_t factor;
    acb_init(factor);
    _acb_vec_zero(a, count);
    acb_set_si(a, op != OP_GAMMA_SERIES);
    for (slong k = 1; k < count; k++) {
        if (op == OP_GAMMA_SERIES) { /* B_(k+1) / k (k + 1) */
            arb_bernoulli_ui(acb_realref(a + k), (ulong)k + 1, precision);
            acb_div_si(a + k, a + k, k * (k + 1), precision);
        } else if (op != OP_ERFC_SERIES) { /* each is +-(v^2 - (k - 1/2)^2) / 2k of the last */
            acb_set_d(factor, -((double)k - 0.5) * ((double)k - 0.5));
            acb_addmul(factor, order, order, precision);
            acb_mul(a + k, a + k - 1, factor, precision);
            acb_div_si(a + k, a + k, op == OP_I_SERIES ? -2 * k : 2 * k, precision);
        } else if (k % 2 == 0) {
            acb_mul_si(a + k, a + k - 2, 1 - k, precision);
            acb_mul_2exp_si(a + k, a + k, -1);
        }
    }
    acb_clear(factor);
}

/* |arg y| up to 65 degrees for I, and 105 for the last two. The bounds below hold for 7.2 degrees
 * more, and so on the disc of radius |y| / 8. */
bool amplitude_holds_towards(opcode op, const acb_t y) {
    if (op == OP_HANKEL_SERIES)
        return true;
    arb_t margin, slope;
    arb_init(margin);
    arb_init(slope);
    arb_set_d(slope, op == OP_I_SERIES ? -0.47 : 0.26);
    arb_abs(margin, acb_imagref(y));
    arb_mul(margin, margin, slope, MAG_BITS);
    arb_add(margin, margin, acb_realref(y), MAG_BITS);
    const bool holds = arb_is_positive(margin) || (arb_is_nonnegative(acb_realref(y)) &&
                                                   (op != OP_I_SERIES || acb_is_real(y)));
    arb_clear(margin);
    arb_clear(slope);
    return holds;
}

/* For erfc and Gamma, the first term left out times 1.8^(k + 3), from their Laplace integrals along
 * a turned ray. For K, Olver's bound (DLMF 10.40.11). I is K at -z, and a multiple of exp(-2z) of
 * K at z. */
log2_size amplitude_remainder(opcode op, acb_srcptr a, const acb_t order, slong n, log2_size size) {
    const double k = (double)n;
    if (op == OP_ERFC_SERIES || op == OP_GAMMA_SERIES)
        return log2_sum(ball_upper(a + n), log2_product(ball_upper(a + n + 1), size)) +
               0.85 * (k + 4);
    const double spread = (exp2(2 * ball_upper(order)) + 0.25) * exp2(size) / M_LN2;
    const log2_size own =
        log2_product(ball_upper(a + n), log2(2 * M_PI * (k + 1)) / 2 + 2 * spread);
    const double rate = 0.6, z = fmax(exp2(fmin(-size, 40)), k / rate);
    return op == OP_HANKEL_SERIES ? own
                                  : log2_sum(own, k * log2(z) - rate * z / M_LN2 + 2 + 2 * spread);
}

/* The first `length` Taylor coefficients at each point of y, from n terms. Cauchy's estimate bounds
 * the derivatives of the remainder. */
static void from_series(acb_ptr c, opcode op, const acb_t y, const acb_t order, slong length,
                        slong n, slong precision) {
    acb_ptr a = _acb_vec_init(n + 2);
    amplitude_coefficients(a, op, order, n + 2, precision);
    const log2_size size = ball_upper(y), disc = size + 0.17;
    const log2_size remainder = amplitude_remainder(op, a, order, n, disc);
    for (slong k = 0; k < length; k++) {
        _acb_poly_evaluate(c + k, a, n - k, y, precision);
        ball_add_error(c + k, log2_product(remainder + 3.17 * (double)k, (double)(n - k) * disc),
                       acb_is_real(y));
        _acb_poly_derivative(a, a, n - k, precision);
        _acb_vec_scalar_div_ui(a, a, n - k - 1, (ulong)k + 1, precision);
    }
    _acb_vec_clear(a, n + 2);
}

void amplitude_taylor(acb_ptr c, opcode op, const acb_t y, const acb_t order, slong length,
                      slong precision) {
    const double useful = fmin(0.3 * exp2(-ball_upper(y)), length > 2 ? MOST_TERMS : 6);
    from_series(c, op, y, order, length, FLINT_MAX((slong)useful, length + 1), precision);
}

static void from_definition(acb_t out, opcode op, const acb_t y, const acb_t order,
                            slong precision) {
    acb_ptr balls = _acb_vec_init(3);
    acb_ptr z = balls, part = balls + 1, pi = balls + 2;
    precision += (slong)(2 * fmax(-ball_lower(y), 0)) + 16;
    acb_inv(z, y, precision);
    acb_const_pi(pi, precision);
    if (op == OP_I_SERIES) {
        acb_hypgeom_bessel_i_scaled(out, order, z, precision);
        acb_mul(part, pi, z, precision);
        acb_mul_2exp_si(part, part, 1);
        acb_sqrt(part, part, precision);
        acb_mul(out, out, part, precision);
    } else if (op == OP_ERFC_SERIES) {
        acb_hypgeom_erfc(out, z, precision);
        acb_mul(part, z, z, precision);
        acb_exp(part, part, precision);
        acb_mul(part, part, z, precision);
        acb_mul(out, out, part, precision);
        acb_sqrt(pi, pi, precision);
        acb_mul(out, out, pi, precision);
    } else { /* log Gamma + z - z log z - log(2 pi y) / 2 */
        acb_lgamma(out, z, precision);
        acb_add(out, out, z, precision);
        acb_log(part, z, precision);
        acb_submul(out, z, part, precision);
        acb_mul_2exp_si(pi, pi, 1);
        acb_log(pi, pi, precision);
        acb_sub(part, part, pi, precision);
        acb_mul_2exp_si(part, part, -1);
        acb_add(out, out, part, precision);
    }
    _acb_vec_clear(balls, 3);
}

void amplitude_at_point(acb_t out, opcode op, const acb_t y, const acb_t order, slong precision) {
    const double terms = 2 + (double)precision / fmax(-ball_upper(y) - 4, 1e-3);
    acb_indeterminate(out);
    if (!amplitude_holds_towards(op, y))
        return;
    if (terms < MOST_TERMS)
        from_series(out, op, y, order, 1, (slong)terms, precision);
    if (acb_rel_accuracy_bits(out) < precision - 16 && !acb_contains_zero(y))
        from_definition(out, op, y, order, precision);
}
