/* The amplitudes of the Bessel functions, in y = 1 / z. HANKEL_SERIES is S(y), the sum of a_k y^k
 * (DLMF 10.17.1), and I_SERIES is sqrt(2 pi z) exp(-z) I_v(z) (DLMF 10.40.1).
 *     K_v(z) = sqrt(pi / 2z) exp(-z) S(1 / z).
 * S(y) is the mean of (1 + s y / 2)^(v - 1/2) over s from the gamma distribution of shape v + 1/2.
 * It is needed at high orders too, and so has rules of its own. */
#include "formula/amplitude.h"
#include "formula/derivative.h"
#include "formula/linear_form.h"
#include "formula/special_bessel.h"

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
static void at_point(acb_t out, const special_request *at) {
    acb_srcptr y = at->z;
    slong precision = at->precision;
    acb_ptr balls = _acb_vec_init(4);
    acb_ptr order = balls, below = balls + 1, next = balls + 2, twice = balls + 3;
    arb_abs(acb_realref(order), acb_realref(at->order));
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
static log2_size slope_bound(const acb_t y, const acb_t order) {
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

static log2_size change_over(const ball_region *y) {
    return y->radius + slope_bound(y->whole, y->order);
}

static void on_ball(acb_t out, const special_request *at) {
    special_about_centre(out, at, change_over);
}

/* y^2 S' = S_(v-1) - (1 + (1/2 - v) y) S; and I_SERIES is the same in -y. */
static size_t slope_of(formula *t, size_t y) {
    const size_t u = t->steps[y].left, order = t->steps[y].right, lower = step_neighbour(t, y, -1);
    const size_t shift =
        step_subtract(t, step_divide(t, step_integer(t, 1), step_integer(t, 2)), order);
    const bool is_mirrored = t->steps[y].op == OP_I_SERIES;
    const size_t factor =
        (is_mirrored ? step_subtract : step_add)(t, step_integer(t, 1), step_multiply(t, shift, u));
    const size_t slope =
        step_divide(t, step_subtract(t, lower, step_multiply(t, factor, y)), step_square(t, u));
    return is_mirrored ? step_negate(t, slope) : slope;
}

static double work(const special_request *at) {
    return special_work(at, second_kind_work(at) * length_of_series(at, -ball_upper(at->z), 0.4));
}

/* y^2 S' = S_(v-1) - (1 + (1/2 - v) y) S, and then from y^2 S'' + 2 (y + 1) S' = (v^2 - 1/4) S,
 *     -y^2 (k+1)(k+2) c_(k+2) = 2 (k+1) ((k+1) y + 1) c_(k+1) + ((k + 1/2)^2 - v^2) c_k. */
static void taylor(acb_ptr c, const special_request *at) {
    const slong bits = at->precision;
    acb_ptr balls = _acb_vec_init(2);
    acb_ptr square = balls, term = balls + 1;
    acb_mul(square, at->z, at->z, bits);
    bessel_at_order(c + 1, at, -1);
    acb_set_d(term, 0.5);
    acb_sub(term, term, at->order, bits);
    acb_mul(term, term, at->z, bits);
    acb_add_ui(term, term, 1, bits);
    acb_submul(c + 1, term, c, bits);
    acb_div(c + 1, c + 1, square, bits);
    for (slong k = 0; k + 2 < at->length; k++) {
        acb_ptr next = c + k + 2;
        acb_set_d(next, ((double)k + 0.5) * ((double)k + 0.5));
        acb_submul(next, at->order, at->order, bits);
        acb_mul(next, next, c + k, bits);
        acb_mul_si(term, at->z, 2 * (k + 1) * (k + 1), bits);
        acb_add_ui(term, term, 2 * (ulong)(k + 1), bits);
        acb_addmul(next, term, c + k + 1, bits);
        acb_div(next, next, square, bits);
        acb_div_si(next, next, -(k + 1) * (k + 2), bits);
    }
    _acb_vec_clear(balls, 2);
}

/* Each is (v^2 - (k - 1/2)^2) / 2k of the last. */
static void coefficients(acb_ptr a, const acb_t order, slong count, slong precision) {
    acb_t factor;
    acb_init(factor);
    acb_one(a);
    for (slong k = 1; k < count; k++) {
        acb_set_d(factor, -((double)k - 0.5) * ((double)k - 0.5));
        acb_addmul(factor, order, order, precision);
        acb_mul(a + k, a + k - 1, factor, precision);
        acb_div_si(a + k, a + k, 2 * k, precision);
    }
    acb_clear(factor);
}

static log2_size spread_of(const acb_t order, log2_size size) {
    return (exp2(2 * ball_upper(order)) + 0.25) * exp2(size) / M_LN2;
}

/* Olver's bound: DLMF 10.40.11. */
static log2_size olver_remainder(acb_srcptr a, const acb_t order, slong n, log2_size size) {
    return log2_product(ball_upper(a + n),
                        log2(2 * M_PI * ((double)n + 1)) / 2 + 2 * spread_of(order, size));
}

static const asymptotic_series hankel_series = {coefficients, INFINITY, olver_remainder, NULL};

const special_function special_hankel_series =
    SPECIAL_ROW(.name = "hankel_series", .typed_as = "", .order = REAL_ORDER,
                .domain = CUT_BEYOND_ZERO, .oscillates = NOWHERE, .real_bound = INFINITY,
                .slope = slope_of, .in_libm = NULL, .work = work, .at_point = at_point,
                .on_ball = on_ball, .taylor = taylor, .asymptotic = &hankel_series,
                .large_from = NULL, .far_form = NULL, .as_waves = NULL, .near_zero = NULL);

static void i_coefficients(acb_ptr a, const acb_t order, slong count, slong precision) {
    coefficients(a, order, count, precision);
    for (slong k = 1; k < count; k += 2)
        acb_neg(a + k, a + k);
}

/* I is K at -z, and a multiple of exp(-2z) of K at z. */
static log2_size i_remainder(acb_srcptr a, const acb_t order, slong n, log2_size size) {
    const double k = (double)n, rate = 0.6, z = fmax(exp2(fmin(-size, 40)), k / rate);
    return log2_sum(olver_remainder(a, order, n, size),
                    k * log2(z) - rate * z / M_LN2 + 2 + 2 * spread_of(order, size));
}

static void i_definition(acb_t out, const acb_t z, const acb_t order, slong precision) {
    acb_ptr balls = _acb_vec_init(2);
    acb_ptr part = balls, pi = balls + 1;
    acb_const_pi(pi, precision);
    acb_hypgeom_bessel_i_scaled(out, order, z, precision);
    acb_mul(part, pi, z, precision);
    acb_mul_2exp_si(part, part, 1);
    acb_sqrt(part, part, precision);
    acb_mul(out, out, part, precision);
    _acb_vec_clear(balls, 2);
}

/* Its sector reaches 65 degrees. */
const special_function special_i_series = AMPLITUDE_ROW(
    "besseli_series", REAL_ORDER, slope_of, i_coefficients, -0.47, i_remainder, i_definition);

/* exp(i pi a), exactly where 2 a is whole. */
static node half_turns(algebra *nodes, node a) {
    double quarters;
    if (!node_is_whole(nodes, node_scale(nodes, 2, a), &quarters))
        return node_apply(
            nodes, OP_EXP,
            node_multiply(nodes, node_multiply(nodes, node_i(nodes), node_pi(nodes)), a));
    const long turn = (lround(quarters) % 4 + 4) % 4;
    return node_scale(nodes, turn < 2 ? 1 : -1, turn % 2 ? node_i(nodes) : NODE_ONE);
}

/* H1 and H2 are sqrt(2 / pi z) S(+-i / z) exp(+-i (z - pi v / 2 - pi / 4)). For z < 0, by
 * DLMF 10.11, J(z) = e^(i pi v) J(-z),    Y(z) = e^(-i pi v) Y(-z) + 2 i cos(pi v) J(-z). */
node bessel_as_waves(algebra *nodes, const special_call *call, int sign, bool is_real) {
    const node z = node_scale(nodes, sign, call->z), unit = node_i(nodes), order = call->order;
    node of_j = call->op == OP_BESSEL_J ? NODE_ONE : NODE_ZERO,
         of_y = of_j == NODE_ONE ? NODE_ZERO : NODE_ONE;
    if (sign < 0 && call->op == OP_BESSEL_J) {
        of_j = half_turns(nodes, call->raised);
    } else if (sign < 0) {
        of_y = half_turns(nodes, node_scale(nodes, -1, order));
        of_j = node_multiply(nodes, unit, node_add(nodes, half_turns(nodes, order), of_y));
    }
    const node power =
        node_subtract(nodes, node_subtract(nodes, call->raised, order), node_number(nodes, 0.5));
    node size = node_power(nodes, node_scale(nodes, 0.5, z), power);
    /* Samples chose the sign. If z changes it between them, this has no value, rather than a wrong
     * one. */
    node shift;
    if (is_real && linear_slope(nodes, z, &shift) == NODE_ZERO)
        size = node_divide(nodes, node_scale(nodes, 2, size),
                           node_add(nodes, NODE_ONE, node_apply(nodes, OP_SIGN, z)));
    const node lag = node_add(nodes, node_scale(nodes, 0.5, order), node_number(nodes, 0.25));
    const node norm =
        node_divide(nodes, node_number(nodes, 0.5), node_apply(nodes, OP_SQRT, node_pi(nodes)));
    node sum = NODE_ZERO;
    for (int way = 1; way >= -1; way -= 2) {
        const node turn = node_scale(nodes, way, unit);
        const node series = node_step(nodes, OP_HANKEL_SERIES, node_divide(nodes, turn, z), order);
        const node carrier = node_apply(nodes, OP_EXP, node_multiply(nodes, turn, z));
        const node weight = node_multiply(
            nodes, node_subtract(nodes, of_j, node_multiply(nodes, turn, of_y)),
            node_multiply(nodes, norm, half_turns(nodes, node_scale(nodes, -way, lag))));
        sum = node_add(
            nodes, sum,
            node_multiply(nodes, weight,
                          node_multiply(nodes, node_multiply(nodes, size, series), carrier)));
    }
    return sum;
}
