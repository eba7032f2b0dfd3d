/* On a wide ball Arb's own enclosures are of no use, because its series cancel. So these take the
 * value at a centre, and bound how far it can change on the way to any point of the ball. */
#include "formula/special.h"

enum { BOUND_BITS = 40, MOST_GAMMA_SHIFT = 200 };

/* A ball about a point of it, or about one on the real axis beside it. */
typedef struct {
    acb_srcptr whole;
    acb_t centre;
    log2_size radius, nearest, farthest; /* the last two are of |z| */
    double height;                       /* the largest |Im z| */
} region;

static double largest_part(const arb_t part) {
    mag_t size;
    mag_init(size);
    arb_get_mag(size, part);
    const double largest = exp2(log2_of_mag(size));
    mag_clear(size);
    return largest;
}

static log2_size least_real_part(const acb_t z) {
    mag_t size;
    mag_init(size);
    arb_get_mag_lower(size, acb_realref(z));
    const log2_size least = log2_of_mag(size);
    mag_clear(size);
    return least;
}

static log2_size size_at(opcode op, const acb_t z, const acb_t order, slong shift) {
    acb_t shifted, value;
    acb_init(shifted);
    acb_init(value);
    add_whole(shifted, order, shift);
    special_at_point(value, op, z, shifted, BOUND_BITS);
    const log2_size size = ball_upper(value);
    acb_clear(shifted);
    acb_clear(value);
    return size;
}

/* If |y''| <= p |y'| + s^2 |y|, let m be the positive root of m^2 = p m + s^2. Then N = |y'| + s^2
 * |y| / m grows at a rate of at most m (Gronwall), and y changes by at most N (exp(m r) - 1) / m.
 */
static log2_size gronwall(log2_size value, log2_size slope, log2_size s, log2_size p, log2_size r) {
    const log2_size m = log2_sum(p - 1, log2_sum(2 * p - 2, 2 * s) / 2);
    /* e^t - 1 <= min(t, 1) e^t */
    return log2_sum(slope, value + 2 * s - m) + fmin(r, -m) + exp2(m + r) / M_LN2;
}

/* y' = -+(z / 2) y_(v+1), and y'' = -(2 v + 1) y' / z -+ y. */
static log2_size entire_bessel_change(opcode op, const region *z, const acb_t order,
                                      log2_size value) {
    const double v = arf_get_d(arb_midref(acb_realref(order)), ARF_RND_NEAR);
    /* On the real axis |J_(v+1)| <= 1. That often serves, and needs no second value. */
    if (op == OP_BESSEL_J && v >= 0 && z->height == 0 && z->radius < -16) {
        const log2_size slope = fmin((1 - z->nearest) * v, z->farthest - 1 - lgamma(v + 2) / M_LN2);
        if (slope < value + 10)
            return slope + z->radius;
    }
    log2_size change = INFINITY;
    if (z->nearest > -INFINITY)
        change = gronwall(value, size_at(op, z->centre, order, 1) + ball_upper(z->centre) - 1, 0,
                          log2(fabs(2 * v + 1) + 1e-9) - z->nearest, z->radius);
    if (v < -1.49 || change < value - 8)
        return change;
    /* |y_v| <= exp |Im z| / Gamma(v + 1) for J (DLMF 10.14.4), and either is at most I's at |z|. */
    acb_t modulus;
    acb_init(modulus);
    acb_get_abs_ubound_arf(arb_midref(acb_realref(modulus)), z->whole, BOUND_BITS);
    const log2_size next = op == OP_BESSEL_J && z->farthest > 0
                               ? (z->height - lgamma(v + 2)) / M_LN2
                               : size_at(OP_BESSEL_I, modulus, order, 1);
    acb_clear(modulus);
    return fmin(change, next + z->farthest - 1 + z->radius);
}

/* |y'| <= |y_(v-1)| + |v y / z|, and y'' = -y' / z + (v^2 / z^2 -+ 1) y. */
static log2_size second_kind_change(opcode op, const region *z, const acb_t order,
                                    log2_size value) {
    const log2_size turning = log2_product(ball_upper(order), -z->nearest);
    const log2_size slope = log2_sum(size_at(op, z->centre, order, -1), turning + value);
    return gronwall(value, slope, log2_sum(0, 2 * turning) / 2, -z->nearest, z->radius);
}

/* |y'| = 2 / sqrt(pi) exp(Im^2 z - Re^2 z) */
static log2_size erf_change(const region *z) {
    const double real_square = fmin(exp2(2 * least_real_part(z->whole)), 1e14);
    return z->radius + 0.18 + (1.000001 * z->height * z->height - 0.999999 * real_square) / M_LN2;
}

static log2_size amplitude_slope(opcode op, const acb_t y, const acb_t order) {
    if (op == OP_HANKEL_SERIES)
        return hankel_series_slope(y, order);
    acb_ptr c = _acb_vec_init(2);
    amplitude_taylor(c, op, y, order, 2, BOUND_BITS);
    const log2_size slope = amplitude_holds_towards(op, y) ? ball_upper(c + 1) : INFINITY;
    _acb_vec_clear(c, 2);
    return slope;
}

