#include "problem/ends/series_functions.h"

#include "formula/amplitude.h"
#include "formula/breakpoint.h"
#include "formula/series_step.h"

/* A higher power is not multiplied out. */
enum { MOST_FACTORS = 64 };

static const transseries *one(series_ring *self) {
    return series_of_gauge(self, 1, 0, GAUGE_ONE);
}

static const transseries *over(series_ring *self, const transseries *a, gauge size) {
    const gauge inverse = gauge_quotient(&self->gauges, GAUGE_ONE, size);
    return series_multiply(self, a, series_of_gauge(self, 1, 0, inverse));
}

const transseries *series_at_most(series_ring *self, log2_size bound, gauge size, bool is_real) {
    acb_t ball;
    acb_init(ball);
    ball_add_error(ball, bound, is_real);
    const transseries *made = series_of_term(self, ball, size, true);
    acb_clear(ball);
    return made;
}

const transseries *series_enclose(series_ring *self, const operation *of, const transseries *a) {
    acb_ptr balls = _acb_vec_init(2);
    series_range(self, a, balls);
    ball_step(balls + 1, of->tape, &of->now, balls, of->parameter,
              side_of_ball(branch_points_of(of->tape, &of->now, of->parameter), balls), false,
              REST_BITS);
    const transseries *made = series_of_term(self, balls + 1, GAUGE_ONE, true);
    _acb_vec_clear(balls, 2);
    return made;
}

/* Off the real axis, `at` must keep clear of every cut. */
static void taylor(acb_ptr c, const operation *of, const acb_t at, bool is_real, slong count,
                   slong precision) {
    const slong room = count + 1;
    acb_ptr u = _acb_vec_init(2 * room);
    acb_set(u, at);
    acb_one(u + 1);
    acb_set(u + room, of->parameter);
    const branch_points points = branch_points_of(of->tape, &of->now, of->parameter);
    series_step(c, of->tape, &of->now, u, u + room, count,
                is_real ? side_of_ball(points, at) : OFF_AXIS, !is_real, precision);
    _acb_vec_clear(u, 2 * room);
}

const transseries *series_smooth(series_ring *self, const operation *of, const transseries *a) {
    if (!a->is_known || series_trend(self, a) > 0)
        return series_unknown(self, NO_AXIS);
    const bool has_constant = a->count > 0 && a->terms->size == GAUGE_ONE && !a->terms->is_rest;
    const transseries *change = series_tail(self, a, has_constant);
    if (series_trend(self, change) == 0)
        return series_enclose(self, of, a);
    const slong n = (slong)self->length;
    acb_ptr c = _acb_vec_init(2 * n + 3);
    acb_ptr on_range = c + n + 1, at = on_range + n + 1;
    series_range(self, a, at);
    taylor(on_range, of, at, a->axis == REAL_AXIS, n + 1, REST_BITS);
    acb_swap(c + n, on_range + n);
    acb_zero(at);
    if (acb_is_finite(c + n))
        taylor(c, of, has_constant ? a->terms->factor : at, a->axis == REAL_AXIS, n, POINT_BITS);
    const transseries *made =
        acb_is_finite(c + n) ? series_compose(self, c, n, change) : series_unknown(self, NO_AXIS);
    _acb_vec_clear(c, 2 * n + 3);
    return made;
}

static const transseries *elementary(series_ring *self, opcode op, const transseries *a,
                                     bool may_enclose) {
    acb_t unused;
    acb_init(unused);
    const operation of = {NULL, {.op = op}, unused};
    const transseries *made = series_smooth(self, &of, a);
    made = made->is_known || !may_enclose ? made : series_enclose(self, &of, a);
    acb_clear(unused);
    return made;
}

