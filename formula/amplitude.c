#include "formula/amplitude.h"

#include "formula/special_ball.h"

enum { MOST_TERMS = 32 };

bool amplitude_holds_towards(opcode op, const acb_t y) {
    const double opening = special_of(op)->asymptotic->opening;
    if (opening == INFINITY)
        return true;
    arb_t margin, slope;
    arb_init(margin);
    arb_init(slope);
    arb_set_d(slope, opening);
    arb_abs(margin, acb_imagref(y));
    arb_mul(margin, margin, slope, MAG_BITS);
    arb_add(margin, margin, acb_realref(y), MAG_BITS);
    const bool holds = arb_is_positive(margin) ||
                       (arb_is_nonnegative(acb_realref(y)) && (opening > 0 || acb_is_real(y)));
    arb_clear(margin);
    arb_clear(slope);
    return holds;
}

/* The first term left out, times 1.8^(n + 3). */
log2_size laplace_remainder(acb_srcptr a, const acb_t order, slong n, log2_size size) {
    (void)order;
    return log2_sum(ball_upper(a + n), log2_product(ball_upper(a + n + 1), size)) +
           0.85 * ((double)n + 4);
}

double amplitude_work(const special_request *at) {
    return special_work(at,
                        (double)at->length * 12 * length_of_series(at, -ball_upper(at->z), 0.4));
}

/* The first `length` Taylor coefficients at each point of y, from n terms. Cauchy's estimate bounds
 * the derivatives of the remainder. */
static void from_series(acb_ptr c, const special_request *at, slong n) {
    const asymptotic_series *series = special_of(at->op)->asymptotic;
    acb_srcptr y = at->z;
    acb_ptr a = _acb_vec_init(n + 2);
    series->coefficients(a, at->order, n + 2, at->precision);
    const log2_size size = ball_upper(y), disc = size + 0.17;
    const log2_size remainder = series->remainder(a, at->order, n, disc);
    for (slong k = 0; k < at->length; k++) {
        _acb_poly_evaluate(c + k, a, n - k, y, at->precision);
        ball_add_error(c + k, log2_product(remainder + 3.17 * (double)k, (double)(n - k) * disc),
                       acb_is_real(y));
        _acb_poly_derivative(a, a, n - k, at->precision);
        _acb_vec_scalar_div_ui(a, a, n - k - 1, (ulong)k + 1, at->precision);
    }
    _acb_vec_clear(a, n + 2);
}

void amplitude_taylor(acb_ptr c, const special_request *at) {
    const double useful = fmin(0.3 * exp2(-ball_upper(at->z)), at->length > 2 ? MOST_TERMS : 6);
    from_series(c, at, FLINT_MAX((slong)useful, at->length + 1));
}

static void from_definition(acb_t out, const special_request *at) {
    const slong precision = at->precision + (slong)(2 * fmax(-ball_lower(at->z), 0)) + 16;
    acb_t z;
    acb_init(z);
    acb_inv(z, at->z, precision);
    special_of(at->op)->asymptotic->definition(out, z, at->order, precision);
    acb_clear(z);
}

void amplitude_at_point(acb_t out, const special_request *at) {
    const double terms = 2 + (double)at->precision / fmax(-ball_upper(at->z) - 4, 1e-3);
    acb_indeterminate(out);
    if (!amplitude_holds_towards(at->op, at->z))
        return;
    if (terms < MOST_TERMS)
        from_series(out, at, (slong)terms);
    if (acb_rel_accuracy_bits(out) < at->precision - 16 && !acb_contains_zero(at->z))
        from_definition(out, at);
}

static log2_size change_by_series(const ball_region *y) {
    acb_ptr c = _acb_vec_init(2);
    amplitude_taylor(c, &(const special_request){y->op, y->whole, y->order, BOUND_BITS, 2});
    const log2_size slope = amplitude_holds_towards(y->op, y->whole) ? ball_upper(c + 1) : INFINITY;
    _acb_vec_clear(c, 2);
    return y->radius + slope;
}

void amplitude_on_ball(acb_t out, const special_request *at) {
    special_about_centre(out, at, change_by_series);
}

node scaled_amplitude(algebra *nodes, node exponent, opcode amplitude, node z, node order,
                      node divisor) {
    const node series = node_step(nodes, amplitude, node_divide(nodes, NODE_ONE, z), order);
    return node_multiply(nodes, node_apply(nodes, OP_EXP, exponent),
                         node_divide(nodes, series, divisor));
}
