#include "problem/tail_view.h"

enum { SAMPLE_BITS = 32 };

void tail_view_init(tail_view *self, const integral *typed, const exact_points *points,
                    size_t side) {
    *self = (tail_view){typed, points, side ? points->high : points->low, side ? 1 : -1,
                        formula_copy(typed->dg)};
    formula *inverse = self->reciprocal_slope;
    if (inverse)
        inverse->result = tape_binary(inverse, OP_DIVIDE, tape_leaf(inverse, OP_INTEGER, 1, 0),
                                      inverse->result, 0);
    if (!inverse || inverse->out_of_memory)
        flint_abort(); /* as every ball does when memory runs out */
    approximator_init(&self->f, typed->f);
    approximator_init(&self->slowness, inverse);
    formula_ball_init(&self->g, typed->g);
}

void tail_view_clear(tail_view *self) {
    approximator_clear(&self->f);
    approximator_clear(&self->slowness);
    formula_ball_clear(&self->g);
    formula_free(self->reciprocal_slope);
}

void tail_point(const tail_view *self, double log_r, arf_t x) {
    const double whole = floor(log_r), fraction = log_r - whole;
    const bool infinite = arf_is_inf(self->end);
    arf_set_d(x, self->direction * (infinite ? 1 + fraction : fraction / 2 - 1));
    arf_mul_2exp_si(x, x, (slong)tail_length(self, whole));
    if (!infinite)
        arf_add(x, x, self->end, ARF_PREC_EXACT, ARF_RND_NEAR);
}

/* What cannot be told from 0 counts as that. */
static log2_size size_of(formula_ball *function, const arf_t x) {
    formula_ball_accurate(function, x, SAMPLE_BITS, -INFINITY);
    acb_srcptr value = formula_ball_result(function);
    return !acb_is_finite(value) ? NAN : acb_contains_zero(value) ? -INFINITY : ball_upper(value);
}

tail_sample tail_sample_at(tail_view *self, double log_r, bool with_phase) {
    arf_t x;
    arf_init(x);
    tail_point(self, log_r, x);
    const log2_size length = arf_is_inf(self->end) ? log2_of_arf(x) : log2_distance(x, self->end);
    tail_sample found = {.f = size_of(&self->f.point, x), -INFINITY, INFINITY, -INFINITY};
    found.mass = found.f + (weight_at(self->points, x) + length);
    if (with_phase) {
        found.g = size_of(&self->g, x);
        found.slowness = size_of(&self->slowness.point, x);
        found.rise = length - found.slowness;
    }
    arf_clear(x);
    return found;
}
