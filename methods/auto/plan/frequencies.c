/* Evaluates a plan at a list of frequencies.
 * 1. Give each the quick answer: from the pieces, or from a surrogate's transform or waves.
 * 2. With peak_rtol, find the peak of the curve, which loosens the tolerance.
 * 3. Run the driver on the surrogate, at each frequency that still misses it. */
#include <stdatomic.h>

#include "auto/plan/plan.h"
#include "auto/plan/threads.h"

/* Threads take whole chunks, and a chunk is whole vectors: a frequency shares its vector with
 * the same neighbours, and gets the same bits, whatever the number of threads. */
enum { CHUNK = 512, DRIVER_CHUNK = 8 };

/* In pieces times frequencies: about what it costs to start a thread, four times over. A transform
 * costs as much as two pieces. */
enum { LEAST_PARALLEL_WORK = 16384, PIECES_A_TRANSFORM = 2 };

/* Step 2 runs the driver at no more than so many frequencies. */
enum { PEAK_PROBES = 16 };

static const char beyond_message[] = "w is NaN, or beyond the plan's max_w";

oq_status oq_plan_judge(const oq_plan *plan, double w, oq_error_causes error, oq_result *result) {
    if (!(fabs(w) < plan->beyond))
        return oq_withdraw(result, oq_fail(result, OQ_INVALID, beyond_message));
    oq_diagnosis why = plan->why;
    why.error = error;
    return oq_judge(&plan->options, &why, result);
}

/* One chunk of a cosine or a sine. */
static bool sweep_kernel(const oq_plan *plan, size_t count, const double *w, const double *w_low,
                         oq_result *results) {
    oq_result mirrored[CHUNK];
    plan->sweep_pieces(plan, count, w, w_low, results);
    if (plan->has_complex_f) {
        double high[CHUNK], low[CHUNK];
        for (size_t j = 0; j < count; j++) {
            high[j] = -w[j];
            low[j] = w_low ? -w_low[j] : 0;
        }
        plan->sweep_pieces(plan, count, high, w_low ? low : NULL, mirrored);
    }
    const double complex c = oq_wave_coefficient(plan->kernel);
    bool all_ok = true;
    for (size_t k = 0; k < count; k++) {
        oq_apply_coefficients(&results[k], c, conj(c), plan->has_complex_f ? &mirrored[k] : NULL);
        if (oq_kernel_vanishes(plan->kernel, 0, w[k]))
            results[k] = (oq_result){.message = "ok", .where = NAN};
        results[k].evaluations = plan->evaluations;
        all_ok &= oq_judge(&plan->options, NULL, &results[k]) == OQ_OK;
    }
    return all_ok;
}

/* Replaces what the transform has not served. */
static void add_waves(const oq_plan *plan, size_t count, const double *w, const double *w_low,
                      oq_result *results) {
    for (size_t first = 0; first < count; first += OQ_WAVES_A_CALL) {
        const size_t width = count - first < OQ_WAVES_A_CALL ? count - first : OQ_WAVES_A_CALL;
        bool is_served = true;
        for (size_t j = 0; j < width; j++)
            is_served &= isfinite(results[first + j].estimate) != 0;
        if (is_served)
            continue;
        oq_result waves[OQ_WAVES_A_CALL];
        oq_spherical_evaluate(&plan->waves, width, w + first, w_low ? w_low + first : NULL, waves);
        for (size_t j = 0; j < width; j++)
            if (waves[j].estimate < results[first + j].estimate)
                results[first + j] = waves[j];
    }
}

/* What is to go to the driver is left unresolved. */
static bool sweep_transform(const oq_plan *plan, size_t count, const double *w, const double *w_low,
                            oq_result *results) {
    oq_transform_evaluate(&plan->surrogate.transform, count, w, results);
    if (plan->waves.count > 0)
        add_waves(plan, count, w, w_low, results);
    bool all_ok = true;
    for (oq_result *result = results; result < results + count; result++) {
        const oq_complex value = {plan->sign * result->value.re, plan->sign * result->value.im};
        *result = (oq_result){value, result->estimate, plan->evaluations,
                              OQ_OK, .message = "ok",  .where = NAN};
        if (!(result->estimate <= oq_allowed_error(&plan->options, result) &&
              isfinite(value.re + value.im))) {
            result->status = OQ_UNRESOLVED;
            all_ok = false;
        }
    }
    return all_ok;
}

