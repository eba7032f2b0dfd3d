/* Checks a caller's arguments and fills in the defaults. */
#include "reduce/part.h"

static const double default_g_rtol = 0x1p-100;

void oq_problem_init(oq_problem *problem) {
    if (problem)
        *problem = (oq_problem){0};
}

void oq_options_init(oq_options *options) {
    if (options)
        *options = (oq_options){0};
}

/* A kernel that vanishes can make up for a stronger power. */
static double least_exponent(const oq_problem *problem) {
    if (oq_has_bessel_kernel(problem))
        return -INFINITY;
    return problem->kernel == OQ_SIN ? -2 : -1;
}

static oq_status check_factor(const oq_problem *problem, const oq_factor *factor,
                              oq_result *result) {
    if ((unsigned)factor->kind > OQ_POLE)
        return oq_fail(result, OQ_INVALID, "a factor's kind is not OQ_LOG, OQ_POWER or OQ_POLE");
    if (!isfinite(factor->at - (isinf(problem->from) ? 0 : problem->from)) ||
        !isfinite(factor->at - (isinf(problem->to) ? 0 : problem->to)))
        return oq_fail(result, OQ_INVALID, "a singular point is NaN or infinite");
    if (factor->kind == OQ_POWER &&
        !(factor->alpha > least_exponent(problem) && isfinite(factor->alpha)))
        return oq_fail_at(result, OQ_INVALID, "a power's exponent must be finite and above -1",
                          factor->at);
    if (factor->kind == OQ_POLE && factor->alpha != 0)
        return oq_fail_at(result, OQ_INVALID, "a pole is simple: its alpha must be 0", factor->at);
    return OQ_OK;
}

static bool is_low_part(double high, double low) {
    return fabs(low) <= (isinf(high) ? 0 : DBL_EPSILON * fabs(high));
}

static oq_status check_precise(const oq_problem *problem, oq_result *result) {
    const oq_precise *precise = problem->precise;
    bool lows_fit = is_low_part(problem->from, precise->from_low) &&
                    is_low_part(problem->to, precise->to_low) &&
                    is_low_part(problem->w, problem->w_low);
    for (size_t k = 0; precise->factor_lows && k < problem->factor_count; k++)
        lows_fit &= is_low_part(problem->factors[k].at, precise->factor_lows[k].at) &&
                    (problem->factors[k].kind == OQ_LOG ||
                     is_low_part(problem->factors[k].alpha, precise->factor_lows[k].alpha));
    if (!lows_fit)
        return oq_fail(result, OQ_INVALID, "a low part is NaN, or above an ulp of its number");
    if ((precise->g || precise->dg) && !problem->g)
        return oq_fail(result, OQ_INVALID, "a precise g or dg is given without the problem's g");
    if (!(precise->f_rtol >= 0 && precise->g_rtol >= 0 && precise->amplitude_error >= 0 &&
          precise->phase_error >= 0))
        return oq_fail(result, OQ_INVALID,
                       "f_rtol, g_rtol, amplitude_error or phase_error is negative or NaN");
    if (precise->cut_count > 0 && !precise->cuts)
        return oq_fail(result, OQ_INVALID, "cuts is NULL but cut_count is not 0");
    for (size_t k = 0; k < precise->cut_count; k++)
        if (isinf(precise->cuts[k].high) ||
            !is_low_part(precise->cuts[k].high, precise->cuts[k].low) ||
            (k > 0 && oq_split_less(precise->cuts[k], precise->cuts[k - 1])))
            return oq_fail(result, OQ_INVALID, "a cut is not finite, or the cuts do not ascend");
    return OQ_OK;
}

static oq_status check_problem(const oq_problem *problem, oq_result *result) {
    if (!problem || !problem->f)
        return oq_fail(result, OQ_INVALID, "the problem or its f is NULL");
    if (problem->dg && !problem->g)
        return oq_fail(result, OQ_INVALID, "dg is given without g");
    if ((unsigned)problem->kernel > OQ_SPHERICAL_J)
        return oq_fail(result, OQ_INVALID, "kernel is no oq_kernel");
    if (oq_has_bessel_kernel(problem) && !(fabs(problem->order) <= OQ_MOST_BESSEL_ORDER))
        return oq_fail(result, OQ_INVALID, "a Bessel kernel's order must be from -1000 to 1000");
    if (problem->kernel == OQ_SPHERICAL_J && problem->order < 0)
        return oq_fail(result, OQ_INVALID,
                       "a spherical Bessel kernel's order must not be negative");
    if (!isfinite(problem->w))
        return oq_fail(result, OQ_INVALID, "w is NaN or infinite");
    if (isnan(problem->from) || isnan(problem->to))
        return oq_fail(result, OQ_INVALID, "a limit of the interval is NaN");
    if (!oq_is_unbounded(problem) && isinf(problem->to - problem->from))
        return oq_fail(result, OQ_INVALID, "the interval's length overflows a double");
    if (!(problem->shift_error >= 0))
        return oq_fail(result, OQ_INVALID, "shift_error is negative or NaN");
    if (problem->factor_count > 0 && !problem->factors)
        return oq_fail(result, OQ_INVALID, "factors is NULL but factor_count is not 0");
    for (size_t k = 0; k < problem->factor_count; k++)
        OQ_TRY(check_factor(problem, &problem->factors[k], result));
    return problem->precise ? check_precise(problem, result) : OQ_OK;
}

oq_status oq_check_options(oq_options *out, const oq_options *options, oq_result *result) {
    *out = *(options ? options : &oq_default_options);
    oq_fill_defaults(out);
    options = out;
    if (!(options->peak_rtol >= 0) || isinf(options->peak_rtol))
        return oq_fail(result, OQ_INVALID, "peak_rtol must be finite and not negative");
    if (!(options->rtol >= 0 && options->atol >= 0) || isinf(options->rtol + options->atol))
        return oq_fail(result, OQ_INVALID, "rtol and atol must be finite and not negative");
    if (options->threads > OQ_MOST_THREADS || (unsigned)options->simd > OQ_SIMD_AVX512)
        return oq_fail(result, OQ_INVALID, "threads is above 1024, or simd is no oq_simd");
    return OQ_OK;
}

static void adopt_precise(oq_term *term, const oq_problem *problem) {
    const oq_precise *given = problem->precise;
    term->precise = *given;
    term->problem.precise = &term->precise;
    if (oq_split_less((oq_split){problem->to, given->to_low},
                      (oq_split){problem->from, given->from_low})) {
        term->sign = -1;
        term->precise.from_low = given->to_low;
        term->precise.to_low = given->from_low;
        term->precise.from_is_tail = given->to_is_tail;
        term->precise.to_is_tail = given->from_is_tail;
    }
    if (given->g_rtol == 0)
        term->precise.g_rtol = default_g_rtol;
}

oq_status oq_term_init(oq_term *term, const oq_problem *problem, oq_result *result) {
    OQ_TRY(check_problem(problem, result));
    term->problem = *problem;
    term->problem.from = oq_min(problem->from, problem->to);
    term->problem.to = oq_max(problem->from, problem->to);
    term->sign = problem->from > problem->to ? -1 : 1;
    term->largest_kernel = 1;
    term->miss_count = 0;
    term->is_void = term->is_for_plan = term->may_be_whole_panels = false;
    term->parts.items = &term->parts.first;
    term->parts.count = 0;
    if (problem->precise)
        adopt_precise(term, problem);
    else
        term->problem.w_low = 0;
    return OQ_OK;
}
