#include "formula/enclosure.h"

#include "formula/series_step.h"

struct enclosed_step {
    bool real; /* on the interval; then `range` is tighter than its ball */
    interval range;
    bool replaced;     /* on the box, by a hint or a constant */
    bool tightened;    /* by a hint */
    operand_side side; /* of its operand */
    operand_side cut;  /* beside which that runs, if it is not real; else OFF_AXIS */
    bool is_under_cut;
    log2_size axis_radius, box_radius, deviation;
};

void enclosure_init(enclosure *self, formula_ball *point) {
    const size_t count = point->tape->count;
    *self = (enclosure){point, mp_allocate(count * sizeof(enclosed_step)),
                        _acb_vec_init((slong)count), _acb_vec_init((slong)count)};
    for (size_t k = 0; k < count; k++)
        interval_init(&self->steps[k].range);
}

void enclosure_clear(enclosure *self) {
    const size_t count = self->point->tape->count;
    for (size_t k = 0; k < count; k++)
        interval_clear(&self->steps[k].range);
    mp_release(self->steps, count * sizeof(enclosed_step));
    _acb_vec_clear(self->on_axis, (slong)count);
    _acb_vec_clear(self->on_box, (slong)count);
}

static log2_size upper_bound(const enclosure *self, size_t k) {
    const interval *range = &self->steps[k].range;
    return self->steps[k].real ? fmax(log2_of_arf(range->low), log2_of_arf(range->high))
                               : ball_upper(self->on_axis + k);
}

static log2_size lower_bound(const enclosure *self, size_t k) {
    const interval *range = &self->steps[k].range;
    if (!self->steps[k].real)
        return ball_lower(self->on_axis + k);
    return interval_contains_zero(range) ? -INFINITY
                                         : fmin(log2_of_arf(range->low), log2_of_arf(range->high));
}

/* As x + i eps does, for a negative x. */
static void note_cut_beside(enclosed_step *out, opcode op, branch_points points,
                            const acb_t operand) {
    out->is_under_cut = arb_is_negative(acb_imagref(operand));
    if (out->side != OFF_AXIS || points == BRANCH_AT_IS ||
        is_of_kind(op, KIND_POLAR | KIND_SPECIAL) ||
        !(out->is_under_cut || arb_is_nonnegative(acb_imagref(operand))))
        return;
    acb_t shadow;
    acb_init(shadow);
    acb_set_arb(shadow, acb_realref(operand));
    out->cut = side_of_ball(points, shadow);
    acb_clear(shadow);
}

static void enclose_on_axis(enclosure *self, size_t k) {
    const formula *tape = self->point->tape;
    const step *now = &tape->steps[k];
    enclosed_step *out = &self->steps[k];
    const enclosed_step *a = &self->steps[now->left], *b = &self->steps[now->right];
    acb_srcptr ball_a = self->on_axis + now->left, ball_b = self->on_axis + now->right;
    const branch_points points = branch_points_of(tape, now, ball_b);
    out->side = a->real && (points == BRANCH_AT_ZERO || points == BRANCH_AT_ONES)
                    ? side_of_range(points, a->range.low, a->range.high)
                    : side_of_ball(points, ball_a);
    note_cut_beside(out, now->op, points, ball_a);
    out->real =
        a->real && b->real &&
        interval_step(&out->range, tape, now, &a->range, &b->range, ball_b, self->precision);
    if (out->real)
        interval_to_ball(self->on_axis + k, &out->range, self->precision);
    else
        ball_step(self->on_axis + k, tape, now, ball_a, ball_b, out->side, false, self->precision);
}

static void take_hint(enclosure *self, size_t k) {
    enclosed_step *out = &self->steps[k];
    const step_hint *hint = &self->hints[k];
    if (out->side == ASTRIDE)
        out->side = hint->side;
    if (ball_radius(hint->on_axis) >= ball_radius(self->on_axis + k))
        return;
    out->tightened = true;
    acb_set(self->on_axis + k, hint->on_axis);
    if (!out->real || !acb_is_real(hint->on_axis)) {
        out->real = false;
        return;
    }
    interval hinted;
    interval_init(&hinted);
    interval_from_ball(&hinted, acb_realref(hint->on_axis), self->precision);
    arf_max(out->range.low, out->range.low, hinted.low);
    arf_min(out->range.high, out->range.high, hinted.high);
    interval_clear(&hinted);
}