/* Whether a miss is due to the end of the polynomials. */
static bool is_out_of_reach(const oq_surrogate *surrogate, double w, oq_status status) {
    if (surrogate->cut_short_at == 0 || status == OQ_OK)
        return false;
    return status == OQ_NOT_FINITE || (status == OQ_DIVERGENT && surrogate->may_converge) ||
           (w != 0 && !surrogate->problem.g &&
            fabs(w) * surrogate->cut_short_at < OQ_RADIANS_AHEAD);
}

static bool is_stopped(const oq_plan *plan) {
    return plan->stop.is_wanted && plan->stop.is_wanted(plan->stop.data);
}

/* On entry the result is the quick one. Of two values that miss, the better stays. */
static void run_driver(const oq_plan *plan, double w, double w_low, oq_result *result) {
    if (is_stopped(plan))
        return;
    if (!(fabs(w) < plan->beyond)) {
        oq_withdraw(result, oq_fail(result, OQ_INVALID, beyond_message));
        return;
    }
    const oq_result quick = *result;
    oq_problem problem = plan->surrogate.problem;
    problem.w = w;
    problem.w_low = plan->has_exact_inputs ? w_low : 0;
    /* A run sees the noise of evaluating the polynomials. That of the samples is as large again. */
    const oq_options *options = &plan->options;
    const oq_options halved = {.rtol = options->rtol / 2,
                               .atol = options->atol / 2,
                               .max_evaluations = options->max_evaluations};
    oq_method_run(&oq_auto_method, &problem, &halved, result);
    if (result->status == OQ_ROUNDING && plan->surrogate.is_out_of_budget)
        oq_out_of_budget(result);
    if (is_out_of_reach(&plan->surrogate, w, result->status))
        oq_fail(result, OQ_UNRESOLVED,
                "this w needs f further out than the plan has kept it: compute it alone");
    result->value = (oq_complex){plan->sign * result->value.re, plan->sign * result->value.im};
    result->estimate *= 2;
    result->evaluations = plan->evaluations;
    if (oq_is_miss(result->status) && quick.estimate < result->estimate && !isnan(quick.value.re)) {
        result->value = quick.value;
        result->estimate = quick.estimate;
    }
}

static bool sweep_driver(const oq_plan *plan, size_t count, const double *w, const double *w_low,
                         oq_result *results) {
    bool all_ok = true;
    for (size_t k = 0; k < count; k++) {
        if (results[k].status != OQ_OK)
            run_driver(plan, w[k], w_low ? w_low[k] : 0, &results[k]);
        all_ok &= results[k].status == OQ_OK;
    }
    return all_ok;
}

typedef struct {
    const oq_plan *plan;
    size_t count;
    const double *w, *w_low;
    oq_result *results;
    oq_sweep_fn *sweep;
    size_t chunk;
    atomic_bool missed;
} curve;

static void sweep_chunk(void *context, size_t k) {
    curve *self = context;
    if (is_stopped(self->plan))
        return;
    const size_t first = k * self->chunk, left = self->count - first;
    if (!self->sweep(self->plan, left < self->chunk ? left : self->chunk, self->w + first,
                     self->w_low ? self->w_low + first : NULL, self->results + first))
        self->missed = true;
}

static void sweep_all(curve *self, oq_sweep_fn *sweep, size_t chunk, bool is_short) {
    self->sweep = sweep;
    self->chunk = chunk;
    self->missed = false;
    oq_run_tasks(sweep_chunk, self, (self->count + chunk - 1) / chunk,
                 is_short ? 1 : self->plan->options.threads);
}

static size_t count_misses(const curve *self) {
    size_t count = 0;
    for (size_t k = 0; self->missed && k < self->count; k++)
        count += self->results[k].status != OQ_OK;
    return count;
}

