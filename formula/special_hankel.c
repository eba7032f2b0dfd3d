/* S(y) = sum of a_k y^k, Hankel's series (DLMF 10.17.1), as a function:
 *     K_v(z) = sqrt(pi / 2z) exp(-z) S(1 / z),
 *     S(y) = the mean of (1 + s y / 2)^(v - 1/2) over s from the gamma distribution of shape v +
 * 1/2.
 */
#include "formula/special.h"

/* For y = i t, in real arithmetic. Since |1 + s y / 2| >= 1, the rest after v - 1/2 terms or more
 * is no larger than its first. The terms fall until there are 2 / |t|. */
static void along_imaginary_axis(acb_t out, const arb_t t, const arb_t v, slong precision) {
    const double least = fabs(arf_get_d(arb_midref(v), ARF_RND_UP)) + 1;
    const double most = fmax(least, 2 * exp2(-log2_of_arf(arb_midref(t))));
    arb_ptr reals = _arb_vec_init(3), term = reals, square = reals + 1, factor = reals + 2;
    arb_sqr(square, v, precision);
    arb_mul_2exp_si(square, square, 2);
    arb_one(term);
    acb_zero(out);
    mag_t size;
    mag_init(size);
    mag_one(size);
    for (slong k = 1;
         (double)k <= least || ((double)k <= most && mag_cmp_2exp_si(size, -precision) > 0); k++) {
        arb_ptr part = k % 2 ? acb_realref(out) : acb_imagref(out);
        ((k - 1) % 4 < 2 ? arb_add : arb_sub)(part, part, term, precision);
        const slong bits =
            precision + 8 + (slong)fmax(fmin(log2_of_mag(size), 0), -(double)precision + 16);
        arb_sub_si(factor, square, (2 * k - 1) * (2 * k - 1), precision);
        arb_mul(term, term, factor, bits);
        arb_mul(term, term, t, bits);
        arb_div_si(term, term, 8 * k, bits);
        arb_get_mag(size, term);
    }
    acb_add_error_mag(out, size);
    mag_clear(size);
    _arb_vec_clear(reals, 3);
}

static void by_asymptotic_series(acb_t out, const acb_t y, const acb_t order, slong precision) {
    if (arb_is_zero(acb_realref(y))) {
        along_imaginary_axis(out, acb_imagref(y), acb_realref(order), precision);
        return;
    }
    acb_ptr balls = _acb_vec_init(3);
    acb_ptr a = balls, b = balls + 1, z = balls + 2;
    acb_mul_2exp_si(b, order, 1);
    add_whole(b, b, 1);
    acb_mul_2exp_si(a, b, -1);
    acb_inv(z, y, precision);
    acb_mul_2exp_si(z, z, 1);
    acb_hypgeom_u_asymp(out, a, b, z, -1, precision);
    _acb_vec_clear(balls, 3);
}

static void from_bessel_k(acb_t out, const acb_t y, const acb_t order, slong precision) {
    acb_ptr balls = _acb_vec_init(2);
    acb_ptr z = balls, factor = balls + 1;
    precision += (slong)(3 * exp2(-ball_lower(y))); /* for what the series cancel */
    acb_inv(z, y, precision);
    second_kind_by_series(out, OP_BESSEL_K, z, order, precision);
    acb_exp(factor, z, precision);
    acb_mul(out, out, factor, precision);
    acb_const_pi(factor, precision);
    acb_div(factor, z, factor, precision);
    acb_mul_2exp_si(factor, factor, 1);
    acb_sqrt(factor, factor, precision);
    acb_mul(out, out, factor, precision);
    _acb_vec_clear(balls, 2);
}

/* The least term of the series is exp(-2 / |y|). */
static void at_low_order(acb_t out, const acb_t y, const acb_t order, slong precision) {
    acb_t twice;
    acb_init(twice);
    acb_mul_2exp_si(twice, order, 1);
    const bool ends = acb_is_int(twice) && !acb_is_int(order);
    acb_clear(twice);
    (ends || exp2(-ball_upper(y)) > HANKEL_Z_PER_BIT * (double)precision
         ? by_asymptotic_series
         : from_bessel_k)(out, y, order, precision);
}

/* High orders come from S_(v+1) = S_(v-1) + 2 v y S_v, in which balls lose up to 1.3 bits a step.
 */
