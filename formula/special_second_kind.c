/* BESSEL_Y and BESSEL_K; and ENTIRE_Y, the E of what follows.
 * For a whole order n (DLMF 10.8.1 and 10.31.1), with q = z^2 / 4:
 *     Y_n(z) = (2 / pi) log(z / 2) J_n(z) + (z / 2)^-n E(q),
 *     K_n(z) = -(-1)^n log(z / 2) I_n(z) - (pi / 2) (z / 2)^-n E(-q),
 *     -pi E(q) = sum over k < n of (n - k - 1)! / k! q^k
 *                + q^n sum of (psi(k + 1) + psi(n + k + 1)) (-q)^k / (k! (n + k)!).
 * Arb takes a limit in the order instead, which costs ten times as much. */
#include "formula/amplitude.h"
#include "formula/derivative.h"
#include "formula/special_bessel.h"

/* Beyond this |q| the series is not worth summing. */
static const log2_size largest_argument = 22;

/* How many terms of the second sum to take for |q| <= size, and a bound of the rest. By then each
 * is at most half of the one before, since |psi(k + 1) + psi(n + k + 1)| <= 2 (n + k + 1). */
static slong terms_needed(log2_size size, slong n, slong precision, log2_size *rest) {
    log2_size term = (double)n * size - lgamma((double)n + 1) / M_LN2, largest = term;
    slong k = 0;
    for (log2_size ratio = 0; ratio > -2 || term > largest - (double)precision; k++) {
        ratio = size - log2((double)(k + 1) * (double)(n + k + 1));
        term += ratio;
        largest = fmax(largest, term);
    }
    *rest = term + log2(4 * (double)(n + k + 1));
    return k;
}

/* Those of -pi E. */
static void fill_coefficients(acb_ptr c, slong n, slong count, slong precision) {
    arb_ptr reals = _arb_vec_init(3);
    arb_ptr term = reals, psi = reals + 1, change = reals + 2;
    arb_fac_ui(term, (ulong)FLINT_MAX(n - 1, 0), precision);
    arb_const_euler(psi, precision);
    arb_mul_si(psi, psi, -2, precision);
    for (slong k = 0; k < n; k++) {
        arb_set(acb_realref(c + k), term);
        arb_div_si(term, term, (k + 1) * FLINT_MAX(n - k - 1, 1), precision);
        arb_one(change);
        arb_div_si(change, change, k + 1, precision);
        arb_add(psi, psi, change, precision);
    }
    for (slong k = 0; k < count; k++) {
        const slong product = (k + 1) * (n + k + 1);
        arb_mul(acb_realref(c + n + k), term, psi, precision);
        arb_div_si(term, term, -product, precision);
        arb_set_si(change, n + 2 * k + 2);
        arb_div_si(change, change, product, precision);
        arb_add(psi, psi, change, precision);
    }
    _arb_vec_clear(reals, 3);
}

static void entire_taylor_at(acb_ptr out, const acb_t q, const acb_t order, slong length,
                             slong precision) {
    if (!(ball_upper(q) < largest_argument) || !acb_is_int(order)) {
        _acb_vec_indeterminate(out, length);
        return;
    }
    /* By Cauchy's estimate, a bound at |q| + 1 holds for every Taylor coefficient. */
    const slong n = labs(arf_get_si(arb_midref(acb_realref(order)), ARF_RND_NEAR));
    log2_size rest;
    const slong count = terms_needed(log2_sum(ball_upper(q), 0), n, precision, &rest) + length;
    acb_ptr c = _acb_vec_init(n + count + 1), scale = c + n + count;
    fill_coefficients(c, n, count, precision);
    acb_const_pi(scale, precision);
    acb_neg(scale, scale);
    for (slong k = 0; k < length; k++) {
        _acb_poly_evaluate_horner(out + k, c, n + count - k, q, precision);
        acb_div(out + k, out + k, scale, precision);
        ball_add_error(out + k, rest, acb_is_real(q));
        if (k + 1 < length)
            _acb_poly_derivative(c, c, n + count - k, precision);
        acb_mul_si(scale, scale, k + 1, precision);
    }
    _acb_vec_clear(c, n + count + 1);
}