/* Where the exponent is not known to within a constant, its real part still gives a bound. */
static const transseries *bound_of_exp(series_ring *self, const transseries *a) {
    const transseries *real = series_real_part(self, a);
    const bool is_real = a->axis == REAL_AXIS;
    acb_t ball;
    acb_init(ball);
    const gauge top = series_lump(self, real, ball);
    if (series_trend(self, real) <= 0) /* a gauge that tends to 0 may still be large here */
        series_range(self, real, ball);
    const bool is_bounded = acb_is_finite(ball);
    arb_get_ubound_arf(arb_midref(acb_realref(ball)), acb_realref(ball), MAG_BITS);
    mag_zero(arb_radref(acb_realref(ball)));
    const double most = arf_get_d(arb_midref(acb_realref(ball)), ARF_RND_CEIL);
    const transseries *made =
        !is_bounded || (series_trend(self, real) > 0 && most >= 0)
            ? series_unknown(self, is_real ? REAL_AXIS : NO_AXIS)
        : series_trend(self, real) > 0
            ? series_at_most(self, 0, gauge_exp(&self->gauges, ball, top), is_real)
            : series_at_most(self, fmax(most, 0) / M_LN2, GAUGE_ONE, is_real);
    self->hides_waves |= !is_real;
    acb_clear(ball);
    return made;
}

/* The terms that grow make a gauge. */
const transseries *series_exp(series_ring *self, const transseries *a) {
    gauge_table *gauges = &self->gauges;
    gauge size = GAUGE_ONE;
    size_t k = 0;
    for (; k < a->count && gauge_compare(gauges, a->terms[k].size, GAUGE_ONE) > 0; k++) {
        const series_term *item = &a->terms[k];
        if (item->is_rest || gauge_modulus(gauges, item->size) != item->size)
            return bound_of_exp(self, a);
        size = gauge_product(gauges, size, gauge_exp(gauges, item->factor, item->size));
    }
    if (!a->is_known)
        return bound_of_exp(self, a);
    const transseries *made =
        series_multiply(self, series_of_gauge(self, 1, 0, size),
                        elementary(self, OP_EXP, series_tail(self, a, k), true));
    return a->axis == REAL_AXIS ? series_as_real(self, made) : made;
}

static const transseries *log_of_gauge(series_ring *self, gauge size) {
    const transseries *sum = series_of_gauge(self, 0, 0, GAUGE_ONE);
    for (size_t k = SCALE_LOG_L; k < self->gauges.scale_count; k++)
        sum = series_add(self, sum,
                         series_of_term(self, gauge_rate(&self->gauges, size, k),
                                        self->gauges.scales[k], false));
    return acb_is_zero(gauge_rate(&self->gauges, size, SCALE_LOG_LOG_L))
               ? sum
               : series_unknown(self, REAL_AXIS);
}

/* Where `a` tends to a point of the cut, log a = log(-a) +- i pi, with the sign of Im a. */
static const transseries *log_beside_cut(series_ring *self, const transseries *a) {
    const transseries *height = series_real_part(self, series_scale(self, 0, -1, a));
    const int side = series_is_zero(height) ? 1 : series_sign(self, height);
    if (side == 0 || series_sign(self, a) >= 0)
        return elementary(self, OP_LOG, a, true);
    acb_t turn;
    acb_init(turn);
    arb_const_pi(acb_imagref(turn), POINT_BITS);
    acb_mul_si(turn, turn, side, POINT_BITS);
    const transseries *made =
        series_add(self, series_of_term(self, turn, GAUGE_ONE, false),
                   elementary(self, OP_LOG, series_scale(self, -1, 0, a), true));
    acb_clear(turn);
    return made;
}

const transseries *series_log(series_ring *self, const transseries *a) {
    if (a->count == 0)
        return series_unknown(self, NO_AXIS);
    const gauge size = gauge_modulus(&self->gauges, a->terms->size);
    const transseries *bounded = over(self, a, size),
                      *own = elementary(self, OP_LOG, bounded, false);
    return series_add(self, log_of_gauge(self, size),
                      own->is_known ? own : log_beside_cut(self, bounded));
}