range_bound enclose_interval(enclosure *self, const arf_t low, const arf_t high,
                             const step_hint *hints, slong precision) {
    const formula *tape = self->point->tape;
    formula_ball_constants(self->point, precision);
    self->precision = precision;
    self->hints = hints;
    work_add(2 * (double)tape->count * step_cost(precision));
    for (size_t k = 0; k < tape->count; k++) {
        enclosed_step *out = &self->steps[k];
        acb_ptr ball = self->on_axis + k;
        out->real = tape->steps[k].op == OP_X;
        out->side = out->cut = OFF_AXIS;
        out->tightened = false;
        if (out->real) {
            arf_set(out->range.low, low);
            arf_set(out->range.high, high);
            interval_to_ball(ball, &out->range, precision);
        } else if (tape->steps[k].varies) {
            enclose_on_axis(self, k);
            if (hints && hints[k].on_axis)
                take_hint(self, k);
        } else {
            acb_set_round(ball, self->point->registers + k, precision);
            acb_set(self->on_box + k, ball);
        }
        if (!out->real && acb_is_real(ball)) {
            out->real = true;
            interval_from_ball(&out->range, acb_realref(ball), precision);
        }
        out->axis_radius = ball_radius(ball);
        out->box_radius = out->deviation = -INFINITY;
    }
    return (range_bound){upper_bound(self, tape->result), self->steps[tape->result].axis_radius};
}

/* A bound of the step's derivative by one operand, anywhere in the operands' ranges. */
static log2_size slope_bound(const enclosure *self, size_t k, bool by_right) {
    const formula *tape = self->point->tape;
    const step *now = &tape->steps[k];
    if (is_of_kind(now->op, KINDS_LINEAR) || now->op == OP_ABS)
        return 0;
    if (now->op == OP_MULTIPLY)
        return upper_bound(self, by_right ? now->left : now->right);
    if (now->op == OP_DIVIDE)
        return log2_product(by_right ? upper_bound(self, k) : 0, -lower_bound(self, now->right));
    const operand_side side = self->steps[k].side;
    if (now->op == OP_SIGN)
        return side == ABOVE || side == BELOW ? -INFINITY : -lower_bound(self, now->left);
    acb_ptr series = _acb_vec_init(6);
    acb_set(series, self->on_axis + now->left);
    acb_set(series + 2, self->on_axis + now->right);
    acb_one(series + (by_right ? 3 : 1));
    series_step(series + 4, tape, now, series, series + 2, 2, side, false, self->precision);
    const log2_size slope = ball_upper(series + 5);
    _acb_vec_clear(series, 6);
    return slope;
}

/* The mean value theorem. The analytic function stays within each step's range on the interval,
 * because it is the formula with some steps held at the middle of theirs. That need not be so of a
 * range that a hint has tightened. */
static log2_size inherited_deviation(const enclosure *self, size_t k) {
    const step *now = &self->point->tape->steps[k];
    const log2_size left = self->steps[now->left].deviation;
    const log2_size right =
        is_of_kind(now->op, KINDS_BINARY) ? self->steps[now->right].deviation : -INFINITY;
    if (fmax(left, right) > -INFINITY && self->steps[k].tightened)
        return INFINITY;
    return log2_sum(left > -INFINITY ? log2_product(left, slope_bound(self, k, false)) : left,
                    right > -INFINITY ? log2_product(right, slope_bound(self, k, true)) : right);
}

/* An operand that keeps to one side of a cut on the interval may cross it on the box. The step is
 * then continued through the cut; from below, as the mirror image of that from above. */
static void continued_step(const enclosure *self, size_t k, const acb_t a, const acb_t b,
                           acb_t out) {
    const formula *tape = self->point->tape;
    const enclosed_step *own = &self->steps[k];
    if (own->cut == OFF_AXIS || own->cut == ASTRIDE) {
        ball_step(out, tape, &tape->steps[k], a, b, own->side, true, self->precision);
        return;
    }
    void (*const view)(acb_t, const acb_t) = own->is_under_cut ? acb_conj : acb_set;
    acb_ptr seen = _acb_vec_init(2);
    view(seen, a);
    view(seen + 1, b);
    ball_step(out, tape, &tape->steps[k], seen, seen + 1, own->cut, true, self->precision);
    view(out, out);
    _acb_vec_clear(seen, 2);
}

