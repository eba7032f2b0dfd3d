/* GSL integrates real functions, so a complex integral takes two runs or four, mostly at the same
 * points. The first run's values are kept for the others. */
#include "experiments/peers/gsl_integrand.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "experiments/peers/gsl_bessel.h"

enum { MOST_KEPT = 1U << 20U, INDEX_BITS = 14 };

typedef struct {
    double t, re, im;
} kept_value;

/* Kept for the thread's life, as a careful user keeps a workspace. */
static _Thread_local struct {
    kept_value *values;
    size_t count;
    uint32_t latest[1U << INDEX_BITS]; /* the last value with each hash; perhaps stale */
} memory;

end_weight gsl_weight_at(const oq_problem *problem, double x) {
    end_weight weight = {0};
    for (const oq_factor *factor = problem->factors;
         factor && factor < problem->factors + problem->factor_count; factor++) {
        weight.marked |= factor->at == x;
        weight.logs |= factor->at == x && factor->kind == OQ_LOG;
        weight.is_pole |= factor->at == x && factor->kind == OQ_POLE;
        weight.alpha += factor->at == x && factor->kind == OQ_POWER ? factor->alpha : 0;
    }
    return weight;
}

double gsl_next_cut(const oq_problem *problem, double x) {
    double cut = problem->to;
    for (size_t k = 0; k < problem->factor_count; k++)
        cut = problem->factors[k].at > x ? fmin(cut, problem->factors[k].at) : cut;
    return cut;
}

/* The factors that the weights leave, at x. With x NaN it is NaN if there is any. */
static double uncovered_factors(const gsl_integrand *self, double x) {
    int logs[2] = {self->ends[0].logs, self->ends[1].logs};
    double product = 1;
    for (size_t k = 0; k < self->problem->factor_count; k++) {
        const oq_factor *factor = &self->problem->factors[k];
        const size_t end = factor->at == self->b;
        const bool weighted = self->ends[end].marked && (end || factor->at == self->a);
        if (factor->kind == OQ_POLE)
            product /= factor->at == self->pole ? 1 : x - factor->at;
        else if (factor->kind == OQ_LOG && weighted && logs[end] > 0)
            logs[end]--;
        else if (factor->kind == OQ_LOG)
            product *= log(fabs(x - factor->at));
        else if (factor->alpha != 0 && !weighted)
            product *= pow(fabs(x - factor->at), factor->alpha);
    }
    return product;
}

void gsl_integrand_begin(gsl_integrand *self) {
    if (!memory.values)
        memory.values = malloc(MOST_KEPT * sizeof *memory.values);
    memory.count = 0;
    self->has_factors = self->problem->factor_count > 0 && isnan(uncovered_factors(self, NAN));
    self->imaginary = self->is_complex = self->recalls = false;
    self->last[0] = NAN;
}

static void stop(oq_result *result, oq_status status, const char *message, double x) {
    if (result->status == OQ_OK)
        *result = (oq_result){{NAN, NAN},
                              NAN,
                              result->evaluations,
                              status,
                              status == OQ_BUDGET ? OQ_CAUSE_BUDGET : OQ_CAUSE_NONE,
                              message,
                              x};
}

static double call_real(const oq_problem *problem, oq_real_fn function, double x,
                        oq_result *result) {
    double value = x;
    if (function(1, &x, &value, problem->data) != 0)
        stop(result, OQ_CANCELLED, "a callback cancelled the integration", NAN);
    return value;
}

double gsl_phase_at(const oq_problem *problem, double x, oq_result *result) {
    const double g = problem->g ? call_real(problem, problem->g, x, result) : x;
    if (!isfinite(g))
        stop(result, OQ_NOT_FINITE, "g is NaN, infinite or not real: check it here", x);
    return result->status == OQ_OK ? g : x;
}

