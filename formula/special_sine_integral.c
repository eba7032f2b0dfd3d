/* SININT and COSINT are Si and Ci (DLMF 6.2). ENTIRE_CI is Ci(z) - log z, and E1_SERIES is
 * z exp(z) E_1(z) in y = 1 / z: the integral of exp(-t) / (1 + y t) over t > 0. */
#include "formula/amplitude.h"
#include "formula/derivative.h"
#include "formula/linear_form.h"
#include "formula/special_ball.h"

/* sin z, cos z or cos z - 1, over z. */
static size_t slope_of(formula *t, size_t y) {
    const step now = t->steps[y];
    const size_t wave = step_call(t, now.op == OP_SININT ? OP_SIN : OP_COS, now.left);
    return step_divide(t, now.op == OP_ENTIRE_CI ? step_add(t, wave, step_integer(t, -1)) : wave,
                       now.left);
}

/* The least term of an asymptotic series is about exp(-|z|). */
static bool is_far_out(const acb_t z, slong precision) {
    return exp2(ball_lower(z)) > 0.7 * (double)precision + 4;
}

static double work(const special_request *at) {
    return special_work(at, (double)at->length * 20 * length_of_series(at, ball_upper(at->z), 1.5));
}

static void at_point(acb_t out, const special_request *at) {
    const bool is_far = is_far_out(at->z, at->precision);
    /* The power series cancel by up to exp |z|. */
    const slong bits = at->precision + (is_far ? 0 : (slong)(1.45 * exp2(ball_lower(at->z))));
    if (at->op == OP_SININT) {
        (is_far ? acb_hypgeom_si_asymp : acb_hypgeom_si_1f2)(out, at->z, bits);
    } else if (at->op == OP_ENTIRE_CI && acb_is_zero(at->z)) {
        acb_zero(out);
        arb_const_euler(acb_realref(out), bits);
    } else {
        (is_far ? acb_hypgeom_ci_asymp : acb_hypgeom_ci_2f3)(out, at->z, bits);
        acb_t logarithm;
        acb_init(logarithm);
        if (at->op == OP_ENTIRE_CI)
            acb_log(logarithm, at->z, bits);
        acb_sub(out, out, logarithm, bits);
        acb_clear(logarithm);
    }
}

/* |sin z| and |cos z| are at most cosh Im z. So are the slopes of the two entire functions, which
 * are means of cos(z t) and of -sin(z t) over 0 < t < 1. Along the real axis, Si and Ci change by
 * at most 2 / |z| from z outward, by the second mean value theorem. */
static log2_size change_over(const ball_region *z) {
    const log2_size wave = z->height < 30 ? log2(cosh(z->height)) : z->height / M_LN2;
    if (z->op == OP_ENTIRE_CI)
        return z->radius + wave + fmin(0, 1 - z->nearest);
    const log2_size slope = wave + (z->op == OP_SININT ? fmin(0, -z->nearest) : -z->nearest);
    return fmin(z->radius + slope, z->height == 0 ? 1 - z->nearest : INFINITY);
}

static void on_ball(acb_t out, const special_request *at) {
    special_about_centre(out, at, change_over);
}

/* The slope's coefficients d, from z d_k + d_(k-1) = those of its numerator. */
static void slope_by_division(acb_ptr d, const special_request *at) {
    acb_ptr waves = _acb_vec_init(2);
    const bool is_sine = at->op == OP_SININT;
    acb_sin_cos(waves + !is_sine, waves + is_sine, at->z, at->precision);
    if (!is_sine)
        acb_neg(waves + 1, waves + 1);
    for (slong k = 0; k + 1 < at->length; k++) {
        if (k > 0)
            acb_sub(d + k, waves + k % 2, d + k - 1, at->precision);
        else
            acb_sub_ui(d, waves, at->op == OP_ENTIRE_CI, at->precision);
        acb_div(d + k, d + k, at->z, at->precision);
        acb_div_si(waves + k % 2, waves + k % 2, -(k + 1) * (k + 2), at->precision);
    }
    _acb_vec_clear(waves, 2);
}

