/* sin(w g) / x is harmless at a zero of g, but its two exponentials are not integrable there. So
 * within two radians of such a point the sine stays in the amplitude. So it does throughout if w g
 * is small, where the exponentials would cancel. */
#include <stdlib.h>

#include "numerics/sample.h"
#include "numerics/sides.h"
#include "reduce/derived.h"
#include "reduce/kernel.h"
#include "sum.h"

enum { MOST_WINDOWS = 8, PROBES = 9 };

static const double window_radians = 2;

typedef struct {
    const oq_method *method;
    const oq_problem *original;
    oq_factor *factors; /* with each exponent of -1 or below raised by 1 */
    size_t count;       /* of ends; the stretches between them are outside and inside by turns */
    double ends[2 * MOST_WINDOWS + 2];
} division;

typedef struct {
    const oq_problem *original;
    bool with_sine;
} amplitude;

static int multiplier(void *context, size_t count, const oq_split *x, double complex *f) {
    const amplitude *self = context;
    const oq_problem *problem = self->original;
    oq_split g[OQ_BATCH];
    if (self->with_sine && oq_phase_at(problem, count, x, g))
        return 1;
    for (size_t j = 0; j < count; j++) {
        double scale = self->with_sine ? sin(problem->w * g[j].high) : 1;
        for (size_t k = 0; k < problem->factor_count; k++)
            if (problem->factors[k].kind == OQ_POWER && problem->factors[k].alpha <= -1)
                scale /= fabs(x[j].high - problem->factors[k].at);
        f[j] = CMPLX(creal(f[j]) * scale, cimag(f[j]) == 0 ? 0 : cimag(f[j]) * scale);
    }
    return 0;
}

static void run_stretch(const void *context, size_t k, const oq_options *options,
                        oq_result *result) {
    const division *self = context;
    amplitude sampled = {self->original, k % 2 == 1};
    oq_derived stretch;
    oq_derive(&stretch, self->original, multiplier, &sampled);
    stretch.problem.factors = self->factors;
    stretch.problem.from = self->ends[k];
    stretch.problem.to = self->ends[k + 1];
    stretch.precise.from_low *= stretch.problem.from == self->original->from;
    stretch.precise.to_low *= stretch.problem.to == self->original->to;
    *result = oq_fresh_result();
    if (sampled.with_sine) {
        oq_drop_phase(&stretch);
        oq_method_run(self->method, &stretch.problem, options, result);
    } else {
        stretch.problem.kernel = OQ_SIN;
        oq_run_kernel(self->method, &stretch.problem, options, result);
    }
}

/* |w g(x)|, or NaN. */
static double angle_at(const oq_problem *problem, double x, oq_result *result) {
    double g = x;
    if (problem->g &&
        (result->status != OQ_OK || oq_call_real(problem, problem->g, 1, &x, &g, result) != OQ_OK))
        return NAN;
    return fabs(problem->w * g);
}

static bool needs_window(const oq_problem *problem, double x, oq_result *result) {
    if (angle_at(problem, x, result) != 0)
        return false;
    double complex f;
    return oq_singularity_at(problem, x).alpha <= -1 || oq_poles_at(problem, x) > 0 ||
           (oq_call_f(problem, 1, &x, &f, result) == OQ_OK && !isfinite(oq_norm1(f)));
}

static double window_end(const oq_problem *problem, double x, double limit, oq_result *result) {
    double end = isinf(limit) ? copysign(0x1p1000, limit) : limit;
    while (fabs(end - x) > 0x1p16 * (fabs(x) + 1) &&
           !(angle_at(problem, x + (end - x) * 0x1p-16, result) <= window_radians))
        end = x + (end - x) * 0x1p-16;
    while (end != x && result->status == OQ_OK &&
           !(angle_at(problem, end, result) <= window_radians))
        end = x + (end - x) / 2 == end ? x : x + (end - x) / 2;
    return end;
}

/* Zeros of g are looked for on the limits, the factors and the origin. */
static double next_candidate(const oq_problem *problem, double x) {
    const double next = oq_next_cut(problem, x);
    return x < 0 ? oq_min(next, 0) : next;
}

static void divide(division *self, oq_result *result) {
    const oq_problem *problem = self->original;
    bool is_slow = !oq_is_unbounded(problem);
    for (size_t j = 0; j < PROBES && is_slow; j++)
        is_slow = angle_at(problem,
                           oq_min(problem->from +
                                      (problem->to - problem->from) * (double)j / (PROBES - 1),
                                  problem->to),
                           result) <= window_radians;
    self->ends[self->count++] = problem->from;
    if (is_slow)
        self->ends[self->count++] = problem->from;
    for (double x = problem->from; !is_slow && self->count < 2 * (size_t)MOST_WINDOWS;) {
        const double last = self->ends[self->count - 1];
        if (x >= last && isfinite(x) && needs_window(problem, x, result)) {
            self->ends[self->count++] = window_end(problem, x, last, result);
            self->ends[self->count++] = window_end(problem, x, problem->to, result);
        }
        if (x == problem->to)
            break;
        x = next_candidate(problem, x);
    }
    self->ends[self->count++] = problem->to;
}

oq_status oq_run_sine(const oq_method *method, const oq_request *request, oq_result *result) {
    const oq_problem *problem = &request->problem;
    division self = {method, problem};
    divide(&self, result);
    OQ_TRY(result->status);
    if (self.count == 2 && !oq_leans_on_sine(problem))
        return oq_run_kernel(method, problem, &request->options, result);
    self.factors = malloc((problem->factor_count + 1) * sizeof *self.factors);
    if (!self.factors)
        return oq_out_of_memory(result);
    for (size_t k = 0; k < problem->factor_count; k++) {
        self.factors[k] = problem->factors[k];
        self.factors[k].alpha += self.factors[k].kind == OQ_POWER && self.factors[k].alpha <= -1;
    }
    const oq_runs stretches = {self.count - 1, true, run_stretch, &self};
    const oq_status status = oq_add_parts(&stretches, &request->options, result);
    free(self.factors);
    return status;
}
