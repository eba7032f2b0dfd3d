/* ERF, ERFC, and ERFC_SERIES: sqrt(pi) z exp(z^2) erfc(z) in y = 1 / z (DLMF 7.12.1). */
#include "formula/amplitude.h"
#include "formula/derivative.h"
#include "formula/special_ball.h"

static size_t slope(formula *t, size_t y) {
    const step now = t->steps[y];
    const size_t bell = step_call(t, OP_EXP, step_negate(t, step_square(t, now.left)));
    const size_t root = step_call(t, OP_SQRT, tape_leaf(t, OP_PI, M_PI, 0));
    return step_multiply(t, bell, step_divide(t, step_integer(t, now.op == OP_ERF ? 2 : -2), root));
}

static double erf_in_libm(double x, double order) {
    (void)order;
    return erf(x);
}

static double erfc_in_libm(double x, double order) {
    (void)order;
    return erfc(x);
}

static double work(const special_request *at) {
    const double size = exp2(ball_upper(at->z));
    const double terms = size * size < 0.7 * (double)at->precision ? 0.5 + size * size / 25 : 0.6;
    return special_work(at, (double)at->length * 12 * terms);
}

static void at_point(acb_t out, const special_request *at) {
    (at->op == OP_ERF ? acb_hypgeom_erf : acb_hypgeom_erfc)(out, at->z, at->precision);
}

/* |y'| = 2 / sqrt(pi) exp(Im^2 z - Re^2 z) */
static log2_size change_over(const ball_region *z) {
    const double real_square = fmin(exp2(2 * least_real_part(z->whole)), 1e14);
    return z->radius + 0.18 + (1.000001 * z->height * z->height - 0.999999 * real_square) / M_LN2;
}

static void on_ball(acb_t out, const special_request *at) {
    if (is_wide_ball(at->z) && acb_is_real(at->z))
        special_between_ends(out, at);
    else
        special_about_centre(out, at, change_over);
}

/* y' = +-2 exp(-z^2) / sqrt(pi), and y'' = -2 z y'. */
static void taylor(acb_ptr c, const special_request *at) {
    const slong bits = at->precision;
    arb_t root;
    arb_init(root);
    arb_const_sqrt_pi(root, bits);
    acb_mul(c + 1, at->z, at->z, bits);
    acb_neg(c + 1, c + 1);
    acb_exp(c + 1, c + 1, bits);
    acb_mul_si(c + 1, c + 1, at->op == OP_ERF ? 2 : -2, bits);
    acb_div_arb(c + 1, c + 1, root, bits);
    arb_clear(root);
    for (slong k = 0; k + 2 < at->length; k++) {
        acb_mul(c + k + 2, at->z, c + k + 1, bits);
        acb_mul_si(c + k + 2, c + k + 2, k + 1, bits);
        acb_addmul_si(c + k + 2, c + k, k, bits);
        acb_div_si(c + k + 2, c + k + 2, -(k + 1) * (k + 2) / 2, bits);
    }
}

static double large_from(algebra *nodes, step now) {
    (void)nodes, (void)now;
    return 8;
}

/* erf is odd, and erfc is 1 - erf. */
static node far_form(algebra *nodes, node a, heading towards) {
    const step now = *step_of(nodes, a);
    const double sign = lies_to_the_left(towards.direction) ? -1 : 1;
    const node z = node_scale(nodes, sign, now.left);
    const node square = node_power(nodes, now.left, node_number(nodes, 2));
    const node rest =
        scaled_amplitude(nodes, node_scale(nodes, -1, square), OP_ERFC_SERIES, z, NODE_ZERO,
                         node_multiply(nodes, node_apply(nodes, OP_SQRT, node_pi(nodes)), z));
    return now.op == OP_ERF
               ? node_scale(nodes, sign, node_subtract(nodes, NODE_ONE, rest))
               : node_add(nodes, node_number(nodes, 1 - sign), node_scale(nodes, sign, rest));
}

const special_function special_erf =
    SPECIAL_ROW(.name = "erf", .typed_as = "erf", .order = NO_ORDER, .domain = ENTIRE,
                .oscillates = NOWHERE, .real_bound = 0, .slope = slope, .in_libm = erf_in_libm,
                .work = work, .at_point = at_point, .on_ball = on_ball, .taylor = taylor,
                .asymptotic = NULL, .large_from = large_from, .far_form = far_form,
                .as_waves = NULL, .near_zero = NULL);

const special_function special_erfc =
    SPECIAL_ROW(.name = "erfc", .typed_as = "erfc", .order = NO_ORDER, .domain = ENTIRE,
                .oscillates = NOWHERE, .real_bound = 1, .slope = slope, .in_libm = erfc_in_libm,
                .work = work, .at_point = at_point, .on_ball = on_ball, .taylor = taylor,
                .asymptotic = NULL, .large_from = large_from, .far_form = far_form,
                .as_waves = NULL, .near_zero = NULL);

static void series_coefficients(acb_ptr a, const acb_t order, slong count, slong precision) {
    (void)order;
    acb_one(a);
    for (slong k = 2; k < count; k += 2) {
        acb_mul_si(a + k, a + k - 2, 1 - k, precision);
        acb_mul_2exp_si(a + k, a + k, -1);
    }
}

/* -y^3 S' = y^2 S + 2 (S - 1) */
static size_t series_slope(formula *t, size_t s) {
    const size_t y = t->steps[s].left, excess = step_add(t, s, step_integer(t, -1));
    const size_t sum =
        step_add(t, s, step_divide(t, step_add(t, excess, excess), step_square(t, y)));
    return step_negate(t, step_divide(t, sum, y));
}

static void series_definition(acb_t out, const acb_t z, const acb_t order, slong precision) {
    (void)order;
    acb_ptr balls = _acb_vec_init(2);
    acb_ptr part = balls, pi = balls + 1;
    acb_const_pi(pi, precision);
    acb_hypgeom_erfc(out, z, precision);
    acb_mul(part, z, z, precision);
    acb_exp(part, part, precision);
    acb_mul(part, part, z, precision);
    acb_mul(out, out, part, precision);
    acb_sqrt(pi, pi, precision);
    acb_mul(out, out, pi, precision);
    _acb_vec_clear(balls, 2);
}

const special_function special_erfc_series =
    AMPLITUDE_ROW("erfc_series", NO_ORDER, series_slope, series_coefficients, LAPLACE_OPENING,
                  laplace_remainder, series_definition);
