/* Sums, products, powers, exp and log have rules of their own. Any other function is expanded by
 * Taylor's theorem where it can be, and is otherwise written through those. */
#include "problem/ends/asymptotics.h"

#include <stdlib.h>

#include "formula/breakpoint.h"
#include "formula/special.h"
#include "problem/ends/series_functions.h"
#include "problem/terms/identities.h"

typedef struct {
    const transseries *series;
    acb_ptr constant;
} finding;

typedef struct {
    series_ring *ring;
    algebra *nodes;
    finding *found; /* for each node */
    size_t room;
} expander;

static const transseries *expand(expander *self, node a);

static finding *finding_of(expander *self, node a) {
    if (a >= self->room) {
        const size_t room = 2 * self->nodes->tape->count;
        finding *grown = mp_allocate(room * sizeof *grown);
        for (node k = 0; k < self->room; k++)
            grown[k] = self->found[k];
        if (self->found)
            mp_release(self->found, self->room * sizeof *grown);
        self->found = grown;
        self->room = room;
    }
    return &self->found[a];
}

static acb_srcptr constant_of(expander *self, node a) {
    if (finding_of(self, a)->constant)
        return finding_of(self, a)->constant;
    const formula *tape = self->nodes->tape;
    const step *now = &tape->steps[a];
    acb_ptr value = finding_of(self, a)->constant = _acb_vec_init(1);
    if (!has_operands(now->op)) {
        ball_leaf(value, tape, now, POINT_BITS);
        return value;
    }
    acb_srcptr u = constant_of(self, now->left), v = constant_of(self, now->right);
    ball_step(value, tape, now, u, v, side_of_ball(branch_points_of(tape, now, v), u), false,
              POINT_BITS);
    return value;
}

/* Of the leading term; NaN if that turns, or may be 0. */
static double complex direction_of(series_ring *ring, const transseries *a) {
    acb_t ball;
    acb_init(ball);
    series_lump(ring, a, ball);
    const bool is_clear = !acb_contains_zero(ball);
    acb_get_mid(ball, ball);
    acb_sgn(ball, ball, REST_BITS);
    const double complex direction = CMPLX(arf_get_d(arb_midref(acb_realref(ball)), ARF_RND_NEAR),
                                           arf_get_d(arb_midref(acb_imagref(ball)), ARF_RND_NEAR));
    acb_clear(ball);
    return is_clear ? direction : NAN;
}

/* Whether the function is real at a real operand a. */
static bool stays_real(series_ring *ring, opcode op, const transseries *a) {
    const transseries *below_one =
        series_add(ring, series_of_gauge(ring, 1, 0, GAUGE_ONE), series_scale(ring, -1, 0, a));
    if (op == OP_ASIN || op == OP_ACOS || op == OP_ATANH)
        return series_sign(ring, below_one) > 0 &&
               series_sign(ring, series_add(ring, series_of_gauge(ring, 1, 0, GAUGE_ONE), a)) > 0;
    if (op == OP_ACOSH)
        return series_sign(ring, below_one) < 0;
    return special_of(op)->domain == ENTIRE || series_sign(ring, a) > 0;
}

/* On the whole real axis. */
static log2_size real_bound(opcode op) {
    if (op == OP_SIN || op == OP_COS || op == OP_TANH)
        return 0;
    return op == OP_ATAN ? 1 : special_of(op)->real_bound;
}

static node other_form(expander *self, node a, const transseries *operand) {
    const step now = *step_of(self->nodes, a);
    if (!is_special(now.op) || series_trend(self->ring, operand) <= 0)
        return plainer_form(self->nodes, a);
    const double complex direction = direction_of(self->ring, operand);
    const special_function *row = special_of(now.op);
    return isnan(creal(direction)) || !row->far_form
               ? a
               : row->far_form(self->nodes, a, (heading){direction, operand->axis == REAL_AXIS});
}

static const transseries *expand_function(expander *self, node a, const transseries *operand) {
    series_ring *ring = self->ring;
    const step now = *step_of(self->nodes, a);
    const operation of = {NULL, now, constant_of(self, is_special(now.op) ? now.right : NODE_ZERO)};
    const bool vanishes = operand->is_known && series_trend(ring, operand) < 0;
    if (vanishes && is_amplitude(now.op))
        return series_amplitude(ring, &of, operand);
    if (vanishes && now.op == OP_AGM && now.right <= NODE_ONE)
        return series_mean(ring, operand, now.right == NODE_ONE);
    const transseries *made = series_smooth(ring, &of, operand);
    const node other = made->is_known || !operand->is_known ? a : other_form(self, a, operand);
    made = other == a ? made : expand(self, other);
    if (operand->axis != REAL_AXIS || !stays_real(ring, now.op, operand))
        return made;
    ring->hides_waves |= !made->is_known;
    return series_as_real(
        ring, made->is_known ? made : series_at_most(ring, real_bound(now.op), GAUGE_ONE, true));
}

