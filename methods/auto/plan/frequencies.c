/* What one plan gives at a frequency: a quick answer, from the pieces or from a surrogate's
 * transform or waves; and a better one, from the driver on the surrogate. sweep/ decides when to
 * ask. */
#include "auto/plan/plan.h"

static const char beyond_message[] = "w is NaN, or beyond the plan's max_w";

oq_status oq_plan_verdict(const oq_plan *plan, double w, oq_error_causes error, oq_result *result) {
    if (!(fabs(w) < plan->beyond))
        return oq_withdraw(result, oq_fail(result, OQ_INVALID, beyond_message));
    oq_diagnosis why = plan->why;
    why.error = error;
    return oq_give_verdict(&plan->options, &why, result);
}

/* One chunk of a cosine or a sine. */
static bool sweep_kernel(const oq_plan *plan, size_t count, const double *w, const double *w_low,
                         oq_result *results) {
    oq_result mirrored[OQ_CHUNK];
    plan->sweep_pieces(plan, count, w, w_low, results);
    if (plan->has_complex_f) {
        double high[OQ_CHUNK], low[OQ_CHUNK];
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
        all_ok &= oq_give_verdict(&plan->options, NULL, &results[k]) == OQ_OK;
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

bool oq_plan_answer(const oq_plan *plan, size_t count, const double *w, const double *w_low,
                    oq_result *results) {
    oq_sweep_fn *sweep = plan->surrogate.patches  ? sweep_transform
                         : plan->kernel == OQ_EXP ? plan->sweep_pieces
                                                  : sweep_kernel;
    return sweep(plan, count, w, w_low, results);
}

/* Of two values that miss, the better stays. */
void oq_plan_drive(const oq_plan *plan, oq_split w, double atol, oq_result *result) {
    if (!(fabs(w.high) < plan->beyond)) {
        oq_withdraw(result, oq_fail(result, OQ_INVALID, beyond_message));
        return;
    }
    const oq_result quick = *result;
    oq_problem problem = plan->surrogate.problem;
    problem.w = w.high;
    problem.w_low = plan->has_exact_inputs ? w.low : 0;
    /* A run sees the noise of evaluating the polynomials. That of the samples is as large again. */
    const oq_options *options = &plan->options;
    const oq_options halved = {
        .rtol = options->rtol / 2, .atol = atol / 2, .max_evaluations = options->max_evaluations};
    oq_method_run(&oq_auto_method, &problem, &halved, result);
    if (result->status == OQ_ROUNDING && plan->surrogate.is_out_of_budget)
        oq_out_of_budget(result);
    if (is_out_of_reach(&plan->surrogate, w.high, result->status))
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
