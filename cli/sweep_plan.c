#include "cli/sweep_plan.h"

#include <float.h>
#include <stdlib.h>

sweep_plan *sweep_plan_create(const bound_terms *sum, oq_options options, double max_w) {
    sweep_plan *self = sum->terms.for_every_w ? calloc(1, sizeof *self) : NULL;
    if (!self)
        return NULL;
    self->sum = sum;
    self->options = options;
    for (size_t k = 0; k < sum->count; k++) {
        const term *item = &sum->terms.items[k];
        const oq_problem posed = term_problem(sum, k, oq_method_at(0), (oq_split){0});
        const double most = fabs(item->multiple.value) * max_w + fabs(item->offset.value);
        oq_result planned;
        if (oq_plan_create(&posed, &options, most * (1 + (sum->terms.found ? 8 * DBL_EPSILON : 0)),
                           &self->plans[k], &planned) != OQ_OK) {
            sweep_plan_destroy(self);
            return NULL;
        }
    }
    return self;
}

void sweep_plan_destroy(sweep_plan *self) {
    for (size_t k = 0; self && k < self->sum->count; k++)
        oq_plan_destroy(self->plans[k]);
    free(self);
}

double allowed_error(const oq_options *options, const oq_result *result) {
    const double rtol = options->rtol + options->atol > 0 ? options->rtol : 1e-10;
    return fmax(options->atol, rtol / (1 + rtol) * hypot(result->value.re, result->value.im));
}

static void add_part(const oq_options *options, oq_result *sum, const oq_result *part) {
    sum->value = (oq_complex){sum->value.re + part->value.re, sum->value.im + part->value.im};
    sum->estimate += part->estimate + DBL_EPSILON / 2 * (fabs(sum->value.re) + fabs(sum->value.im));
    sum->evaluations += part->evaluations;
    const bool is_ok = sum->estimate <= allowed_error(options, sum);
    sum->status = is_ok ? OQ_OK : OQ_ROUNDING;
    sum->message = is_ok ? "ok" : "the terms' errors are above the tolerance: raise rtol";
    sum->where = NAN;
}

void sweep_plan_evaluate(sweep_plan *self, size_t count, const oq_split *w, oq_result *results) {
    for (size_t k = 0; k < self->sum->count; k++) {
        for (size_t j = 0; j < count; j++) {
            const oq_split own = term_frequency(&self->sum->terms.items[k], w[j]);
            self->w[j] = own.high;
            self->w_low[j] = own.low;
        }
        oq_plan_evaluate_precise(self->plans[k], count, self->w, self->w_low,
                                 k ? self->part : results);
        for (size_t j = 0; k > 0 && j < count; j++)
            add_part(&self->options, &results[j], &self->part[j]);
    }
}