/* 1 / Gamma(z) = z (z + 1) ... (z + n - 1) / Gamma(z + n). Right of the axis, its logarithm has the
 * slope -psi, and |psi(z) - log z| <= 1 / Re z by Binet's formula. */
static void reciprocal_gamma(acb_t out, const acb_t z, slong precision) {
    acb_ptr balls = _acb_vec_init(3);
    acb_ptr shifted = balls, centre = balls + 1, change = balls + 2;
    acb_set(shifted, z);
    acb_one(out);
    for (slong n = 0; n < MOST_GAMMA_SHIFT &&
                      !(arb_is_positive(acb_realref(shifted)) && least_real_part(shifted) > 0);
         n++) {
        acb_mul(out, out, shifted, precision);
        acb_add_ui(shifted, shifted, 1, precision);
    }
    acb_log(change, shifted, BOUND_BITS);
    ball_add_error(change,
                   arb_is_positive(acb_realref(shifted)) ? -least_real_part(shifted) : INFINITY,
                   acb_is_real(z));
    acb_get_mid(centre, shifted);
    acb_sub(shifted, centre, shifted, precision);
    acb_mul(change, change, shifted, precision);
    acb_exp(change, change, precision);
    acb_rgamma(centre, centre, precision);
    acb_mul(change, change, centre, precision);
    acb_mul(out, out, change, precision);
    _acb_vec_clear(balls, 3);
}

static bool is_monotone(opcode op, const acb_t z, const acb_t order) {
    return acb_is_real(z) &&
           (op == OP_ERF || op == OP_ERFC ||
            (arb_is_positive(acb_realref(z)) &&
             (op == OP_BESSEL_K || (op == OP_BESSEL_I && arb_is_nonnegative(acb_realref(order))))));
}

static void between_ends(acb_t out, opcode op, const acb_t z, const acb_t order, slong precision) {
    acb_ptr ends = _acb_vec_init(3);
    arb_get_interval_arf(arb_midref(acb_realref(ends)), arb_midref(acb_realref(ends + 1)),
                         acb_realref(z), precision);
    special_at_point(out, op, ends, order, precision);
    special_at_point(ends + 2, op, ends + 1, order, precision);
    acb_union(out, out, ends + 2, precision);
    _acb_vec_clear(ends, 3);
}

/* On a cut, the function is continued from above, through the point on the axis. */
static void about_centre(acb_t out, opcode op, const acb_t z, const acb_t order, bool on_cut,
                         slong precision) {
    region around = {z, .radius = ball_radius(z), .nearest = ball_lower(z),
                     .farthest = ball_upper(z), .height = largest_part(acb_imagref(z))};
    acb_init(around.centre);
    acb_get_mid(around.centre, z);
    if (on_cut) {
        arb_zero(acb_imagref(around.centre));
        around.radius = log2_sum(around.radius, log2_of_arf(arb_midref(acb_imagref(z))));
        around.nearest = least_real_part(z);
    }
    special_at_point(out, op, around.centre, order, precision);
    if (around.radius > -INFINITY && acb_is_finite(out)) {
        const log2_size change = op == OP_ERF || op == OP_ERFC ? erf_change(&around)
                                 : is_amplitude(op) ? around.radius + amplitude_slope(op, z, order)
                                 : op == OP_BESSEL_J || op == OP_BESSEL_I
                                     ? entire_bessel_change(op, &around, order, ball_upper(out))
                                     : second_kind_change(op, &around, order, ball_upper(out));
        ball_add_error(out, change, acb_is_real(z) && acb_is_real(out));
    }
    acb_clear(around.centre);
}

void special_ball(acb_t out, opcode op, const acb_t z, const acb_t order, operand_side side,
                  slong precision) {
    const bool on_cut = (op == OP_BESSEL_Y || op == OP_BESSEL_K) && side == BELOW &&
                        arb_is_negative(acb_realref(z));
    /* Hankel's series is continuous up to 0, from the right. */
    const bool meets_cut =
        arb_contains_zero(acb_imagref(z)) &&
        !(op == OP_HANKEL_SERIES ? arb_is_nonnegative : arb_is_positive)(acb_realref(z));
    const bool is_wide = ball_radius(z) > -16;
    /* There Arb's power series cancels little. */
    const bool has_no_bound_near_0 = (op == OP_BESSEL_J || op == OP_BESSEL_I) &&
                                     acb_contains_zero(z) && ball_upper(z) < 2 &&
                                     arf_cmp_si(arb_midref(acb_realref(order)), -1) < 0;
    if ((has_cut(op) && !on_cut && (meets_cut || side == BELOW)) || ball_upper(z) > 1000)
        acb_indeterminate(out);
    else if (op == OP_RGAMMA && acb_is_zero(order) && is_wide)
        reciprocal_gamma(out, z, precision);
    else if (op == OP_RGAMMA || op == OP_AGM || op == OP_ENTIRE_Y || has_no_bound_near_0)
        special_at_point(out, op, z, order, precision);
    else if (is_wide && is_monotone(op, z, order))
        between_ends(out, op, z, order, precision);
    else
        about_centre(out, op, z, order, on_cut, precision);
}
