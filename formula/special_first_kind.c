/* BESSEL_J and BESSEL_I are (z/2)^-v J_v(z) and (z/2)^-v I_v(z), which are entire. */
#include "formula/amplitude.h"
#include "formula/derivative.h"
#include "formula/special_bessel.h"

void bessel_at_order(acb_t out, const special_request *at, slong shift) {
    acb_t order;
    acb_init(order);
    add_whole(order, at->order, shift);
    special_ball(out, at->op, at->z, order, at->side, at->precision);
    acb_clear(order);
}

log2_size bessel_size_at(opcode op, const acb_t z, const acb_t order, slong shift) {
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

/* Let m be the positive root of m^2 = p m + s^2. Then N = |y'| + s^2 |y| / m grows at a rate of at
 * most m (Gronwall), and y changes by at most N (exp(m r) - 1) / m. */
log2_size gronwall(log2_size value, log2_size slope, log2_size s, log2_size p, log2_size r) {
    const log2_size m = log2_sum(p - 1, log2_sum(2 * p - 2, 2 * s) / 2);
    /* e^t - 1 <= min(t, 1) e^t */
    return log2_sum(slope, value + 2 * s - m) + fmin(r, -m) + exp2(m + r) / M_LN2;
}

static size_t slope_of(formula *t, size_t y) {
    const step now = t->steps[y];
    const size_t next = step_neighbour(t, y, 1);
    return step_multiply(t, next,
                         step_divide(t, now.left, step_integer(t, now.op == OP_BESSEL_J ? -2 : 2)));
}

static double j_in_libm(double x, double order) {
    return is_order_of_libm(order) && fabs(x) > 1e-10 && fabs(x) < 1e10
               ? jn((int)order, x) / pow(x / 2, order)
               : NAN;
}

/* The bits that the power series cancels, about I_v / J_v; or NaN where the asymptotic series is
 * the better. That is no help below |z| = v^2 / 2, or a third of the precision. */
static double direct_loss(const special_request *at) {
    const double size = exp2(ball_upper(at->z)), v = exp2(ball_upper(at->order));
    const double near =
        at->op == OP_BESSEL_J && acb_is_real(at->z) ? HANKEL_Z_PER_BIT * (double)at->precision : 0;
    return size < fmax(near, fmin(v * v / 2, 2 * SPECIAL_MOST_ORDER))
               ? fmin(1.45 * size, 0.75 * size * size / v)
               : NAN;
}

static double work(const special_request *at) {
    special_request raised = *at;
    raised.precision += at->length == 1 ? (slong)fmax(direct_loss(at), 0) : 0;
    const double usual = (acb_is_int(at->order) ? 16 : 22) + exp2(ball_upper(at->order)) / 6;
    return special_work(&raised,
                        bessel_count(at) * usual * length_of_series(&raised, ball_upper(at->z), 2));
}

/* 0F1(v + 1, -+z^2 / 4) / Gamma(v + 1) */
static void at_point(acb_t out, const special_request *at) {
    acb_srcptr z = at->z, order = at->order;
    slong precision = at->precision;
    const double loss = direct_loss(at);
    acb_t b, square;
    acb_init(b);
    acb_init(square);
    if (at->op == OP_BESSEL_J && hankel_far_out(out, z, order, precision)) {
        acb_mul_2exp_si(b, z, -1);
        acb_pow(b, b, order, precision);
        acb_div(out, out, b, precision);
    } else {
        precision += isnan(loss) ? 0 : (slong)loss;
        acb_add_ui(b, order, 1, precision);
        acb_mul(square, z, z, 2 * precision);
        acb_mul_si(square, square, -bessel_sign(at->op), 2 * precision);
        acb_mul_2exp_si(square, square, -2);
        (isnan(loss) ? acb_hypgeom_0f1 : acb_hypgeom_0f1_direct)(out, b, square, 1, precision);
    }
    acb_clear(b);
    acb_clear(square);
}

/* y' = -+(z / 2) y_(v+1), and y'' = -(2 v + 1) y' / z -+ y. */
static log2_size change_over(const ball_region *z) {
    const double v = arf_get_d(arb_midref(acb_realref(z->order)), ARF_RND_NEAR);
    /* On the real axis |J_(v+1)| <= 1. That often serves, and needs no second value. */
    if (z->op == OP_BESSEL_J && v >= 0 && z->height == 0 && z->radius < -16) {
        const log2_size slope = fmin((1 - z->nearest) * v, z->farthest - 1 - lgamma(v + 2) / M_LN2);
        if (slope < z->value + 10)
            return slope + z->radius;
    }
    log2_size change = INFINITY;
    if (z->nearest > -INFINITY)
        change = gronwall(z->value,
                          bessel_size_at(z->op, z->centre, z->order, 1) + ball_upper(z->centre) - 1,
                          0, log2(fabs(2 * v + 1) + 1e-9) - z->nearest, z->radius);
    if (v < -1.49 || change < z->value - 8)
        return change;
    /* |y_v| <= exp |Im z| / Gamma(v + 1) for J (DLMF 10.14.4), and either is at most I's at |z|. */
    acb_t modulus;
    acb_init(modulus);
    acb_get_abs_ubound_arf(arb_midref(acb_realref(modulus)), z->whole, BOUND_BITS);
    const log2_size next = z->op == OP_BESSEL_J && z->farthest > 0
                               ? (z->height - lgamma(v + 2)) / M_LN2
                               : bessel_size_at(OP_BESSEL_I, modulus, z->order, 1);
    acb_clear(modulus);
    return fmin(change, next + z->farthest - 1 + z->radius);
}

static void on_ball(acb_t out, const special_request *at) {
    arb_srcptr v = acb_realref(at->order);
    /* No bound holds there, but Arb's power series cancels little. */
    if (acb_contains_zero(at->z) && ball_upper(at->z) < 2 && arf_cmp_si(arb_midref(v), -1) < 0)
        special_as_at_point(out, at);
    else if (at->op == OP_BESSEL_I && arb_is_nonnegative(v) && is_wide_and_positive(at->z))
        special_between_ends(out, at);
    else
        special_about_centre(out, at, change_over);
}

/* In the variable -+z^2 / 4, each derivative raises the order by one. */
static void taylor(acb_ptr c, const special_request *at) {
    slong factorial = 1;
    for (slong k = 1; k < at->length; k++) {
        factorial *= k;
        bessel_at_order(c + k, at, k);
        acb_div_si(c + k, c + k, factorial, at->precision);
    }
    _acb_poly_mullow_classical(at->inner, at->z, at->length, at->z, at->length, at->length,
                               at->precision);
    for (slong k = 1; k < at->length; k++)
        acb_div_si(at->inner + k, at->inner + k, -4 * bessel_sign(at->op), at->precision);
}

static double i_large_from(algebra *nodes, step now) {
    const double order = node_value(nodes, now.right);
    return fmax(LARGE_EXPONENT, order * order);
}

/* The entire parts are even, and that of I at z is that of J at i z. */
static node far_form(algebra *nodes, node a, heading towards) {
    const step now = *step_of(nodes, a);
    const double complex direction = towards.direction;
    const bool is_steep = fabs(cimag(direction)) > fabs(creal(direction));
    const double sign = copysign(1, is_steep ? cimag(direction) : creal(direction));
    const node z =
        is_steep ? node_times_i(nodes, -sign, now.left) : node_scale(nodes, sign, now.left);
    if ((now.op == OP_BESSEL_J) != is_steep)
        return bessel_as_waves(nodes, &(const special_call){OP_BESSEL_J, z, now.right, NODE_ZERO},
                               1, false);
    const node power = node_power(nodes, node_scale(nodes, 0.5, z),
                                  node_add(nodes, now.right, node_number(nodes, 0.5)));
    const node norm = node_scale(nodes, 2, node_apply(nodes, OP_SQRT, node_pi(nodes)));
    return scaled_amplitude(nodes, z, OP_I_SERIES, z, now.right, node_multiply(nodes, norm, power));
}

const special_function special_bessel_j =
    SPECIAL_ROW(.name = "reduced_besselj", .typed_as = "", .order = REAL_ORDER, .domain = ENTIRE,
                .oscillates = ALONG_REAL_AXIS, .real_bound = INFINITY, .slope = slope_of,
                .in_libm = j_in_libm, .work = work, .at_point = at_point, .on_ball = on_ball,
                .taylor = taylor, .asymptotic = NULL, .large_from = NULL, .far_form = far_form,
                .as_waves = bessel_as_waves, .near_zero = NULL);

const special_function special_bessel_i =
    SPECIAL_ROW(.name = "reduced_besseli", .typed_as = "", .order = REAL_ORDER, .domain = ENTIRE,
                .oscillates = ALONG_IMAGINARY_AXIS, .real_bound = INFINITY, .slope = slope_of,
                .in_libm = NULL, .work = work, .at_point = at_point, .on_ball = on_ball,
                .taylor = taylor, .asymptotic = NULL, .large_from = i_large_from,
                .far_form = far_form, .as_waves = NULL, .near_zero = NULL);