/* Likewise without a division: the mean of t^k exp(i z t) is M(k + 1, k + 2, i z) / (k + 1). */
static void slope_by_means(acb_ptr d, const special_request *at) {
    acb_ptr balls = _acb_vec_init(5);
    acb_ptr a = balls, b = balls + 1, iz = balls + 2, weight = balls + 3, mean = balls + 4;
    for (slong way = 1; way >= -1; way -= 2) {
        void (*const turn)(acb_t, const acb_t) = way > 0 ? acb_mul_onei : acb_div_onei;
        turn(iz, at->z);
        acb_set_d(weight, 0.5);
        if (at->op == OP_ENTIRE_CI)
            turn(weight, weight);
        for (slong k = 0; k + 1 < at->length; k++) {
            acb_set_si(a, k + 1);
            acb_set_si(b, k + 2);
            acb_hypgeom_m(mean, a, b, iz, 0, at->precision);
            acb_div_si(weight, weight, k + 1, at->precision);
            acb_addmul(d + k, weight, mean, at->precision);
            turn(weight, weight);
            if (acb_is_real(at->z))
                arb_zero(acb_imagref(d + k));
        }
    }
    _acb_vec_clear(balls, 5);
}

static void taylor(acb_ptr c, const special_request *at) {
    (at->op != OP_COSINT && ball_lower(at->z) < 0 ? slope_by_means : slope_by_division)(c + 1, at);
    for (slong k = 2; k < at->length; k++)
        acb_div_si(c + k, c + k, k, at->precision);
}

/* For Re z > 0, E_1(+-i z) = -Ci(z) +- i (Si(z) - pi / 2): DLMF 6.5.5 and 6.5.6. Both Si and
 * Ci - log are symmetric about 0, so on the left only the constant differs. */
static node in_waves(algebra *nodes, opcode op, node z, int sign, node factor) {
    node sum = op == OP_SININT ? node_scale(nodes, 0.5 * sign, node_pi(nodes)) : NODE_ZERO;
    if (op == OP_COSINT && sign < 0)
        sum = node_subtract(nodes, node_apply(nodes, OP_LOG, z),
                            node_apply(nodes, OP_LOG, node_scale(nodes, -1, z)));
    for (int way = 1; way >= -1; way -= 2) {
        const node turn = node_scale(nodes, way, node_i(nodes));
        const node series = node_step(nodes, OP_E1_SERIES, node_divide(nodes, turn, z), NODE_ZERO);
        const node carrier = node_apply(nodes, OP_EXP, node_multiply(nodes, turn, z));
        const node amplitude = node_multiply(nodes, factor, node_divide(nodes, series, z));
        const node weight = node_scale(nodes, -0.5, op == OP_SININT ? NODE_ONE : turn);
        sum = node_add(nodes, sum,
                       node_multiply(nodes, weight, node_multiply(nodes, amplitude, carrier)));
    }
    return sum;
}

static node far_form(algebra *nodes, node a, heading towards) {
    const step now = *step_of(nodes, a);
    return in_waves(nodes, now.op, now.left, creal(towards.direction) > 0 ? 1 : -1, NODE_ONE);
}

/* Samples chose the sign. If Re z changes it between them, this has no value, rather than a wrong
 * one. */
static node as_waves(algebra *nodes, const special_call *call, int sign, bool is_real) {
    (void)is_real;
    node shift, factor = NODE_ONE;
    if (linear_slope(nodes, call->z, &shift) == NODE_ZERO) {
        const node side = node_apply(nodes, OP_SIGN, node_apply(nodes, OP_REAL, call->z));
        factor = node_divide(nodes, node_number(nodes, 2),
                             node_add(nodes, NODE_ONE, node_scale(nodes, sign, side)));
    }
    return in_waves(nodes, call->op, call->z, sign, factor);
}

static node ci_near_zero(algebra *nodes, const special_call *call) {
    return node_add(nodes, node_apply(nodes, OP_LOG, call->z),
                    node_step(nodes, OP_ENTIRE_CI, call->z, NODE_ZERO));
}

