#include "reference/split_check.h"

#include "problem/points.h"

formula *frequency_formula(const term *item, const formula *w) {
    formula *sum = formula_copy(w);
    if (!sum)
        return NULL;
    const size_t product =
        tape_binary(sum, OP_MULTIPLY, sum->result, tape_graft(sum, item->multiple.exact), 0);
    sum->result = tape_binary(sum, OP_ADD, product, tape_graft(sum, item->offset.exact), 0);
    if (!sum->out_of_memory)
        return sum;
    formula_free(sum);
    return NULL;
}

static void evaluate(const formula *expression, const arf_t x, slong bits, acb_t out) {
    formula_ball balls;
    formula_ball_init(&balls, expression);
    formula_ball_accurate(&balls, x, bits, -2000 - (double)bits);
    acb_set(out, formula_ball_result(&balls));
    formula_ball_clear(&balls);
}

/* f s K(w g) at x. A NULL w leaves the kernel out. */
static void integrand_at(const integral *typed, oq_kernel kernel, const formula *w, const arf_t x,
                         slong bits, acb_t out) {
    acb_t u, v;
    acb_init(u);
    acb_init(v);
    evaluate(typed->f, x, bits, out);
    for (const integral_factor *factor = typed->factors;
         factor && factor < typed->factors + typed->factor_count; factor++) {
        evaluate(factor->at.exact, x, POINT_BITS, u);
        arb_sub_arf(acb_realref(u), acb_realref(u), x, bits);
        arb_abs(acb_realref(u), acb_realref(u));
        if (factor->alpha.exact) {
            evaluate(factor->alpha.exact, x, bits, v);
            acb_pow(u, u, v, bits);
        } else {
            acb_log(u, u, bits);
        }
        acb_mul(out, out, u, bits);
    }
    if (w) {
        const slong angle_bits = bits + 128;
        evaluate(w, x, angle_bits, u);
        evaluate(typed->g, x, angle_bits, v);
        acb_mul(u, u, v, angle_bits);
        if (kernel == OQ_EXP)
            acb_mul_onei(u, u);
        (kernel == OQ_EXP ? acb_exp : kernel == OQ_COS ? acb_cos : acb_sin)(v, u, bits);
        acb_mul(out, out, v, bits);
    }
    acb_clear(u);
    acb_clear(v);
}

typedef struct {
    const term_list *terms;
    const integral *typed;
    const formula *w;
    slong bits;
    exact_points whole, *stretches;
} checker;

static bool is_within(const exact_points *ends, const arf_t x) {
    return arf_cmp(ends->low, x) < 0 && arf_cmp(x, ends->high) < 0;
}

static void value_of(const formula *map, const arf_t x, slong bits, arf_t out, bool *is_real) {
    acb_t value;
    acb_init(value);
    evaluate(map, x, bits, value);
    arf_set(out, arb_midref(acb_realref(value)));
    *is_real = acb_is_finite(value) && acb_is_real(value);
    acb_clear(value);
}

static void whole_at(const checker *self, const arf_t x, acb_t out) {
    integrand_at(self->typed, OQ_EXP, self->typed->is_whole ? NULL : self->w, x, self->bits + 16,
                 out);
}

/* What term k adds to the integrand at x. A folded one speaks for its mirror point too: `mirror`
 * gets the other point of the pair, if x is one of them. */
static bool term_at(const checker *self, size_t k, const arf_t x, acb_t out, arf_t mirror) {
    const term *item = &self->terms->items[k];
    const slong fine = arf_bits(x) + POINT_BITS;
    arf_t variable;
    arf_init(variable);
    arf_set(variable, x);
    bool is_real = true;
    if (item->change == SUBSTITUTED)
        value_of(item->from_x, x, 2 * self->bits + 512, variable, &is_real);
    else if (item->change == FOLDED && !is_within(&self->stretches[k], x))
        value_of(item->to_x, x, fine, variable, &is_real);
    formula *frequency = is_real && is_within(&self->stretches[k], variable)
                             ? frequency_formula(item, self->w)
                             : NULL;
    formula *slope =
        frequency && item->change == SUBSTITUTED ? formula_derivative(item->from_x) : NULL;
    if (frequency)
        integrand_at(&item->typed, item->kernel, frequency, variable, self->bits + 16, out);
    if (frequency && item->change == FOLDED)
        value_of(item->to_x, x, fine, mirror, &is_real);
    if (slope) {
        value_of(slope, x, self->bits + 32, variable, &is_real);
        arf_abs(variable, variable);
        arb_mul_arf(acb_realref(out), acb_realref(out), variable, self->bits + 16);
        arb_mul_arf(acb_imagref(out), acb_imagref(out), variable, self->bits + 16);
    }
    const bool counts = frequency != NULL;
    formula_free(frequency);
    formula_free(slope);
    arf_clear(variable);
    return counts;
}