static void entire_taylor(acb_ptr out, const special_request *at) {
    entire_taylor_at(out, at->z, at->order, at->length, at->precision);
}

/* q E' = n E - E_(n+1) - q^(n/2) J_n(2 sqrt q) / pi */
static size_t entire_slope(formula *t, size_t y) {
    const size_t q = t->steps[y].left, n = t->steps[y].right, root = step_call(t, OP_SQRT, q);
    const size_t reduced = tape_binary(t, OP_BESSEL_J, step_add(t, root, root), n, 0);
    const size_t first_kind = step_multiply(t, tape_binary(t, OP_POWER, q, n, 0), reduced);
    const size_t over_pi = step_divide(t, first_kind, tape_leaf(t, OP_PI, M_PI, 0));
    const size_t rest = step_add(t, step_neighbour(t, y, 1), over_pi);
    return step_divide(t, step_subtract(t, step_multiply(t, n, y), rest), q);
}

static double entire_work(const special_request *at) {
    const double usual = 36 + exp2(ball_upper(at->order)) / 3;
    return special_work(at,
                        (double)at->length * usual * length_of_series(at, ball_upper(at->z), 2));
}

const special_function special_entire_y =
    SPECIAL_ROW(.name = "entire_bessely", .typed_as = "", .order = WHOLE_ORDER, .domain = ENTIRE,
                .oscillates = NOWHERE, .real_bound = INFINITY, .slope = entire_slope,
                .in_libm = NULL, .work = entire_work, .at_point = entire_taylor,
                .on_ball = special_as_at_point, .taylor = entire_taylor, .asymptotic = NULL,
                .large_from = NULL, .far_form = NULL, .as_waves = NULL, .near_zero = NULL);

void second_kind_by_series(acb_t out, opcode op, const acb_t z, const acb_t order,
                           slong precision) {
    if (!acb_is_int(order) || arb_is_negative(acb_realref(order))) {
        (op == OP_BESSEL_Y ? acb_hypgeom_bessel_y : acb_hypgeom_bessel_k)(out, order, z, precision);
        return;
    }
    const slong n = arf_get_si(arb_midref(acb_realref(order)), ARF_RND_NEAR);
    acb_ptr balls = _acb_vec_init(4);
    acb_ptr half = balls, q = balls + 1, first = balls + 2, scratch = balls + 3;
    acb_mul_2exp_si(half, z, -1);
    acb_mul(q, half, half, precision);
    acb_mul_si(q, q, bessel_sign(op), precision);
    entire_taylor_at(out, q, order, 1, precision);
    /* Both cases are (z / 2)^-n times (2 / pi) q^n log(z / 2) 0F1(n + 1, -q) / n! + E(q). */
    acb_neg(first, q);
    add_whole(scratch, order, 1);
    acb_hypgeom_0f1_direct(first, scratch, first, 1, precision);
    acb_pow_si(q, q, n, precision);
    acb_mul(first, first, q, precision);
    acb_log(scratch, half, precision);
    acb_mul(first, first, scratch, precision);
    acb_const_pi(scratch, precision);
    acb_mul_2exp_si(scratch, scratch, -1);
    acb_div(first, first, scratch, precision);
    acb_add(out, out, first, precision);
    acb_pow_si(half, half, -n, precision);
    acb_mul(out, out, half, precision);
    acb_neg(scratch, scratch);
    if (op == OP_BESSEL_K)
        acb_mul(out, out, scratch, precision);
    _acb_vec_clear(balls, 4);
}

static size_t slope_of(formula *t, size_t y) {
    const step now = t->steps[y];
    const size_t lower = step_neighbour(t, y, -1),
                 neighbour = now.op == OP_BESSEL_Y ? lower : step_negate(t, lower);
    return step_subtract(t, neighbour, step_divide(t, step_multiply(t, now.right, y), now.left));
}

static double y_in_libm(double x, double order) {
    return is_order_of_libm(order) && x >= 0 ? yn((int)order, x) : NAN;
}

