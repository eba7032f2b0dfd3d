/* The one path from a caller to a method. */
#include <string.h>

#include "reduce/kernel.h"

const char *oq_version(void) {
    return OQ_VERSION;
}

const char *oq_status_name(oq_status status) {
    static const char *const names[] = {
        [OQ_OK] = "ok",
        [OQ_INVALID] = "invalid",
        [OQ_UNSUPPORTED] = "unsupported",
        [OQ_NOT_FINITE] = "not-finite",
        [OQ_CANCELLED] = "cancelled",
        [OQ_NO_MEMORY] = "no-memory",
        [OQ_ROUNDING] = "rounding",
        [OQ_BUDGET] = "budget",
        [OQ_DIVERGENT] = "divergent",
    };
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown";
}

/* A program's own method may fail without a word. */
static void mend_message(oq_result *result) {
    if (!result->message || (result->status != OQ_OK && strcmp(result->message, "ok") == 0))
        result->message = result->status == OQ_OK ? "ok" : "the method gave no reason";
}

static const char *refusal(const oq_method *method, const oq_problem *problem) {
    if (oq_is_unbounded(problem) && !(method->takes & OQ_TAKES_INFINITE_LIMITS))
        return "it needs finite limits";
    if (oq_has_pole(problem) && !(method->takes & OQ_TAKES_POLES))
        return "it takes no principal value";
    if (oq_has_bessel_kernel(problem) && !(method->takes & OQ_TAKES_BESSEL_KERNELS))
        return "it takes no Bessel kernel";
    if (method->n_means && oq_leans_on_sine(problem))
        return "a fixed rule needs every exponent above -1";
    return NULL;
}

static oq_status admit(const oq_method *method, const oq_problem *problem,
                       const oq_options *options, oq_request *request, oq_result *result) {
    if (!result)
        return OQ_INVALID;
    OQ_TRY(oq_request_init(request, problem, options, result));
    if (!method || !method->integrate)
        return oq_fail(result, OQ_INVALID, "there is no such method");
    if (method->n_means) {
        if (request->options.n == 0)
            request->options.n = method->default_n;
        if (request->options.n < method->min_n)
            return oq_fail(result, OQ_INVALID, "n is too small for this method");
        if (request->options.n > method->max_n)
            return oq_fail(result, OQ_INVALID, "n is above this method's limit");
    }
    if (refusal(method, problem))
        return oq_fail(result, OQ_UNSUPPORTED, refusal(method, problem));
    if (method->check && problem->from != problem->to && !oq_leans_on_sine(problem)) {
        oq_problem reduced = request->problem;
        reduced.kernel = oq_has_bessel_kernel(problem) ? problem->kernel : OQ_EXP;
        result->status = method->check(&reduced, &request->options, result);
    }
    mend_message(result);
    return result->status;
}

oq_status oq_method_check(const oq_method *method, const oq_problem *problem,
                          const oq_options *options, oq_result *result) {
    oq_request request;
    return admit(method, problem, options, &request, result);
}

oq_status oq_method_run(const oq_method *method, const oq_problem *problem,
                        const oq_options *options, oq_result *result) {
    oq_request request;
    OQ_TRY(admit(method, problem, options, &request, result));
    /* Limits that share a double may still differ for "auto". */
    if (problem->from == problem->to &&
        (isinf(problem->to) || !problem->precise || method != oq_method_at(0))) {
        oq_set_value(result, 0);
        result->estimate = 0;
        return OQ_OK;
    }
    if (problem->kernel == OQ_EXP || oq_has_bessel_kernel(problem))
        result->status = method->integrate(&request.problem, &request.options, result);
    else if (problem->kernel == OQ_SIN && !method->n_means && oq_has_plain_callbacks(problem))
        oq_run_sine(method, &request, result);
    else
        oq_run_kernel(method, &request.problem, &request.options, result);
    mend_message(result);
    result->value.re *= request.sign;
    result->value.im *= request.sign;
    if (result->status == OQ_OK && !(isfinite(result->value.re) && isfinite(result->value.im)))
        return oq_fail(result, OQ_NOT_FINITE, "the computation overflowed a double, or gave NaN");
    return result->status;
}

oq_status oq_integrate(const oq_problem *problem, const oq_options *options, oq_result *result) {
    const oq_method *method =
        options && options->method ? oq_method_find(options->method) : oq_method_at(0);
    return oq_method_run(method, problem, options, result);
}