static const transseries *expand_power(expander *self, node a, const transseries *base) {
    const step now = *step_of(self->nodes, a);
    const node exponent = now.op == OP_SQRT ? node_number(self->nodes, 0.5) : now.right;
    if (step_of(self->nodes, exponent)->varies)
        return expand(self, plainer_form(self->nodes, a));
    const operation of = {
        self->nodes->tape, {OP_POWER, true, now.left, exponent}, constant_of(self, exponent)};
    const transseries *made = series_power(self->ring, &of, base);
    return made->is_known || acb_is_int(of.parameter) ? made
                                                      : expand(self, plainer_form(self->nodes, a));
}

static const transseries *expand_step(expander *self, node a) {
    series_ring *ring = self->ring;
    const step now = *step_of(self->nodes, a);
    if (!now.varies)
        return series_of_term(ring, constant_of(self, a), GAUGE_ONE, false);
    const transseries *u = expand(self, now.left), *v = is_of_kind(now.op, KIND_SUM | KIND_PRODUCT)
                                                            ? expand(self, now.right)
                                                            : u;
    switch (now.op) {
    case OP_ADD:
        return series_add(ring, u, v);
    case OP_SUBTRACT:
        return series_add(ring, u, series_scale(ring, -1, 0, v));
    case OP_MULTIPLY:
        return series_multiply(ring, u, v);
    case OP_DIVIDE:
        return series_multiply(ring, u, series_inverse(ring, v));
    case OP_POWER:
    case OP_SQRT:
        return expand_power(self, a, u);
    case OP_NEGATE:
        return series_scale(ring, -1, 0, u);
    case OP_ABS:
    case OP_SIGN:
        return u->axis == REAL_AXIS ? series_modulus(ring, now.op, u)
                                    : expand(self, plainer_form(self->nodes, a));
    case OP_REAL:
    case OP_IMAG:
        return series_real_part(ring, now.op == OP_REAL ? u : series_scale(ring, 0, -1, u));
    case OP_CONJ:
        return series_conjugate(ring, u);
    case OP_EXP:
        return series_exp(ring, u);
    case OP_LOG:
        return series_log(ring, u);
    default:
        return expand_function(self, a, u);
    }
}

static const transseries *expand(expander *self, node a) {
    if (self->nodes->overflowed)
        return series_unknown(self->ring, NO_AXIS);
    const transseries *made = finding_of(self, a)->series;
    made = made ? made : expand_step(self, a);
    finding_of(self, a)->series = made;
    return made;
}

static const transseries *series_of_x(series_ring *ring, const arf_t at, int direction) {
    if (arf_is_inf(at))
        return series_of_gauge(ring, arf_sgn(at), 0, gauge_of_scale(&ring->gauges, SCALE_L, 1));
    acb_t point;
    acb_init(point);
    point_to_ball(acb_realref(point), at);
    const transseries *made =
        series_add(ring, series_of_term(ring, point, GAUGE_ONE, false),
                   series_of_gauge(ring, direction, 0, gauge_of_scale(&ring->gauges, SCALE_L, -1)));
    acb_clear(point);
    return made;
}

const transseries *asymptotics_of(series_ring *ring, algebra *nodes, node a, const arf_t at,
                                  int direction) {
    expander self = {ring, nodes};
    finding_of(&self, NODE_X)->series = series_of_x(ring, at, direction);
    bool *used = nodes_under(nodes, a);
    for (node k = 0; used && k < a; k++) /* operands first, so that the recursion is shallow */
        if (used[k])
            expand(&self, k);
    free(used);
    const transseries *made = expand(&self, a);
    for (node k = 0; k < self.room; k++)
        if (self.found[k].constant)
            _acb_vec_clear(self.found[k].constant, 1);
    mp_release(self.found, self.room * sizeof *self.found);
    return nodes->overflowed ? series_unknown(ring, NO_AXIS) : made;
}