/* 2 q / (1 +- q^2), with q = exp(-z) for Re z > 0. */
static void invert_hyperbolic(acb_t out, opcode op, const acb_t z, slong precision) {
    const slong sign = arb_is_positive(acb_realref(z)) ? 1 : -1;
    acb_t divisor;
    acb_init(divisor);
    acb_mul_si(out, z, -sign, precision);
    acb_mul_2exp_si(divisor, out, 1);
    acb_exp(divisor, divisor, precision);
    (op == OP_COSH ? acb_add_ui : acb_sub_ui)(divisor, divisor, 1, precision);
    acb_exp(out, out, precision);
    acb_mul_si(out, out, op == OP_COSH ? 2 : -2 * sign, precision);
    acb_div(out, out, divisor, precision);
    acb_clear(divisor);
}

/* 1 / step k on the box. The rectangle about a wide exponential, power or product holds 0, though
 * its values do not, so those are inverted before they are formed. */
static void invert_on_box(const enclosure *self, size_t k, size_t depth, acb_t out) {
    const formula *tape = self->point->tape;
    const step *now = &tape->steps[k];
    const bool formed = now->varies && !self->steps[k].replaced && depth > 0;
    acb_t other;
    acb_init(other);
    if (formed && (now->op == OP_EXP || now->op == OP_POWER)) {
        acb_neg(other, self->on_box + now->right);
        continued_step(self, k, now->op == OP_EXP ? other : self->on_box + now->left, other, out);
    } else if (formed && (now->op == OP_SINH || now->op == OP_COSH) &&
               ball_radius(self->on_box + now->left) > -1 &&
               !arb_contains_zero(acb_realref(self->on_box + now->left))) {
        invert_hyperbolic(out, now->op, self->on_box + now->left, self->precision);
    } else if (formed && now->op == OP_MULTIPLY) {
        invert_on_box(self, now->left, depth - 1, out);
        invert_on_box(self, now->right, depth - 1, other);
        acb_mul(out, out, other, self->precision);
    } else if (formed && kind_of(now->op) == KIND_SUM && acb_contains_zero(self->on_box + k) &&
               (tape->steps[now->left].op == OP_EXP || tape->steps[now->right].op == OP_EXP)) {
        /* 1 / (a + b) = (1 / a) / (1 + b / a), for the denominators of Bose and Fermi. */
        const bool is_left = tape->steps[now->left].op == OP_EXP;
        invert_on_box(self, is_left ? now->left : now->right, depth - 1, out);
        acb_mul(other, out, self->on_box + (is_left ? now->right : now->left), self->precision);
        if (now->op == OP_SUBTRACT)
            acb_neg(other, other);
        acb_add_ui(other, other, 1, self->precision);
        acb_div(out, out, other, self->precision);
        if (now->op == OP_SUBTRACT && !is_left)
            acb_neg(out, out);
    } else {
        acb_inv(out, self->on_box + k, self->precision);
    }
    acb_clear(other);
}

static void step_on_box(enclosure *self, size_t k) {
    enum { FACTOR_DEPTH = 4 };
    const formula *tape = self->point->tape;
    const step *now = &tape->steps[k];
    acb_ptr ball = self->on_box + k;
    self->steps[k].replaced = false;
    if (now->op == OP_DIVIDE) {
        invert_on_box(self, now->right, FACTOR_DEPTH, ball);
        acb_mul(ball, ball, self->on_box + now->left, self->precision);
    } else {
        continued_step(self, k, self->on_box + now->left, self->on_box + now->right, ball);
    }
}

