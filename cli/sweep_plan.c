#include "cli/sweep_plan.h"

#include <float.h>
#include <stdlib.h>

#include "methods/numerics/verdict.h"

/* A second survey can take a second, which a few rows would not repay. */
enum { LEAST_ROWS_FOR_OWN_TERMS = 8 };

sweep_plan *sweep_plan_create(const bound_terms *sum, oq_options options, const number_list *list) {
    sweep_plan *self = calloc(1, sizeof *self);
    if (self && !sum->terms.for_every_w)
        sum = list->count >= LEAST_ROWS_FOR_OWN_TERMS && bound_terms_init_for_sweep(&self->own, sum)
                  ? &self->own
                  : NULL;
    if (!self || !sum) {
        free(self);
        return NULL;
    }
    const double max_w = number_list_largest(list);
    self->sum = sum;
    oq_fill_defaults(&options);
    self->options = options;
    const work_mark outer = work_limit(bound_terms_work_left(sum, &options));
    bool ok = true;
    for (size_t k = 0; ok && k < sum->count; k++) {
        const term *item = &sum->terms.items[k];
        const oq_problem posed = term_problem(sum, k, oq_method_auto(), (oq_split){0});
        const double most = fabs(item->multiple.value) * max_w + fabs(item->offset.value);
        oq_result planned = {0};
        ok = options.max_evaluations > 0 &&
             oq_plan_create(&posed, &options, most * (1 + (sum->terms.found ? 8 * DBL_EPSILON : 0)),
                            &self->plans[k], &planned) == OQ_OK;
        options.max_evaluations -= planned.evaluations;
    }
    work_restore(outer);
    if (!ok)
        sweep_plan_destroy(self);
    return ok ? self : NULL;
}

void sweep_plan_destroy(sweep_plan *self) {
    for (size_t k = 0; self && k < self->sum->count; k++)
        oq_plan_destroy(self->plans[k]);
    if (self && self->sum == &self->own)
        bound_terms_clear(&self->own);
    free(self);
}

void sweep_plan_evaluate(sweep_plan *self, double peak, size_t count, const oq_split *w,
                         oq_result *results) {
    for (size_t k = 0; k < self->sum->count; k++) {
        for (size_t j = 0; j < count; j++) {
            const oq_split own = term_frequency(&self->sum->terms.items[k], w[j]);
            self->w[j] = own.high;
            self->w_low[j] = own.low;
        }
        oq_plan_evaluate_section(self->plans[k], peak / (double)self->sum->count, count, self->w,
                                 self->w_low, k ? self->addends : results);
        for (size_t j = 0; k > 0 && j < count; j++)
            oq_add_result(&results[j], &self->addends[j]);
    }
    oq_options options = self->options;
    oq_allow_for_peak(&options, peak);
    for (size_t j = 0; self->sum->count > 1 && j < count; j++)
        oq_judge(&options, NULL, &results[j]);
}
