/* With t = x - centre, each step is S(t) / t^pole. Three layers hold Taylor coefficients of S: at
 * the centre; at every point of the interval; and at every point of a box. Two facts join them:
 *  - Taylor's theorem: S lies in the centre's polynomial plus a layer's last coefficient times
 *    t^(length - 1). That does not overestimate where S cancels.
 *  - If S(0) = 0, coefficient j of S / t is a mean of coefficient j + 1 of S along the way from the
 *    centre. So dividing by t shifts a layer by one place. */
#include "formula/expansion.h"

#include "formula/breakpoint.h"
#include "formula/series_step.h"

enum { TERMS = 10 };
typedef enum { AT_CENTRE, ON_AXIS, ON_BOX, LAYER_COUNT } layer;

/* In the order in which a step inherits them from its operands. */
typedef enum { EXPANDED, INTERVAL_TOO_WIDE, NO_EXPANSION } expansion_outcome;

/* Settled on the first two layers, and repeated on the third. */
struct expanded_step {
    expansion_outcome outcome;
    bool on_box; /* its last layer is valid */
    slong length, pole;
    slong divisor_zeros; /* powers of t taken out of a divisor */
    slong cancelled;     /* and out of the result, against its pole */
    operand_side side;
};

/* After the layers, two rows for operands. */
static slong coefficient_count(const formula *tape) {
    return TERMS * (LAYER_COUNT * (slong)tape->count + 2);
}

static acb_ptr row(const expansion *self, layer which, size_t k) {
    return self->coefficients + TERMS * (which * self->point->tape->count + k);
}

void expansion_init(expansion *self, formula_ball *point) {
    *self = (expansion){.point = point};
    arb_init(self->centre);
}

void expansion_clear(expansion *self) {
    arb_clear(self->centre);
    if (!self->steps)
        return;
    mp_release(self->steps, self->point->tape->count * sizeof(expanded_step));
    mp_release(self->hints, self->point->tape->count * sizeof(step_hint));
    _acb_vec_clear(self->coefficients, coefficient_count(self->point->tape));
}

static slong leading_zeros(const expansion *self, acb_srcptr series, slong length) {
    slong zeros = 0;
    while (self->direction != 0 && zeros < length && acb_is_finite(series + zeros) &&
           acb_contains_zero(series + zeros))
        zeros++;
    return zeros;
}

static void divide_by_t(acb_ptr series, slong length, slong times) {
    for (slong j = 0; times > 0 && j + times < length; j++)
        acb_swap(series + j, series + j + times);
}

static void multiply_by_t(acb_ptr series, slong length, slong times, const acb_t t,
                          slong precision) {
    for (; times > 0; times--) {
        for (slong j = length - 1; j >= 0; j--) {
            acb_mul(series + j, series + j, t, precision);
            if (j > 0)
                acb_add(series + j, series + j, series + j - 1, precision);
        }
    }
}

/* The step's pole before anything cancels. It is negative where t is left over as a factor. */
static slong raw_pole(const expansion *self, size_t k) {
    const formula *tape = self->point->tape;
    const step *now = &tape->steps[k];
    const slong a = self->steps[now->left].pole, b = self->steps[now->right].pole;
    const slong zeros = self->steps[k].divisor_zeros;
    slong n;
    if (has_whole_exponent(tape, now, row(self, AT_CENTRE, now->right), &n))
        return (a - zeros) * FLINT_MAX(FLINT_MIN(n, TERMS), -TERMS);
    if (now->op == OP_MULTIPLY || now->op == OP_DIVIDE)
        return now->op == OP_MULTIPLY ? a + b : a - b + zeros;
    return is_of_kind(now->op, KINDS_LINEAR) || a + b == 0 ? FLINT_MAX(a, b) : TERMS;
}

