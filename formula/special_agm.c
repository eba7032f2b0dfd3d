/* AGM is the derivative of agm(1, z) of its order. The elliptic integrals are made from it. */
#include "formula/amplitude.h"
#include "formula/derivative.h"
#include "formula/special_ball.h"

static double work(const special_request *at) {
    return special_work(at, (double)at->length * 12 * (1 + 3 * exp2(ball_upper(at->order))));
}

/* Arb's recurrence divides by z - 1. On a ball about 1, this shifts the series at 1 instead. Its
 * coefficients are at most 2, as agm(1, z) is on |z - 1| < 1. */
static void mean_taylor(acb_ptr out, const acb_t z, slong length, slong precision) {
    const slong count = length + 24;
    acb_ptr series = _acb_vec_init(count + 2), one = series + count, shift = one + 1;
    acb_one(one);
    acb_sub(shift, z, one, precision);
    const log2_size distance = ball_upper(shift);
    if (length > 1 && distance < -3 && ball_radius(z) > distance - 8) {
        acb_agm1_cpx(series, one, count, precision);
        _acb_poly_taylor_shift(series, shift, count, precision);
        for (slong k = 0; k < length; k++)
            ball_add_error(series + k, 2 + (double)count + (double)(count - k) * distance,
                           acb_is_real(z));
    } else {
        acb_agm1_cpx(series, z, length, precision);
    }
    _acb_vec_set(out, series, length);
    _acb_vec_clear(series, count + 2);
}

static void taylor(acb_ptr c, const special_request *at) {
    special_differentiate(c, at, mean_taylor);
}

/* M(z) = z M(1 / z), and its derivative. */
static node far_form(algebra *nodes, node a, heading towards) {
    const node z = step_of(nodes, a)->left, order = step_of(nodes, a)->right;
    if (order > NODE_ONE || lies_to_the_left(towards.direction))
        return a;
    const node y = node_divide(nodes, NODE_ONE, z), mean = node_step(nodes, OP_AGM, y, NODE_ZERO);
    return order == NODE_ZERO
               ? node_multiply(nodes, z, mean)
               : node_subtract(nodes, mean,
                               node_multiply(nodes, y, node_step(nodes, OP_AGM, y, order)));
}

const special_function special_agm =
    SPECIAL_ROW(.name = "agm_derivative", .typed_as = "", .order = COUNTS_DERIVATIVES,
                .domain = CUT_AVOIDED, .oscillates = NOWHERE, .real_bound = INFINITY,
                .slope = step_next_derivative, .in_libm = NULL, .work = work, .at_point = taylor,
                .on_ball = special_as_at_point, .taylor = taylor, .asymptotic = NULL,
                .large_from = NULL, .far_form = far_form, .as_waves = NULL, .near_zero = NULL);