static double work(const special_request *at) {
    return special_work(at, second_kind_work(at) * length_of_series(at, ball_upper(at->z), 0.7));
}

/* Arb's asymptotic series takes over where |z| is half of the bits. */
static void at_point(acb_t out, const special_request *at) {
    const opcode op = at->op;
    acb_srcptr z = at->z, order = at->order;
    const slong precision = at->precision;
    const double size = exp2(ball_upper(z));
    if (op == OP_BESSEL_Y && hankel_far_out(out, z, order, precision))
        acb_div_onei(out, out);
    else if (size < (double)precision / 2)
        second_kind_by_series(out, op, z, order,
                              precision + (slong)((op == OP_BESSEL_K ? 3 : 1.5) * size));
    else
        (op == OP_BESSEL_Y ? acb_hypgeom_bessel_y : acb_hypgeom_bessel_k)(out, order, z, precision);
}

/* |y'| <= |y_(v-1)| + |v y / z|, and y'' = -y' / z + (v^2 / z^2 -+ 1) y. */
static log2_size change_over(const ball_region *z) {
    const log2_size turning = log2_product(ball_upper(z->order), -z->nearest);
    const log2_size slope =
        log2_sum(bessel_size_at(z->op, z->centre, z->order, -1), turning + z->value);
    return gronwall(z->value, slope, log2_sum(0, 2 * turning) / 2, -z->nearest, z->radius);
}

static void on_ball(acb_t out, const special_request *at) {
    if (at->op == OP_BESSEL_K && is_wide_and_positive(at->z))
        special_between_ends(out, at);
    else
        special_about_centre(out, at, change_over);
}

/* y' = +-y_(v-1) - v y / z, and then from Bessel's equation, with its sign s,
 *     -z^2 (k+1)(k+2) c_(k+2) = z (k+1)(2k+1) c_(k+1) + (k^2 - v^2 + s z^2) c_k
 *                               + 2 s z c_(k-1) + s c_(k-2). */
static void taylor(acb_ptr c, const special_request *at) {
    const slong s = bessel_sign(at->op), bits = at->precision;
    acb_srcptr z = at->z;
    acb_t term;
    acb_init(term);
    bessel_at_order(c + 1, at, -1);
    acb_mul_si(c + 1, c + 1, s, bits);
    acb_div(term, at->order, z, bits);
    acb_submul(c + 1, term, c, bits);
    for (slong k = 0; k + 2 < at->length; k++) {
        acb_ptr next = c + k + 2;
        acb_mul(next, z, z, bits);
        acb_mul_si(next, next, s, bits);
        acb_submul(next, at->order, at->order, bits);
        arb_add_si(acb_realref(next), acb_realref(next), k * k, bits);
        acb_mul(next, next, c + k, bits);
        acb_mul_si(term, c + k + 1, (k + 1) * (2 * k + 1), bits);
        if (k >= 1)
            acb_addmul_si(term, c + k - 1, 2 * s, bits);
        acb_addmul(next, term, z, bits);
        if (k >= 2)
            acb_addmul_si(next, c + k - 2, s, bits);
        acb_div(next, next, z, bits);
        acb_div(next, next, z, bits);
        acb_div_si(next, next, -(k + 1) * (k + 2), bits);
    }
    acb_clear(term);
}

static node first_kind(algebra *nodes, opcode op, node z, node order) {
    return node_multiply(nodes, node_power(nodes, node_scale(nodes, 0.5, z), order),
                         node_step(nodes, op, z, order));
}

