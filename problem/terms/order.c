#include "problem/terms/order.h"

#include "formula/breakpoint.h"
#include "formula/linear_form.h"

enum { SIZE_BITS = 20, MOST_ORDER = 24, MOST_NESTING = 5 };

vicinity vicinity_of(algebra *nodes, const arf_t at, int direction) {
    if (arf_is_inf(at))
        return (vicinity){nodes, at, direction};
    const node point = node_point(nodes, at);
    return (vicinity){nodes, at, direction, point,
                      direction > 0 ? node_subtract(nodes, NODE_X, point)
                                    : node_subtract(nodes, point, NODE_X)};
}

void vicinity_point(const vicinity *self, log2_size log_t, arf_t x) {
    const double octaves = arf_is_inf(self->at) ? -log_t : log_t, whole = floor(octaves);
    arf_set_d(x, (arf_is_inf(self->at) ? -self->direction : self->direction) *
                     round(64 * exp2(octaves - whole)));
    arf_mul_2exp_si(x, x, (slong)whole - 6);
    if (!arf_is_inf(self->at))
        arf_add(x, x, self->at, ARF_PREC_EXACT, ARF_RND_NEAR);
}

void sizes_near(const vicinity *self, node a, size_t count, const log2_size *log_t,
                log2_size *sizes) {
    formula *extracted = node_formula(self->nodes, a);
    for (size_t j = 0; j < count; j++)
        sizes[j] = NAN;
    if (!extracted)
        return;
    formula_ball balls;
    formula_ball_init(&balls, extracted);
    arf_t x;
    arf_init(x);
    for (size_t j = 0; j < count; j++) {
        vicinity_point(self, log_t[j], x);
        if (!formula_ball_accurate(&balls, x, SIZE_BITS, -INFINITY))
            break;
        sizes[j] = ball_upper(formula_ball_result(&balls));
    }
    arf_clear(x);
    formula_ball_clear(&balls);
    formula_free(extracted);
}

/* Whether it is bounded about a finite point, and if asked, also not 0. One ball spares most points
 * the expansion. */
static bool is_plain_at(const vicinity *self, node a, bool may_vanish) {
    formula *extracted = arf_is_inf(self->at) ? NULL : node_formula(self->nodes, a);
    if (!extracted)
        return false;
    formula_ball balls;
    formula_ball_init(&balls, extracted);
    acb_srcptr value = formula_ball_about(&balls, self->at);
    const bool is_plain = acb_is_finite(value) && (may_vanish || !acb_contains_zero(value));
    formula_ball_clear(&balls);
    formula_free(extracted);
    return is_plain;
}

bool is_surely_bounded_at(const vicinity *self, node a) {
    return is_plain_at(self, a, true);
}

end_law law_near(const vicinity *self, node a) {
    return is_plain_at(self, a, false)
               ? (end_law){.is_steady = true}
               : end_law_of((end_place){self->nodes, self->at, self->direction}, a);
}

bool is_unbounded_at(const vicinity *self, node a) {
    const double x = arf_get_d(self->at, ARF_RND_NEAR);
    double complex value = 0;
    formula *extracted = isfinite(x) && a != NODE_X ? node_formula(self->nodes, a) : NULL;
    if (extracted)
        formula_evaluate(extracted, 1, &x, &value);
    formula_free(extracted);
    return !(cabs(value) < 1e10) && grows_like_a_power(law_near(self, a));
}

static double whole_order(const vicinity *self, node a) {
    const end_law law = law_near(self, a);
    return law.power == round(law.power) && fabs(law.power) <= MOST_ORDER && law.log_power == 0
               ? law.power
               : 0;
}

/* If a is a constant times t, this gives that constant, and so spares a 0 / 0. Otherwise 0. */
static node slope_of(const vicinity *self, node a) {
    algebra *nodes = self->nodes;
    node shift;
    const node slope = linear_slope(nodes, a, &shift);
    const node at_point = node_add(nodes, shift, node_multiply(nodes, slope, self->point));
    const bool uses_w = step_of(nodes, at_point)->uses_w;
    const bool vanishes =
        at_point == NODE_ZERO || (!(uses_w && nodes->is_for_sweep) &&
                                  node_size(nodes, at_point) < node_size(nodes, shift) - SAME_BITS);
    nodes->needs_this_w |= vanishes && uses_w; /* as x - w does at w */
    return vanishes ? node_scale(nodes, self->direction, slope) : NODE_ZERO;
}

static node strip(const vicinity *self, node a, size_t nesting, double *order);

/* Takes the zero out of each factor. False if a is not a product. */
static bool strip_factors(const vicinity *self, node *a, size_t nesting, double *order) {
    algebra *nodes = self->nodes;
    step now = *step_of(nodes, *a);
    if (now.op == OP_TAN) /* enclosures can follow a divisor to its zero, but not tan to its pole */
        now = (step){OP_DIVIDE, true, node_apply(nodes, OP_SIN, now.left),
                     node_apply(nodes, OP_COS, now.left)};
    double n = 1, right_order = 0;
    const bool is_binary = now.op == OP_MULTIPLY || now.op == OP_DIVIDE;
    if (!is_binary && (now.op != OP_ABS || self->is_two_sided) && now.op != OP_NEGATE &&
        !(now.op == OP_POWER && !step_of(nodes, now.right)->varies &&
          node_is_whole(nodes, now.right, &n)))
        return false;
    const node left = strip(self, now.left, nesting + 1, order);
    const node right = is_binary ? strip(self, now.right, nesting + 1, &right_order) : now.right;
    if (*order == 0 && right_order == 0)
        return true;
    *order = n * *order + (now.op == OP_DIVIDE ? -right_order : right_order);
    if (is_binary)
        *a = (now.op == OP_MULTIPLY ? node_multiply : node_divide)(nodes, left, right);
    else if (now.op == OP_POWER)
        *a = node_power(nodes, left, right);
    else
        *a = now.op == OP_ABS ? node_apply(nodes, OP_ABS, left) : node_scale(nodes, -1, left);
    return true;
}

static node strip(const vicinity *self, node a, size_t nesting, double *order) {
    algebra *nodes = self->nodes;
    *order = 0;
    if (!step_of(nodes, a)->varies ||
        (nesting < MOST_NESTING && strip_factors(self, &a, nesting, order)))
        return a;
    const node slope = slope_of(self, a);
    *order = slope != NODE_ZERO ? 1 : whole_order(self, a);
    if (slope != NODE_ZERO)
        return slope;
    const node power = node_power(nodes, self->distance, node_number(nodes, fabs(*order)));
    return *order == 0 ? a : (*order > 0 ? node_divide : node_multiply)(nodes, a, power);
}

node without_zero(const vicinity *self, node a, double *order) {
    return strip(self, a, 0, order);
}