/* Computes the step on one layer, but for its cancellation. Returns how many terms it has. */
static slong combine(expansion *self, layer which, size_t k, const acb_t t, slong precision) {
    const formula *tape = self->point->tape;
    const step *now = &tape->steps[k];
    const expanded_step *plan = &self->steps[k];
    const expanded_step *left = &self->steps[now->left], *right = &self->steps[now->right];
    acb_ptr a = row(self, LAYER_COUNT, 0), b = a + TERMS, out = row(self, which, k);
    const bool divides = now->op == OP_DIVIDE;
    const slong length = FLINT_MIN(left->length - (divides ? 0 : plan->divisor_zeros),
                                   right->length - (divides ? plan->divisor_zeros : 0));
    _acb_vec_set(a, row(self, which, now->left) + (divides ? 0 : plan->divisor_zeros), length);
    _acb_vec_set(b, row(self, which, now->right) + (divides ? plan->divisor_zeros : 0), length);
    const slong pole = raw_pole(self, k);
    if (now->op == OP_ADD || now->op == OP_SUBTRACT) {
        multiply_by_t(a, length, pole - left->pole, t, precision);
        multiply_by_t(b, length, pole - right->pole, t, precision);
    }
    series_step(out, tape, now, a, b, length, plan->side, which == ON_BOX, precision);
    multiply_by_t(out, length, -pole, t, precision);
    return length;
}

static void run_layer(expansion *self, layer which, size_t k, const acb_t t) {
    const expanded_step *plan = &self->steps[k];
    acb_ptr out = row(self, which, k), sum = row(self, LAYER_COUNT, 0);
    divide_by_t(out, combine(self, which, k, t, self->precision), plan->cancelled);
    acb_srcptr at_centre = row(self, AT_CENTRE, k);
    acb_set(sum, out + plan->length - 1);
    for (slong j = plan->length - 2; j >= 0; j--) {
        acb_mul(sum, sum, t, self->precision);
        acb_add(sum, sum, at_centre + j, self->precision);
    }
    if (acb_is_finite(out) && ball_radius(sum) < ball_radius(out))
        acb_swap(sum, out);
}

/* An operand t^m S(t) has one sign on the interval if S has. */
static expansion_outcome choose_side(expansion *self, size_t k) {
    const formula *tape = self->point->tape;
    const step *now = &tape->steps[k];
    acb_srcptr at_centre = row(self, AT_CENTRE, now->left), on_axis = row(self, ON_AXIS, now->left);
    const branch_points points = branch_points_of(tape, now, row(self, AT_CENTRE, now->right));
    const slong length = self->steps[now->left].length;
    const bool kinks = (now->op == OP_ABS || now->op == OP_SIGN) && acb_is_real(on_axis);
    const slong zeros = kinks ? leading_zeros(self, at_centre, length) : 0;
    if (zeros == length)
        return NO_EXPANSION;
    operand_side *side = &self->steps[k].side;
    *side = side_of_ball(points, on_axis + zeros);
    if (*side == ASTRIDE)
        return side_of_ball(points, at_centre + zeros) == ASTRIDE ? NO_EXPANSION
                                                                  : INTERVAL_TOO_WIDE;
    if (zeros % 2 && self->direction < 0)
        *side = *side == ABOVE ? BELOW : ABOVE;
    return EXPANDED;
}

static expansion_outcome plan_step(expansion *self, size_t k, const acb_t t, slong centre_bits) {
    const formula *tape = self->point->tape;
    const step *now = &tape->steps[k];
    expanded_step *plan = &self->steps[k];
    const expansion_outcome inherited =
        FLINT_MAX(self->steps[now->left].outcome, self->steps[now->right].outcome);
    const expansion_outcome sided = inherited == EXPANDED ? choose_side(self, k) : inherited;
    if (sided != EXPANDED)
        return sided;
    slong n;
    const bool inverts =
        has_whole_exponent(tape, now, row(self, AT_CENTRE, now->right), &n) && n < 0;
    const size_t divisor = inverts ? now->left : now->right;
    const slong length = self->steps[divisor].length;
    plan->divisor_zeros = inverts || now->op == OP_DIVIDE
                              ? leading_zeros(self, row(self, AT_CENTRE, divisor), length)
                              : 0;
    const slong pole = raw_pole(self, k);
    if (plan->divisor_zeros == length || labs(pole) >= TERMS)
        return NO_EXPANSION;

    acb_t zero;
    acb_init(zero);
    acb_ptr out = row(self, AT_CENTRE, k);
    const slong terms = combine(self, AT_CENTRE, k, zero, centre_bits);
    acb_clear(zero);
    if (!acb_is_finite(out + terms - 1))
        return NO_EXPANSION;
    plan->cancelled = leading_zeros(self, out, FLINT_MIN(pole, terms - 1));
    plan->pole = FLINT_MAX(pole, 0) - plan->cancelled;
    plan->length = terms - plan->cancelled;
    divide_by_t(out, terms, plan->cancelled);
    run_layer(self, ON_AXIS, k, t);
    return acb_is_finite(row(self, ON_AXIS, k)) ? EXPANDED : INTERVAL_TOO_WIDE;
}