const special_function special_sinint =
    SPECIAL_ROW(.name = "sinint", .typed_as = "sinint", .order = NO_ORDER, .domain = ENTIRE,
                .oscillates = ALONG_REAL_AXIS, .real_bound = 1, .slope = slope_of, .in_libm = NULL,
                .work = work, .at_point = at_point, .on_ball = on_ball, .taylor = taylor,
                .asymptotic = NULL, .large_from = NULL, .far_form = far_form, .as_waves = as_waves,
                .near_zero = NULL);

const special_function special_cosint =
    SPECIAL_ROW(.name = "cosint", .typed_as = "cosint", .order = NO_ORDER, .domain = CUT_FROM_ABOVE,
                .oscillates = ALONG_REAL_AXIS, .real_bound = INFINITY, .slope = slope_of,
                .in_libm = NULL, .work = work, .at_point = at_point, .on_ball = on_ball,
                .taylor = taylor, .asymptotic = NULL, .large_from = NULL, .far_form = far_form,
                .as_waves = as_waves, .near_zero = ci_near_zero);

const special_function special_entire_ci =
    SPECIAL_ROW(.name = "entire_cosint", .typed_as = "", .order = NO_ORDER, .domain = ENTIRE,
                .oscillates = ALONG_REAL_AXIS, .real_bound = INFINITY, .slope = slope_of,
                .in_libm = NULL, .work = work, .at_point = at_point, .on_ball = on_ball,
                .taylor = taylor, .asymptotic = NULL, .large_from = NULL, .far_form = NULL,
                .as_waves = NULL, .near_zero = NULL);

/* y^2 S' = 1 - (1 + y) S */
static size_t series_slope(formula *t, size_t s) {
    const size_t y = t->steps[s].left, one = step_integer(t, 1);
    const size_t rest = step_subtract(t, one, step_multiply(t, step_add(t, one, y), s));
    return step_divide(t, rest, step_square(t, y));
}

/* (-1)^k k! */
static void series_coefficients(acb_ptr a, const acb_t order, slong count, slong precision) {
    (void)order;
    acb_one(a);
    for (slong k = 1; k < count; k++)
        acb_mul_si(a + k, a + k - 1, -k, precision);
}

/* The first term left out, over the least |1 + y t|. Up to 160.7 degrees, that is above 2^-1.6. */
static log2_size series_remainder(acb_srcptr a, const acb_t order, slong n, log2_size size) {
    (void)order, (void)size;
    return ball_upper(a + n) + 1.6;
}

/* E_1(z) = z 2F2(1, 1; 2, 2; -z) - log z - gamma, which cancels by up to exp 2|z|. */
static void by_power_series(acb_t out, const acb_t z, slong precision) {
    acb_ptr balls = _acb_vec_init(4);
    acb_ptr one = balls, twos = balls + 1, part = balls + 3;
    precision += (slong)(2.9 * exp2(ball_upper(z)));
    acb_one(one);
    acb_set_si(twos, 2);
    acb_set_si(twos + 1, 2);
    acb_neg(part, z);
    acb_hypgeom_pfq_direct(out, one, 1, twos, 2, part, -1, precision);
    acb_mul(out, out, z, precision);
    acb_log(part, z, precision);
    acb_sub(out, out, part, precision);
    arb_const_euler(acb_realref(part), precision);
    acb_sub_arb(out, out, acb_realref(part), precision);
    acb_exp(part, z, precision);
    acb_mul(part, part, z, precision);
    acb_mul(out, out, part, precision);
    _acb_vec_clear(balls, 4);
}

/* The power series would magnify the radius of z. In the sector, the slope is at most 5 / |z|^2. */
static void series_definition(acb_t out, const acb_t z, const acb_t order, slong precision) {
    (void)order;
    acb_t point;
    acb_init(point);
    if (is_far_out(z, precision)) {
        acb_one(point);
        acb_hypgeom_u_asymp(out, point, point, z, -1, precision);
    } else {
        acb_get_mid(point, z);
        by_power_series(out, point, precision);
        ball_add_error(out, ball_radius(z) + 2.4 - 2 * ball_lower(z), acb_is_real(z));
    }
    acb_clear(point);
}

/* Its sector reaches 153.4 degrees. */
const special_function special_e1_series =
    AMPLITUDE_ROW("expint_series", NO_ORDER, series_slope, series_coefficients, 2, series_remainder,
                  series_definition);
