#include "auto/fit/input_error.h"

/* Moving all points together changes only the phase, which is counted at the nodes. Moving one
 * against another changes the integrand by the movement over the gap, or over the span's
 * distance if that is more. */
static double against(const oq_problem *problem, oq_split at, oq_split other, double distance) {
    const double moved = oq_input_error(problem, at) + oq_input_error(problem, other);
    return moved > 0 && !oq_split_equal(other, at) && isfinite(other.high - at.high)
               ? moved / oq_max(fabs(oq_split_minus(other, at)), distance)
               : 0;
}

static double error_of_factor(const oq_problem *problem, size_t index, const oq_span *span) {
    const oq_factor *factor = &problem->factors[index];
    const oq_split at = oq_factor_point(problem, index);
    const double distance = oq_max(
        0, oq_max(oq_split_minus(oq_span_low(span), at), oq_split_minus(at, oq_span_high(span))));
    double shift = oq_max(against(problem, at, oq_lower_limit(problem), distance),
                          against(problem, at, oq_upper_limit(problem), distance));
    for (size_t k = 0; k < problem->factor_count; k++)
        if (oq_is_active(&problem->factors[k]))
            shift = oq_max(shift, against(problem, at, oq_factor_point(problem, k), distance));

    const double furthest = distance + fabs(span->length);
    /* Near a distance of 1 the logarithm is small, but not its change. */
    if (factor->kind == OQ_LOG)
        return shift > 0 && distance > 0
                   ? shift / oq_min(1, fabs(log(distance)) + fabs(log(furthest)) + DBL_EPSILON)
                   : shift;

    /* d/dalpha gives a factor log|x - c|. Under m more logarithms, that averages to
     * (m + 1) / (alpha + 1) next to c; the span's `power` already has alpha's low part. */
    const double exponent = oq_has_exact_inputs(problem)
                                ? fabs(oq_factor_low(problem, index).alpha)
                                : oq_input_error(problem, (oq_split){factor->alpha, 0});
    const double mean_log = distance > 0 || oq_has_exact_inputs(problem)
                                ? 1
                                : (double)(span->singularity.logs + 1) / span->power;
    return shift * oq_max(1, factor->alpha) +
           (exponent > 0 ? exponent * (fabs(log(furthest)) + mean_log) : 0);
}

double oq_relative_input_error(const oq_problem *problem, const oq_span *span) {
    double error = against(problem, oq_lower_limit(problem), oq_upper_limit(problem), 0);
    for (size_t k = 0; k < problem->factor_count; k++)
        if (oq_is_active(&problem->factors[k]))
            error += error_of_factor(problem, k, span);
    return problem->precise ? error + problem->precise->f_rtol : error;
}

double oq_unseen_shift(const oq_problem *problem, double length) {
    double inputs = oq_max(oq_input_error(problem, oq_lower_limit(problem)),
                           oq_input_error(problem, oq_upper_limit(problem)));
    for (size_t k = 0; k < problem->factor_count; k++)
        if (oq_is_active(&problem->factors[k]))
            inputs = oq_max(inputs, oq_input_error(problem, oq_factor_point(problem, k)));
    return 2 * DBL_EPSILON * length + inputs + problem->shift_error;
}
