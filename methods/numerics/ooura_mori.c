#include "numerics/ooura_mori.h"

#include "numerics/sample.h"
#include "numerics/sides.h"

enum { BATCH = 8, FIRST_LEVEL = 1 };

typedef struct {
    const oq_problem *problem;
    const oq_options *options;
    oq_result *result;
    double start, scale; /* x = start + scale times the node */
    double complex sum;
    double modulus; /* of the terms */
} rule;

/* Walks from entry `first` in one direction, until the terms are negligible. */
static oq_status walk(rule *self, size_t kind, size_t first, size_t count, bool upward) {
    for (size_t done = 0; done < count; done += BATCH) {
        const size_t width = count - done < BATCH ? count - done : BATCH;
        double x[BATCH], weight[BATCH], size = 0;
        double complex f[BATCH];
        for (size_t j = 0; j < width; j++) {
            const size_t entry = upward ? first + done + j : first - done - j;
            const double offset = self->scale * oq_ooura_nodes[kind][entry];
            x[j] = self->start + offset;
            weight[j] = oq_ooura_weights[kind][entry] *
                        oq_factors_but(self->problem, NAN, self->start, offset);
        }
        if (!oq_can_afford(self->options, width, self->result))
            return oq_out_of_budget(self->result);
        OQ_TRY(oq_call_f(self->problem, width, x, f, self->result));
        for (size_t j = 0; j < width; j++) {
            const double complex term = f[j] * weight[j];
            if (!isfinite(oq_norm1(term)))
                return !upward && fabs(x[j] - self->start) < DBL_EPSILON * fabs(self->scale)
                           ? OQ_OK
                           : oq_f_not_finite(self->result, x[j]);
            self->sum += term;
            self->modulus += oq_norm1(term);
            size = j + 2 < width ? 0 : size + oq_norm1(term);
        }
        if (size < DBL_EPSILON / 16 * self->modulus)
            break;
    }
    return OQ_OK;
}

/* The integrals against the cosine and the sine, for omega = 1. */
static oq_status run_level(rule *self, size_t level, double complex parts[2]) {
    const size_t per_unit = (size_t)1 << level, left = OQ_OOURA_LEFT * per_unit;
    const size_t middle = OQ_OOURA_SPAN * (per_unit - 1) + left;
    self->modulus = 0;
    for (size_t kind = 0; kind < 2; kind++) {
        self->sum = 0;
        OQ_TRY(walk(self, kind, middle, OQ_OOURA_SPAN * per_unit - left, true));
        OQ_TRY(walk(self, kind, middle - 1, left, false));
        parts[kind] = self->sum;
    }
    return OQ_OK;
}

oq_status oq_ooura_mori(const oq_problem *problem, double start, double direction, double slope,
                        const oq_options *options, oq_running_sum *sums, oq_result *result) {
    const double omega = problem->w * slope * direction;
    rule self = {problem, options, result, start, direction / fabs(omega)};
    double g;
    OQ_TRY(oq_sample_g(problem, 1, &start, &g, result));
    for (size_t level = FIRST_LEVEL; level < OQ_OOURA_LEVELS; level++) {
        double complex parts[2];
        OQ_TRY(run_level(&self, level, parts));
        const double complex before = sums->value;
        sums->value = (parts[0] + copysign(1, omega) * oq_times_i(parts[1])) *
                      (oq_rotation(problem->w, g) / fabs(omega));
        const double roundoff = DBL_EPSILON * (2 * self.modulus / fabs(omega) +
                                               cabs(sums->value) * fabs(problem->w * g));
        sums->error = level > FIRST_LEVEL && self.modulus > 0
                          ? cabs(sums->value - before) + roundoff
                          : INFINITY;
        if (sums->error <=
            oq_max(2 * roundoff,
                   oq_max(options->atol, options->rtol * cabs(sums->before + sums->value))))
            return OQ_OK;
    }
    return oq_fail(result, OQ_BUDGET, "the finest levels of Ooura's rule disagree: mark any kink");
}