/* A negative order changes at most the sign. */
static node of_whole_order(algebra *nodes, const special_call *call, double order) {
    const bool is_y = call->op == OP_BESSEL_Y;
    const double parity = fmod(order, 2) == 0 ? 1 : -1;
    const node n = node_number(nodes, fabs(order)), half = node_scale(nodes, 0.5, call->z);
    const node half_pi = node_scale(nodes, 0.5, node_pi(nodes));
    const node q = node_scale(nodes, is_y ? 1 : -1, node_power(nodes, half, node_number(nodes, 2)));
    const node logarithmic =
        node_multiply(nodes, node_apply(nodes, OP_LOG, half),
                      first_kind(nodes, is_y ? OP_BESSEL_J : OP_BESSEL_I, call->z, n));
    const node rest =
        node_divide(nodes, node_step(nodes, OP_ENTIRE_Y, q, n), node_power(nodes, half, n));
    if (!is_y)
        return node_subtract(nodes, node_scale(nodes, -parity, logarithmic),
                             node_multiply(nodes, half_pi, rest));
    return node_scale(nodes, order < 0 ? parity : 1,
                      node_add(nodes, node_divide(nodes, logarithmic, half_pi), rest));
}

/* Y = (cos(pi v) J_v - J_-v) / sin(pi v), and K = pi / 2 (I_-v - I_v) / sin(pi v). */
static node as_series(algebra *nodes, const special_call *call) {
    double whole;
    if (node_is_whole(nodes, call->order, &whole))
        return of_whole_order(nodes, call, whole);
    const bool is_y = call->op == OP_BESSEL_Y;
    const opcode op = is_y ? OP_BESSEL_J : OP_BESSEL_I;
    const node angle = node_multiply(nodes, node_pi(nodes), call->order);
    const node own = node_multiply(nodes, is_y ? node_apply(nodes, OP_COS, angle) : NODE_ONE,
                                   first_kind(nodes, op, call->z, call->order));
    const node difference = node_subtract(
        nodes, own, first_kind(nodes, op, call->z, node_scale(nodes, -1, call->order)));
    const node factor =
        node_divide(nodes, is_y ? NODE_ONE : node_scale(nodes, -0.5, node_pi(nodes)),
                    node_apply(nodes, OP_SIN, angle));
    return node_multiply(nodes, factor, difference);
}

static node y_far_form(algebra *nodes, node a, heading towards) {
    const step now = *step_of(nodes, a);
    const double along = creal(towards.direction);
    if (!(along > 0 || (along < 0 && towards.is_real)))
        return a;
    return bessel_as_waves(nodes, &(const special_call){now.op, now.left, now.right, now.right},
                           along > 0 ? 1 : -1, false);
}

static double k_large_from(algebra *nodes, step now) {
    (void)nodes, (void)now;
    return LARGE_EXPONENT;
}

static node k_far_form(algebra *nodes, node a, heading towards) {
    (void)towards;
    const node z = step_of(nodes, a)->left, order = step_of(nodes, a)->right;
    return scaled_amplitude(
        nodes, node_scale(nodes, -1, z), OP_HANKEL_SERIES, z, order,
        node_divide(nodes, node_apply(nodes, OP_SQRT, z),
                    node_apply(nodes, OP_SQRT, node_scale(nodes, 0.5, node_pi(nodes)))));
}

const special_function special_bessel_y =
    SPECIAL_ROW(.name = "bessely", .typed_as = "bessely yv yn cyl_neumann", .order = REAL_ORDER,
                .domain = CUT_FROM_ABOVE, .oscillates = ALONG_REAL_AXIS, .real_bound = INFINITY,
                .slope = slope_of, .in_libm = y_in_libm, .work = work, .at_point = at_point,
                .on_ball = on_ball, .taylor = taylor, .asymptotic = NULL, .large_from = NULL,
                .far_form = y_far_form, .as_waves = bessel_as_waves, .near_zero = as_series);

const special_function special_bessel_k =
    SPECIAL_ROW(.name = "besselk", .typed_as = "besselk kv kn cyl_bessel_k", .order = REAL_ORDER,
                .domain = CUT_FROM_ABOVE, .oscillates = ALONG_IMAGINARY_AXIS,
                .real_bound = INFINITY, .slope = slope_of, .in_libm = NULL, .work = work,
                .at_point = at_point, .on_ball = on_ball, .taylor = taylor, .asymptotic = NULL,
                .large_from = k_large_from, .far_form = k_far_form, .as_waves = NULL,
                .near_zero = as_series);