const transseries *series_power(series_ring *self, const operation *of, const transseries *a) {
    slong n = -1;
    const bool is_whole = has_whole_exponent(of->tape, &of->now, of->parameter, &n);
    if (n >= 0 && n <= MOST_FACTORS) {
        const transseries *made = one(self);
        for (; n > 0; n /= 2) {
            made = n % 2 ? series_multiply(self, made, a) : made;
            a = n > 1 ? series_multiply(self, a, a) : a;
        }
        return made;
    }
    if (series_is_zero(a) && arb_is_positive(acb_realref(of->parameter)))
        return a;
    const bool is_real = is_whole && a->axis == REAL_AXIS;
    if (a->count == 0)
        return series_unknown(self, is_real ? REAL_AXIS : NO_AXIS);
    const bool leads_alone =
        a->count == 1 || gauge_compare(&self->gauges, a->terms[0].size, a->terms[1].size) > 0;
    const gauge size =
        is_whole && leads_alone ? a->terms->size : gauge_modulus(&self->gauges, a->terms->size);
    const transseries *made = series_multiply(
        self, series_of_gauge(self, 1, 0, gauge_power(&self->gauges, size, of->parameter)),
        series_smooth(self, of, over(self, a, size)));
    return is_real ? series_as_real(self, made) : made;
}

const transseries *series_inverse(series_ring *self, const transseries *a) {
    step constant = {.op = OP_INTEGER};
    acb_t exponent;
    acb_init(exponent);
    acb_set_si(exponent, -1);
    const operation of = {&(const formula){.steps = &constant}, {.op = OP_POWER}, exponent};
    const transseries *made = series_power(self, &of, a);
    acb_clear(exponent);
    return made;
}

const transseries *series_modulus(series_ring *self, opcode op, const transseries *a) {
    const int sign = series_sign(self, a);
    if (sign != 0 || series_is_zero(a))
        return op == OP_ABS ? series_scale(self, sign, 0, a)
                            : series_of_gauge(self, sign, 0, GAUGE_ONE);
    if (op == OP_SIGN)
        return series_at_most(self, 0, GAUGE_ONE, true);
    acb_t ball;
    acb_init(ball);
    const gauge top = series_lump(self, a, ball);
    arb_abs(acb_realref(ball), acb_realref(ball));
    arb_nonnegative_part(acb_realref(ball), acb_realref(ball));
    const transseries *made = series_as_real(self, series_of_term(self, ball, top, true));
    acb_clear(ball);
    return made;
}

const transseries *series_amplitude(series_ring *self, const operation *of, const transseries *y) {
    const slong n = (slong)self->length + 1;
    acb_ptr c = _acb_vec_init(n + 2);
    const asymptotic_series *series = special_of(of->now.op)->asymptotic;
    series->coefficients(c, of->parameter, n + 2, POINT_BITS);
    const log2_size remainder = series->remainder(c, of->parameter, n, series_bound(self, y));
    series_lump(self, y, c + n);
    const bool holds = amplitude_holds_towards(of->now.op, c + n);
    acb_zero(c + n);
    ball_add_error(c + n, holds ? remainder : INFINITY,
                   y->axis == REAL_AXIS && series_sign(self, y) > 0);
    const transseries *made = series_compose(self, c, n, y);
    _acb_vec_clear(c, n + 2);
    return made;
}

/* M = pi / 2K and M' = -2 M^2 K' / pi. With l = log(4 / z) and |z| <= 1/2, DLMF 19.12.1 gives
 * K = l (1 + O(z^2)) and -z K' = 1 + O(2 l z^2). */
const transseries *series_mean(series_ring *self, const transseries *z, bool is_slope) {
    if (series_bound(self, z) > -1)
        return series_unknown(self, NO_AXIS);
    acb_t half_pi;
    acb_init(half_pi);
    arb_const_pi(acb_realref(half_pi), POINT_BITS);
    acb_mul_2exp_si(half_pi, half_pi, -1);
    const transseries *factor = series_of_term(self, half_pi, GAUGE_ONE, false);
    acb_clear(half_pi);
    const transseries *l =
        series_scale(self, -1, 0, series_log(self, series_scale(self, 0.25, 0, z)));
    const transseries *small =
        series_multiply(self, series_multiply(self, l, series_multiply(self, z, z)),
                        series_at_most(self, 1, GAUGE_ONE, l->axis == REAL_AXIS));
    const transseries *over_k = series_inverse(self, series_add(self, l, small));
    const transseries *mean = series_multiply(self, factor, over_k);
    if (!is_slope)
        return mean;
    return series_multiply(
        self, series_multiply(self, mean, over_k),
        series_multiply(self, series_add(self, one(self), small), series_inverse(self, z)));
}