/* Newton's method from the last point, kept inside a bracket. Sets *slope to g' at the root. */
static double invert_phase(gsl_integrand *self, double u, double *slope) {
    const oq_problem *problem = self->problem;
    double low = self->a, high = self->b, *last = self->last;
    double x = isnan(last[0]) ? low + (high - low) * (u - self->g_a) / (self->g_b - self->g_a)
                              : last[0] + (u - last[1]) / last[2];
    x = fmin(fmax(x, low), high);
    for (int count = 0; count < 100 && self->result->status == OQ_OK; count++) {
        last[0] = x;
        last[1] = gsl_phase_at(problem, x, self->result);
        last[2] = *slope = call_real(problem, problem->dg, x, self->result);
        const double change = (u - last[1]) / last[2];
        if (u == last[1] ||
            (isfinite(last[2]) && fabs(change) <= 4 * DBL_EPSILON * (fabs(x) + fabs(u / last[2]))))
            return u == last[1] ? x : x + change;
        *((last[1] < u) == (self->g_a < self->g_b) ? &low : &high) = x;
        x = x + change > low && x + change < high ? x + change : low + (high - low) / 2;
    }
    return x;
}

/* QAWO and QAWS sample the ends. There a value that is not finite counts as 0, by custom. */
static kept_value evaluate(gsl_integrand *self, double t) {
    const oq_problem *problem = self->problem;
    if (self->result->evaluations >= self->max_evaluations) {
        stop(self->result, OQ_BUDGET, "the evaluations ran out", NAN);
        return (kept_value){t, 0, 0};
    }
    double x = self->form == MIRRORED ? -t : t, scale = 1;
    if (self->form == IN_PHASE_VARIABLE) {
        x = invert_phase(self, t, &scale);
        if (scale * (self->g_b - self->g_a) <= 0)
            stop(self->result, OQ_UNSUPPORTED, "g has a stationary point that is not marked", x);
        scale = 1 / fabs(scale);
    }
    x = x < self->a ? self->a : x > self->b ? self->b : x;
    oq_complex f = {0, 0};
    self->result->evaluations++;
    if (problem->f(1, &x, &f, problem->data) != 0)
        stop(self->result, OQ_CANCELLED, "a callback cancelled the integration", NAN);
    if (self->has_factors)
        scale *= uncovered_factors(self, x);
    kept_value value = {t, f.re * scale, f.im * scale};
    if (self->form == WITH_PHASE && (problem->w != 0 || problem->kernel != OQ_EXP)) {
        const double angle = problem->w * (problem->g ? gsl_phase_at(problem, x, self->result) : x);
        const oq_complex k = problem->kernel == OQ_EXP
                                 ? (oq_complex){cos(angle), sin(angle)}
                                 : gsl_bessel_kernel(problem->kernel, problem->order, angle);
        value =
            (kept_value){t, value.re * k.re - value.im * k.im, value.re * k.im + value.im * k.re};
    }
    if (!(fabs(value.re) + fabs(value.im) < INFINITY)) {
        if (x != self->a && x != self->b)
            stop(self->result, OQ_NOT_FINITE, "f is NaN or infinite: check it here, or scale it",
                 x);
        return (kept_value){t, 0, 0};
    }
    self->is_complex |= value.im != 0;
    return value;
}

double gsl_integrand_size(gsl_integrand *self, double t) {
    const kept_value value = evaluate(self, t);
    return hypot(value.re, value.im);
}

static uint32_t *index_of(double t) {
    uint64_t bits;
    memcpy(&bits, &t, sizeof bits);
    return &memory.latest[(bits * 0x9E3779B97F4A7C15U) >> (64U - INDEX_BITS)];
}

static bool is_at_cursor(const gsl_integrand *self, double t) {
    return self->cursor < memory.count && memory.values[self->cursor].t == t;
}

double gsl_integrand_at(double t, void *context) {
    gsl_integrand *self = context;
    if (self->recalls) { /* a rule visits an interval's points in one order */
        if (!is_at_cursor(self, t))
            self->cursor = *index_of(t);
        if (is_at_cursor(self, t)) {
            const kept_value *kept = &memory.values[self->cursor++];
            return self->imaginary ? kept->im : kept->re;
        }
    }
    if (self->result->status != OQ_OK)
        return 0;
    const kept_value value = evaluate(self, t);
    if (memory.values && memory.count < MOST_KEPT) {
        *index_of(t) = (uint32_t)memory.count;
        memory.values[memory.count++] = value;
    }
    return self->imaginary ? value.im : value.re;
}
