/* RGAMMA is the derivative of 1 / Gamma(z) of its order. GAMMA_SERIES is
 * log Gamma(z) - (z - 1/2) log z + z - log(2 pi) / 2 in y = 1 / z (DLMF 5.11.1). */
#include "formula/special_gamma.h"

#include "formula/amplitude.h"
#include "formula/derivative.h"
#include "formula/linear_form.h"
#include "formula/special_ball.h"

enum { MOST_GAMMA_SHIFT = 200 };

static double in_libm(double x, double order) {
    return order == 0 ? 1 / tgamma(x) : NAN;
}

static double work(const special_request *at) {
    return special_work(at, (double)at->length * 10 * (1 + 3 * exp2(ball_upper(at->order))));
}

static void plain_taylor(acb_ptr c, const acb_t z, slong length, slong precision) {
    if (length == 1) {
        acb_rgamma(c, z, precision);
        return;
    }
    acb_ptr line = _acb_vec_init(2);
    acb_set(line, z);
    acb_one(line + 1);
    _acb_poly_rgamma_series(c, line, 2, length, precision);
    _acb_vec_clear(line, 2);
}

static void taylor(acb_ptr c, const special_request *at) {
    special_differentiate(c, at, plain_taylor);
}

/* 1 / Gamma(z) = z (z + 1) ... (z + n - 1) / Gamma(z + n). Right of the axis, its logarithm has the
 * slope -psi, and |psi(z) - log z| <= 1 / Re z by Binet's formula. */
static void on_wide_ball(acb_t out, const acb_t z, slong precision) {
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

static void on_ball(acb_t out, const special_request *at) {
    if (acb_is_zero(at->order) && is_wide_ball(at->z))
        on_wide_ball(out, at->z, at->precision);
    else
        special_as_at_point(out, at);
}

static double large_from(algebra *nodes, step now) {
    node shift;
    linear_slope(nodes, now.left, &shift);
    return LARGE_EXPONENT + 4 * cabs(step_of(nodes, shift)->value);
}

/* -log Gamma = lead (1 - log lead) + the rest, which grows no faster than a logarithm. */
node stirling_form(algebra *nodes, stirling_parts of) {
    const node half = node_number(nodes, 0.5);
    const node large = node_subtract(
        nodes, node_multiply(nodes, node_subtract(nodes, NODE_ONE, of.log_factor), of.lead),
        node_multiply(nodes, of.lead, of.log_rest));
    const node log_ratio =
        node_apply(nodes, OP_LOG, node_add(nodes, NODE_ONE, node_divide(nodes, of.shift, of.lead)));
    const node series =
        node_step(nodes, OP_GAMMA_SERIES, node_divide(nodes, NODE_ONE, of.z), NODE_ZERO);
    const node small = node_subtract(
        nodes, of.shift,
        node_add(nodes, series, node_multiply(nodes, node_subtract(nodes, of.z, half), log_ratio)));
    const node power = node_power(nodes, of.lead, node_subtract(nodes, half, of.shift));
    const node rest =
        node_divide(nodes, node_multiply(nodes, power, node_apply(nodes, OP_EXP, small)),
                    node_apply(nodes, OP_SQRT, node_scale(nodes, 2, node_pi(nodes))));
    return node_multiply(nodes, node_apply(nodes, OP_EXP, large), rest);
}

/* To the left, 1 / Gamma(z) = Gamma(1 - z) sin(pi z) / pi. */
static node far_form(algebra *nodes, node a, heading towards) {
    if (step_of(nodes, a)->right != NODE_ZERO)
        return a;
    const bool is_left = lies_to_the_left(towards.direction);
    const node given = step_of(nodes, a)->left;
    const node z = is_left ? node_subtract(nodes, NODE_ONE, given) : given, pi = node_pi(nodes);
    const node right = stirling_form(
        nodes, (stirling_parts){z, z, NODE_ZERO, NODE_ZERO, node_apply(nodes, OP_LOG, z)});
    return is_left ? node_divide(nodes, node_apply(nodes, OP_SIN, node_multiply(nodes, pi, given)),
                                 node_multiply(nodes, pi, right))
                   : right;
}

const special_function special_rgamma =
    SPECIAL_ROW(.name = "rgamma_derivative", .typed_as = "", .order = COUNTS_DERIVATIVES,
                .domain = ENTIRE, .oscillates = NOWHERE, .real_bound = INFINITY,
                .slope = step_next_derivative, .in_libm = in_libm, .work = work, .at_point = taylor,
                .on_ball = on_ball, .taylor = taylor, .asymptotic = NULL, .large_from = large_from,
                .far_form = far_form, .as_waves = NULL, .near_zero = NULL);

/* B_(k+1) / k (k + 1) */
static void series_coefficients(acb_ptr a, const acb_t order, slong count, slong precision) {
    (void)order;
    for (slong k = 1; k < count; k++) {
        arb_bernoulli_ui(acb_realref(a + k), (ulong)k + 1, precision);
        acb_div_si(a + k, a + k, k * (k + 1), precision);
    }
}

/* y^2 S' = -psi(z) - log y - y / 2, and -psi is the logarithmic derivative of 1 / Gamma. */
static size_t series_slope(formula *t, size_t s) {
    const size_t y = t->steps[s].left, z = step_divide(t, step_integer(t, 1), y);
    const size_t value = tape_binary(t, OP_RGAMMA, z, step_integer(t, 0), 0);
    const size_t ratio = step_divide(t, step_next_derivative(t, value), value);
    const size_t half = step_divide(t, y, step_integer(t, 2));
    return step_divide(t, step_subtract(t, ratio, step_add(t, step_call(t, OP_LOG, y), half)),
                       step_square(t, y));
}

/* log Gamma + z - z log z - log(2 pi y) / 2 */
static void series_definition(acb_t out, const acb_t z, const acb_t order, slong precision) {
    (void)order;
    acb_ptr balls = _acb_vec_init(2);
    acb_ptr part = balls, pi = balls + 1;
    acb_const_pi(pi, precision);
    acb_lgamma(out, z, precision);
    acb_add(out, out, z, precision);
    acb_log(part, z, precision);
    acb_submul(out, z, part, precision);
    acb_mul_2exp_si(pi, pi, 1);
    acb_log(pi, pi, precision);
    acb_sub(part, part, pi, precision);
    acb_mul_2exp_si(part, part, -1);
    acb_add(out, out, part, precision);
    _acb_vec_clear(balls, 2);
}

const special_function special_gamma_series =
    AMPLITUDE_ROW("stirling_series", NO_ORDER, series_slope, series_coefficients, LAPLACE_OPENING,
                  laplace_remainder, series_definition);