static bool agrees_at(const checker *self, const arf_t x) {
    acb_t difference, value;
    arf_t mirror;
    acb_init(difference);
    acb_init(value);
    arf_init(mirror);
    arf_nan(mirror);
    if (is_within(&self->whole, x))
        whole_at(self, x, difference);
    log2_size size = -INFINITY;
    for (size_t k = 0; k < self->terms->count; k++) {
        if (!term_at(self, k, x, value, mirror))
            continue;
        (self->stretches[k].reversed == self->whole.reversed ? acb_sub : acb_add)(
            difference, difference, value, self->bits + 16);
        size = log2_sum(size, ball_upper(value));
    }
    if (!arf_is_nan(mirror)) {
        whole_at(self, mirror, value);
        acb_add(difference, difference, value, self->bits + 16);
    }
    const bool agrees = ball_lower(difference) <= size - (double)self->bits;
    acb_clear(difference);
    acb_clear(value);
    arf_clear(mirror);
    return agrees;
}

/* An infinite limit gives way to one that is far off. */
static void set_finite(arf_t out, const arf_t limit, const arf_t other) {
    arf_set(out, limit);
    if (arf_is_inf(limit))
        arf_set_si_2exp_si(out, arf_sgn(limit),
                           12 + (arf_is_inf(other) ? 0 : (slong)fmax(log2_of_arf(other), 0)));
}

/* The points just outside a stretch find a gap or an overlap. `to_x` may be NULL. */
static bool agrees_around(const checker *self, const exact_points *stretch, const formula *to_x,
                          double *where) {
    static const double from_ends[] = {-0x1.3p-70, 0x1.3p-70, 0.0137, 0.3819};
    arf_t x, share, low, high;
    arf_init(x);
    arf_init(share);
    arf_init(low);
    arf_init(high);
    set_finite(low, stretch->low, stretch->high);
    set_finite(high, stretch->high, stretch->low);
    bool agrees = true, is_real = true;
    for (size_t j = 0; agrees && j < 2 * sizeof from_ends / sizeof *from_ends; j++) {
        if (to_x && j < 4 && j % 2 == 0) /* that end is at infinity, or on a branch point */
            continue;
        arf_set_d(share, j % 2 ? -from_ends[j / 2] : from_ends[j / 2]);
        arf_sub(x, high, low, 53, ARF_RND_NEAR);
        arf_mul(x, x, share, 53, ARF_RND_NEAR);
        const slong shared_bits =
            (slong)fmax(fmax(log2_of_arf(low), log2_of_arf(high)) - log2_of_arf(x), 0);
        arf_add(x, x, j % 2 ? high : low, shared_bits + 30, ARF_RND_NEAR);
        if (to_x) {
            value_of(to_x, x, 128, share, &is_real);
            arf_set_round(x, share, 128, ARF_RND_NEAR);
        }
        agrees = agrees_at(self, x);
        *where = arf_get_d(x, ARF_RND_NEAR);
    }
    arf_clear(x);
    arf_clear(share);
    arf_clear(low);
    arf_clear(high);
    return agrees;
}

bool terms_add_up(const term_list *terms, const integral *typed, const formula *w, long bits,
                  double *where) {
    checker self = {terms, typed, w, bits,
                    .stretches = mp_allocate(terms->count * sizeof(exact_points))};
    exact_points_init(&self.whole, typed);
    for (size_t k = 0; k < terms->count; k++)
        exact_points_init(&self.stretches[k], &terms->items[k].typed);
    bool agrees = agrees_around(&self, &self.whole, NULL, where);
    for (size_t k = 0; agrees && k < terms->count; k++) {
        const exact_points *stretch = &self.stretches[k], *same = self.stretches;
        while (!arf_equal(same->low, stretch->low) || !arf_equal(same->high, stretch->high))
            same++;
        const formula *to_x = terms->items[k].change == SUBSTITUTED ? terms->items[k].to_x : NULL;
        agrees = (same != stretch && !to_x) || agrees_around(&self, stretch, to_x, where);
    }
    for (size_t k = 0; k < terms->count; k++)
        exact_points_clear(&self.stretches[k]);
    exact_points_clear(&self.whole);
    mp_release(self.stretches, terms->count * sizeof(exact_points));
    return agrees;
}
