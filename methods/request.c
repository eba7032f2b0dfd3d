/* Checks a caller's arguments and fills in the defaults. */
#include "method.h"

static const double default_rtol = 1e-10;
enum { DEFAULT_MAX_EVALUATIONS = 1000000, MOST_THREADS = 1024 };

void oq_problem_init(oq_problem *problem) {
    if (problem)
        *problem = (oq_problem){0};
}

void oq_options_init(oq_options *options) {
    if (options)
        *options = (oq_options){0};
}

static oq_status check_factor(const oq_problem *problem, const oq_factor *factor,
                              oq_result *result) {
    if (factor->kind != OQ_LOG && factor->kind != OQ_POWER)
        return oq_fail(result, OQ_INVALID, "a factor's kind is neither OQ_LOG nor OQ_POWER");
    if (!isfinite(factor->at - problem->from) || !isfinite(factor->at - problem->to))
        return oq_fail(result, OQ_INVALID, "a singular point is NaN or infinite");
    if (factor->kind == OQ_POWER && !(factor->alpha > -1 && isfinite(factor->alpha)))
        return oq_fail_at(result, OQ_INVALID, "a power's exponent must be finite and above -1",
                          factor->at);
    return OQ_OK;
}

static oq_status check_problem(const oq_problem *problem, oq_result *result) {
    if (!problem || !problem->f)
        return oq_fail(result, OQ_INVALID, "the problem or its f is NULL");
    if (problem->dg && !problem->g)
        return oq_fail(result, OQ_INVALID, "dg is given without g");
    if (!isfinite(problem->w))
        return oq_fail(result, OQ_INVALID, "w is NaN or infinite");
    if (isnan(problem->from) || isnan(problem->to))
        return oq_fail(result, OQ_INVALID, "a limit of the interval is NaN");
    if (isinf(problem->from) || isinf(problem->to))
        return oq_fail(result, OQ_UNSUPPORTED, "infinite limits are not supported");
    if (isinf(problem->to - problem->from))
        return oq_fail(result, OQ_INVALID, "the interval's length overflows a double");
    if (!(problem->shift_error >= 0))
        return oq_fail(result, OQ_INVALID, "shift_error is negative or NaN");
    if (problem->factor_count > 0 && !problem->factors)
        return oq_fail(result, OQ_INVALID, "factors is NULL but factor_count is not 0");
    for (size_t k = 0; k < problem->factor_count; k++)
        OQ_TRY(check_factor(problem, &problem->factors[k], result));
    return OQ_OK;
}

static oq_status complete_options(oq_options *options, oq_result *result) {
    if (!(options->rtol >= 0 && options->atol >= 0) || isinf(options->rtol + options->atol))
        return oq_fail(result, OQ_INVALID, "rtol and atol must be finite and not negative");
    if (options->threads > MOST_THREADS || (unsigned)options->simd > OQ_SIMD_AVX512)
        return oq_fail(result, OQ_INVALID, "threads is above 1024, or simd is no oq_simd");
    if (options->rtol == 0 && options->atol == 0)
        options->rtol = default_rtol;
    if (options->max_evaluations == 0)
        options->max_evaluations = DEFAULT_MAX_EVALUATIONS;
    return OQ_OK;
}

oq_status oq_request_init(oq_request *request, const oq_problem *problem, const oq_options *options,
                          oq_result *result) {
    *result = (oq_result){.value = {NAN, NAN}, .estimate = NAN, .message = "ok", .where = NAN};
    OQ_TRY(check_problem(problem, result));
    request->problem = *problem;
    request->problem.from = oq_min(problem->from, problem->to);
    request->problem.to = oq_max(problem->from, problem->to);
    request->sign = problem->from > problem->to ? -1 : 1;
    request->options = options ? *options : (oq_options){0};
    return complete_options(&request->options, result);
}