box_bound enclose_box(enclosure *self, const acb_t box, log2_size gain) {
    const formula *tape = self->point->tape;
    work_add(2 * (double)tape->count * step_cost(self->precision));
    for (size_t k = 0; k < tape->count; k++) {
        const step *now = &tape->steps[k];
        enclosed_step *out = &self->steps[k];
        acb_ptr ball = self->on_box + k;
        if (now->op == OP_X)
            acb_set(ball, box);
        if (!now->varies || now->op == OP_X)
            continue;
        step_on_box(self, k);
        out->box_radius = ball_radius(ball);
        out->deviation = out->box_radius < INFINITY ? inherited_deviation(self, k) : INFINITY;
        acb_srcptr hint = self->hints ? self->hints[k].on_box : NULL;
        if (hint && log2_product(ball_radius(hint), gain) <
                        log2_sum(log2_product(out->box_radius, gain), out->deviation)) {
            out->replaced = true;
            acb_set(ball, hint);
            out->box_radius = ball_radius(hint);
            out->deviation = -INFINITY;
        }
        if (out->axis_radius < log2_sum(log2_product(out->box_radius, gain), out->deviation)) {
            out->replaced = true;
            acb_get_mid(ball, self->on_axis + k);
            out->deviation = out->axis_radius;
        }
    }
    const bool varies = tape->steps[tape->result].varies;
    return (box_bound){varies ? ball_radius(self->on_box + tape->result) : -INFINITY,
                       self->steps[tape->result].deviation};
}

acb_srcptr enclose_tile(enclosure *self, const acb_t tile) {
    const formula *tape = self->point->tape;
    for (size_t k = 0; k < tape->count; k++) {
        const step *now = &tape->steps[k];
        const operand_side side = self->steps[k].side;
        const bool conjugates = kind_of(now->op) == KIND_CARTESIAN ||
                                (kind_of(now->op) == KIND_POLAR && side == OFF_AXIS);
        if (now->op == OP_X)
            acb_set(self->on_box + k, tile);
        else if (now->varies && (now->op == OP_REAL || now->op == OP_CONJ) &&
                 self->steps[now->left].real)
            acb_set(self->on_box + k, self->on_box + now->left);
        else if (now->varies && conjugates)
            acb_indeterminate(self->on_box + k);
        else if (now->varies)
            step_on_box(self, k);
    }
    return self->on_box + tape->result;
}

bool enclosure_is_real(const enclosure *self) {
    return self->steps[self->point->tape->result].real;
}

static bool may_obstruct(const enclosure *self, size_t k) {
    const formula *tape = self->point->tape;
    const step *now = &tape->steps[k];
    const size_t operand = now->op == OP_DIVIDE ? now->right : now->left;
    if (!tape->steps[operand].varies)
        return false;
    acb_t obstruction;
    acb_init(obstruction);
    const bool may_vanish = series_of_obstruction(obstruction, tape, now, self->on_axis + now->left,
                                                  self->on_axis + now->right, 1, self->precision) &&
                            acb_contains_zero(obstruction);
    acb_clear(obstruction);
    if (!may_vanish || !self->steps[operand].real || now->op == OP_TAN)
        return may_vanish;
    /* The interval may show what its ball cannot. */
    if (now->op == OP_DIVIDE || now->op == OP_POWER)
        return interval_contains_zero(&self->steps[operand].range);
    return self->steps[k].side == ASTRIDE;
}

size_t enclosure_obstruction(const enclosure *self) {
    const formula *tape = self->point->tape;
    for (size_t k = 0; k < tape->count; k++)
        if (tape->steps[k].varies && tape->steps[k].op != OP_X && may_obstruct(self, k))
            return k;
    return SIZE_MAX;
}

bool enclosure_overestimates(const enclosure *self) {
    /* These only choose between two valid enclosures, by their cost. */
    const log2_size cancelled = 4, too_wide = 4, too_wide_on_box = 12;
    const formula *tape = self->point->tape;
    for (size_t k = 0; k < tape->count; k++) {
        const step *now = &tape->steps[k];
        if (!now->varies || (now->op != OP_ADD && now->op != OP_SUBTRACT))
            continue;
        const log2_size value = ball_upper(self->point->registers + k);
        if (value < ball_lower(self->point->registers + now->left) - cancelled &&
            (self->steps[k].axis_radius > value + too_wide ||
             self->steps[k].box_radius > value + too_wide_on_box))
            return true;
    }
    return false;
}