/* Raises the plan's atol to suit the results' peak, and accepts those that then meet it. */
static void allow_for_peak(curve *self, oq_plan *plan) {
    oq_allow_for_peak(&plan->options, oq_peak_of(self->count, self->results));
    self->missed = false;
    for (size_t k = 0; k < self->count; k++)
        if (self->results[k].status != OQ_OK &&
            oq_judge(&plan->options, NULL, &self->results[k]) != OQ_OK)
            self->missed = true;
}

/* Where there is no quick answer, the driver must not chase small values for want of the peak. So
 * a few go first, from the lowest |w| on, where a transform is usually largest. */
static void probe_for_peak(const curve *self, oq_plan *plan) {
    const size_t stride = self->count / PEAK_PROBES + 1, last = self->count - 1;
    for (size_t j = 0; j <= last; j += stride) {
        const size_t k = fabs(self->w[0]) <= fabs(self->w[last]) ? j : last - j;
        if (isfinite(self->results[k].estimate))
            continue;
        run_driver(plan, self->w[k], self->w_low ? self->w_low[k] : 0, &self->results[k]);
        oq_allow_for_peak(&plan->options, oq_peak_of(1, &self->results[k]));
    }
}

/* `adjustable` is the curve's plan, if its atol is to follow the peak; else NULL. */
static oq_status evaluate(curve *self, oq_plan *adjustable) {
    const oq_plan *plan = self->plan;
    const bool has_surrogate = plan->surrogate.patches != NULL;
    const size_t work = self->count * (has_surrogate ? PIECES_A_TRANSFORM : plan->count);
    sweep_all(self,
              has_surrogate            ? sweep_transform
              : plan->kernel == OQ_EXP ? plan->sweep_pieces
                                       : sweep_kernel,
              CHUNK, work < LEAST_PARALLEL_WORK);
    if (is_stopped(plan))
        return OQ_CANCELLED;
    if (adjustable && self->missed)
        allow_for_peak(self, adjustable);
    if (has_surrogate && self->missed) {
        if (adjustable)
            probe_for_peak(self, adjustable);
        sweep_all(self, sweep_driver, DRIVER_CHUNK, count_misses(self) <= DRIVER_CHUNK);
        if (adjustable && self->missed)
            allow_for_peak(self, adjustable);
    }
    if (is_stopped(plan))
        return OQ_CANCELLED;
    for (size_t k = 0; self->missed && k < self->count; k++)
        if (self->results[k].status != OQ_OK)
            return self->results[k].status;
    return OQ_OK;
}

oq_status oq_plan_evaluate_until(const oq_plan *plan, oq_stop stop, double peak, size_t count,
                                 const double *w, const double *w_low, oq_result *results) {
    if (!plan || (count > 0 && (!w || !results)) || !(peak >= 0 && peak < INFINITY))
        return OQ_INVALID;
    const bool follows_peak = plan->options.peak_rtol != 0;
    if (!follows_peak && !stop.is_wanted)
        return evaluate(&(curve){plan, count, w, w_low, results}, NULL);
    oq_plan own = *plan; /* with a tolerance and a stop of its own; the rest is shared */
    own.stop = stop;
    oq_allow_for_peak(&own.options, peak);
    return evaluate(&(curve){&own, count, w, w_low, results},
                    follows_peak && peak == 0 ? &own : NULL);
}

oq_status oq_plan_evaluate_section(const oq_plan *plan, double peak, size_t count, const double *w,
                                   const double *w_low, oq_result *results) {
    return oq_plan_evaluate_until(plan, (oq_stop){0}, peak, count, w, w_low, results);
}

oq_status oq_plan_evaluate_precise(const oq_plan *plan, size_t count, const double *w,
                                   const double *w_low, oq_result *results) {
    return oq_plan_evaluate_section(plan, 0, count, w, w_low, results);
}

oq_status oq_plan_evaluate(const oq_plan *plan, size_t count, const double *w, oq_result *results) {
    return oq_plan_evaluate_section(plan, 0, count, w, NULL, results);
}
