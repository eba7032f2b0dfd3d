#include "problem/terms/terms.h"

#include <stdlib.h>

#include "methods/numerics/split.h"
#include "problem/terms/steps.h"

/* An amplitude with so many radians takes the survey some tenths of a second. */
static const double most_radians_in_amplitude = 2000;

/* False if there are too many waves, and they are too fast to be left in the amplitude. */
static bool analyse(term_list *out, algebra *nodes, const integral *typed, term_search wanted) {
    exact_points points;
    exact_points_init(&points, typed);
    nodes->is_for_sweep = wanted == FIND_FOR_SWEEP;
    const term_builder builder = {nodes, typed, &points, out, wanted};
    const work_mark outer = work_limit(work_left() / 3);
    if (!arf_equal(points.low, points.high) && log2_distance(points.low, points.high) > -1000)
        split_stretch(&builder, node_import(nodes, typed->f), points.low, points.high);
    const bool is_spent = work_is_spent();
    work_restore(outer);
    nodes->overflowed |= is_spent;
    exact_points_clear(&points);
    return is_spent || !out->has_too_many_waves || out->radians <= most_radians_in_amplitude;
}

static bool has_exponential(const formula *f) {
    bool has = false;
    for (const step *now = f->steps; now < f->steps + f->count; now++)
        has |= now->varies && (now->op == OP_EXP || now->op == OP_SINH || now->op == OP_COSH ||
                               is_special(now->op));
    return has;
}

static bool holds_for_every_w(const term_list *list, const integral *typed) {
    bool uses_w = formula_uses_w(typed->from.exact) || formula_uses_w(typed->to.exact);
    for (const term *item = list->items; item < list->items + list->count; item++) {
        uses_w |= formula_uses_w(item->typed.f) || formula_uses_w(item->typed.g) ||
                  formula_uses_w(item->offset.exact);
        for (size_t k = 0; k < item->typed.factor_count; k++)
            uses_w |= item->typed.factors[k].alpha.exact &&
                      formula_uses_w(item->typed.factors[k].alpha.exact);
    }
    return !uses_w;
}

bool terms_find(term_list *out, const integral *typed, term_search wanted, formula_error *error) {
    *out = (term_list){0};
    const bool searches =
        (wanted && typed->is_whole) || typed->is_principal ||
        ((wanted & FIND_FACTORS) && (has_branch_point(typed->f) || has_exponential(typed->f)));
    algebra nodes = {0};
    const bool fits = !searches || !algebra_init(&nodes) || analyse(out, &nodes, typed, wanted);
    algebra_clear(&nodes);
    if (!fits || nodes.overflowed || !out->found || out->count == 0) {
        const bool had_factors = out->found & FIND_FACTORS;
        terms_clear(out);
        if (fits && had_factors)
            return terms_find(out, typed, wanted & FIND_WAVES, error);
        if (!fits || !append_unsplit(out, typed)) {
            terms_clear(out);
            return formula_fail(error, typed->f->text, 0,
                                fits ? "out of memory"
                                     : "this expands into more than 64 waves, or 20,000 steps: "
                                       "integrate it in pieces");
        }
    }
    out->for_every_w = !nodes.needs_this_w && holds_for_every_w(out, typed);
    return true;
}

void terms_clear(term_list *self) {
    for (size_t k = 0; k < self->count; k++) {
        term *item = &self->items[k];
        integral_clear(&item->typed);
        formula_free(item->multiple.exact);
        formula_free(item->offset.exact);
        formula_free(item->to_x);
        formula_free(item->from_x);
    }
    free(self->items);
    *self = (term_list){0};
}

oq_rate term_rate(const term *self) {
    return (oq_rate){{self->multiple.value, self->multiple.low},
                     {self->offset.value, self->offset.low}};
}

oq_split term_frequency(const term *self, oq_split w) {
    const oq_rate rate = term_rate(self);
    return oq_at_rate(&rate, w);
}

double term_point(const term *self, double variable) {
    double x = variable;
    if (self->change == SUBSTITUTED)
        formula_evaluate_real(self->to_x, 1, &variable, &x);
    return x;
}

bool terms_next_search(const term_list *first, bool any_cost, size_t *attempt, term_search *next) {
    static const term_search plainer[] = {FIND_BOTH, FIND_FACTORS, FIND_WAVES, FIND_NOTHING};
    const term_search found = first->found & FIND_BOTH;
    while (*attempt < sizeof plainer / sizeof *plainer) {
        *next = plainer[(*attempt)++];
        if (first->found & FIND_KERNELS)
            return *next == FIND_BOTH;
        const bool is_slow = (found & FIND_WAVES) && !(*next & FIND_WAVES) &&
                             first->radians > most_radians_in_amplitude;
        if (*next != found && (*next & found) == *next && (any_cost || !is_slow))
            return true;
    }
    return false;
}

bool amplitude_repeats_phase(const integral *typed, double w) {
    algebra nodes = {0};
    wave_sum *waves = calloc(1, sizeof *waves);
    bool repeats = false;
    if (waves && algebra_init(&nodes)) {
        wave_search search = {&nodes, typed->from.value, typed->to.value, 2, 0};
        waves_of(&search, node_import(&nodes, typed->f), waves);
        const node given = node_scale(&nodes, w, node_import(&nodes, typed->g));
        const double radians = radians_of(&search, given);
        for (const wave *item = waves->items; item < waves->items + waves->count; item++) {
            const node phase = linear_form_node(&nodes, &item->phase);
            repeats |=
                fmin(radians_of(&search, node_add(&nodes, phase, given)),
                     radians_of(&search, node_subtract(&nodes, phase, given))) < 1e-9 * radians;
        }
    }
    algebra_clear(&nodes);
    free(waves);
    return repeats && !nodes.overflowed;
}
