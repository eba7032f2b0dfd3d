#include "reduce/kernel.h"

#include "reduce/derived.h"
#include "sum.h"

void oq_apply_kernel(oq_kernel kernel, const oq_result *mirrored, oq_result *result) {
    if (!oq_has_value(result))
        return;
    const oq_complex plus = result->value;
    if (!mirrored) {
        result->value = (oq_complex){kernel == OQ_COS ? plus.re : plus.im, 0};
        return;
    }
    const oq_complex minus = mirrored->value;
    result->value = kernel == OQ_COS
                        ? (oq_complex){plus.re / 2 + minus.re / 2, plus.im / 2 + minus.im / 2}
                        : (oq_complex){plus.im / 2 - minus.im / 2, minus.re / 2 - plus.re / 2};
    result->estimate = result->estimate / 2 + mirrored->estimate / 2 +
                       DBL_EPSILON / 2 * hypot(result->value.re, result->value.im);
    if (mirrored->status != OQ_OK)
        oq_fail_at(result, mirrored->status, mirrored->message, mirrored->where);
}

typedef struct {
    const oq_method *method;
    const oq_problem *problem;
} kernel_call;

static void run_once(const void *context, size_t k, const oq_options *options, oq_result *result) {
    const kernel_call *call = context;
    (void)k;
    oq_derived watched;
    oq_derive(&watched, call->problem, NULL, NULL);
    oq_method_run(call->method, &watched.problem, options, result);
    /* Samples off the real axis do not show whether f is real on it. */
    const oq_analytic *analytic = call->problem->analytic;
    const bool is_complex =
        watched.saw_f ? watched.saw_complex_f : analytic && !analytic->f_is_real;
    const bool mirrors = is_complex && oq_has_value(result);
    oq_result mirrored;
    if (mirrors) {
        watched.problem.w = -watched.problem.w;
        watched.problem.w_low = -watched.problem.w_low;
        oq_method_run(call->method, &watched.problem, options, &mirrored);
        result->evaluations += mirrored.evaluations;
    }
    if (!call->method->n_means && result->status == OQ_OK && isnan(result->estimate))
        result->estimate =
            oq_max(options->atol, options->rtol * hypot(result->value.re, result->value.im));
    oq_apply_kernel(call->problem->kernel, mirrors ? &mirrored : NULL, result);
}

oq_status oq_run_kernel(const oq_method *method, const oq_problem *problem,
                        const oq_options *options, oq_result *result) {
    const oq_runs one = {1, !method->n_means, run_once, &(const kernel_call){method, problem}};
    return oq_add_parts(&one, options, result);
}

bool oq_leans_on_sine(const oq_problem *problem) {
    for (size_t k = 0; problem->kernel == OQ_SIN && k < problem->factor_count; k++)
        if (problem->factors[k].kind == OQ_POWER && problem->factors[k].alpha <= -1)
            return true;
    return false;
}