/* x or a constant. */
static void set_leaf(expansion *self, layer which, size_t k, const acb_t x) {
    acb_ptr out = row(self, which, k);
    _acb_vec_zero(out, TERMS);
    if (self->point->tape->steps[k].varies) {
        acb_set(out, x);
        acb_one(out + 1);
    } else if (which == AT_CENTRE) {
        acb_set(out, self->point->registers + k);
    } else {
        acb_set_round(out, self->point->registers + k, self->precision);
    }
}

static bool is_leaf(const step *now) {
    return !now->varies || now->op == OP_X;
}

static void plan_steps(expansion *self, const acb_t x, slong centre_bits) {
    const formula *tape = self->point->tape;
    acb_t centre, t;
    acb_init(centre);
    acb_init(t);
    acb_set_arb(centre, self->centre);
    acb_sub(t, x, centre, self->precision);
    for (size_t k = 0; k < tape->count; k++) {
        expanded_step *plan = &self->steps[k];
        *plan = (expanded_step){.length = TERMS};
        self->hints[k] = (step_hint){0};
        if (is_leaf(&tape->steps[k])) {
            set_leaf(self, AT_CENTRE, k, centre);
            set_leaf(self, ON_AXIS, k, x);
            continue;
        }
        plan->outcome = plan_step(self, k, t, centre_bits);
        if (plan->outcome == EXPANDED && plan->pole == 0)
            self->hints[k] = (step_hint){row(self, ON_AXIS, k), NULL, plan->side};
    }
    acb_clear(centre);
    acb_clear(t);
}

bool expand_on_interval(expansion *self, const arf_t low, const arf_t high, int direction,
                        slong precision) {
    const formula *tape = self->point->tape;
    if (!self->steps) {
        self->steps = mp_allocate(tape->count * sizeof(expanded_step));
        self->hints = mp_allocate(tape->count * sizeof(step_hint));
        self->coefficients = _acb_vec_init(coefficient_count(tape));
    }
    self->direction = direction;
    self->precision = precision;
    const slong centre_bits =
        FLINT_MAX(precision + 64, direction ? vanishing_bits(direction > 0 ? low : high) : 0);
    formula_ball_constants(self->point, centre_bits);
    acb_t x;
    acb_init(x);
    arb_set_interval_arf(acb_realref(x), low, high, precision);
    if (direction == 0)
        arb_get_mid_arb(self->centre, acb_realref(x));
    else
        point_to_ball(self->centre, direction > 0 ? low : high);
    plan_steps(self, x, centre_bits);
    acb_clear(x);
    const expanded_step *result = &self->steps[tape->result];
    return result->outcome == INTERVAL_TOO_WIDE || (result->outcome == EXPANDED && !result->pole);
}

void expand_on_box(expansion *self, const acb_t box) {
    const formula *tape = self->point->tape;
    acb_t t;
    acb_init(t);
    acb_sub_arb(t, box, self->centre, self->precision);
    for (size_t k = 0; k < tape->count; k++) {
        const step *now = &tape->steps[k];
        expanded_step *plan = &self->steps[k];
        plan->on_box =
            is_leaf(now) || (plan->outcome == EXPANDED && self->steps[now->left].on_box &&
                             self->steps[now->right].on_box);
        if (is_leaf(now)) {
            set_leaf(self, ON_BOX, k, box);
        } else if (plan->on_box) {
            run_layer(self, ON_BOX, k, t);
            plan->on_box = acb_is_finite(row(self, ON_BOX, k));
        }
        self->hints[k].on_box = plan->on_box && !plan->pole ? row(self, ON_BOX, k) : NULL;
    }
    acb_clear(t);
}