void hankel_series_at_point(acb_t out, const acb_t y, const acb_t given_order, slong precision) {
    acb_ptr balls = _acb_vec_init(4);
    acb_ptr order = balls, below = balls + 1, next = balls + 2, twice = balls + 3;
    arb_abs(acb_realref(order), acb_realref(given_order));
    const double v = arf_get_d(arb_midref(acb_realref(order)), ARF_RND_NEAR);
    if (acb_is_zero(y)) {
        acb_one(out);
    } else if (v < 3 || exp2(-ball_upper(y)) > fmax(v * v / 4, 0.5 * (double)precision)) {
        at_low_order(out, y, order, precision);
    } else {
        const slong steps = (slong)v;
        precision += (slong)fmin(1.3 * v, 1.5 * v * v * exp2(ball_upper(y)));
        add_whole(order, order, -steps);
        at_low_order(below, y, order, precision);
        add_whole(order, order, 1);
        at_low_order(out, y, order, precision);
        acb_mul_2exp_si(twice, y, 1);
        for (slong k = 1; k < steps; k++) {
            acb_mul(next, twice, order, precision);
            acb_addmul(below, next, out, precision);
            acb_swap(below, out);
            add_whole(order, order, 1);
        }
    }
    _acb_vec_clear(balls, 4);
}

bool hankel_far_out(acb_t out, const acb_t z, const acb_t order, slong precision) {
    const double size = exp2(ball_lower(z)), v = exp2(ball_upper(order));
    if (!acb_is_real(z) || !arb_is_positive(acb_realref(z)) ||
        size < fmax(HANKEL_Z_PER_BIT * (double)precision, v * v / 2))
        return false;
    acb_ptr balls = _acb_vec_init(2);
    arb_ptr t = acb_realref(balls), pi = acb_imagref(balls);
    acb_ptr turn = balls + 1;
    arb_inv(t, acb_realref(z), precision);
    along_imaginary_axis(out, t, acb_realref(order), precision);
    /* Times sqrt(2 / pi z) exp(i (z - (2 v + 1) pi / 4)): DLMF 10.17.5. */
    const slong angle_bits = precision + (slong)ball_upper(z);
    arb_const_pi(pi, angle_bits);
    arb_mul_2exp_si(pi, pi, -1);
    arb_set_d(acb_imagref(turn), -0.5);
    arb_sub(acb_imagref(turn), acb_imagref(turn), acb_realref(order), angle_bits);
    arb_mul(acb_imagref(turn), acb_imagref(turn), pi, angle_bits);
    arb_add(acb_imagref(turn), acb_imagref(turn), acb_realref(z), angle_bits);
    acb_exp(turn, turn, precision);
    acb_mul(out, out, turn, precision);
    arb_div(t, t, pi, precision);
    arb_sqrt(t, t, precision);
    acb_mul_arb(out, out, t, precision);
    _acb_vec_clear(balls, 2);
    return true;
}

/* A bound of the mean of h(s) = (1 + p s + q s^2)^m. For any 0 < t < 1 that is at most
 * (1 - t)^-shape times the largest exp(-t s) h(s), which is at 0 or at a root of a quadratic. */
static log2_size mean_bound(double shape, double m, double p, double q) {
    log2_size best = INFINITY;
    for (int k = 0; k < 48; k++) {
        const double t = k < 8 ? 1 - exp2(0.5 * k - 4.5) : exp2(0.5 * (6 - k));
        const double half_b = (t * p - 2 * m * q) / 2, c = t - m * p;
        const double discriminant = half_b * half_b - t * q * c;
        const double s = discriminant > 0 ? (sqrt(discriminant) - half_b) / (t * q) : 0;
        const double top = s > 0 ? fmax(0, m * log1p(s * (p + q * s)) - t * s) : 0;
        best = fmin(best, (top - shape * log1p(-t)) / M_LN2);
    }
    return best;
}

/* |S'| <= |v^2 - 1/4| / 2 times the mean of |1 + s y / 2|^(v - 3/2), with the shape v + 3/2. */
log2_size hankel_series_slope(const acb_t y, const acb_t order) {
    const double v = fabs(arf_get_d(arb_midref(acb_realref(order)), ARF_RND_NEAR));
    const log2_size factor = log2(fabs(v * v - 0.25) / 2 + 1e-12 * (v * v + 1));
    arf_t bound;
    arf_init(bound);
    arb_get_ubound_arf(bound, acb_realref(y), MAG_BITS);
    const double p = fmax(0, arf_get_d(bound, ARF_RND_UP));
    arb_get_abs_lbound_arf(bound, acb_imagref(y), MAG_BITS);
    const log2_size sine = log2_of_arf(bound) - ball_upper(y);
    arf_clear(bound);
    if (v > 1.5)
        return factor +
               mean_bound(v + 1.5, (v - 1.5) / 2, p, exp2(fmax(2 * ball_upper(y) - 2, -200)));
    /* The line 1 + s y / 2 keeps the distance 1 from 0 if Re y >= 0, and |sin arg y| otherwise. */
    return arb_is_nonnegative(acb_realref(y)) ? factor : factor + (v - 1.5) * sine;
}
