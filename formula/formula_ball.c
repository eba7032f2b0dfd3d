#include "formula/formula_ball.h"

#include "formula/breakpoint.h"

void formula_ball_init(formula_ball *self, const formula *expression) {
    *self = (formula_ball){expression, _acb_vec_init((slong)expression->count),
                           mp_allocate(expression->count)};
    for (size_t k = expression->count; k-- > 0;) {
        const step *now = &expression->steps[k];
        const bool harmless =
            now->op == OP_MULTIPLY || now->op == OP_DIVIDE || now->op == OP_NEGATE;
        if (has_operands(now->op) && (self->magnified[k] || !harmless))
            self->magnified[now->left] = self->magnified[now->right] = true;
        self->has_special |= now->varies && is_special(now->op);
    }
}

void formula_ball_clear(formula_ball *self) {
    _acb_vec_clear(self->registers, (slong)self->tape->count);
    mp_release(self->magnified, self->tape->count);
}

static void run_step(formula_ball *self, size_t index, slong precision) {
    const step *now = &self->tape->steps[index];
    acb_srcptr a = self->registers + now->left, b = self->registers + now->right;
    ball_step(self->registers + index, self->tape, now, a, b,
              side_of_ball(branch_points_of(self->tape, now, b), a), false, precision);
}

void formula_ball_constants(formula_ball *self, slong precision) {
    if (precision <= self->constant_bits)
        return;
    self->constant_bits = precision;
    const work_mark outer = work_grant(INFINITY); /* they are kept, and so must be true */
    for (size_t k = 0; k < self->tape->count; k++) {
        const step *now = &self->tape->steps[k];
        if (!now->varies && !has_operands(now->op))
            ball_leaf(self->registers + k, self->tape, now, precision);
        else if (!now->varies)
            run_step(self, k, precision);
    }
    work_restore(outer);
}

static acb_srcptr evaluate(formula_ball *self, const arb_t x, slong bits, slong precision) {
    /* This is enough at the steps whose errors are not magnified. */
    const slong modest = FLINT_MIN(precision, FLINT_MAX(bits + 128, precision / 8));
    formula_ball_constants(self, precision);
    self->precision = precision;
    for (size_t k = 0; k < self->tape->count; k++) {
        if (self->tape->steps[k].op == OP_X)
            acb_set_arb(self->registers + k, x);
        else if (self->tape->steps[k].varies)
            run_step(self, k, self->magnified[k] ? precision : modest);
    }
    return formula_ball_result(self);
}

acb_srcptr formula_ball_on(formula_ball *self, const arb_t x, slong precision) {
    return evaluate(self, x, precision, precision);
}

bool formula_ball_accurate(formula_ball *self, const arf_t x, slong bits, log2_size enough) {
    arb_t point;
    arb_init(point);
    arb_set_arf(point, x);
    bool accurate = false;
    /* Arithmetic costs by the limb, but a special function's series by the bit. */
    const slong first = self->has_special ? FLINT_MAX(bits, 32) + 16 : (bits + 80) / 64 * 64;
    for (slong precision = first; !accurate && precision <= BALL_MOST_BITS;
         precision = precision == first ? (first + 16) / 64 * 128 : 2 * precision) {
        acb_srcptr value = evaluate(self, point, bits, precision);
        accurate = acb_is_finite(value) &&
                   (acb_rel_accuracy_bits(value) >= bits || ball_radius(value) <= enough);
        if (work_is_spent() && self->tape->steps[self->tape->result].varies)
            break;
    }
    arb_clear(point);
    return accurate;
}

acb_srcptr formula_ball_about(formula_ball *self, const arf_t x) {
    enum { BITS = 64 };
    arb_t about;
    arb_init(about);
    arb_set_arf(about, x);
    arb_set_round(about, about, BITS);
    arb_add_error_2exp_si(about, -1000);
    acb_srcptr value = formula_ball_on(self, about, BITS);
    arb_clear(about);
    return value;
}

bool formula_ball_cancels(const formula_ball *self) {
    for (size_t k = 0; k < self->tape->count; k++) {
        const step *now = &self->tape->steps[k];
        if ((now->op == OP_ADD || now->op == OP_SUBTRACT) &&
            acb_contains_zero(self->registers + k) &&
            !acb_contains_zero(self->registers + now->left))
            return true;
    }
    return false;
}

bool formula_ball_is_undefined(formula_ball *self) {
    formula_ball_constants(self, POINT_BITS);
    bool *is_fixed = mp_allocate(self->tape->count), is_undefined = false;
    for (size_t k = 0; k < self->tape->count && !is_undefined; k++) {
        const step *now = &self->tape->steps[k];
        const bool is_operation = now->varies && now->op != OP_X;
        const bool zero_left =
                       is_fixed[now->left] && acb_contains_zero(self->registers + now->left),
                   zero_right =
                       is_fixed[now->right] && acb_contains_zero(self->registers + now->right);
        if (is_operation && is_fixed[now->left] && is_fixed[now->right])
            run_step(self, k, POINT_BITS);
        else if (is_operation && ((now->op == OP_MULTIPLY && zero_right) ||
                                  ((now->op == OP_MULTIPLY || now->op == OP_DIVIDE) && zero_left)))
            acb_zero(self->registers + k);
        else if (is_operation && now->op == OP_DIVIDE && zero_right)
            acb_indeterminate(self->registers + k);
        else if (now->varies)
            continue;
        is_fixed[k] = true;
        is_undefined = !acb_is_finite(self->registers + k);
    }
    mp_release(is_fixed, self->tape->count);
    return is_undefined;
}

bool formula_ball_constant(const formula *expression, slong bits, acb_t out) {
    formula_ball evaluator;
    formula_ball_init(&evaluator, expression);
    arf_t unused;
    arf_init(unused);
    const bool known = formula_ball_accurate(&evaluator, unused, bits, -4000 - (double)bits);
    acb_set(out, formula_ball_result(&evaluator));
    if (known && arb_contains_zero(acb_realref(out)))
        arb_zero(acb_realref(out));
    arf_clear(unused);
    formula_ball_clear(&evaluator);
    return known;
}
