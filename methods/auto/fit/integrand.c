#include "auto/fit/integrand.h"

#include <stdlib.h>

void oq_integrand_init(oq_integrand *self, const oq_problem *problem, const oq_part *part,
                       const oq_options *options, oq_result *result) {
    if (part)
        oq_part_problem(part, &self->problem, &self->precise);
    else
        self->problem = *problem;
    self->part = part;
    self->options = options;
    self->result = result;
    self->mirror_of = NULL;
    self->kept = NULL;
    self->evaluations = self->kept_count = self->kept_capacity = self->next_kept = 0;
    self->is_out_of_budget = self->saw_complex_f = self->keeps_samples = self->conjugates_f = false;
}

static oq_status spend(oq_integrand *self, size_t count) {
    self->is_out_of_budget = !oq_can_afford(self->options, count, self->result);
    if (self->is_out_of_budget)
        return oq_fail(self->result, OQ_BUDGET,
                       "the evaluations ran out before all of the interval was seen: raise "
                       "max_evaluations");
    self->evaluations += count;
    self->result->evaluations += count;
    return OQ_OK;
}

static oq_status call_f(oq_integrand *self, size_t count, const oq_split *x, double complex *f) {
    const oq_problem *problem = &self->problem;
    OQ_TRY(spend(self, count));
    double rounded[OQ_BATCH];
    for (size_t j = 0; j < count; j++)
        rounded[j] = x[j].high;
    if (problem->precise && problem->precise->f
            ? problem->precise->f(count, x, (oq_complex *)f, problem->data)
            : count > 0 && problem->f(count, rounded, (oq_complex *)f, problem->data))
        return oq_cancelled(self->result);
    for (size_t j = 0; j < count; j++)
        self->saw_complex_f |= fabs(cimag(f[j])) > 0;
    return OQ_OK;
}

static oq_status keep(oq_integrand *self, size_t count, const oq_split *x,
                      const double complex *f) {
    if (self->kept_count + count > self->kept_capacity) {
        self->kept_capacity = 2 * self->kept_capacity + 8 * (size_t)OQ_BATCH;
        oq_sample *grown = realloc(self->kept, self->kept_capacity * sizeof *grown);
        if (!grown)
            return oq_out_of_memory(self->result);
        self->kept = grown;
    }
    for (size_t j = 0; j < count; j++)
        self->kept[self->kept_count++] = (oq_sample){x[j], f[j]};
    return OQ_OK;
}

/* Looks only forward from the last samples that were read. */
static bool recall(oq_integrand *keeper, size_t count, const oq_split *x, double complex *f) {
    for (size_t first = keeper->next_kept; first + count <= keeper->kept_count; first++) {
        size_t j = 0;
        for (; j < count && oq_split_equal(keeper->kept[first + j].x, x[j]); j++)
            f[j] = keeper->kept[first + j].f;
        if (j == count) {
            keeper->next_kept = first + count;
            return true;
        }
    }
    return false;
}

oq_status oq_sample_integrand(oq_integrand *self, size_t count, const oq_split *x,
                              double complex *f) {
    if (!self->mirror_of || !recall(self->mirror_of, count, x, f))
        OQ_TRY(call_f(self, count, x, f));
    if (self->keeps_samples && self->saw_complex_f)
        OQ_TRY(keep(self, count, x, f));
    for (size_t j = 0; self->conjugates_f && j < count; j++)
        f[j] = conj(f[j]);
    const oq_part *part = self->part;
    return part && part->multiply ? part->multiply(part, count, x, f, self->result) : OQ_OK;
}

oq_status oq_sample_integrand_at_doubles(oq_integrand *self, size_t count, const double *x,
                                         double complex *f) {
    const oq_problem *problem = &self->problem;
    if (problem->kernel == OQ_EXP) { /* there is no multiplier, and no mirror */
        OQ_TRY(spend(self, count));
        return problem->f(count, x, (oq_complex *)f, problem->data) ? oq_cancelled(self->result)
                                                                    : OQ_OK;
    }
    oq_split points[OQ_BATCH];
    for (size_t j = 0; j < count; j++)
        points[j] = (oq_split){x[j], 0};
    return count > 0 ? oq_sample_integrand(self, count, points, f) : OQ_OK;
}
