#include "reference/split_check.h"

#include "formula/formula_mp.h"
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

static bool agrees_at(const checker *self, const arf_t x) {
    acb_t difference, value;
    acb_init(difference);
    acb_init(value);
    if (is_within(&self->whole, x))
        integrand_at(self->typed, OQ_EXP, self->typed->is_whole ? NULL : self->w, x,
                     self->bits + 16, difference);
    log2_size size = -INFINITY;
    for (size_t k = 0; k < self->terms->count; k++) {
        const term *item = &self->terms->items[k];
        formula *frequency =
            is_within(&self->stretches[k], x) ? frequency_formula(item, self->w) : NULL;
        if (!frequency)
            continue;
        integrand_at(&item->typed, item->kernel, frequency, x, self->bits + 16, value);
        formula_free(frequency);
        (self->stretches[k].reversed == self->whole.reversed ? acb_sub : acb_add)(
            difference, difference, value, self->bits + 16);
        size = log2_sum(size, ball_upper(value));
    }
    const bool agrees = ball_lower(difference) <= size - (double)self->bits;
    acb_clear(difference);
    acb_clear(value);
    return agrees;
}

/* The points just outside a stretch find a gap or an overlap. */
static bool agrees_around(const checker *self, const exact_points *stretch, double *where) {
    static const double from_ends[] = {-0x1.3p-70, 0x1.3p-70, 0.0137, 0.3819};
    arf_t x, share;
    arf_init(x);
    arf_init(share);
    bool agrees = true;
    for (size_t j = 0; agrees && j < 2 * sizeof from_ends / sizeof *from_ends; j++) {
        arf_set_d(share, j % 2 ? -from_ends[j / 2] : from_ends[j / 2]);
        arf_sub(x, stretch->high, stretch->low, 53, ARF_RND_NEAR);
        arf_mul(x, x, share, 53, ARF_RND_NEAR);
        const slong depth = (slong)fmax(
            fmax(log2_of_arf(stretch->low), log2_of_arf(stretch->high)) - log2_of_arf(x), 0);
        arf_add(x, x, j % 2 ? stretch->high : stretch->low, depth + 30, ARF_RND_NEAR);
        agrees = agrees_at(self, x);
        *where = arf_get_d(x, ARF_RND_NEAR);
    }
    arf_clear(x);
    arf_clear(share);
    return agrees;
}

bool terms_add_up(const term_list *terms, const integral *typed, const formula *w, long bits,
                  double *where) {
    checker self = {terms, typed, w, bits,
                    .stretches = mp_allocate(terms->count * sizeof(exact_points))};
    exact_points_init(&self.whole, typed);
    for (size_t k = 0; k < terms->count; k++)
        exact_points_init(&self.stretches[k], &terms->items[k].typed);
    bool agrees = agrees_around(&self, &self.whole, where);
    for (size_t k = 0; agrees && k < terms->count; k++) {
        const exact_points *stretch = &self.stretches[k], *same = self.stretches;
        while (!arf_equal(same->low, stretch->low) || !arf_equal(same->high, stretch->high))
            same++;
        agrees = same != stretch || agrees_around(&self, stretch, where);
    }
    for (size_t k = 0; k < terms->count; k++)
        exact_points_clear(&self.stretches[k]);
    exact_points_clear(&self.whole);
    mp_release(self.stretches, terms->count * sizeof(exact_points));
    return agrees;
}
